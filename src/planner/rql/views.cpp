#include "planner/rql/views.h"

#include <fmt/core.h>

#include "parser/limits.h"
#include "parser/rql/parse.h"
#include "planner/rql/translator.h"

namespace rqlstore::planner::from_rql {
namespace {

std::string uri_of_view(const std::string& name) { return "urn:rqlstore:view:" + name; }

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

const Entry* Views::find(const Node& name) {
  const auto definition = definitions().find(name.text);
  if (definition == definitions().end()) return nullptr;
  const std::string uri = uri_of_view(name.text);
  if (!used_.contains(uri)) {
    try {
      used_[uri] = translate(definition->second);
    } catch (Error& error) {
      if (error.detail.empty()) error.detail = fmt::format("The fault is in the view {}.", quoted(name));
      error.offset = name.offset;
      throw;
    }
  }
  Entry entry;
  entry.hierarchy = used_[uri]->fields.size() == 1 ? Hierarchy::kClass : Hierarchy::kProperty;
  entry.uri = uri;
  return schema_.remember(entry);
}

QueryPtr Views::query_of(const Expr& label) const {
  const auto view = label.op == Op::kConstant ? used_.find(label.text) : used_.end();
  return view == used_.end() ? nullptr : view->second;
}

bool Views::is_used(const std::string& name) const { return used_.contains(uri_of_view(name)); }

QueryPtr Views::translate(const std::string& definition) {
  const rql::Tree tree = rql::parse(definition, knowledge_of(schema_.catalog()));
  // Views within views add up, and so cannot exhaust the stack.
  if ((depth_ += tree.root->height) > limits::kNesting) parser::throw_too_deep(0);
  const Request without_parameters;
  const QueryPtr rows = Translator(without_parameters, schema_, *this, *tree.root).translate((*tree.root)[0]);
  depth_ -= tree.root->height;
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
  const QueryPtr bag = make_query({std::move(members), rows->fields});
  return make_query({Group{bag, bag->fields.size()}, bag->fields});
}

}  // namespace rqlstore::planner::from_rql
