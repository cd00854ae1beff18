#include "types/term.h"

#include <xxhash.h>

#include <algorithm>
#include <array>

#include "types/common_datatypes.h"
#include "types/vocabulary.h"

namespace rqlstore {
namespace {

// Indexes hold these hashes, and XXH3 gave other values before this version.
static_assert(XXH_VERSION_NUMBER >= 800);

enum Tag : char { kPlain = 1, kWithLanguage = 2, kWithDatatype = 3, kWithCommonDatatype = 4 };

// Positions are stored: append only.
constexpr std::array<std::string_view, 16> kCommonDatatypes = {
    RQLSTORE_XSD "string", RQLSTORE_XSD "integer", RQLSTORE_XSD "decimal",  RQLSTORE_XSD "double",
    RQLSTORE_XSD "float",  RQLSTORE_XSD "boolean", RQLSTORE_XSD "date",     RQLSTORE_XSD "dateTime",
    RQLSTORE_XSD "time",   RQLSTORE_XSD "int",     RQLSTORE_XSD "long",     RQLSTORE_XSD "nonNegativeInteger",
    RQLSTORE_XSD "anyURI", RQLSTORE_XSD "gYear",   RQLSTORE_XSD "duration", RQLSTORE_XSD "positiveInteger"};

std::string_view significant_datatype(const TermView& term) {
  return term.datatype == vocabulary::kString ? std::string_view() : term.datatype;
}

int compare_languages(std::string_view left, std::string_view right) {
  for (size_t i = 0; i < std::min(left.size(), right.size()); ++i) {
    // Tags hold only letters, digits and '-', and the last two have this bit already.
    if (const int order = (left[i] | 0x20) - (right[i] | 0x20); order != 0) return order;
  }
  return static_cast<int>(left.size() > right.size()) - static_cast<int>(left.size() < right.size());
}

}  // namespace

std::string_view TermView::effective_datatype() const {
  if (!datatype.empty()) return datatype;
  return language.empty() ? vocabulary::kString : vocabulary::kLangString;
}

void append_encoded(std::string& out, const TermView& term) {
  if (!term.is_literal()) {
    // A resource needs no tag, since its text never starts with a control character.
  } else if (!term.language.empty()) {
    out.append(1, kWithLanguage).append(term.language).append(1, '\0');
  } else if (term.datatype.empty()) {
    out.append(1, kPlain);
  } else if (const auto* common = std::find(kCommonDatatypes.begin(), kCommonDatatypes.end(), term.datatype);
             common != kCommonDatatypes.end()) {
    out.append(1, kWithCommonDatatype).append(1, static_cast<char>(common - kCommonDatatypes.begin()));
  } else {
    out.append(1, kWithDatatype).append(term.datatype).append(1, '\0');
  }
  out += term.text;
}

std::span<const std::string_view> common_datatypes() { return kCommonDatatypes; }

std::string encode(const TermView& term) {
  std::string out;
  append_encoded(out, term);
  return out;
}

bool is_stored_form(std::string_view bytes) {
  if (bytes.empty()) return false;
  if (bytes[0] == kWithLanguage || bytes[0] == kWithDatatype)
    return bytes.find('\0') != std::string_view::npos;
  if (bytes[0] == kWithCommonDatatype)
    return bytes.size() > 1 && static_cast<unsigned char>(bytes[1]) < kCommonDatatypes.size();
  return bytes[0] == kPlain || static_cast<unsigned char>(bytes[0]) >= ' ';
}

TermView decode(std::string_view encoded) {
  if (encoded.empty() || static_cast<unsigned char>(encoded[0]) >= ' ') return TermView::resource(encoded);
  const std::string_view rest = encoded.substr(1);
  switch (encoded[0]) {
    case kWithLanguage:
    case kWithDatatype: {
      const size_t end = rest.find('\0');
      const std::string_view qualifier = rest.substr(0, end);
      const std::string_view lexical = rest.substr(end + 1);
      return encoded[0] == kWithLanguage ? TermView::literal(lexical, {}, qualifier)
                                         : TermView::literal(lexical, qualifier);
    }
    case kWithCommonDatatype:
      return TermView::literal(rest.substr(1), kCommonDatatypes.at(static_cast<unsigned char>(rest.at(0))));
    default:
      return TermView::literal(rest);
  }
}

int compare_terms(const TermView& left, const TermView& right) {
  if (left.is_literal() != right.is_literal()) return left.is_literal() ? 1 : -1;
  if (const int order = left.text.compare(right.text); order != 0) return order;
  if (const int order = significant_datatype(left).compare(significant_datatype(right)); order != 0)
    return order;
  return compare_languages(left.language, right.language);
}

// Leaves out language and datatype: terms that differ only in those are few, and equal ones may spell them
// apart.
uint64_t hash_term(const TermView& term, uint64_t seed) {
  return XXH3_64bits_withSeed(term.text.data(), term.text.size(), seed);
}

}  // namespace rqlstore
