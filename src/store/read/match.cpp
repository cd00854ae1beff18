#include <fmt/core.h>

#include "pg/extension.h"
#include "pg/session.h"
#include "store/catalogue/dictionary.h"
#include "store/catalogue/entry.h"
#include "store/catalogue/row_facts.h"
#include "store/catalogue/tables.h"
#include "store/read/implied.h"
#include "store/read/match.h"
#include "types/vocabulary.h"
#include "types/xsd.h"

namespace rqlstore::store {
namespace {

// A pattern in ids, and the SQL for it. Zero is no constraint.
class MatchSql {
 public:
  MatchSql(const Store& store, const Pattern& pattern)
      : store_(store),
        pattern_(pattern),
        extension_(pg::extension().quoted_schema),
        dictionary_(pg::quote_text(store.table(Shape::kResources))),
        has_literal_(pattern.object && decode(*pattern.object).is_literal()) {
    Dictionary dictionary(store, pg::kRead);
    const auto resolve = [&](const std::optional<std::string>& uri) -> Id {
      if (!uri || uri->empty()) return 0;
      const Id id = dictionary.id_of(*uri);
      can_match_ = can_match_ && id != 0;
      return id;
    };
    subject_ = resolve(pattern.subject);
    predicate_ = resolve(pattern.predicate);
    object_ = has_literal_ ? 0 : resolve(pattern.object);
    graph_ = resolve(pattern.graph);
  }

  // Empty if nothing can match. $1 is the object.
  std::string text() const {
    if (!can_match_) return {};
    std::string sql;
    const auto add = [&sql](const std::string& branch) {
      sql += (sql.empty() ? "" : " UNION ALL ") + branch;
    };
    if (!has_literal_ && pattern_.predicate.value_or(std::string(vocabulary::kType)) == vocabulary::kType) {
      for (const std::string& source : sources(Sort::kClass, object_)) {
        add(fmt::format("SELECT uri, {}::{}.rdf_uri, {}::{}.rdf_term, graphs, origin FROM {} WHERE {}{}",
                        pg::quote_text(vocabulary::kType), extension_, uri_of("class"), extension_, source,
                        common_conditions(), and_equals("class", object_)));
      }
    }
    const std::string value = has_literal_ ? literal_condition(decode(pattern_.object.value_or(""))) : "";
    std::vector<std::string> statements = sources(Sort::kProperty, predicate_);
    if (pattern_.with_inferred && graph_ == kUnnamedGraph) {
      statements.push_back(
          fmt::format("(SELECT *, NULL::bigint[] AS graphs, 'i'::\"char\" AS origin FROM ({}) AS t) AS t",
                      implied_sql(store_, subject_, predicate_, object_)));
    }
    const std::string named =
        pattern_.with_inferred ? " AND " + is_named_property_sql(store_, "property") : "";
    for (const std::string& source : statements) {
      add(fmt::format(
          "SELECT {0}, {1}, coalesce({2}::{3}.rdf_term, value::{3}.rdf_term), graphs, origin "
          "FROM {4} WHERE {5}{6}{7}",
          uri_of(subject_ == 0 ? "subject" : std::to_string(subject_)), uri_of("property"), uri_of("object"),
          extension_, source, common_conditions() + named, and_equals("property", predicate_),
          has_literal_ ? value : and_equals("object", object_)));
    }
    return sql;
  }

 private:
  std::string uri_of(const std::string& id) const {
    return fmt::format("{}.rdf_uri_of({}, {})", extension_, dictionary_, id);
  }

  std::string literal_condition(const TermView& sought) const {
    const xsd::Family family = xsd::family_of(sought.datatype);
    const bool is_typed = pattern_.by_value && xsd::is_well_typed(sought);
    const char* key =
        !is_typed || family <= xsd::Family::kString ? "{0}.rdf_text_key(value) = {0}.rdf_text_key($1)"
        : xsd::is_number(family)
            ? "{0}.rdf_number_key(value) BETWEEN {0}.sparql_lowest_key($1) AND {0}.sparql_highest_key($1)"
        : xsd::time_key(sought) ? "{0}.rdf_time_key(value) = {0}.rdf_time_key($1)"
                                : "value IS NOT NULL";
    return fmt::format(fmt::runtime(std::string(" AND ") + key +
                                    (is_typed ? " AND {0}.sparql_test('same-value', value, $1)"
                                              : " AND value OPERATOR({0}.=) $1")),
                       extension_);
  }

  std::string common_conditions() const {
    std::string sql = pattern_.with_inferred ? "origin IS DISTINCT FROM 'c'" : "origin IS NULL";
    if (!pattern_.graph) return sql;
    return sql + fmt::format(" AND (graphs @> ARRAY[{}::bigint]{})", graph_,
                             graph_ == kUnnamedGraph ? " OR graphs IS NULL" : "");
  }

  // Names the tables one by one: the root's inheritance follows the latest links, not the snapshot's.
  std::vector<std::string> sources(Sort sort, Id key) const {
    const bool is_class = sort == Sort::kClass;
    if (key == 0 && subject_ != 0) {
      return {fmt::format("{}.{}({}, {})", extension_, is_class ? "rdf_types_of" : "rdf_statements_of",
                          dictionary_, subject_)};
    }
    TableNumber home = 0;
    if (key != 0) {
      const std::optional<Entry> entry = find_entry(store_, sort, key);
      if (!entry) return {};
      home = entry->placement.home;
    }
    const uint32_t needed = kRows | (graph_ != 0 ? kNamedGraphs : 0U) |
                            (is_class || !pattern_.object ? 0U
                             : has_literal_               ? kLiterals
                                                          : kResourceObjects);
    std::vector<std::string> found;
    for (const auto& [number, table] : read_tables(store_, pg::kRead)) {
      if (table.sort != sort || (home != 0 && number != home) || (table.features & needed) != needed)
        continue;
      relid_of(store_.schema(), table);
      found.push_back(subject_ == 0
                          ? "ONLY " + store_.table(table.name)
                          : fmt::format("(SELECT * FROM ONLY {} WHERE {} = {}) AS t",
                                        store_.table(table.name), is_class ? "id" : "subject", subject_));
    }
    return found;
  }

  const Store& store_;
  const Pattern& pattern_;
  std::string extension_;
  std::string dictionary_;
  bool has_literal_;
  bool can_match_ = true;
  Id subject_ = 0;
  Id predicate_ = 0;
  Id object_ = 0;
  Id graph_ = 0;
};

}  // namespace

Matches::Matches(const Store& store, const Pattern& pattern) {
  const std::string sql = MatchSql(store, pattern).text();
  if (sql.empty()) return;
  const pg::LocalSettings settings;
  settings.for_own_sql();
  settings.set("cursor_tuple_fraction", "1");
  const pg::Argument object(pg::extension().term_type,
                            pattern.object ? pg::field(pg::bytes_datum(*pattern.object)) : pg::kNull);
  cursor_.emplace(sql, pg::Arguments{object}, pg::Sees::kCallingStatement);
}

std::optional<Matches::Triple> Matches::next() {
  const pg::Row* row = cursor_ ? cursor_->next() : nullptr;
  if (row == nullptr) return std::nullopt;
  return Triple{row->text(0), row->text(1), row->text(2), graphs_in(*row)};
}

void Matches::close() {
  if (cursor_) cursor_->close();
}

}  // namespace rqlstore::store
