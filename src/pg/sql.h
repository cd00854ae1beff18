#pragma once

#include <string>
#include <string_view>

#include "pg/cursor.h"
#include "pg/row.h"

// Runs SQL of our own, a statement a call. Calls can nest, and hold no state between them.
namespace rqlstore::pg {

// Sees what the calling statement sees, and cannot write. The rows are held in memory.
void query(const std::string& sql, const Arguments& arguments, const RowHandler& on_row);
// Also sees this transaction's latest changes, and can write. Returns the number of rows processed.
uint64_t execute(const std::string& sql, const Arguments& arguments = {}, const RowHandler& on_row = {});
// Runs any number of CREATE, GRANT and their like. Event triggers need the user's search_path, so the
// statements must qualify every function and operator.
void define(const std::string& statements);

std::string quote_name(std::string_view name);
std::string quote_text(std::string_view text);

}  // namespace rqlstore::pg
