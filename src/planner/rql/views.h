#pragma once

#include <map>
#include <optional>
#include <string>

#include "parser/rql/syntax.h"
#include "planner/schema.h"

namespace rqlstore::planner::from_rql {

// The store's views, as one statement uses them. To the rest of the translator a view is a class or property
// whose extent is a query. placed_views.h then shows it in the hierarchy, if it has a place there.
class Views {
 public:
  explicit Views(Schema& schema) : schema_(schema) {}

  const std::map<std::string, std::string>& definitions();
  // Null unless a view has this name.
  const Entry* find(const rql::Node& name);
  // The same by its URI.
  const Entry* find(std::string_view uri);
  // The URI of what each view is directly below. It is empty for a view that only has others below it.
  const std::map<std::string, std::string>& parents();
  // What is kept of a view: its query, after "below <uri> as " if it has a parent.
  static std::string definition_of(std::string_view query, const Entry* parent);
  static bool is_view(std::string_view uri);
  // The extent of the view that a constant stands for, or null.
  QueryPtr query_of(const Expr& label) const;
  bool is_extent(const QueryPtr& query) const;
  bool is_used(const std::string& name) const;

  // A view's extent, without duplicates. Throws unless the query gives a class or a property.
  QueryPtr translate(const std::string& definition);

  // A statement and its views number their variables together.
  Variable variables = 0;

 private:
  const Entry* find_named(const std::string& name);
  Step within(const std::string& parent, std::vector<ExprPtr> members);

  Schema& schema_;
  std::optional<std::map<std::string, std::string>> parents_;
  std::optional<std::map<std::string, std::string>> definitions_;
  std::map<std::string, QueryPtr> used_;  // by URI
  int depth_ = 0;
};

}  // namespace rqlstore::planner::from_rql
