#pragma once

#include <map>
#include <optional>
#include <unordered_map>

#include "pg/session.h"
#include "reasoner/clause.h"
#include "store/catalogue/dictionary.h"
#include "store/read/relations.h"
#include "store/read/store_catalog.h"

namespace rqlstore::reasoner {

// The rows of a class or property, as an item of a FROM clause.
struct Source {
  std::string sql;  // empty if there are no rows
  uint32_t kinds = 0;
  double rows = 0;
  bool may_repeat = false;

  bool empty() const { return sql.empty(); }
};

// A store as the reasoner reads it: names, the hierarchy and where rows are. It remembers what it has looked
// up.
class View {
 public:
  // A writer sees its own latest changes, and a reader what its statement sees.
  // `settle` makes the tables fit for queries, and returns whether the catalogue has changed.
  View(const store::Store& store, pg::Access access, std::function<bool()> settle = nullptr);

  const store::Store& store() const { return store_; }
  // Call before a query, if the store may have been written to.
  void catch_up();

  // Zero if the store lacks the resource.
  Id id_of(std::string_view uri);
  Id id_of(const Term& constant) { return constant.id != 0 ? constant.id : id_of(constant.text); }
  // Adds the resource to the dictionary if need be. Only for a writer.
  Id ensure_id(std::string_view uri);
  std::string uri_of(Id id);

  // Of an atom whose class or property is a constant.
  Key key_of(const Atom& atom) {
    return shape_of(atom) == Shape::kClass ? Key{Sort::kClass, id_of(atom.object)}
                                           : Key{Sort::kProperty, id_of(atom.predicate)};
  }
  // The pattern of the key's triples, with the variables 0 and 1.
  Atom atom_of(Key key);
  // The hierarchy that the key's triples shape, if they are links.
  std::optional<Sort> linked_by(Key key);

  // False for rdf:type and the links, where only their own triples count.
  bool takes_subproperties(Key key);
  // The keys in whose extents the key's triples are, starting with itself.
  const std::vector<Key>& ancestors(Key key);
  // The class itself, unless it is a blank node and has an equivalent with a name.
  Id best_name(Id class_id);

  const Source& extent(Key key) { return source(key, false); }
  const Source& direct_extent(Key key) { return source(key, true); }
  const Source& all_rows(Sort sort);
  // The rows of rdf:_1, rdf:_2 and so on.
  const Source& membership_rows();

  // Streams the rows of a query. `on_row` may change the store, and returns whether to go on.
  void query(const std::string& sql, const pg::Arguments& arguments,
             const std::function<bool(const pg::Row&)>& on_row);

 private:
  void forget_catalogue();
  std::optional<pg::FreshSnapshot> snapshot() const;
  const Source& source(Key key, bool direct);

  const store::Store& store_;
  pg::Access access_;
  std::function<bool()> settle_;
  // An index scan allocates as it goes, and that must not be in the memory of one row.
  MemoryContext dictionary_memory_ = CurrentMemoryContext;
  store::Dictionary dictionary_;
  std::map<std::string, Id, std::less<>> ids_;

  struct Known {
    std::optional<store::StoreCatalog> catalog;
    std::map<Key, std::vector<Key>> ancestors;
    std::unordered_map<Id, Id> best_names;
    std::map<std::pair<Key, bool>, Source> sources;
    std::map<Sort, Source> all_rows;
    std::optional<Source> membership_rows;
  };
  std::optional<Known> known_;
};

}  // namespace rqlstore::reasoner
