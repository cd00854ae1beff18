#include "store/write/graph_finder.h"

#include "store/catalogue/row_facts.h"
#include "types/vocabulary.h"

namespace rqlstore::store {
namespace {

constexpr size_t kMostRowsKept = 100'000;

}  // namespace

GraphFinder::GraphFinder(const Store& store)
    : dictionary_table_(store.relid(Shape::kResources)), describer_(dictionary_table_) {}

const GraphFinder::Rows& GraphFinder::rows_of(Id subject) {
  if (const auto known = subjects_.find(subject); known != subjects_.end()) return known->second;
  if (rows_kept_ > kMostRowsKept) {
    subjects_.clear();
    rows_kept_ = 0;
  }
  Rows& rows = subjects_[subject];
  const auto keep = [&](Key key, const pg::Row& row) {
    if (IdSet graphs = graphs_in(row); !graphs.empty()) rows[std::move(key)] = std::move(graphs);
  };
  describer_.for_each_row(Sort::kClass, subject, [&](const pg::Row& row) {
    keep({0, row.bigint(InstanceColumn::kClass), ""}, row);
  });
  describer_.for_each_row(Sort::kProperty, subject, [&](const pg::Row& row) {
    const Id property = row.bigint(StatementColumn::kProperty);
    keep(row.is_null(StatementColumn::kValue) ? Key(property, row.bigint(StatementColumn::kObject), "")
                                              : Key(property, 0, row.text(StatementColumn::kValue)),
         row);
  });
  rows_kept_ += rows.size() + 1;
  return rows;
}

std::vector<std::string> GraphFinder::graphs_of(const Change::Triple& triple) {
  Dictionary dictionary(dictionary_table_, pg::kRead);
  const bool has_literal = decode(triple.object).is_literal();
  const bool is_type = !has_literal && triple.predicate == vocabulary::kType;
  const Key key(is_type ? 0 : dictionary.id_of(triple.predicate),
                has_literal ? 0 : dictionary.id_of(triple.object), has_literal ? triple.object : "");
  const Rows& rows = rows_of(dictionary.id_of(triple.subject));
  std::vector<std::string> graphs;
  if (const auto row = rows.find(key); row != rows.end()) {
    for (const Id graph : row->second)
      graphs.push_back(graph == kUnnamedGraph ? "" : dictionary.uri_of(graph).value_or(""));
  }
  return graphs;
}

}  // namespace rqlstore::store
