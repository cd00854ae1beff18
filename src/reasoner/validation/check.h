#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "store/read/relations.h"
#include "types/term.h"

namespace rqlstore::validation {

enum class Severity : uint8_t { kError, kWarning, kInfo };

// A row of a check's query. Its resources are looked up only when they are asked for.
class Candidate {
 public:
  enum Column : uint8_t { kSubject, kPredicate, kObject, kValue, kA, kB };

  virtual ~Candidate() = default;
  // The column must not be null.
  virtual TermView term(Column column) const = 0;
};

// One set-oriented query, each of whose rows is a violation.
struct Check {
  Severity severity;
  std::string rule;
  // For store::Relations. The columns are the ids of a subject, a predicate and an object, an rdf_literal in
  // place of the object, and the ids of two more resources. All but the first may be null or left off.
  std::string sql;
  // Says what is wrong and what would mend it. {s}, {p}, {o}, {a} and {b} stand for the columns.
  std::string message;
  // For what SQL cannot tell: if set, only the rows for which it holds are violations.
  std::function<bool(const Candidate&)> confirms = nullptr;
};

// Each of these has a file of its own, and validator.cpp lists them.
std::vector<Check> contradiction_checks();
std::vector<Check> domain_and_range_checks();
std::vector<Check> profile_checks();
std::vector<Check> schema_checks();
std::vector<Check> structure_checks();
// This one reads the store to make them: a row for each profile of OWL 2.
std::vector<Check> profile_report(const store::Relations& relations);

}  // namespace rqlstore::validation
