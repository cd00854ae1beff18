#include "reasoner/program.h"

#include <fmt/core.h>

#include <algorithm>

#include "reasoner/builtins.h"
#include "reasoner/lists.h"
#include "reasoner/search.h"
#include "types/vocabulary.h"

namespace rqlstore::reasoner {
namespace {

constexpr size_t kMostClauses = 1'000'000;

bool reads_list(const Call& call) { return find_builtin(call.name)->role == Builtin::Role::kList; }

class Specializer {
 public:
  explicit Specializer(View& view) : view_(view) {}

  void add(Clause clause) {
    Clause pattern{clause.rule, axioms_of(clause), {}, {}, clause.variable_count, {}};
    if (pattern.body.empty()) return keep(clause);
    std::erase_if(clause.body, is_axiom);
    pattern.head = {Term::constant(vocabulary::kType), Term::constant(vocabulary::kDomain),
                    Term::constant(vocabulary::kType)};

    std::vector<Clause> filled;
    for (const Clause& query : lower(pattern)) {
      program_.axioms.insert(program_.axioms.end(), query.body.begin(), query.body.end());
      for_each_match(view_, {.clause = query, .wants_all_variables = true}, [&](const Bindings& bindings) {
        filled.push_back(fill_in(clause, query, bindings));
        check_size(filled.size());
        return true;
      });
    }
    const auto list_calls = std::ranges::count_if(clause.calls, reads_list);
    for (int i = 0; i < list_calls; ++i) filled = expand_first_list(std::move(filled));
    for (const Clause& each : filled) keep(each);
  }

  Program finish() && { return std::move(program_); }

 private:
  static void check_size(size_t clauses) {
    if (clauses <= kMostClauses) return;
    throw Error(sqlstate::kProgramLimitExceeded,
                fmt::format("the schema gives the rules more than {} special cases", kMostClauses));
  }

  Clause fill_in(Clause clause, const Clause& query, const Bindings& bindings) {
    std::vector<Fact> premises;
    for (const Atom& atom : query.body)
      premises.push_back(instantiate(view_, atom, bindings, Unknown::kGiveUp).value());
    clause.premises.push_back(std::make_shared<const std::vector<Fact>>(std::move(premises)));
    for (int variable = 0; variable < clause.variable_count; ++variable) {
      if (!query.binds(variable)) continue;
      const Term& value = bindings[variable];
      clause.substitute(variable, value.id == 0 ? value : Term::constant(view_.uri_of(value.id), value.id));
    }
    return clause;
  }

  std::vector<Clause> expand_first_list(std::vector<Clause> clauses) {
    std::set<Id> starts;
    for (const Clause& clause : clauses)
      starts.insert(std::ranges::find_if(clause.calls, reads_list)->arguments[0].id);
    const std::map<Id, List> lists = read_lists(view_, starts, program_.cells);
    std::vector<Clause> expanded;
    for (Clause& clause : clauses) {
      const auto place = std::ranges::find_if(clause.calls, reads_list);
      const Call call = *place;
      clause.calls.erase(place);
      const auto list = lists.find(call.arguments[0].id);
      if (list == lists.end()) continue;
      for (Clause& each : expand_list_call(std::move(clause), call, list->second))
        expanded.push_back(std::move(each));
      check_size(expanded.size());
    }
    return expanded;
  }

  void keep(const Clause& clause) {
    pg::check_interrupts();
    for (Clause& lowered : lower(clause)) {
      std::string identity = lowered.identity();
      // Two axioms can give the same clause, and each is a reason of its own.
      for (const Premises& premises : lowered.premises)
        identity += fmt::format(" {}", premises->empty() ? 0 : premises->front().subject);
      program_.clauses.emplace(std::move(identity), std::move(lowered));
    }
    check_size(program_.clauses.size());
  }

  View& view_;
  Program program_;
};

}  // namespace

std::vector<Atom> axioms_of(const Clause& clause) {
  Clause axioms;
  std::ranges::copy_if(clause.body, std::back_inserter(axioms.body), is_axiom);
  const auto is_named_by_axiom = [&](const Atom& atom) {
    const Term& key = shape_of(atom) == Shape::kAnyClass ? atom.object : atom.predicate;
    return key.is_variable() && axioms.binds(key.variable);
  };
  const bool is_worthwhile = std::ranges::any_of(clause.calls, reads_list) ||
                             std::ranges::any_of(clause.body, is_named_by_axiom) ||
                             is_named_by_axiom(clause.head);
  return is_worthwhile ? axioms.body : std::vector<Atom>();
}

bool Program::is_affected_by(const DeltaIndex& changes) const {
  if (std::ranges::any_of(axioms, [&](const Atom& atom) { return !changes.seeds(atom).empty(); }))
    return true;
  if (cells.empty()) return false;
  for (const char* property : {RQLSTORE_RDF "first", RQLSTORE_RDF "rest"}) {
    const Seeds seeds = changes.seeds({Term::of_variable(0), Term::constant(property), Term::of_variable(1)});
    const auto is_cell = [this](const Seeds::Match& match) { return cells.contains(match.fact->subject); };
    if (seeds.is_whole || std::ranges::any_of(seeds.matches, is_cell)) return true;
  }
  return false;
}

Program specialize(View& view, const std::vector<rules::Rule>& rules) {
  Specializer specializer(view);
  for (const rules::Rule& rule : rules) {
    for (Clause& clause : clauses_of(rule)) specializer.add(std::move(clause));
  }
  return std::move(specializer).finish();
}

}  // namespace rqlstore::reasoner
