// The steps that need WITH RECURSIVE. Each ends on cyclic data.
#include <fmt/core.h>

#include <array>

#include "planner/sql/generator.h"
#include "planner/sql/text.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::sql {
namespace {

std::string recursive(const std::string& name, const std::string& seed, const std::string& step) {
  return fmt::format("WITH RECURSIVE {} AS {}{}", name, nested(combine(std::array{seed, step}, "UNION")),
                     new_line());
}

}  // namespace

// The pairs that a walk finds, as the branches of a UNION. The values of each are an origin and what it
// reaches.
struct Generator::Reach {
  ExprPtr near;
  ExprPtr far;
  bool is_backward;
  // Absent for a walk from everywhere. Otherwise the origins mean nothing.
  std::optional<Value> start;
  std::string with = {};
  std::vector<Rows> branches = {};

  void add_start(const Dialect& dialect, Block block) {
    if (!start) return;
    block.require(start->nullable ? "NOT " + dialect.is_null(*start) : "TRUE");
    branches.push_back({std::move(block), {Value::of_id("0::bigint"), *start}});
  }
};

// One hop, from a value or from anywhere. The values are the near end and the far end.
Generator::Rows Generator::hop(const step::Walk& walk, const std::optional<Value>& from, bool backward) {
  const ExprPtr& near = backward ? walk.to : walk.from;
  Block start;
  if (from) unify(start, near, *from);
  Rows rows{block_of(walk.hop),
            {from ? Value::of_id("0::bigint") : evaluate(near), evaluate(backward ? walk.from : walk.to)}};
  release(rows.block);
  release(start);
  return rows;
}

// The pairs that take at least one hop.
Generator::Reach Generator::reach(const step::Walk& walk, const ExprPtr& start, const ExprPtr& end) {
  const bool backward = is_bound(end) && (!is_bound(start) || evaluate(end).constant);
  Reach reach{backward ? end : start, backward ? start : end, backward, std::nullopt};
  if (is_bound(reach.near)) reach.start = evaluate(reach.near);
  Rows seed = hop(walk, reach.start ? std::optional(dialect_.with_id(*reach.start)) : std::nullopt, backward);
  if (!walk.repeats) {
    reach.branches.push_back(std::move(seed));
    return reach;
  }
  // The walk has a pair of columns for each end, whatever the hops hold.
  const std::string name = new_alias("walk");
  const auto row = [this](const Value& origin, const Value& reached) {
    const Value first = dialect_.in_form(Form::kPair, origin);
    const Value second = dialect_.in_form(Form::kPair, reached);
    return std::vector<std::string>{first.id, first.sql, second.id, second.sql};
  };
  const auto column = [&name](const char* id, const char* value, uint32_t kinds) {
    return Value{Form::kPair, name + value, name + id, kinds::kAny, true, false}.narrowed(kinds);
  };
  const Value origin = column(".origin", ".origin_value", seed.values[0].kinds);
  const Value reached = column(".object", ".value", (backward ? walk.from : walk.to)->type.kinds);
  Rows next = hop(walk, reached, backward);
  next.block.from.insert(next.block.from.begin(), {name, name});
  reach.with = recursive(name + " (origin, origin_value, object, value)",
                         seed.block.render(row(seed.values[0], seed.values[1])),
                         next.block.render(row(origin, next.values[1])));
  Rows& found = reach.branches.emplace_back(Rows{{}, {origin, reached}});
  found.block.add(name, name);
  // A start that the store lacks has no id to be known by.
  if (reach.start && walk.reflexive) found.block.require("NOT " + dialect_.is_null(reached));
  return reach;
}

// Binds the ends, and returns the far one.
Value Generator::join_reach(Block& block, Reach& reach) {
  std::vector<std::vector<Value>> rows;
  rows.reserve(reach.branches.size());
  for (const Rows& branch : reach.branches) rows.push_back(branch.values);
  Table table{{}, new_alias("reached"), {}};
  std::vector<std::string> selects;
  for (const Exports& exports : align(rows, {Values{}, {{"origin", {}}, {"node", {}}}}, table))
    selects.push_back(reach.branches[selects.size()].block.render(exports.columns()));
  block.from.push_back(
      {.sql = nested(reach.with + combine(selects, "UNION")), .alias = table.alias, .lateral = true});
  if (!reach.start) unify(block, reach.near, table.values[0]);
  unify(block, reach.far, table.values[1]);
  return table.values[1];
}

void Generator::add(Block& block, const step::Closure& closure, const Operands& operands) {
  const Entry* property =
      constant_of(operands[1]) ? schema_.find(Hierarchy::kProperty, *constant_of(operands[1])) : nullptr;
  const Type object = closure.pairs ? closure.pairs->fields[1].type
                      : property    ? schema_.object_type(*property, closure.direct)
                                    : schema_.any_object_type();
  step::Walk walk{.hop = {},
                  .from = temporary(Type::resource()),
                  .to = temporary(either(object, Type::resource())),
                  .repeats = true};
  walk.hop = {{step::Triple{closure.direct}, {walk.from, operands[1], walk.to}}};
  if (closure.pairs) walk.hop = {{step::Subquery{closure.pairs}, {walk.from, walk.to}}};
  Reach reach = this->reach(walk, operands[0], operands[2]);
  // Taking no step reaches the start, or any node of the property.
  if (closure.reflexive) reach.add_start(dialect_, {});
  for (size_t end = 0; closure.reflexive && !reach.start && end < 2; ++end) {
    Rows nodes = reach.branches[0];
    const Value node = Value::of_id(dialect_.id(nodes.values[end]));
    nodes.values = {node, node};
    nodes.block.require(node.id + " IS NOT NULL");
    reach.branches.push_back(std::move(nodes));
  }
  const Value far = join_reach(block, reach);
  // A subject is never a literal, not even after no step.
  if (reach.start && closure.reflexive && reach.start->kinds != xsd::kResource) {
    const Value& subject = reach.is_backward ? far : *reach.start;
    block.require(fmt::format("{} IS NOT NULL", subject.has_id() ? subject.id : dialect_.uri(subject)));
  }
}

