#include <array>

#include "pg/table_writer.h"
#include "store/catalogue/row_facts.h"
#include "store/write/layout.h"
#include "store/write/row_finder.h"
#include "store/write/rows.h"

namespace rqlstore::store {
namespace {

std::vector<SameTriple> distinct_triples(const Batch& batch, const Batch::Run& run) {
  std::vector<SameTriple> triples;
  triples.reserve(run.triples.size());
  for_each_group(
      run.triples,
      [&](const auto& left, const auto& right) {
        return left.subject == right.subject && batch.compare_objects(left, right) == 0;
      },
      [&](SameTriple triple) { triples.push_back(triple); });
  return triples;
}

bool is_only_unnamed(SameTriple triple) {
  return std::all_of(triple.begin(), triple.end(),
                     [](const auto& each) { return each.graph == Batch::kNoGraph; });
}

NullableDatum graphs_field(const IdSet& graphs) {
  return graphs == IdSet{kUnnamedGraph} ? pg::kNull : pg::field(pg::ids_datum(graphs));
}

// With no graphs the row becomes an inferred one. A literal, if there is one, replaces the row's.
void assert_in(pg::TableWriter& writer, const pg::Row& row, ItemPointerData place, const IdSet& graphs,
               std::string_view literal = {}) {
  std::vector<NullableDatum> fields(row.fields().begin(), row.fields().end() - 2);
  {
    const pg::ContextSwitch to_rows(writer.row_memory());
    if (!literal.empty()) fields[StatementColumn::kValue] = pg::field(pg::bytes_datum(literal));
    fields.push_back(graphs.empty() ? pg::kNull : graphs_field(graphs));
    fields.push_back(graphs.empty() ? pg::field(CharGetDatum(kInferred)) : pg::kNull);
  }
  writer.update(place, fields);
}

}  // namespace

IdSet Rows::graphs_of(SameTriple triple) const {
  IdSet graphs;
  for (const Batch::Triple& each : triple) {
    // A graph that the store lacks has no id, and holds nothing to remove.
    const bool is_named = each.graph != Batch::kNoGraph;
    if (!is_named || resources_.id(each.graph) != 0)
      graphs.push_back(is_named ? resources_.id(each.graph) : kUnnamedGraph);
  }
  std::sort(graphs.begin(), graphs.end());
  graphs.erase(std::unique(graphs.begin(), graphs.end()), graphs.end());
  return graphs;
}

Fact Rows::fact_of(const Batch::Run& run, const Batch::Triple& triple) const {
  Fact fact{{run.is_class ? Sort::kClass : Sort::kProperty, resources_.id(run.key)},
            resources_.id(triple.subject),
            0,
            {}};
  if (triple.has_literal()) {
    fact.value = batch_.literal(triple.object);
  } else if (!run.is_class) {
    fact.object = resources_.id(triple.object);
  }
  return fact;
}

int64_t Rows::add(const Batch::Run& run, const Entry& entry) {
  const TableNumber home = entry.placement.home;
  std::vector<SameTriple> triples = distinct_triples(batch_, run);
  const bool has_named_graphs = !is_only_unnamed(run.triples);
  const bool is_inferred = origin_ == Origin::kInferred;
  const bool all_plain = !has_named_graphs && (tables_.features(home) & (kNamedGraphs | kInferredRows)) == 0;

  // The outlines rule out most lookups, and for a class they say it all unless graphs are involved.
  std::vector<SameTriple> suspects;
  std::vector<size_t> positions;
  for (size_t i = 0; i < triples.size(); ++i) {
    const Batch::Triple& triple = triples[i][0];
    if (!resources_.had_rows_in(triple.subject, run) ||
        (!triple.has_literal() && !resources_.existed(triple.object)))
      continue;
    if (run.is_class && (all_plain || is_inferred)) {
      triples[i] = {};
    } else {
      suspects.push_back(triples[i]);
      positions.push_back(i);
    }
  }

  int64_t added = 0;
  if (!suspects.empty()) {
    RowFinder finder(tables_, home, batch_, resources_, run);
    pg::TableWriter writer(finder.table());
    finder.find(suspects, [&](size_t found, const pg::Row& row, ItemPointerData place) {
      triples[positions[found]] = {};
      if (is_inferred) return;
      IdSet graphs = graphs_in(row);
      const size_t before = graphs.size();
      // The first assertion decides how a literal is spelt.
      const Batch::Triple& triple = suspects[found][0];
      const std::string_view literal =
          before == 0 && triple.has_literal() ? batch_.literal(triple.object) : "";
      if (merge(graphs, graphs_of(suspects[found]))) assert_in(writer, row, place, graphs, literal);
      added += static_cast<int64_t>(graphs.size() - before);
    });
    writer.finish();
  }
  std::erase_if(triples, [](SameTriple triple) { return triple.empty(); });
  for (const SameTriple triple : triples) {
    added += triple.size() == 1 ? 1 : static_cast<int64_t>(graphs_of(triple).size());
    if (consequences_ != nullptr) consequences_->note_added(fact_of(run, triple[0]));
  }

  const auto note = [&](TableNumber number, uint32_t more) {
    tables_.note_rows(number, static_cast<int64_t>(triples.size()),
                      features_in(tables_.at(number), entry.id, entry.kinds) | more);
  };
  note(home, (has_named_graphs ? kNamedGraphs : 0U) | (is_inferred ? kInferredRows : 0U));
  for (const TableNumber copy : entry.placement.copies) note(copy, 0);
  if (!triples.empty()) new_rows_[home].push_back({&run, std::move(triples), entry.placement.copies});
  return added;
}

void Rows::insert_new_rows() {
  std::map<TableNumber, std::vector<const NewRows*>> by_table;
  for (const auto& [home, runs] : new_rows_) {
    for (const NewRows& rows : runs) {
      by_table[home].push_back(&rows);
      for (const TableNumber copy : rows.copies) by_table[copy].push_back(&rows);
    }
  }
  for (const auto& [number, runs] : by_table) insert(number, runs);
}

void Rows::insert(TableNumber number, const std::vector<const NewRows*>& runs) {
  const pg::Table table = tables_.open(number);
  pg::TableWriter writer(table);
  const auto id_field = [this](Batch::Index index) { return pg::bigint_field(resources_.id(index)); };
  for (const NewRows* rows : runs) {
    const bool is_copy = contains(rows->copies, number);
    const NullableDatum origin = is_copy                        ? pg::field(CharGetDatum(kCopy))
                                 : origin_ == Origin::kInferred ? pg::field(CharGetDatum(kInferred))
                                                                : pg::kNull;
    for (const SameTriple same : rows->triples) {
      const Batch::Triple& triple = same[0];
      std::array<NullableDatum, 6> fields = {id_field(triple.subject), id_field(triple.key)};
      size_t count = 2;
      std::string_view text;
      {
        const pg::ContextSwitch to_rows(writer.row_memory());
        if (rows->run->is_class) {
          text = batch_.resource(triple.subject);
        } else {
          fields[count++] = triple.has_literal() ? pg::kNull : id_field(triple.object);
          if (triple.has_literal()) text = batch_.literal(triple.object);
        }
        fields[count++] = text.empty() ? pg::kNull : pg::field(pg::bytes_datum(text));
        fields[count++] = is_copy || is_only_unnamed(same) ? pg::kNull : graphs_field(graphs_of(same));
        fields[count++] = origin;
      }
      writer.insert(std::span(fields).first(count), text.size());
    }
  }
  writer.finish();
}

int64_t Rows::remove(const Batch::Run& run, Entry& entry,
                     const std::function<void(const Batch::Triple&)>& on_gone) {
  std::vector<SameTriple> triples = distinct_triples(batch_, run);
  std::erase_if(triples, [&](SameTriple triple) { return !resources_.had_rows_in(triple[0].subject, run); });
  if (triples.empty()) return 0;

  int64_t removed = 0;
  std::vector<SameTriple> gone;
  RowFinder finder(tables_, entry.placement.home, batch_, resources_, run);
  pg::TableWriter writer(finder.table());
  finder.find(triples, [&](size_t found, const pg::Row& row, ItemPointerData place) {
    IdSet graphs = graphs_in(row);
    if (origin_ == Origin::kAsserted) {
      IdSet leaving = graphs_of(triples[found]);
      if (graphs_left_ && contains(leaving, kUnnamedGraph)) {
        leaving = graphs;
        graphs_left_->insert(graphs.begin(), graphs.end());
      }
      const size_t count = std::erase_if(graphs, [&](Id graph) { return contains(leaving, graph); });
      if (count == 0) return;
      removed += static_cast<int64_t>(count);
      const bool stays_inferred = graphs.empty() && consequences_ != nullptr &&
                                  consequences_->note_withdrawn(fact_of(run, triples[found][0]));
      if (stays_inferred) tables_.note_rows(entry.placement.home, 0, kInferredRows);
      if (stays_inferred || !graphs.empty()) return assert_in(writer, row, place, graphs);
    } else if (!graphs.empty()) {
      return;
    }
    writer.remove(place);
    gone.push_back(triples[found]);
  });
  writer.finish();
  if (gone.empty()) return removed;

  std::sort(gone.begin(), gone.end(),
            [](SameTriple left, SameTriple right) { return left.data() < right.data(); });
  tables_.note_rows(entry.placement.home, static_cast<int64_t>(gone.size()), 0);
  for (const TableNumber copy : entry.placement.copies) {
    RowFinder copies(tables_, copy, batch_, resources_, run);
    pg::TableWriter copy_writer(copies.table());
    copies.find(gone, [&](size_t, const pg::Row&, ItemPointerData place) { copy_writer.remove(place); });
    copy_writer.finish();
    tables_.note_rows(copy, static_cast<int64_t>(gone.size()), 0);
  }
  for (size_t i = 0; i < gone.size(); ++i) {
    const Batch::Index subject = gone[i][0].subject;
    if ((i == 0 || gone[i - 1][0].subject != subject) && !finder.has_rows_of(subject))
      resources_.note_emptied(subject, run);
    on_gone(gone[i][0]);
  }
  if (!has_rows(tables_, entry.placement.home, entry.id)) entry.kinds = 0;
  return removed;
}

}  // namespace rqlstore::store
