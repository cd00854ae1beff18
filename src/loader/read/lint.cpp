#include "loader/read/lint.h"

#include <algorithm>
#include <cstring>

#include <re2/re2.h>
#include <unicode/normalizer2.h>

#include "types/name_characters.h"

namespace rqlstore::read {

using name_characters::is_hex;
using name_characters::is_letter;

namespace {

bool is_ascii(std::string_view text) {
  uint64_t bits = 0;
  for (uint64_t word = 0; text.size() >= sizeof word; text.remove_prefix(sizeof word)) {
    std::memcpy(&word, text.data(), sizeof word);
    bits |= word;
  }
  for (const unsigned char c : text) bits |= c;
  return (bits & 0x8080808080808080) == 0;
}

}  // namespace

bool has_bad_escape(std::string_view iri) {
  for (size_t at = iri.find('%'); at != std::string_view::npos; at = iri.find('%', at + 1)) {
    if (at + 2 >= iri.size() || !is_hex(iri[at + 1]) || !is_hex(iri[at + 2])) return true;
  }
  return false;
}

bool is_well_formed_language(std::string_view tag) {
  if (tag.size() == 2 || (tag.size() == 5 && tag[2] == '-' && is_letter(tag[3]) && is_letter(tag[4])))
    return true;
  static const RE2 grammar(
      "(?i)([a-z]{2,3}(-[a-z]{3}){0,3}|[a-z]{4,8})(-[a-z]{4})?(-[a-z]{2}|-[0-9]{3})?(-[a-z0-9]{5,8}|-[0-9][a-"
      "z0-9]{3})*"
      "(-[0-9a-wyz](-[a-z0-9]{2,8})+)*(-x(-[a-z0-9]{1,8})+)?|x(-[a-z0-9]{1,8})+|i-[a-z]{3,8}|en-gb-oed|sgn-["
      "a-z]{2}-[a-z]{2}");
  return RE2::FullMatch({tag.data(), tag.size()}, grammar);
}

bool is_composed(std::string_view text) {
  // Nothing below U+0300 combines, and that starts with this byte.
  constexpr unsigned char kFirstCombining = 0xCC;
  if (is_ascii(text) || std::ranges::all_of(text, [](unsigned char c) { return c < kFirstCombining; }))
    return true;
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* form = icu::Normalizer2::getNFCInstance(status);
  return form == nullptr ||
         form->isNormalizedUTF8({text.data(), static_cast<int32_t>(text.size())}, status) != 0;
}

}  // namespace rqlstore::read
