#pragma once

#include <exception>

#include "pg/guard.h"

extern "C" {
#include <executor/spi.h>
}

namespace rqlstore::pg {

// SPI for a scope. After an error the abort disconnects.
class SpiConnection {
 public:
  SpiConnection() : outer_(CurrentMemoryContext) { call(SPI_connect); }
  ~SpiConnection() {
    if (std::uncaught_exceptions() == 0) SPI_finish();
    MemoryContextSwitchTo(outer_);
  }
  SpiConnection(const SpiConnection&) = delete;
  SpiConnection& operator=(const SpiConnection&) = delete;

 private:
  MemoryContext outer_;
};

}  // namespace rqlstore::pg
