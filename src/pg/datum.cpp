#include <fmt/core.h>

#include "pg/datum.h"

#include "pg/memory.h"

extern "C" {
#include <access/htup_details.h>
#include <catalog/pg_type.h>
#include <funcapi.h>
#include <utils/array.h>
#include <utils/memutils.h>
}

namespace rqlstore::pg {
namespace {

varlena* detoast(Datum value) {
  auto* stored = reinterpret_cast<varlena*>(DatumGetPointer(value));
  if (!VARATT_IS_EXTERNAL(stored) && !VARATT_IS_COMPRESSED(stored)) return stored;
  return call([stored] { return pg_detoast_datum_packed(stored); });
}

// Needs no guard, and so suits the functions that run for every row.
char* allocate(size_t size) {
  if (!AllocSizeIsValid(size)) throw Error(sqlstate::kProgramLimitExceeded, "value is larger than 1 GB");
  void* memory = palloc_extended(size, MCXT_ALLOC_NO_OOM);
  if (memory == nullptr) throw std::bad_alloc();
  return static_cast<char*>(memory);
}

}  // namespace

std::string_view bytes_of(Datum value) {
  const varlena* plain = detoast(value);
  return {VARDATA_ANY(plain), VARSIZE_ANY_EXHDR(plain)};
}

Datum bytes_datum(std::string_view bytes) {
  char* result = allocate(bytes.size() + VARHDRSZ);
  SET_VARSIZE(result, bytes.size() + VARHDRSZ);
  bytes.copy(VARDATA(result), bytes.size());
  return PointerGetDatum(result);
}

Datum text_datum(std::string_view text) {
  if (text.find('\0') == std::string_view::npos) return bytes_datum(text);
  std::string replaced;
  for (const char& c : text) replaced += c == '\0' ? "\uFFFD" : std::string_view(&c, 1);
  return bytes_datum(replaced);
}

Datum cstring_datum(std::string_view text) {
  char* result = allocate(text.size() + 1);
  result[text.copy(result, text.size())] = '\0';
  return CStringGetDatum(result);
}

std::vector<Id> ids_of(Datum bigint_array) {
  ArrayType* array = call([bigint_array] { return DatumGetArrayTypeP(bigint_array); });
  if (ARR_NDIM(array) > 1 || ARR_HASNULL(array) || ARR_ELEMTYPE(array) != INT8OID) {
    throw Error(sqlstate::kDataCorrupted, "expected a plain list of ids");
  }
  const auto* first = reinterpret_cast<const Id*>(ARR_DATA_PTR(array));
  std::vector<Id> ids(first, first + (ARR_NDIM(array) == 0 ? 0 : ARR_DIMS(array)[0]));
  if (PointerGetDatum(array) != bigint_array) pfree(array);
  return ids;
}

Datum ids_datum(std::span<const Id> ids) {
  const int dimensions = ids.empty() ? 0 : 1;
  const size_t size = ARR_OVERHEAD_NONULLS(dimensions) + ids.size_bytes();
  auto* array = static_cast<ArrayType*>(memset(allocate(size), 0, size));
  SET_VARSIZE(array, size);
  array->ndim = dimensions;
  array->elemtype = INT8OID;
  if (!ids.empty()) {
    ARR_DIMS(array)[0] = static_cast<int>(ids.size());
    ARR_LBOUND(array)[0] = 1;
    memcpy(ARR_DATA_PTR(array), ids.data(), ids.size_bytes());
  }
  return PointerGetDatum(array);
}

std::vector<std::string_view> members_of(Datum array, bool keeps_nulls) {
  Datum* elements = nullptr;
  bool* nulls = nullptr;
  int count = 0;
  call([&] {
    ArrayType* plain = DatumGetArrayTypeP(array);
    deconstruct_array(plain, ARR_ELEMTYPE(plain), -1, false, TYPALIGN_INT, &elements, &nulls, &count);
  });
  std::vector<std::string_view> members;
  for (int i = 0; i < count; ++i) {
    if (!nulls[i] || keeps_nulls) members.push_back(nulls[i] ? "" : bytes_of(elements[i]));
  }
  return members;
}

Datum terms_datum(std::span<const std::string> encoded, Oid element_type) {
  std::vector<Datum> elements;
  elements.reserve(encoded.size());
  for (const std::string& term : encoded) elements.push_back(bytes_datum(term));
  return PointerGetDatum(call([&] {
    return construct_array(elements.data(), static_cast<int>(elements.size()), element_type, -1, false,
                           TYPALIGN_INT);
  }));
}

std::optional<std::string_view> optional_argument(FunctionCallInfo fcinfo, int index) {
  if (PG_ARGISNULL(index)) return std::nullopt;
  return bytes_of(PG_GETARG_DATUM(index));
}

std::string_view required_argument(FunctionCallInfo fcinfo, int index, const char* name) {
  if (PG_ARGISNULL(index))
    throw Error(sqlstate::kNullValueNotAllowed, fmt::format("{} must not be null", name));
  return bytes_of(PG_GETARG_DATUM(index));
}

Detoasted::Detoasted(Datum value)
    : original_(reinterpret_cast<varlena*>(DatumGetPointer(value))), plain_(detoast(value)) {}

Detoasted::~Detoasted() {
  if (plain_ != original_) pfree(plain_);
}

LastingBytes::LastingBytes(Datum value) : memory_(new_context(TopMemoryContext), MemoryContextDelete) {
  const ContextSwitch lasting(memory_.get());
  plain_ = call([value] { return PG_DETOAST_DATUM_COPY(value); });
}

Datum row_datum(FunctionCallInfo fcinfo, std::span<const NullableDatum> fields) {
  return call([&] {
    TupleDesc shape = nullptr;
    if (get_call_result_type(fcinfo, nullptr, &shape) != TYPEFUNC_COMPOSITE ||
        static_cast<size_t>(shape->natts) != fields.size()) {
      elog(ERROR, "function's declaration does not match the rqlstore library");
    }
    auto* values = static_cast<Datum*>(palloc(fields.size() * sizeof(Datum)));
    auto* nulls = static_cast<bool*>(palloc(fields.size()));
    for (size_t i = 0; i < fields.size(); ++i) {
      values[i] = fields[i].value;
      nulls[i] = fields[i].isnull;
    }
    return HeapTupleGetDatum(heap_form_tuple(BlessTupleDesc(shape), values, nulls));
  });
}

}  // namespace rqlstore::pg
