#pragma once

#include <map>
#include <memory>

#include "store/catalogue/tables.h"

namespace rqlstore::store {

// Which tables hold what, for a reader that meets classes and properties only as it goes. The connection
// keeps the answers for a version of the catalogue.
class Directory {
 public:
  struct Label {
    TableNumber home = 0;
    bool has_rows = false;
    IdSet ancestors;  // with itself; empty if the catalogue lacks it
  };
  using LabelPtr = std::shared_ptr<const Label>;

  explicit Directory(Store store);

  const Store& store() const { return store_; }
  const std::map<TableNumber, TableInfo>& tables() const;
  // Those of rdf:type, and of the property that links a hierarchy. Zero if the store lacks it.
  Id type_property() const;
  Id link_property(Sort sort) const;

  LabelPtr label(Sort sort, Id id);
  // With itself. Zero stands for all.
  std::shared_ptr<const IdSet> descendants(Sort sort, Id id);

 private:
  struct Kept;

  Store store_;
  std::shared_ptr<Kept> kept_;
};

}  // namespace rqlstore::store
