#include "store/admin/default_graph_mode.h"

#include <fmt/core.h>

#include "store/catalogue/options.h"
#include "store/write/writer.h"
#include "types/utf8.h"

namespace rqlstore::store {

void set_default_graph(const Store& store, std::string_view mode) {
  if (mode != "unnamed" && mode != "union") {
    throw Error(sqlstate::kInvalidParameterValue, fmt::format("unknown mode \"{}\"", utf8::excerpt(mode)))
        .with_hint("Use 'unnamed' or 'union'.");
  }
  Writer writer(store);
  if (mode == "union" ? add_value(store, Option::kDefaultGraph, mode)
                      : remove_value(store, Option::kDefaultGraph, std::nullopt))
    writer.note_catalogue_change();
  writer.finish();
}

}  // namespace rqlstore::store
