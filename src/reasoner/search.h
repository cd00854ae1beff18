#pragma once

#include <functional>

#include "reasoner/clause_sql.h"

namespace rqlstore::reasoner {

// The values of a clause's variables: resources by id alone, and literals and computed URIs as text.
using Bindings = std::vector<Term>;

// False if an atom of the body has no rows.
bool can_match(View& view, const Clause& clause);

// Calls `on_match` with each match, until it returns false. It may change the store.
void for_each_match(View& view, const Search& search, const std::function<bool(const Bindings&)>& on_match);

// What to do about a resource that the dictionary lacks.
enum class Unknown : uint8_t { kAdd, kGiveUp };

// Absent if that would be no triple, or it names an unknown resource.
std::optional<Fact> instantiate(View& view, const Atom& atom, const Bindings& bindings, Unknown unknown);

}  // namespace rqlstore::reasoner
