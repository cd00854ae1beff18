#include "reading.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  using enum rqlstore::RdfFormat;
  return rqlstore::fuzz::read_and_copy({data, size}, {kJsonLd}, kJsonLd);
}
