#include <utility>

#include <fmt/core.h>

#include "pg/ddl.h"
#include "pg/indexes.h"
#include "pg/locks.h"
#include "pg/session.h"
#include "store/catalogue/indexes.h"
#include "store/catalogue/ownership.h"
#include "store/catalogue/publications.h"
#include "store/catalogue/retirement.h"
#include "store/catalogue/tables.h"
#include "types/utf8.h"
#include "types/xsd.h"

namespace rqlstore::store {
namespace {

// The name to try when `attempt - 1` others were taken.
std::string name_for(std::string_view wanted, int attempt) {
  // A leading underscore is kept for the catalogue, with the tables that later formats may add.
  const std::string base = (wanted.starts_with('_') ? "t" : "") + std::string(wanted);
  const std::string suffix = attempt == 1 ? "" : fmt::format("_{}", attempt);
  return std::string(utf8::truncate(base, NAMEDATALEN - 1 - suffix.size())) + suffix;
}

}  // namespace

std::map<TableNumber, TableInfo> read_tables(const Store& store, pg::Access access) {
  std::map<TableNumber, TableInfo> tables;
  const pg::Table table = open_table(store.relid(Shape::kTables), Shape::kTables, access);
  pg::Scan scan(table);
  while (const pg::Row* row = scan.next()) {
    TableInfo info = table_from_row(*row);
    if (access == pg::kWrite || !info.is_retired()) tables.emplace(info.number, std::move(info));
  }
  if (store.is_blank()) {
    for (const Sort sort : {Sort::kClass, Sort::kProperty})
      tables[root_of(sort)] = {root_of(sort), table_name(rows_shape(sort)), sort, 0, {}, 0};
  }
  return tables;
}

TableInfo table_from_row(const pg::Row& row) {
  return {row.bigint(TableColumn::kNumber),
          std::string(row.text(TableColumn::kName)),
          row.boolean(TableColumn::kIsClass) ? Sort::kClass : Sort::kProperty,
          row.is_null(TableColumn::kOwner) ? 0 : row.bigint(TableColumn::kOwner),
          row.ids(TableColumn::kParents),
          static_cast<uint32_t>(row.integer(TableColumn::kFeatures))};
}

Oid relid_of(Oid schema, const TableInfo& table) {
  if (const Oid relid = pg::find_table(schema, table.name); relid != InvalidOid) return relid;
  throw Error(sqlstate::kSerializationFailure,
              fmt::format("the store's table \"{}\" has been dropped", table.name))
      .with_hint("Try again. If the error stays, rdf_check() tells what is missing.");
}

Tables::Tables(const Store& store)
    : store_(store), stored_(read_tables(store, pg::kWrite)), tables_(stored_) {
  for (const auto& [number, table] : tables_) {
    if (table.owner != 0) by_owner_[static_cast<size_t>(table.sort)].emplace(table.owner, number);
  }
}

const TableInfo& Tables::at(TableNumber number) const {
  if (const auto found = tables_.find(number); found != tables_.end()) return found->second;
  throw Error(sqlstate::kDataCorrupted,
              fmt::format("{} has no row for table {}", store_.table(Shape::kTables), number));
}

const TableInfo* Tables::owned_by(Sort sort, Id id) const {
  const auto& numbers = by_owner_[static_cast<size_t>(sort)];
  const auto found = numbers.find(id);
  return found == numbers.end() ? nullptr : &at(found->second);
}

pg::Table Tables::open(TableNumber number) const {
  return open_table(relid(number), rows_shape(at(number).sort), pg::kWrite);
}

void Tables::create(Sort sort, Id owner, std::string_view wanted_name) {
  std::string name = name_for(wanted_name, 1);
  for (int attempt = 2; pg::is_name_taken(store_.schema(), name); ++attempt) {
    for (auto& [number, table] : tables_) {
      // One that this step has retired may still hold rows, and keeps its links until set_parents().
      if (!table.is_retired() || !table.parents.empty() || table.sort != sort || table.name != name) continue;
      table.owner = owner;
      by_owner_[static_cast<size_t>(sort)].emplace(owner, number);
      return;
    }
    name = name_for(wanted_name, attempt);
  }
  const TableNumber number = tables_.rbegin()->first + 1;
  tables_[number] = {number, name, sort, owner, {root_of(sort)}, 0};
  by_owner_[static_cast<size_t>(sort)].emplace(owner, number);
  changed_rows_[number] = 0;
  pg::create_child(name, store_.schema(), relid(root_of(sort)));
  pg::define(fmt::format("ALTER TABLE {} ALTER {} SET STATISTICS 0, REPLICA IDENTITY FULL", sql_name(number),
                         sort == Sort::kClass ? "uri" : "value"));
  created_.push_back(name);
  copy_privileges(relid(root_of(sort)), relid(number));
}

void Tables::disown(TableNumber number) {
  TableInfo& table = tables_.at(number);
  by_owner_[static_cast<size_t>(table.sort)].erase(table.owner);
  table.owner = 0;
}

void Tables::set_parents(const std::map<TableNumber, IdSet>& wanted) {
  // Old links go first, or one that is being reversed would make a cycle.
  for (const auto& [number, parents] : wanted) {
    for (const TableNumber parent : at(number).parents) {
      if (!contains(parents, parent)) pg::remove_parent(relid(number), relid(parent));
    }
  }
  for (const auto& [number, parents] : wanted) {
    for (const TableNumber parent : parents) {
      if (!contains(at(number).parents, parent)) pg::add_parent(relid(number), relid(parent));
    }
    tables_.at(number).parents = parents;
  }
}

void Tables::note_rows(TableNumber number, int64_t count, uint32_t features) {
  changed_rows_[number] += count;
  wanted_features_[number] |= features;
}

uint32_t Tables::features(TableNumber number) const {
  const auto wanted = wanted_features_.find(number);
  return at(number).features | (wanted == wanted_features_.end() ? 0 : wanted->second);
}

void Tables::build_indexes(TableNumber number, uint32_t features) {
  const uint32_t added = features & ~at(number).features;
  if (added == 0) return;
  tables_.at(number).features |= added;
  if (build_missing(number, added)) return;
  tables_.at(number).features |= kIndexesPostponed;
  pg::notice(
      fmt::format("another command is at work on {}, so its new index is left to the store's next write",
                  sql_name(number)));
}

void Tables::drop_indexes(TableNumber number, uint32_t features) {
  for (const Index& index : indexes_for(at(number).sort, features & at(number).features)) {
    const std::map<std::string, Oid> present = pg::index_definitions(relid(number));
    if (const auto found = present.find(index.definition()); found != present.end())
      pg::define("DROP INDEX " + pg::qualified_name(found->second));
  }
  tables_.at(number).features &= ~features;
}

bool Tables::build_missing(TableNumber number, uint32_t features) const {
  for (const Index& index : missing_indexes(relid(number), indexes_for(at(number).sort, features))) {
    // To wait for another writer's rows could deadlock, since that one may be waiting for the catalogue.
    if (store_.is_shared() && !pg::try_to_stop_writes(relid(number))) return false;
    if (!pg::create_index(relid(number), index.sql())) return false;
  }
  return true;
}

bool Tables::has_postponed_indexes() const {
  return std::ranges::any_of(
      tables_, [](const auto& item) { return (item.second.features & kIndexesPostponed) != 0; });
}

bool Tables::save() {
  if (std::any_of(tables_.begin(), tables_.end(), [](const auto& item) { return item.second.is_retired(); }))
    drop_retired_tables_at_commit(store_);
  for (auto& [number, table] : tables_) {
    if ((table.features & kIndexesPostponed) != 0 && build_missing(number, table.features))
      table.features &= ~kIndexesPostponed;
  }
  for (const auto& [number, features] : wanted_features_) build_indexes(number, features);
  if (!created_.empty() && !store_.is_new()) warn_of_publications(store_, std::exchange(created_, {}));
  if (tables_ == stored_) return false;

  const std::string catalogue = store_.table(Shape::kTables);
  std::vector<Id> outdated;
  for (const auto& [number, table] : stored_) {
    if (at(number) != table) outdated.push_back(number);
  }
  pg::execute(fmt::format("DELETE FROM {} WHERE number = ANY ($1)", catalogue), {outdated});
  for (const auto& [number, table] : tables_) {
    if (stored_.contains(number) && !contains(outdated, number)) continue;
    pg::execute(fmt::format("INSERT INTO {} VALUES ($1, $2, $3, nullif($4, 0), $5, $6)", catalogue),
                {number, table.name, table.sort == Sort::kClass, table.owner, table.parents,
                 static_cast<int32_t>(table.features)});
  }
  stored_ = tables_;
  return true;
}

uint32_t features_for(Sort sort, uint32_t kinds) {
  using namespace xsd;
  constexpr uint32_t kNumberKinds = kTypedInteger | kTypedDecimal | kTypedDouble | kUntypedZeroOrOne |
                                    kUntypedInteger | kUntypedDecimal | kUntypedDouble;
  constexpr uint32_t kTimeKinds = kTypedDate | kTypedDateTime | kUntypedDate | kUntypedDateTime;
  if (sort == Sort::kClass) return kRows;
  const auto feature_if = [kinds](uint32_t mask, uint32_t feature) {
    return (kinds & mask) != 0 ? feature : 0;
  };
  return kRows | feature_if(kResource, kResourceObjects) | feature_if(~kResource, kLiterals) |
         feature_if(kNumberKinds, kNumbers) | feature_if(kTimeKinds, kTimes);
}

}  // namespace rqlstore::store
