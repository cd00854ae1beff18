#pragma once

#include <span>
#include <string_view>

namespace rqlstore {

// Those that a stored term names by their position.
std::span<const std::string_view> common_datatypes();

}  // namespace rqlstore
