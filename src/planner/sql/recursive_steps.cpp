// The steps that need WITH RECURSIVE. Each ends on cyclic data.
#include <fmt/core.h>

#include "planner/sql/generator.h"
#include "planner/sql/text.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::sql {
namespace {

std::string united(const std::vector<std::string>& selects, std::string_view keyword = "UNION") {
  return join(selects, fmt::format("{0}{1}{0}", new_line(), keyword));
}

std::string recursive(const std::string& name, const std::string& seed, const std::string& step) {
  return fmt::format("WITH RECURSIVE {} AS {}{}", name, nested(united({seed, step})), new_line());
}

}  // namespace

// One step along the property, from a value or from anywhere. The values are the near end and the far end.
Generator::Rows Generator::hop(const step::Closure& closure, const ExprPtr& property,
                               const std::optional<Value>& from, bool backward) {
  Rows rows;
  const ExprPtr near = temporary();
  const ExprPtr far = temporary();
  if (from) unify(rows.block, near, *from);
  add(rows.block, step::Triple{closure.direct}, {backward ? far : near, property, backward ? near : far});
  rows.values = {evaluate(near), evaluate(far)};
  release(rows.block);
  return rows;
}

void Generator::add(Block& block, const step::Closure& closure, const Operands& operands) {
  const ExprPtr& property = operands[1];
  const bool backward = is_bound(operands[2]) && (!is_bound(operands[0]) || evaluate(operands[2]).constant);
  const ExprPtr& near = operands[backward ? 2 : 0];
  const ExprPtr& far = operands[backward ? 0 : 2];
  const std::optional<Value> start = is_bound(near) ? std::optional(evaluate(near)) : std::nullopt;
  const std::string walk = new_alias("walk");
  const std::string alias = new_alias("reached");

  // The walk has the columns (origin, object, value), whatever the property holds.
  const auto row = [&](const std::string& origin, const Value& reached) {
    const Value pair = dialect_.in_form(Form::kPair, reached);
    return std::vector<std::string>{start ? "0::bigint" : origin, pair.id, pair.sql};
  };
  const Rows seed = hop(closure, property, start, backward);
  Rows next = hop(closure, property, Value::of_id(walk + ".object"), backward);
  next.block.from.insert(next.block.from.begin(), {walk, walk});
  const Value first = Value::of_object(walk, seed.values[1].kinds);
  const std::string with = recursive(walk + " (origin, object, value)",
                                     seed.block.render(row(dialect_.id(seed.values[0]), seed.values[1])),
                                     next.block.render(row(walk + ".origin", next.values[1])));

  // Each row is an origin and what it reaches. Taking no step reaches the start, or any node of the property.
  std::vector<std::vector<Value>> rows = {{Value::of_id(walk + ".origin"), first}};
  std::vector<Block> blocks(1);
  blocks[0].add(walk, walk);
  if (closure.reflexive && start) {
    rows.push_back({Value::of_id("0::bigint"), *start});
    blocks.emplace_back().require(start->nullable ? "NOT " + dialect_.is_null(*start) : "TRUE");
  } else if (closure.reflexive) {
    for (const char* node : {".origin", ".object"}) {
      rows.push_back({Value::of_id(walk + node), Value::of_id(walk + node)});
      blocks.push_back(blocks[0]);
      blocks.back().require(walk + node + " IS NOT NULL");
    }
  }
  Table table{{}, alias, {}};
  std::vector<std::string> selects;
  for (const Exports& exports : align(rows, {Values{}, {{"origin", {}}, {"node", {}}}}, table)) {
    selects.push_back(blocks[selects.size()].render(exports.columns()));
  }
  block.from.push_back({.sql = nested(with + united(selects)), .alias = alias, .lateral = true});
  if (!start) unify(block, near, table.values[0]);
  // A subject is never a literal, not even after no step.
  if (start && closure.reflexive && start->kinds != xsd::kResource) {
    const Value& subject = backward ? table.values[1] : *start;
    block.require(fmt::format("{} IS NOT NULL", subject.has_id() ? subject.id : dialect_.uri(subject)));
  }
  unify(block, far, table.values[1]);
}

void Generator::add(Block& block, const step::Member& /*member*/, const Operands& operands) {
  const std::string container = dialect_.id(evaluate(operands[0]));
  Block numbered;
  const std::string slot = statements_of(numbered, container);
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
    const std::string rest = statements_of(next, cells + ".id");
    next.require(
        fmt::format("{}.property = {}", rest, schema_.id_of(Hierarchy::kProperty, RQLSTORE_RDF "rest")));
    with = recursive(cells + " (id)", "SELECT " + container, next.render({rest + ".object"}));
    Block listed;
    listed.add(fmt::format("(SELECT id, pg_catalog.row_number() OVER () AS number FROM {})", cells), cells);
    const std::string item = statements_of(listed, cells + ".id");
    listed.require(fmt::format("{}.property = {}", item, first));
    selects.push_back(listed.render({cells + ".number", item + ".object", item + ".value"}));
  }
  Block members;
  members.add(nested(united(selects, "UNION ALL")), "member");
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
