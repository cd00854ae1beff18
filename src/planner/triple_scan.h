#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// A pattern whose class or property is not known could be in any table. The SQL reads it as ONLY _statements
// under a special alias, and the executor puts a scan in that table's place which finds triples by subject,
// property or object. Types are triples of rdf:type there.
namespace rqlstore::planner {

struct TripleScan {
  bool types = false;
  bool statements = false;
  // Also what the hierarchies imply, each triple once. The column `graphs` is then of no use.
  bool implied = false;
  // These two go with `implied`.
  bool reflexive_links = false;
  bool unnamed_graph_only = false;
  // For estimates: the one class, or with `statements` the one property, that the SQL asks for. Zero if there
  // is none.
  int64_t label = 0;

  std::string name() const {
    return std::string(kStart) + (types ? "t" : "") + (statements ? "s" : "") + (implied ? "i" : "") +
           (reflexive_links ? "r" : "") + (unnamed_graph_only ? "u" : "") +
           (label != 0 ? std::to_string(label) : "");
  }

  // A constant of the SQL can pass for one.
  static bool may_be_in(std::string_view sql) { return sql.find(kStart) != std::string_view::npos; }

  // Takes a name, and whatever follows it.
  static std::optional<TripleScan> named(std::string_view alias) {
    if (!alias.starts_with(kStart)) return std::nullopt;
    const auto has = [alias](char flag) { return alias.find(flag, kStart.size()) != std::string_view::npos; };
    TripleScan scan{has('t'), has('s'), has('i'), has('r'), has('u')};
    alias.remove_prefix(std::min(alias.find_first_not_of("tsiru", kStart.size()), alias.size()));
    std::from_chars(alias.begin(), alias.end(), scan.label);
    return scan;
  }

 private:
  static constexpr std::string_view kStart = "*triples* ";
};

}  // namespace rqlstore::planner
