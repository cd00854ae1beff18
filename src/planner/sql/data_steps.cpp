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

std::string is_no_copy(const std::string& alias) { return alias + ".origin IS DISTINCT FROM 'c'"; }

std::string table_of_scan(const Extent::Scan& scan) { return (scan.only ? "ONLY " : "") + scan.table; }

std::string is_one_of(const std::string& column, const std::vector<Id>& ids) {
  return ids.size() == 1 ? fmt::format("{} = {}", column, ids[0])
                         : fmt::format("{} = ANY ({})", column, id_array(ids));
}

Value instance_in(const std::string& alias) {
  Value instance = Value::of_id(alias + ".id");
  instance.sql = alias + ".uri";
  return instance;
}

}  // namespace

// Joins a non-empty extent's rows to the block, and returns their alias.
std::string Generator::scan(Block& block, const Entry& entry, bool direct, const Graphs& graphs) {
  const Extent& extent = schema_.extent(entry, direct);
  const bool is_class = entry.hierarchy == Hierarchy::kClass;
  std::string alias = new_alias(vocabulary::local_name(entry.uri));
  const std::string label = alias + (is_class ? ".class" : ".property");
  const std::string is_descendant =
      fmt::format("{} IN (SELECT id FROM {} WHERE {})", label, catalogue(entry.hierarchy),
                  array_holds("ancestors", std::to_string(entry.id)));
  block.may_repeat |= extent.may_repeat;
  if (extent.scans.size() == 1) {
    const Extent::Scan& only = extent.scans[0];
    block.add(table_of_scan(only), alias);
    if (only.filter == Extent::Filter::kMembers) block.require(is_one_of(label, only.members));
    if (only.filter == Extent::Filter::kDescendants) block.require(is_descendant);
    restrict_to(block, alias, graphs);
    return alias;
  }
  // A branch with a WHERE of its own cannot be probed by a join, so the filters stay outside where they can.
  std::vector<std::string> branches;
  std::vector<std::string> filters;
  for (const Extent::Scan& each : extent.scans) {
    const size_t part = branches.size() + 1;
    branches.push_back(fmt::format("SELECT {} AS part, {}{} FROM {}", part,
                                   is_class ? "id, uri, class" : "subject, property, object, value",
                                   graphs.sort == Graphs::Sort::kAll ? "" : ", graphs", table_of_scan(each)));
    if (each.filter == Extent::Filter::kDescendants)
      branches.back() += fmt::format(" AS {} WHERE {}", alias, is_descendant);
    if (each.filter == Extent::Filter::kMembers) {
      filters.push_back(fmt::format("({}.part <> {} OR {})", alias, part, is_one_of(label, each.members)));
    }
  }
  block.add(nested(join(branches, new_line() + "UNION ALL ")), alias);
  for (std::string& filter : filters) block.require(std::move(filter));
  restrict_to(block, alias, graphs);
  return alias;
}

std::string Generator::scan_root(Block& block, Hierarchy hierarchy, const Entry* ceiling) {
  if (ceiling && !schema_.extent(*ceiling, false).scans.empty()) return scan(block, *ceiling, false);
  const char* name = hierarchy == Hierarchy::kClass ? "instances" : "statements";
  std::string alias = new_alias(name);
  block.add(dialect_.table(fmt::format("_{}", name)), alias);
  block.require(is_no_copy(alias));
  return alias;
}

// A table has an index only for the sorts of object that it holds, so the others would be read whole.
std::string Generator::scan_for_object(Block& block, const Value& object) {
  const bool is_literal = (object.kinds & xsd::kResource) == 0;
  std::vector<std::string> tables;
  if (is_literal || object.kinds == xsd::kResource)
    tables = schema_.catalog().tables_with_objects(is_literal);
  if (tables.empty()) return scan_root(block, Hierarchy::kProperty, nullptr);
  for (std::string& table : tables) table.insert(0, "SELECT * FROM ONLY ");
  std::string alias = new_alias("statements");
  block.add(nested(combine(tables, "UNION ALL")), alias);
  block.require(is_no_copy(alias));
  return alias;
}

// One resource's rows in the class or property tables.
std::string Generator::rows_about(Block& block, Hierarchy hierarchy, const std::string& id) {
  const char* name = hierarchy == Hierarchy::kClass ? "types" : "statements";
  std::string alias = new_alias(name);
  block.from.push_back(
      {.sql = dialect_.look_up(fmt::format("rdf_{}_of", name), id), .alias = alias, .lateral = true});
  block.require(is_no_copy(alias));
  return alias;
}

