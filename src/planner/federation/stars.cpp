#include "planner/federation/stars.h"

#include <algorithm>
#include <functional>

#include "planner/federation/vocabulary.h"
#include "planner/traversal.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::federation {

namespace {

using rewrite::Context;
using rewrite::is_variable;

// Each level of an expression can take two of a request.
constexpr size_t kDeepest = kDeepestRequest / 4;

const Members& members_of(const Context& context) { return *context.schema().catalog().members(); }

// The class or property that a step reads.
struct Label {
  bool is_named = false;  // and is not rdf:type, which stands for all classes
  const Entry* entry = nullptr;
  bool direct = false;
};

Label label_of(const Step& step, const Context& context) {
  const auto* instance = step.as<step::Instance>();
  const auto* triple = step.as<step::Triple>();
  if ((!instance && !triple) || step.operands[1]->op != Op::kConstant) return {};
  const Entry* entry = context.entry(instance ? Hierarchy::kClass : Hierarchy::kProperty, step.operands[1]);
  return {instance || !entry || entry->uri != vocabulary::kType, entry,
          instance ? instance->direct : triple->direct};
}

std::set<size_t> sets_for(const Step& step, const Context& context) {
  const Label label = label_of(step, context);
  if (label.is_named)
    return label.entry ? members_of(context).sets_with(*label.entry, label.direct) : std::set<size_t>();
  std::set<size_t> all;
  for (const Member& member : members_of(context).all()) all.insert(member.set);
  return all;
}

bool is_same_leaf(const ExprPtr& left, const ExprPtr& right) {
  return left->op == right->op &&
         (is_variable(left) ? left->variable == right->variable : left->text == right->text);
}

uint32_t kinds_at(const Step& step, size_t position, const Context& context) {
  if (position != 2 || step.as<step::Instance>()) return xsd::kResource;
  const Label label = label_of(step, context);
  const uint32_t kinds = label.is_named && label.entry
                             ? context.schema().extent(*label.entry, label.direct).kinds
                             : context.schema().any_object_type().kinds | xsd::kResource;
  return kinds == 0 ? kinds::kAny : kinds;
}

bool is_sendable(const Expr& expr, size_t depth, const std::function<bool(const Query&)>& takes_query) {
  if (expr.is_leaf()) return !expr.type.is_json && !expr.type.is_list;
  const Operator* known = find_operator(expr.op);
  return depth < kDeepest && known != nullptr && known->takes(expr.arguments.size(), expr.text) &&
         (!expr.query || takes_query(*expr.query)) &&
         std::ranges::all_of(expr.arguments,
                             [&](const ExprPtr& each) { return is_sendable(*each, depth + 1, takes_query); });
}

}  // namespace

std::vector<ExprPtr> leaves_of(const Step& step) {
  std::vector<ExprPtr> leaves = step.operands;
  if (const Graphs* graphs = step.graphs())
    leaves.insert(leaves.end(), graphs->names.begin(), graphs->names.end());
  return leaves;
}

bool can_send(const Expr& expr) {
  return is_sendable(expr, 0, [](const Query&) { return false; });
}

bool can_send(const Step& step, Context& context) {
  const auto* instance = step.as<step::Instance>();
  const auto* triple = step.as<step::Triple>();
  // The rules leave a Statement that is not direct, and make a scan of types, only where the members agree.
  if (!instance && !triple)
    return step.as<step::Statement>() || step.as<step::Graph>() || step.as<step::Described>();
  if (instance ? instance->direct || instance->by_triple_scan : triple->direct) return true;
  if (step.operands[1]->op != Op::kConstant) return false;
  const Entry* entry = label_of(step, context).entry;
  return entry == nullptr || members_of(context).agree_on(*entry);
}

Star::Star(Step step, Context& context)
    : context_(&context), sets_(sets_for(step, context)), subject_(step.operands[0]) {
  const Members& members = members_of(context);
  for (const Member& member : members.all())
    is_sharded_ |= sets_.contains(member.set) && member.shard.is_partial();
  const Label label = label_of(step, context);
  meets_copies_ =
      !label.is_named || (label.entry != nullptr && members.has_copies(*label.entry, label.direct));
  // Any shard may list a graph.
  if (step.as<step::Graph>() && is_sharded_) subject_ = nullptr;
  may_repeat_ = sets_.size() > 1 || !subject_;
  if (label.entry != nullptr) step.operands[1] = make_constant(*label.entry);
  note_variables(step, true);
  pattern_.push_back(std::move(step));
}

