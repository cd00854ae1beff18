#include <fmt/core.h>

#include "pg/table_writer.h"
#include "store/write/hierarchy.h"
#include "store/write/labels.h"

namespace rqlstore::store {

Hierarchy::Hierarchy(const Store& store, Sort sort)
    : store_(store),
      sort_(sort),
      table_(store.write(entries_shape(sort))),
      by_id_(table_, {EntryColumn::kId}) {}

Hierarchy::Node* Hierarchy::find(Id id) {
  if (const auto found = nodes_.find(id); found != nodes_.end()) return &found->second;
  const pg::Row* row = by_id_.find(id);
  if (row == nullptr) return nullptr;
  Node& node = nodes_[id];
  static_cast<Entry&>(node) = node.stored.emplace(entry_from_row(sort_, *row));
  node.place = by_id_.place();
  return &node;
}

Hierarchy::Node& Hierarchy::at(Id id) {
  if (Node* node = find(id)) return *node;
  throw Error(sqlstate::kDataCorrupted,
              fmt::format("{} has no row for id {}", store_.table(entries_shape(sort_)), id));
}

Hierarchy::Node& Hierarchy::ensure(Id id, std::string_view uri) {
  if (Node* node = find(id)) return *node;
  Node& node = nodes_[id];
  static_cast<Entry&>(node) = new_entry(sort_, id, uri);
  return node;
}

std::vector<Hierarchy::Node*> Hierarchy::read_descendants(const std::vector<Id>& ids) {
  std::vector<Id> stored;
  std::copy_if(ids.begin(), ids.end(), std::back_inserter(stored),
               [this](Id id) { return at(id).stored.has_value(); });
  std::vector<Node*> found;
  if (stored.empty()) return found;
  pg::execute(fmt::format("SELECT DISTINCT e.id FROM unnest($1) AS top(id), "
                          "LATERAL (SELECT id FROM {} WHERE ancestors @> ARRAY[top.id] OFFSET 0) AS e",
                          store_.table(entries_shape(sort_))),
              {stored}, [&](const pg::Row& row) { found.push_back(&at(row.bigint(0))); });
  return found;
}

bool Hierarchy::relabel() {
  if (touched_.empty()) return false;
  std::sort(touched_.begin(), touched_.end());
  touched_.erase(std::unique(touched_.begin(), touched_.end()), touched_.end());
  std::vector<Entry*> affected;
  for (const Id id : touched_) affected.push_back(&at(id));
  for (Node* node : read_descendants(touched_)) {
    if (!contains(touched_, node->id)) affected.push_back(node);
  }
  touched_.clear();
  compute_labels(sort_, affected, [this](Id id) -> const Entry& { return at(id); });
  return true;
}

int64_t Hierarchy::save() {
  std::vector<const Node*> changed;
  for (const auto& [id, node] : nodes_) {
    if (node.is_removed || node.stored != static_cast<const Entry&>(node)) changed.push_back(&node);
  }
  if (changed.empty()) return 0;

  pg::TableWriter writer(table_);
  for (const Node* node : changed) {
    if (node->is_removed) {
      if (node->stored) writer.remove(node->place);
      continue;
    }
    std::vector<NullableDatum> row;
    {
      const pg::ContextSwitch to_rows(writer.row_memory());
      row = entry_to_row(sort_, *node);
    }
    node->stored ? writer.update(node->place, row) : writer.insert(row, node->ancestors.size() * sizeof(Id));
  }
  writer.finish();
  // Every lookup would have to read the pending lists.
  pg::flush_pending_lists(table_);
  return static_cast<int64_t>(changed.size());
}

}  // namespace rqlstore::store
