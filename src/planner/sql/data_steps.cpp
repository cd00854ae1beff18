// The steps that read the class and property tables.
#include <fmt/core.h>

#include <algorithm>

#include "planner/sql/generator.h"
#include "planner/sql/text.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::sql {
namespace {

constexpr std::string_view kSchemaProperties[] = {vocabulary::kType, vocabulary::kSubClassOf,
                                                  vocabulary::kSubPropertyOf, vocabulary::kDomain,
                                                  vocabulary::kRange};

Value instance_in(const std::string& alias) {
  Value instance = Value::of_id(alias + ".id");
  instance.sql = alias + ".uri";
  return instance;
}

}  // namespace

std::string Generator::is_below(Hierarchy hierarchy, const std::string& lower, const std::string& upper) {
  Block test;
  const std::string row = new_alias("below");
  test.add(catalogue(hierarchy), row);
  test.require(fmt::format("{}.id = {}", row, lower));
  test.require(dialect_.array_holds(row + ".ancestors", upper));
  return exists(test);
}

void Generator::add_nothing(Block& block, const Operands& operands) {
  block.require("FALSE");
  for (const ExprPtr& operand : operands) {
    if (!is_bound(operand)) unify(block, operand, evaluate(make_expr({Op::kNull, operand->type})));
  }
}

void Generator::add(Block& block, const step::Instance& instance, const Operands& operands) {
  const ExprPtr& resource = operands[0];
  const ExprPtr name = constant_of(operands[1]);
  const Entry* entry = name ? schema_.find(Hierarchy::kClass, *name) : nullptr;
  if (name && (!entry || entry->id == 0)) return add_nothing(block, operands);
  if (entry && !instance.by_triple_scan) {
    if (schema_.extent(*entry, instance.direct).scans.empty()) return add_nothing(block, operands);
    return add_named_instance(block, *entry, instance, resource);
  }

  const ExprPtr cls = entry ? make_constant(*entry) : operands[1];
  const bool implied = !instance.direct && instance.by_triple_scan;
  // The size of an extent takes as long to find as the class has subclasses, and the test of one resource
  // does not need it.
  const Id label = entry && !(is_bound(resource) && evaluate(resource).constant) ? entry->id : 0;
  const std::string alias = scan_triples(block, {.types = true, .implied = implied, .label = label},
                                         instance.graphs, resource, cls);
  unify(block, resource, Value::of_id(alias + ".subject"));
  if (instance.direct || implied) return unify(block, cls, Value::of_id(alias + ".object"));
  block.require(is_below(Hierarchy::kClass, alias + ".object", dialect_.id(evaluate(cls))));
  block.may_repeat = true;
}

void Generator::add_named_instance(Block& block, const Entry& cls, const step::Instance& instance,
                                   const ExprPtr& resource) {
  const bool is_test = is_bound(resource) && !binds_graph(instance.graphs);
  Block test;
  Block& reader = is_test ? test : block;
  unify(reader, resource, instance_in(scan(reader, cls, instance.direct, instance.graphs)));
  if (is_test) block.require(exists(test));
}

void Generator::add(Block& block, const step::Statement& statement, const Operands& operands) {
  const ExprPtr name = constant_of(operands[1]);
  const Entry* property = name ? schema_.find(Hierarchy::kProperty, *name) : nullptr;
  const TripleScan what{
      .types = true, .statements = true, .implied = !statement.direct, .label = property ? property->id : 0};
  const std::string alias = scan_triples(block, what, statement.graphs, operands[0], operands[2]);
  unify(block, operands[0], Value::of_id(alias + ".subject"));
  unify(block, property ? make_constant(*property) : operands[1], Value::of_id(alias + ".property"));
  unify(block, operands[2], Value::of_object(alias, schema_.any_object_type().kinds | xsd::kResource));
}

