#include <algorithm>

#include <fmt/format.h>

#include "parser/sparql/parse.h"
#include "planner/shacl/reading.h"
#include "types/term.h"
#include "types/vocabulary.h"

// SHACL-SPARQL: the constraints of sh:sparql, and those of the components that a graph defines.
namespace rqlstore::planner::shacl {

namespace {

using sparql::Kind;
using sparql::Node;
using Sort = Parameters::Sort;
using Values = std::map<std::string, std::string>;

constexpr size_t kMostCombinations = 1000;

bool is_variable(const Node* node, std::string_view name) {
  return node != nullptr && node->kind == Kind::kVariable && node->text == name;
}

bool has_in_a_triple(const Node* node, std::string_view name, bool is_in_triples = false) {
  if (node == nullptr || node->kind == Kind::kFilter) return false;
  return (is_in_triples && is_variable(node, name)) ||
         std::ranges::any_of(node->children, [&](const Node* child) {
           return has_in_a_triple(child, name, is_in_triples || node->kind == Kind::kTriples);
         });
}

bool projects(const Node& query, std::string_view name) {
  const Node& result = query[sparql::kResult];
  if (result.kind == Kind::kStar) return has_in_a_triple(query.children[sparql::kWhere], name);
  return std::ranges::any_of(result.children, [&](const Node* item) { return is_variable(item, name); });
}

class QueryReader {
 public:
  QueryReader(const Source& source, Shape& shape)
      : source_(source), shape_(shape), said_(source, shape, shape.node) {}

  void read_constraints() {
    for (const std::string& node : said_.all("sparql", Sort::kResource)) {
      if (Parameters(source_, shape_, node).is_true("deactivated")) continue;
      EmbeddedQuery query;
      query.source = node;
      add(std::move(query), node, "select");
    }
  }

  void read_component(const std::string& component) {
    const std::vector<Values> uses =
        component.starts_with(RQLSTORE_SH) ? std::vector<Values>() : uses_of(component);
    if (uses.empty()) return;
    const Parameters said(source_, shape_, component);
    std::vector<std::string> validators =
        said.all(shape_.path != nullptr ? "propertyValidator" : "nodeValidator", Sort::kResource);
    const char* form = validators.empty() ? "ask" : "select";
    if (validators.empty()) validators = said.all("validator", Sort::kResource);
    // SHACL has a constraint ignored if nothing validates it.
    if (validators.empty()) return;
    for (const Values& values : uses) {
      EmbeddedQuery query;
      query.component = component;
      query.parameters = values;
      query.messages = said.all("message", Sort::kText);
      add(std::move(query), validators[0], form);
    }
  }

 private:
  // A constraint for each way to give the parameters the shape's values. None if it lacks one that is needed.
  std::vector<Values> uses_of(const std::string& component) const {
    std::vector<Values> uses(1);
    for (const std::string& node : Parameters(source_, shape_, component).all("parameter", Sort::kResource)) {
      const Parameters parameter(source_, shape_, node);
      const std::string predicate = parameter.one("path", Sort::kIri);
      const std::vector<std::string> values = source_.graph.objects(shape_.node, predicate);
      if (values.empty() && parameter.is_true("optional")) continue;
      if (uses.size() * values.size() > kMostCombinations)
        said_.fail(
            fmt::format("it uses {} in more than {} ways", source_.namer(component), kMostCombinations));
      for (Values& use : std::exchange(uses, {})) {
        for (const std::string& value : values)
          uses.emplace_back(use)[std::string(vocabulary::local_name(predicate))] = value;
      }
    }
    std::erase_if(uses, [](const Values& use) { return use.empty(); });
    return uses;
  }

  void add(EmbeddedQuery query, const std::string& node, const char* form) {
    const Parameters said(source_, shape_, node);
    const std::string text(decode(said.one(form, Sort::kString)).text);
    try {
      query.tree = sparql::parse_query(text);
    } catch (const Error& error) {
      said_.fail(fmt::format("at byte {} of its sh:{}: {}", error.offset + 1, form, error.message));
    }
    if (query.query().text != form) said_.fail(fmt::format("its sh:{0} is no {0} query", form));
    if (std::vector<std::string> own = said.all("message", Sort::kText); !own.empty())
      query.messages = std::move(own);
    read_prefixes(said, query);
    check_prebinding(query);
    put_path(query.tree);
    shape_.constraints.push_back(
        {Component::kSparql, {}, {}, std::make_shared<const EmbeddedQuery>(std::move(query))});
  }

  void read_prefixes(const Parameters& said, EmbeddedQuery& query) const {
    std::set<std::string> seen;
    for (std::vector<std::string> pending = said.all("prefixes", Sort::kResource); !pending.empty();) {
      const auto [node, is_new] = seen.insert(std::move(pending.back()));
      pending.pop_back();
      if (!is_new) continue;
      std::ranges::move(source_.graph.objects(*node, RQLSTORE_OWL "imports"), std::back_inserter(pending));
      for (const std::string& declaration :
           Parameters(source_, shape_, *node).all("declare", Sort::kResource)) {
        const Parameters declared(source_, shape_, declaration);
        const std::string prefix(decode(declared.one("prefix", Sort::kString)).text);
        const std::string uri(decode(declared.one("namespace", Sort::kLiteral)).text);
        if (query.prefixes.emplace(prefix, uri).first->second != uri)
          said_.fail(fmt::format("its query has two meanings for the prefix \"{}\"", prefix));
      }
    }
  }

  // What SHACL forbids, since it would make the meaning of a variable's value from outside unclear.
  void check_prebinding(const EmbeddedQuery& query) const {
    const auto is_prebound = [&](const std::string& name) {
      return name == "this" || name == "shapesGraph" || name == "currentShape" ||
             (name == "value" && query.is_ask()) || query.parameters.contains(name);
    };
    for (const Node& node : query.tree.nodes()) {
      const char* forbidden = node.kind == Kind::kMinus     ? "MINUS"
                              : node.kind == Kind::kService ? "SERVICE"
                              : node.kind == Kind::kValues  ? "VALUES"
                              : node.kind == Kind::kFrom    ? "FROM"
                                                            : nullptr;
      if (forbidden != nullptr) said_.fail(fmt::format("its query cannot have {}", forbidden));
      if (node.kind == Kind::kAlias && is_prebound(node[1].text))
        said_.fail(fmt::format("its query cannot bind ${}", node[1].text));
      if (node.kind == Kind::kQuery && &node != &query.query() && !projects(node, "this"))
        said_.fail("each subquery of its query must select $this");
    }
  }

  void put_path(sparql::Tree& tree) const {
    for (const Node& node : tree.nodes()) {
      if (node.kind != Kind::kProperty || !is_variable(node.children[0], "PATH")) continue;
      if (shape_.path == nullptr) said_.fail("$PATH needs a sh:path");
      const_cast<Node&>(node).children[0] = shape_.path;  // the tree is our own
    }
  }

  const Source& source_;
  Shape& shape_;
  Parameters said_;
};

}  // namespace

void read_queries(const Source& source, const std::vector<std::string>& components, Shape& shape) {
  QueryReader reader(source, shape);
  reader.read_constraints();
  for (const std::string& component : components) reader.read_component(component);
}

}  // namespace rqlstore::planner::shacl
