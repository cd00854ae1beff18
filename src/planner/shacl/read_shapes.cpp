#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "planner/shacl/reading.h"
#include "types/sparql/regex.h"
#include "types/term.h"
#include "types/vocabulary.h"

// The shapes, their targets, and the constraints of SHACL Core.
namespace rqlstore::planner::shacl {

namespace {

using Sort = Parameters::Sort;
using enum Component;

// A component that has one parameter.
struct Syntax {
  enum Flag : uint8_t { kRepeats = 1, kIsList = 2, kOfShapes = 4, kNeedsPath = 8 };

  Component component;
  Sort sort;
  int flags = 0;
};

constexpr int kShapeLists = Syntax::kRepeats | Syntax::kIsList | Syntax::kOfShapes;
constexpr Syntax kSyntax[] = {
    {kClass, Sort::kIri, Syntax::kRepeats},
    {kDatatype, Sort::kIri},
    {kNodeKind, Sort::kIri},
    {kMinCount, Sort::kCount, Syntax::kNeedsPath},
    {kMaxCount, Sort::kCount, Syntax::kNeedsPath},
    {kMinExclusive, Sort::kLiteral},
    {kMinInclusive, Sort::kLiteral},
    {kMaxExclusive, Sort::kLiteral},
    {kMaxInclusive, Sort::kLiteral},
    {kMinLength, Sort::kCount},
    {kMaxLength, Sort::kCount},
    {kPattern, Sort::kString, Syntax::kRepeats},
    {kLanguageIn, Sort::kString, Syntax::kIsList},
    {kIn, Sort::kAny, Syntax::kIsList},
    {kHasValue, Sort::kAny, Syntax::kRepeats},
    {kEquals, Sort::kIri, Syntax::kRepeats},
    {kDisjoint, Sort::kIri, Syntax::kRepeats},
    {kLessThan, Sort::kIri, Syntax::kRepeats | Syntax::kNeedsPath},
    {kLessThanOrEquals, Sort::kIri, Syntax::kRepeats | Syntax::kNeedsPath},
    {kNot, Sort::kResource, Syntax::kRepeats | Syntax::kOfShapes},
    {kAnd, Sort::kResource, kShapeLists},
    {kOr, Sort::kResource, kShapeLists},
    {kXone, Sort::kResource, kShapeLists},
    {kNode, Sort::kResource, Syntax::kRepeats | Syntax::kOfShapes},
    {kProperty, Sort::kResource, Syntax::kRepeats | Syntax::kOfShapes},
};

// In the order of Target::Sort.
constexpr std::array kTargets = {"targetNode", "targetClass", "targetSubjectsOf", "targetObjectsOf"};
constexpr std::array<std::string_view, 6> kNodeKinds = {RQLSTORE_SH "IRI",
                                                        RQLSTORE_SH "BlankNode",
                                                        RQLSTORE_SH "Literal",
                                                        RQLSTORE_SH "BlankNodeOrIRI",
                                                        RQLSTORE_SH "BlankNodeOrLiteral",
                                                        RQLSTORE_SH "IRIOrLiteral"};

class ShapeReader {
 public:
  ShapeReader(const Source& source, std::deque<Shape>& shapes)
      : source_(source),
        graph_(source.graph),
        shapes_(shapes),
        node_shapes_(graph_.instances_of(RQLSTORE_SH "NodeShape")),
        property_shapes_(graph_.instances_of(RQLSTORE_SH "PropertyShape")),
        classes_(graph_.instances_of(vocabulary::kClass)),
        components_(graph_.instances_of(RQLSTORE_SH "ConstraintComponent")) {
    for (const std::string& parent : graph_.subjects_with(RQLSTORE_SH "property")) {
      for (const std::string& child : graph_.objects(parent, RQLSTORE_SH "property"))
        parents_.emplace(child, parent);
    }
  }

