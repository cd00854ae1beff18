// Expressions that give a term.
#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "planner/sparql/translator.h"
#include "types/sparql/functions.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::from_sparql {
namespace {

// EXISTS and aggregates have solutions of their own.
bool needs_seed(const Node& node) {
  if (node.kind == Kind::kExists || node.kind == Kind::kAggregate) return false;
  return is_seeded(node) || std::any_of(node.children.begin(), node.children.end(),
                                        [](const Node* child) { return needs_seed(*child); });
}

void require_arguments(const Node& call, size_t least, size_t most) {
  const size_t given = call.children.size();
  if (given >= least && given <= most) return;
  const std::string count = least == most ? std::to_string(least) : fmt::format("{} or {}", least, most);
  throw misuse(call,
               fmt::format("{} takes {} argument{}, not {}", call.text, count, most == 1 ? "" : "s", given));
}

}  // namespace

bool is_seeded(const Node& node) {
  return node.kind == Kind::kCall &&
         (node.text == "rand" || node.text == "uuid" || node.text == "struuid" || node.text == "bnode");
}

// To be called before an expression is translated, since it may replace the solutions' variables.
void Translator::prepare(Solutions& solutions, const Node& expression) {
  if (needs_seed(expression)) add_seed(solutions);
}

ExprPtr Translator::value(const Node& node, const Solutions& solutions) {
  switch (node.kind) {
    case Kind::kVariable:
    case Kind::kBlank: {
      const auto binding = find(solutions, node.kind == Kind::kBlank ? "_:" + node.text : node.text);
      return binding ? binding->expr : unbound();
    }
    case Kind::kIri:
    case Kind::kPrefixedName:
    case Kind::kIriOrName:
    case Kind::kLiteral:
      return constant(names_.term(node));
    case Kind::kUndefined:
      return unbound();
    case Kind::kOperator:
      return operation(node.text, values(node, solutions), names_durations_);
    case Kind::kCall:
      return call(node, solutions);
    case Kind::kIriCall:
      return iri_call(node, solutions);
    case Kind::kAggregate: {
      if (const auto result = find(solutions, hidden_name(node))) return result->expr;
      throw misuse(node,
                   fmt::format("{} can stand only in SELECT, HAVING and ORDER BY, outside other aggregates",
                               node.text));
    }
    default:
      return condition(node, solutions, Wants::kThreeValues);
  }
}

std::vector<ExprPtr> Translator::values(const Node& parent, const Solutions& solutions) {
  std::vector<ExprPtr> exprs;
  exprs.reserve(parent.children.size());
  for (const Node* child : parent.children) exprs.push_back(value(*child, solutions));
  return exprs;
}

ExprPtr Translator::call(const Node& node, const Solutions& solutions) {
  const std::string& name = node.text;
  const size_t count = node.children.size();
  if (name == "bound") {
    require_arguments(node, 1, 1);
    if (node[0].kind != Kind::kVariable) throw misuse(node[0], "bound takes a variable");
    return negation(make_condition(Op::kIsNull, {value(node[0], solutions)}));
  }
  if (name == "if") {
    require_arguments(node, 3, 3);
    ExprPtr test = condition(node[0], solutions, Wants::kThreeValues);
    ExprPtr then = value(node[1], solutions);
    return conditional(std::move(test), std::move(then), value(node[2], solutions));
  }
  std::vector<ExprPtr> arguments = values(node, solutions);
  if (name == "coalesce") return coalesce(std::move(arguments));
  if (name == "concat") return concatenation(arguments);
  if (name == "now") {
    require_arguments(node, 0, 0);
    return make_expr({Op::kNow, {xsd::kTypedDateTime}});
  }
  if (name == "iri" || name == "uri") {
    require_arguments(node, 1, 1);
    if (!names_.base().empty()) arguments.push_back(make_constant(TermView::literal(names_.base())));
    return builtin("resolve-iri", std::move(arguments));
  }
  if (is_seeded(node)) {
    require_arguments(node, 0, name == "bnode" ? 1 : 0);
    if (count == 1) return builtin("named-bnode", {solutions.seed, arguments[0]});
    return builtin("seeded-" + name, {solutions.seed, constant(fmt::format("call:{}", node.offset))});
  }
  const sparql::Function* function = sparql::find_function(name);
  if (!function) throw misuse(node, fmt::format("function \"{}\" does not exist", utf8::excerpt(name)));
  require_arguments(node, function->least_arguments, function->most_arguments);
  return builtin(name, std::move(arguments));
}

// By the specification, a function that is not known fails when it is called, and the query goes on.
ExprPtr Translator::iri_call(const Node& node, const Solutions& solutions) {
  const std::string iri = names_.iri(node[0]);
  std::vector<ExprPtr> arguments = values(node[1], solutions);
  if (ExprPtr result = xpath_call(iri, arguments)) return result;
  const std::string cast =
      iri.starts_with(vocabulary::kXsd) ? "xsd:" + iri.substr(vocabulary::kXsd.size()) : "";
  if (!sparql::find_function(cast)) return make_expr({Op::kUnknownCall, {kinds::kLiteral}, {constant(iri)}});
  return arguments.size() == 1 ? builtin(cast, std::move(arguments)) : unbound();
}

}  // namespace rqlstore::planner::from_sparql
