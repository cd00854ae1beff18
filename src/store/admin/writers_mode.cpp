#include "store/admin/writers_mode.h"

#include <fmt/format.h>

#include "store/catalogue/options.h"
#include "store/catalogue/ownership.h"
#include "store/write/tidying.h"
#include "types/utf8.h"

namespace rqlstore::store {

void set_writers(const Store& store, std::string_view mode) {
  if (mode != "serial" && mode != "concurrent") {
    throw Error(sqlstate::kInvalidParameterValue, fmt::format("unknown mode \"{}\"", utf8::excerpt(mode)))
        .with_hint("Use 'serial' or 'concurrent'.");
  }
  require_ownership(store);
  require_own_triples(store, "set the writers of", pg::kWrite);
  if (mode == "concurrent") {
    add_value(store, Option::kWriters, mode);
  } else if (remove_value(store, Option::kWriters, std::nullopt)) {
    tidy_all(store);
  }
}

}  // namespace rqlstore::store
