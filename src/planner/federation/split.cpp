#include "planner/federation/split.h"

#include <algorithm>
#include <optional>

#include "planner/federation/known_values.h"
#include "planner/federation/lowering.h"
#include "planner/federation/partial_work.h"
#include "planner/rewrite/mapper.h"
#include "planner/rewrite/rules.h"
#include "planner/traversal.h"

namespace rqlstore::planner::federation {

namespace {

using rewrite::Variables;

void add_mentioned(const Step& step, Variables& variables) {
  std::vector<Variable> mentioned;
  collect_variables(step, mentioned);
  variables.insert(mentioned.begin(), mentioned.end());
}

// The steps between two Optionals, and the Optional that follows them unless a star has taken it.
struct Segment {
  std::vector<Star> stars;
  Pattern own_steps;
  std::optional<Step> optional;
};

class Splitter : public rewrite::Mapper {
 public:
  explicit Splitter(rewrite::Context& context) : Mapper(context), estimator_(context) {}

  using Mapper::map;

  QueryPtr map(const QueryPtr& query) override {
    is_of_select_ = std::holds_alternative<Select>(query->what);
    const QueryPtr mapped = map_parts(query);
    return with_partial_work(mapped, outer_, context_);
  }

  void map(Pattern& pattern, const std::vector<ExprPtr*>& beside) override {
    // Only a Select keeps its other variables to itself.
    const bool may_project = std::exchange(is_of_select_, false);
    const Variables outer = outer_;
    const KnownValues known = known_;
    Pattern filters;
    std::vector<Segment> segments = segments_of(std::exchange(pattern, {}), filters);
    std::erase_if(filters, [&](const Step& filter) { return send_filter(filter, segments); });

    const Variables needed = may_project ? needed_variables(segments, filters, beside, outer) : outer_;
    for (Segment& segment : segments) take(segment, needed, pattern);
    for (Step& filter : filters) {
      map_parts(filter);
      pattern.push_back(std::move(filter));
    }
    for (ExprPtr* expr : beside) *expr = map(*expr);
    outer_ = outer;
    known_ = known;
  }

 private:
  // Adds the pattern's variables to `outer_`.
  std::vector<Segment> segments_of(Pattern pattern, Pattern& filters) {
    std::vector<Segment> segments(1);
    for (Step& step : pattern) {
      if (step.as<step::Filter>()) {
        filters.push_back(std::move(step));
      } else if (step.as<step::Optional>()) {
        const bool is_sent = std::ranges::any_of(segments, [&](Segment& segment) {
          return std::ranges::any_of(
              segment.stars, [&](Star& star) { return is_joined(star, step) && star.absorb(step, outer_); });
        });
        note_bound(step);
        if (!is_sent) segments.back().optional = std::move(step);
        segments.emplace_back();
      } else {
        for (Lowered& each : lowered(std::move(step), context_)) add(std::move(each), segments.back());
      }
    }
    for (Segment& segment : segments) simplify(segment);
    return segments;
  }

  void note_bound(const Step& step) {
    std::vector<ExprPtr> leaves = leaves_of(step);
    if (const auto* walk = step.as<step::Walk>())
      leaves.insert(leaves.end(), {walk->from, walk->to, walk->node ? walk->node : walk->to});
    for (const ExprPtr& variable : rewrite::variables_among(leaves)) outer_.insert(variable->variable);
    if (const auto* optional = step.as<step::Optional>()) {
      for (const Step& inner : optional->pattern) note_bound(inner);
    }
  }

  static bool is_joined(const Star& star, const Step& step) {
    Variables mentioned;
    add_mentioned(step, mentioned);
    return star.variables().empty() || std::ranges::any_of(star.variables(), [&](const ExprPtr& each) {
             return mentioned.contains(each->variable);
           });
  }

  void add(Lowered part, Segment& segment) {
    note_bound(part.step);
    if (!can_send(part.step, context_)) return segment.own_steps.push_back(std::move(part.step));
    Star star(std::move(part.step), context_);
    if (part.may_repeat) star.let_repeat();
    // One step can join several stars.
    std::erase_if(segment.stars, [&](Star& other) { return star.absorb(other); });
    segment.stars.push_back(std::move(star));
  }

