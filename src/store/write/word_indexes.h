#pragma once

#include <optional>

#include "store/catalogue/tables.h"

namespace rqlstore::store {

// Asks for a word index on each table that holds literals of an indexed property, or of one below it.
void want_word_indexes(const Store& store, Tables& tables);

// These take a store that is open for writing. Without a property, the first indexes all, also those to come,
// and the second drops every index.
void index_words(const Store& store, std::optional<std::string_view> property);
void drop_word_index(const Store& store, std::optional<std::string_view> property);

}  // namespace rqlstore::store
