#pragma once

#include <string>
#include <string_view>

// Patterns in which `*` stands for any text, and nothing else is special.
namespace rqlstore::wildcard {

// Takes time linear in the lengths.
bool matches(std::string_view text, std::string_view pattern);

// What every match starts with.
inline std::string_view prefix(std::string_view pattern) { return pattern.substr(0, pattern.find('*')); }

// Unicode's simple case folding of well-formed UTF-8, whatever the database's locale.
std::string fold_case(std::string_view text);

}  // namespace rqlstore::wildcard
