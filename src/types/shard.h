#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace rqlstore {

// One of the stores that hold a graph between them. Each has the triples whose subject hashes to it, and
// all those of the schema. Any other store is the only one of its set.
struct Shard {
  static constexpr int32_t kMost = 1024;

  int32_t number = 1;
  int32_t count = 1;

  // These throw unless it is one of a set.
  static Shard checked(int32_t number, int32_t count);
  static Shard from_text(std::string_view text);
  std::string text() const;

  // From 1. Part of the storage format.
  static int32_t of(std::string_view subject, int32_t count);
  bool is_home_of(std::string_view subject) const { return of(subject, count) == number; }
  bool is_partial() const { return count > 1; }
};

// Whether every shard has the statements of this property, or those that give this class as a type.
bool is_schema_property(std::string_view uri);
bool is_schema_class(std::string_view uri);

bool is_schema_statement(std::string_view predicate, std::string_view object);

}  // namespace rqlstore
