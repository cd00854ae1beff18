#include "planner/rql/views.h"

#include <fmt/core.h>

#include "parser/limits.h"
#include "parser/rql/parse.h"
#include "planner/rql/translator.h"
#include "types/term_syntax.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::from_rql {
namespace {

constexpr std::string_view kViews = "urn:rqlstore:view:";
constexpr std::string_view kBelow = "below <";
constexpr std::string_view kAs = "> as ";

std::string uri_of_view(const std::string& name) { return std::string(kViews) + name; }

// The parent, which may be empty, and the query.
std::pair<std::string, std::string> parts_of(const std::string& definition) {
  const size_t end = definition.starts_with(kBelow) ? definition.find('>') : std::string::npos;
  if (end == std::string::npos || definition.compare(end, kAs.size(), kAs) != 0) return {"", definition};
  return {parse_uri(definition.substr(kBelow.size() - 1, end + 2 - kBelow.size())),
          definition.substr(end + kAs.size())};
}

void check_shape(const Query& query) {
  const size_t width = query.fields.size();
  if (width > 2) {
    throw Error(
        sqlstate::kDatatypeMismatch,
        fmt::format("a view needs one column, to be a class, or two, to be a property, not {}", width))
        .at(0);
  }
  const Type& first = query.fields.front().type;
  if (first.is_json || first.is_literal()) {
    throw Error(sqlstate::kDatatypeMismatch,
                fmt::format("the first column of a view must be a resource, not {}", first.describe()))
        .at(0);
  }
  if (query.fields.back().type.is_json) {
    throw Error(sqlstate::kDatatypeMismatch, "a view cannot have a nested collection as a column").at(0);
  }
}

}  // namespace

const std::map<std::string, std::string>& Views::definitions() {
  if (!definitions_) definitions_ = schema_.catalog().views();
  return *definitions_;
}

bool Views::is_view(std::string_view uri) { return uri.starts_with(kViews); }

std::string Views::definition_of(std::string_view query, const Entry* parent) {
  return parent == nullptr
             ? std::string(query)
             : fmt::format("below {} as {}", to_ntriples(TermView::resource(parent->uri)), query);
}

const std::map<std::string, std::string>& Views::parents() {
  if (parents_) return *parents_;
  std::map<std::string, std::string>& parents = parents_.emplace();
  for (const auto& [name, definition] : definitions()) {
    const std::string parent = parts_of(definition).first;
    if (!parent.empty()) parents[uri_of_view(name)] = parent;
    if (is_view(parent)) parents.try_emplace(parent);
  }
  return parents;
}

const Entry* Views::find(const Node& name) {
  try {
    return find_named(name.text);
  } catch (Error& error) {
    error.offset = name.offset;
    throw;
  }
}

const Entry* Views::find(std::string_view uri) {
  return is_view(uri) ? find_named(std::string(uri.substr(kViews.size()))) : nullptr;
}

const Entry* Views::find_named(const std::string& name) {
  const auto definition = definitions().find(name);
  if (definition == definitions().end()) return nullptr;
  Entry entry;
  entry.uri = uri_of_view(name);
  try {
    if (!used_.contains(entry.uri)) used_[entry.uri] = translate(definition->second);
  } catch (Error& error) {
    if (error.detail.empty())
      error.detail = fmt::format("The fault is in the view \"{}\".", utf8::excerpt(name));
    error.offset = -1;
    throw;
  }
  entry.hierarchy = used_[entry.uri]->fields.size() == 1 ? Hierarchy::kClass : Hierarchy::kProperty;
  const std::string above = parts_of(definition->second).first;
  if (const Entry* parent = above.empty() ? nullptr : schema_.find(entry.hierarchy, above)) {
    entry.domains = parent->domains;
    entry.ranges = parent->ranges;
  }
  return schema_.remember(entry);
}

QueryPtr Views::query_of(const Expr& label) const {
  const auto view = label.op == Op::kConstant ? used_.find(label.text) : used_.end();
  return view == used_.end() ? nullptr : view->second;
}

bool Views::is_extent(const QueryPtr& query) const {
  return std::ranges::any_of(used_, [&](const auto& view) { return view.second == query; });
}

bool Views::is_used(const std::string& name) const { return used_.contains(uri_of_view(name)); }

// A view has only members of its parent, as any class or property has.
Step Views::within(const std::string& parent, std::vector<ExprPtr> members) {
  const Hierarchy hierarchy = members.size() == 1 ? Hierarchy::kClass : Hierarchy::kProperty;
  const Entry* view = find(parent);
  const Entry* entry = view != nullptr ? view : schema_.find(hierarchy, parent);
  if (entry != nullptr
          ? entry->hierarchy != hierarchy
          : schema_.find(members.size() == 1 ? Hierarchy::kProperty : Hierarchy::kClass, parent) != nullptr)
    throw Error(sqlstate::kDatatypeMismatch,
                "a view with one column can be below a class, and one with two below a property")
        .at(0);
  if (view != nullptr) return {step::Subquery{used_.at(parent)}, std::move(members)};
  if (entry == nullptr || parent == vocabulary::kResource) return filter(make_boolean(entry != nullptr));
  members.insert(members.begin() + 1, make_constant(*entry));
  return hierarchy == Hierarchy::kClass ? Step{step::Instance{}, std::move(members)}
                                        : Step{step::Triple{}, std::move(members)};
}

QueryPtr Views::translate(const std::string& definition) {
  const auto [parent, query] = parts_of(definition);
  const rql::Tree tree = rql::parse(query, knowledge_of(schema_.catalog()));
  // Views within views add up, and so cannot exhaust the stack.
  if ((depth_ += tree.root->height) > limits::kNesting) parser::throw_too_deep(0);
  const Request without_parameters;
  const QueryPtr rows = Translator(without_parameters, schema_, *this, *tree.root).translate((*tree.root)[0]);
  check_shape(*rows);

  // A row with an unbound column, or with a literal for a subject, is no member and no pair.
  Select members;
  for (const Field& field : rows->fields) {
    members.outputs.push_back(
        make_expr({.op = Op::kVariable, .type = field.type, .text = field.name, .variable = variables++}));
  }
  members.pattern.push_back({step::Subquery{rows}, members.outputs});
  // Only a resource has no language, not even an empty one.
  if (const ExprPtr& first = members.outputs[0]; !first->type.is_resource())
    members.pattern.push_back(
        filter(make_condition(Op::kIsNull, {make_expr({Op::kLanguage, Type::text(), {first}})})));
  for (const ExprPtr& value : members.outputs) {
    members.pattern.push_back(filter(make_condition(Op::kIsNotTrue, {make_condition(Op::kIsNull, {value})})));
  }
  if (!parent.empty()) members.pattern.push_back(filter(make_exists({within(parent, members.outputs)})));
  depth_ -= tree.root->height;
  const QueryPtr bag = make_query({std::move(members), rows->fields});
  return make_query({Group{bag, bag->fields.size()}, bag->fields});
}

}  // namespace rqlstore::planner::from_rql
