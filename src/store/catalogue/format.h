#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "pg/table.h"

// The fixed tables of a store and their columns, as docs/storage.md describes them.
namespace rqlstore::store {

inline constexpr int32_t kFormat = 1;
inline constexpr int32_t kDefaultTableLimit = 300;
inline constexpr const char* kDefaultInference = "hierarchy";
inline constexpr int32_t kLargestTableLimit = 10000;

// The two hierarchies, and the two families of tables.
enum class Sort : uint8_t { kClass, kProperty };

using TableNumber = int64_t;
inline constexpr TableNumber root_of(Sort sort) { return sort == Sort::kClass ? 1 : 2; }

inline constexpr Id kUnnamedGraph = 0;
inline constexpr char kInferred = 'i';
inline constexpr char kCopy = 'c';

// clang-format off
struct StoreColumn { enum { kFormat, kTableLimit, kVersion, kInference }; };
struct ResourceColumn { enum { kId, kUri, kOutline }; };
struct InstanceColumn { enum { kId, kClass, kUri, kGraphs, kOrigin }; };
struct StatementColumn { enum { kSubject, kProperty, kObject, kValue, kGraphs, kOrigin }; };
struct TableColumn { enum { kNumber, kName, kIsClass, kOwner, kParents, kFeatures }; };
struct EntryColumn { enum { kId, kName, kBuiltin, kParents, kAncestors, kHome, kCopies, kKinds, kCount }; };
struct ClassColumn { enum { kMeta = EntryColumn::kCount, kLiteralType, kDeclares }; };
struct PropertyColumn { enum { kStatedDomains = EntryColumn::kCount, kStatedRanges, kDomains, kRanges }; };
struct RuleColumn { enum { kName, kRule }; };
// clang-format on

enum class Shape : uint8_t {
  kStore,
  kResources,
  kTables,
  kClasses,
  kProperties,
  kInstances,
  kStatements,
  kRules
};
inline constexpr Shape entries_shape(Sort sort) {
  return sort == Sort::kClass ? Shape::kClasses : Shape::kProperties;
}
inline constexpr Shape rows_shape(Sort sort) {
  return sort == Sort::kClass ? Shape::kInstances : Shape::kStatements;
}
inline constexpr const char* key_column(Sort sort) { return sort == Sort::kClass ? "class" : "property"; }

const char* table_name(Shape shape);
pg::Table open_table(Oid relid, Shape shape, pg::Access access);

// The SQL that creates the fixed tables in an existing schema.
std::string creation_sql(const std::string& quoted_schema);
// The SQL that makes an empty store of them.
std::string first_rows_sql(const std::string& quoted_schema, int32_t table_limit);
// The names of the fixed tables other than the two roots.
std::vector<const char*> catalogue_tables();

}  // namespace rqlstore::store
