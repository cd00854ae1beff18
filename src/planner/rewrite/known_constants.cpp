#include <algorithm>
#include <set>

#include "planner/rewrite/rules.h"
#include "types/term_syntax.h"

namespace rqlstore::planner::rewrite {
namespace {

bool is_resource_constant(const ExprPtr& expr) {
  return expr->op == Op::kConstant && expr->type.is_resource();
}

// STR(?resource) = "text" says which resource it is. Any other condition stays as it is.
ExprPtr as_identity(const ExprPtr& condition) {
  if (condition->op != Op::kBuiltinTest || condition->text != "=") return condition;
  for (const size_t side : {0, 1}) {
    const Expr& call = *condition->arguments[side];
    const Expr& other = *condition->arguments[1 - side];
    if (call.op != Op::kBuiltin || call.text != "str" || !call.arguments[0]->type.is_resource() ||
        other.op != Op::kConstant)
      continue;
    const TermView text = decode(other.text);
    const bool is_plain = text.is_literal() && text.language.empty() && text.datatype.empty();
    if (is_plain && has_scheme(text.text) &&
        std::all_of(text.text.begin(), text.text.end(), [](unsigned char c) { return c > ' '; }))
      return make_condition(Op::kSameTerm, {call.arguments[0], make_constant(TermView::resource(text.text))});
  }
  return condition;
}

struct Choice {
  ExprPtr variable;
  std::vector<ExprPtr> resources;
};

// Whether the condition only says that one variable is one of some resources.
bool read_choice(const ExprPtr& condition, Choice& choice) {
  const std::vector<ExprPtr>& arguments = condition->arguments;
  if (condition->op == Op::kOr)
    return std::all_of(arguments.begin(), arguments.end(),
                       [&](const ExprPtr& way) { return read_choice(way, choice); });
  if (condition->op != Op::kSameTerm) return false;
  const size_t side = is_variable(arguments[0]) ? 0 : 1;
  if (!is_variable(arguments[side]) || !is_resource_constant(arguments[1 - side]) ||
      (choice.variable && !is_same_variable(choice.variable, arguments[side])))
    return false;
  choice.variable = arguments[side];
  choice.resources.push_back(arguments[1 - side]);
  return true;
}

// A long list of IRIs comes as a test against VALUES.
bool read_list(const ExprPtr& condition, Choice& choice) {
  const auto* select = condition->op == Op::kExists ? std::get_if<Select>(&condition->query->what) : nullptr;
  const auto* subquery =
      select && select->pattern.size() == 1 ? select->pattern[0].as<step::Subquery>() : nullptr;
  const auto* values = subquery ? std::get_if<Values>(&subquery->query->what) : nullptr;
  if (!values || select->pattern[0].operands.size() != 1 || !is_variable(select->pattern[0].operands[0]) ||
      select->limit || select->offset)
    return false;
  choice = {select->pattern[0].operands[0], {}};
  for (const std::vector<ExprPtr>& row : values->rows) choice.resources.push_back(row[0]);
  return std::all_of(choice.resources.begin(), choice.resources.end(), is_resource_constant);
}

void replace_operands(Pattern& pattern, size_t begin, const ExprPtr& variable, const ExprPtr& resource) {
  for (Step& step : std::span(pattern).subspan(begin)) {
    if (!step.as<step::Statement>() && !step.as<step::Triple>() && !step.as<step::Instance>()) continue;
    std::replace_if(
        step.operands.begin(), step.operands.end(),
        [&](const ExprPtr& operand) { return is_same_variable(operand, variable); }, resource);
  }
}

// A walk has to start from the values, and a predicate says which tables to read. PostgreSQL could apply them
// to any other step.
bool needs_values_first(std::span<const Step> steps, const ExprPtr& variable) {
  return std::any_of(steps.begin(), steps.end(), [&](const Step& step) {
    if (step.as<step::Statement>()) return is_same_variable(step.operands[1], variable);
    const bool is_path = step.as<step::Walk>() || step.as<step::Closure>() || step.as<step::Either>() ||
                         step.as<step::Subquery>();
    return is_path && std::any_of(step.operands.begin(), step.operands.end(), [&](const ExprPtr& operand) {
             return is_same_variable(operand, variable);
           });
  });
}

// Absent if two of them could be the same resource by way of a fallback.
std::optional<Step> values_step(const Choice& choice) {
  Values values;
  std::set<std::string> seen;
  for (const ExprPtr& resource : choice.resources) {
    if (!resource->fallback.empty()) return std::nullopt;
    if (seen.insert(resource->text).second) values.rows.push_back({resource});
  }
  return Step{step::Subquery{make_query({std::move(values), {{choice.variable->text, Type::resource()}}})},
              {choice.variable}};
}

}  // namespace

void use_known_constants(Pattern& pattern, const Variables& outer, Context& /*context*/) {
  for (size_t at = 0; at < pattern.size(); ++at) {
    if (const auto* extend = pattern[at].as<step::Extend>();
        extend && is_resource_constant(extend->value) && is_variable(pattern[at].operands[0]))
      replace_operands(pattern, segment_around(pattern, at).begin, pattern[at].operands[0], extend->value);
    auto* test = std::get_if<step::Filter>(&pattern[at].what);
    if (test == nullptr) continue;
    test->condition = as_identity(test->condition);
    Choice choice;
    if ((!read_choice(test->condition, choice) && !read_list(test->condition, choice)) ||
        outer.contains(choice.variable->variable))
      continue;
    const size_t binder = first_binder(pattern, choice.variable->variable);
    if (binder == pattern.size() || pattern[binder].as<step::Optional>()) continue;

    const Segment segment = segment_around(pattern, binder);
    std::optional<Step> binding;
    if (choice.resources.size() == 1) {
      binding = {step::Extend{choice.resources[0]}, {choice.variable}};
      replace_operands(pattern, segment.begin, choice.variable, choice.resources[0]);
    } else if (needs_values_first(std::span(pattern).subspan(segment.begin, segment.end - segment.begin),
                                  choice.variable)) {
      binding = values_step(choice);
    }
    if (!binding) continue;
    pattern[at] = filter(make_boolean(true));
    pattern.insert(pattern.begin() + static_cast<ptrdiff_t>(segment.begin), std::move(*binding));
  }
}

}  // namespace rqlstore::planner::rewrite
