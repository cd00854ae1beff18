#pragma once

#include <optional>

#include "loader/read/reader.h"
#include "store/catalogue/store.h"

// The JSON-LD contexts that documents name by their URLs.
namespace rqlstore::loader {

// An absent document forgets it. The store must be open for writing.
void map_context(const store::Store& store, std::string_view uri, std::optional<std::string_view> document);

// What is mapped, or else what an allowed server has.
std::optional<read::RemoteContext> find_context(const store::Store& store, const std::string& url);

}  // namespace rqlstore::loader
