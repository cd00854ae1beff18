#pragma once

#include <string>

#include "pg/datum.h"

// Conversions between terms and SQL's own types.
namespace rqlstore::pg {

// The stored form of the term for a SQL value. Numbers, booleans, dates and times get their XSD type,
// terms stay as they are, and anything else becomes a plain literal.
std::string term_from_native(Datum value, Oid type);

// A literal's value as numeric, double precision, boolean, date or timestamptz. Throws if it has none.
Datum native_from_term(const TermView& term, Oid type);
// The same, but absent if it has none.
std::optional<Datum> read_native(const TermView& term, Oid type);

// The terms whose indexes find what equals a SQL value. Text can be either, and an infinite date neither.
struct ProbeTerms {
  std::optional<std::string> literal;
  std::optional<std::string> resource;
};
ProbeTerms probe_terms(Datum value, Oid type);

}  // namespace rqlstore::pg
