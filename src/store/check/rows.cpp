// Whether each row is well formed and in its place, and the catalogue says what the rows do.
#include <fmt/core.h>

#include <algorithm>

#include "pg/memory.h"
#include "store/catalogue/dictionary.h"
#include "store/catalogue/options.h"
#include "store/catalogue/row_facts.h"
#include "store/check/inspection.h"
#include "store/write/layout.h"
#include "types/vocabulary.h"

namespace rqlstore::store::check {
namespace {

constexpr int kSubject = StatementColumn::kSubject;
constexpr int kKey = StatementColumn::kProperty;

bool is_well_formed(Sort sort, const pg::Row& row) {
  const bool has_object = sort == Sort::kClass
                              ? !row.is_null(InstanceColumn::kUri)
                              : row.is_null(StatementColumn::kObject) != row.is_null(StatementColumn::kValue);
  if (row.is_null(kSubject) || row.is_null(kKey) || !has_object) return false;
  const size_t graphs_column = row.fields().size() - 2;
  if (!row.is_null(graphs_column + 1))
    return (origin_of(row) == kCopy || origin_of(row) == kInferred) && row.is_null(graphs_column);
  if (row.is_null(graphs_column)) return true;
  const IdSet graphs = row.ids(graphs_column);
  return !graphs.empty() &&
         std::adjacent_find(graphs.begin(), graphs.end(), std::greater_equal()) == graphs.end();
}

// Builds, from the rows alone, the entries that the catalogue should have.
class RowCheck {
 public:
  explicit RowCheck(Inspection& inspection)
      : inspection_(inspection),
        may_be_emptied_(traits_of(inspection.store, pg::kRead).has_concurrent_writers) {
    Dictionary dictionary(inspection.store, pg::kRead);
    type_ = dictionary.id_of(vocabulary::kType);
    subclass_ = dictionary.id_of(vocabulary::kSubClassOf);
    subproperty_ = dictionary.id_of(vocabulary::kSubPropertyOf);
    domain_ = dictionary.id_of(vocabulary::kDomain);
    range_ = dictionary.id_of(vocabulary::kRange);
  }

  void read(const TableInfo& info) {
    const pg::Table table =
        open_table(relid_of(inspection_.store.schema(), info), rows_shape(info.sort), pg::kRead);
    pg::Scan scan(table);
    uint32_t features = 0;
    pg::ScratchMemory row_memory;
    for (; const pg::Row* row = scan.next(); row_memory.reset()) {
      if (is_well_formed(info.sort, *row)) {
        features |= check_row(info, *row);
      } else {
        const ItemPointerData place = scan.place();
        inspection_.report(
            "row", info.name,
            fmt::format("the row at ({},{}) is malformed", ItemPointerGetBlockNumberNoCheck(&place),
                        ItemPointerGetOffsetNumberNoCheck(&place)));
      }
    }
    if ((features & ~info.features) != 0)
      inspection_.report("catalogue", info.name, "the table has rows that its features in _tables leave out");
  }

  void compare(Sort sort) {
    const char* const catalogue = table_name(entries_shape(sort));
    const Entries& needed = needed_[static_cast<size_t>(sort)];
    for (const auto& [id, entry] : needed) {
      if (!inspection_.of(sort).contains(id))
        inspection_.report("catalogue", catalogue, "{} has no entry", {id});
    }
    for (const auto& [id, stored] : inspection_.of(sort)) {
      const auto report = [&, id = id](const char* message) {
        inspection_.report("catalogue", catalogue, message, {id});
      };
      const auto found = needed.find(id);
      if (found == needed.end()) {
        if ((sort == Sort::kClass || id != type_) && !(may_be_emptied_ && stored.kinds != 0))
          report("no statement speaks of {}");
        continue;
      }
      const Entry& right = found->second;
      if (stored.parents != right.parents) report("the parents of {} are not the stated ones");
      if (stored.stated_ends != right.stated_ends)
        report("the domains or ranges of {} are not the stated ones");
      if (!stored.builtin && stored.literal_type != right.literal_type)
        report("the datatype flag of {} is wrong");
      // A kind outlasts its last value, until rdf_maintain().
      if ((right.kinds & ~stored.kinds) != 0 || (right.kinds == 0 && stored.kinds != 0 && !may_be_emptied_))
        report("the kinds of {} are not those of its rows");
    }
  }

 private:
  Entry& need(Sort sort, Id id) { return needed_[static_cast<size_t>(sort)][id]; }

  // Returns the features that the row gives its table.
  uint32_t check_row(const TableInfo& table, const pg::Row& row) {
    const Id subject = row.bigint(kSubject);
    const Id key = row.bigint(kKey);
    const uint32_t kind = kind_of_row(table.sort, row);
    const auto entry = inspection_.of(table.sort).find(key);
    const bool is_known = entry != inspection_.of(table.sort).end();
    if (is_known && !(is_copy(row) ? contains(entry->second.placement.copies, table.number)
                                   : entry->second.placement.home == table.number)) {
      inspection_.report("row", table.name, "the row of {} for {} belongs in another table", {subject, key});
    }
    if (!is_copy(row)) {
      need(table.sort, key).kinds |= kind;
      if (table.sort == Sort::kProperty) note_statement(row);
      if (is_known) note_declaration(subject, entry->second.declares);
    }
    return features_in(table, key, kind) | (row.is_null(row.fields().size() - 2) ? 0U : kNamedGraphs) |
           (origin_of(row) == kInferred ? kInferredRows : 0U);
  }

  void note_declaration(Id subject, int32_t declares) {
    if ((declares & kDeclaresClass) != 0)
      need(Sort::kClass, subject).literal_type |= (declares & kDeclaresDatatype) != 0;
    if ((declares & kDeclaresProperty) != 0) need(Sort::kProperty, subject);
  }

  void note_statement(const pg::Row& row) {
    const Id key = row.bigint(kKey);
    if (key != subclass_ && key != subproperty_ && key != domain_ && key != range_) return;
    Entry& subject = need(key == subclass_ ? Sort::kClass : Sort::kProperty, row.bigint(kSubject));
    if (row.is_null(StatementColumn::kObject)) return;
    const Id object = row.bigint(StatementColumn::kObject);
    need(key == subproperty_ ? Sort::kProperty : Sort::kClass, object);
    if (key == domain_ || key == range_) {
      insert(subject.stated_ends[key == domain_ ? kDomain : kRange], object);
    } else if (object != row.bigint(kSubject)) {
      insert(subject.parents, object);
    }
  }

  Inspection& inspection_;
  // See write/tidying.h.
  bool may_be_emptied_;
  std::array<Entries, 2> needed_;
  Id type_ = 0;
  Id subclass_ = 0;
  Id subproperty_ = 0;
  Id domain_ = 0;
  Id range_ = 0;
};

}  // namespace

void check_rows(Inspection& inspection) {
  RowCheck check(inspection);
  for (const auto& [number, table] : inspection.tables) check.read(table);
  check.compare(Sort::kClass);
  check.compare(Sort::kProperty);
}

}  // namespace rqlstore::store::check
