// Functions on strings.
#include <fmt/core.h>
#include <unicode/bytestream.h>
#include <unicode/casemap.h>

#include <cmath>
#include <cstring>
#include <limits>

#include "types/ascii.h"
#include "types/error.h"
#include "types/name_characters.h"
#include "types/sparql/library.h"
#include "types/sparql/number.h"
#include "types/sparql/regex.h"
#include "types/utf8.h"

namespace rqlstore::sparql {
namespace {

constexpr size_t kLongestString = size_t{256} << 20;

bool are_compatible(const Call& call) {
  return is_string(call[0]) && is_string(call[1]) &&
         (call[1].language.empty() || ascii::lower(call[0].language) == ascii::lower(call[1].language));
}

// Where the second argument first occurs in the first, in time linear in their lengths.
std::optional<size_t> position_in(const Call& call) {
  const std::string_view text = call[0].text;
  if (call[1].text.empty()) return 0;
  const void* found = memmem(text.data(), text.size(), call[1].text.data(), call[1].text.size());
  return found == nullptr ? std::nullopt
                          : std::optional<size_t>(static_cast<const char*>(found) - text.data());
}

Result length(const Call& call) {
  return is_string(call[0]) ? integer_literal(static_cast<int64_t>(utf8::count_characters(call[0].text)))
                            : Result();
}

std::optional<double> rounded(const TermView& term) {
  const auto number = Number::of(term);
  return number ? std::optional(number->rounded(Number::Rounding::kNearest).to_double()) : std::nullopt;
}

Result substring(const Call& call) {
  const auto first = rounded(call[1]);
  const auto count = rounded(call.arguments.back());
  if (!is_string(call[0]) || !first || !count) return std::nullopt;
  const double end = call.size() > 2 ? *first + *count : std::numeric_limits<double>::infinity();
  std::string part;
  std::string_view rest = call[0].text;
  for (size_t position = 1; !rest.empty() && static_cast<double>(position) < end; ++position) {
    const size_t bytes = name_characters::character_bytes(rest);
    if (static_cast<double>(position) >= *first) part += rest.substr(0, bytes);
    rest.remove_prefix(bytes);
  }
  return like(call[0], part);
}

Result change_case(const Call& call) {
  if (!is_string(call[0])) return std::nullopt;
  check_length(call[0].text.size());
  std::string changed;
  icu::StringByteSink<std::string> sink(&changed);
  const icu::StringPiece text(call[0].text.data(), static_cast<int32_t>(call[0].text.size()));
  UErrorCode status = U_ZERO_ERROR;
  call.name == "ucase" ? icu::CaseMap::utf8ToUpper("", 0, text, sink, nullptr, status)
                       : icu::CaseMap::utf8ToLower("", 0, text, sink, nullptr, status);
  return U_SUCCESS(status) ? like(call[0], changed) : Result();
}

Truth starts(const Call& call) {
  return are_compatible(call) ? call[0].text.starts_with(call[1].text) : Truth();
}
Truth ends(const Call& call) { return are_compatible(call) ? call[0].text.ends_with(call[1].text) : Truth(); }
Truth contains(const Call& call) { return are_compatible(call) ? position_in(call).has_value() : Truth(); }

Result before_or_after(const Call& call) {
  if (!are_compatible(call)) return std::nullopt;
  const auto at = position_in(call);
  if (!at) return simple_literal("");
  const std::string_view text = call[0].text;
  return like(call[0],
              call.name == "strbefore" ? text.substr(0, *at) : text.substr(*at + call[1].text.size()));
}

Result encode_for_uri(const Call& call) {
  if (!is_string(call[0])) return std::nullopt;
  check_length(call[0].text.size());
  constexpr std::string_view kHex = "0123456789ABCDEF";
  std::string encoded;
  for (const char c : call[0].text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_unreserved = name_characters::is_letter(byte) || name_characters::is_digit(byte) ||
                               std::string_view("-_.~").find(c) != std::string_view::npos;
    is_unreserved ? encoded += c : encoded += {'%', kHex[byte >> 4], kHex[byte & 15]};
  }
  return simple_literal(encoded);
}

// The planner nests calls for more arguments, which keeps the rule on languages.
Result concatenate(const Call& call) {
  std::string text;
  std::string_view language = call[0].language;
  for (const TermView& part : call.arguments) {
    if (!is_string(part)) return std::nullopt;
    if (ascii::lower(part.language) != ascii::lower(language)) language = {};
    check_length(text.size() + part.text.size());
    text += part.text;
  }
  return encode(TermView::literal(text, {}, language));
}

// Null unless all the arguments fit.
Regex* regex_of(const Call& call, size_t flags) {
  for (const TermView& argument : call.arguments.subspan(1)) {
    if (!is_simple(argument)) return nullptr;
  }
  return is_string(call[0]) ? call.site.regex(call[1].text, call.size() > flags ? call[flags].text : "")
                            : nullptr;
}

Truth matches(const Call& call) {
  Regex* regex = regex_of(call, 2);
  return regex ? regex->occurs_in(call[0].text) : Truth();
}

Result replace(const Call& call) {
  Regex* regex = regex_of(call, 3);
  const auto replaced = regex ? regex->replace(call[0].text, call[2].text) : std::nullopt;
  return replaced ? like(call[0], *replaced) : Result();
}

constexpr Function kStringFunctions[] = {
    {"strlen", 1, 1, xsd::kTypedInteger, length},
    {"substr", 2, 3, kAnyString, substring},
    {"ucase", 1, 1, kAnyString, change_case},
    {"lcase", 1, 1, kAnyString, change_case},
    {"strstarts", 2, 2, xsd::kTypedBoolean, nullptr, starts},
    {"strends", 2, 2, xsd::kTypedBoolean, nullptr, ends},
    {"contains", 2, 2, xsd::kTypedBoolean, nullptr, contains},
    {"strbefore", 2, 2, kAnyString, before_or_after},
    {"strafter", 2, 2, kAnyString, before_or_after},
    {"encode_for_uri", 1, 1, kAnyString, encode_for_uri},
    {"concat", 1, 4, kAnyString, concatenate},
    {"regex", 2, 3, xsd::kTypedBoolean, nullptr, matches},
    {"replace", 3, 4, kAnyString, replace},
};

}  // namespace

Library string_functions() { return kStringFunctions; }

void check_length(size_t bytes) {
  if (bytes <= kLongestString) return;
  throw Error(sqlstate::kProgramLimitExceeded,
              fmt::format("query builds a string longer than the limit of {} MB", kLongestString >> 20));
}

}  // namespace rqlstore::sparql
