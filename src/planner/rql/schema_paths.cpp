// Paths that read no data: their nodes are classes.
#include <fmt/core.h>

#include "planner/rql/translator.h"

namespace rqlstore::planner::from_rql {

// Where two steps meet: a class, which must fit the properties on both sides.
struct Translator::Junction {
  void name(const ExprPtr& named, Pattern& pattern) {
    if (cls) pattern.push_back(filter(make_condition(Op::kSameTerm, {cls, named})));
    cls = named;
  }

  ExprPtr cls;
  std::vector<std::pair<ExprPtr, step::End>> properties;
};

void Translator::close(Junction& junction, Pattern& pattern) {
  if (junction.cls) {
    for (const auto& [property, end] : junction.properties)
      pattern.push_back({step::Fits{end}, {property, junction.cls}});
  } else if (junction.properties.size() > 1) {
    // A node that is left out only has to be possible.
    junction.cls = new_variable("class", Type::member_of(Hierarchy::kClass));
    Pattern some = {{step::Listed{Hierarchy::kClass, step::Listed::List::kOwn}, {junction.cls}}};
    close(junction, some);
    pattern.push_back(filter(make_exists(std::move(some))));
  }
  junction = {};
}

void Translator::schema_path(const Node& path, Pattern& pattern) {
  using Relation = step::Below::Relation;
  const auto class_at = [&](const Node* endpoint, bool must_be_listed) -> ExprPtr {
    const Node* node = endpoint ? endpoint->children[1] : nullptr;
    if (!node) return nullptr;
    return is_class_variable(*node) ? label_variable(*node, pattern, must_be_listed) : class_in(*node);
  };
  Junction junction;
  for (const Node* step : path.children) {
    const Node* end = step->children[rql::kEnd];
    const Label along = label(*step, pattern, true);
    if (along.sort == Label::Sort::kProperty) {
      if (const ExprPtr cls = class_at(step->children[rql::kStart], true)) junction.name(cls, pattern);
      junction.properties.emplace_back(along.expr, step::End::kDomain);
      close(junction, pattern);
      if (const ExprPtr cls = class_at(end, true)) junction.name(cls, pattern);
      junction.properties.emplace_back(along.expr, step::End::kRange);
    } else if (along.sort == Label::Sort::kClass) {
      const ExprPtr cls = class_at(end, false);
      junction.name(cls ? cls : along.expr, pattern);
      if (!cls) continue;
      const bool is_direct = along.direct && !along.is_variable;
      const Relation relation = is_direct           ? Relation::kChild
                                : end->text.empty() ? Relation::kNotSame
                                                    : Relation::kOrSame;
      pattern.push_back({step::Below{Hierarchy::kClass, relation}, {cls, along.expr}});
    } else {
      const Value member = simplified(member_of(collection((*step)[rql::kLabel]), pattern), pattern);
      if (member.is_tuple() || step->children[rql::kStart]) {
        throw mismatch(*step, "a collection in a schema path must be one of classes");
      }
      junction.name(member.expr, pattern);
      const Node* cls = end ? end->children[1] : nullptr;
      if (cls && is_class_variable(*cls)) {
        bind(*cls, member, pattern);
      } else if (cls) {
        junction.name(class_in(*cls), pattern);
      }
    }
  }
  close(junction, pattern);
}

}  // namespace rqlstore::planner::from_rql
