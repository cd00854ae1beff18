#pragma once

#include <compare>
#include <memory>
#include <string>

#include "store/catalogue/format.h"

namespace rqlstore::store {

class Writer;

// A class or a property.
struct Key {
  Sort sort = Sort::kClass;
  Id id = 0;

  auto operator<=>(const Key&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

// A triple in ids. That of a class has neither an object nor a value, and that of a property one of them.
struct Fact {
  Key key;
  Id subject = 0;
  Id object = 0;
  std::string value;  // a literal in its stored form

  bool operator<(const Fact& other) const {
    if (key != other.key) return key < other.key;
    if (subject != other.subject) return subject < other.subject;
    if (object != other.object) return object < other.object;
    return !value.empty() && !other.value.empty() && compare_terms(decode(value), decode(other.value)) < 0;
  }
};

// Keeps a store's inferred triples current while a Writer changes it.
class Consequences {
 public:
  virtual ~Consequences() = default;

  // The triple has a new row, asserted or inferred.
  virtual void note_added(Fact fact) = 0;
  // No graph asserts the triple any more. If this returns true its row stays, as inferred, for update() to
  // decide on.
  virtual bool note_withdrawn(Fact fact) = 0;
  // Runs as the store's owner.
  virtual void update() = 0;
};

// A writer calls the factory before its first change. It gives null for a store that infers nothing.
using ConsequencesFactory = std::unique_ptr<Consequences> (*)(Writer&);
void set_consequences_factory(ConsequencesFactory factory);

}  // namespace rqlstore::store
