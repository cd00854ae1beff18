#include <algorithm>

#include "store/write/row_finder.h"

namespace rqlstore::store {
namespace {

using Columns = std::initializer_list<int>;

// The two families of tables keep the subject and the class or property in the same places.
constexpr int kSubject = StatementColumn::kSubject;
constexpr int kKey = StatementColumn::kProperty;
static_assert(kSubject == InstanceColumn::kId && kKey == InstanceColumn::kClass);

pg::Table open_indexed(Tables& tables, TableNumber number) {
  tables.build_indexes(number, kRows | (tables.features(number) & kGuests));
  return tables.open(number);
}

}  // namespace

RowFinder::RowFinder(Tables& tables, TableNumber number, const Batch& batch, const BatchResources& resources,
                     const Batch::Run& run)
    : batch_(batch),
      resources_(resources),
      is_class_(run.is_class),
      key_(resources.id(run.key)),
      has_guests_((tables.features(number) & kGuests) != 0),
      table_(open_indexed(tables, number)) {
  if (!is_class_) by_pair_.emplace(table_, Columns{kSubject, StatementColumn::kObject});
  has_guests_ ? by_subject_.emplace(table_, Columns{kKey, kSubject})
              : by_subject_.emplace(table_, Columns{kSubject});
}

bool RowFinder::is_ours(const pg::Row& row) const { return row.bigint(kKey) == key_; }

pg::Scan& RowFinder::seek_subject(Id subject, bool literals_only) {
  if (has_guests_) {
    by_subject_->seek({key_, subject});
  } else if (literals_only) {
    by_pair_->seek({subject, std::nullopt});
    return *by_pair_;
  } else {
    by_subject_->seek({subject});
  }
  return *by_subject_;
}

bool has_rows(const Tables& tables, TableNumber number, Id key) {
  const pg::Table table = tables.open(number);
  if ((tables.features(number) & kGuests) == 0) return pg::Scan(table).next() != nullptr;
  return pg::Scan(table, {kKey}).find(key) != nullptr;
}

bool RowFinder::has_rows_of(Batch::Index subject) {
  pg::Scan& scan = seek_subject(resources_.id(subject), false);
  while (const pg::Row* row = scan.next()) {
    if (is_ours(*row)) return true;
  }
  return false;
}

void RowFinder::find(std::span<const SameTriple> triples, const OnRow& on_row) {
  const auto share_a_lookup = [](SameTriple left, SameTriple right) {
    return left[0].subject == right[0].subject && left[0].has_literal();
  };
  for_each_group(triples, share_a_lookup, [&](std::span<const SameTriple> group) {
    const Batch::Triple& first = group[0][0];
    const Id subject = resources_.id(first.subject);
    const bool is_pair = !is_class_ && !first.has_literal();
    if (is_pair) by_pair_->seek({subject, resources_.id(first.object)});
    pg::Scan& scan = is_pair ? *by_pair_ : seek_subject(subject, first.has_literal());
    while (const pg::Row* row = scan.next()) {
      if (!is_ours(*row)) continue;
      if (!first.has_literal()) return on_row(group.data() - triples.data(), *row, scan.place());
      if (row->is_null(StatementColumn::kValue)) continue;

      // One pass over a subject's literals serves all that the batch has for it.
      const pg::Detoasted value(row->datum(StatementColumn::kValue));
      const auto order = [&](SameTriple triple) {
        return compare_terms(decode(batch_.literal(triple[0].object)), value.term());
      };
      const auto match = std::partition_point(group.begin(), group.end(),
                                              [&](SameTriple triple) { return order(triple) < 0; });
      if (match != group.end() && order(*match) == 0) on_row(&*match - triples.data(), *row, scan.place());
    }
  });
}

}  // namespace rqlstore::store
