#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace rqlstore::read {

// An encoded term for each variable, which is empty where it is unbound.
using Solution = std::vector<std::string>;

// Reads the result of a SELECT, in the W3C's JSON or XML, and gives the solutions for these variables. Each
// blank node's label gets the prefix. `keep_alive` is called now and then, and may throw. Throws Error.
std::vector<Solution> read_results(std::string_view document, const std::vector<std::string>& variables,
                                   const std::string& blank_prefix, const std::function<void()>& keep_alive);

}  // namespace rqlstore::read
