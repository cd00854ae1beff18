#include "reasoner/search.h"

#include <fmt/core.h>

#include "pg/memory.h"
#include "reasoner/builtins.h"
#include "types/vocabulary.h"
#include "types/xsd.h"

namespace rqlstore::reasoner {
namespace {

constexpr size_t kMostMixedVariables = 10;

// What the variables hold, but for those that take a query each way.
struct Typing {
  std::vector<Holds> holds;
  std::vector<int> mixed;
};

// Absent if a variable can hold nothing.
std::optional<Typing> type_variables(View& view, const Search& search) {
  const Clause& clause = search.clause;
  struct Use {
    uint32_t kinds = UINT32_MAX;
    int count = 0;
    bool is_computed_uri = false;
  };
  std::vector<Use> uses(clause.variable_count);
  const auto use = [&](const Term& term, uint32_t kinds) {
    if (!term.is_variable()) return;
    uses[term.variable].kinds &= kinds;
    ++uses[term.variable].count;
  };
  const auto use_atom = [&](const Atom& atom, bool is_head) {
    use(atom.subject, xsd::kResource);
    use(atom.predicate, xsd::kResource);
    const Shape shape = shape_of(atom);
    if (shape != Shape::kProperty && shape != Shape::kAnyProperty) return use(atom.object, xsd::kResource);
    const uint32_t kinds =
        is_head || &atom == search.seeded ? UINT32_MAX : source_of(view, clause, atom).kinds;
    use(atom.object, (kinds & ~xsd::kResource) == 0 ? kinds : kinds | ~xsd::kResource);
  };
  for (const Atom& atom : clause.body) use_atom(atom, false);
  use_atom(clause.head, true);
  for (const Call& call : clause.calls) {
    const Builtin& builtin = *find_builtin(call.name);
    for (const Term& argument : call.arguments) use(argument, UINT32_MAX);
    const Term& result = call.arguments.back();
    if (!builtin.computes() || !result.is_variable()) continue;
    const bool is_uri = builtin.role == Builtin::Role::kResource;
    use(result, is_uri ? xsd::kResource : ~xsd::kResource);
    uses[result.variable].is_computed_uri = is_uri && !clause.binds(result.variable);
  }

  Typing typing{std::vector<Holds>(uses.size(), Holds::kAnything), {}};
  for (int variable = 0; variable < clause.variable_count; ++variable) {
    const auto& [kinds, count, is_computed_uri] = uses[variable];
    if (kinds == 0) return std::nullopt;
    if (kinds == xsd::kResource) {
      typing.holds[variable] = is_computed_uri ? Holds::kComputedUri : Holds::kResource;
    } else if ((kinds & xsd::kResource) == 0) {
      typing.holds[variable] = Holds::kLiteral;
    } else if (count > (search.wants_all_variables ? 0 : 1)) {
      typing.mixed.push_back(variable);
    }
  }
  if (typing.mixed.size() <= kMostMixedVariables) return typing;
  throw Error(sqlstate::kProgramLimitExceeded,
              fmt::format("rule \"{}\" has more than {} variables that match both resources and literals",
                          clause.rule, kMostMixedVariables));
}

}  // namespace

// Properties come first: an ontology has few, and many of its clauses fail on the same one.
bool can_match(View& view, const Clause& clause) {
  for (const Shape shape :
       {Shape::kProperty, Shape::kClassLink, Shape::kPropertyLink, Shape::kClass, Shape::kAnyProperty}) {
    for (const Atom& atom : clause.body) {
      if (shape_of(atom) == shape && source_of(view, clause, atom).empty()) return false;
    }
  }
  return true;
}

void for_each_match(View& view, const Search& search, const std::function<bool(const Bindings&)>& on_match) {
  pg::check_interrupts();
  const Clause& clause = search.clause;
  Bindings bindings(clause.variable_count);
  if (clause.body.empty() && clause.calls.empty() && search.filter == Filter::kAll) {
    on_match(bindings);
    return;
  }
  // A seed need not have a row, so the clause that only filters its seeds runs in any case.
  const bool reads_only_seeds = clause.body.size() == 1 && search.seeded == clause.body.data();
  auto typing = reads_only_seeds || can_match(view, clause) ? type_variables(view, search) : std::nullopt;
  if (!typing) return;

  bool goes_on = true;
  for (size_t choice = 0; goes_on && choice < size_t{1} << typing->mixed.size(); ++choice) {
    for (size_t i = 0; i < typing->mixed.size(); ++i)
      typing->holds[typing->mixed[i]] = (choice >> i & 1) == 0 ? Holds::kResource : Holds::kLiteral;
    view.catch_up();
    const pg::ScratchMemory memory;
    const ClauseSql sql = clause_sql(view, search, typing->holds);
    if (sql.text.empty()) continue;
    view.query(sql.text, sql.arguments, [&](const pg::Row& row) {
      for (size_t column = 0; column < sql.variables.size(); ++column) {
        const int variable = sql.variables[column];
        bindings[variable] = typing->holds[variable] == Holds::kResource
                                 ? Term::constant({}, row.bigint(column))
                                 : Term::constant(row.text(column));
      }
      return goes_on = on_match(bindings);
    });
  }
}

std::optional<Fact> instantiate(View& view, const Atom& atom, const Bindings& bindings, Unknown unknown) {
  Fact fact;
  std::array<Id, 3> ids{};
  const auto terms = atom.terms();
  for (size_t i = 0; i < terms.size(); ++i) {
    const Term& term = terms[i]->is_variable() ? bindings[terms[i]->variable] : *terms[i];
    if (term.id == 0 && term.is_literal()) {
      if (i < 2) return std::nullopt;
      fact.value = term.text;
      continue;
    }
    ids[i] = view.id_of(term);
    if (ids[i] == 0 && unknown == Unknown::kGiveUp) return std::nullopt;
    if (ids[i] == 0) ids[i] = view.ensure_id(term.text);
  }
  fact.subject = ids[0];
  const bool is_type = ids[1] == view.id_of(vocabulary::kType);
  fact.key = is_type ? Key{Sort::kClass, ids[2]} : Key{Sort::kProperty, ids[1]};
  fact.object = is_type ? 0 : ids[2];
  if (!fact.value.empty() && (is_type || view.linked_by(fact.key))) return std::nullopt;
  return fact;
}

}  // namespace rqlstore::reasoner
