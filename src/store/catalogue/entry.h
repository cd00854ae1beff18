#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "store/catalogue/format.h"
#include "store/catalogue/id_set.h"
#include "store/catalogue/store.h"

namespace rqlstore::store {

// What being an instance of a metaclass makes a resource: the bits of _classes.declares.
enum Declares : int32_t { kDeclaresClass = 1, kDeclaresProperty = 2, kDeclaresDatatype = 4 };

// The two ends of a property.
enum End : uint8_t { kDomain, kRange };

// The tables that hold the direct rows of a class or property.
struct Placement {
  TableNumber home = 0;
  IdSet copies;

  bool operator==(const Placement&) const = default;
  bool operator<(const Placement& other) const {
    return home != other.home ? home < other.home : copies < other.copies;
  }
};

// A row of _classes or _properties.
struct Entry {
  Id id = 0;
  std::string name;
  bool builtin = false;
  IdSet parents;
  IdSet ancestors;
  Placement placement;
  uint32_t kinds = 0;
  bool literal_type = false;
  int32_t declares = 0;
  std::array<IdSet, 2> stated_ends;
  std::array<IdSet, 2> ends;

  bool operator==(const Entry&) const = default;
};

Entry new_entry(Sort sort, Id id, std::string_view uri);
Entry entry_from_row(Sort sort, const pg::Row& row);
// As the running statement sees it.
std::optional<Entry> find_entry(const Store& store, Sort sort, Id id);
void for_each_entry(const Store& store, Sort sort, const std::function<void(const Entry&)>& visit);
std::vector<NullableDatum> entry_to_row(Sort sort, const Entry& entry);

// What a built-in metaclass declares by itself; zero for any other class.
int32_t own_declarations(const Entry& entry);

}  // namespace rqlstore::store
