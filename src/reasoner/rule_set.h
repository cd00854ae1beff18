#pragma once

#include <map>
#include <string_view>
#include <vector>

#include "reasoner/levels.h"
#include "store/catalogue/store.h"

// A store's level and its own rules, as _store and _rules have them.
namespace rqlstore::reasoner {

// What a derivation calls a triple that needs none.
inline constexpr std::string_view kAsserted = "asserted";

// The rules that apply at the level: its own and the store's, without those of the hierarchy.
std::vector<rules::Rule> rules_in_force(const store::Store& store, Level level, pg::Access access);
// The texts of the store's own rules, by name.
std::map<std::string, std::string> stored_rules(const store::Store& store, pg::Access access);
bool has_own_rules(const store::Store& store);

// Parses rules with the store's prefixes, and throws an Error with an offset unless all of them can run.
std::vector<rules::Rule> read_rules(const store::Store& store, std::string_view text);

// These only change the tables, and return how many rules came or went.
void save_level(const store::Store& store, Level level);
int64_t save_rules(const store::Store& store, const std::vector<rules::Rule>& rules);
int64_t delete_rules(const store::Store& store, std::optional<std::string_view> name);

}  // namespace rqlstore::reasoner