void Star::note_variables(const Step& step, bool is_required) {
  if (const auto* optional = step.as<step::Optional>()) {
    for (const Step& inner : optional->pattern) note_variables(inner, false);
  }
  const std::vector<ExprPtr> leaves = leaves_of(step);
  for (size_t position = 0; position < leaves.size(); ++position) {
    const ExprPtr& leaf = leaves[position];
    if (!is_variable(leaf)) continue;
    const uint32_t kinds =
        position < step.operands.size() ? kinds_at(step, position, *context_) : xsd::kResource;
    const auto known = std::ranges::find(variables_, leaf->variable, &Expr::variable);
    if (known == variables_.end()) {
      variables_.push_back(with_type(leaf, {kinds}));
    } else if (is_required && kinds == xsd::kResource) {
      *known = with_type(leaf, {kinds});
    }
    if (is_required) certain_.insert(leaf->variable);
  }
}

bool Star::absorb(Star& other) {
  if (may_repeat_ || other.may_repeat_ || sets_ != other.sets_) return false;
  const auto is_ours = [this](const ExprPtr& variable) { return is_certain(variable->variable); };
  if (!is_same_leaf(subject_, other.subject_) &&
      (is_sharded_ || std::ranges::none_of(other.variables_, is_ours)))
    return false;
  meets_copies_ = meets_copies_ && other.meets_copies_;
  for (Step& step : other.pattern_) {
    note_variables(step, true);
    pattern_.push_back(std::move(step));
  }
  return true;
}

bool Star::can_take(const Expr& expr, size_t depth) const {
  return is_sendable(expr, depth, [&](const Query& query) {
    const auto* select = std::get_if<Select>(&query.what);
    return select != nullptr && !select->limit && !select->offset && select->order.empty() &&
           !select->is_numbered &&
           std::ranges::all_of(select->outputs, [](const ExprPtr& output) { return can_send(*output); }) &&
           can_take(Step{step::Optional{select->pattern}}, depth + kDeepest / 4);
  });
}

bool Star::can_take(const Step& step, size_t depth) const {
  if (depth >= kDeepest) return false;
  if (const auto* filter = step.as<step::Filter>()) return can_take(*filter->condition, depth);
  if (const auto* optional = step.as<step::Optional>())
    return std::ranges::all_of(optional->pattern,
                               [&](const Step& inner) { return can_take(inner, depth + 1); });
  return !may_repeat_ && can_send(step, *context_) &&
         std::ranges::includes(sets_, sets_for(step, *context_)) &&
         (!is_sharded_ || (!step.as<step::Graph>() && is_same_leaf(subject_, step.operands[0])));
}

bool Star::absorb(const Step& step, const rewrite::Variables& outside) {
  const bool is_filter = step.as<step::Filter>() != nullptr;
  if ((may_repeat_ && !is_filter) || !can_take(step, 0)) return false;
  std::vector<Variable> mentioned;
  collect_variables(step, mentioned);
  for (const Variable variable : mentioned) {
    if (outside.contains(variable) &&
        std::ranges::find(variables_, variable, &Expr::variable) == variables_.end())
      return false;
  }
  note_variables(step, false);
  pattern_.push_back(step);
  return true;
}

void Star::fix(const ExprPtr& variable, const ExprPtr& value) {
  if (is_certain(variable->variable))
    pattern_.push_back(filter(make_condition(Op::kSameTerm, {with_type(variable, {}), value})));
}

Fragment Star::fragment(std::vector<ExprPtr> outputs) const {
  Fragment fragment;
  fragment.may_repeat = may_repeat_;
  fragment.is_bag = std::ranges::any_of(
      variables_, [&](const ExprPtr& variable) { return std::ranges::count(outputs, variable) == 0; });
  for (const ExprPtr& output : outputs)
    fragment.nullable.push_back(is_variable(output) && !is_certain(output->variable));
  fragment.query = make_select(pattern_, std::move(outputs));
  for (const Member& member : members_of(*context_).all()) {
    if (sets_.contains(member.set)) fragment.members.push_back(&member);
  }
  if (!is_sharded_ || !subject_) return fragment;
  fragment.subject = subject_;
  if (subject_->is_constant()) fragment.known_subject = subject_;
  for (const Step& step : pattern_) {
    const std::vector<ExprPtr>* sides = rewrite::equated_by(step);
    for (size_t side = 0; sides != nullptr && side < 2; ++side) {
      if (is_same_leaf((*sides)[side], subject_) && (*sides)[1 - side]->is_constant())
        fragment.known_subject = (*sides)[1 - side];
    }
  }
  fragment.meets_copies = meets_copies_ && !fragment.known_subject;
  return fragment;
}

}  // namespace rqlstore::planner::federation
