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

// The pairs that a walk finds, as the branches of a union. The values of each are an origin and what it
// reaches.
struct Generator::Reach {
  ExprPtr near;
  ExprPtr far;
  // Absent for a walk from everywhere. Otherwise the origins mean nothing.
  std::optional<Value> start;
  std::string with = {};
  std::vector<Rows> branches = {};
  // Whether a pair can be in the branches twice.
  bool may_repeat = false;

  void add_start(const Dialect& dialect, Block block) {
    if (!start) return;
    block.require(start->nullable ? "NOT " + dialect.is_null(*start) : "TRUE");
    branches.push_back({std::move(block), {Value::of_id("0::bigint"), *start}});
  }
};

// One hop, from a value or from anywhere. The values are the near end and the far end.
Generator::Rows Generator::hop(const step::Walk& walk, const std::optional<Value>& from) {
  const ExprPtr& near = walk.is_backward ? walk.to : walk.from;
  Block start;
  if (from) unify(start, near, *from);
  Rows rows{
      block_of(from ? walk.hop : walk.first_hop),
      {from ? Value::of_id("0::bigint") : evaluate(near), evaluate(walk.is_backward ? walk.from : walk.to)}};
  release(rows.block);
  release(start);
  return rows;
}

// The pairs that take at least one hop.
Generator::Reach Generator::reach(const step::Walk& walk, const ExprPtr& start, const ExprPtr& end) {
  Reach reach{walk.is_backward ? end : start, walk.is_backward ? start : end, std::nullopt};
  if (is_bound(reach.near)) reach.start = evaluate(reach.near);
  Rows seed = hop(walk, reach.start ? std::optional(dialect_.with_id(*reach.start)) : std::nullopt);
  if (!walk.repeats) {
    reach.branches.push_back(std::move(seed));
    reach.may_repeat = true;
    return reach;
  }

  // A hop that can stay where it is may end on whatever it started from.
  const bool may_stay = (walk.is_backward ? walk.from : walk.to)->type.kinds == kinds::kAny;
  const std::string name = new_alias("walk");
  const auto column = [&name](const std::string& id, uint32_t kinds) {
    return Value{
        Form::kPair, fmt::format("{}.{}_value", name, id), fmt::format("{}.{}", name, id), kinds::kAny, true,
        false}
        .narrowed(kinds);
  };
  const Value origin = column("origin", seed.values[0].kinds);
  const Value reached = column("object", may_stay ? kinds::kAny : seed.values[1].kinds);
  const auto row = [&](const Value& first, const Value& second) {
    std::vector<std::string> columns;
    for (const auto& [value, place] : {std::pair(&first, &origin), std::pair(&second, &reached)}) {
      if (place == &origin && reach.start) continue;
      const Value pair = dialect_.in_form(Form::kPair, *value);
      const char* id = place == &origin ? "origin" : "object";
      if (place->has_id()) columns.push_back(fmt::format("{} AS {}", pair.id, id));
      if (place->form != Form::kId) columns.push_back(fmt::format("{} AS {}_value", pair.sql, id));
    }
    return columns;
  };
  Rows next = hop(walk, reached);
  // Lookups in the order of the ids find their pages in the processor's cache.
  const bool is_sorted = walk.fans_out && reached.has_id();
  next.block.from.insert(next.block.from.begin(),
                         {is_sorted ? fmt::format("(SELECT * FROM {} ORDER BY object)", name) : name, name});
  reach.with = recursive(name, seed.block.render(row(seed.values[0], seed.values[1])),
                         next.block.render(row(origin, next.values[1])));
  Rows& found =
      reach.branches.emplace_back(Rows{{}, {reach.start ? Value::of_id("0::bigint") : origin, reached}});
  found.block.add(name, name);
  // Of many starts most lead nowhere, which one lookup tells sooner than a recursion does.
  if (reach.start && !reach.start->constant)
    found.block.require(exists(hop(walk, dialect_.with_id(*reach.start)).block));
  // A start that the store lacks has no id to be known by.
  if (reach.start && walk.reflexive) found.block.require("NOT " + dialect_.is_null(reached));
  return reach;
}

