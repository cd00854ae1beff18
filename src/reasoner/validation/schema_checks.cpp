// Cycles, and names that are undeclared or of two sorts.
#include <fmt/core.h>

#include "reasoner/validation/check.h"
#include "store/catalogue/entry.h"
#include "types/standard_names.h"

namespace rqlstore::validation {
namespace {

struct Hierarchy {
  std::string_view noun;
  std::string_view catalogue;
  std::string_view link;
  std::string_view metaclass;
  std::string_view equivalence;
  int declares;  // the bits of _classes.declares
  // Statements that say something about their subject as a class or property, and so declare it.
  std::string_view descriptions;
};

constexpr Hierarchy kClasses{"class",
                             "{classes}",
                             "rdfs:subClassOf",
                             "rdfs:Class",
                             "owl:equivalentClass",
                             store::kDeclaresClass | store::kDeclaresDatatype,
                             "{statements rdfs:subClassOf}"};
constexpr Hierarchy kProperties{
    "property",
    "{properties}",
    "rdfs:subPropertyOf",
    "rdf:Property",
    "owl:equivalentProperty",
    store::kDeclaresProperty,
    "{statements rdfs:subPropertyOf} UNION ALL {statements rdfs:domain} UNION ALL {statements rdfs:range}"};

void add_checks(std::vector<Check>& checks, const Hierarchy& sort) {
  const std::string links =
      fmt::format("SELECT subject, property, object, value FROM {{statements {}}} s ", sort.link);
  checks.push_back(
      {Severity::kError, "cycle",
       links + fmt::format("JOIN {} above ON above.id = object WHERE origin IS NULL AND subject <> object "
                           "AND subject = ANY (above.ancestors)",
                           sort.catalogue),
       fmt::format(
           "{{s}} is below {{o}}, which is also below {{s}}; remove a link of the cycle, or say {} instead",
           sort.equivalence)});
  checks.push_back({Severity::kWarning, "cycle", links + "WHERE origin IS NULL AND subject = object",
                    "{s} is stated to be below itself; remove that statement"});
  checks.push_back({Severity::kWarning, "undeclared",
                    fmt::format(R"(
      SELECT id FROM {} e WHERE NOT builtin AND NOT starts_with({{uri e.id}}::text, '_:')
      AND NOT EXISTS (SELECT FROM {{instances}} i JOIN {{classes}} c ON c.id = i.class
                      WHERE i.id = e.id AND i.origin IS NULL AND c.declares & {} <> 0)
      AND NOT EXISTS (SELECT FROM ({}) s WHERE subject = e.id AND origin IS NULL))",
                                sort.catalogue, sort.declares, sort.descriptions),
                    fmt::format("{{s}} is used as a {} but never declared; check its spelling, load its "
                                "schema, or state that it is an {}",
                                sort.noun, sort.metaclass)});
}

}  // namespace

std::vector<Check> schema_checks() {
  std::vector<Check> checks;
  add_checks(checks, kClasses);
  add_checks(checks, kProperties);
  checks.push_back(
      {Severity::kWarning, "undeclared",
       "SELECT id FROM {classes} WHERE builtin UNION SELECT id FROM {properties} WHERE builtin",
       "{s} is not a name of its vocabulary; check its spelling and its prefix",
       [](const Candidate& row) { return !vocabulary::standard_role(row.term(Candidate::kSubject).text); }});
  checks.push_back({Severity::kError, "class_and_property",
                    "SELECT id FROM {classes} JOIN {properties} USING (id)",
                    "{s} is used both as a class and as a property; give one of them another name"});
  checks.push_back({Severity::kError, "range", R"(
      SELECT subject, property, NULL, value
      FROM ({statements rdf:type} UNION ALL {statements rdfs:subClassOf} UNION ALL {statements rdfs:subPropertyOf}
            UNION ALL {statements rdfs:domain} UNION ALL {statements rdfs:range}) s
      WHERE value IS NOT NULL AND origin IS NULL)",
                    "the {p} of {s} is the literal {o}; write it as a URI"});
  return checks;
}

}  // namespace rqlstore::validation
