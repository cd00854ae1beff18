// The rules of OWL 2 RL that conclude false. They see what the store's level has inferred.
#include <fmt/core.h>

#include "reasoner/validation/check.h"
#include "reasoner/validation/owl_sql.h"

namespace rqlstore::validation {
namespace {

// The extents of the classes that a query gives, as (id, class).
std::string members_of(std::string_view classes) {
  return fmt::format(R"((
      SELECT DISTINCT i.id, above AS class FROM {{instances}} i
      JOIN (SELECT id, above FROM {{classes}}, unnest(ancestors) above WHERE above IN ({})) c ON c.id = i.class))",
                     classes);
}

// The extents of the properties that a query gives, as (subject, property, object, value).
std::string pairs_of(std::string_view properties) {
  return fmt::format(R"((
      SELECT DISTINCT subject, above AS property, object, value FROM {{statements}} s
      JOIN (SELECT id, above FROM {{properties}}, unnest(ancestors) above WHERE above IN ({})) p ON p.id = s.property))",
                     properties);
}

std::string pairs_of_kind(std::string_view kind) {
  return pairs_of(fmt::format("SELECT id FROM {{instances {}}} i", kind));
}

// A column that is equal for equal objects, and that a join can hash.
std::string object_of(std::string_view row) {
  return fmt::format(
      "coalesce({0}.object::text::bytea, {{extension}}.rdf_sort_key({0}.value) || "
      "coalesce(lower({{extension}}.rdf_language({0}.value)), '')::bytea)",
      row);
}

// Pairs (a, b), once each: those that the statements relate, and those that share a list that `lists`
// accepts.
std::string with_apart(std::string_view statements, std::string_view lists) {
  return fmt::format(R"({},
      apart (a, b) AS (
          SELECT least(subject, object), greatest(subject, object) FROM ({}) s WHERE object IS NOT NULL
          UNION SELECT x.member, y.member FROM listed x JOIN listed y USING (id, property)
          WHERE x.member < y.member AND ({})))",
                     kWithListed, statements, lists);
}

std::string with_disjoint_classes() {
  return with_apart(
      "{statements owl:disjointWith} UNION ALL {statements owl:complementOf}",
      "property = {id owl:disjointUnionOf} OR id IN (SELECT id FROM {instances owl:AllDisjointClasses} i)");
}

// A link says that any member of `lower` is in `upper` too, whatever the store's level.
void add_emptiness_check(std::vector<Check>& checks) {
  const std::string classes = with_disjoint_classes() + R"(,
    links (lower, upper) AS MATERIALIZED (
        SELECT subject, object FROM ({statements rdfs:subClassOf} UNION ALL {statements owl:equivalentClass}) s
        UNION SELECT object, subject FROM {statements owl:equivalentClass} s
        UNION SELECT id, member FROM listed WHERE property = {id owl:intersectionOf}
        UNION SELECT member, id FROM listed WHERE property IN ({id owl:unionOf}, {id owl:disjointUnionOf})
        UNION SELECT r.subject, d.object FROM ({statements owl:hasValue} UNION ALL {statements owl:someValuesFrom}) r
            JOIN {statements owl:onProperty} o USING (subject) JOIN {properties} p ON p.id = o.object
            JOIN {statements rdfs:domain} d ON d.subject = ANY (p.ancestors)),
    clashes AS (SELECT * FROM apart UNION SELECT {id owl:Nothing}, {id owl:Nothing}),
    below (top, id) AS (
        SELECT top, top FROM clashes, unnest(ARRAY[a, b]) top UNION SELECT top, lower FROM below JOIN links ON upper = id)
    SELECT DISTINCT ON (x.id) x.id, NULL, NULL, NULL, a, b
    FROM clashes JOIN below x ON x.top = a JOIN below y ON y.top = b AND y.id = x.id
    WHERE x.id NOT IN (0, {id owl:Nothing}) AND NOT starts_with({uri nullif(x.id, 0)}::text, '_:'))";
  checks.push_back({Severity::kWarning, "unsatisfiable", classes + " AND a <> b ORDER BY x.id, a, b",
                    "{s} can have no members: each would be in both {a} and {b}, which are disjoint"});
  checks.push_back({Severity::kWarning, "unsatisfiable", classes + " AND a = b ORDER BY x.id, a",
                    "{s} can have no members: each would be in {a}, which has none"});
}

void add_class_checks(std::vector<Check>& checks) {
  checks.push_back(
      {Severity::kError, "disjoint",
       with_disjoint_classes() + fmt::format(R"(, members AS {}
              SELECT x.id, {{id rdf:type}}, a, NULL, a, b FROM apart
              JOIN members x ON x.class = a JOIN members y ON y.class = b AND y.id = x.id)",
                                             members_of("SELECT a FROM apart UNION SELECT b FROM apart")),
       "{s} is in both {a} and {b}, which are disjoint; rdf_why tells how it came to be in each"});
  checks.push_back(
      {Severity::kError, "disjoint",
       fmt::format("SELECT id, {{id rdf:type}}, class FROM {} m", members_of("{id owl:Nothing}")),
       "{s} is in owl:Nothing, which has no members; rdf_why tells how"});
}

