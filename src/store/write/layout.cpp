#include <fmt/core.h>

#include <algorithm>

#include "pg/sql_writer.h"
#include "store/write/layout.h"
#include "store/write/table_order.h"
#include "types/standard_names.h"

namespace rqlstore::store {
namespace {

// Built-in names take a prefix, and leave "label" or "Class" to the store's own.
std::string table_name_for(const Entry& entry, Dictionary& dictionary) {
  if (!entry.builtin) return entry.name;
  return fmt::format("{}_{}", vocabulary::prefix_of(dictionary.uri_of(entry.id).value_or("")), entry.name);
}

}  // namespace

uint32_t features_in(const TableInfo& table, Id entry, uint32_t kinds) {
  return features_for(table.sort, kinds) | (table.owner == entry ? 0U : kGuests);
}

bool can_have_table(const Entry& entry, int64_t rows) {
  if (entry.name.empty()) return false;
  if (entry.builtin && entry.name.starts_with('_')) return false;  // rdf:_1 and so on have no end
  return rows > 0 || !(entry.builtin || entry.literal_type);
}

std::vector<Layout::Candidate> Layout::choose(std::vector<Candidate> candidates,
                                              std::array<size_t, 2> taken) const {
  std::erase_if(candidates, [](const Candidate& each) { return !can_have_table(*each.node, each.rows); });
  const auto rank = [](const Candidate& each) {
    return std::tuple(-each.rows, !each.has_table, each.node->ancestors.size(), each.node->id);
  };
  std::sort(candidates.begin(), candidates.end(),
            [&](const Candidate& left, const Candidate& right) { return rank(left) < rank(right); });

  const auto limit = static_cast<size_t>(store_.table_limit());
  std::vector<Candidate> chosen;
  for (const Candidate& candidate : candidates) {
    size_t& of_its_sort = taken[static_cast<size_t>(candidate.hierarchy->sort())];
    const size_t room = candidate.rows > 0 || candidate.has_table ? limit : limit / 2;
    if (taken[0] + taken[1] >= room || of_its_sort >= limit - limit / 4) continue;
    ++of_its_sort;
    chosen.push_back(candidate);
  }
  return chosen;
}

void Layout::give_table(const Candidate& candidate, Dictionary& dictionary) {
  const Sort sort = candidate.hierarchy->sort();
  tables_.create(sort, candidate.node->id, table_name_for(*candidate.node, dictionary));
  changed_owners_[static_cast<size_t>(sort)].push_back(candidate.node->id);
}

void Layout::take_table(Hierarchy& hierarchy, Id id) {
  const TableInfo* table = tables_.owned_by(hierarchy.sort(), id);
  if (table == nullptr) return;
  tables_.disown(table->number);
  changed_owners_[static_cast<size_t>(hierarchy.sort())].push_back(id);
}

void Layout::arrange(Hierarchy& hierarchy, bool relink) {
  const Sort sort = hierarchy.sort();
  const std::vector<Id> changed_owners = std::exchange(changed_owners_[static_cast<size_t>(sort)], {});
  if (!relink && changed_owners.empty()) return;
  hierarchy.read_descendants(changed_owners);

  const TableOrder order{sort, [&](Id id) -> const Entry& { return hierarchy.at(id); },
                         [&](Id id) { return tables_.owned_by(sort, id); }};
  std::map<TableNumber, IdSet> parents;
  for (const auto& [number, table] : tables_.all()) {
    if (table.sort != sort || number == root_of(sort)) continue;
    parents[number] = order.parents_of(table);
  }
  tables_.set_parents(parents);

  std::map<std::pair<Placement, Placement>, std::vector<const Entry*>> moves;
  for (auto& [id, node] : hierarchy.nodes()) {
    pg::check_interrupts();
    Placement wanted = order.placement_of(node);
    if (wanted != node.placement && node.kinds != 0 && node.stored && node.stored->kinds != 0) {
      moves[{node.placement, wanted}].push_back(&node);
    }
    node.placement = std::move(wanted);
  }
  for (const auto& [places, entries] : moves) move_rows(sort, places.first, places.second, entries);
}

void Layout::move_rows(Sort sort, const Placement& from, const Placement& to,
                       const std::vector<const Entry*>& entries) {
  store_.exclude_other_writers();
  std::vector<Id> ids;
  ids.reserve(entries.size());
  for (const Entry* entry : entries) ids.push_back(entry->id);
  const auto rows_in = [&](TableNumber number) {
    return fmt::format("ONLY {} WHERE {} = ANY ($1)", tables_.sql_name(number), key_column(sort));
  };
  const auto run = [&](const std::string& sql) { return static_cast<int64_t>(pg::execute(sql, {ids})); };
  const auto note_arrival = [&](TableNumber number, int64_t count, uint32_t features) {
    for (const Entry* entry : entries) features |= features_in(tables_.at(number), entry->id, entry->kinds);
    tables_.note_rows(number, count, features);
  };

  for (const Placement* place : {&from, &to}) {
    pg::require_faithful_writes(tables_.open(place->home));
    for (const TableNumber copy : place->copies) pg::require_faithful_writes(tables_.open(copy));
  }
  // Without the index, each batch of a load would read a shared table whole.
  tables_.build_indexes(from.home, tables_.features(from.home) & kGuests);
  for (const TableNumber copy : from.copies) tables_.build_indexes(copy, kGuests);
  for (const TableNumber copy : from.copies) {
    if (!contains(to.copies, copy)) tables_.note_rows(copy, run("DELETE FROM " + rows_in(copy)), 0);
  }
  if (from.home != to.home) {
    const int64_t count =
        run(fmt::format("WITH moved AS (DELETE FROM {} RETURNING *) INSERT INTO {} SELECT * FROM moved",
                        rows_in(from.home), tables_.sql_name(to.home)));
    tables_.note_rows(from.home, count, 0);
    note_arrival(to.home, count, tables_.features(from.home) & (kNamedGraphs | kInferredRows));
  }
  for (const TableNumber copy : to.copies) {
    if (contains(from.copies, copy)) continue;
    const char* triple = sort == Sort::kClass ? "id, class, uri" : "subject, property, object, value";
    note_arrival(copy,
                 run(fmt::format("INSERT INTO {} SELECT {}, NULL, 'c' FROM {}", tables_.sql_name(copy),
                                 triple, rows_in(to.home))),
                 0);
  }
}

}  // namespace rqlstore::store
