// The built-in rules, under the names that RDF Semantics and OWL 2 Profiles give them.
#include "reasoner/levels.h"

#include <fmt/core.h>

#include <array>

#include "parser/rules/parse.h"
#include "types/ascii.h"
#include "types/error.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

namespace rqlstore::reasoner {
namespace {

constexpr std::array<std::string_view, 4> kNames = {"none", "hierarchy", "rdfs", "owl-rl"};

constexpr std::string_view kHierarchyRules = R"(
[rdfs5: (?p rdfs:subPropertyOf ?q), (?q rdfs:subPropertyOf ?r) -> (?p rdfs:subPropertyOf ?r)]
[rdfs7: (?x ?p ?y), (?p rdfs:subPropertyOf ?q) -> (?x ?q ?y)]
[rdfs9: (?x rdf:type ?c), (?c rdfs:subClassOf ?d) -> (?x rdf:type ?d)]
[rdfs11: (?c rdfs:subClassOf ?d), (?d rdfs:subClassOf ?e) -> (?c rdfs:subClassOf ?e)]
)";

constexpr std::string_view kRdfsRules = R"(
[rdfs2: (?p rdfs:domain ?c), (?x ?p ?y) -> (?x rdf:type ?c)]
[rdfs3: (?p rdfs:range ?c), (?x ?p ?y) -> (?y rdf:type ?c)]
[rdfs12: (?p rdf:type rdfs:ContainerMembershipProperty) -> (?p rdfs:subPropertyOf rdfs:member)]
[rdfs-member: (?x ?p ?y), isMembership(?p) -> (?p rdf:type rdfs:ContainerMembershipProperty)]

# The class tables and the catalogue take only the vocabulary itself.
[rdfs7-type: (?p rdfs:subPropertyOf rdf:type), (?x ?p ?y) -> (?x rdf:type ?y)]
[rdfs7-subclass: (?p rdfs:subPropertyOf rdfs:subClassOf), (?x ?p ?y) -> (?x rdfs:subClassOf ?y)]
[rdfs7-subproperty: (?p rdfs:subPropertyOf rdfs:subPropertyOf), (?x ?p ?y) -> (?x rdfs:subPropertyOf ?y)]
[rdfs7-domain: (?p rdfs:subPropertyOf rdfs:domain), (?x ?p ?y) -> (?x rdfs:domain ?y)]
[rdfs7-range: (?p rdfs:subPropertyOf rdfs:range), (?x ?p ?y) -> (?x rdfs:range ?y)]
[rdfs7-above-type: (rdf:type rdfs:subPropertyOf ?p), (?x rdf:type ?y) -> (?x ?p ?y)]
)";

// The rules that are missing here (eq-trans, cax-*, cls-int2, cls-uni, prp-eqp*) follow from the others and
// the hierarchy. Those that conclude false are checks of rdf_validate.
constexpr std::string_view kOwlRules = R"(
[eq-sym: (?x owl:sameAs ?y) -> (?y owl:sameAs ?x)]
[eq-rep-s: (?s owl:sameAs ?t), (?s ?p ?o) -> (?t ?p ?o)]
[eq-rep-p: (?p owl:sameAs ?q), (?s ?p ?o) -> (?s ?q ?o)]
[eq-rep-o: (?o owl:sameAs ?t), (?s ?p ?o) -> (?s ?p ?t)]

[prp-fp: (?p rdf:type owl:FunctionalProperty), (?x ?p ?y), (?x ?p ?z), notEqual(?y, ?z) -> (?y owl:sameAs ?z)]
[prp-ifp: (?p rdf:type owl:InverseFunctionalProperty), (?x ?p ?z), (?y ?p ?z), notEqual(?x, ?y)
    -> (?x owl:sameAs ?y)]
[prp-symp: (?p rdf:type owl:SymmetricProperty), (?x ?p ?y) -> (?y ?p ?x)]
[prp-trp: (?p rdf:type owl:TransitiveProperty), (?x ?p ?y), (?y ?p ?z) -> (?x ?p ?z)]
[prp-spo2: (?p owl:propertyChainAxiom ?list), listChain(?list, ?x, ?y) -> (?x ?p ?y)]
[prp-inv1: (?p owl:inverseOf ?q), (?x ?p ?y) -> (?y ?q ?x)]
[prp-inv2: (?p owl:inverseOf ?q), (?x ?q ?y) -> (?y ?p ?x)]
[prp-key: (?c owl:hasKey ?list), (?x rdf:type ?c), (?y rdf:type ?c), listAgrees(?list, ?x, ?y), notEqual(?x, ?y)
    -> (?x owl:sameAs ?y)]

