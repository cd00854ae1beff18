#include <fmt/core.h>

#include <set>

#include "pg/ddl.h"
#include "pg/estimates.h"
#include "pg/session.h"
#include "store/admin/maintenance.h"
#include "store/catalogue/options.h"
#include "store/catalogue/ownership.h"
#include "store/catalogue/row_facts.h"
#include "store/write/layout.h"
#include "store/write/tidying.h"
#include "store/write/word_indexes.h"

namespace rqlstore::store {
namespace {

struct Usage {
  int64_t rows = 0;
  uint32_t kinds = 0;
};
using Usages = std::unordered_map<Id, Usage>;

// The direct rows of each class or property that has any.
Usages measure(const Tables& tables, Sort sort) {
  Usages usages;
  for (const auto& [number, info] : tables.all()) {
    if (info.sort != sort || (info.features & kRows) == 0) continue;
    const pg::Table table = tables.open(number);
    pg::Scan scan(table);
    while (const pg::Row* row = scan.next()) {
      if (is_copy(*row)) continue;
      Usage& usage = usages[row->bigint(StatementColumn::kProperty)];
      ++usage.rows;
      usage.kinds |= kind_of_row(sort, *row);
    }
  }
  return usages;
}

class Rearrangement {
 public:
  Rearrangement(const Store& store, Maintenance& done)
      : store_(store),
        done_(done),
        tables_(store),
        layout_(store, tables_),
        hierarchies_{Hierarchy(store, Sort::kClass), Hierarchy(store, Sort::kProperty)} {}

  void run() {
    for (Hierarchy& hierarchy : hierarchies_) nominate(hierarchy);
    std::set<const Entry*> chosen;
    Dictionary dictionary(store_, pg::kWrite);
    for (const Layout::Candidate& candidate : layout_.choose(candidates_, kept_))
      chosen.insert(candidate.node);
    for (const Layout::Candidate& candidate : candidates_) {
      if (candidate.has_table || !chosen.contains(candidate.node)) continue;
      layout_.give_table(candidate, dictionary);
      ++done_.tables_added;
    }
    for (const Layout::Candidate& candidate : candidates_) {
      if (!candidate.has_table || chosen.contains(candidate.node)) continue;
      layout_.take_table(*candidate.hierarchy, candidate.node->id);
      ++done_.tables_removed;
    }
    for (Hierarchy& hierarchy : hierarchies_) {
      layout_.arrange(hierarchy, false);
      hierarchy.save();
    }
    want_word_indexes(store_, tables_);
    tables_.save();
  }

 private:
  // The candidates are those that have a table, and as many of the best others as could get one.
  void nominate(Hierarchy& hierarchy) {
    const Sort sort = hierarchy.sort();
    const Usages usages = measure(tables_, sort);
    std::vector<std::tuple<int64_t, size_t, Id>> ranked;
    const pg::Table entries = store_.write(entries_shape(sort));
    pg::Scan scan(entries);
    while (const pg::Row* row = scan.next()) {
      const Entry entry = entry_from_row(sort, *row);
      const Usage usage = usages.contains(entry.id) ? usages.at(entry.id) : Usage();
      // A removal does not take a kind away, and a kind too many makes a result column text.
      if (usage.kinds != entry.kinds) hierarchy.at(entry.id).kinds = usage.kinds;
      const TableInfo* table = tables_.owned_by(sort, entry.id);
      if (table == nullptr) {
        if (can_have_table(entry, usage.rows))
          ranked.emplace_back(-usage.rows, entry.ancestors.size(), entry.id);
      } else if (pg::has_dependents(tables_.relid(table->number))) {
        ++kept_[static_cast<size_t>(sort)];  // someone's view would go empty
      } else {
        candidates_.push_back({&hierarchy, &hierarchy.at(entry.id), usage.rows, true});
      }
    }
    std::sort(ranked.begin(), ranked.end());
    ranked.resize(std::min(ranked.size(), static_cast<size_t>(store_.table_limit())));
    for (const auto& [rank, depth, id] : ranked)
      candidates_.push_back({&hierarchy, &hierarchy.at(id), -rank});
  }

  const Store& store_;
  Maintenance& done_;
  Tables tables_;
  Layout layout_;
  std::array<Hierarchy, 2> hierarchies_;
  std::vector<Layout::Candidate> candidates_;
  std::array<size_t, 2> kept_{};
};

int64_t free_resources(const Store& store) {
  std::string used =
      fmt::format("SELECT id FROM {} UNION ALL SELECT id FROM {} UNION ALL SELECT id FROM {}",
                  store.table(Shape::kClasses), store.table(Shape::kProperties), store.table("_graphs"));
  for (const auto& [number, table] : read_tables(store, pg::kWrite)) {
    if (table.sort == Sort::kProperty && (table.features & kResourceObjects) != 0)
      used += fmt::format(" UNION ALL SELECT object FROM ONLY {}", store.table(table.name));
  }
  // A resource that is the subject of anything has an outline.
  return static_cast<int64_t>(pg::execute(fmt::format(
      "DELETE FROM {} r WHERE outline IS NULL AND NOT EXISTS (SELECT FROM ({}) used WHERE used.id = r.id)",
      store.table(Shape::kResources), used)));
}

}  // namespace

Maintenance maintain(Store store, std::optional<int32_t> table_limit) {
  require_ownership(store);
  if (traits_of(store, pg::kWrite).has_concurrent_writers) tidy_all(store);
  const Writer excludes_other_changes(store);
  const pg::AsOwner owner(store.relid(Shape::kStore));
  if (table_limit) store.set_table_limit(*table_limit);

  Maintenance done;
  Rearrangement(store, done).run();
  // The statistics may be out of date, and a nested loop on a wrong guess takes quadratic time.
  owner.settings().set("enable_nestloop", "off");
  done.resources_freed = free_resources(store);
  std::vector<Oid> relids;
  for (const std::string& name : existing_tables(store, pg::kWrite))
    relids.push_back(pg::find_table(store.schema(), name));
  pg::analyze(relids, pg::IfBusy::kWaitForVacuum);
  store.announce_catalogue_change();
  return done;
}

}  // namespace rqlstore::store
