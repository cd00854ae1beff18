#pragma once

#include "store/read/match.h"
#include "store/write/writer.h"

namespace rqlstore::store {

// Feeds statements to a writer, a batch at a time.
class Edit {
 public:
  enum class Action : uint8_t { kAdd, kRemove };
  Edit(Writer& writer, Action action) : writer_(writer), action_(action) {}

  // The object is in its stored form, and the empty graph is the unnamed one.
  void put(std::string_view subject, std::string_view predicate, std::string_view object,
           std::string_view graph);

  // Returns how many triples entered or left a graph.
  int64_t finish();

 private:
  Writer& writer_;
  Action action_;
  Batch batch_;
  int64_t count_ = 0;
};

// Removes the matching triples from the pattern's graph, or from every graph. Returns how many left one.
int64_t remove_matching(Writer& writer, const Pattern& pattern);
int64_t empty_named_graphs(Writer& writer);

}  // namespace rqlstore::store
