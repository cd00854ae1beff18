#pragma once

#include "parser/rules/rule.h"

namespace rqlstore::reasoner {

// Throws, with an offset, unless the engine can run the rule.
void check_rule(const rules::Rule& rule);

}  // namespace rqlstore::reasoner