  void read() {
    if (!graph_.subjects_with(RQLSTORE_SH "entailment").empty())
      throw Error(sqlstate::kFeatureNotSupported, "sh:entailment is not supported")
          .with_detail("Shapes are checked against the asserted triples.");
    std::set<std::string> starts(node_shapes_.begin(), node_shapes_.end());
    starts.insert(property_shapes_.begin(), property_shapes_.end());
    for (const char* target : {kTargets[0], kTargets[1], kTargets[2], kTargets[3], "target"}) {
      for (std::string& node : graph_.subjects_with(fmt::format(RQLSTORE_SH "{}", target)))
        starts.insert(std::move(node));
    }
    // Blank nodes come last, so that most are reached from a shape that has a name.
    size_t done = 0;
    for (const bool is_blank : {false, true}) {
      for (const std::string& node : starts) {
        if (node.starts_with("_:") == is_blank) shape_of(node, nullptr);
      }
      for (; done < shapes_.size(); ++done) fill(shapes_[done]);
    }
  }

 private:
  static bool is_among(const std::string& node, const ShapesGraph::Terms& sorted) {
    return std::ranges::binary_search(sorted, node);
  }

  // Its path is read at once, and the rest in its turn.
  const Shape* shape_of(const std::string& node, const Shape* referrer) {
    const auto [known, is_new] = numbers_.try_emplace(node, shapes_.size());
    if (!is_new) return &shapes_[known->second];
    Shape& shape = shapes_.emplace_back();
    shape.number = known->second;
    shape.node = node;
    shape.referrer = referrer;
    if (const auto path = Parameters(source_, shape, node).at_most_one("path", Sort::kResource))
      shape.path = read_path(source_, shape, *path);
    return &shape;
  }

  void fill(Shape& shape) {
    source_.check_interrupts();
    const Parameters said(source_, shape, shape.node);
    shape.severity = said.at_most_one("severity", Sort::kIri).value_or(RQLSTORE_SH "Violation");
    shape.messages = said.all("message", Sort::kText);
    if (said.is_true("deactivated")) return;
    if (shape.path != nullptr && is_among(shape.node, node_shapes_))
      said.fail("a sh:NodeShape cannot have a sh:path");
    if (shape.path == nullptr && is_among(shape.node, property_shapes_))
      said.fail("a sh:PropertyShape needs a sh:path");
    read_targets(said, shape);
    for (const Syntax& syntax : kSyntax) read_constraints(said, syntax, shape);
    if (said.is_true("uniqueLang")) add(said, shape, {kUniqueLang}, true);
    read_closed(said, shape);
    read_qualified(said, shape);
    read_queries(source_, components_, shape);
  }

  void read_targets(const Parameters& said, Shape& shape) const {
    if (!said.all("target", Sort::kAny).empty())
      said.fail("sh:target, of SHACL's advanced features, is not supported");
    for (size_t sort = 0; sort < kTargets.size(); ++sort) {
      for (std::string& term : said.all(kTargets.at(sort), sort == 0 ? Sort::kAny : Sort::kIri))
        shape.targets.push_back({static_cast<Target::Sort>(sort), std::move(term)});
    }
    if (is_among(shape.node, classes_) &&
        (is_among(shape.node, node_shapes_) || is_among(shape.node, property_shapes_)))
      shape.targets.push_back({Target::Sort::kClass, shape.node});
  }

  static void add(const Parameters& said, Shape& shape, Constraint constraint, bool needs_path) {
    if (needs_path && shape.path == nullptr)
      said.fail(fmt::format("sh:{} needs a sh:path", parameter_name(constraint.component)));
    shape.constraints.push_back(std::move(constraint));
  }

