#pragma once

#include <optional>
#include <string>
#include <vector>

#include "store/catalogue/store.h"
#include "types/shard.h"

// What a store keeps in _settings. The table is made when the first is set.
namespace rqlstore::store {

inline constexpr const char* kOptionsTable = "_settings";

struct Option {
  enum Kind : uint8_t { kDefaultGraph, kWordIndex, kContext, kWriters, kShard, kMember, kShapes };

  Option(Kind kind, std::string_view subject = {})
      : kind(kind), subject(subject) {}  // NOLINT(*-explicit-constructor)

  Kind kind;
  // The URL of a context.
  std::string_view subject;
};

// Those options that decide how a store is written and read.
struct Traits {
  bool has_concurrent_writers = false;
  Shard shard;
  bool is_union = false;
  // The graph whose shapes are enforced.
  std::optional<std::string> shapes_graph;
};
// Cheap enough for every call.
Traits traits_of(const Store& store, pg::Access access);
// Throws for a union, which has none.
void require_own_triples(const Store& store, std::string_view what, pg::Access access);

// Throws for a shard too.
void require_all_triples(const Store& store, std::string_view what, pg::Access access);

// An option can have several values. A writer sees the latest.
std::vector<std::string> values_of(const Store& store, Option option, pg::Access access);

// These take a store that is open for writing, and return whether anything changed.
bool add_value(const Store& store, Option option, std::string_view value);
bool remove_value(const Store& store, Option option, std::optional<std::string_view> value_or_all);

}  // namespace rqlstore::store
