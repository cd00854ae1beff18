#include "planner/federation/request_reader.h"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "planner/federation/request_text.h"
#include "planner/federation/vocabulary.h"
#include "planner/rewrite/rules.h"
#include "planner/sql/generator.h"

// A member's side: from the text of a request to SQL.
namespace rqlstore::planner::federation {

namespace {

class RequestReader {
 public:
  RequestReader(const Request& request, Schema& schema)
      : request_(request), schema_(schema), text_(request.query) {}

  QueryPtr read() {
    QueryPtr whole = query(0);
    text_.require(text_.peek() == '\0');
    return whole;
  }

 private:
  QueryPtr query(size_t depth) {
    text_.require(depth < kDeepestRequest);
    if (text_.open("group")) return group(depth);
    text_.require(text_.open("select"));
    Select select;
    while (!text_.open("where")) select.outputs.push_back(expr(depth + 1));
    require_width(select.outputs.size(), -1);
    select.pattern = steps(depth + 1);
    while (text_.open("order")) {
      const bool descending = text_.take_word("descending");
      const bool by_sparql = text_.take_word("sparql");
      select.order.push_back({last_expr(depth + 1), descending, by_sparql});
    }
    if (text_.open("limit")) select.limit = last_expr(depth + 1);
    if (text_.open("home")) keep_own_subjects(select.pattern, last_expr(depth + 1));
    while (text_.open("among")) restrict_to_list(select.pattern);
    text_.require(text_.take(')'));
    std::vector<Field> fields = make_select({}, select.outputs)->fields;
    return make_query({std::move(select), std::move(fields)});
  }

  QueryPtr group(size_t depth) {
    Group group{.keys = text_.number()};
    group.input = query(depth + 1);
    std::vector<Field> fields = group.input->fields;
    text_.require(group.keys <= fields.size());
    fields.resize(group.keys);
    while (text_.take('(')) {
      const auto* name = std::ranges::find(kAggregateNames, text_.word());
      text_.require(name != kAggregateNames.end());
      Aggregate& each = group.aggregates.emplace_back(
          Aggregate{static_cast<Aggregate::Function>(name - kAggregateNames.begin()), std::nullopt});
      if (text_.peek() != ')' || each.function != Aggregate::Function::kCount) each.column = text_.number();
      if (each.function == Aggregate::Function::kConcatenation) each.separator = leaf();
      text_.require(each.column.value_or(0) < group.input->fields.size() && text_.take(')'));
      fields.push_back({std::string(*name), {}});
      require_width(fields.size(), -1);
    }
    text_.require(text_.take(')'));
    return make_query({std::move(group), std::move(fields)});
  }

  void keep_own_subjects(Pattern& pattern, const ExprPtr& subject) {
    const Shard shard = schema_.catalog().shard();
    if (!shard.is_partial()) return;
    const std::string& ours = schema_.catalog().extension_schema();
    const SqlCall call{
        fmt::format("{}.rdf_shard_of", ours),
        {{ColumnType::kTerm, fmt::format("{}.rdf_term", ours)}, {ColumnType::kNumeric, "integer"}},
        "integer"};
    const ExprPtr home = make_expr({.op = Op::kSqlCall,
                                    .type = Type::integer(),
                                    .arguments = {subject, make_integer(shard.count)},
                                    .call = std::make_shared<SqlCall>(call)});
    pattern.push_back(filter(make_condition(Op::kCompare, {home, make_integer(shard.number)}, "=")));
  }

  // A list that was too long is not sent.
  void restrict_to_list(Pattern& pattern) {
    const ExprPtr variable = leaf();
    const std::string name = fmt::format("list{}", text_.number());
    text_.require(text_.take(')'));
    const auto given = request_.parameters.find(name);
    if (given == request_.parameters.end() || !given->second.is_list()) return;
    const ExprPtr list = make_expr({.op = Op::kParameter, .type = Type::resource(), .text = name});
    pattern.insert(pattern.begin(), {step::Extend{list, false, true}, {variable}});
  }

