#pragma once

#include <optional>
#include <string>

namespace rqlstore::pg {

// The name of the type of a SQL function call, which is not run. Absent if no function fits.
// Throws for an aggregate or a function that returns a set.
std::optional<std::string> expression_type(const std::string& expression);

}  // namespace rqlstore::pg
