#include <algorithm>

#include <fmt/format.h>

#include "planner/rewrite/bindings.h"
#include "planner/shacl/translator.h"
#include "planner/sql/generate.h"
#include "planner/traversal.h"
#include "types/vocabulary.h"

// The queries that validation runs.
namespace rqlstore::planner::shacl {

namespace {

constexpr size_t kLongestChain = 32;
constexpr size_t kMostChecks = 100'000;

// sh:property reports the results of the other shape, unless that leads back to one on the way.
void add_checks(std::vector<const Shape*>& chain, const Namer& namer, std::vector<Check>& checks) {
  if (chain.size() - 1 > kLongestChain || checks.size() > kMostChecks) {
    throw Error(
        sqlstate::kProgramLimitExceeded,
        fmt::format("shape {} has more than {} levels of sh:property, or more than {} constraints in them",
                    name_of(*chain[0], namer), kLongestChain, kMostChecks));
  }
  for (const Constraint& constraint : chain.back()->constraints) {
    if (constraint.component == Component::kProperty &&
        std::ranges::count(chain, constraint.shapes[0]) == 0) {
      chain.push_back(constraint.shapes[0]);
      add_checks(chain, namer, checks);
      chain.pop_back();
      continue;
    }
    checks.push_back({chain, &constraint});
    if (constraint.component == Component::kEquals) checks.push_back({chain, &constraint, true});
  }
}

}  // namespace

std::vector<Check> checks_of(const Shape& shape, const Namer& namer) {
  std::vector<const Shape*> chain = {&shape};
  std::vector<Check> checks;
  add_checks(chain, namer, checks);
  return checks;
}

Translator::Translator(const DataGraph& data, const Namer& namer, const Request& request, Catalog& catalog)
    : data_(data),
      namer_(namer),
      request_(request),
      schema_(catalog),
      names_(prologue_, catalog),
      sparql_(request_, schema_, names_) {
  sparql_.read_asserted(data.graphs);
}

Translation Translator::finish(Pattern pattern, std::vector<ExprPtr> outputs) {
  request_.wanted_types.assign(outputs.size(), ColumnType::kTerm);
  Translation translation =
      sql::generate(make_select(std::move(pattern), std::move(outputs)), schema_, request_);
  translation.skips_named_graphs = false;
  return translation;
}

std::optional<Translation> Translator::results(const Check& check, Focus focus) {
  Pattern pattern;
  ExprPtr node = add_focus(pattern, *check.chain[0], focus);
  for (size_t i = 0; i + 1 < check.chain.size(); ++i) node = add_values(pattern, *check.chain[i], node);
  const Found found = add_violation(pattern, check, node, focus == Focus::kTargets);
  if (is_constant(has_solution(pattern), false)) return std::nullopt;
  std::vector<ExprPtr> outputs = {node};
  for (const ExprPtr& column : {found.value, found.path, found.detail})
    outputs.push_back(column ? column : from_sparql::unbound());
  outputs.insert(outputs.end(), found.others.begin(), found.others.end());
  Translation translation = finish(std::move(pattern), std::move(outputs));
  for (const ExprPtr& column : found.others) translation.variables.push_back(column->text);
  return translation;
}

std::optional<Translation> Translator::failing(const Shape& shape,
                                               const std::vector<const Constraint*>& constraints,
                                               Focus focus) {
  Pattern pattern;
  const ExprPtr node = add_focus(pattern, shape, focus);
  pattern.push_back(filter(fails_any(shape, constraints, node)));
  if (is_constant(has_solution(pattern), false)) return std::nullopt;
  return finish(std::move(pattern), {node});
}

Translation Translator::linked(const Shape& shape, Focus focus, const Path* path, bool is_backward) {
  Pattern pattern;
  const ExprPtr node = add_focus(pattern, shape, focus);
  const ExprPtr other = path == nullptr ? node : sparql_.follow(pattern, *path, node, is_backward);
  return finish(std::move(pattern), {node, other});
}

Translation Translator::triples(std::string_view predicate) {
  const std::vector<ExprPtr> triple = {variable("subject", Type::resource()),
                                       predicate.empty() ? variable("predicate", Type::resource())
                                                         : make_constant(TermView::resource(predicate)),
                                       variable("object", {})};
  return finish({{step::Statement{true, data_.graphs}, triple}}, triple);
}

std::vector<Reading> Translator::readings(const Shape& shape, const Constraint& constraint) {
  const ExprPtr focus = variable("focus", {});
  const ExprPtr value = constraint.query->is_ask() ? variable("value", {}) : nullptr;
  std::vector<Reading> all;
  traverse(*embedded(shape, *constraint.query, focus, value), {.on_step = [&](const Step& step) {
    if (!rewrite::reads_store(step) || step.as<step::Either>()) return;
    const bool is_triple = step.as<step::Triple>() || step.as<step::Statement>();
    if (const auto* walk = step.as<step::Walk>(); walk != nullptr && !(walk->reflexive && walk->needs_node))
      return;
    if (!is_triple && !step.as<step::Instance>()) return all.push_back({Reading::Subject::kAny, {}});
    const ExprPtr& subject = step.operands[0];
    all.push_back({rewrite::is_same_variable(subject, focus)            ? Reading::Subject::kFocus
                   : value && rewrite::is_same_variable(subject, value) ? Reading::Subject::kValue
                                                                        : Reading::Subject::kAny,
                   !is_triple                              ? std::string(vocabulary::kType)
                   : step.operands[1]->op == Op::kConstant ? step.operands[1]->text
                                                           : ""});
  }});
  return all;
}

}  // namespace rqlstore::planner::shacl
