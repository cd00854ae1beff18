
#include "store/read/describe.h"
#include "pg/ddl.h"
#include "store/catalogue/dictionary.h"
#include "store/catalogue/row_facts.h"

extern "C" {
#include <utils/lsyscache.h>
}

namespace rqlstore::store {
namespace {

// Calls `read` with the row of a catalogue table whose first column is `key`.
template <typename Read>
auto from_catalogue(Oid schema, Shape shape, int64_t key, Read read) {
  const Oid relid = pg::find_table(schema, table_name(shape));
  if (relid != InvalidOid) {
    const pg::Table table = open_table(relid, shape, pg::kRead);
    pg::Scan scan(table, {0});
    if (const pg::Row* row = scan.find(key)) return read(*row);
  }
  throw Error(sqlstate::kDataCorrupted,
              std::string("the store's dictionary does not agree with ") + table_name(shape))
      .with_hint("rdf_check() tells what is missing.");
}

}  // namespace

Describer::Describer(Oid dictionary)
    : dictionary_(dictionary), schema_(pg::call([dictionary] { return get_rel_namespace(dictionary); })) {}

Oid Describer::home_of(Sort sort, Id id) {
  Oid& home = homes_[static_cast<Id>(outline::item(sort == Sort::kClass, id))];
  if (home != InvalidOid) return home;
  const TableNumber number = from_catalogue(
      schema_, entries_shape(sort), id, [](const pg::Row& row) { return row.bigint(EntryColumn::kHome); });
  Oid& relid = relids_[number];
  if (relid == InvalidOid)
    relid = relid_of(schema_, from_catalogue(schema_, Shape::kTables, number, table_from_row));
  return home = relid;
}

void Describer::for_each_row(Sort sort, Id subject, const pg::RowHandler& on_row) {
  const std::vector<outline::Item> items = Dictionary(dictionary_, pg::kRead).outline_of(subject);
  std::vector<Oid> homes;
  for (const outline::Item item : items) {
    if (outline::is_class(item) != (sort == Sort::kClass)) continue;
    const Oid home = home_of(sort, outline::id_of(item));
    if (std::find(homes.begin(), homes.end(), home) == homes.end()) homes.push_back(home);
  }
  for (const Oid home : homes) {
    const pg::Table table = open_table(home, rows_shape(sort), pg::kRead);
    pg::Scan scan(table, {StatementColumn::kSubject});
    for (const pg::Row* row = scan.find(subject); row != nullptr; row = scan.next()) {
      if (!is_copy(*row)) on_row(*row);
    }
  }
}

}  // namespace rqlstore::store
