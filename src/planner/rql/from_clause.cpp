// The order in which the paths of a `from` clause are read.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "parser/limits.h"
#include "planner/rql/translator.h"

namespace rqlstore::planner::from_rql {
namespace {

using NameSet = std::set<std::string_view>;

bool has_sigil(const Node& node) { return is_variable_form(node) && node.kind != Kind::kName; }

// Calls `visit(node, binds)` for the names and expressions of a path, as they are written.
template <typename Visit>
void walk(const Node& path, Visit visit) {
  for (const Node* step : path.children) {
    for (const Node* part : step->children) {
      if (part == nullptr) continue;
      if (part->kind != Kind::kEndpoint) {
        const Node& label = part->kind == Kind::kDirect ? (*part)[0] : *part;
        visit(label, has_sigil(label));
        continue;
      }
      if (const Node* member = part->children[0]) visit(*member, is_variable_form(*member));
      if (const Node* cls = part->children[1]) visit(*cls, has_sigil(*cls));
    }
  }
}

NameSet bound_by(const Node& path) {
  NameSet names;
  walk(path, [&](const Node& node, bool binds) {
    if (binds) names.insert(node.text);
  });
  return names;
}

// What an expression takes from outside.
NameSet free_in(const Node& node) {
  if (is_variable_form(node)) return {node.text};
  NameSet names;
  for (const Node* child : node.children) {
    if (child) names.merge(free_in(*child));
  }
  if (node.kind == Kind::kExists || node.kind == Kind::kForall) names.erase(node[0].text);
  if (node.kind != Kind::kSelect) return names;
  for (const Node* path : node[rql::kFrom].children) {
    for (std::string_view name : bound_by(*path)) names.erase(name);
  }
  return names;
}

struct PendingPath {
  const Node* path;
  NameSet binds;
  NameSet needs;
};

}  // namespace

// Required paths come before optional ones, and a path that uses a variable after one that binds it.
void Translator::from_clause(const Node& paths, Select& select) {
  std::vector<PendingPath> pending;
  size_t steps = 0;
  for (const Node* each : paths.children) {
    if ((steps += each->children.size()) > limits::kJoins) {
      throw Error(sqlstate::kStatementTooComplex,
                  fmt::format("query joins more than {} steps", limits::kJoins))
          .at(each->offset);
    }
    NameSet needs;
    walk(*each, [&](const Node& node, bool binds) {
      if (!binds) needs.merge(free_in(node));
    });
    pending.push_back({each, bound_by(*each), std::move(needs)});
  }
  std::stable_partition(pending.begin(), pending.end(),
                        [](const PendingPath& each) { return !each.path->optional; });

  const auto is_ready = [&](const PendingPath& each) {
    return std::none_of(pending.begin(), pending.end(), [&](const PendingPath& other) {
      return &other != &each &&
             std::any_of(other.binds.begin(), other.binds.end(), [&](std::string_view name) {
               return each.needs.contains(name) && !scope_->variables.contains(std::string(name));
             });
    });
  };
  while (!pending.empty()) {
    auto next = std::find_if(pending.begin(), pending.end(), is_ready);
    if (next == pending.end()) next = pending.begin();
    const Node& chosen = *next->path;
    pending.erase(next);
    step::Optional optional;
    scope_->in_optional = chosen.optional;
    path(chosen, chosen.optional ? optional.pattern : select.pattern,
         chosen.optional ? nullptr : &select.order);
    scope_->in_optional = false;
    if (chosen.optional) select.pattern.push_back({std::move(optional)});
  }
}

// For `select *`.
std::vector<const Node*> Translator::variables_of(const Node& paths) {
  NameSet unlisted;
  for (const Node* each : paths.children) unlisted.merge(bound_by(*each));
  std::vector<const Node*> variables;
  for (const Node* each : paths.children) {
    walk(*each, [&](const Node& node, bool /*binds*/) {
      if (is_variable_form(node) && unlisted.erase(node.text) > 0) variables.push_back(&node);
    });
  }
  return variables;
}

}  // namespace rqlstore::planner::from_rql