  static void simplify(Segment& segment) {
    // A graph that has a triple is listed.
    Variables graphs;
    for (const Star& star : segment.stars) {
      for (const Step& step : star.pattern()) {
        for (const ExprPtr& name :
             step.graphs() ? rewrite::variables_among(step.graphs()->names) : std::vector<ExprPtr>())
          graphs.insert(name->variable);
      }
    }
    std::erase_if(segment.stars, [&](const Star& star) {
      return star.pattern().size() == 1 && star.pattern()[0].as<step::Graph>() &&
             rewrite::is_among(star.pattern()[0].operands[0], graphs);
    });
    for (const Step& step : segment.own_steps) {
      if (!is_fixing(step)) continue;
      for (Star& star : segment.stars) star.fix(step.operands[0], step.as<step::Extend>()->value);
    }
  }

  static bool is_fixing(const Step& step) {
    const auto* extend = step.as<step::Extend>();
    return extend != nullptr && !extend->is_list && extend->value->is_constant() &&
           rewrite::is_variable(step.operands[0]);
  }

  bool send_filter(const Step& filter, std::vector<Segment>& segments) const {
    bool is_sent = false;
    for (Segment& segment : segments) {
      for (Star& star : segment.stars) is_sent |= star.absorb(filter, outer_);
    }
    return is_sent;
  }

  static Variables needed_variables(const std::vector<Segment>& segments, const Pattern& filters,
                                    const std::vector<ExprPtr*>& beside, Variables needed) {
    Variables of_stars;
    for (const Segment& segment : segments) {
      for (const Step& step : segment.own_steps) add_mentioned(step, needed);
      if (segment.optional) add_mentioned(*segment.optional, needed);
      for (const Star& star : segment.stars) {
        for (const ExprPtr& variable : star.variables()) {
          if (!of_stars.insert(variable->variable).second) needed.insert(variable->variable);
        }
      }
    }
    for (const Step& each : filters) add_mentioned(each, needed);
    for (const ExprPtr* expr : beside) add_mentioned(filter(*expr), needed);
    return needed;
  }

  // The star with the fewest rows goes first, and tells the others which values matter.
  void take(Segment& segment, const Variables& needed, Pattern& pattern) {
    for (const Step& step : segment.own_steps) known_.offer(step, context_);
    while (!segment.stars.empty()) {
      const auto next = std::ranges::min_element(
          segment.stars, {}, [&](const Star& star) { return known_.rows_of(star, estimator_); });
      pattern.push_back(remote_step(*next, needed));
      segment.stars.erase(next);
    }
    for (Step& step : segment.own_steps) {
      const KnownValues known = known_;
      if (step.as<step::Subquery>()) known_.pass_into(step);
      map_parts(step);
      known_ = known;
      pattern.push_back(std::move(step));
    }
    if (!segment.optional) return;
    map_parts(*segment.optional);
    pattern.push_back(std::move(*segment.optional));
  }

  Step remote_step(const Star& star, const Variables& needed) {
    std::vector<ExprPtr> outputs = star.variables();
    if (!star.may_repeat())
      std::erase_if(outputs, [&](const ExprPtr& variable) { return !needed.contains(variable->variable); });
    std::vector<ExprPtr> operands = outputs;
    if (outputs.empty()) operands = outputs = {make_boolean(true)};
    auto fragment = std::make_shared<Fragment>(star.fragment(outputs));
    fragment->rows = known_.rows_of(star, estimator_);
    fragment->bindings = known_.bindings_for(star, estimator_);

    Step step{step::Remote{fragment}, operands};
    for (const ExprPtr& variable : rewrite::variables_among(operands)) {
      const bool is_narrower =
          std::ranges::count(fragment->bindings, variable, &Fragment::Binding::variable) > 0;
      known_.offer(variable->variable, {make_select({step}, {variable}), fragment->rows}, is_narrower);
    }
    return step;
  }

  rewrite::Estimator estimator_;
  Variables outer_;
  KnownValues known_;
  bool is_of_select_ = false;
};

}  // namespace

QueryPtr split(const QueryPtr& query, Schema& schema, uint32_t rewrites) {
  // A member's scan of triples adds what its own hierarchies imply.
  const uint32_t scans = schema.catalog().members()->agree() ? uint32_t{kTripleScans} : 0U;
  rewrite::Context context(schema, (rewrites & ~(kLocalRewrites | kWideAlternatives)) | scans);
  const QueryPtr with_rules = rewrite::with_rules_applied(query, context);
  context.switch_off(kLocalRewrites);
  return rewrite::order_steps(Splitter(context).map(with_rules), context);
}

}  // namespace rqlstore::planner::federation
