// subClassOf and its like, domain, range, typeof and nca.
#include <fmt/core.h>

#include "planner/rql/translator.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::from_rql {
namespace {

using Relation = step::Below::Relation;

const char* name_of(Hierarchy hierarchy) { return hierarchy == Hierarchy::kClass ? "class" : "property"; }

}  // namespace

Collection Translator::schema_function(const Node& call) {
  const std::string& name = call.text;
  if (call.direct && (name == "domain" || name == "range" || name == "nca")) {
    throw Error(sqlstate::kSyntaxError, fmt::format("{} has no form with ^", quoted(call))).at(call.offset);
  }
  Collection rows =
      name == "typeof" ? classes_of(call)
      : name == "nca"  ? nearest_common_ancestors(call)
      : name.starts_with("su")
          ? relatives(call, name.ends_with("classof") ? Hierarchy::kClass : Hierarchy::kProperty,
                      name.starts_with("super"))
          : signature(call);
  for (const Node* argument : call.children) {
    if (is_collection_form(*argument) && !rows.select.pattern.empty())
      return without_duplicates(std::move(rows));
  }
  return rows;
}

// A class or a property, as an operand. A collection gives each of its members.
ExprPtr Translator::schema_argument(const Node& call, size_t position, std::optional<Hierarchy> role,
                                    Pattern& pattern) {
  const Node& node = call[position];
  Value argument = some_value(node, pattern);
  if (!argument.is_tuple()) argument.expr = identified(argument.expr, role.value_or(Hierarchy::kClass));
  const Type type = cell(argument)->type;
  if (is_name(node) && argument.expr && argument.expr->op == Op::kConstant && !type.role &&
      !find_variable(node)) {
    throw names_.unknown(node);
  }
  if ((type.is_certain && (type.kinds & xsd::kResource) == 0) || (role && type.role && type.role != role)) {
    throw mismatch(node, fmt::format("{} needs {}, not {}", call.text,
                                     role ? Type::member_of(*role).describe() : "a class or a property",
                                     describe(argument)));
  }
  return simplified(argument, pattern).expr;
}

Collection Translator::relatives(const Node& call, Hierarchy hierarchy, bool upward) {
  require_arguments(call, 1, 2);
  const ExprPtr relative = new_variable(name_of(hierarchy), Type::member_of(hierarchy));
  Collection rows{{}, {{relative}}, {name_of(hierarchy)}};
  Pattern& pattern = rows.select.pattern;
  const ExprPtr start = schema_argument(call, 0, hierarchy, pattern);
  const bool has_depth = call.children.size() == 2;
  if (!upward && !has_depth && start->op == Op::kConstant && start->text == vocabulary::kResource) {
    pattern.push_back(
        {step::Listed{hierarchy, call.direct ? step::Listed::List::kTop : step::Listed::List::kOwn},
         {relative}});
    return rows;
  }
  Step below{step::Below{hierarchy, call.direct ? Relation::kChild : Relation::kNotSame},
             {upward ? start : relative, upward ? relative : start}};
  if (has_depth) {
    const ExprPtr depth = number(value(call[1]), call[1], "a depth");
    if (!call.direct) below.operands.push_back(simplified({depth}, pattern).expr);
  }
  pattern.push_back(std::move(below));
  return rows;
}

Collection Translator::signature(const Node& call) {
  require_arguments(call, 1, 1);
  Collection rows{{}, {}, {call.text}};
  const ExprPtr property = schema_argument(call, 0, Hierarchy::kProperty, rows.select.pattern);
  const bool is_domain = call.text == "domain";
  if (const Entry* entry = schema_.find(Hierarchy::kProperty, *property)) {
    const std::vector<Id>& ids = is_domain ? entry->domains : entry->ranges;
    if (const Entry* only = ids.size() == 1 ? schema_.find(Hierarchy::kClass, ids[0]) : nullptr) {
      rows.columns = {{make_constant(*only)}};
      return rows;
    }
  }
  const ExprPtr cls = new_variable(call.text, Type::member_of(Hierarchy::kClass));
  rows.select.pattern.push_back(
      {step::Signature{is_domain ? step::End::kDomain : step::End::kRange}, {property, cls}});
  rows.columns = {{cls}};
  return rows;
}

