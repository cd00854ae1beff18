#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pg/datum.h"

// What goes into a statement, and what comes out.
namespace rqlstore::pg {

struct Argument {
  Argument(Oid type, NullableDatum datum) : type(type), datum(datum) {}
  // Not explicit, so that a call can list its arguments plainly: bigint, integer, boolean, text and bigint[].
  Argument(int64_t value);
  Argument(int32_t value);
  Argument(bool value);
  Argument(std::string_view text);
  Argument(const std::string& text) : Argument(std::string_view(text)) {}
  Argument(const char* text) : Argument(std::string_view(text)) {}
  Argument(const std::vector<Id>& ids);

  Oid type;
  NullableDatum datum;
};
using Arguments = std::vector<Argument>;

// One result row, valid until the next is read. Columns count from 0.
class Row {
 public:
  explicit Row(std::span<const NullableDatum> fields) : fields_(fields) {}

  std::span<const NullableDatum> fields() const { return fields_; }
  bool is_null(size_t column) const { return fields_[column].isnull; }
  Datum datum(size_t column) const;  // throws if it is null
  int64_t bigint(size_t column) const { return DatumGetInt64(datum(column)); }
  int32_t integer(size_t column) const { return DatumGetInt32(datum(column)); }
  bool boolean(size_t column) const { return DatumGetBool(datum(column)); }
  std::string_view text(size_t column) const { return bytes_of(datum(column)); }
  TermView term(size_t column) const { return term_of(datum(column)); }
  std::vector<Id> ids(size_t column) const {
    return is_null(column) ? std::vector<Id>() : ids_of(datum(column));
  }

 private:
  std::span<const NullableDatum> fields_;
};
using RowHandler = std::function<void(const Row&)>;

}  // namespace rqlstore::pg