[cls-int1: (?c owl:intersectionOf ?list), listForAll(?list, ?x, rdf:type) -> (?x rdf:type ?c)]
[cls-svf1: (?c owl:someValuesFrom ?d), (?c owl:onProperty ?p), (?x ?p ?y), (?y rdf:type ?d) -> (?x rdf:type ?c)]
[cls-avf: (?c owl:allValuesFrom ?d), (?c owl:onProperty ?p), (?x rdf:type ?c), (?x ?p ?y) -> (?y rdf:type ?d)]
[cls-hv1: (?c owl:hasValue ?y), (?c owl:onProperty ?p), (?x rdf:type ?c) -> (?x ?p ?y)]
[cls-hv2: (?c owl:hasValue ?y), (?c owl:onProperty ?p), (?x ?p ?y) -> (?x rdf:type ?c)]
[cls-self1: (?c owl:hasSelf true), (?c owl:onProperty ?p), (?x rdf:type ?c) -> (?x ?p ?x)]
[cls-self2: (?c owl:hasSelf true), (?c owl:onProperty ?p), (?x ?p ?x) -> (?x rdf:type ?c)]
[cls-maxc2: (?c owl:maxCardinality 1), (?c owl:onProperty ?p), (?x rdf:type ?c), (?x ?p ?y), (?x ?p ?z),
    notEqual(?y, ?z) -> (?y owl:sameAs ?z)]
[cls-exact: (?c owl:cardinality 1), (?c owl:onProperty ?p), (?x rdf:type ?c), (?x ?p ?y), (?x ?p ?z),
    notEqual(?y, ?z) -> (?y owl:sameAs ?z)]
[cls-maxqc3: (?c owl:maxQualifiedCardinality 1), (?c owl:onProperty ?p), (?c owl:onClass ?d), (?x rdf:type ?c),
    (?x ?p ?y), (?y rdf:type ?d), (?x ?p ?z), (?z rdf:type ?d), notEqual(?y, ?z) -> (?y owl:sameAs ?z)]
[cls-exactq: (?c owl:qualifiedCardinality 1), (?c owl:onProperty ?p), (?c owl:onClass ?d), (?x rdf:type ?c),
    (?x ?p ?y), (?y rdf:type ?d), (?x ?p ?z), (?z rdf:type ?d), notEqual(?y, ?z) -> (?y owl:sameAs ?z)]
[cls-oo: (?c owl:oneOf ?list), listContains(?list, ?x) -> (?x rdf:type ?c)]

[scm-eqc1: (?c owl:equivalentClass ?d) -> (?c rdfs:subClassOf ?d), (?d rdfs:subClassOf ?c)]
[scm-eqc2: (?c rdfs:subClassOf ?d), (?d rdfs:subClassOf ?c), notBNode(?c), notBNode(?d) -> (?c owl:equivalentClass ?d)]
[scm-eqp1: (?p owl:equivalentProperty ?q) -> (?p rdfs:subPropertyOf ?q), (?q rdfs:subPropertyOf ?p)]
[scm-eqp2: (?p rdfs:subPropertyOf ?q), (?q rdfs:subPropertyOf ?p), notBNode(?p), notBNode(?q)
    -> (?p owl:equivalentProperty ?q)]
[scm-int: (?c owl:intersectionOf ?list), listContains(?list, ?d) -> (?c rdfs:subClassOf ?d)]
[scm-int2: (?c owl:intersectionOf ?list), listForAll(?list, ?d, rdfs:subClassOf) -> (?d rdfs:subClassOf ?c)]
[scm-uni: (?c owl:unionOf ?list), listContains(?list, ?d) -> (?d rdfs:subClassOf ?c)]
[scm-duni: (?c owl:disjointUnionOf ?list), listContains(?list, ?d) -> (?d rdfs:subClassOf ?c)]

# A pattern on the hierarchy never pairs a name with itself, so that case has rules of its own.
[scm-hv0: (?c owl:hasValue ?x), (?c owl:onProperty ?p), (?d owl:hasValue ?x), (?d owl:onProperty ?p)
    -> (?c rdfs:subClassOf ?d)]
[scm-hv: (?c owl:hasValue ?x), (?c owl:onProperty ?p), (?d owl:hasValue ?x), (?d owl:onProperty ?q),
    (?p rdfs:subPropertyOf ?q) -> (?c rdfs:subClassOf ?d)]
[scm-svf0: (?c owl:someValuesFrom ?y), (?c owl:onProperty ?p), (?d owl:someValuesFrom ?y), (?d owl:onProperty ?p)
    -> (?c rdfs:subClassOf ?d)]
[scm-svf1: (?c owl:someValuesFrom ?y), (?c owl:onProperty ?p), (?d owl:someValuesFrom ?z), (?d owl:onProperty ?p),
    (?y rdfs:subClassOf ?z) -> (?c rdfs:subClassOf ?d)]
[scm-svf2: (?c owl:someValuesFrom ?y), (?c owl:onProperty ?p), (?d owl:someValuesFrom ?y), (?d owl:onProperty ?q),
    (?p rdfs:subPropertyOf ?q) -> (?c rdfs:subClassOf ?d)]
[scm-avf0: (?c owl:allValuesFrom ?y), (?c owl:onProperty ?p), (?d owl:allValuesFrom ?y), (?d owl:onProperty ?p)
    -> (?c rdfs:subClassOf ?d)]