void Generator::add(Block& block, const step::Walk& walk, const Operands& operands) {
  Reach reach = this->reach(walk, operands[0], operands[1]);
  if (walk.reflexive && !reach.start) {
    for (const bool as_subject : {true, false})
      reach.branches.push_back(node_rows(walk.statements, std::nullopt, as_subject));
  } else if (walk.reflexive) {
    Block test;
    if (walk.needs_node) {
      const std::string is_subject = exists(node_rows(walk.statements, reach.start, true).block);
      test.require(fmt::format("({} OR {})", is_subject,
                               exists(node_rows(walk.statements, reach.start, false).block)));
    }
    reach.add_start(dialect_, std::move(test));
  }
  join_reach(block, reach);
}

// The subjects or the objects of the statements, each as both values.
Generator::Rows Generator::node_rows(const step::Statement& statements, const std::optional<Value>& node,
                                     bool as_subject) {
  const Operands triple = {temporary(Type::resource()), temporary(Type::resource()), temporary()};
  const ExprPtr& end = triple[as_subject ? 0 : 2];
  Block known;
  if (node) unify(known, end, *node);
  Rows rows{block_of({{statements, triple}}), {evaluate(end), evaluate(end)}};
  release(rows.block);
  release(known);
  return rows;
}

void Generator::add(Block& block, const step::Member& /*member*/, const Operands& operands) {
  const std::string container = dialect_.id(evaluate(operands[0]));
  Block numbered;
  const std::string slot = rows_about(numbered, Hierarchy::kProperty, container);
  const std::string number =
      dialect_.call("rdf_member_number", dialect_.look_up("rdf_uri_of", slot + ".property"));
  numbered.require(number + " IS NOT NULL");
  std::vector<std::string> selects = {
      numbered.render({number + " AS number", slot + ".object", slot + ".value"})};

  std::string with;
  if (const Id first = schema_.id_of(Hierarchy::kProperty, RQLSTORE_RDF "first")) {
    // The recursion yields the cells in order, each once.
    const std::string cells = new_alias("cells");
    Block next;
    next.add(cells, cells);
    const std::string rest = rows_about(next, Hierarchy::kProperty, cells + ".id");
    next.require(
        fmt::format("{}.property = {}", rest, schema_.id_of(Hierarchy::kProperty, RQLSTORE_RDF "rest")));
    with = recursive(cells + " (id)", "SELECT " + container, next.render({rest + ".object"}));
    Block listed;
    listed.add(fmt::format("(SELECT id, pg_catalog.row_number() OVER () AS number FROM {})", cells), cells);
    const std::string item = rows_about(listed, Hierarchy::kProperty, cells + ".id");
    listed.require(fmt::format("{}.property = {}", item, first));
    selects.push_back(listed.render({cells + ".number", item + ".object", item + ".value"}));
  }
  Block members;
  members.add(nested(combine(selects, "UNION ALL")), "member");
  const std::string alias = new_alias("members");
  const std::string sql = members.render(
      {"(pg_catalog.row_number() OVER (ORDER BY number, object, value) - 1)::numeric AS position", "object",
       "value"});
  block.from.push_back({.sql = nested(with + sql), .alias = alias, .lateral = true});
  unify(block, operands[1], {Form::kNumeric, alias + ".position", {}, xsd::kTypedInteger, true, false});
  unify(block, operands[2], Value::of_object(alias, schema_.any_object_type().kinds));
}

// A shortest way up from a class has fewer links than the class has ancestors, which bounds the walk.
void Generator::add_within_links(Block& block, Hierarchy hierarchy, const Operands& operands) {
  const bool upward = is_bound(operands[0]);
  const std::string start = dialect_.id(evaluate(operands[upward ? 0 : 1]));
  const std::string walk = new_alias("walk");
  const std::string row = new_alias("link");
  Block next;
  next.add(walk, walk);
  next.add(catalogue(hierarchy), row);
  next.require(fmt::format("{}.links + 1 <= {}", walk, dialect_.numeric(evaluate(operands[2]))));
  std::string lowest = row + ".ancestors";
  if (upward) {
    next.require(fmt::format("{}.id = {}.id", row, walk));
    lowest =
        fmt::format("(SELECT ancestors FROM {} AS lowest WHERE lowest.id = {})", catalogue(hierarchy), start);
  } else {
    next.require(array_holds(row + ".parents", walk + ".id"));
  }
  next.require(fmt::format("{}.links < pg_catalog.cardinality({})", walk, lowest));
  const std::string reached = upward ? fmt::format("pg_catalog.unnest({}.parents)", row) : row + ".id";
  const std::string with = recursive(walk + " (id, links)", fmt::format("SELECT {}, 0", start),
                                     next.render({reached, walk + ".links + 1"}));
  const std::string alias = new_alias(upward ? "above" : "below");
  block.from.push_back(
      {.sql = nested(fmt::format("{0}SELECT DISTINCT id FROM {1} WHERE {1}.id <> {2}", with, walk, start)),
       .alias = alias,
       .lateral = true});
  unify(block, operands[upward ? 1 : 0], Value::of_id(alias + ".id"));
}

}  // namespace rqlstore::planner::sql
