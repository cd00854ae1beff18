#pragma once

#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

#include "pg/guard.h"

struct Tuplestorestate;
struct TupleTableSlot;

namespace rqlstore::pg {

// Rows of byte strings, kept in work_mem and beyond that in a temporary file. They are all put, and then
// read once, in order.
class Spool {
 public:
  explicit Spool(int columns);
  ~Spool();
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;

  void put(std::initializer_list<std::string_view> row);
  // Empty at the end. The row is valid until the next call.
  std::span<const std::string_view> next();

 private:
  Tuplestorestate* rows_;
  TupleTableSlot* slot_;
  std::vector<std::string_view> row_;
};

}  // namespace rqlstore::pg
