#include <algorithm>

#include <fmt/format.h>

#include "planner/federation/request_writer.h"
#include "planner/sql/generator.h"
#include "planner/sql/text.h"

// The fragments of a query on a union. Each is a member of the outermost WITH clause.
namespace rqlstore::planner::sql {

namespace {

std::string column_name(const Fragment& fragment, size_t column) {
  return numbered_name(fragment.query->fields[column].name, column + 1);
}

}  // namespace

void Generator::add(Block& block, const step::Remote& remote, const Operands& operands) {
  const Fragment& fragment = *remote.fragment;
  if (fragment.members.empty()) return add_nothing(block, operands);
  const std::string alias = new_alias("rows");
  block.from.push_back({.sql = fragment_table(fragment, bindings_.size() == block.bound.size()),
                        .alias = alias,
                        .is_bag = fragment.is_bag});
  block.may_repeat |= fragment.may_repeat;
  for (size_t column = 0; column < operands.size(); ++column) {
    const Type& type = fragment.query->fields[column].type;
    const std::string sql = fmt::format("{}.{}", alias, column_name(fragment, column));
    Value value = type.is_resource() ? Value::of_id(sql) : Value{Form::kTerm, sql, {}, type.kinds, true};
    value.nullable = fragment.nullable[column];
    if (operands[column]->op == Op::kVariable) unify(block, operands[column], value);
  }
}

// Where it may be read again for each outer row, it is kept, so that the members are asked only once.
std::string Generator::fragment_table(const Fragment& fragment, bool is_read_once) {
  if (const auto known = fragment_names_.find(&fragment); known != fragment_names_.end())
    return known->second;
  auto visible = std::exchange(bindings_, {});
  Block block;
  block.add(nested(answers_to(fragment)), "answers");
  bindings_ = std::move(visible);

  std::vector<std::string> columns;
  for (const Field& field : fragment.query->fields) {
    columns.push_back(fmt::format("{} {}", column_name(fragment, columns.size()),
                                  field.type.is_resource() ? dialect_.id_type() : dialect_.ours("rdf_term")));
  }
  // A join that is planned for a few rows would be slow for many, and the reverse is not so.
  constexpr double kFewestRows = 100;
  const double rows =
      std::clamp(fragment.rows / static_cast<double>(fragment.members.size()), kFewestRows, 1e9);
  block.add(dialect_.call("rdf_unpack", fmt::format("answers.rows, {:.0f}", rows)),
            fmt::format("received ({})", join(columns, ", ")));
  // Or PostgreSQL might join the other fragments anew for each piece of the answer.
  block.slice = "OFFSET 0";
  std::string name = new_alias("fragment");
  fragment_definitions_.push_back(fmt::format("{} AS {}{}", name, is_read_once ? "" : "MATERIALIZED ",
                                              nested(block.render({"received.*"}))));
  return fragment_names_[&fragment] = name;
}

// The conditions stand outside the union, so that PostgreSQL asks the members at the same time.
std::string Generator::answers_to(const Fragment& fragment) {
  std::vector<std::string> branches;
  for (const Member* member : fragment.members) {
    branches.push_back(
        fmt::format("SELECT *, {}::pg_catalog.text AS its_name, {}::pg_catalog.text AS its_store, {} AS "
                    "shard, {} AS shards FROM {}",
                    quote_string(member->name), quote_string(member->store), member->shard.number,
                    member->shard.count, member->table));
  }
  const federation::MemberRequest request = federation::request_for(fragment);
  std::vector<std::string> inputs;
  for (const ExprPtr& argument : request.arguments) inputs.push_back(dialect_.exact_term(evaluate(argument)));
  for (const Fragment::Binding& binding : fragment.bindings) inputs.push_back(values_to_send(binding));

  Block block;
  block.add(nested(join(branches, new_line() + "UNION ALL ")), "members");
  block.require("member = its_name AND store = its_store");
  block.require("request = " + quote_string(request.text));
  if (!inputs.empty())
    block.require(fmt::format("inputs = (SELECT {})", dialect_.call("rdf_pack", list(inputs, ","))));
  if (fragment.known_subject)
    block.require(
        "shard = " +
        dialect_.call("rdf_shard_of", dialect_.exact_term(evaluate(fragment.known_subject)) + ", shards"));
  return block.render({"rows"});
}

// Null if they are too many.
std::string Generator::values_to_send(const Fragment::Binding& binding) {
  Rows rows = rows_of(*binding.values, Use::kSet);
  const std::string id = dialect_.id(rows.values[0]);
  rows.block.slice = fmt::format("LIMIT {}", binding.most + 1);
  Block counted;
  counted.add(nested(rows.block.render({id + " AS uri"}, true)), "known");
  return nested(counted.render(
      {fmt::format("CASE WHEN pg_catalog.count(*) <= {} THEN COALESCE(pg_catalog.array_agg(uri), '{{}}') END",
                   binding.most)}));
}

// As rows_about(), among the rows of a query.
std::string Generator::rows_among(Block& block, const Query& statements, const std::string& id) {
  Rows rows = rows_of(statements, Use::kBag);
  rows.block.require(fmt::format("{} = {}", dialect_.id(rows.values[0]), id));
  const Value object = dialect_.in_form(Form::kPair, dialect_.with_id(rows.values[2]));
  std::string alias = new_alias("statements");
  block.from.push_back(
      {.sql = nested(rows.block.render({dialect_.id(rows.values[1]) + " AS property",
                                        object.id + " AS object", object.sql + " AS value"})),
       .alias = alias,
       .lateral = true});
  return alias;
}

}  // namespace rqlstore::planner::sql
