#pragma once

#include <unordered_map>

#include "planner/rewrite/context.h"

namespace rqlstore::planner::rewrite {

// Rebuilds a tree. A subclass overrides what it changes, and calls map_parts() to go deeper.
class Mapper {
 public:
  explicit Mapper(Context& context) : context_(context) {}
  virtual ~Mapper() = default;

  virtual ExprPtr map(const ExprPtr& expr) { return map_parts(expr); }
  virtual QueryPtr map(const QueryPtr& query) { return map_parts(query); }
  // `beside` are the expressions that see the pattern's variables.
  virtual void map(Pattern& pattern, const std::vector<ExprPtr*>& beside);

 protected:
  ExprPtr map_parts(const ExprPtr& expr);
  QueryPtr map_parts(const QueryPtr& query);
  void map_parts(Step& step);

  Context& context_;
};

using Renaming = std::unordered_map<Variable, ExprPtr>;
// Puts other leaves in the place of variables, at any depth. Each use keeps what it knows of its type.
Pattern renamed(Pattern pattern, const Renaming& renaming, Context& context);
// The steps as a query of their own, with a column for each of the variables.
QueryPtr as_query(Pattern steps, const std::vector<ExprPtr>& variables, Context& context);

}  // namespace rqlstore::planner::rewrite
