#pragma once

#include <string_view>

// What is legal in the grammars, but is most likely a mistake.
namespace rqlstore::read {

// Whether a "%" lacks its two hexadecimal digits.
bool has_bad_escape(std::string_view iri);
// By the grammar of BCP 47, which is narrower than Turtle's.
bool is_well_formed_language(std::string_view tag);
// Whether the UTF-8 is in Unicode's Normalization Form C.
bool is_composed(std::string_view text);

}  // namespace rqlstore::read
