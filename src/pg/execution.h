#pragma once

#include <string>
#include <vector>

#include "pg/row.h"

extern "C" {
#include <access/htup.h>
#include <access/tupdesc.h>
#include <nodes/params.h>
#include <nodes/parsenodes.h>
#include <nodes/plannodes.h>
}

struct QueryDesc;

// Plans and runs a statement without SPI, whose cursors a COMMIT or ROLLBACK TO closes at any time, and which
// has one search_path for both our names and the user's functions that we set off.
namespace rqlstore::pg {

enum class Sees : uint8_t { kCallingStatement, kLatestChanges };

// All of it lives in the memory context that was current when it was made.
struct Prepared {
  PlannedStmt* plan;
  const char* source;
  ParamListInfo values;
};

// The one query that the SQL is. `bind` tells the parser what $1, $2, ... are. It runs under the current
// search_path.
Query* analyze_own_sql(const char* sql, ParserSetupHook bind, void* bindings);

// The SQL is one SELECT, INSERT, UPDATE or DELETE, in which no name means a user's object.
Prepared prepare(const std::string& sql, const Arguments& arguments, int cursor_options = 0);

// Rows that are kept in the memory context that was current when this was made.
class RowBatch {
 public:
  size_t size() const { return size_; }
  size_t bytes() const { return bytes_; }
  Row operator[](size_t position) const { return Row(std::span(fields_).subspan(position * width_, width_)); }
  // Takes a tuple that is in that context.
  void add(HeapTuple tuple, TupleDesc shape);
  MemoryContext memory() const { return memory_; }

 private:
  MemoryContext memory_ = CurrentMemoryContext;
  std::vector<NullableDatum> fields_;
  size_t width_ = 0;
  size_t size_ = 0;
  size_t bytes_ = 0;
};

// Like a function written in SQL, it holds its locks and pages in the name of the calling statement, and so
// lasts for as long as that does. After an error the abort releases them.
class Execution {
 public:
  static constexpr uint64_t kAllRows = 0;

  Execution(const Prepared& statement, Sees sees);
  TupleDesc shape() const;
  // Returns the number of rows processed.
  uint64_t run(uint64_t most_rows, RowBatch& rows);
  // Must be called, unless there was an error.
  void end();

 private:
  QueryDesc* running_;
};

}  // namespace rqlstore::pg
