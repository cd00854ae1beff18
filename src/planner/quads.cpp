#include "planner/quads.h"

#include <fmt/format.h>

#include "planner/algebra.h"
#include "planner/schema.h"
#include "planner/sql/generate.h"

namespace rqlstore::planner {

namespace {

class QuadsTranslator {
 public:
  QuadsTranslator(const Request& request, Schema& schema)
      : request_(request),
        schema_(schema),
        quads_{static_cast<Quads::Graphs>(request.query.at(0) - '0'), request.query.at(1) == '1',
               request.query.at(2) == '1'} {}

  QueryPtr translate() {
    using Wanted = Quads::Graphs;
    const ExprPtr graph = leaf("graph", Type::resource());
    if (quads_.graphs == Wanted::kListed)
      return make_query(
          {Select{{{step::Graph{}, {graph}}}, {graph}, {}, make_integer(1)}, {{"graph", Type::resource()}}});
    const bool is_inferred = quads_.with_inferred && schema_.catalog().shows_hierarchy();
    if (quads_.graphs == Wanted::kMerged) return named(triples(!is_inferred, {}));
    std::vector<QueryPtr> parts;
    if (quads_.graphs != Wanted::kUnnamed) parts.push_back(triples(true, {Graphs::Sort::kOne, {graph}}));
    if (quads_.graphs != Wanted::kNamed) parts.push_back(triples(true, {Graphs::Sort::kUnnamed}));
    // An inferred triple counts as in the unnamed graph.
    if (quads_.graphs != Wanted::kNamed && is_inferred)
      parts.push_back(make_set(SetOperation::Kind::kMinus, {triples(false, {}), triples(true, {})}));
    return named(make_set(SetOperation::Kind::kUnionAll, std::move(parts)));
  }

 private:
  static QueryPtr named(const QueryPtr& query) {
    return make_query({query->what,
                       {{"subject", Type::resource()},
                        {"predicate", Type::resource()},
                        {"object", {}},
                        {"graph", Type::resource()}}});
  }

  ExprPtr variable(const std::string& name, Type type) {
    return make_expr({.op = Op::kVariable, .type = std::move(type), .text = name, .variable = ++variables_});
  }

  ExprPtr leaf(const std::string& name, Type type) {
    const auto given = request_.parameters.find(name);
    if (given == request_.parameters.end()) return variable(name, std::move(type));
    return make_expr({.op = Op::kParameter, .type = {kinds::of_parameter(given->second)}, .text = name});
  }

  QueryPtr triples(bool direct, const Graphs& graphs) {
    std::vector<ExprPtr> columns = {leaf("subject", Type::resource()), leaf("predicate", Type::resource()),
                                    leaf("object", {})};
    Pattern pattern;
    // The store's own spelling of a literal is shown.
    if (const ExprPtr sought = columns[2]; sought->is_constant() && !sought->type.is_resource()) {
      columns[2] = variable("object", {});
      const ExprPtr same = make_condition(Op::kSameTerm, {columns[2], sought});
      pattern.push_back(filter(
          !quads_.by_value
              ? same
              : make_condition(
                    Op::kOr, {same, make_condition(Op::kBuiltinTest, {columns[2], sought}, "same-value")})));
    }
    pattern.push_back({step::Statement{direct, graphs}, columns});
    if (!graphs.names.empty()) pattern.push_back({step::Graph{}, graphs.names});
    columns.push_back(graphs.names.empty() ? make_expr({Op::kNull, Type::resource()}) : graphs.names[0]);
    return make_select(std::move(pattern), std::move(columns));
  }

  const Request& request_;
  Schema& schema_;
  Quads quads_;
  Variable variables_ = 0;
};

}  // namespace

std::string Quads::text() const {
  return fmt::format("{}{:d}{:d}", static_cast<int>(graphs), with_inferred, by_value);
}

Translation translate_quads(const Request& request, Catalog& catalog) {
  Schema schema(catalog);
  return sql::generate(QuadsTranslator(request, schema).translate(), schema, request);
}

}  // namespace rqlstore::planner
