// Nothing records why a triple was inferred. This searches backwards from it, a level at a time, until one
// of its derivations rests on asserted triples alone.
#include "reasoner/explain.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "pg/memory.h"
#include "reasoner/program.h"
#include "reasoner/rule_set.h"
#include "reasoner/search.h"
#include "types/vocabulary.h"

namespace rqlstore::reasoner {
namespace {

class ProofSearch {
 public:
  ProofSearch(View& view, const Program& program) : view_(view), program_(program) {}

  std::vector<Step> explain(const Fact& fact) {
    Goal& root = goal_for(fact);
    while (!root.is_proved && !unexplored_.empty()) {
      const Delta level = unasserted(std::exchange(unexplored_, {}));
      const DeltaIndex index(level, view_, DeltaIndex::Lifting::kOff);
      for (const auto& item : program_.clauses) {
        const Clause& clause = item.second;
        const Seeds seeds = root.is_proved ? Seeds() : index.seeds(clause.head);
        if (seeds.empty()) continue;
        for_each_match(view_, {clause, Filter::kAll, &clause.head, &seeds, true},
                       [&](const Bindings& bindings) {
                         add_derivation(clause, bindings);
                         return !root.is_proved;
                       });
      }
    }
    return root.is_proved ? steps_from(root) : std::vector<Step>();
  }

 private:
  struct Derivation;
  struct Goal {
    const Fact* fact = nullptr;
    bool is_proved = false;
    const Derivation* proof = nullptr;  // none if it is asserted
    std::vector<Derivation*> uses;
    int32_t step = 0;
  };
  struct Derivation {
    const Clause* clause;
    Goal* conclusion;
    std::vector<Goal*> premises;
    size_t unproved = 0;
  };

  void use_memory(size_t bytes) {
    bytes_ += bytes;
    if (bytes_ <= fact_budget() * 8 && unexplored_.is_exact()) return;
    throw Error(sqlstate::kProgramLimitExceeded,
                fmt::format("found no derivation among {} triples", goals_.size()))
        .with_hint("A larger maintenance_work_mem lets the search go further.");
  }

  Goal& goal_for(const Fact& fact) {
    const auto [known, is_new] = goals_.try_emplace(fact);
    if (!is_new) return known->second;
    known->second.fact = &known->first;
    unexplored_.add(fact);
    use_memory(bytes_of(fact) + sizeof(Goal));
    return known->second;
  }

  // Proves the goals that are asserted, and returns the others.
  Delta unasserted(const Delta& level) {
    const DeltaIndex index(level, view_, DeltaIndex::Lifting::kOff);
    Delta rest;
    for (const auto& [key, group] : level.groups()) {
      const Clause clause = Clause::copying(view_.atom_of(key));
      const Seeds seeds = index.seeds(clause.head);
      for_each_match(
          view_, {clause, Filter::kAsserted, clause.body.data(), &seeds}, [&](const Bindings& bindings) {
            prove(goals_.at(instantiate(view_, clause.head, bindings, Unknown::kGiveUp).value()), nullptr);
            return true;
          });
    }
    for (const auto& [key, group] : level.groups()) {
      for (const Fact& fact : group.facts) {
        if (!goals_.at(fact).is_proved) rest.add(fact);
      }
    }
    return rest;
  }

  void add_derivation(const Clause& clause, const Bindings& bindings) {
    const auto conclusion = instantiate(view_, clause.head, bindings, Unknown::kGiveUp);
    const auto goal = conclusion ? goals_.find(*conclusion) : goals_.end();
    if (goal == goals_.end() || goal->second.is_proved) return;
    std::vector<Fact> premises;
    for (const Premises& axiom : clause.premises)
      premises.insert(premises.end(), axiom->begin(), axiom->end());
    for (const Atom& atom : clause.body) {
      auto premise = instantiate(view_, atom, bindings, Unknown::kGiveUp);
      if (!premise) return;
      premises.push_back(std::move(*premise));
    }
    use_memory(sizeof(Derivation) + 2 * premises.size() * sizeof(void*));
    Derivation& derivation = derivations_.emplace_back(Derivation{&clause, &goal->second, {}});
    for (const Fact& fact : premises) {
      Goal& premise = goal_for(fact);
      derivation.premises.push_back(&premise);
      if (premise.is_proved) continue;
      premise.uses.push_back(&derivation);
      ++derivation.unproved;
    }
    if (derivation.unproved == 0) prove(goal->second, &derivation);
  }