// One domain or range is that value, none is null, and several are a collection.
ExprPtr Translator::signature_value(const Node& call) {
  Collection rows = collection(call);
  if (rows.select.pattern.empty()) return rows.columns[0].expr;
  if (is_collection_form(call[0])) return subquery(Op::kCollect, std::move(rows), Type::json());
  const Type cls = Type::member_of(Hierarchy::kClass);
  if (const Entry* entry = schema_.find(Hierarchy::kProperty, *rows.select.pattern.back().operands[0])) {
    const bool has_none = (call.text == "domain" ? entry->domains : entry->ranges).empty();
    return has_none ? make_expr({Op::kNull, cls}) : subquery(Op::kCollect, std::move(rows), Type::json());
  }
  if (schema_.catalog().has_several_domains_or_ranges())
    return subquery(Op::kOneOrAll, std::move(rows), Type::text());
  return subquery(Op::kScalar, std::move(rows), cls);
}

Collection Translator::classes_of(const Node& call) {
  require_arguments(call, 1, 1);
  const ExprPtr cls = new_variable("class", Type::member_of(Hierarchy::kClass));
  Collection rows{{}, {{cls}}, {"class"}};
  const Value resource = simplified(some_value(call[0], rows.select.pattern), rows.select.pattern);
  const Type type = cell(resource)->type;
  if (type.is_certain && (type.kinds & xsd::kResource) == 0) {
    throw mismatch(call[0], fmt::format("typeof needs a resource, not {}", describe(resource)));
  }
  rows.select.pattern.push_back({step::Instance{.direct = true}, {resource.expr, cls}});
  return rows;
}

// Without the rows that have a blank node.
Collection Translator::named_members(const Node& call) {
  require_arguments(call, 1, 1);
  if (call.direct) throw Error(sqlstate::kSyntaxError, "named has no form with ^").at(call.offset);
  Collection rows = sealed(collection(call[0]));
  for (const Value& column : rows.columns) {
    if (column.is_tuple() || (column.expr->type.kinds & xsd::kResource) == 0) continue;
    const ExprPtr is_blank = make_expr({Op::kBuiltinTest, Type::boolean(), {column.expr}, "isblank"});
    rows.select.pattern.push_back(filter(make_condition(Op::kIsNotTrue, {is_blank})));
  }
  return rows;
}

Collection Translator::namespaces() {
  using List = step::Listed::List;
  SetOperation all{SetOperation::Kind::kUnion, {}};
  for (const step::Listed listed : {step::Listed{Hierarchy::kClass, List::kOwn},
                                    {Hierarchy::kClass, List::kMeta},
                                    {Hierarchy::kProperty, List::kOwn}}) {
    const ExprPtr member = new_variable(name_of(listed.hierarchy), Type::member_of(listed.hierarchy));
    const ExprPtr uri = make_expr({Op::kBuiltin,
                                   Type::resource(),
                                   {make_expr({Op::kNamespace, Type::text(), {member}})},
                                   "resolve-iri"});
    // A blank node has none.
    const Step has_one = filter(make_condition(Op::kIsNotTrue, {make_condition(Op::kIsNull, {uri})}));
    all.operands.push_back(query_of({{{{listed, {member}}, has_one}}, {{uri}}, {"namespace"}}));
  }
  std::vector<Field> fields = all.operands[0]->fields;
  return over(make_query({std::move(all), std::move(fields)}));
}

Collection Translator::nearest_common_ancestors(const Node& call) {
  require_arguments(call, 2, 2);
  Pattern pattern;
  const ExprPtr first = schema_argument(call, 0, std::nullopt, pattern);
  const ExprPtr second = schema_argument(call, 1, first->type.role, pattern);
  const Hierarchy hierarchy = first->type.role.value_or(second->type.role.value_or(Hierarchy::kClass));
  const auto common_ancestor = [&](Pattern& steps) {
    ExprPtr ancestor = new_variable(name_of(hierarchy), Type::member_of(hierarchy));
    for (const ExprPtr& lower : {first, second})
      steps.push_back({step::Below{hierarchy, Relation::kOrSame}, {lower, ancestor}});
    return ancestor;
  };
  const ExprPtr nearest = common_ancestor(pattern);
  Pattern nearer;
  const ExprPtr rival = common_ancestor(nearer);
  nearer.push_back({step::Below{hierarchy, Relation::kNotEquivalent}, {rival, nearest}});
  pattern.push_back(filter(make_condition(Op::kIsNotTrue, {make_exists(std::move(nearer))})));
  return {{std::move(pattern)}, {{nearest}}, {name_of(hierarchy)}};
}

}  // namespace rqlstore::planner::from_rql