  // Up to the closing parenthesis.
  Pattern steps(size_t depth) {
    text_.require(depth < kDeepestRequest);
    Pattern pattern;
    while (!text_.take(')')) {
      text_.require(text_.take('('));
      const std::string_view name = text_.word();
      pattern.push_back(name == "filter"     ? filter(last_expr(depth + 1))
                        : name == "optional" ? Step{step::Optional{steps(depth + 1)}}
                                             : data_step(name));
      // The step itself does not bind its graph if the store lacks its class or property.
      const Graphs* graphs = pattern.back().graphs();
      if (graphs != nullptr && graphs->sort == Graphs::Sort::kOne && rewrite::is_variable(graphs->names[0]))
        pattern.push_back(Step{step::Graph{}, graphs->names});
    }
    require_few_joins(
        std::ranges::count_if(pattern, [](const Step& step) { return step.graphs() != nullptr; }));
    return pattern;
  }

  Step data_step(std::string_view name) {
    const bool direct = text_.take_word("direct");
    const bool by_scan = text_.take_word("by-scan");
    const bool data_only = text_.take_word("data-only");
    const bool by_tables = text_.take_word("by-tables");
    const Graphs graphs = this->graphs();
    const std::vector<ExprPtr> operands = leaves();
    const size_t count = operands.size();
    if (name == "instance" && count == 2) return {step::Instance{direct, graphs, by_scan}, operands};
    if (name == "triple" && (count == 3 || count == 4))
      return {step::Triple{direct, data_only, graphs, by_tables}, operands};
    if (name == "statement" && count == 3) return {step::Statement{direct, graphs}, operands};
    text_.require(count == 1 && (name == "graph" || name == "described"));
    return name == "graph" ? Step{step::Graph{}, operands} : Step{step::Described{}, operands};
  }

  Graphs graphs() {
    Graphs graphs{.asserted_only = text_.take_word("asserted")};
    graphs.sort = text_.take_word("unnamed") ? Graphs::Sort::kUnnamed
                  : text_.open("in-some")    ? Graphs::Sort::kSome
                  : text_.open("in-others")  ? Graphs::Sort::kOthers
                  : text_.open("in")         ? Graphs::Sort::kOne
                                             : Graphs::Sort::kAll;
    if (graphs.sort >= Graphs::Sort::kSome) graphs.names = leaves();
    text_.require(graphs.sort != Graphs::Sort::kOne || graphs.names.size() == 1);
    return graphs;
  }

  std::vector<ExprPtr> leaves() {
    std::vector<ExprPtr> all;
    while (!text_.take(')')) all.push_back(leaf());
    return all;
  }

  ExprPtr leaf() {
    schema_.catalog().check_interrupts();
    Expr leaf;
    const char mark = text_.peek();
    if (text_.take('?') || text_.take('~')) {
      leaf = {.op = Op::kVariable, .text = std::string(text_.word()), .is_auxiliary = mark == '~'};
      leaf.variable = variables_.try_emplace(leaf.text, variables_.size() + 1).first->second;
    } else if (text_.take('$')) {
      leaf = {.op = Op::kParameter, .text = std::to_string(text_.number())};
    } else {
      leaf = {.op = Op::kConstant, .text = text_.term()};
    }
    leaf.type = {text_.kinds(leaf.op == Op::kConstant ? xsd::kind_of(decode(leaf.text)) : xsd::kResource)};
    return make_expr(std::move(leaf));
  }

  ExprPtr expr(size_t depth) {
    text_.require(depth < kDeepestRequest);
    if (!text_.take('(')) return leaf();
    const Operator* known = find_operator(text_.word());
    text_.require(known != nullptr);
    Expr expr{known->op, {text_.kinds(xsd::kTypedBoolean)}};
    if (!known->texts.empty()) expr.text = text_.delimited('"');
    if (expr.op == Op::kExists) expr.query = query(depth + 1);
    while (!text_.take(')')) expr.arguments.push_back(this->expr(depth + 1));
    text_.require(known->takes(expr.arguments.size(), expr.text));
    return make_expr(std::move(expr));
  }

  ExprPtr last_expr(size_t depth) {
    ExprPtr last = expr(depth);
    text_.require(text_.take(')'));
    return last;
  }

  const Request& request_;
  Schema& schema_;
  RequestText text_;
  std::map<std::string, Variable> variables_;
};

}  // namespace

Translation translate_request(const Request& request, Catalog& catalog) {
  // The union has applied the rules, and counts on the scan of triples.
  Request own = request;
  own.rewrites |= kTripleScans;
  Schema schema(catalog);
  rewrite::Context context(schema, own.rewrites);
  Translation translation = sql::Generator(schema, own)
                                .statement(*rewrite::order_steps(RequestReader(own, schema).read(), context));
  translation.skips_named_graphs = false;
  return translation;
}

}  // namespace rqlstore::planner::federation
