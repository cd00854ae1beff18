#include <algorithm>

#include <fmt/format.h>

#include "planner/sparql/translator.h"
#include "types/term_syntax.h"
#include "types/utf8.h"

// SERVICE. The pattern goes to the other server as it was written, with the values that are known here.
namespace rqlstore::planner::from_sparql {

namespace {

template <typename Visit>
void for_each_node(const Node* node, const Visit& visit) {
  if (node == nullptr) return;
  visit(*node);
  for (const Node* child : node->children) for_each_node(child, visit);
}

// The variables in scope, with their first mentions.
void collect_bound(const Node* node, std::map<std::string, const Node*>& variables) {
  if (node == nullptr || node->kind == Kind::kFilter || node->kind == Kind::kMinus) return;
  if (node->kind == Kind::kVariable) variables.emplace(node->text, node);
  if (node->kind == Kind::kAlias) return collect_bound(node->children[1], variables);
  if (node->kind == Kind::kQuery) {
    const bool has_list = (*node)[sparql::kResult].kind == Kind::kList;
    return collect_bound(node->children[has_list ? sparql::kResult : sparql::kWhere], variables);
  }
  for (const Node* child : node->children) collect_bound(child, variables);
}

// Keeps the place of an empty array between the commas of an IN.
constexpr std::string_view kNothing = "<urn:uuid:00000000-0000-0000-0000-000000000000>";

ExprPtr text(std::string_view piece) { return make_constant(TermView::literal(piece)); }

}  // namespace

// Lets fewer values travel. The filters still apply at the end of their group.
void Translator::add_early_filters(Solutions& solutions, const Node& group) {
  for (const Node* element : group.children) {
    bool is_ready = element->kind == Kind::kFilter;
    for_each_node(is_ready ? element : nullptr, [&](const Node& node) {
      const auto binding = solutions.bindings.find(node.text);
      is_ready &= node.kind != Kind::kExists && !is_seeded(node) &&
                  (node.kind != Kind::kVariable ||
                   (binding != solutions.bindings.end() && binding->second.is_certain));
    });
    if (is_ready) solutions.pattern.push_back(filter(condition((*element)[0], solutions, Wants::kTruth)));
  }
}

// The prologue, and then the pattern with each parameter between two pieces. A prefix that is not known here
// may be known there.
ExprPtr Translator::service_text(const Node& pattern) {
  std::set<std::string> prefixes;
  std::map<size_t, const Node*> given;
  std::set<const Node*> only_members;
  for_each_node(&pattern, [&](const Node& node) {
    if (node.kind == Kind::kPrefixedName) prefixes.insert(node.qualifier);
    if (node.kind == Kind::kIn && node[1].children.size() == 1) only_members.insert(&node[1][0]);
    if (node.kind == Kind::kVariable && (parameters_.contains(node.text) || whole_list(node)))
      given[node.offset] = &node;
  });
  const auto written = [](std::string_view iri) { return to_ntriples(TermView::resource(iri)); };
  std::string prologue = has_scheme(names_.base()) ? fmt::format("BASE {}\n", written(names_.base())) : "";
  for (const std::string& prefix : prefixes) {
    if (const auto uri = names_.namespace_of(prefix))
      prologue += fmt::format("PREFIX {}: {}\n", prefix, written(*uri));
  }
  Expr pieces{Op::kTuple, Type::json(), {text(prologue)}};
  size_t start = pattern.opening_brace;
  std::string piece;
  for (const auto& [offset, variable] : given) {
    piece += request_.query.substr(start, offset - start);
    start = offset + 1 + variable->text.size();
    const ExprPtr list = whole_list(*variable);
    if (list && request_.parameters.at(variable->text).is_empty_list) {
      if (!only_members.contains(variable)) piece += kNothing;
      continue;
    }
    pieces.arguments.push_back(text(std::exchange(piece, {})));
    pieces.arguments.push_back(list ? list : parameters_.at(variable->text).expr);
  }
  pieces.arguments.push_back(
      text(piece.append(request_.query.substr(start, pattern.closing_brace + 1 - start))));
  return make_expr(std::move(pieces));
}

// Gives each solution the array of its answers.
ExprPtr Translator::ask_service(Solutions& solutions, const Node& service) {
  schema_.require_current_extension("SERVICE", service.offset);
  const auto known = [&](const std::string& name) {
    const Binding* binding = shared(solutions, name);
    const std::optional<Binding> found = binding ? *binding : find(solutions, name);
    return found ? found->expr : nullptr;
  };
  const ExprPtr endpoint =
      service[0].kind == Kind::kVariable ? known(service[0].text) : constant(names_.iri(service[0]));
  if (!endpoint && !request_.allow_unknown_parameters)
    throw misuse(service[0], fmt::format("?{} must be bound before SERVICE", utf8::excerpt(service[0].text)));

  std::map<std::string, const Node*> variables;
  collect_bound(&service[1], variables);
  require_width(variables.size(), service.offset);
  const auto remark_if_outer = [&](const Node& node) {
    if (node.kind != Kind::kVariable || !context_.substituted->contains(node.text) ||
        parameters_.contains(node.text))
      return;
    schema_.remark(
        {fmt::format("?{} does not have its value from outside the SERVICE, which is only joined with it",
                     utf8::excerpt(node.text)),
         {}});
  };
  for_each_node(&service[1], [&](const Node& node) {
    if (node.kind == Kind::kQuery) for_each_node(&node, remark_if_outer);
    if (!variables.contains(node.text)) remark_if_outer(node);
  });
  Expr call{Op::kService,
            {},
            {endpoint ? endpoint : make_expr({.op = Op::kParameter, .text = service[0].text}),
             make_boolean(service.silent), service_text(service[1])}};
  Expr values{Op::kTuple, Type::json()};
  for (const auto& [name, node] : variables) {
    if (parameters_.contains(name)) continue;
    call.text += name + ' ';
    const ExprPtr value = known(name);
    values.arguments.push_back(value ? value : unbound());
  }
  call.arguments.push_back(make_expr(std::move(values)));
  return add_column(solutions, "answers", make_expr(std::move(call)));
}

void Translator::add_service(Solutions& solutions, const Node& service) {
  std::map<std::string, const Node*> variables;
  collect_bound(&service[1], variables);
  const bool is_related =
      service[0].kind == Kind::kVariable || std::ranges::any_of(variables, [&](const auto& variable) {
        return solutions.bindings.contains(variable.first);
      });
  // With nothing in common, one request serves all solutions.
  Solutions apart{.partner = &solutions};
  Solutions& asking = is_related ? solutions : apart;
  const auto asked = answers_.find(&service);
  const ExprPtr answers = asked != answers_.end() ? asked->second : ask_service(asking, service);

  const ExprPtr answer = new_variable("answer", {});
  asking.pattern.push_back({step::Extend{answers, true, true}, {answer}});
  std::set<std::string> certain;
  for (const Node* element : service[1].children) {
    for_each_node(element->kind == Kind::kTriples && !service.silent ? element : nullptr,
                  [&](const Node& node) {
                    if (node.kind == Kind::kVariable) certain.insert(node.text);
                  });
  }
  size_t position = 0;
  for (const auto& [name, node] : variables) {
    if (const auto parameter = parameters_.find(name); parameter != parameters_.end()) {
      bind(asking, name, {parameter->second.expr, true, node->offset});
      continue;
    }
    const ExprPtr variable = new_variable(name, {});
    const ExprPtr term = make_expr({Op::kAnswer, {}, {answer}, std::to_string(position++)});
    asking.pattern.push_back({step::Extend{term, certain.contains(name)}, {variable}});
    bind(asking, name, {variable, certain.contains(name), node->offset});
  }
  if (!is_related) join(solutions, std::move(apart));
}

}  // namespace rqlstore::planner::from_sparql
