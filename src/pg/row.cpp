#include "pg/row.h"

extern "C" {
#include <catalog/pg_type.h>
}

namespace rqlstore::pg {

Argument::Argument(int64_t value) : Argument(INT8OID, field(Int64GetDatum(value))) {}
Argument::Argument(int32_t value) : Argument(INT4OID, field(Int32GetDatum(value))) {}
Argument::Argument(bool value) : Argument(BOOLOID, field(BoolGetDatum(value))) {}
Argument::Argument(std::string_view text) : Argument(TEXTOID, field(text_datum(text))) {}
Argument::Argument(const std::vector<Id>& ids) : Argument(INT8ARRAYOID, field(ids_datum(ids))) {}

Datum Row::datum(size_t column) const {
  if (is_null(column))
    throw Error(sqlstate::kDataCorrupted, "unexpected null in a store's table")
        .with_hint("rdf_check() finds rows that were written by hand.");
  return fields_[column].value;
}

}  // namespace rqlstore::pg