[scm-avf1: (?c owl:allValuesFrom ?y), (?c owl:onProperty ?p), (?d owl:allValuesFrom ?z), (?d owl:onProperty ?p),
    (?y rdfs:subClassOf ?z) -> (?c rdfs:subClassOf ?d)]
[scm-avf2: (?c owl:allValuesFrom ?y), (?c owl:onProperty ?p), (?d owl:allValuesFrom ?y), (?d owl:onProperty ?q),
    (?p rdfs:subPropertyOf ?q) -> (?d rdfs:subClassOf ?c)]

@prefix daml: <)" RQLSTORE_DAML R"(>.
[daml-rest: (?x daml:rest ?y), notEqual(?y, daml:nil) -> (?x rdf:rest ?y)]
[daml-nil: (?x daml:rest daml:nil) -> (?x rdf:rest rdf:nil)]
[daml-Thing: (?x daml:hasClass daml:Thing) -> (?x owl:someValuesFrom owl:Thing)]
[daml-equivalentTo: (?x daml:equivalentTo ?y) -> (?x owl:sameAs ?y)]
)";

using Synonym = std::pair<std::string_view, std::string_view>;
constexpr Synonym kDamlClasses[] = {{"Class", "owl:Class"},
                                    {"Datatype", "rdfs:Datatype"},
                                    {"Nothing", "owl:Nothing"},
                                    {"Restriction", "owl:Restriction"},
                                    {"Ontology", "owl:Ontology"},
                                    {"Property", "rdf:Property"},
                                    {"ObjectProperty", "owl:ObjectProperty"},
                                    {"DatatypeProperty", "owl:DatatypeProperty"},
                                    {"TransitiveProperty", "owl:TransitiveProperty"},
                                    {"UniqueProperty", "owl:FunctionalProperty"},
                                    {"UnambiguousProperty", "owl:InverseFunctionalProperty"}};
constexpr Synonym kDamlProperties[] = {{"type", "rdf:type"},
                                       {"first", "rdf:first"},
                                       {"subClassOf", "rdfs:subClassOf"},
                                       {"subPropertyOf", "rdfs:subPropertyOf"},
                                       {"domain", "rdfs:domain"},
                                       {"range", "rdfs:range"},
                                       {"sameClassAs", "owl:equivalentClass"},
                                       {"samePropertyAs", "owl:equivalentProperty"},
                                       {"sameIndividualAs", "owl:sameAs"},
                                       {"differentIndividualFrom", "owl:differentFrom"},
                                       {"disjointWith", "owl:disjointWith"},
                                       {"unionOf", "owl:unionOf"},
                                       {"disjointUnionOf", "owl:disjointUnionOf"},
                                       {"intersectionOf", "owl:intersectionOf"},
                                       {"complementOf", "owl:complementOf"},
                                       {"oneOf", "owl:oneOf"},
                                       {"onProperty", "owl:onProperty"},
                                       {"toClass", "owl:allValuesFrom"},
                                       {"hasClass", "owl:someValuesFrom"},
                                       {"hasValue", "owl:hasValue"},
                                       {"hasClassQ", "owl:onClass"},
                                       {"minCardinality", "owl:minCardinality"},
                                       {"maxCardinality", "owl:maxCardinality"},
                                       {"cardinality", "owl:cardinality"},
                                       {"minCardinalityQ", "owl:minQualifiedCardinality"},
                                       {"maxCardinalityQ", "owl:maxQualifiedCardinality"},
                                       {"cardinalityQ", "owl:qualifiedCardinality"},
                                       {"inverseOf", "owl:inverseOf"}};

std::string owl_rules() {
  std::string text(kOwlRules);
  for (const auto& [daml, owl] : kDamlClasses)
    text += fmt::format("[daml-{0}: (?x rdf:type daml:{0}) -> (?x rdf:type {1})]\n", daml, owl);
  for (const auto& [daml, owl] : kDamlProperties)
    text += fmt::format("[daml-{0}: (?x daml:{0} ?y) -> (?x {1} ?y)]\n", daml, owl);
  return text;
}

}  // namespace

Level level_named(std::string_view name) {
  for (size_t i = 0; i < kNames.size(); ++i) {
    if (kNames[i] == ascii::lower(name)) return static_cast<Level>(i);
  }
  throw Error(sqlstate::kInvalidParameterValue,
              fmt::format("unknown inference level \"{}\"", utf8::excerpt(name)))
      .with_hint("The levels are none, hierarchy, rdfs and owl-rl.");
}

std::string_view name_of(Level level) { return kNames.at(static_cast<size_t>(level)); }

const std::vector<rules::Rule>& rules_of(Level level) {
  static const std::array<std::vector<rules::Rule>, 4> kRules = {
      {{}, rules::parse(kHierarchyRules), rules::parse(kRdfsRules), rules::parse(owl_rules())}};
  return kRules.at(static_cast<size_t>(level));
}

}  // namespace rqlstore::reasoner