  static void prove(Goal& first, const Derivation* first_proof) {
    std::deque<std::pair<Goal*, const Derivation*>> proved = {{&first, first_proof}};
    for (; !proved.empty(); proved.pop_front()) {
      const auto [goal, proof] = proved.front();
      // An assertion is the best reason, even if a derivation was found first.
      if (proof == nullptr) goal->proof = nullptr;
      if (std::exchange(goal->is_proved, true)) continue;
      goal->proof = proof;
      for (Derivation* use : goal->uses) {
        if (--use->unproved == 0) proved.emplace_back(use->conclusion, use);
      }
    }
  }

  std::vector<Step> steps_from(Goal& root) {
    std::vector<Step> steps;
    std::vector<const Goal*> listed;
    for (std::vector<std::pair<Goal*, int>> pending = {{&root, 0}}; !pending.empty();) {
      const auto [goal, depth] = pending.back();
      pending.pop_back();
      if (goal->step != 0) continue;
      steps.push_back({depth,
                       triple_of(*goal->fact),
                       std::string(goal->proof == nullptr ? kAsserted : goal->proof->clause->rule),
                       {}});
      goal->step = static_cast<int32_t>(steps.size());
      listed.push_back(goal);
      if (goal->proof == nullptr) continue;
      const auto& premises = goal->proof->premises;
      std::for_each(premises.rbegin(), premises.rend(),
                    [&, below = depth + 1](Goal* premise) { pending.emplace_back(premise, below); });
    }
    for (const Goal* goal : listed) {
      if (goal->proof == nullptr) continue;
      for (const Goal* premise : goal->proof->premises)
        steps[goal->step - 1].premises.push_back(premise->step);
    }
    return steps;
  }

  std::array<std::string, 3> triple_of(const Fact& fact) {
    if (fact.key.sort == Sort::kClass)
      return {view_.uri_of(fact.subject), std::string(vocabulary::kType), view_.uri_of(fact.key.id)};
    return {view_.uri_of(fact.subject), view_.uri_of(fact.key.id),
            fact.object == 0 ? fact.value : view_.uri_of(fact.object)};
  }

  View& view_;
  const Program& program_;
  std::map<Fact, Goal> goals_;
  std::deque<Derivation> derivations_;
  Delta unexplored_;
  size_t bytes_ = 0;
};

}  // namespace

std::vector<Step> explain(const store::Store& store, const std::array<std::string_view, 3>& triple) {
  const pg::ScratchMemory memory;
  View view(store, pg::kRead);
  const auto fact =
      instantiate(view, {Term::constant(triple[0]), Term::constant(triple[1]), Term::constant(triple[2])}, {},
                  Unknown::kGiveUp);
  if (!fact) return {};
  const Level level = level_named(store.inference());
  Program program = specialize(view, rules_in_force(store, level, pg::kRead));
  if (level >= Level::kHierarchy) {
    // These are not specialized, which would give a clause for every pair of classes. Their keys sort first.
    for (const rules::Rule& rule : rules_of(Level::kHierarchy)) {
      for (Clause& clause : lower(clauses_of(rule)[0]))
        program.clauses.emplace(" " + clause.identity(), std::move(clause));
    }
  }
  return ProofSearch(view, program).explain(*fact);
}

}  // namespace rqlstore::reasoner
