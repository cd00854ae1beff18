#pragma once

#include <memory>
#include <set>

#include "reasoner/delta.h"
#include "reasoner/levels.h"
#include "reasoner/program.h"
#include "store/write/writer.h"

namespace rqlstore::reasoner {

class Workspace;

// Keeps a store's inferred triples current during one write, by semi-naive evaluation.
class Reasoner : public store::Consequences {
 public:
  // Null if the store has no rules in force.
  static std::unique_ptr<store::Consequences> make_if_needed(store::Writer& writer);
  // Must be made before the write changes anything, the rules included.
  explicit Reasoner(store::Writer& writer);

  void note_added(Fact fact) override { added_.add(std::move(fact)); }
  bool note_withdrawn(Fact fact) override;
  // Says that the store's level or its own rules have changed.
  void note_new_rules(Level level);
  void update() override;

 private:
  std::shared_ptr<const Program> specialized(View& view);
  void adopt(std::shared_ptr<const Program> program, const std::function<bool(const std::string&)>& may_go);
  void retract(Workspace& workspace);
  void derive(Workspace& workspace);
  void run_round(Workspace& workspace, const DeltaIndex& changes, bool on_schema);
  void start_over(Workspace& workspace);

  store::Writer& writer_;
  Level level_;
  std::shared_ptr<const Program> program_;
  std::set<std::string> unrun_;  // the clauses that have not seen the store yet
  Delta added_;
  Delta withdrawn_;
  bool has_new_rules_ = false;
  bool must_start_over_ = false;
};

}  // namespace rqlstore::reasoner
