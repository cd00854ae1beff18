// The tables that a step reads, and the graphs that it looks in.

#include <fmt/core.h>

#include <algorithm>

#include "planner/sql/generator.h"
#include "planner/sql/text.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::sql {
namespace {

std::string is_no_copy(const std::string& alias) { return alias + ".origin IS DISTINCT FROM 'c'"; }

std::string table_of_scan(const Extent::Scan& scan) { return (scan.only ? "ONLY " : "") + scan.table; }

std::string is_one_of(const std::string& column, const std::vector<Id>& ids) {
  return ids.size() == 1 ? fmt::format("{} = {}", column, ids[0])
                         : fmt::format("{} = ANY ({})", column, id_array(ids));
}

}  // namespace

// Joins a non-empty extent's rows to the block, and returns their alias.
std::string Generator::scan(Block& block, const Entry& entry, bool direct, const Graphs& wanted) {
  const Extent& extent = schema_.extent(entry, direct);
  // An index alone can then answer.
  const bool takes_all = extent.is_plain && (wanted.sort == Graphs::Sort::kAll ||
                                             (wanted.sort == Graphs::Sort::kOthers && !wanted.names.empty()));
  const Graphs graphs = takes_all ? Graphs() : wanted;
  const bool is_class = entry.hierarchy == Hierarchy::kClass;
  std::string alias = new_alias(vocabulary::local_name(entry.uri));
  const std::string label = alias + (is_class ? ".class" : ".property");
  const std::string is_descendant =
      fmt::format("{} IN (SELECT id FROM {} WHERE {})", label, catalogue(entry.hierarchy),
                  dialect_.array_holds("ancestors", std::to_string(entry.id)));
  block.may_repeat |= extent.may_repeat;
  if (extent.scans.size() == 1) {
    const Extent::Scan& only = extent.scans[0];
    block.add(table_of_scan(only), alias);
    if (only.filter == Extent::Filter::kMembers) block.require(is_one_of(label, only.members));
    if (only.filter == Extent::Filter::kDescendants) block.require(is_descendant);
    restrict_to(block, alias, graphs);
    return alias;
  }
  // A branch with a WHERE of its own cannot be probed by a join, so the filters stay outside where they can.
  std::vector<std::string> branches;
  std::vector<std::string> filters;
  for (const Extent::Scan& each : extent.scans) {
    const size_t part = branches.size() + 1;
    branches.push_back(fmt::format("SELECT {} AS part, {}{}{} FROM {}", part,
                                   is_class ? "id, uri, class" : "subject, property, object, value",
                                   graphs.sort == Graphs::Sort::kAll ? "" : ", graphs",
                                   graphs.asserted_only ? ", origin" : "", table_of_scan(each)));
    if (each.filter == Extent::Filter::kDescendants)
      branches.back() += fmt::format(" AS {} WHERE {}", alias, is_descendant);
    if (each.filter == Extent::Filter::kMembers) {
      filters.push_back(fmt::format("({}.part <> {} OR {})", alias, part, is_one_of(label, each.members)));
    }
  }
  block.add(nested(join(branches, new_line() + "UNION ALL ")), alias);
  for (std::string& filter : filters) block.require(std::move(filter));
  restrict_to(block, alias, graphs);
  return alias;
}

// Joins triples of any class or property, with the columns of _statements. The caller unifies all three.
std::string Generator::scan_triples(Block& block, TripleScan what, const Graphs& graphs,
                                    const ExprPtr& subject, const ExprPtr& object) {
  const bool is_in_named_graphs =
      graphs.sort == Graphs::Sort::kSome || (graphs.sort == Graphs::Sort::kOne && !binds_graph(graphs));
  // Only the tables themselves have an index on the graphs.
  if ((rewrites_ & kTripleScans) == 0 || (is_in_named_graphs && !is_bound(subject) && !is_bound(object))) {
    std::string alias = all_tables(block, what, subject);
    restrict_to(block, alias, graphs);
    return alias;
  }
  what.reflexive_links = what.implied && what.statements && schema_.catalog().shows_reflexive_links();
  what.unnamed_graph_only = what.implied && graphs.sort == Graphs::Sort::kUnnamed;
  skips_named_graphs_ |= what.unnamed_graph_only;
  std::string alias = quote_identifier(what.name() + new_alias("").substr(1));
  block.add("ONLY " + dialect_.table("_statements"), alias);
  if (!what.implied) restrict_to(block, alias, graphs);
  return alias;
}

