#include <algorithm>

#include "store/catalogue/entry.h"
#include "types/vocabulary.h"

namespace rqlstore::store {
namespace {

// Names are in a btree, whose entries are limited.
constexpr size_t kLongestName = 1000;

}  // namespace

Entry new_entry(Sort sort, Id id, std::string_view uri) {
  Entry entry;
  entry.id = id;
  if (const std::string_view name = vocabulary::local_name(uri); name.size() <= kLongestName)
    entry.name = name;
  entry.builtin = vocabulary::is_builtin(uri);
  entry.ancestors = {id};
  entry.placement.home = root_of(sort);
  if (sort == Sort::kClass) {
    entry.literal_type = vocabulary::is_literal_type(uri);
    entry.declares = own_declarations(entry);
  }
  return entry;
}

Entry entry_from_row(Sort sort, const pg::Row& row) {
  Entry entry;
  entry.id = row.bigint(EntryColumn::kId);
  if (!row.is_null(EntryColumn::kName)) entry.name = row.text(EntryColumn::kName);
  entry.builtin = row.boolean(EntryColumn::kBuiltin);
  entry.parents = row.ids(EntryColumn::kParents);
  entry.ancestors = row.ids(EntryColumn::kAncestors);
  entry.placement = {row.bigint(EntryColumn::kHome), row.ids(EntryColumn::kCopies)};
  entry.kinds = row.integer(EntryColumn::kKinds);
  if (sort == Sort::kClass) {
    entry.literal_type = row.boolean(ClassColumn::kLiteralType);
    entry.declares = row.integer(ClassColumn::kDeclares);
  } else {
    entry.stated_ends = {row.ids(PropertyColumn::kStatedDomains), row.ids(PropertyColumn::kStatedRanges)};
    entry.ends = {row.ids(PropertyColumn::kDomains), row.ids(PropertyColumn::kRanges)};
  }
  return entry;
}

std::optional<Entry> find_entry(const Store& store, Sort sort, Id id) {
  const pg::Table table = store.read(entries_shape(sort));
  pg::Scan scan(table, {EntryColumn::kId});
  const pg::Row* row = scan.find(id);
  return row == nullptr ? std::nullopt : std::optional(entry_from_row(sort, *row));
}

void for_each_entry(const Store& store, Sort sort, const std::function<void(const Entry&)>& visit) {
  const pg::Table table = store.read(entries_shape(sort));
  pg::Scan scan(table);
  while (const pg::Row* row = scan.next()) visit(entry_from_row(sort, *row));
}

std::vector<NullableDatum> entry_to_row(Sort sort, const Entry& entry) {
  const auto ids = [](const IdSet& set) { return pg::field(pg::ids_datum(set)); };
  std::vector<NullableDatum> row = {pg::bigint_field(entry.id),
                                    entry.name.empty() ? pg::kNull : pg::field(pg::bytes_datum(entry.name)),
                                    pg::field(BoolGetDatum(entry.builtin)),
                                    ids(entry.parents),
                                    ids(entry.ancestors),
                                    pg::bigint_field(entry.placement.home),
                                    ids(entry.placement.copies),
                                    pg::field(Int32GetDatum(entry.kinds))};
  if (sort == Sort::kClass) {
    row.insert(row.end(),
               {pg::field(BoolGetDatum(entry.declares != 0)), pg::field(BoolGetDatum(entry.literal_type)),
                pg::field(Int32GetDatum(entry.declares))});
  } else {
    row.insert(row.end(), {ids(entry.stated_ends[kDomain]), ids(entry.stated_ends[kRange]),
                           ids(entry.ends[kDomain]), ids(entry.ends[kRange])});
  }
  return row;
}

int32_t own_declarations(const Entry& entry) {
  if (!entry.builtin || !vocabulary::is_metaclass_name(entry.name)) return 0;
  if (entry.name == "Datatype") return kDeclaresClass | kDeclaresDatatype;
  return entry.name.ends_with("Property") ? kDeclaresProperty : kDeclaresClass;
}

}  // namespace rqlstore::store