Generator::Table Generator::united(std::vector<Rows>& branches, std::string_view keyword) {
  std::vector<std::vector<Value>> rows;
  rows.reserve(branches.size());
  for (const Rows& branch : branches) rows.push_back(branch.values);
  Table table{{}, new_alias("reached"), {}};
  std::vector<std::string> selects;
  for (const Exports& exports : align(rows, {Values{}, {{"origin", {}}, {"node", {}}}}, table))
    selects.push_back(
        branches[selects.size()].block.render(exports.columns(), branches.size() == 1 && keyword == "UNION"));
  table.sql = combine(selects, keyword);
  return table;
}

// Binds the ends, and returns the far one.
Value Generator::join_reach(Block& block, Reach& reach) {
  const Table table = united(reach.branches, reach.may_repeat ? "UNION" : "UNION ALL");
  block.from.push_back({.sql = nested(reach.with + table.sql), .alias = table.alias, .lateral = true});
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
                  .repeats = true,
                  .first_hop = {}};
  walk.hop = {{step::Triple{closure.direct}, {walk.from, operands[1], walk.to}}};
  if (closure.pairs) walk.hop = {{step::Subquery{closure.pairs}, {walk.from, walk.to}}};
  walk.first_hop = walk.hop;
  walk.is_backward = is_bound(operands[2]) && (!is_bound(operands[0]) || evaluate(operands[2]).constant);
  Reach reach = this->reach(walk, operands[0], operands[2]);
  reach.may_repeat = closure.reflexive;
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
    const Value& subject = walk.is_backward ? far : *reach.start;
    block.require(fmt::format("{} IS NOT NULL", subject.has_id() ? subject.id : dialect_.uri(subject)));
  }
}

void Generator::add(Block& block, const step::Walk& walk, const Operands& operands) {
  Reach reach = this->reach(walk, operands[0], operands[1]);
  if (!walk.reflexive) return void(join_reach(block, reach));

  // With the pairs of a term and itself left to the last branch, the rows stream.
  Rows& hops = reach.branches[0];
  if (!reach.may_repeat)
    hops.block.require(different_term(reach.start.value_or(hops.values[0]), hops.values[1]));
  std::vector<Rows> nodes;
  nodes.reserve(walk.nodes.size());
  for (const Pattern& pattern : walk.nodes) nodes.push_back(node_rows(walk, pattern, reach.start));
  if (reach.start) {
    Block test;
    if (!nodes.empty())
      test.require(fmt::format("({} OR {})", exists(nodes[0].block), exists(nodes[1].block)));
    reach.add_start(dialect_, std::move(test));
  } else {
    const Table all = united(nodes, "UNION");
    reach.branches.push_back({{}, {all.values[0], all.values[0]}});
    reach.branches.back().block.add(nested(all.sql), all.alias);
  }
  join_reach(block, reach);
}

Generator::Rows Generator::node_rows(const step::Walk& walk, const Pattern& nodes,
                                     const std::optional<Value>& node) {
  Block known;
  if (node) unify(known, walk.node, *node);
  Rows rows{block_of(nodes), {evaluate(walk.node)}};
  release(rows.block);
  release(known);
  return rows;
}

void Generator::add(Block& block, const step::Member& member, const Operands& operands) {
  const auto rows_about = [&](Block& reader, const std::string& id) {
    return member.statements ? rows_among(reader, *member.statements, id) : this->rows_about(reader, id);
  };
  const std::string container = dialect_.id(evaluate(operands[0]));
  Block numbered;
  const std::string slot = rows_about(numbered, container);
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
    const Id rest_id = schema_.id_of(Hierarchy::kProperty, RQLSTORE_RDF "rest");
    const std::string rest = rows_about(next, cells + ".id");
    next.require(fmt::format("{}.property = {}", rest, rest_id == 0 ? "NULL" : dialect_.entry_id(rest_id)));
    with = recursive(cells + " (id)", "SELECT " + container, next.render({rest + ".object"}));
    Block listed;
    listed.add(fmt::format("(SELECT id, pg_catalog.row_number() OVER () AS number FROM {})", cells), cells);
    const std::string item = rows_about(listed, cells + ".id");
    listed.require(fmt::format("{}.property = {}", item, dialect_.entry_id(first)));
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
    next.require(dialect_.array_holds(row + ".parents", walk + ".id"));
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
