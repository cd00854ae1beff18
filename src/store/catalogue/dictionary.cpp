#include "store/catalogue/dictionary.h"

#include "pg/table_writer.h"

extern "C" {
#include <utils/snapmgr.h>
}

namespace rqlstore::store {
namespace {

std::vector<outline::Item> outline_in(const pg::Row& row) {
  if (row.is_null(ResourceColumn::kOutline)) return {};
  return outline::decode(pg::Detoasted(row.datum(ResourceColumn::kOutline)).bytes());
}

}  // namespace

std::optional<Dictionary::Resource> Dictionary::find(std::string_view uri, uint64_t hash) {
  if (!by_hash_) by_hash_.emplace(table_, std::initializer_list<int>{pg::Scan::kUriKey});
  for (const pg::Row* row = by_hash_->find(static_cast<int64_t>(hash)); row != nullptr;
       row = by_hash_->next()) {
    if (pg::Detoasted(row->datum(ResourceColumn::kUri)).bytes() != uri) continue;
    return Resource{row->bigint(ResourceColumn::kId), by_hash_->place(), outline_in(*row),
                    by_hash_->author()};
  }
  return std::nullopt;
}

std::vector<TransactionId> Dictionary::authors_of(std::string_view uri, uint64_t hash) {
  if (!all_by_hash_) all_by_hash_.emplace(table_, std::initializer_list<int>{pg::Scan::kUriKey}, SnapshotAny);
  std::vector<TransactionId> authors;
  for (const pg::Row* row = all_by_hash_->find(static_cast<int64_t>(hash)); row != nullptr;
       row = all_by_hash_->next()) {
    // A dead row may have lost what it kept out of line. The hash then has to do.
    const Datum stored = row->datum(ResourceColumn::kUri);
    if (VARATT_IS_EXTERNAL(DatumGetPointer(stored)) || pg::Detoasted(stored).bytes() == uri)
      authors.push_back(all_by_hash_->author());
  }
  return authors;
}

Id Dictionary::id_of(std::string_view uri) {
  const auto resource = find(uri);
  return resource ? resource->id : 0;
}

void Dictionary::add(Id id, std::string_view uri) {
  pg::TableWriter writer(table_);
  writer.insert(std::array{pg::bigint_field(id), pg::field(pg::bytes_datum(uri)), pg::kNull}, uri.size());
  writer.finish();
}

const pg::Row* Dictionary::row_of(Id id) {
  if (!by_id_) by_id_.emplace(table_, std::initializer_list<int>{ResourceColumn::kId});
  return by_id_->find(id);
}

std::optional<std::string> Dictionary::uri_of(Id id) {
  const pg::Row* row = row_of(id);
  if (row == nullptr) return std::nullopt;
  return std::string(pg::Detoasted(row->datum(ResourceColumn::kUri)).bytes());
}

std::vector<outline::Item> Dictionary::outline_of(Id id) {
  const pg::Row* row = row_of(id);
  return row == nullptr ? std::vector<outline::Item>() : outline_in(*row);
}

}  // namespace rqlstore::store
