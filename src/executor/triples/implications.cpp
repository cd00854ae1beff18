#include "executor/triples/implications.h"

#include <bit>
#include <cstring>

#include "pg/datum.h"
#include "pg/estimates.h"

extern "C" {
#include <utils/array.h>
}

namespace rqlstore::executor {

namespace {

using store::Sort;

// The rows of the class tables that can be read in the time of one look at an outline.
constexpr double kRowsPerLookup = 50;
constexpr size_t kQuestionsPerReview = 256;
constexpr size_t kMostBits = size_t{1} << 25;

bool has_object(OwnBatch& rows, size_t row, const Fact& fact) {
  const Column& column = rows[fact.object.isnull ? TripleColumn::kValue : TripleColumn::kObject];
  if (column.nulls[row]) return false;
  if (!fact.object.isnull) return column.values[row] == fact.object.value;
  return compare_terms(pg::Detoasted(column.values[row]).term(), pg::Detoasted(fact.value.value).term()) == 0;
}

}  // namespace

bool is_copy(const Column& origins, size_t row) {
  return !origins.nulls[row] && DatumGetChar(origins.values[row]) == store::kCopy;
}

bool is_in_unnamed_graph(const Column& graphs, size_t row) {
  if (graphs.nulls[row]) return true;
  const pg::Detoasted array(graphs.values[row]);
  // The elements follow the header of one dimension.
  constexpr size_t kFirst = ARR_OVERHEAD_NONULLS(1) - VARHDRSZ;
  Id first = -1;
  if (array.bytes().size() >= kFirst + sizeof first)
    memcpy(&first, array.bytes().data() + kFirst, sizeof first);
  return first == store::kUnnamedGraph;
}

Implications::Implications(store::Directory& directory, Outlines& outlines, Snapshot snapshot,
                           bool unnamed_graph_only)
    : directory_(directory),
      outlines_(outlines),
      unnamed_graph_only_(unnamed_graph_only),
      reader_(directory, snapshot, TableReader::Wanted().set()) {}

bool Implications::stands_for(const Fact& fact, Id ancestor) {
  if (!may_have_rivals(fact)) return true;
  const bool is_type = fact.sort == Sort::kClass;
  for (const store::outline::Item item : outlines_.of(fact.subject)) {
    Fact rival = fact;
    rival.label = store::outline::id_of(item);
    if (store::outline::is_class(item) != is_type || (rival.label != ancestor && rival.label >= fact.label) ||
        !store::contains(directory_.label(fact.sort, rival.label)->ancestors, ancestor))
      continue;
    if (is_type) rival.object = pg::bigint_field(rival.label);
    if ((is_type && !unnamed_graph_only_) || is_stored(rival)) return false;
  }
  return true;
}

// Most resources have one class. Once many have been looked up, it is quicker to find the others.
bool Implications::may_have_rivals(const Fact& fact) {
  if (fact.sort != Sort::kClass) return true;
  if (!has_several_classes_ && ++class_questions_ % kQuestionsPerReview == 0) {
    const double resources = pg::estimated_rows(directory_.store().relid(store::Shape::kResources));
    if (static_cast<double>(class_questions_) * kRowsPerLookup > resources)
      find_subjects_of_several_classes();
  }
  return !has_several_classes_ || (*has_several_classes_)[fact.subject & (has_several_classes_->size() - 1)];
}

void Implications::find_subjects_of_several_classes() {
  const double resources = pg::estimated_rows(directory_.store().relid(store::Shape::kResources));
  const size_t bits = std::min(std::bit_ceil(static_cast<size_t>(std::max(resources, 1.0) * 2)), kMostBits);
  std::vector<bool> once(bits);
  std::vector<bool> again(bits);
  for (const auto& [number, table] : directory_.tables()) {
    if (table.sort != Sort::kClass || (table.features & store::kRows) == 0) continue;
    reader_.start({number});
    while (OwnBatch* rows = reader_.next()) {
      for (size_t row = 0; row < rows->size; ++row) {
        const size_t bit = (*rows)[TripleColumn::kSubject].values[row] & (bits - 1);
        if (!is_copy((*rows)[TripleColumn::kOrigin], row)) (once[bit] ? again : once)[bit] = true;
      }
    }
  }
  has_several_classes_ = std::move(again);
}

bool Implications::is_stored(const Fact& fact) {
  reader_.start(
      {directory_.label(fact.sort, fact.label)->home, Read::Way::kBySubject, Int64GetDatum(fact.subject)});
  while (OwnBatch* rows = reader_.next()) {
    for (size_t row = 0; row < rows->size; ++row) {
      const auto id_in = [&](int column) { return DatumGetInt64((*rows)[column].values[row]); };
      if (id_in(TripleColumn::kSubject) == fact.subject &&
          (fact.sort == Sort::kClass || id_in(TripleColumn::kProperty) == fact.label) &&
          has_object(*rows, row, fact) &&
          (!unnamed_graph_only_ || is_in_unnamed_graph((*rows)[TripleColumn::kGraphs], row)))
        return true;
    }
  }
  return false;
}

}  // namespace rqlstore::executor
