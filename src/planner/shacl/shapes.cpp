#include "planner/shacl/shapes.h"

#include <fmt/format.h>

#include "planner/shacl/reading.h"

namespace rqlstore::planner::shacl {

namespace {

using sparql::Kind;

constexpr std::string_view kParameters[] = {"class",
                                            "datatype",
                                            "nodeKind",
                                            "minExclusive",
                                            "minInclusive",
                                            "maxExclusive",
                                            "maxInclusive",
                                            "minLength",
                                            "maxLength",
                                            "pattern",
                                            "languageIn",
                                            "in",
                                            "disjoint",
                                            "not",
                                            "and",
                                            "or",
                                            "xone",
                                            "node",
                                            "property",
                                            "minCount",
                                            "maxCount",
                                            "uniqueLang",
                                            "equals",
                                            "lessThan",
                                            "lessThanOrEquals",
                                            "qualifiedMinCount",
                                            "qualifiedMaxCount",
                                            "closed",
                                            "hasValue",
                                            "sparql"};

// The other properties of SHACL's vocabulary, between spaces.
constexpr std::string_view kOtherProperties =
    " alternativePath ask conforms deactivated declare defaultValue description detail entailment"
    " flags focusNode group ignoredProperties inversePath labelTemplate message name namespace nodeValidator"
    " oneOrMorePath optional order parameter path prefix prefixes propertyValidator qualifiedValueShape"
    " qualifiedValueShapesDisjoint result resultMessage resultPath resultSeverity select severity shapesGraph"
    " shapesGraphWellFormed sourceConstraint sourceConstraintComponent sourceShape suggestedShapesGraph"
    " target targetClass targetNode targetObjectsOf targetSubjectsOf validator value zeroOrMorePath"
    " zeroOrOnePath ";
static_assert(std::size(kParameters) == static_cast<size_t>(Component::kSparql) + 1);

}  // namespace

std::string_view parameter_name(Component component) { return kParameters[static_cast<size_t>(component)]; }

std::vector<std::string> unknown_terms(const ShapesGraph& graph) {
  std::vector<std::string> terms = graph.predicates_in(RQLSTORE_SH);
  std::erase_if(terms, [](std::string_view term) {
    const std::string_view name = term.substr(std::string_view(RQLSTORE_SH).size());
    return std::ranges::count(kParameters, name) > 0 ||
           kOtherProperties.find(fmt::format(" {} ", name)) != std::string_view::npos;
  });
  return terms;
}

std::string Constraint::component_uri() const {
  if (query) return query->component.empty() ? RQLSTORE_SH "SPARQLConstraintComponent" : query->component;
  const std::string_view name = parameter_name(component);
  return fmt::format(RQLSTORE_SH "{:c}{}ConstraintComponent", name[0] - 'a' + 'A', name.substr(1));
}

Shapes::Shapes(const ShapesGraph& graph, const Namer& namer, const std::function<void()>& check_interrupts) {
  read_shapes({graph, namer, check_interrupts, paths_}, shapes_);
  find_stages(shapes_);
}

const Path* Shapes::joined(const Path* first, const Path* second) const {
  if (first == nullptr || second == nullptr) return first == nullptr ? second : first;
  return paths_.add(Kind::kSequence, -1, {first, second});
}

std::string path_text(const Path& path, const Namer& namer) {
  if (path.kind == Kind::kIri) return namer(path.text);
  std::vector<std::string> parts;
  for (const Path* part : path.children)
    parts.push_back(
        fmt::format(fmt::runtime(part->kind == Kind::kIri ? "{}" : "({})"), path_text(*part, namer)));
  if (path.kind == Kind::kInverse) return fmt::format("^{}", parts[0]);
  return path.kind == Kind::kRepeat
             ? parts[0] + path.text
             : fmt::to_string(fmt::join(parts, path.kind == Kind::kSequence ? "/" : "|"));
}

std::string name_of(const Shape& shape, const Namer& namer) {
  if (!shape.node.starts_with("_:")) return namer(shape.node);
  std::string name =
      shape.path != nullptr ? fmt::format("[sh:path {}]", path_text(*shape.path, namer)) : "[...]";
  const Shape* named = shape.referrer;
  while (named != nullptr && named->node.starts_with("_:")) named = named->referrer;
  return named != nullptr        ? fmt::format("{} in {}", name, namer(named->node))
         : shape.path != nullptr ? name
                                 : shape.node;
}

Error ill_formed(const Shape& shape, const Namer& namer, std::string_view fault) {
  return {sqlstate::kInvalidObjectDefinition,
          fmt::format("shape {} is ill-formed: {}", name_of(shape, namer), fault)};
}

}  // namespace rqlstore::planner::shacl
