#include "pg/spool.h"

#include <memory>

#include "pg/datum.h"

extern "C" {
#include <catalog/pg_type.h>
#include <executor/tuptable.h>
#include <utils/tuplestore.h>
}

namespace rqlstore::pg {

Spool::Spool(int columns)
    : rows_(call([] { return tuplestore_begin_heap(false, false, work_mem); })),
      slot_(call([columns] {
        TupleDesc shape = CreateTemplateTupleDesc(columns);
        for (AttrNumber number = 1; number <= columns; ++number)
          TupleDescInitEntry(shape, number, "", BYTEAOID, -1, 0);
        return MakeSingleTupleTableSlot(shape, &TTSOpsMinimalTuple);
      })),
      row_(columns) {}

// After an error the abort frees the memory and removes the file.
Spool::~Spool() {
  if (std::uncaught_exceptions() > 0) return;
  ExecDropSingleTupleTableSlot(slot_);
  tuplestore_end(rows_);
}

void Spool::put(std::initializer_list<std::string_view> row) {
  std::vector<Datum> values;
  values.reserve(row.size());
  for (const std::string_view field : row) values.push_back(bytes_datum(field));
  const auto nulls = std::make_unique<bool[]>(row.size());
  call([&] {
    tuplestore_putvalues(rows_, slot_->tts_tupleDescriptor, values.data(), nulls.get());
    for (const Datum value : values) pfree(DatumGetPointer(value));
  });
}

std::span<const std::string_view> Spool::next() {
  const bool found = call([this] {
    CHECK_FOR_INTERRUPTS();
    if (!tuplestore_gettupleslot(rows_, true, false, slot_)) return false;
    slot_getallattrs(slot_);
    return true;
  });
  if (!found) return {};
  for (size_t i = 0; i < row_.size(); ++i) row_[i] = bytes_of(slot_->tts_values[i]);
  return row_;
}

}  // namespace rqlstore::pg
