#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "planner/members.h"
#include "types/standard_names.h"
#include "types/term.h"

namespace rqlstore::planner {

enum class Hierarchy : uint8_t { kClass, kProperty };

// A row of _classes or _properties.
struct Entry {
  Hierarchy hierarchy = Hierarchy::kClass;
  Id id = 0;
  std::string uri;
  bool builtin = false;
  bool meta = false;
  bool literal_type = false;
  std::vector<Id> ancestors;  // with itself
  std::vector<Id> domains;
  std::vector<Id> ranges;
};

// Where the rows of a class's or property's extent are.
struct Extent {
  enum class Filter : uint8_t {
    kNone,         // every row belongs
    kMembers,      // rows whose class or property is one of `members`
    kDescendants,  // rows whose class or property has the entry among its `ancestors`
  };
  struct Scan {
    std::string table;  // quoted and qualified
    bool only = true;   // FROM ONLY
    Filter filter = Filter::kNone;
    std::vector<Id> members;
  };
  // To be joined by UNION ALL. At most a few, whatever the schema; none if the extent is empty.
  std::vector<Scan> scans;
  bool may_repeat = false;      // whether one resource or pair can be in several rows
  uint32_t kinds = 0;           // the xsd::ValueKind bits of a property's objects
  bool is_plain = false;        // all its rows are asserted, and in the unnamed graph alone
  bool has_word_index = false;  // on all its literals
  // Rough estimates: of the rows, and of a property's distinct subjects and objects.
  double rows = 0;
  double subjects = 0;
  double objects = 0;
};

// What the planner knows of a store. A translation holds for as long as these answers do.
class Catalog {
 public:
  virtual ~Catalog() = default;

  // Quoted names of the store's schema and the extension's.
  virtual const std::string& store_schema() = 0;
  virtual const std::string& extension_schema() = 0;

  virtual std::optional<Entry> entry(Hierarchy hierarchy, std::string_view uri) = 0;
  virtual std::optional<Entry> entry(Hierarchy hierarchy, Id id) = 0;
  // Classes and properties with this local name; the first hundred if there are more.
  virtual std::vector<Entry> entries_named(std::string_view local_name) = 0;
  // The local name nearest in spelling, for a hint.
  virtual std::optional<std::string> nearest_name(std::string_view local_name) = 0;
  virtual std::optional<std::string> namespace_uri(std::string_view prefix) = 0;
  // The same, or else what the prefix usually stands for.
  std::optional<std::string> namespace_or_standard(std::string_view prefix) {
    if (auto uri = namespace_uri(prefix)) return uri;
    const std::string_view standard = vocabulary::namespace_of_prefix(prefix);
    return standard.empty() ? std::nullopt : std::optional<std::string>(standard);
  }

  // The queries of the RQL views, by name.
  virtual std::map<std::string, std::string> views() = 0;

  virtual Extent extent(const Entry& entry, bool direct) = 0;
  // Whether any class, or any property, has a parent.
  virtual bool has_links(Hierarchy hierarchy) = 0;
  // A rough estimate of the rows in all class tables, or in all property tables.
  virtual double all_rows(Hierarchy hierarchy) = 0;
  // The xsd::ValueKind bits of all properties together.
  virtual uint32_t all_kinds() = 0;
  // Whether any one property has.
  virtual bool has_several_domains_or_ranges() = 0;
  // Whether some class is the subject of the property. It may miss one.
  virtual bool describes_classes(const Entry& property) = 0;

  // False at the inference level `none`, where SPARQL and RDQL see the bare graph.
  virtual bool shows_hierarchy() = 0;
  // True from the level `rdfs` on, where each class and property is below itself.
  virtual bool shows_reflexive_links() = 0;
  // True at the level `owl-rl`, where equivalent classes or properties are below each other.
  virtual bool links_equivalents() = 0;
  virtual bool has_named_graphs() = 0;
  // Whether SPARQL's default graph is the union of all graphs, and not the unnamed one.
  virtual bool default_graph_is_union() = 0;

  // False between an upgrade of the library and ALTER EXTENSION UPDATE, when only the SQL functions of 0.1.0
  // exist.
  virtual bool is_extension_current() = 0;

  // The SQL type of an expression over typed nulls, such as "lower(NULL::text)", as format_type() names it.
  // Absent if there is no such function.
  virtual std::optional<std::string> sql_type_of(const std::string& expression) = 0;

  // Null unless the store is a union.
  virtual const Members* members() { return nullptr; }
  virtual Shard shard() { return {}; }

  // Throws if the query has been cancelled.
  virtual void check_interrupts() = 0;
};

}  // namespace rqlstore::planner
