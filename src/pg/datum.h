#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pg/guard.h"
#include "types/term.h"

// Conversions between datums and C++ values. All are guarded. Views live as long as the current memory
// context.
namespace rqlstore::pg {

// The content of any varlena: text, bytea or a term.
std::string_view bytes_of(Datum value);
Datum bytes_datum(std::string_view bytes);

// As bytes_datum(), with U+FFFD in place of U+0000, which text cannot hold.
Datum text_datum(std::string_view text);
Datum cstring_datum(std::string_view text);

inline TermView term_of(Datum value) { return decode(bytes_of(value)); }
inline Datum term_datum(const TermView& term) { return bytes_datum(encode(term)); }

std::vector<Id> ids_of(Datum bigint_array);
Datum ids_datum(std::span<const Id> ids);
// Of an array of a varlena type. A null is left out, or else is empty.
std::vector<std::string_view> members_of(Datum array, bool keeps_nulls = false);
Datum terms_datum(std::span<const std::string> encoded, Oid element_type);

// An argument of a strict function.
inline TermView term_argument(FunctionCallInfo fcinfo, int index) { return term_of(PG_GETARG_DATUM(index)); }
// A function's argument of a varlena type; absent if it is null.
std::optional<std::string_view> optional_argument(FunctionCallInfo fcinfo, int index);
// Throws, naming the argument, if it is null.
std::string_view required_argument(FunctionCallInfo fcinfo, int index, const char* name);

// A varlena argument whose detoasted copy is freed at once, as index support functions must.
class Detoasted {
 public:
  explicit Detoasted(Datum value);
  ~Detoasted();
  Detoasted(const Detoasted&) = delete;
  Detoasted& operator=(const Detoasted&) = delete;

  std::string_view bytes() const { return {VARDATA_ANY(plain_), VARSIZE_ANY_EXHDR(plain_)}; }
  TermView term() const { return decode(bytes()); }

 private:
  varlena* original_;
  varlena* plain_;
};

// A copy of a varlena's content that no abort frees, for a thread that may still be reading it then.
class LastingBytes {
 public:
  explicit LastingBytes(Datum value);
  std::string_view bytes() const { return {VARDATA_ANY(plain_), VARSIZE_ANY_EXHDR(plain_)}; }

 private:
  std::unique_ptr<MemoryContextData, void (*)(MemoryContext)> memory_;
  const varlena* plain_;
};

// A function's result of a composite type.
Datum row_datum(FunctionCallInfo fcinfo, std::span<const NullableDatum> fields);
inline constexpr NullableDatum kNull{0, true};
inline NullableDatum field(Datum value) { return {value, false}; }
inline NullableDatum bigint_field(int64_t value) { return field(Int64GetDatum(value)); }
inline NullableDatum text_field(std::string_view text) { return field(text_datum(text)); }

}  // namespace rqlstore::pg
