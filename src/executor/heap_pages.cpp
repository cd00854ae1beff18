#include "executor/heap_pages.h"

#include "pg/guard.h"

extern "C" {
#include <access/heapam.h>
#include <pgstat.h>
#include <storage/bufmgr.h>
#include <utils/snapmgr.h>
}

namespace rqlstore::executor {

namespace {

constexpr int kMostColumns = 16;
constexpr int kCacheLine = 64;

struct Attribute {
  Column* target;
  int16 length;
  char alignment;
  bool is_by_value;
  bool is_like_bigint;
};

void deform(const HeapTupleHeaderData* tuple, std::span<const Attribute> attributes, size_t row) {
  const char* data = reinterpret_cast<const char*>(tuple) + tuple->t_hoff;
  const bits8* present = (tuple->t_infomask & HEAP_HASNULL) != 0 ? tuple->t_bits : nullptr;
  uintptr_t offset = 0;
  for (size_t i = 0; i < attributes.size(); ++i) {
    const Attribute& attribute = attributes[i];
    const bool is_null = present != nullptr && att_isnull(i, present);
    Datum value = 0;
    if (!is_null && attribute.is_like_bigint) {
      offset = DOUBLEALIGN(offset);
      value = *reinterpret_cast<const Datum*>(data + offset);
      offset += sizeof(int64);
    } else if (!is_null) {
      offset = att_align_pointer(offset, attribute.alignment, attribute.length, data + offset);
      value = fetch_att(data + offset, attribute.is_by_value, attribute.length);
      offset = att_addlength_pointer(offset, attribute.length, data + offset);
    }
    if (attribute.target == nullptr) continue;
    attribute.target->values[row] = value;
    attribute.target->nulls[row] = is_null;
  }
}

// For a row that is older than some of the table's columns.
void fetch_each(HeapTupleHeader header, uint32 length, TupleDesc shape, Targets targets, size_t row) {
  HeapTupleData tuple{length, {}, InvalidOid, header};
  for (size_t i = 0; i < targets.size(); ++i) {
    if (targets[i] != nullptr)
      targets[i]->values[row] = heap_getattr(&tuple, static_cast<int>(i) + 1, shape, &targets[i]->nulls[row]);
  }
}

}  // namespace

bool has_readable_pages(Relation table, Snapshot snapshot) {
  return table->rd_tableam == GetHeapamTableAmRoutine() && IsMVCCSnapshot(snapshot) &&
         RelationGetNumberOfAttributes(table) <= kMostColumns;
}

// On coming to a page, the scan has found its visible rows, with all that takes. It is then moved to the last
// of them.
size_t read_page(TableScanDesc scan, Targets targets) {
  while (!targets.empty() && targets.back() == nullptr) targets = targets.first(targets.size() - 1);
  return pg::call([=]() -> size_t {
    CHECK_FOR_INTERRUPTS();
    if (heap_getnext(scan, ForwardScanDirection) == nullptr) return 0;
    auto* heap = reinterpret_cast<HeapScanDesc>(scan);
    const auto count = static_cast<size_t>(heap->rs_ntuples);
    heap->rs_cindex = heap->rs_ntuples - 1;
    for (size_t i = 1; i < count; ++i) pgstat_count_heap_getnext(scan->rs_rd);
    if (targets.empty()) return count;

    TupleDesc shape = RelationGetDescr(scan->rs_rd);
    std::array<Attribute, kMostColumns> attributes;
    for (size_t i = 0; i < targets.size(); ++i) {
      const FormData_pg_attribute* column = TupleDescAttr(shape, static_cast<int>(i));
      attributes[i] = {
          targets[i], column->attlen, column->attalign, column->attbyval,
          column->attlen == sizeof(int64) && column->attbyval && column->attalign == TYPALIGN_DOUBLE};
    }
    Page page = BufferGetPage(heap->rs_cbuf);
    // Rows lie in a page from its end backwards, which the processor does not foresee.
    for (int at = BLCKSZ; (at -= kCacheLine) >= 0;) __builtin_prefetch(page + at);
    for (size_t row = 0; row < count; ++row) {
      ItemId item = PageGetItemId(page, heap->rs_vistuples[row]);
      auto* tuple = reinterpret_cast<HeapTupleHeader>(PageGetItem(page, item));
      HeapTupleHeaderGetNatts(tuple) >= targets.size()
          ? deform(tuple, {attributes.data(), targets.size()}, row)
          : fetch_each(tuple, ItemIdGetLength(item), shape, targets, row);
    }
    return count;
  });
}

}  // namespace rqlstore::executor
