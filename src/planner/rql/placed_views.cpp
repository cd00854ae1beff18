#include "planner/rql/placed_views.h"

#include <algorithm>
#include <utility>

#include "planner/rewrite/mapper.h"
#include "types/error.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::from_rql {

namespace {

using List = step::Listed::List;
using Operands = std::vector<ExprPtr>;
using Relation = step::Below::Relation;

struct Place {
  ExprPtr view;
  // The views above it, nearest first, and then the class or property that they are below, if any.
  Operands above;
  ExprPtr stored;
  bool is_leaf = true;
};

bool is_view(const ExprPtr& operand) { return operand->op == Op::kConstant && Views::is_view(operand->text); }

class Placer final : public rewrite::Mapper {
 public:
  Placer(Views& views, rewrite::Context& context) : Mapper(context), views_(views) {}

  using Mapper::map;
  QueryPtr map(const QueryPtr& query) override {
    const bool was_in_view = std::exchange(is_in_view_, is_in_view_ || views_.is_extent(query));
    QueryPtr mapped = map_parts(query);
    is_in_view_ = was_in_view;
    return mapped;
  }
  void map(Pattern& pattern, const std::vector<ExprPtr*>& beside) override {
    Mapper::map(pattern, beside);
    for (Step& step : pattern) {
      std::vector<Pattern> branches =
          std::visit([&](const auto& what) { return branches_of(what, step); }, step.what);
      if (branches.empty()) continue;
      // A depth is bound outside.
      if (step.as<step::Below>()) step.operands.resize(2);
      step.what = step::Either{std::move(branches)};
    }
  }

 private:
  const std::vector<Place>& places(Hierarchy hierarchy) {
    const auto [known, is_new] = places_.try_emplace(hierarchy);
    for (const auto& [uri, parent] : is_new ? views_.parents() : std::map<std::string, std::string>()) {
      Entry entry;
      entry.hierarchy = hierarchy;
      entry.uri = uri;
      Place place{make_constant(entry), {}, nullptr};
      std::string top = uri;
      for (std::string next = parent; !next.empty();
           next = Views::is_view(top) ? views_.parents().at(top) : "") {
        if (Views::is_view(top = next)) place.above.push_back(make_constant(TermView::resource(top)));
      }
      if (const Entry* stored = Views::is_view(top) ? nullptr : context_.schema().find(hierarchy, top))
        place.stored = make_constant(*stored);
      place.is_leaf = std::ranges::none_of(views_.parents(),
                                           [&](const auto& other) { return other.second == entry.uri; });
      if (place.stored || hierarchy_of(top) == hierarchy) known->second.push_back(std::move(place));
    }
    return known->second;
  }

  // Of a view that is below nothing. One that no longer fits the schema must not fail queries that only list
  // it.
  std::optional<Hierarchy> hierarchy_of(const std::string& uri) {
    try {
      const Entry* view = views_.find(uri);
      return view != nullptr ? std::optional(view->hierarchy) : std::nullopt;
    } catch (const Error& error) {
      if (!std::string_view(error.sqlstate).starts_with("42")) throw;
      return std::nullopt;
    }
  }

  ExprPtr variable(Type type) {
    return make_expr(
        {.op = Op::kVariable, .type = std::move(type), .text = "view", .variable = views_.variables++});
  }

  static Step is(const ExprPtr& operand, const ExprPtr& value) {
    return {step::Subquery{make_query({Values{{{value}}}, {{"view", value->type}}})}, {operand}};
  }

  static bool may_be(const ExprPtr& operand, const ExprPtr& view) {
    return operand->op != Op::kConstant || operand->text == view->text;
  }

  // With the stored step's own, if there are any others and it can match.
  static std::vector<Pattern> completed(std::vector<Pattern> branches, Pattern stored) {
    if (!branches.empty() && std::ranges::none_of(stored.back().operands, is_view))
      branches.push_back(std::move(stored));
    return branches;
  }

  // A branch cannot count on other steps to bind its class or property.
  static Pattern binding(Hierarchy hierarchy, const ExprPtr& operand, const Step& step) {
    if (operand->op != Op::kVariable) return {step};
    return {{step::Below{hierarchy, Relation::kOrSame}, {operand, operand}}, step};
  }

  template <typename Other>
  std::vector<Pattern> branches_of(const Other& /*what*/, const Step& /*step*/) {
    return {};
  }

  std::vector<Pattern> branches_of(const step::Listed& listed, const Step& step) {
    if (listed.list == List::kMeta || listed.list == List::kLiteralTypes) return {};
    const ExprPtr& member = step.operands[0];
    std::vector<Pattern> branches;
    Pattern stored;
    for (const Place& place : places(listed.hierarchy)) {
      const bool is_top =
          place.above.empty() && (!place.stored || place.stored->text == vocabulary::kResource);
      const bool is_listed = listed.list == List::kTop ? is_top : listed.list != List::kLeaf || place.is_leaf;
      if (is_listed) branches.push_back({is(member, place.view)});
      if (listed.list == List::kLeaf && place.stored)
        stored.push_back(filter(make_condition(Op::kDifferentTerm, {member, place.stored})));
    }
    stored.push_back(step);
    return completed(std::move(branches), std::move(stored));
  }

