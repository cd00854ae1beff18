#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "planner/sql/value.h"

namespace rqlstore::planner::sql {

// One SELECT without its select list.
struct Block {
  struct Source {
    std::string sql;
    std::string alias;
    bool lateral = false;
    bool left_join = false;
    // Equal rows are separate solutions, which a DISTINCT must not merge.
    bool is_bag = false;
    // It reads variables from outside, and so runs again for each of their values.
    bool is_correlated = false;
  };

  void add(std::string sql, const std::string& alias) { from.push_back({std::move(sql), alias}); }
  void require(std::string condition);
  bool has_bag() const;
  std::string render(const std::vector<std::string>& columns, bool distinct = false) const;

  std::vector<Source> from;
  std::vector<std::string> where;
  std::vector<std::string> group_by;
  std::vector<std::string> order_by;
  std::string slice;
  // What decides all the other columns, if one does.
  std::string distinct_on;

  std::vector<Variable> bound;
  // Those of them that were read from the graphs of a row.
  std::vector<Variable> known_graphs;
  // Variables from outside that equal one of its columns, with their values outside. Absent unless its steps
  // are being added.
  std::optional<std::map<Variable, Value>> imported;
  // Whether one solution can be in several rows.
  bool may_repeat = false;
  size_t semi_joins = 0;
  // The aliases of the catalogue rows that are joined already, by hierarchy and id.
  std::map<std::pair<Hierarchy, std::string>, std::string> catalogue_rows;
};

// The select list of a subquery.
class Exports {
 public:
  explicit Exports(std::string alias) : alias_(std::move(alias)) {}

  // Adds the value's columns, and returns it as it is seen from outside.
  Value add(const Value& value, std::string_view name);
  std::string add_column(const std::string& sql, std::string_view name);

  const std::string& alias() const { return alias_; }
  const std::vector<std::string>& columns() const { return columns_; }
  const std::vector<std::string>& expressions() const { return expressions_; }
  const std::vector<std::string>& names() const { return names_; }

 private:
  std::string alias_;
  std::vector<std::string> columns_;
  std::vector<std::string> expressions_;
  std::vector<std::string> names_;
};

}  // namespace rqlstore::planner::sql
