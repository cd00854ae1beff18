#pragma once

#include <map>
#include <string>
#include <string_view>

#include "store/catalogue/tables.h"

namespace rqlstore::store {

// A store's contents as SQL relations, for set-oriented queries that are written by hand. It reads in the
// active snapshot.
class Relations {
 public:
  explicit Relations(const Store& store);

  // From now on, {statements} and {instances} without a name have only the rows of these subjects.
  void narrow(IdSet of_statements, IdSet of_instances) {
    subjects_ = {std::move(of_instances), std::move(of_statements)};
  }

  // Replaces these in the SQL. A NAME is a URI, or starts with rdf:, rdfs: or owl:.
  //   {statements}, {instances}            all rows of the property or class tables, without copies
  //   {statements NAME}, {instances NAME}  those of one direct property or class
  //   {implied}                            the triples that only the hierarchy holds; see implied.h
  //   {named COLUMN}                       whether the column's property is no blank node
  //   {store}, {classes}, {properties}     the catalogue
  //   {id NAME}                            a resource's id, or 0 if the store lacks it
  //   {uri COLUMN}                         the rdf_uri that has the column's id
  //   {about COLUMN}                       rdf_statements_of() for the column's id
  //   {extension}                          the extension's schema
  std::string expand(std::string_view sql) const;

  // Expands the SQL, and opens it with settings that suit a scan of the whole store.
  pg::Cursor open(std::string_view sql) const;

  // Prefixes and their URIs.
  std::map<std::string, std::string> namespaces() const;
  Id id_of(std::string_view uri) const;
  // Whether the store has this named graph or, given none, any.
  bool has_named_graph(std::optional<Id> id) const;

 private:
  std::string replacement(std::string_view word, std::string_view argument) const;
  std::string rows(Sort sort, std::string_view name) const;

  const Store& store_;
  std::map<TableNumber, TableInfo> tables_;
  std::optional<std::array<IdSet, 2>> subjects_;  // by Sort
};

}  // namespace rqlstore::store
