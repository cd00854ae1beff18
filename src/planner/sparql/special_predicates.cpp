#include <fmt/format.h>

#include "planner/sparql/translator.h"
#include "types/ascii.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

// Predicates that other stores compute, where a plain one is looked up.
namespace rqlstore::planner::from_sparql {

namespace {

using Relation = step::Below::Relation;

constexpr std::pair<std::string_view, std::string_view> kForeignNamespaces[] = {
    {"http://jena.apache.org/", "Jena"},
    {"http://jena.hpl.hp.com/ARQ/", "Jena"},
    {"java:", "Jena"},
    {"bif:", "Virtuoso"},
    {"http://www.openlinksw.com/schemas/bif#", "Virtuoso"},
    {"http://www.bigdata.com/", "Blazegraph"},
    {"http://www.ontotext.com/owlim/", "GraphDB"},
    {"http://www.ontotext.com/connectors/", "GraphDB"},
    {"http://www.ontotext.com/plugins/", "GraphDB"},
    {"http://www.ontotext.com/fts", "GraphDB"},
    {"http://www.ontotext.com/graphdb/", "GraphDB"},
    {"tag:stardog:api:", "Stardog"},
    {"http://www.openrdf.org/contrib/lucenesail#", "RDF4J"},
    {RQLSTORE_SESAME, "RDF4J"},
    {"http://franz.com/ns/allegrograph/", "AllegroGraph"},
    {"http://qlever.cs.uni-freiburg.de/builtin-functions/", "QLever"},
    {"https://qlever.cs.uni-freiburg.de/", "QLever"},
    {"http://aws.amazon.com/neptune/vocab/", "Neptune"},
    {"http://spinrdf.org/spif#", "TopBraid"},
};

Step strictly_below(Hierarchy hierarchy, const ExprPtr& lower, const ExprPtr& upper) {
  return {step::Below{hierarchy, Relation::kNotEquivalent}, {lower, upper}};
}

Step unless(Pattern pattern) {
  return filter(make_condition(Op::kIsNotTrue, {make_exists(std::move(pattern))}));
}

}  // namespace

// Sesame's: a link with nothing in between. Returns false for any other predicate.
bool Translator::add_direct_link(Pattern& pattern, const ExprPtr& subject, const Expr& predicate,
                                 const ExprPtr& object) {
  const bool is_type = predicate.text == RQLSTORE_SESAME "directType";
  const bool is_of_properties = predicate.text == RQLSTORE_SESAME "directSubPropertyOf";
  if (!is_type && !is_of_properties && predicate.text != RQLSTORE_SESAME "directSubClassOf") return false;
  const Hierarchy hierarchy = is_of_properties ? Hierarchy::kProperty : Hierarchy::kClass;
  const auto link_to = [&](const ExprPtr& upper) {
    return is_type ? Step{step::Instance{true, context_.graphs}, {subject, upper}}
                   : strictly_below(hierarchy, subject, upper);
  };
  const ExprPtr between = new_variable("between", Type::resource());
  pattern.push_back(link_to(object));
  pattern.push_back(unless({link_to(between), strictly_below(hierarchy, between, object)}));
  return true;
}

// As in Jena, a list that nothing else names is any that is not the rest of another.
void Translator::add_list_member(Solutions& solutions, const TriplePattern& triple) {
  const bool is_named =
      triple.subject.sort == Slot::Sort::kConstant || shared(solutions, triple.subject.text) != nullptr;
  const ExprPtr list = operand(solutions, triple.subject, Type::resource(), true);

  if (!is_named) {
    Pattern longer;
    add_link(longer, new_variable("cell", Type::resource()),
             entry_or_constant(Hierarchy::kProperty, RQLSTORE_RDF "rest"), list);
    solutions.pattern.push_back(unless(std::move(longer)));
  }
  const ExprPtr position =
      triple.position ? operand(solutions, *triple.position, {xsd::kTypedInteger}, false) : nullptr;
  const ExprPtr member =
      operand(solutions, triple.object, either(schema_.any_object_type(), Type::resource()), true);
  add_members(solutions.pattern, list, position, member);
}

// The first cell ties the list to the active graph.
void Translator::add_members(Pattern& pattern, const ExprPtr& list, ExprPtr position, const ExprPtr& member) {
  const ExprPtr first = entry_or_constant(Hierarchy::kProperty, RQLSTORE_RDF "first");
  add_link(pattern, list, first, new_variable("first", object_type(first)));
  if (!position) position = new_variable("position", {xsd::kTypedInteger});
  pattern.push_back({step::Member{}, {list, std::move(position), member}});
}

void Translator::warn_if_foreign(const Expr& predicate) {
  for (const auto& [start, store] : kForeignNamespaces) {
    if (!predicate.text.starts_with(start)) continue;
    return schema_.remark(
        {fmt::format("<{}> matches nothing: it is a property function of {}, and plain data here",
                     utf8::excerpt(predicate.text), store),
         list_function_of(predicate.text).empty()
             ? "To search for words, write ?s text:query (property \"words\")."
             : "Of the functions on lists, there are list:member and list:index."});
  }
}

// A name may be absent for good reasons, so only one that differs in case or in its dashes is taken for a
// slip.
void Translator::warn_if_misspelled(Hierarchy hierarchy, const std::string& uri) {
  if (schema_.find(hierarchy, uri) != nullptr) return;
  const auto letters_of = [](std::string_view name) {
    std::string letters = ascii::lower(name);
    std::erase_if(letters, [](char c) { return c == '_' || c == '-'; });
    return letters;
  };
  const std::string_view local = vocabulary::local_name(uri);
  const std::optional<std::string> nearest = schema_.catalog().nearest_name(local);
  if (!nearest || letters_of(*nearest) != letters_of(local)) return;
  const std::string meant = uri.substr(0, uri.size() - local.size()) + *nearest;
  if (schema_.find(hierarchy, meant) == nullptr) return;
  schema_.remark({fmt::format("the store has no {} <{}>",
                              hierarchy == Hierarchy::kClass ? "class" : "property", utf8::excerpt(uri)),
                  fmt::format("Did you mean <{}>?", utf8::excerpt(meant))});
}

}  // namespace rqlstore::planner::from_sparql
