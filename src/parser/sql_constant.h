#pragma once

#include <optional>
#include <string_view>

namespace rqlstore {

// Where byte `offset` of `value` is written, given SQL that starts with a string constant. Absent unless the
// constant plainly spells the value up to there.
std::optional<size_t> offset_in_sql_constant(std::string_view sql, std::string_view value, size_t offset);

}  // namespace rqlstore
