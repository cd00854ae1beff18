#pragma once

#include <functional>

#include "reasoner/search.h"
#include "store/write/writer.h"

namespace rqlstore::reasoner {

using OnFact = std::function<void(Fact)>;

// What the phases of an update share: it evaluates clauses, and writes and deletes inferred triples.
class Workspace {
 public:
  explicit Workspace(store::Writer& writer);

  // The store with all that has been flushed.
  View& view();

  // Reports the conclusions that pass the search's filter: some at once, the rest at the latest in flush().
  void conclude(const Search& search, const OnFact& on_fact);
  // The same for the conclusions that use one of the changed facts.
  void conclude_from(const DeltaIndex& changes, const Clause& clause, Filter filter, const OnFact& on_fact);
  // Reports those of the key's changed facts that pass the filter.
  void sift(const DeltaIndex& changes, Key key, Filter filter, const OnFact& on_fact);

  // These take effect at the latest in flush(). `erase` leaves asserted triples alone.
  void insert(Fact fact);
  void erase(const Fact& fact);
  void flush();

  void erase_all_inferred();
  // The classes and properties that have inferred rows.
  std::vector<Key> inferred_keys();

  // Starts a round, as the limits on computing rules count them.
  void begin_round() { ++round_; }
  void reset_limits() { usage_.clear(); }

 private:
  struct Usage {
    int64_t last_round = 0;
    int rounds = 0;
    int64_t matches = 0;
  };
  void count_match(const Clause& clause);
  const std::string& uri_of(Key key);
  bool is_trivial(const Fact& fact);
  void sift_candidates();
  void put(store::Batch& batch, const Fact& fact);
  void write();
  std::string inferred_rows();

  store::Writer& writer_;
  View view_;
  bool is_settled_ = false;
  store::Batch insertions_;
  store::Batch erasures_;
  std::pair<Key, std::string> last_key_;

  // Conclusions whose query could not filter them.
  Delta candidates_;
  Filter candidates_filter_ = Filter::kAll;
  OnFact candidates_target_;

  int64_t round_ = 1;
  std::map<std::string, Usage> usage_;
};

}  // namespace rqlstore::reasoner