// `lower` is what follows "=": an id, or ANY of an array.
std::string Generator::is_below(Hierarchy hierarchy, const std::string& lower, const std::string& upper) {
  Block test;
  const std::string row = new_alias("below");
  test.add(catalogue(hierarchy), row);
  test.require(fmt::format("{}.id = {}", row, lower));
  test.require(lower.starts_with("ANY") ? fmt::format("{} = ANY ({}.ancestors)", upper, row)
                                        : array_holds(row + ".ancestors", upper));
  return exists(test);
}

void Generator::add_nothing(Block& block, const Operands& operands) {
  block.require("FALSE");
  for (const ExprPtr& operand : operands) {
    if (!is_bound(operand)) unify(block, operand, evaluate(make_expr({Op::kNull, operand->type})));
  }
}

void Generator::add(Block& block, const step::Instance& instance, const Operands& operands,
                    const Entry* ceiling) {
  const ExprPtr& resource = operands[0];
  const ExprPtr& cls = operands[1];
  const ExprPtr name = constant_of(cls);
  const Entry* entry = name ? schema_.find(Hierarchy::kClass, *name) : nullptr;
  if (name && (!entry || entry->id == 0)) return add_nothing(block, operands);
  const bool has_resource = is_bound(resource);
  const bool is_anywhere = instance.graphs.sort == Graphs::Sort::kAll;
  // The test of one resource does not ask for the extent, which takes as long as the class has subclasses.
  if (entry && !(has_resource && is_anywhere && evaluate(resource).constant)) {
    if (schema_.extent(*entry, instance.direct).scans.empty()) return add_nothing(block, operands);
    return add_named_instance(block, *entry, instance, resource);
  }
  const auto class_id = [&] { return entry ? std::to_string(entry->id) : dialect_.id(evaluate(cls)); };
  if (has_resource && is_anywhere) {
    const std::string classes = dialect_.look_up("rdf_classes_of", dialect_.id(evaluate(resource)));
    if (instance.direct) return unify_with_element(block, cls, classes, "type");
    return block.require(is_below(Hierarchy::kClass, fmt::format("ANY ({})", classes), class_id()));
  }
  std::string alias;
  if (has_resource) {
    alias = rows_about(block, Hierarchy::kClass, dialect_.id(evaluate(resource)));
  } else {
    alias = scan_root(block, Hierarchy::kClass, instance.direct && is_anywhere ? ceiling : nullptr);
    unify(block, resource, instance_in(alias));
  }
  restrict_to(block, alias, instance.graphs);
  if (instance.direct) return unify(block, cls, Value::of_id(alias + ".class"));
  block.require(is_below(Hierarchy::kClass, alias + ".class", class_id()));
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

bool Generator::reads_types(const ExprPtr& property) {
  const ExprPtr name = constant_of(property);
  return name && name->text == vocabulary::kType;
}

void Generator::add(Block& block, const step::Triple& triple, const Operands& operands,
                    const Entry* ceiling) {
  if (const ExprPtr name = constant_of(operands[1])) {
    const Entry* entry = schema_.find(Hierarchy::kProperty, *name);
    if (!entry || (triple.data_only &&
                   std::count(std::begin(kSchemaProperties), std::end(kSchemaProperties), entry->uri))) {
      return add_nothing(block, operands);
    }
    if (entry->uri == vocabulary::kType) return add_types(block, *entry, triple, operands);
    return add_named_triple(block, *entry, triple, operands);
  }
  std::string alias;
  if (is_bound(operands[0])) {
    alias = rows_about(block, Hierarchy::kProperty, dialect_.id(evaluate(operands[0])));
  } else if (!ceiling && is_bound(operands[2])) {
    alias = scan_for_object(block, evaluate(operands[2]));
    unify(block, operands[0], Value::of_id(alias + ".subject"));
  } else {
    alias = scan_root(block, Hierarchy::kProperty,
                      triple.direct && triple.graphs.sort == Graphs::Sort::kAll ? ceiling : nullptr);
    unify(block, operands[0], Value::of_id(alias + ".subject"));
  }
  restrict_to(block, alias, triple.graphs);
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
  const std::string instance = scan_root(types, Hierarchy::kClass, nullptr);
  const std::string other = scan(others, type, triple.direct, triple.graphs);
  restrict_to(types, instance, triple.graphs);
  const std::string alias = new_alias("type");
  const std::string first = types.render({instance + ".id AS subject", instance + ".class AS object",
                                          fmt::format("NULL::{} AS value", dialect_.ours("rdf_literal"))});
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
