#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rqlstore::planner {

// What a view of rdf_create_view reads: a row for each instance of a class, and a column for each property.
struct ClassTable {
  struct Column {
    std::string property;
    bool is_array = false;
  };

  std::string cls;
  std::vector<Column> columns;
  // If not empty, a literal that has a language must have this one.
  std::string language;

  // Views keep this text: a line for each part, with "class", "one", "all" or "language" and a term.
  std::string text() const;
  static ClassTable read(std::string_view text);
};

}  // namespace rqlstore::planner
