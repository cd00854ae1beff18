#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "query/constants.h"
#include "query/plan_origin.h"
#include "query/statement.h"

namespace rqlstore::query {

struct BoundPlan {
  // Its lists are the caller's own. Their members and the tree last as long as the current memory context.
  PlannedStmt* plan;
  List* constants;  // see constants.h
  ParamListInfo values;
};

// The translations in a statement, apart from their constants. Statements of one shape share their plans.
class Shape {
 public:
  // Puts the translations, parsed and in the order of add(), into the statement, and returns that.
  using Assemble = std::function<Query*(std::span<Query* const>)>;
  using Plan = std::function<PlannedStmt*(Query*, ParamListInfo)>;

  // With kValues the plan is for these constants alone.
  explicit Shape(Binding binding) : binding_(binding) {}

  // Returns how many constants the earlier ones have.
  int add(const Statement& translation, const store::Store& store);
  const std::vector<StoreVersion>& stores() const { return stores_; }

  // `statement` is what surrounds the translations, if anything does. The plan's constants replace its
  // parameters. If it has some of its own, it is planned with kValues. There are then no constants, and
  // `plan` is given no values.
  BoundPlan plan(Query* statement, int cursor_options, const Assemble& assemble, const Plan& plan) const;

 private:
  std::string key(int cursor_options) const;
  std::vector<Query*> analyze(Binding binding) const;
  PlannedStmt* make_plan(Query* whole, ParamListInfo values, bool reads_tables, int cursor_options,
                         const Plan& plan) const;

  Binding binding_;
  std::vector<std::string> translations_;
  std::vector<int> constants_before_;
  List* constants_ = NIL;
  std::vector<StoreVersion> stores_;
  std::vector<Oid> dictionaries_;
};

}  // namespace rqlstore::query