// The same in plain SQL, for the triples that have rows.
std::string Generator::all_tables(Block& block, TripleScan what, const ExprPtr& subject) {
  const std::string id = is_bound(subject) ? dialect_.id(evaluate(subject)) : "";
  const auto rows = [&](const char* function, const char* root) {
    return id.empty() ? dialect_.table(root) : dialect_.look_up(function, id);
  };
  std::vector<std::string> branches;
  if (what.statements) {
    branches.push_back(fmt::format("SELECT {} AS subject, property, object, value, graphs, origin FROM {}",
                                   id.empty() ? "subject" : id, rows("rdf_statements_of", "_statements")));
  }
  if (what.types) {
    branches.push_back(
        fmt::format("SELECT {} AS subject, {}::bigint AS property, class AS object, NULL::{} AS value, "
                    "graphs, origin FROM {}",
                    id.empty() ? "id" : id, schema_.id_of(Hierarchy::kProperty, vocabulary::kType),
                    dialect_.ours("rdf_literal"), rows("rdf_types_of", "_instances")));
  }
  std::string alias = new_alias(what.statements ? "statements" : "types");
  block.from.push_back({.sql = nested(combine(branches, "UNION ALL")), .alias = alias, .lateral = true});
  block.require(is_no_copy(alias));
  return alias;
}

// One resource's rows in the property tables.
std::string Generator::rows_about(Block& block, const std::string& id) {
  std::string alias = new_alias("statements");
  block.from.push_back({.sql = dialect_.look_up("rdf_statements_of", id), .alias = alias, .lateral = true});
  return alias;
}

bool Generator::binds_graph(const Graphs& graphs) const {
  return graphs.sort == Graphs::Sort::kOne && !is_bound(graphs.names[0]);
}

// `alias` has the columns `graphs` and `origin`.
void Generator::restrict_to(Block& block, const std::string& alias, const Graphs& graphs) {
  const std::string column = alias + ".graphs";
  if (graphs.asserted_only) block.require(alias + ".origin IS DISTINCT FROM 'i'");
  if (graphs.sort == Graphs::Sort::kAll) return;
  skips_named_graphs_ |= graphs.sort == Graphs::Sort::kUnnamed;
  if (graphs.sort == Graphs::Sort::kUnnamed)
    return block.require(fmt::format("({0} IS NULL OR {0}[1] = 0)", column));
  if (graphs.sort == Graphs::Sort::kOthers) {
    return block.require(graphs.names.empty() ? column + " IS NOT NULL"
                                              : fmt::format("{} IS DISTINCT FROM ARRAY[{}]::bigint[]", column,
                                                            dialect_.id(evaluate(graphs.names[0]))));
  }
  if (binds_graph(graphs)) {
    unify_with_element(block, graphs.names[0], column, "graph");
    block.require(dialect_.id(evaluate(graphs.names[0])) + " <> 0");
    block.known_graphs.push_back(graphs.names[0]->variable);
    return;
  }
  std::vector<std::string> ids;
  ids.reserve(graphs.names.size());
  for (const ExprPtr& name : graphs.names) ids.push_back(dialect_.id(evaluate(name)));
  // A triple can be in very many graphs, and && would read them all for each row of a join.
  if (graphs.sort == Graphs::Sort::kOne && schema_.catalog().is_extension_current())
    return block.require(dialect_.call("rdf_in_graph", fmt::format("{}, {}", column, ids[0])));
  block.require(ids.empty()
                    ? "FALSE"
                    : fmt::format("{} OPERATOR(pg_catalog.&&) ARRAY[{}]::bigint[]", column, list(ids, ",")));
}

void Generator::add(Block& block, const step::Graph& /*graph*/, const Operands& operands) {
  if (std::count(block.known_graphs.begin(), block.known_graphs.end(), operands[0]->variable) > 0) return;
  const std::string alias = new_alias("graphs");
  block.add(dialect_.table("_graphs"), alias);
  unify(block, operands[0], Value::of_id(alias + ".id"));
}

}  // namespace rqlstore::planner::sql
