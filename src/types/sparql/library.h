#pragma once

#include <fmt/format.h>

#include "types/sparql/functions.h"
#include "types/vocabulary.h"
#include "types/xsd.h"

// What the files that implement the functions share.
namespace rqlstore::sparql {

using Library = std::span<const Function>;
Library term_functions();
Library comparisons();
Library numeric_functions();
Library string_functions();
Library time_functions();
Library hash_functions();
Library casts();
Library time_arithmetic();
Library xpath_functions();

// The kinds of a string that a function makes, which may read as anything.
inline constexpr uint32_t kAnyString = xsd::kTypedString | xsd::kUntypedKinds;

// With or without a language.
inline bool is_string(const TermView& term) {
  return term.is_literal() && (term.datatype.empty() || term.datatype == vocabulary::kString);
}
inline bool is_simple(const TermView& term) { return is_string(term) && term.language.empty(); }

inline std::string simple_literal(std::string_view text) { return encode(TermView::literal(text)); }
// A string of the same sort as the model.
inline std::string like(const TermView& model, std::string_view text) {
  return encode(TermView::literal(text, model.datatype, model.language));
}
inline std::string typed_literal(std::string_view text, std::string_view datatype) {
  return encode(TermView::literal(text, datatype));
}
inline std::string integer_literal(int64_t value) {
  static const std::string kTag = typed_literal("", RQLSTORE_XSD "integer");
  const fmt::format_int digits(value);
  return std::string(kTag).append(digits.data(), digits.size());
}

// Throws for a string that is longer than a query may build.
void check_length(size_t bytes);

}  // namespace rqlstore::sparql
