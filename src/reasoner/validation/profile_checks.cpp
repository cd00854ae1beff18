// The axioms that lie outside OWL 2 RL, in a store at that level.
#include <fmt/core.h>

#include "reasoner/validation/check.h"
#include "reasoner/validation/owl_sql.h"

namespace rqlstore::validation {
namespace {

constexpr std::string_view kAtOwlRl = "EXISTS (SELECT FROM {store} WHERE inference = 'owl-rl')";

// Follows each axiom down its class expressions. One that is `concluded` stands on the superclass side. A
// named class's own definition counts only where it is the axiom.
constexpr std::string_view kPlaces = R"(,
    constructs AS (
        {statements owl:someValuesFrom} UNION ALL {statements owl:allValuesFrom} UNION ALL {statements owl:complementOf}
        UNION ALL {statements owl:unionOf} UNION ALL {statements owl:intersectionOf} UNION ALL {statements owl:oneOf}
        UNION ALL {statements owl:minCardinality} UNION ALL {statements owl:minQualifiedCardinality}
        UNION ALL {statements owl:maxCardinality} UNION ALL {statements owl:maxQualifiedCardinality}
        UNION ALL {statements owl:cardinality} UNION ALL {statements owl:qualifiedCardinality}
        UNION ALL {statements owl:onClass} UNION ALL {statements owl:withRestrictions}
        UNION ALL {statements owl:datatypeComplementOf}),
    anonymous AS (SELECT DISTINCT subject AS node FROM constructs WHERE starts_with({uri subject}::text, '_:')),
    parts (whole, node, flips) AS (
        SELECT subject, object, property IN ({id owl:complementOf}, {id owl:onClass}) FROM constructs
        UNION ALL SELECT id, member, false FROM listed WHERE property IN ({id owl:unionOf}, {id owl:intersectionOf})),
    axioms AS (
        SELECT subject, property, object
        FROM ({statements rdfs:subClassOf} UNION ALL {statements owl:equivalentClass} UNION ALL {statements owl:disjointWith}
              UNION ALL {statements rdfs:domain} UNION ALL {statements rdfs:range}) s WHERE origin IS NULL
        UNION ALL SELECT id, {id rdf:type}, class FROM {instances} i JOIN anonymous ON node = class WHERE origin IS NULL),
    sides (concluded) AS (VALUES (false), (true)),
    places (subject, property, object, node, concluded) AS (
        SELECT a.*, node, concluded FROM axioms a JOIN anonymous ON node = subject, sides
        WHERE CASE property WHEN {id owl:equivalentClass} THEN true ELSE NOT concluded AND property <> {id rdf:type} END
        UNION SELECT a.*, node, concluded FROM axioms a JOIN anonymous ON node = object, sides
        WHERE property = {id owl:equivalentClass} OR concluded = (property <> {id owl:disjointWith})
        UNION SELECT subject, property, object, subject, concluded FROM constructs, sides
        WHERE subject NOT IN (SELECT node FROM anonymous)
        UNION SELECT subject, property, object, parts.node, concluded <> flips
        FROM places JOIN parts ON whole = places.node JOIN anonymous ON anonymous.node = parts.node))";

}  // namespace

std::vector<Check> profile_checks() {
  const std::string misplaced = fmt::format(R"({}{}
      SELECT DISTINCT p.subject, p.property, p.object, NULL, c.property FROM places p JOIN constructs c ON c.subject = node
      WHERE {} AND CASE
          WHEN c.property IN ({{id owl:intersectionOf}}, {{id owl:onClass}}) THEN false
          WHEN c.property IN ({{id owl:someValuesFrom}}, {{id owl:unionOf}}, {{id owl:oneOf}}) THEN concluded
          WHEN c.property IN ({{id owl:allValuesFrom}}, {{id owl:complementOf}}) THEN NOT concluded
          WHEN c.property IN ({{id owl:maxCardinality}}, {{id owl:maxQualifiedCardinality}}) THEN NOT concluded OR {} > 1
          ELSE true END)",
                                            kWithListed, kPlaces, kAtOwlRl, number_in("c.value"));
  return {
      {Severity::kWarning, "outside-owl-rl", misplaced,
       "the {p} axiom of {s} uses {a} where OWL 2 RL does not allow it, so it is applied only in part"},
      {Severity::kWarning, "outside-owl-rl",
       fmt::format("SELECT subject, property, object FROM {{statements owl:disjointUnionOf}} s WHERE {}",
                   kAtOwlRl),
       "the {p} axiom of {s} lies outside OWL 2 RL, so it is applied only in part"},
      {Severity::kWarning, "outside-owl-rl",
       fmt::format("SELECT id, {{id rdf:type}}, class FROM {{instances owl:ReflexiveProperty}} i WHERE {}",
                   kAtOwlRl),
       "that {s} is reflexive lies outside OWL 2 RL, so it is not applied"},
  };
}

}  // namespace rqlstore::validation
