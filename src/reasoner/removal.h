#pragma once

#include <set>

#include "reasoner/program.h"
#include "reasoner/workspace.h"

namespace rqlstore::reasoner {

// Delete and rederive: doubts all that may have followed from the withdrawn triples, deletes it, and then
// restores what still has another reason.
class Removal {
 public:
  Removal(Workspace& workspace, const Program& program) : workspace_(workspace), program_(program) {}

  // The triple must still have its row.
  void doubt(Fact fact);
  // For a clause of the program, by its identity.
  void doubt_clause(const std::string& identity);

  // Follows the doubts through the program. Returns false if they do not fit in memory.
  bool spread();
  bool doubts_clause(const std::string& identity) const { return clauses_.contains(identity); }
  bool affects_program() const { return affects_program_; }
  void erase_doubted();
  // Inserts the doubted triples that a clause concludes from what is left. `program` is the one for that.
  void rederive(const Program& program);

 private:
  void doubt_clauses_by(const DeltaIndex& changes);

  Workspace& workspace_;
  const Program& program_;
  std::set<Fact> doubted_;
  std::set<std::string> clauses_;
  Delta unfollowed_;
  // What may need restoring: the doubted triples, under the ancestors that they had before links went.
  Delta erased_;
  std::optional<DeltaIndex> lifted_;
  size_t bytes_ = 0;
  bool affects_program_ = false;
};

}  // namespace rqlstore::reasoner
