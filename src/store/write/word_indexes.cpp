#include "store/write/word_indexes.h"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "pg/extension.h"
#include "pg/session.h"
#include "pg/sql.h"
#include "store/catalogue/dictionary.h"
#include "store/catalogue/options.h"
#include "store/catalogue/ownership.h"
#include "store/write/writer.h"
#include "types/error.h"
#include "types/utf8.h"
#include "types/xsd.h"

namespace rqlstore::store {

namespace {

// No URI is empty.
constexpr std::string_view kEveryProperty;

std::set<TableNumber> tables_to_index(const Store& store) {
  std::set<TableNumber> numbers;
  const std::vector<std::string> uris = values_of(store, Option::kWordIndex, pg::kWrite);
  if (uris.empty()) return numbers;
  std::vector<Id> properties;
  properties.reserve(uris.size());
  for (const std::string& uri : uris)
    properties.push_back(uri.empty() ? 0 : Dictionary(store, pg::kWrite).id_of(uri));
  pg::execute(
      fmt::format(
          "SELECT DISTINCT unnest(copies || home) FROM {} WHERE ($1 OR ancestors && $2) AND kinds > $3",
          store.table(Shape::kProperties)),
      {std::count(uris.begin(), uris.end(), kEveryProperty) > 0, properties, int32_t{xsd::kResource}},
      [&](const pg::Row& row) { numbers.insert(row.bigint(0)); });
  return numbers;
}

}  // namespace

void want_word_indexes(const Store& store, Tables& tables) {
  // A store can come from a dump into a database whose extension lacks the operator class.
  if (pg::extension().function("rdf_words") == InvalidOid) return;
  for (const TableNumber number : tables_to_index(store)) tables.build_indexes(number, kWords);
}

void index_words(const Store& store, std::optional<std::string_view> property) {
  require_ownership(store);
  Writer writer(store);
  if (add_value(store, Option::kWordIndex, property.value_or(kEveryProperty))) writer.note_catalogue_change();
  writer.finish();
}

void drop_word_index(const Store& store, std::optional<std::string_view> property) {
  require_ownership(store);
  const Writer excludes_other_changes(store);
  if (!remove_value(store, Option::kWordIndex, property)) {
    if (!property) return;
    throw Error(sqlstate::kUndefinedObject,
                fmt::format("property <{}> has no word index of its own", utf8::excerpt(*property)));
  }
  const pg::AsOwner owner(store.relid(Shape::kStore));
  const std::set<TableNumber> kept = tables_to_index(store);
  Tables tables(store);
  for (const auto& [number, table] : tables.all()) {
    if (!kept.contains(number)) tables.drop_indexes(number, kWords);
  }
  tables.save();
  store.announce_catalogue_change();
}

}  // namespace rqlstore::store