void Generator::add(Block& block, const step::Triple& triple, const Operands& operands) {
  if (const ExprPtr name = constant_of(operands[1])) {
    const Entry* entry = schema_.find(Hierarchy::kProperty, *name);
    if (!entry || (triple.data_only &&
                   std::count(std::begin(kSchemaProperties), std::end(kSchemaProperties), entry->uri))) {
      return add_nothing(block, operands);
    }
    if (entry->uri == vocabulary::kType) return add_types(block, *entry, triple, operands);
    return add_named_triple(block, *entry, triple, operands);
  }
  const std::string alias =
      triple.by_tables ? all_tables(block, {.statements = true}, operands[0])
                       : scan_triples(block, {.statements = true}, triple.graphs, operands[0], operands[2]);
  if (triple.by_tables) restrict_to(block, alias, triple.graphs);
  unify(block, operands[0], Value::of_id(alias + ".subject"));
  const std::string property = alias + ".property";
  if (triple.direct) {
    unify(block, operands[1], Value::of_id(property));
  } else {
    block.require(is_below(Hierarchy::kProperty, property, dialect_.id(evaluate(operands[1]))));
    block.may_repeat = true;
  }
  unify(block, operands[2], Value::of_object(alias, schema_.any_object_type().kinds));
  if (operands.size() > 3) unify(block, operands[3], Value::of_id(property));
  if (!triple.data_only) return;
  std::vector<Id> excluded;
  for (std::string_view uri : kSchemaProperties) {
    if (const Id id = schema_.id_of(Hierarchy::kProperty, uri)) excluded.push_back(id);
  }
  if (!excluded.empty()) block.require(fmt::format("{} <> ALL ({})", property, id_array(excluded)));
}

void Generator::add_named_triple(Block& block, const Entry& property, const step::Triple& triple,
                                 const Operands& operands) {
  const Extent& extent = schema_.extent(property, triple.direct);
  if (extent.scans.empty()) return add_nothing(block, operands);
  const std::string alias = scan(block, property, triple.direct, triple.graphs);
  if (extent.has_word_index) columns_with_word_index_.insert(alias + ".value");
  unify(block, operands[0], Value::of_id(alias + ".subject"));
  unify(block, operands[2], Value::of_object(alias, extent.kinds));
  if (operands.size() > 3) unify(block, operands[3], Value::of_id(alias + ".property"));
}

// rdf:type is in the class tables, but for its subproperties and its statements with a literal object.
void Generator::add_types(Block& block, const Entry& type, const step::Triple& triple,
                          const Operands& operands) {
  const Extent& extent = schema_.extent(type, triple.direct);
  if (operands.size() > 3) unify(block, operands[3], Value::of_id(fmt::format("{}::bigint", type.id)));
  if (extent.scans.empty())
    return add(block, step::Instance{true, triple.graphs}, {operands[0], operands[2]});
  if (binds_graph(triple.graphs)) add(block, step::Graph{}, triple.graphs.names);
  Block types;
  Block others;
  const std::string instance = scan_triples(types, {.types = true}, triple.graphs, temporary(), temporary());
  const std::string other = scan(others, type, triple.direct, triple.graphs);

  const std::string alias = new_alias("type");
  const std::string first = types.render({instance + ".subject", instance + ".object", instance + ".value"});
  const std::string second = others.render({other + ".subject", other + ".object", other + ".value"});
  block.from.push_back({.sql = nested(fmt::format("{1}{0}UNION{0}{2}", new_line(), first, second)),
                        .alias = alias,
                        .lateral = true});
  unify(block, operands[0], Value::of_id(alias + ".subject"));
  unify(block, operands[2], Value::of_object(alias, extent.kinds | xsd::kResource));
}

void Generator::add(Block& block, const step::Described& /*described*/, const Operands& operands) {
  const std::string alias = new_alias("resources");
  block.add(dialect_.table("_resources"), alias);
  block.require(alias + ".outline IS NOT NULL");
  unify(block, operands[0], instance_in(alias));
}

}  // namespace rqlstore::planner::sql
