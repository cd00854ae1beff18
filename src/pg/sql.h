#pragma once

#include <functional>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pg/datum.h"

// Runs SQL through SPI. Each call connects and disconnects, so calls can nest and hold no state between them.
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

// Sees what the calling statement sees, and cannot write. The rows are held in memory.
void query(const std::string& sql, const Arguments& arguments, const RowHandler& on_row);

// Also sees this transaction's latest changes, and can write. Returns the number of rows processed.
uint64_t execute(const std::string& sql, const Arguments& arguments = {}, const RowHandler& on_row = {});

// Streams the rows of a query. An unfinished cursor is closed by close() or by the end of the transaction.
class Cursor {
 public:
  enum class Sees : uint8_t { kCallingStatement, kLatestChanges };
  Cursor(const std::string& sql, const Arguments& arguments, Sees sees);
  // Takes over a portal that SPI has opened.
  explicit Cursor(std::string portal_name);

  std::vector<Oid> column_types() const;
  // Null at the end. The row is valid until the next call.
  const Row* next();
  void close();

 private:
  void fetch();

  std::string portal_name_;
  MemoryContext batch_memory_;
  std::vector<NullableDatum> batch_;
  size_t columns_ = 0;
  size_t rows_in_batch_ = 0;
  size_t next_row_ = 0;
  long batch_size_ = 1;
  Row row_{{}};
};

std::string quote_name(std::string_view name);
std::string quote_text(std::string_view text);

}  // namespace rqlstore::pg
