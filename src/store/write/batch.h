#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "types/shard.h"
#include "types/term.h"

namespace rqlstore::store {

// Statements on their way into or out of a store. Free of PostgreSQL, so that the reader's thread does the
// hashing and sorting.
class Batch {
 public:
  using Index = uint32_t;
  static constexpr Index kNoGraph = UINT32_MAX;
  // From this many triples on, a batch is taken for part of a bulk load.
  static constexpr size_t kLarge = 5000;

  struct Triple {
    Index key;  // the class of an rdf:type statement, else the property
    Index subject;
    Index object;   // a resource or a literal, by `kind`
    Index graph;    // a resource, or kNoGraph
    uint32_t kind;  // the object's xsd::ValueKind, or 0 if `key` is a class

    bool has_literal() const { return kind > 1; }
  };
  // The triples of one class or property, ordered by subject and then object, resources first.
  struct Run {
    bool is_class;
    Index key;
    std::span<const Triple> triples;
  };

  // The terms must pass check_term(). An empty graph is the unnamed one.
  void add(std::string_view subject, std::string_view predicate, const TermView& object,
           std::string_view graph);
  // Call once, after the last add().
  void sort();

  // Those of a sorted batch's triples that belong on the shard, sorted.
  Batch part_for(const Shard& shard) const;

  bool empty() const { return triples_.empty(); }
  size_t size() const { return triples_.size(); }
  size_t bytes() const;
  // Whether to start a new batch. A subject's statements stay together if they can, which saves lookups.
  bool is_full_before(std::string_view subject, size_t target_bytes) const;
  const std::vector<Run>& runs() const { return runs_; }

  size_t resource_count() const { return resources_.size(); }
  std::string_view resource(Index index) const { return text_of(resources_[index]); }
  uint64_t resource_hash(Index index) const { return hashes_[index]; }
  std::string_view literal(Index index) const { return text_of(literals_[index]); }  // in its stored form
  // The index of rdf:type, if a run is a class's.
  Index type_predicate() const { return type_predicate_; }

  // The predicate and the object of one of a run's triples, in their stored form, and its graph's name.
  std::string_view predicate_of(const Run& run) const {
    return resource(run.is_class ? type_predicate_ : run.key);
  }
  std::string_view object_of(const Triple& triple) const {
    return triple.has_literal() ? literal(triple.object)
                                : resource(triple.kind == 0 ? triple.key : triple.object);
  }
  std::string_view graph_of(const Triple& triple) const {
    return triple.graph == kNoGraph ? "" : resource(triple.graph);
  }
  // Orders the objects of two triples of one run.
  int compare_objects(const Triple& left, const Triple& right) const;

 private:
  struct Slice {
    size_t offset;
    size_t size;
  };
  std::string_view text_of(Slice slice) const { return {text_.data() + slice.offset, slice.size}; }
  Index intern(std::string_view uri);
  void grow_slots();

  std::string text_;
  std::vector<Slice> resources_;
  std::vector<uint64_t> hashes_;
  std::vector<Index> slots_;  // open addressing; each holds a resource's index plus one
  std::vector<Slice> literals_;
  std::vector<Triple> triples_;
  std::vector<Run> runs_;
  Index type_predicate_ = 0;
};

// Calls `visit` with each stretch of neighbours that are `alike`.
template <typename T, typename Alike, typename Visit>
void for_each_group(std::span<T> items, Alike alike, Visit visit) {
  for (size_t begin = 0, end = 0; begin < items.size(); begin = end) {
    for (end = begin + 1; end < items.size() && alike(items[begin], items[end]);) ++end;
    visit(items.subspan(begin, end - begin));
  }
}

}  // namespace rqlstore::store
