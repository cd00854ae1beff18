#include "pg/user_query.h"

#include "pg/cursor.h"
#include "pg/memory.h"
#include "pg/spi_connection.h"

extern "C" {
#include <access/htup_details.h>
}

namespace rqlstore::pg {
namespace {

// The user's own functions can close it.
Portal find_portal(const std::string& name) {
  Portal portal = SPI_cursor_find(name.c_str());
  if (portal == nullptr) throw Error(sqlstate::kWrongState, "the cursor behind this function was closed");
  return portal;
}

}  // namespace

UserQuery::UserQuery(const std::string& sql) : batch_memory_(new_context(CurrentMemoryContext)) {
  const SpiConnection connection;
  portal_name_ = call([&] {
    return SPI_cursor_open_with_args(nullptr, sql.c_str(), 0, nullptr, nullptr, nullptr, false,
                                     CURSOR_OPT_NO_SCROLL)
        ->name;
  });
}

std::vector<Oid> UserQuery::column_types() const { return types_of(find_portal(portal_name_)->tupDesc); }

const Row* UserQuery::next() {
  if (next_row_ == batch_.size() && !portal_name_.empty()) fetch();
  if (next_row_ == batch_.size()) return nullptr;
  row_ = batch_[next_row_++];
  return &row_;
}

void UserQuery::fetch() {
  Portal portal = find_portal(portal_name_);
  const uint64_t wanted = next_batch_size(batch_);
  MemoryContextReset(batch_memory_);
  {
    const SpiConnection connection;
    call([&] { SPI_cursor_fetch(portal, true, static_cast<long>(wanted)); });
    const SPITupleTable* table = SPI_tuptable;
    const ContextSwitch to_batch(batch_memory_);
    batch_ = RowBatch();
    for (uint64_t i = 0; i < table->numvals; ++i)
      batch_.add(call([&] { return heap_copytuple(table->vals[i]); }), table->tupdesc);
  }
  next_row_ = 0;
  if (batch_.size() == wanted) return;
  portal_name_.clear();
  call([portal] { SPI_cursor_close(portal); });
}

}  // namespace rqlstore::pg
