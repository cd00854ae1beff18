// Containers, lists and reifications.
#include <fmt/core.h>

#include "reasoner/validation/check.h"

namespace rqlstore::validation {
namespace {

const std::string kMembers = R"(
    WITH members AS (
        SELECT subject, property, object, value, number
        FROM {statements} s JOIN (
            SELECT id, substring(name FROM '^_([1-9][0-9]*)$')::numeric AS number FROM {properties} WHERE builtin) p
            ON p.id = property
        WHERE number IS NOT NULL AND origin IS NULL),
    containers AS (
        SELECT i.id, c.ancestors FROM {instances} i JOIN {classes} c ON c.id = i.class
        WHERE c.ancestors && ARRAY[{id rdf:Bag}, {id rdf:Seq}, {id rdf:Alt}, {id rdfs:Container}])
)";

constexpr std::string_view kCells = R"(
    SELECT subject FROM ({statements rdf:first} UNION ALL {statements rdf:rest}) s WHERE origin IS NULL
    UNION SELECT object FROM {statements rdf:rest} s WHERE object IS NOT NULL AND origin IS NULL
    UNION SELECT id FROM {instances rdf:List} i WHERE origin IS NULL
    EXCEPT SELECT {id rdf:nil})";

constexpr std::string_view kReifications = R"(
    SELECT id FROM {instances rdf:Statement} i WHERE origin IS NULL
    UNION SELECT subject FROM ({statements rdf:subject} UNION ALL {statements rdf:predicate}
                               UNION ALL {statements rdf:object}) s WHERE origin IS NULL)";

// Every one of `nodes` must have the property exactly once.
void add_exactly_one(std::vector<Check>& checks, const char* rule, std::string_view noun,
                     std::string_view nodes, std::string_view property) {
  checks.push_back({Severity::kError, rule,
                    fmt::format("SELECT id FROM ({0}) n (id) "
                                "WHERE NOT EXISTS (SELECT FROM {{statements {1}}} s WHERE subject = id)",
                                nodes, property),
                    fmt::format("the {} {{s}} has no {}; add one", noun, property)});
  checks.push_back({Severity::kError, rule,
                    fmt::format("SELECT subject, property FROM {{statements {}}} s WHERE origin IS NULL AND "
                                "subject <> {{id rdf:nil}} "
                                "GROUP BY 1, 2 HAVING count(*) > 1",
                                property),
                    fmt::format("the {} {{s}} has more than one {}; keep only one", noun, property)});
}

std::vector<Check> container_checks() {
  return {
      {Severity::kError, "container", kMembers + R"(
           SELECT subject, property, object, value FROM members m WHERE number > 1
           AND NOT EXISTS (SELECT FROM members WHERE subject = m.subject AND number = m.number - 1))",
       "the container {s} has a member {p} but none just before it; number its members from rdf:_1 without "
       "gaps"},
      {Severity::kError, "container",
       kMembers + "SELECT subject, property FROM members GROUP BY 1, 2 HAVING count(*) > 1",
       "the container {s} has more than one {p}; give each member a number of its own"},
      {Severity::kError, "container", kMembers + R"(
           SELECT DISTINCT id FROM containers WHERE {id rdf:Alt} = ANY (ancestors)
           AND NOT EXISTS (SELECT FROM members WHERE subject = id))",
       "the rdf:Alt {s} is empty; give it a default as rdf:_1"},
      {Severity::kWarning, "container",
       kMembers + "SELECT subject FROM members EXCEPT SELECT id FROM containers",
       "{s} has numbered members but is no container; state that it is an rdf:Bag, rdf:Seq or rdf:Alt"},
  };
}

void add_list_checks(std::vector<Check>& checks) {
  for (const char* property : {"rdf:first", "rdf:rest"})
    add_exactly_one(checks, "list", "list node", kCells, property);
  checks.push_back(
      {Severity::kError, "list",
       "SELECT subject, property, NULL, value FROM {statements rdf:rest} s WHERE value IS NOT NULL",
       "the rdf:rest of {s} is the literal {o}; make it a list node or rdf:nil"});
  checks.push_back({Severity::kError, "list",
                    "SELECT subject, property, object, value FROM ({statements rdf:first} UNION ALL "
                    "{statements rdf:rest}) s "
                    "WHERE subject = {id rdf:nil}",
                    "rdf:nil is the empty list, and can have no {p}; remove that statement"});
  // Walks back from the ends, a step by index at a time. What it never reaches runs in a circle.
  checks.push_back({Severity::kError, "list", R"(
      WITH RECURSIVE finite (id) AS (
          SELECT subject FROM {statements rdf:rest} s
          WHERE NOT EXISTS (SELECT FROM {statements rdf:rest} n WHERE n.subject = s.object AND n.subject <> {id rdf:nil})
          UNION SELECT s.subject
          FROM finite, LATERAL (SELECT subject FROM {statements rdf:rest} s WHERE object = finite.id OFFSET 0) s)
      SELECT subject, property, object FROM {statements rdf:rest} s
      WHERE origin IS NULL AND NOT EXISTS (SELECT FROM finite WHERE id = subject))",
                    "the list from {s} runs in a circle; end it with rdf:nil"});
}

void add_reification_checks(std::vector<Check>& checks) {
  for (const char* property : {"rdf:subject", "rdf:predicate", "rdf:object"})
    add_exactly_one(checks, "reification", "reified statement", kReifications, property);
  checks.push_back({Severity::kError, "reification", R"(
      SELECT subject, property, object, value FROM ({statements rdf:subject} UNION ALL {statements rdf:predicate}) s
      WHERE origin IS NULL
      AND (value IS NOT NULL OR (property = {id rdf:predicate} AND starts_with({uri object}::text, '_:'))))",
                    "{o} cannot be the {p} of the reified statement {s}; give a URI"});
}

}  // namespace

std::vector<Check> structure_checks() {
  std::vector<Check> checks = container_checks();
  add_list_checks(checks);
  add_reification_checks(checks);
  return checks;
}

}  // namespace rqlstore::validation
