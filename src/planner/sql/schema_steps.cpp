// The steps that read the catalogue.
#include <fmt/core.h>

#include <algorithm>

#include "planner/sql/generator.h"
#include "planner/sql/text.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::sql {
namespace {

std::string contains(const std::string& array, const std::string& elements) {
  return fmt::format("{} OPERATOR(pg_catalog.@>) {}", array, elements);
}

const char* column_of(step::End end) { return end == step::End::kDomain ? ".domains" : ".ranges"; }

}  // namespace

std::string Generator::catalogue(Hierarchy hierarchy) const {
  if (const Members* members = schema_.catalog().members())
    return dialect_.call("rdf_union_entries", fmt::format("{}, {}", hierarchy == Hierarchy::kClass,
                                                          quote_string(members->union_name())));
  return dialect_.table(hierarchy == Hierarchy::kClass ? "_classes" : "_properties");
}

// The constant that an operand is, or has been bound to.
ExprPtr Generator::constant_of(const ExprPtr& operand) {
  const auto binding = operand->op == Op::kVariable ? bindings_.find(operand->variable) : bindings_.end();
  const ExprPtr& constant = binding == bindings_.end() ? operand : binding->second.value.constant;
  return constant && constant->op == Op::kConstant ? constant : nullptr;
}

// Joins the operand's row once, so that all conditions on it meet in one scan and can use its indexes.
std::string Generator::catalogue_row(Block& block, Hierarchy hierarchy, const ExprPtr& operand) {
  const std::string id = is_bound(operand) ? dialect_.id(evaluate(operand)) : "";
  if (const auto known = block.catalogue_rows.find({hierarchy, id}); known != block.catalogue_rows.end()) {
    return known->second;
  }
  std::string alias = new_alias(hierarchy == Hierarchy::kClass ? "class" : "property");
  block.add(catalogue(hierarchy), alias);
  unify(block, operand, Value::of_id(alias + ".id"));
  block.catalogue_rows[{hierarchy, id.empty() ? alias + ".id" : id}] = alias;
  return alias;
}

// The array holds no id twice.
void Generator::unify_with_element(Block& block, const ExprPtr& operand, const std::string& array,
                                   std::string_view name) {
  if (is_bound(operand))
    return block.require(fmt::format("{} = ANY ({})", dialect_.id(evaluate(operand)), array));
  const std::string alias = new_alias(name);
  block.from.push_back(
      {.sql = fmt::format("pg_catalog.unnest({})", array), .alias = alias + " (id)", .lateral = true});
  unify(block, operand, Value::of_id(alias + ".id"));
}

std::string Generator::ids_of_classes(std::initializer_list<std::string_view> uris) {
  std::vector<Id> ids;
  for (std::string_view uri : uris) {
    if (const Id id = schema_.id_of(Hierarchy::kClass, uri)) ids.push_back(id);
  }
  return dialect_.entry_ids(ids);
}

// A URI of over 1,000 bytes may have no name either.
std::string Generator::is_named(const std::string& row) const {
  return fmt::format("({}.name IS NOT NULL OR {})", row,
                     dialect_.call("rdf_is_uri", dialect_.look_up("rdf_uri_of", row + ".id")));
}

// An equivalent is no parent or child, though the rules link it as both.
std::string Generator::are_apart(const std::string& lower, const std::string& upper) {
  return fmt::format(
      fmt::runtime(schema_.catalog().links_equivalents() ? "{}.id <> ALL ({}.ancestors)" : "{}.id <> {}.id"),
      lower, upper);
}

// Blank nodes do not count, nor do the two classes that are above all others.
std::string Generator::has_no_ancestor(Hierarchy hierarchy, const std::string& row) {
  Block test;
  const std::string above = new_alias("above");
  test.add(catalogue(hierarchy), above);
  test.require(fmt::format("{}.id = ANY ({}.ancestors)", above, row));
  test.require(are_apart(row, above));
  test.require(
      fmt::format("{}.id <> ALL ({})", above, ids_of_classes({vocabulary::kResource, RQLSTORE_OWL "Thing"})));
  test.require(is_named(above));
  // As a join, this would compare each row with all others.
  test.slice = "OFFSET 0";
  return "NOT " + exists(test);
}

// Nor does owl:Nothing count here. One row is best probed for through the index, and all by a hash join.
std::string Generator::has_no_descendant(Hierarchy hierarchy, const std::string& row, bool is_one_row) {
  Block test;
  const std::string below = new_alias("below");
  test.add(catalogue(hierarchy), below);
  if (is_one_row) {
    test.require(dialect_.array_holds(below + ".ancestors", row + ".id"));
  } else {
    test.add(fmt::format("pg_catalog.unnest({}.ancestors)", below), "ancestor (id)");
    test.require(fmt::format("ancestor.id = {}.id", row));
  }
  test.require(are_apart(below, row));
  if (const Id nothing = schema_.id_of(hierarchy, RQLSTORE_OWL "Nothing"))
    test.require(fmt::format("{} <> ALL ({}.ancestors)", dialect_.entry_id(nothing), below));
  test.require(is_named(below));
  return "NOT " + exists(test);
}

