#include "planner/sparql/triples.h"

#include <algorithm>

#include <fmt/core.h>

#include "types/vocabulary.h"

namespace rqlstore::planner::from_sparql {
namespace {

using Sort = Slot::Sort;

constexpr std::string_view kTextQuery = RQLSTORE_JENA_TEXT "query";

class Expander {
 public:
  Expander(Names& names, std::vector<TriplePattern>& patterns, bool may_search)
      : names_(names), patterns_(patterns), may_search_(may_search) {}

  void triples(const Node& node) {
    const std::vector<const Node*>& said = node[1].children;
    const bool lists_results = node[0].kind == Kind::kCollection &&
                               std::any_of(said.begin(), said.end(), [this](const Node* property) {
                                 return predicate_of(*property).sort == Sort::kSearch;
                               });
    // What else is said of such a list is said of the resource that was found.
    const Slot subject = slot(lists_results ? node[0][0] : node[0]);
    if (!lists_results) describe(subject, node[0]);
    properties(subject, node[1], lists_results ? &node[0] : subject.node);
  }

 private:
  // An offset is unique in the request.
  static Slot anonymous(const Node& node, size_t cell = 0) {
    return {Sort::kBlank, fmt::format("_:-{}-{}", node.offset, cell), &node};
  }

  Slot slot(const Node& node) {
    switch (node.kind) {
      case Kind::kVariable:
        return {Sort::kVariable, node.text, &node};
      case Kind::kBlank:
        return node.text.empty() ? anonymous(node) : Slot{Sort::kBlank, "_:" + node.text, &node};
      case Kind::kPropertyNode:
      case Kind::kCollection:
        return anonymous(node);
      case Kind::kIri:
      case Kind::kPrefixedName:
      case Kind::kIriOrName:
      case Kind::kLiteral:
        return {Sort::kConstant, names_.term(node), &node};
      default:
        return {Sort::kPath, {}, &node};
    }
  }

  void add(const Slot& subject, const Slot& predicate, const Node& object) {
    const Slot end = slot(object);
    names_.count_expansion(subject.text.size() + predicate.text.size(), object.offset);
    patterns_.push_back({subject, predicate, end});
    describe(end, object);
  }

  Slot predicate_of(const Node& property) {
    Slot predicate = slot(property[0]);
    if (may_search_ && predicate.sort == Sort::kConstant && predicate.text == kTextQuery)
      predicate.sort = Sort::kSearch;
    const std::string_view local = list_function_of(predicate.text);
    if (may_search_ && predicate.sort == Sort::kConstant && (local == "member" || local == "index"))
      predicate.sort = Sort::kListMember;
    return predicate;
  }

  // A search gets `results` as the node of its predicate.
  void properties(const Slot& subject, const Node& list, const Node* results) {
    for (const Node* property : list.children) {
      const Slot predicate = predicate_of(*property);
      for (size_t i = 1; i < property->children.size(); ++i) {
        if (predicate.sort == Sort::kSearch) {
          patterns_.push_back(
              {subject, {Sort::kSearch, {}, results}, {Sort::kSearch, {}, property->children[i]}});
        } else if (predicate.sort == Sort::kListMember && predicate.text.ends_with("index")) {
          const Node& pair = (*property)[i];
          if (pair.kind != Kind::kCollection || pair.children.size() != 2)
            throw misuse(pair, "list:index takes (position member)");
          const size_t added = patterns_.size();
          add(subject, predicate, pair[1]);
          patterns_[added].position = slot(pair[0]);
        } else {
          add(subject, predicate, (*property)[i]);
        }
      }
    }
  }

  // Adds what the brackets of a node say about it.
  void describe(const Slot& self, const Node& node) {
    if (node.kind == Kind::kPropertyNode) properties(self, node, &node);
    if (node.kind != Kind::kCollection) return;
    const auto named = [&node](const char* iri) { return Slot{Sort::kConstant, iri, &node}; };
    for (size_t i = 0; i < node.children.size(); ++i) {
      add(anonymous(node, i), named(RQLSTORE_RDF "first"), node[i]);
      patterns_.push_back(
          {anonymous(node, i), named(RQLSTORE_RDF "rest"),
           i + 1 < node.children.size() ? anonymous(node, i + 1) : named(RQLSTORE_RDF "nil")});
    }
  }

  Names& names_;
  std::vector<TriplePattern>& patterns_;
  bool may_search_;
};

void check(const Node& node, Sort sort, const Allowed& allowed) {
  const char* forbidden = sort == Sort::kPath                             ? "a property path"
                          : sort == Sort::kVariable && !allowed.variables ? "a variable"
                          : sort == Sort::kBlank && !allowed.blanks       ? "a blank node"
                                                                          : nullptr;
  if (forbidden == nullptr) return;
  throw misuse(node, fmt::format("{} cannot have {}", allowed.place, forbidden))
      .with_hint(sort == Sort::kVariable ? "For a parameter, leave out DATA and add WHERE {}." : "");
}

}  // namespace

std::string_view list_function_of(std::string_view iri) {
  const bool is_jenas = iri.starts_with("http://jena.apache.org/ARQ/list#") ||
                        iri.starts_with("http://jena.hpl.hp.com/ARQ/list#");
  return is_jenas ? iri.substr(iri.find('#') + 1) : "";
}

void expand_triples(const Node& triples, Names& names, std::vector<TriplePattern>& patterns) {
  Expander(names, patterns, true).triples(triples);
}

std::vector<TriplePattern> expand_template(const Node& group, Names& names, const Allowed& allowed) {
  std::vector<TriplePattern> patterns;
  Expander expander(names, patterns, false);
  const auto add = [&](const Node& element, const Node* graph) {
    if (element.kind != Kind::kTriples)
      throw misuse(element, fmt::format("{} can have only triples", allowed.place));
    const size_t first = patterns.size();
    expander.triples(element);
    for (size_t i = first; i < patterns.size(); ++i) {
      patterns[i].graph = graph;
      for (const Slot* slot : {&patterns[i].subject, &patterns[i].predicate, &patterns[i].object})
        check(*slot->node, slot->sort, allowed);
    }
  };
  for (const Node* element : group.children) {
    if (element->kind != Kind::kGraph || !allowed.graphs) {
      add(*element, nullptr);
      continue;
    }
    const Node& graph = (*element)[0];
    if (graph.kind == Kind::kVariable) check(graph, Sort::kVariable, allowed);
    for (const Node* inner : (*element)[1].children) add(*inner, &graph);
  }
  return patterns;
}

}  // namespace rqlstore::planner::from_sparql
