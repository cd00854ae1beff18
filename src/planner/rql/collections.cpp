// Expressions that stand for a collection.
#include <fmt/core.h>

#include <algorithm>

#include "planner/rql/translator.h"
#include "types/ascii.h"

namespace rqlstore::planner::from_rql {
namespace {

constexpr std::string_view kCollectionFunctions[] = {
    "bag",   "broader",    "domain",        "named",        "narrower",        "nca",
    "range", "subclassof", "subpropertyof", "superclassof", "superpropertyof", "typeof"};
constexpr std::string_view kCollectionWords[] = {"dproperty", "leafclass", "leafproperty",
                                                 "metaclass", "topclass",  "topproperty"};

template <size_t N>
bool is_among(const std::string_view (&names)[N], std::string_view name) {
  return std::find(names, names + N, name) != names + N;
}

bool has_optional(const Pattern& pattern) {
  return std::any_of(pattern.begin(), pattern.end(),
                     [](const Step& step) { return step.as<step::Optional>(); });
}

void widen(std::vector<Field>& fields, const std::vector<Field>& others) {
  for (size_t i = 0; i < fields.size(); ++i) fields[i].type = either(fields[i].type, others[i].type);
}

}  // namespace

// Whether it is a collection wherever it stands. A name is one only where one is expected.
bool Translator::is_collection_form(const Node& node) {
  if (node.kind == Kind::kCall) return is_among(kCollectionFunctions, node.text);
  if (is_list(node)) return !find_variable(node);
  if (node.kind == Kind::kName) {
    return is_among(kCollectionWords, ascii::lower(node.text)) && !find_variable(node) &&
           names_.builtin_collection(node);
  }
  return node.kind == Kind::kSelect || node.kind == Kind::kSetOperation || node.kind == Kind::kDirect;
}

Collection Translator::collection(const Node& node) {
  if (node.kind == Kind::kSelect) return select(node);
  if (is_list(node)) return list_members(node);
  if (node.kind == Kind::kSetOperation) return set_operation(node);
  if (node.kind == Kind::kDirect) return named_collection(node[0], true);
  if (node.kind == Kind::kCall && node.text == "namespace") return {{}, {value(node)}, {node.text}};
  if (node.kind != Kind::kCall || !is_collection_form(node)) return named_collection(node, false);
  if (node.distinct)
    throw Error(sqlstate::kSyntaxError, "only an aggregate can take distinct").at(node.offset);
  if (node.text == "named") return named_members(node);
  if (node.text == "broader" || node.text == "narrower") return related_terms(node);
  if (node.text != "bag") return schema_function(node);
  std::vector<Value> members;
  members.reserve(node.children.size());
  for (const Node* member : node.children) members.push_back(value(*member));
  return listed(members, node);
}

Collection Translator::named_collection(const Node& node, bool direct) {
  if (!is_name(node) || find_variable(node)) return collection_of(value(node), direct, node);
  if (std::optional<Step> step = names_.builtin_collection(node)) {
    const auto* listing = step->as<step::Listed>();
    const char* name = !listing ? "resource" : listing->hierarchy == Hierarchy::kClass ? "class" : "property";
    const ExprPtr member =
        new_variable(name, listing ? Type::member_of(listing->hierarchy) : Type::resource());
    step->operands = {member};
    return {{{std::move(*step)}}, {{member}}, {name}};
  }
  if (const Entry* entry = names_.find(node, Hierarchy::kClass))
    return extent(make_constant(*entry), entry->hierarchy, direct);
  if (node.kind == Kind::kName) {
    if (!node.quoted && ascii::lower(node.text) == "namespaces") return namespaces();
    if (node.text.size() <= 2) named_value(node);
    throw names_.unknown(node);
  }
  const ExprPtr resource = names_.resource(node);
  if (!schema_.has_containers()) throw names_.unknown(node);
  return contents(resource);
}

// The members of a tuple, a class, a property or a container.
Collection Translator::collection_of(const Value& value, bool direct, const Node& node) {
  if (value.is_tuple()) return listed(value.members, node);
  const Type& type = value.expr->type;
  if (type.is_json) throw mismatch(node, "a collection that is nested in a cell cannot be taken apart again");
  if (type.is_certain && (type.kinds & xsd::kResource) == 0) {
    throw mismatch(node, fmt::format("expected a collection, not {}", type.describe()));
  }
  Pattern pattern;
  const ExprPtr holder = simplified({identified(value.expr, Hierarchy::kClass)}, pattern).expr;
  Collection rows;
  if (holder->type.role || !schema_.has_containers()) {
    rows = extent(holder, holder->type.role.value_or(Hierarchy::kClass), direct);
  } else {
    // Only the data can tell whether it is a container or a class.
    Collection members = contents(holder);
    Collection instances = extent(holder, Hierarchy::kClass, direct);
    members.columns.push_back({members.select.order.back().value});
    instances.columns.push_back(
        {make_expr({Op::kArithmetic, Type::integer(), {make_integer(0), make_integer(0)}, "+"})});
    members.select.order.clear();
    members.names = instances.names = {"member", "position"};
    const std::vector<QueryPtr> operands = {query_of(std::move(members)), query_of(std::move(instances))};
    std::vector<Field> fields = operands[0]->fields;
    widen(fields, operands[1]->fields);
    rows = over(make_query({SetOperation{SetOperation::Kind::kUnionAll, operands}, std::move(fields)}));
    rows.select.order = {{holder}, {rows.columns.back().expr}};
    rows.columns.pop_back();
    rows.names.pop_back();
  }
  rows.select.pattern.insert(rows.select.pattern.begin(), pattern.begin(), pattern.end());
  return rows;
}

Collection Translator::extent(const ExprPtr& label, Hierarchy hierarchy, bool direct) {
  const Entry* entry = schema_.find(hierarchy, *label);
  if (hierarchy == Hierarchy::kClass) {
    const ExprPtr resource =
        new_variable("resource", entry ? schema_.instance_type(*entry) : Type::resource());
    return {{{instance_step(direct, resource, label)}}, {{resource}}, {"resource"}};
  }
  Collection pairs{{}, {}, {"subject", "object"}};
  const ExprPtr subject = new_variable("subject", entry ? schema_.subject_type(*entry) : Type::resource());
  pairs.columns = {{subject}, {new_variable("object", object_type(label, direct))}};
  pairs.columns[1].stated_by =
      add_triple({direct}, {subject, label, pairs.columns[1].expr}, pairs.select.pattern);
  return pairs;
}

Collection Translator::contents(const ExprPtr& resource) {
  const ExprPtr position = new_variable("position", Type::integer());
  const ExprPtr member = new_variable("member", schema_.any_object_type());
  return {{.pattern = {{step::Member{}, {resource, position, member}}}, .order = {{position}}},
          {{member}},
          {"member"}};
}

// The members of a bag() or a seq(), in order. Tuples of one length become rows.
Collection Translator::listed(const std::vector<Value>& members, const Node& node) {
  if (members.empty()) return {{{filter(make_boolean(false))}}, {{make_expr({Op::kNull})}}, {"value"}};
  const size_t width = members[0].members.size();
  const bool are_rows =
      width > 0 && std::all_of(members.begin(), members.end(),
                               [width](const Value& member) { return member.members.size() == width; });
  require_width(width, node);
  Values values;
  std::vector<Field> fields;
  for (const Value& member : members) {
    std::vector<ExprPtr>& row = values.rows.emplace_back();
    for (const Value& part : are_rows ? member.members : std::vector{member}) row.push_back(cell(part));
    row.push_back(make_integer(static_cast<int64_t>(values.rows.size())));
    std::vector<Field> types;
    types.reserve(row.size());
    for (const ExprPtr& expr : row) types.push_back({"value", expr->type});
    if (fields.empty()) fields = types;
    widen(fields, types);
  }
  Collection rows = over(make_query({std::move(values), std::move(fields)}));
  rows.select.order = {{rows.columns.back().expr}};
  rows.columns.pop_back();
  rows.names.pop_back();
  return rows;
}

Collection Translator::set_operation(const Node& node) {
  using SetKind = SetOperation::Kind;
  std::vector<Collection> operands;
  for (const Node* operand : node.children) {
    const Collection& rows = operands.emplace_back(collection(*operand));
    if (rows.columns.size() != operands[0].columns.size()) {
      throw mismatch(*operand,
                     fmt::format("the operands of {} must have the same number of columns, not {} and {}",
                                 node.text, operands[0].columns.size(), rows.columns.size()));
    }
  }
  // A column has one range, so where the operands' differ, each is applied now.
  for (size_t i = 0; i < operands[0].columns.size(); ++i) {
    const auto range_of = [i](const Collection& rows) { return cell(rows.columns[i])->type.range; };
    const auto is_alike = [&](const Collection& rows) { return range_of(rows) == range_of(operands[0]); };
    if (std::all_of(operands.begin(), operands.end(), is_alike)) continue;
    for (Collection& rows : operands) rows.columns[i] = {as_compared({cell(rows.columns[i])})};
  }
  SetOperation operation{node.text == "union"   ? SetKind::kUnion
                         : node.text == "minus" ? SetKind::kMinus
                                                : SetKind::kIntersect,
                         {}};
  for (Collection& rows : operands) operation.operands.push_back(query_of(std::move(rows)));
  std::vector<Field> fields = operation.operands[0]->fields;
  for (size_t n = 1; n < operation.operands.size(); ++n) {
    const std::vector<Field>& others = operation.operands[n]->fields;
    for (size_t i = 0; i < fields.size(); ++i) {
      if (fields[i].type.is_json == others[i].type.is_json) continue;
      throw mismatch(node[n], fmt::format("{} cannot combine {} with {}", node.text,
                                          fields[i].type.describe(), others[i].type.describe()));
    }
    if (operation.kind == SetKind::kUnion) widen(fields, others);
  }
  return over(make_query({std::move(operation), std::move(fields)}));
}

Collection Translator::over(QueryPtr query) {
  Collection rows;
  std::vector<ExprPtr> operands;
  for (const Field& field : query->fields) {
    operands.push_back(new_variable(field.name, field.type));
    rows.columns.push_back({operands.back()});
    rows.names.push_back(field.name);
  }
  rows.select.pattern.push_back({step::Subquery{std::move(query)}, std::move(operands)});
  return rows;
}

Collection Translator::without_duplicates(Collection rows) {
  const QueryPtr input = query_of(std::move(rows));
  return over(make_query({Group{input, input->fields.size()}, input->fields}));
}

// The same rows in the same order, as steps that mean the same among any others.
Collection Translator::sealed(Collection rows) {
  if (!rows.select.limit && !rows.select.offset && !has_optional(rows.select.pattern)) return rows;
  const size_t width = rows.columns.size();
  std::vector<SortKey> order = rows.select.order;
  for (const SortKey& key : order) {
    rows.columns.push_back({key.value});
    rows.names.emplace_back("rank");
  }
  Collection outer = over(query_of(std::move(rows)));
  for (size_t i = 0; i < order.size(); ++i) order[i].value = outer.columns[width + i].expr;
  outer.select.order = std::move(order);
  outer.columns.resize(width);
  outer.names.resize(width);
  return outer;
}

// Makes the pattern range over the collection, and returns the member.
Value Translator::member_of(Collection rows, Pattern& pattern, std::vector<SortKey>* order) {
  rows = sealed(std::move(rows));
  for (Step& step : rows.select.pattern) pattern.push_back(std::move(step));
  if (order) order->insert(order->end(), rows.select.order.begin(), rows.select.order.end());
  return rows.columns.size() == 1 ? rows.columns[0] : Value{.members = std::move(rows.columns)};
}

}  // namespace rqlstore::planner::from_rql