  std::vector<Pattern> branches_of(const step::Below& below, const Step& step) {
    const ExprPtr& lower = step.operands[0];
    const ExprPtr& upper = step.operands[1];
    const ExprPtr depth = step.operands.size() > 2 ? step.operands[2] : nullptr;
    std::vector<Pattern> branches;
    for (const Place& place : places(below.hierarchy)) {
      if (!may_be(lower, place.view)) continue;
      Operands path = place.above;
      path.insert(path.begin(), place.view);
      if (place.stored) path.push_back(place.stored);
      for (size_t links = below.relation == Relation::kOrSame ? 0 : 1;
           links < path.size() && (links < 2 || below.relation != Relation::kChild); ++links) {
        Pattern& branch = branches.emplace_back(Pattern{is(lower, place.view), is(upper, path[links])});
        if (depth)
          branch.push_back(
              filter(make_condition(Op::kCompare, {depth, make_integer(static_cast<int64_t>(links))}, ">=")));
      }
      if (!place.stored || below.relation == Relation::kChild || is_view(upper)) continue;
      Pattern& further = branches.emplace_back(Pattern{
          is(lower, place.view), {step::Below{below.hierarchy, Relation::kNotSame}, {place.stored, upper}}});
      if (!depth) continue;
      const ExprPtr rest = further.back().operands.emplace_back(variable(depth->type));
      further.push_back(
          {step::Extend{
               make_expr({Op::kArithmetic, depth->type, {depth, make_integer(std::ssize(path) - 1)}, "-"})},
           {rest}});
    }
    return completed(std::move(branches),
                     depth && !lower->is_constant() ? binding(below.hierarchy, upper, step) : Pattern{step});
  }

  // A view has the domains and ranges of what it is below, and fits where that does.
  std::vector<Pattern> with_stored(Hierarchy hierarchy, size_t position, std::vector<Pattern> patterns) {
    std::vector<Pattern> branches;
    for (Pattern& pattern : patterns) {
      const ExprPtr operand = pattern.back().operands[position];
      bool is_placed = false;
      for (const Place& place : places(hierarchy)) {
        if (!place.stored || !may_be(operand, place.view)) continue;
        is_placed = is_view(operand);
        Pattern& branch = branches.emplace_back(pattern);
        branch.back().operands[position] = place.stored;
        branch.insert(branch.begin(), is(operand, place.view));
      }
      if (!is_placed) branches.push_back(std::move(pattern));
    }
    return branches;
  }

  static std::vector<Pattern> if_changed(std::vector<Pattern> branches) {
    return branches.size() == 1 && branches[0].size() == 1 ? std::vector<Pattern>() : std::move(branches);
  }

  std::vector<Pattern> branches_of(const step::Signature& /*what*/, const Step& step) {
    return if_changed(with_stored(Hierarchy::kProperty, 0, {{step}}));
  }

  std::vector<Pattern> branches_of(const step::Fits& /*what*/, const Step& step) {
    return if_changed(with_stored(Hierarchy::kClass, 1, with_stored(Hierarchy::kProperty, 0, {{step}})));
  }

  // The second operand is the class or property, and those beside it are a member.
  std::vector<Pattern> extents(Hierarchy hierarchy, bool direct, const Step& step) {
    const ExprPtr& label = step.operands[1];
    std::vector<Pattern> branches;
    // A definition that ranged over all classes would contain itself.
    if (is_in_view_ || (label->op == Op::kConstant && !is_view(label))) return branches;
    for (const Place& place : places(hierarchy)) {
      if (!may_be(label, place.view)) continue;
      if (views_.find(place.view->text) == nullptr) continue;
      Pattern& branch = branches.emplace_back(Pattern{
          is(label, place.view), {step::Subquery{map(views_.query_of(*place.view))}, {step.operands[0]}}});
      if (hierarchy == Hierarchy::kProperty) branch.back().operands.push_back(step.operands[2]);
      if (step.operands.size() > 3)
        branch.push_back(is(step.operands[3], place.stored ? place.stored : place.view));
    }
    return completed(std::move(branches), direct ? Pattern{step} : binding(hierarchy, label, step));
  }

  std::vector<Pattern> branches_of(const step::Instance& instance, const Step& step) {
    return extents(Hierarchy::kClass, instance.direct, step);
  }
  std::vector<Pattern> branches_of(const step::Triple& triple, const Step& step) {
    return extents(Hierarchy::kProperty, triple.direct, step);
  }

  Views& views_;
  bool is_in_view_ = false;
  std::map<Hierarchy, std::vector<Place>> places_;
};

}  // namespace

QueryPtr with_placed_views(const QueryPtr& query, Views& views, Schema& schema) {
  if (views.parents().empty()) return query;
  rewrite::Context context(schema, 0);
  return Placer(views, context).map(query);
}

}  // namespace rqlstore::planner::from_rql
