#include "loader/read/libarchive.h"

#include "types/shared_library.h"

namespace rqlstore::read {

const Libarchive& libarchive() {
  static const Libarchive loaded = [] {
    const SharedLibrary library("libarchive", "libarchive.so.13");
    Libarchive functions{};
#define RQLSTORE_FIND(name) library.find("archive_" #name, functions.name);
    RQLSTORE_ARCHIVE_FUNCTIONS(RQLSTORE_FIND)
#undef RQLSTORE_FIND
    return functions;
  }();
  return loaded;
}

}  // namespace rqlstore::read
