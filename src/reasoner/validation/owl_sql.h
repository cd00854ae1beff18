#pragma once

#include <string>
#include <string_view>

// Common table expressions for the checks of OWL.
namespace rqlstore::validation {

// Starts a WITH clause with `listed (id, property, member, cell)`: the members of the lists in OWL's axioms.
inline constexpr std::string_view kWithListed = R"(
    WITH RECURSIVE cells (id, property, cell) AS (
        SELECT subject, property, object
        FROM ({statements owl:members} UNION ALL {statements owl:distinctMembers} UNION ALL {statements owl:unionOf}
              UNION ALL {statements owl:disjointUnionOf} UNION ALL {statements owl:intersectionOf}) s
        UNION SELECT id, c.property, object FROM cells c JOIN {statements rdf:rest} s ON subject = cell),
    listed AS (
        SELECT id, c.property, object AS member, cell FROM cells c JOIN {statements rdf:first} s ON subject = cell))";

// The value of the literal in a column, as a number.
inline std::string number_in(std::string_view column) {
  return "{extension}.rdf_number_key(" + std::string(column) + ")";
}

}  // namespace rqlstore::validation