void Generator::add(Block& block, const step::Listed& listed, const Operands& operands) {
  using List = step::Listed::List;
  const bool was_bound = is_bound(operands[0]);
  const std::string row = catalogue_row(block, listed.hierarchy, operands[0]);
  const bool is_class = listed.hierarchy == Hierarchy::kClass;
  const std::string is_own = is_class ? fmt::format("NOT ({0}.builtin OR {0}.meta OR {0}.literal_type)", row)
                                      : fmt::format("NOT {}.builtin", row);
  switch (listed.list) {
    case List::kMeta:
      return block.require(fmt::format("{0}.meta AND NOT {0}.builtin", row));
    case List::kLiteralTypes:
      return block.require(row + ".literal_type");
    case List::kOwnOrLiteralTypes:
      return block.require(fmt::format("({}.literal_type OR {})", row, is_own));
    case List::kOfData: {
      Block test;
      const std::string domain = new_alias("domain");
      test.add(catalogue(Hierarchy::kClass), domain);
      test.require(fmt::format("{0}.id = ANY ({1}.domains) AND {0}.meta", domain, row));
      block.require("NOT " + exists(test));
      break;
    }
    case List::kTop:
    case List::kLeaf:
      block.require(is_named(row));
      block.require(listed.list == List::kTop ? has_no_ancestor(listed.hierarchy, row)
                                              : has_no_descendant(listed.hierarchy, row, was_bound));
      break;
    case List::kOwn:
      break;
  }
  block.require(is_own);
  if (!is_class) block.require(is_known_property(row));
}

// The catalogue also has a row for a name that was only given a domain or range, which makes it no property.
std::string Generator::is_known_property(const std::string& row) {
  Block declared;
  const std::string metaclass = new_alias("metaclass");
  declared.add(catalogue(Hierarchy::kClass), metaclass);
  declared.require(
      fmt::format("{}.id = ANY ({})", metaclass, dialect_.look_up("rdf_classes_of", row + ".id")));
  declared.require(metaclass + ".declares & 2 <> 0");
  Block child;
  child.add(catalogue(Hierarchy::kProperty), new_alias("child"));
  child.require(dialect_.array_holds(child.from[0].alias + ".parents", row + ".id"));
  std::vector<std::string> reasons = {
      row + ".kinds <> 0", fmt::format("pg_catalog.cardinality({}.parents) > 0", row),
      schema_.catalog().members() ? row + ".is_declared" : exists(declared), exists(child)};
  // A link to itself is not among the parents.
  if (const Id link = schema_.id_of(Hierarchy::kProperty, vocabulary::kSubPropertyOf);
      link != 0 && !schema_.catalog().members()) {
    Block linked;
    linked.require(fmt::format("{}.property = {}", rows_about(linked, row + ".id"), link));
    reasons.push_back(exists(linked));
  }
  return fmt::format("({})", list(reasons, "", "OR "));
}

void Generator::add(Block& block, const step::Below& below, const Operands& operands) {
  using Relation = step::Below::Relation;
  const ExprPtr& lower = operands[0];
  const ExprPtr& upper = operands[1];
  if (operands.size() > 2) return add_within_links(block, below.hierarchy, operands);
  const std::string row = catalogue_row(block, below.hierarchy, lower);
  const std::string above = row + (below.relation == Relation::kChild ? ".parents" : ".ancestors");
  if (is_bound(upper)) {
    block.require(dialect_.array_holds(above, dialect_.id(evaluate(upper))));
  } else {
    unify_with_element(block, upper, above, "above");
  }
  if (below.relation == Relation::kNotSame) {
    block.require(fmt::format("{}.id <> {}", row, dialect_.id(evaluate(upper))));
  } else if (below.relation == Relation::kNotEquivalent) {
    block.require(
        fmt::format("{}.id <> ALL ({}.ancestors)", row, catalogue_row(block, below.hierarchy, upper)));
  }
}

void Generator::add(Block& block, const step::Signature& signature, const Operands& operands) {
  const std::string row = catalogue_row(block, Hierarchy::kProperty, operands[0]);
  unify_with_element(block, operands[1], row + column_of(signature.end),
                     signature.end == step::End::kDomain ? "domain" : "range");
}

void Generator::add(Block& block, const step::Fits& fits, const Operands& operands) {
  const ExprPtr property_name = constant_of(operands[0]);
  const ExprPtr class_name = constant_of(operands[1]);
  const Entry* property = property_name ? schema_.find(Hierarchy::kProperty, *property_name) : nullptr;
  const Entry* cls = class_name ? schema_.find(Hierarchy::kClass, *class_name) : nullptr;
  std::string limits;
  if (property) {
    const std::vector<Id> ids = schema_.restrictions(*property, fits.end);
    if (ids.empty() && is_bound(operands[1])) return;
    if (cls) {
      const auto is_above = [cls](Id id) {
        return std::count(cls->ancestors.begin(), cls->ancestors.end(), id) > 0;
      };
      return block.require(std::all_of(ids.begin(), ids.end(), is_above) ? "TRUE" : "FALSE");
    }
    limits = dialect_.entry_ids(ids);
  } else {
    limits = catalogue_row(block, Hierarchy::kProperty, operands[0]) + column_of(fits.end);
    if (const Id top = schema_.id_of(Hierarchy::kClass, vocabulary::kResource)) {
      limits = fmt::format("pg_catalog.array_remove({}, {})", limits, dialect_.entry_id(top));
    }
  }
  const bool has_no_row = cls != nullptr && cls->id == 0;
  block.require(contains(has_no_row ? dialect_.entry_ids({})
                                    : catalogue_row(block, Hierarchy::kClass, operands[1]) + ".ancestors",
                         limits));
}

}  // namespace rqlstore::planner::sql