void add_difference_checks(std::vector<Check>& checks) {
  checks.push_back(
      {Severity::kError, "different", std::string(kWithListed).append(R"(,
      same AS (SELECT subject AS a, object AS b FROM {statements owl:sameAs} s
               UNION SELECT object, subject FROM {statements owl:sameAs} s),
      different AS (SELECT * FROM listed WHERE id IN (SELECT id FROM {instances owl:AllDifferent} i))
      SELECT a, {id owl:sameAs}, b FROM same JOIN {statements owl:differentFrom} d ON (subject, object) = (a, b) WHERE a < b
      UNION SELECT b, {id owl:sameAs}, a FROM same JOIN {statements owl:differentFrom} d ON (subject, object) = (a, b) WHERE a > b
      UNION SELECT a, {id owl:sameAs}, b FROM same JOIN different x ON x.member = a
            JOIN different y ON y.member = b AND y.id = x.id AND y.cell <> x.cell WHERE a < b
      UNION SELECT subject, {id owl:sameAs}, object FROM {statements owl:differentFrom} d WHERE subject = object AND origin IS NULL)"),
       "{s} and {o} are the same but stated to be different; rdf_why tells what makes them the same"});
}

// Two resources may be one under two names, so only literals are counted against a bound above zero.
void add_cardinality_checks(std::vector<Check>& checks) {
  checks.push_back({Severity::kError, "cardinality",
                    fmt::format("SELECT subject, property FROM {} s WHERE value IS NOT NULL GROUP BY 1, 2 "
                                "HAVING count(DISTINCT {}) > 1",
                                pairs_of_kind("owl:FunctionalProperty"), object_of("s")),
                    "{s} has several values for {p}, which is functional; keep only one"});
  checks.push_back({Severity::kError, "cardinality",
                    fmt::format(R"(
      WITH bounds AS (
          SELECT b.subject AS class, p.object AS property, {0} AS most, q.object AS filler, d.object AS datatype
          FROM ({{statements owl:maxCardinality}} UNION ALL {{statements owl:cardinality}}
                UNION ALL {{statements owl:maxQualifiedCardinality}} UNION ALL {{statements owl:qualifiedCardinality}}) b
          JOIN {{statements owl:onProperty}} p USING (subject)
          LEFT JOIN {{statements owl:onClass}} q USING (subject) LEFT JOIN {{statements owl:onDataRange}} d USING (subject))
      SELECT DISTINCT subject, s.property FROM bounds b JOIN {1} m USING (class)
      JOIN {2} s ON s.property = b.property AND subject = m.id
      WHERE (most = 0 OR value IS NOT NULL)
      AND (filler IS NULL OR filler = {{id owl:Thing}} OR (object, filler) IN (SELECT * FROM {3} f))
      AND (datatype IS NULL OR datatype = {{id rdfs:Literal}}
           OR {{extension}}.rdf_datatype(value)::text = {{uri datatype}}::text)
      GROUP BY subject, s.property, class, most HAVING count(DISTINCT {4}) > most)",
                                number_in("b.value"), members_of("SELECT class FROM bounds"),
                                pairs_of("SELECT property FROM bounds"),
                                members_of("SELECT filler FROM bounds"), object_of("s")),
                    "{s} has more values for {p} than one of its classes allows; remove some"});
}

void add_property_checks(std::vector<Check>& checks) {
  checks.push_back({Severity::kError, "irreflexive",
                    fmt::format("SELECT subject, property, object FROM {} s WHERE subject = object",
                                pairs_of_kind("owl:IrreflexiveProperty")),
                    "{p} is irreflexive but relates {s} to itself"});
  checks.push_back(
      {Severity::kError, "asymmetric",
       fmt::format("WITH pairs AS {} SELECT x.subject, x.property, x.object FROM pairs x JOIN pairs y "
                   "ON (y.subject, y.property, y.object) = (x.object, x.property, x.subject) WHERE x.subject "
                   "<= x.object",
                   pairs_of_kind("owl:AsymmetricProperty")),
       "{p} is asymmetric but relates {s} and {o} both ways"});
  checks.push_back({Severity::kError, "disjoint",
                    with_apart("{statements owl:propertyDisjointWith}",
                               "id IN (SELECT id FROM {instances owl:AllDisjointProperties} i)") +
                        fmt::format(R"(, pairs AS {}
              SELECT x.subject, a, x.object, x.value, a, b FROM apart JOIN pairs x ON x.property = a
              JOIN pairs y ON y.property = b AND y.subject = x.subject AND {} = {})",
                                    pairs_of("SELECT a FROM apart UNION SELECT b FROM apart"), object_of("x"),
                                    object_of("y")),
                    "{s} has {o} for both {a} and {b}, which are disjoint"});
  checks.push_back({Severity::kError, "negative",
                    fmt::format(R"(
      SELECT DISTINCT s.subject, s.property, s.object, s.value
      FROM {{statements owl:sourceIndividual}} source JOIN {{statements owl:assertionProperty}} p USING (subject)
      JOIN ({{statements owl:targetIndividual}} UNION ALL {{statements owl:targetValue}}) target USING (subject)
      JOIN {} s ON s.subject = source.object AND s.property = p.object AND {} = {})",
                                pairs_of("SELECT object FROM {statements owl:assertionProperty} p"),
                                object_of("s"), object_of("target")),
                    "{s} {p} {o} holds, but a negative property assertion denies it"});
}

}  // namespace

std::vector<Check> contradiction_checks() {
  std::vector<Check> checks;
  add_class_checks(checks);
  add_emptiness_check(checks);
  add_difference_checks(checks);
  add_cardinality_checks(checks);
  add_property_checks(checks);
  return checks;
}

}  // namespace rqlstore::validation
