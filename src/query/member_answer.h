#pragma once

#include <optional>
#include <string>

#include "pg/cursor.h"
#include "types/records.h"

namespace rqlstore::query {

// What a store answers to a union's request, in the running statement's snapshot: packed records, some 64 kB
// at a time. In `inputs`, a record of a null and a name starts a parameter, and each of one item is a term of
// it.
class MemberAnswer {
 public:
  MemberAnswer(std::string_view store, std::string_view request, std::string_view inputs);

  // Empty at the end.
  std::string next();
  void close();

 private:
  std::optional<pg::Cursor> rows_;
  RecordWriter records_;
};

}  // namespace rqlstore::query
