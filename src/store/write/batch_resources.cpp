#include <algorithm>
#include <array>
#include <numeric>

#include "pg/table_writer.h"
#include "store/write/batch_resources.h"

namespace rqlstore::store {
namespace {

using Items = std::span<const outline::Item>;

std::array<NullableDatum, 3> resource_row(const pg::TableWriter& writer, Id id, std::string_view uri,
                                          Items items) {
  const pg::ContextSwitch to_rows(writer.row_memory());
  std::string encoded;
  outline::encode(items, encoded);
  return {pg::bigint_field(id), pg::field(pg::bytes_datum(uri)),
          items.empty() ? pg::kNull : pg::field(pg::bytes_datum(encoded))};
}

template <typename Visit>
void for_each_subject(const Batch::Run& run, Visit visit) {
  for_each_group(
      run.triples, [](const auto& left, const auto& right) { return left.subject == right.subject; },
      [&](auto triples) { visit(triples[0].subject); });
}

}  // namespace

BatchResources::BatchResources(const Store& store, const Batch& batch, const HashFilter* stored)
    : store_(store),
      batch_(batch),
      ids_(batch.resource_count()),
      known_index_(batch.resource_count(), kUnknown) {
  // In the index's order, so that neighbouring lookups share pages.
  std::vector<std::pair<int64_t, Batch::Index>> by_hash;
  by_hash.reserve(ids_.size());
  for (Batch::Index index = 0; index < ids_.size(); ++index) {
    const uint64_t hash = batch.resource_hash(index);
    if (stored == nullptr || stored->may_contain(hash)) by_hash.emplace_back(hash, index);
  }
  std::sort(by_hash.begin(), by_hash.end());

  Dictionary dictionary(store, pg::kWrite);
  for (const auto& [hash, index] : by_hash) {
    auto resource = dictionary.find(batch.resource(index), hash);
    if (!resource) continue;
    ids_[index] = resource->id;
    known_index_[index] = static_cast<uint32_t>(known_.size());
    known_.push_back(std::move(*resource));
  }
}

bool BatchResources::had_rows_in(Batch::Index subject, const Batch::Run& run) const {
  if (!existed(subject)) return false;
  const auto& items = known_[known_index_[subject]].outline;
  return std::binary_search(items.begin(), items.end(), item_of(run));
}

void BatchResources::number_new_resources() {
  if (new_resources() == 0) return;
  Id next = store_.take_ids(new_resources());
  for (Id& id : ids_) id = id == 0 ? next++ : id;
}

void BatchResources::store_new_resources() {
  if (new_resources() == 0) return;
  number_new_resources();
  const pg::Table table = store_.write(Shape::kResources);
  pg::TableWriter writer(table);
  for (Batch::Index index = 0; index < ids_.size(); ++index) {
    const std::string_view uri = batch_.resource(index);
    if (!existed(index)) writer.insert(resource_row(writer, ids_[index], uri, {}), uri.size());
  }
  writer.finish();
}

void BatchResources::store_additions() {
  number_new_resources();

  // Gathers each subject's new items side by side. After the second pass, `ends` is where each subject's end.
  std::vector<uint32_t> ends(ids_.size() + 1);
  for (const Batch::Run& run : batch_.runs()) {
    for_each_subject(run,
                     [&](Batch::Index subject) { ends[subject + 1] += had_rows_in(subject, run) ? 0 : 1; });
  }
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<outline::Item> added(ends.back());
  for (const Batch::Run& run : batch_.runs()) {
    for_each_subject(run, [&](Batch::Index subject) {
      if (!had_rows_in(subject, run)) added[ends[subject]++] = item_of(run);
    });
  }

  const pg::Table table = store_.write(Shape::kResources);
  pg::TableWriter writer(table);
  std::vector<outline::Item> items;
  for (Batch::Index index = 0; index < ids_.size(); ++index) {
    items.assign(added.begin() + (index == 0 ? 0 : ends[index - 1]), added.begin() + ends[index]);
    const Dictionary::Resource* known = this->known(index);
    if (known != nullptr && items.empty() && !renewed_.contains(index)) continue;
    if (known != nullptr) items.insert(items.end(), known->outline.begin(), known->outline.end());
    std::sort(items.begin(), items.end());
    const std::string_view uri = batch_.resource(index);
    const auto row = resource_row(writer, ids_[index], uri, items);
    known != nullptr ? writer.update(known->place, row) : writer.insert(row, uri.size());
  }
  writer.finish();
}

void BatchResources::store_removals() {
  // No resource has the id 0, so this takes nothing out.
  for (const Batch::Index subject : renewed_) emptied_.emplace_back(subject, outline::item(true, 0));
  if (emptied_.empty()) return;
  std::sort(emptied_.begin(), emptied_.end());
  const pg::Table table = store_.write(Shape::kResources);
  pg::TableWriter writer(table);
  for_each_group(
      std::span(emptied_), [](const auto& left, const auto& right) { return left.first == right.first; },
      [&](auto gone) {
        const Batch::Index index = gone[0].first;
        Dictionary::Resource& known = known_[known_index_[index]];
        std::erase_if(known.outline, [&](outline::Item item) {
          return std::binary_search(gone.begin(), gone.end(), std::pair(index, item));
        });
        writer.update(known.place, resource_row(writer, known.id, batch_.resource(index), known.outline));
      });
  writer.finish();
}

}  // namespace rqlstore::store
