#include "planner/rewrite/mapper.h"
#include "planner/rewrite/rules.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::rewrite {
namespace {

using Relation = step::Below::Relation;
using SetKind = SetOperation::Kind;

class Lowering {
 public:
  Lowering(Step step, Context& context)
      : step_(std::move(step)),
        statement_(*step_.as<step::Statement>()),
        graphs_(statement_.graphs),
        context_(context),
        schema_(context.schema()),
        name_(step_.operands[1]->op == Op::kConstant ? step_.operands[1] : nullptr) {}

  Step lowered() {
    const std::vector<ExprPtr>& operands = step_.operands;
    const bool is_of_types = name_ && name_->text == vocabulary::kType;
    const bool is_direct = statement_.direct || implies_nothing(is_of_types);
    if (name_ && (is_direct || !links_hierarchy(name_->text)))
      return {step::Triple{is_direct, false, graphs_}, operands};
    if (is_direct) return {step::Statement{true, graphs_}, operands};
    if (is_of_types && has_only_class_rows() && operands[2]->op == Op::kConstant)
      return {step::Instance{false, graphs_}, {operands[0], operands[2]}};
    if (!can_scan()) return as_union();
    return is_of_types ? Step{step::Instance{false, graphs_, true}, {operands[0], operands[2]}} : step_;
  }

 private:
  const Entry& property(std::string_view uri) { return *schema_.find(Hierarchy::kProperty, uri); }
  bool has_only_class_rows() { return schema_.extent(property(vocabulary::kType), false).scans.empty(); }

  bool implies_nothing(bool is_of_types) {
    Catalog& catalog = schema_.catalog();
    if (is_of_types)
      return !catalog.has_links(Hierarchy::kClass) && !schema_.has_rows_below(property(vocabulary::kType));
    return !catalog.has_links(Hierarchy::kClass) && !catalog.has_links(Hierarchy::kProperty) &&
           !catalog.shows_reflexive_links();
  }

  // The scan takes the three properties of the hierarchies as RDF Schema defines them.
  bool can_scan() {
    if (!context_.uses(kTripleScans) || !spans_hierarchies() || !has_only_class_rows()) return false;
    for (const std::string_view link : {vocabulary::kSubClassOf, vocabulary::kSubPropertyOf}) {
      if (schema_.has_rows_below(property(link)) ||
          (property(link).id == 0 && schema_.catalog().shows_reflexive_links()))
        return false;
    }
    return true;
  }

  // The hierarchies belong to the whole store, and so to no named graph.
  bool spans_hierarchies() const {
    return graphs_.sort == Graphs::Sort::kAll || graphs_.sort == Graphs::Sort::kUnnamed;
  }

  // The triples that follow from others by subsumption, some of which may be stated as well.
  std::vector<Pattern> implied() {
    const ExprPtr& subject = step_.operands[0];
    const ExprPtr& predicate = step_.operands[1];
    const ExprPtr& object = step_.operands[2];
    const ExprPtr lower = context_.variable("lower", Type::resource());
    std::vector<Pattern> branches;
    const auto add_as = [&](std::string_view uri, Pattern branch) {
      if (name_ && name_->text != uri) return;
      if (!name_) branch.push_back({step::Extend{make_constant(property(uri))}, {predicate}});
      branches.push_back(std::move(branch));
    };
    if (!name_) {
      branches.push_back({{step::Triple{true, false, graphs_}, {subject, lower, object}},
                          {step::Below{Hierarchy::kProperty, Relation::kNotSame}, {lower, predicate}}});
    } else if (schema_.has_rows_below(property(name_->text))) {
      branches.push_back({{step::Triple{false, false, graphs_}, step_.operands}});
    }
    add_as(vocabulary::kType, {{step::Triple{false, false, graphs_},
                                {subject, make_constant(property(vocabulary::kType)), lower}},
                               {step::Below{Hierarchy::kClass, Relation::kNotSame}, {lower, object}}});
    if (!spans_hierarchies()) return branches;
    const Relation relation =
        schema_.catalog().shows_reflexive_links() ? Relation::kOrSame : Relation::kNotSame;
    add_as(vocabulary::kSubClassOf, {{step::Below{Hierarchy::kClass, relation}, {subject, object}}});
    add_as(vocabulary::kSubPropertyOf, {{step::Below{Hierarchy::kProperty, relation}, {subject, object}}});
    return branches;
  }

  // The stated triples come first and stream, so that a LIMIT need not wait for the removal of duplicates.
  Step as_union() {
    std::vector<ExprPtr> leaves = step_.operands;
    if (graphs_.sort == Graphs::Sort::kOne) leaves.push_back(graphs_.names[0]);
    std::vector<ExprPtr> columns = variables_among(leaves);
    const auto query_of = [&](Pattern branch) {
      if (graphs_.sort == Graphs::Sort::kOne) branch.push_back({step::Graph{}, graphs_.names});
      return as_query(std::move(branch), columns, context_);
    };
    const Pattern stated = {{step::Statement{true, graphs_}, step_.operands}};
    std::vector<QueryPtr> others;
    for (Pattern& branch : implied()) others.push_back(query_of(std::move(branch)));
    QueryPtr rows = query_of(stated);
    if (!others.empty())
      rows = make_set(SetKind::kUnionAll,
                      {rows, make_set(SetKind::kMinus,
                                      {make_set(SetKind::kUnionAll, std::move(others)), query_of(stated)})});
    return {step::Subquery{rows, true}, std::move(columns)};
  }

  const Step step_;
  const step::Statement& statement_;
  const Graphs& graphs_;
  Context& context_;
  Schema& schema_;
  ExprPtr name_;
};

// What the hierarchies imply has no new subjects or objects, unless each class is below itself.
void list_nodes(step::Walk& walk, Context& context) {
  const step::Statement statements{
      walk.statements.direct || (!context.schema().catalog().shows_reflexive_links() &&
                                 walk.statements.graphs.sort == Graphs::Sort::kAll),
      walk.statements.graphs};
  walk.node = context.variable("node", {});
  const ExprPtr predicate = context.variable("predicate", Type::resource());
  walk.nodes = {{{statements, {walk.node, predicate, context.variable("object", {})}}},
                {{statements, {context.variable("subject", Type::resource()), predicate, walk.node}}}};
}

}  // namespace

void lower_statements(Pattern& pattern, const Variables& /*outer*/, Context& context) {
  for (Step& step : pattern) {
    if (step.as<step::Statement>()) step = Lowering(step, context).lowered();
    if (auto* walk = std::get_if<step::Walk>(&step.what); walk && walk->reflexive) list_nodes(*walk, context);
  }
}

}  // namespace rqlstore::planner::rewrite
