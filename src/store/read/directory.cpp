#include "store/read/directory.h"

#include <unordered_map>

#include <fmt/format.h>

#include "pg/memory.h"
#include "pg/sql.h"
#include "store/catalogue/dictionary.h"
#include "store/catalogue/entry.h"
#include "store/catalogue/version_cache.h"
#include "types/vocabulary.h"

namespace rqlstore::store {

struct Directory::Kept {
  static constexpr size_t kMostBytes = size_t{1} << 20;
  static constexpr size_t kBytesPerAnswer = 128;

  void make_room(const IdSet& ids) {
    const size_t more = kBytesPerAnswer + ids.size() * sizeof(Id);
    if ((bytes += more) <= kMostBytes) return;
    labels.clear();
    descendants.clear();
    bytes = more;
  }

  std::map<TableNumber, TableInfo> tables;
  Id type = 0;
  std::array<Id, 2> links = {};
  std::unordered_map<outline::Item, LabelPtr> labels;
  std::unordered_map<outline::Item, std::shared_ptr<const IdSet>> descendants;
  size_t bytes = 0;
};

Directory::Directory(Store store) : store_(std::move(store)), kept_(of_version<Kept>(store_)) {
  if (!kept_->tables.empty()) return;
  Dictionary dictionary(store_, pg::kRead);
  kept_->type = dictionary.id_of(vocabulary::kType);
  kept_->links = {dictionary.id_of(vocabulary::kSubClassOf), dictionary.id_of(vocabulary::kSubPropertyOf)};
  kept_->tables = read_tables(store_, pg::kRead);
}

const std::map<TableNumber, TableInfo>& Directory::tables() const { return kept_->tables; }

Id Directory::type_property() const { return kept_->type; }

Id Directory::link_property(Sort sort) const { return kept_->links[static_cast<size_t>(sort)]; }

Directory::LabelPtr Directory::label(Sort sort, Id id) {
  const outline::Item item = outline::item(sort == Sort::kClass, id);
  if (const auto known = kept_->labels.find(item); known != kept_->labels.end()) return known->second;
  const pg::ScratchMemory memory;
  auto entry = find_entry(store_, sort, id);
  auto label = std::make_shared<const Label>(
      entry ? Label{entry->placement.home, entry->kinds != 0, std::move(entry->ancestors)} : Label{});
  kept_->make_room(label->ancestors);
  return kept_->labels[item] = label;
}

std::shared_ptr<const IdSet> Directory::descendants(Sort sort, Id id) {
  const outline::Item item = outline::item(sort == Sort::kClass, id);
  if (const auto known = kept_->descendants.find(item); known != kept_->descendants.end())
    return known->second;
  auto ids = std::make_shared<IdSet>();
  if (id == 0 || !label(sort, id)->ancestors.empty()) {
    pg::query(fmt::format("SELECT id FROM {} WHERE $1 = 0 OR ancestors @> ARRAY[$1] ORDER BY id",
                          store_.table(entries_shape(sort))),
              {id}, [&](const pg::Row& row) { ids->push_back(row.bigint(0)); });
  }
  if (ids->size() * sizeof(Id) > Kept::kMostBytes / 2) return ids;
  kept_->make_room(*ids);
  return kept_->descendants[item] = ids;
}

}  // namespace rqlstore::store