  void read_constraints(const Parameters& said, const Syntax& syntax, Shape& shape) {
    const std::string_view name = parameter_name(syntax.component);
    const auto has = [&](Syntax::Flag flag) { return (syntax.flags & flag) != 0; };
    const Sort sort = has(Syntax::kIsList) ? Sort::kAny : syntax.sort;
    if (!has(Syntax::kRepeats)) said.at_most_one(name, sort);
    for (const std::string& value : said.all(name, sort)) {
      Constraint constraint{syntax.component, has(Syntax::kIsList) ? said.members(name, value, syntax.sort)
                                                                   : std::vector{value}};
      for (const std::string& node : has(Syntax::kOfShapes) ? constraint.terms : ShapesGraph::Terms())
        constraint.shapes.push_back(shape_of(node, &shape));
      complete(said, constraint);
      add(said, shape, std::move(constraint), has(Syntax::kNeedsPath));
    }
  }

  void complete(const Parameters& said, Constraint& constraint) const {
    const auto value = [&] { return source_.namer(constraint.terms[0]); };
    if (constraint.component == kNodeKind && std::ranges::count(kNodeKinds, constraint.terms[0]) == 0)
      said.fail(fmt::format("{} is no value of sh:nodeKind", value()));
    if (constraint.component == kProperty && constraint.shapes[0]->path == nullptr)
      said.fail(fmt::format("its sh:property {} has no sh:path", value()));
    if (constraint.component != kPattern) return;
    constraint.terms.push_back(
        said.at_most_one("flags", Sort::kString).value_or(encode(TermView::literal(""))));
    if (!sparql::Regex::compile(decode(constraint.terms[0]).text, decode(constraint.terms[1]).text,
                                source_.check_interrupts))
      said.fail(fmt::format("its sh:pattern {} is no regular expression, or has unknown sh:flags", value()));
  }

  static void read_closed(const Parameters& said, Shape& shape) {
    const std::optional<std::string> ignored = said.at_most_one("ignoredProperties", Sort::kAny);
    Constraint closed{
        kClosed, ignored ? said.members("ignoredProperties", *ignored, Sort::kIri) : ShapesGraph::Terms()};
    for (const Constraint& each : shape.constraints) {
      if (each.component == kProperty && each.shapes[0]->path->kind == sparql::Kind::kIri)
        closed.terms.push_back(each.shapes[0]->path->text);
    }
    if (said.is_true("closed")) shape.constraints.push_back(std::move(closed));
  }

  void read_qualified(const Parameters& said, Shape& shape) {
    const std::optional<std::string> counted = said.at_most_one("qualifiedValueShape", Sort::kResource);
    if (!counted) return;
    std::vector<const Shape*> shapes = {shape_of(*counted, &shape)};
    for (const std::string& sibling :
         said.is_true("qualifiedValueShapesDisjoint") ? siblings_of(shape) : std::set<std::string>()) {
      if (sibling != *counted) shapes.push_back(shape_of(sibling, &shape));
    }
    for (const Component component : {kQualifiedMinCount, kQualifiedMaxCount}) {
      if (const auto count = said.at_most_one(parameter_name(component), Sort::kCount))
        add(said, shape, {component, {*count}, shapes}, true);
    }
  }

  std::set<std::string> siblings_of(const Shape& shape) const {
    std::set<std::string> siblings;
    for (auto [parent, end] = parents_.equal_range(shape.node); parent != end; ++parent) {
      for (const std::string& property : graph_.objects(parent->second, RQLSTORE_SH "property")) {
        for (std::string& node :
             Parameters(source_, shape, property).all("qualifiedValueShape", Sort::kResource))
          siblings.insert(std::move(node));
      }
    }
    return siblings;
  }

  const Source& source_;
  const ShapesGraph& graph_;
  std::deque<Shape>& shapes_;
  ShapesGraph::Terms node_shapes_;
  ShapesGraph::Terms property_shapes_;
  ShapesGraph::Terms classes_;
  ShapesGraph::Terms components_;
  std::multimap<std::string, std::string> parents_;
  std::map<std::string, size_t> numbers_;
};

}  // namespace

void read_shapes(const Source& source, std::deque<Shape>& shapes) { ShapeReader(source, shapes).read(); }

}  // namespace rqlstore::planner::shacl
