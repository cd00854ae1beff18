#include "pg/sql.h"

#include "pg/execution.h"
#include "pg/memory.h"
#include "pg/session.h"
#include "pg/spi_connection.h"

extern "C" {
#include <access/xact.h>
#include <utils/builtins.h>
}

namespace rqlstore::pg {
namespace {

uint64_t run(const std::string& sql, const Arguments& arguments, const RowHandler& on_row, Sees sees) {
  MemoryContext caller_memory = CurrentMemoryContext;
  const ScratchMemory memory;
  Execution execution(prepare(sql, arguments, CURSOR_OPT_PARALLEL_OK), sees);
  RowBatch rows;
  const uint64_t processed = execution.run(Execution::kAllRows, rows);
  execution.end();
  if (sees == Sees::kLatestChanges) call(CommandCounterIncrement);

  const ContextSwitch to_caller(caller_memory);
  for (size_t i = 0; on_row && i < rows.size(); ++i) {
    check_interrupts();
    on_row(rows[i]);
  }
  return processed;
}

}  // namespace

void query(const std::string& sql, const Arguments& arguments, const RowHandler& on_row) {
  run(sql, arguments, on_row, Sees::kCallingStatement);
}

uint64_t execute(const std::string& sql, const Arguments& arguments, const RowHandler& on_row) {
  return run(sql, arguments, on_row, Sees::kLatestChanges);
}

void define(const std::string& statements) {
  const LocalSettings settings;
  settings.put_temporary_objects_last();
  const SpiConnection connection;
  call([&] {
    const int status = SPI_execute(statements.c_str(), false, 0);
    if (status < 0)
      elog(ERROR, "could not run \"%s\": %s", statements.c_str(), SPI_result_code_string(status));
  });
}

std::string quote_name(std::string_view name) {
  const std::string terminated(name);
  return call([&] { return quote_identifier(terminated.c_str()); });
}

std::string quote_text(std::string_view text) {
  const std::string terminated(text);
  return call([&] { return quote_literal_cstr(terminated.c_str()); });
}

}  // namespace rqlstore::pg
