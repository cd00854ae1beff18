#pragma once

#include <map>
#include <set>
#include <span>
#include <vector>

#include "reasoner/view.h"

namespace rqlstore::reasoner {

// How much memory a set of facts may take, by maintenance_work_mem, and what one fact takes of it.
size_t fact_budget();
inline size_t bytes_of(const Fact& fact) { return sizeof(Fact) + fact.value.size(); }

// The facts that have changed. To stay within the budget it gives up the largest classes and properties,
// which then count as changed throughout.
class Delta {
 public:
  struct Group {
    std::vector<Fact> facts;
    bool is_whole = false;
    size_t bytes = 0;
  };

  // Returns false if the fact's key has been given up.
  bool add(Fact fact);
  void add_whole(Key key);
  void add_everything();
  void merge(Delta other);

  bool empty() const { return groups_.empty() && !is_everything_; }
  bool is_everything() const { return is_everything_; }
  // Whether nothing has been given up.
  bool is_exact() const { return is_exact_; }
  bool is_half_full() const { return bytes_ > fact_budget() / 2; }
  const std::map<Key, Group>& groups() const { return groups_; }

 private:
  std::map<Key, Group> groups_;
  size_t bytes_ = 0;
  bool is_everything_ = false;
  bool is_exact_ = true;
};

// The changed facts that match an atom.
struct Seeds {
  struct Match {
    const Fact* fact;
    Id key;  // the class or property that the fact matches under
  };
  std::vector<Match> matches;
  bool is_whole = false;  // they are too many to list

  bool empty() const { return matches.empty() && !is_whole; }
};

// Finds a delta's facts by pattern. The delta must outlive it, unchanged.
class DeltaIndex {
 public:
  // Whether a fact also counts for the ancestors of its class or property.
  enum class Lifting : uint8_t { kOn, kOff };
  DeltaIndex(const Delta& delta, View& view, Lifting lifting);

  Seeds seeds(const Atom& atom) const;
  // The keys that have facts.
  std::vector<Key> keys() const;

 private:
  View& view_;
  bool is_everything_;
  std::map<Key, std::vector<const Delta::Group*>> groups_;
};

}  // namespace rqlstore::reasoner
