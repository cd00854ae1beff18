#include "store/catalogue/indexes.h"

#include <fmt/core.h>

#include "pg/extension.h"
#include "pg/indexes.h"

namespace rqlstore::store {
namespace {

std::string predicate_of(const Index& index) {
  return index.not_null.empty() ? "" : fmt::format(" WHERE {} IS NOT NULL", index.not_null);
}

}  // namespace

std::string Index::definition() const {
  const std::string keys =
      key_function.empty() ? std::string(columns) : fmt::format("{}({})", key_function, columns);
  return fmt::format("{} ({}){}", method, keys, predicate_of(*this));
}

std::string Index::sql() const {
  if (!key_function.empty())
    return fmt::format("({}.{}({}))", pg::extension().quoted_schema, key_function, columns);
  return fmt::format("USING {} ({}){}{}", method, columns,
                     method == "gin" ? " WITH (gin_pending_list_limit = 256)" : "", predicate_of(*this));
}

std::string Index::label() const {
  return key_function.empty() ? fmt::format("{} ({})", method, columns) : std::string(key_function);
}

std::vector<Index> indexes_for(Sort sort, uint32_t features) {
  const bool is_class = sort == Sort::kClass;
  const std::pair<Feature, Index> all[] = {
      {kRows, {"btree", is_class ? "id" : "subject, object"}},
      {kGuests, {"btree", is_class ? "class, id" : "property, subject"}},
      {kResourceObjects, {"btree", "object, subject", {}, "object"}},
      {kLiterals, {"btree", "value", "rdf_text_key"}},
      {kNumbers, {"btree", "value", "rdf_number_key"}},
      {kTimes, {"btree", "value", "rdf_time_key"}},
      {kNamedGraphs, {"gin", "graphs", {}, "graphs"}},
      {kWords, {"gin", "value", {}, "value"}},
  };
  std::vector<Index> wanted;
  for (const auto& [feature, index] : all) {
    if ((features & feature) != 0) wanted.push_back(index);
  }
  return wanted;
}

std::vector<Index> indexes_for(std::string_view catalogue_table) {
  if (catalogue_table == "_resources") return {{"btree", "id"}, {"btree", "uri", "rdf_uri_key"}};
  if (catalogue_table == "_tables") return {{"btree", "number"}};
  if (catalogue_table != "_classes" && catalogue_table != "_properties") return {};
  return {{"btree", "id"}, {"btree", "name"}, {"gin", "parents"}, {"gin", "ancestors"}};
}

std::vector<Index> missing_indexes(Oid table, std::vector<Index> wanted) {
  if (wanted.empty()) return wanted;
  const std::map<std::string, Oid> present = pg::index_definitions(table);
  std::erase_if(wanted, [&](const Index& index) { return present.contains(index.definition()); });
  return wanted;
}

}  // namespace rqlstore::store
