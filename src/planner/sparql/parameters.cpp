#include "planner/sparql/parameters.h"

#include <fmt/core.h>

#include <charconv>
#include <climits>
#include <set>

#include "planner/sparql/translator.h"
#include "types/error.h"
#include "types/utf8.h"

namespace rqlstore::planner::from_sparql {

void check_parameters(const sparql::Tree& tree, const Request& request) {
  std::set<std::string> unused(request.null_parameters.begin(), request.null_parameters.end());
  for (const auto& [name, type] : request.parameters) unused.insert(name);
  for (const OuterCondition& condition : request.outer_conditions) {
    unused.erase(condition.literal);
    unused.erase(condition.resource);
  }
  for (const sparql::Node& node : tree.nodes()) {
    if (node.kind == sparql::Kind::kVariable) unused.erase(node.text);
  }
  if (unused.empty()) return;
  throw Error(sqlstate::kUndefinedParameter,
              fmt::format("parameter \"{}\" is not a variable of the query", utf8::excerpt(*unused.begin())))
      .with_hint("A key of params is the name of a variable, without its \"?\".");
}

void Translator::find_whole_lists(const sparql::Tree& tree) {
  std::map<std::string_view, int> other_mentions;
  for (const Node& node : tree.nodes()) {
    if (node.kind == Kind::kVariable) ++other_mentions[node.text];
    if (node.kind != Kind::kIn) continue;
    for (const Node* member : node[1].children) {
      if (member->kind == Kind::kVariable) --other_mentions[member->text];
    }
  }
  std::erase_if(lists_, [&](const ExprPtr& list) {
    return other_mentions[list->text] == 0 && whole_lists_.emplace(list->text, list).second;
  });
}

// Null for any other node.
ExprPtr Translator::whole_list(const Node& node) const {
  const auto found = node.kind == Kind::kVariable ? whole_lists_.find(node.text) : whole_lists_.end();
  return found == whole_lists_.end() ? nullptr : found->second;
}

Translator::Membership Translator::membership(const ExprPtr& sought, const ExprPtr& list) {
  const auto for_some = [&](const auto& test) {
    const ExprPtr member = new_variable(list->text, list->type);
    return make_exists({{step::Extend{list, true, true}, {member}}, filter(test(member))});
  };
  const auto fails_with = [&](const ExprPtr& other) {
    return make_condition(Op::kIsNull, {comparison("=", sought, other, Wants::kThreeValues)});
  };
  ExprPtr fails = for_some(fails_with);
  // What can be compared with one value of a known type can be with all, which spares a pass over the list.
  if ((list->type.kinds & xsd::kTypedOther) == 0)
    fails = make_condition(Op::kAnd, {fails_with(make_constant(TermView::literal(""))), fails});
  return {for_some([&](const ExprPtr& member) { return comparison("=", sought, member, Wants::kTruth); }),
          fails};
}

// Within the pattern, an array stands for one member at a time. After it, it is a variable like any other.
Solutions Translator::matches(const Node* where) {
  const std::vector<ExprPtr> lists = std::exchange(lists_, {});
  if (lists.empty()) return where ? group(*where) : Solutions();
  Solutions members;
  for (const ExprPtr& list : lists) {
    const ExprPtr member = new_variable(list->text, list->type);
    members.pattern.push_back({step::Extend{list, true, true}, {member}});
    members.bindings[list->text] = parameters_[list->text] = {member, true, INT_MAX};
  }
  Solutions matched = where ? group(*where) : Solutions();
  for (const ExprPtr& list : lists) {
    parameters_.erase(list->text);
    if (!matched.bindings.contains(list->text)) unmentioned_.insert(list->text);
  }
  join(members, std::move(matched));
  return members;
}

ExprPtr Translator::row_count(const Node* amount) {
  if (amount == nullptr) return nullptr;
  if (amount->kind != Kind::kVariable) {
    int64_t count = INT64_MAX;
    std::from_chars(amount->text.data(), amount->text.data() + amount->text.size(), count);
    return make_integer(count);
  }
  const std::string name = utf8::excerpt(amount->text);
  const auto given = request_.parameters.find(amount->text);
  if (given == request_.parameters.end() && !request_.allow_unknown_parameters) {
    throw misuse(*amount,
                 fmt::format("?{} is no parameter, and a limit or offset must be a number or one", name))
        .with_hint(fmt::format(R"(Pass it in params, as in params => '{{"{}": 10}}'.)", name));
  }
  if (given != request_.parameters.end() && given->second.typed_kind != xsd::kTypedInteger) {
    throw Error(sqlstate::kDatatypeMismatch,
                fmt::format(R"(parameter "{}" is a limit or offset, and must be a whole number)", name))
        .at(amount->offset);
  }
  return make_expr({.op = Op::kParameter, .type = Type::integer(), .text = amount->text});
}

}  // namespace rqlstore::planner::from_sparql
