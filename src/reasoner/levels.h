#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "parser/rules/rule.h"

namespace rqlstore::reasoner {

// Each includes those before it.
enum class Level : uint8_t { kNone, kHierarchy, kRdfs, kOwlRl };

// Throws for an unknown name.
Level level_named(std::string_view name);
std::string_view name_of(Level level);

// The rules that the level adds to the one before. Those of kHierarchy only explain: the tables apply them.
const std::vector<rules::Rule>& rules_of(Level level);

}  // namespace rqlstore::reasoner
