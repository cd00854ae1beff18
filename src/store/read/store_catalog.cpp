#include <fmt/core.h>

#include "pg/estimates.h"
#include "pg/expression_type.h"
#include "pg/extension.h"
#include "pg/settings.h"
#include "store/catalogue/dictionary.h"
#include "store/catalogue/entry.h"
#include "store/catalogue/options.h"
#include "store/read/default_graph.h"
#include "store/read/store_catalog.h"
#include "types/ascii.h"
#include "types/xsd.h"

extern "C" {
#include <utils/varlena.h>
}

namespace rqlstore::store {
namespace {

using planner::Extent;

// Up to here an extent is a union of its tables that have rows, which plans and starts faster than
// inheritance.
constexpr size_t kMostScans = 8;
constexpr int32_t kMostListedMembers = 32;
constexpr size_t kLongestGuessedName = 200;

Sort sort_of(planner::Hierarchy hierarchy) {
  return hierarchy == planner::Hierarchy::kClass ? Sort::kClass : Sort::kProperty;
}

// The members of an extent that have rows in one table.
struct Share {
  TableNumber home;
  int64_t member_count;
  uint32_t kinds;
  std::vector<Id> first_members;
};

std::vector<Share> shares_of(const Store& store, Sort sort, Id id, bool direct) {
  std::vector<Share> shares;
  if (direct) {
    const auto entry = find_entry(store, sort, id);
    if (entry && entry->kinds != 0) shares.push_back({entry->placement.home, 1, entry->kinds, {id}});
    return shares;
  }
  pg::query(fmt::format("SELECT home, kinds, id FROM {} WHERE ancestors OPERATOR(pg_catalog.@>) ARRAY[$1] "
                        "AND kinds OPERATOR(pg_catalog.<>) 0",
                        store.table(entries_shape(sort))),
            {id}, [&](const pg::Row& row) {
              const TableNumber home = row.bigint(0);
              auto share = std::partition_point(shares.begin(), shares.end(),
                                                [home](const Share& each) { return each.home < home; });
              if (share == shares.end() || share->home != home)
                share = shares.insert(share, {home, 0, 0, {}});
              share->kinds |= row.integer(1);
              if (++share->member_count <= kMostListedMembers) insert(share->first_members, row.bigint(2));
            });
  return shares;
}

}  // namespace

StoreCatalog::StoreCatalog(const Store& store, Inheritance inheritance)
    : store_(store), inheritance_(inheritance), extension_schema_(pg::extension().quoted_schema) {}

std::optional<planner::Entry> StoreCatalog::entry(planner::Hierarchy hierarchy, std::string_view uri) {
  const Id id = Dictionary(store_, pg::kRead).id_of(uri);
  return id == 0 ? std::nullopt : entry(hierarchy, id);
}

std::optional<planner::Entry> StoreCatalog::entry(planner::Hierarchy hierarchy, Id id) {
  auto found = find_entry(store_, sort_of(hierarchy), id);
  if (!found) return std::nullopt;
  return for_planner(hierarchy, std::move(*found), Dictionary(store_, pg::kRead).uri_of(id).value_or(""));
}

planner::Entry StoreCatalog::for_planner(planner::Hierarchy hierarchy, Entry entry, std::string uri) {
  return {hierarchy,
          entry.id,
          std::move(uri),
          entry.builtin,
          entry.declares != 0,
          entry.literal_type,
          std::move(entry.ancestors),
          std::move(entry.ends[kDomain]),
          std::move(entry.ends[kRange])};
}

Shard StoreCatalog::shard() { return traits_of(store_, pg::kRead).shard; }

void StoreCatalog::for_each_name(const std::function<void(std::string_view)>& visit) {
  for (const Shape shape : {Shape::kClasses, Shape::kProperties}) {
    const pg::Table table = store_.read(shape);
    pg::Scan scan(table);
    while (const pg::Row* row = scan.next()) {
      if (!row->is_null(EntryColumn::kName)) visit(row->text(EntryColumn::kName));
    }
  }
}

std::vector<planner::Entry> StoreCatalog::entries_named(std::string_view local_name) {
  std::vector<planner::Entry> entries;
  for (const auto hierarchy : {planner::Hierarchy::kClass, planner::Hierarchy::kProperty}) {
    IdSet ids;
    pg::query(fmt::format("SELECT id FROM {} WHERE name OPERATOR(pg_catalog.=) $1 LIMIT 100",
                          store_.table(entries_shape(sort_of(hierarchy)))),
              {local_name}, [&](const pg::Row& row) { insert(ids, row.bigint(0)); });
    for (const Id id : ids) entries.push_back(entry(hierarchy, id).value());
  }
  return entries;
}

std::optional<std::string> StoreCatalog::nearest_name(std::string_view local_name) {
  if (local_name.size() > kLongestGuessedName) return std::nullopt;
  const std::string wanted = ascii::lower(local_name);
  int best_distance = static_cast<int>(wanted.size()) / 2 + 1;
  std::optional<std::string> best;
  for_each_name([&](std::string_view name) {
    if (name.size() > wanted.size() + best_distance) return;
    const std::string candidate = ascii::lower(name);
    const int distance = pg::call([&] {
      return varstr_levenshtein_less_equal(wanted.data(), static_cast<int>(wanted.size()), candidate.data(),
                                           static_cast<int>(candidate.size()), 1, 1, 1, best_distance, true);
    });
    if (distance > best_distance || (distance == best_distance && (!best || name >= *best))) return;
    best_distance = distance;
    best = name;
  });
  return best;
}

std::optional<std::string> StoreCatalog::namespace_uri(std::string_view prefix) {
  std::optional<std::string> uri;
  pg::query(fmt::format("SELECT uri::pg_catalog.text FROM {} WHERE prefix OPERATOR(pg_catalog.=) $1",
                        store_.table("_namespaces")),
            {prefix}, [&](const pg::Row& row) { uri = row.text(0); });
  return uri;
}

std::map<std::string, std::string> StoreCatalog::views() {
  std::map<std::string, std::string> views;
  pg::query(
      fmt::format("SELECT name::pg_catalog.text, query::pg_catalog.text FROM {}", store_.table("_views")), {},
      [&](const pg::Row& row) { views.emplace(row.text(0), row.text(1)); });
  return views;
}

TableInfo StoreCatalog::table(TableNumber number) const {
  const pg::Table tables = store_.read(Shape::kTables);
  pg::Scan scan(tables, {TableColumn::kNumber});
  if (const pg::Row* row = scan.find(number)) return table_from_row(*row);
  throw Error(sqlstate::kDataCorrupted,
              fmt::format("{} has no row for table {}", store_.table(Shape::kTables), number));
}

Extent StoreCatalog::extent(const planner::Entry& entry, bool direct) {
  const Sort sort = sort_of(entry.hierarchy);
  // All the rows of a table, and of those below it, are in the extent if its owner is.
  const auto lies_within = [&](const TableInfo& info) {
    if (direct) return (info.features & kGuests) == 0;
    const auto owner = info.owner == 0 ? std::nullopt : find_entry(store_, sort, info.owner);
    return owner && contains(owner->ancestors, entry.id);
  };

  Extent extent;
  extent.has_word_index = sort == Sort::kProperty;
  extent.is_plain = true;
  int64_t member_count = 0;
  for (Share& share : shares_of(store_, sort, entry.id, direct)) {
    const TableInfo info = table(share.home);
    Extent::Scan& scan = extent.scans.emplace_back();
    scan.table = store_.table(info.name);
    if (!lies_within(info)) {
      scan.filter =
          share.member_count > kMostListedMembers ? Extent::Filter::kDescendants : Extent::Filter::kMembers;
      if (scan.filter == Extent::Filter::kMembers) scan.members = std::move(share.first_members);
    }
    member_count += share.member_count;
    extent.kinds |= share.kinds;
    extent.is_plain &= (info.features & (kNamedGraphs | kInferredRows)) == 0;
    extent.has_word_index &= share.kinds == xsd::kResource || (info.features & kWords) != 0;
    const Oid relid = relid_of(store_.schema(), info);
    extent.rows += std::max(pg::estimated_rows(relid), 1.0);
    if (sort == Sort::kClass) continue;
    extent.subjects += pg::estimated_distinct_values(relid, StatementColumn::kSubject);
    extent.objects +=
        pg::estimated_distinct_values(relid, StatementColumn::kObject) + pg::estimated_distinct_keys(relid);
  }
  extent.may_repeat = member_count > 1;

  if (extent.scans.size() > kMostScans && inheritance_ == Inheritance::kAllowed) {
    const TableInfo home = table(find_entry(store_, sort, entry.id).value().placement.home);
    extent.scans = {{store_.table(home.name),
                     false,
                     lies_within(home) ? Extent::Filter::kNone : Extent::Filter::kDescendants,
                     {}}};
  }
  return extent;
}

bool StoreCatalog::has_several_domains_or_ranges() {
  const pg::Table table = store_.read(Shape::kProperties);
  pg::Scan scan(table);
  while (const pg::Row* row = scan.next()) {
    if (row->ids(PropertyColumn::kDomains).size() > 1 || row->ids(PropertyColumn::kRanges).size() > 1)
      return true;
  }
  return false;
}

uint32_t StoreCatalog::all_kinds() {
  if (!all_kinds_) {
    all_kinds_ = 0;
    const pg::Table table = store_.read(Shape::kProperties);
    pg::Scan scan(table);
    while (const pg::Row* row = scan.next()) *all_kinds_ |= row->integer(EntryColumn::kKinds);
  }
  return *all_kinds_;
}

bool StoreCatalog::has_links(planner::Hierarchy hierarchy) {
  const pg::Table table = store_.read(entries_shape(sort_of(hierarchy)));
  pg::Scan scan(table);
  while (const pg::Row* row = scan.next()) {
    if (row->ids(EntryColumn::kAncestors).size() > 1) return true;
  }
  return false;
}

double StoreCatalog::all_rows(planner::Hierarchy hierarchy) {
  double rows = 0;
  for (const auto& [number, info] : read_tables(store_, pg::kRead)) {
    if (info.sort == sort_of(hierarchy) && (info.features & kRows) != 0)
      rows += std::max(pg::estimated_rows(relid_of(store_.schema(), info)), 1.0);
  }
  return rows;
}

bool StoreCatalog::is_extension_current() { return pg::extension().function("rdf_in_graph") != InvalidOid; }

// Unlike the list of graphs, the features change only with the catalogue's version.
bool StoreCatalog::has_named_graphs() {
  return std::ranges::any_of(read_tables(store_, pg::kRead),
                             [](const auto& table) { return (table.second.features & kNamedGraphs) != 0; });
}

bool StoreCatalog::default_graph_is_union() {
  return pg::settings::union_default_graph || keeps_union_default_graph();
}

bool StoreCatalog::keeps_union_default_graph() { return has_union_default_graph(store_); }

bool StoreCatalog::describes_classes(const planner::Entry& property) {
  constexpr int kMostClassesRead = 500;
  Dictionary dictionary(store_, pg::kRead);
  const pg::Table table = store_.read(Shape::kClasses);
  pg::Scan scan(table);
  const pg::Row* row = nullptr;
  for (int count = 0; count < kMostClassesRead && (row = scan.next()) != nullptr; ++count) {
    if (std::ranges::binary_search(dictionary.outline_of(row->bigint(EntryColumn::kId)),
                                   outline::item(false, property.id)))
      return true;
  }
  return false;
}

std::optional<std::string> StoreCatalog::sql_type_of(const std::string& expression) {
  if (pg::settings::is_restricted)
    throw Error(sqlstate::kProhibited, "sql: calls are not allowed in this connection");
  has_resolved_sql_function_ = true;
  return pg::expression_type(expression);
}

}  // namespace rqlstore::store
