#pragma once

#include <optional>
#include <unordered_set>
#include <vector>

#include "planner/sql/generator.h"

namespace rqlstore::planner::sql {

// Decides which step of a pattern binds each variable, and which only test it. PostgreSQL still chooses the
// order of the joins, but what is bound decides the tables: a known subject needs no scan of the root.
class Generator::Scheduler {
 public:
  Scheduler(Generator& generator, Block& block) : generator_(generator), block_(block) {}

  void run(const Pattern& pattern);

 private:
  // The steps that can be taken are taken in this order.
  enum class Rank : uint8_t {
    kTest,
    kNamedPairs,
    kLookUp,
    kNamedClass,
    kWalk,
    kCatalogue,
    kRoot,
    kLast,
    kNotYet
  };
  struct Pending {
    const Step* step;
    std::vector<Variable> mentions;
  };

  void note_filter(const ExprPtr& condition, bool may_hoist);
  void take_pending();
  void take(const Step& step);
  void substitute_equalities();
  Rank rank(const Pending& pending) const;
  Rank rank_walk(const ExprPtr& start, const ExprPtr& end) const;
  Rank rank_data_step(const Step& step) const;
  bool is_awaited(Variable variable) const;
  const Entry* ceiling(Hierarchy hierarchy, const ExprPtr& operand) const;

  Generator& generator_;
  Block& block_;
  std::vector<Pending> pending_;
  // What the pending steps bind.
  std::unordered_set<Variable> operands_;
  std::vector<const Step*> hierarchy_tests_;
  std::vector<ExprPtr> equalities_;
  std::vector<ExprPtr> filters_;
};

}  // namespace rqlstore::planner::sql
