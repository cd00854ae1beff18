#include "parser/sparql/tokens.h"

#include <algorithm>

#include "parser/sparql/grammar.tab.h"
#include "types/ascii.h"
#include "types/name_characters.h"
#include "types/vocabulary.h"

namespace rqlstore::sparql {
namespace {

using namespace name_characters;

// Functions are not keywords: the planner knows them.
// clang-format off
constexpr std::pair<std::string_view, int> kKeywords[] = {
    {"add", SPARQL_ADD}, {"all", SPARQL_ALL}, {"as", SPARQL_AS}, {"asc", SPARQL_ASC}, {"ask", SPARQL_ASK},
    {"avg", SPARQL_AGGREGATE}, {"base", SPARQL_BASE}, {"bind", SPARQL_BIND}, {"by", SPARQL_BY},
    {"clear", SPARQL_CLEAR}, {"construct", SPARQL_CONSTRUCT}, {"copy", SPARQL_COPY}, {"count", SPARQL_COUNT},
    {"create", SPARQL_CREATE}, {"data", SPARQL_DATA}, {"default", SPARQL_DEFAULT}, {"delete", SPARQL_DELETE},
    {"desc", SPARQL_DESC}, {"describe", SPARQL_DESCRIBE}, {"distinct", SPARQL_DISTINCT}, {"drop", SPARQL_DROP},
    {"exists", SPARQL_EXISTS}, {"false", SPARQL_BOOLEAN}, {"filter", SPARQL_FILTER}, {"from", SPARQL_FROM},
    {"graph", SPARQL_GRAPH}, {"group", SPARQL_GROUP}, {"group_concat", SPARQL_GROUP_CONCAT},
    {"having", SPARQL_HAVING}, {"in", SPARQL_IN}, {"insert", SPARQL_INSERT}, {"into", SPARQL_INTO},
    {"lateral", SPARQL_LATERAL}, {"limit", SPARQL_LIMIT}, {"load", SPARQL_LOAD}, {"max", SPARQL_AGGREGATE}, {"min", SPARQL_AGGREGATE},
    {"minus", SPARQL_MINUS}, {"move", SPARQL_MOVE}, {"named", SPARQL_NAMED}, {"not", SPARQL_NOT},
    {"offset", SPARQL_OFFSET}, {"optional", SPARQL_OPTIONAL}, {"order", SPARQL_ORDER}, {"prefix", SPARQL_PREFIX},
    {"reduced", SPARQL_REDUCED}, {"sample", SPARQL_AGGREGATE}, {"select", SPARQL_SELECT},
    {"separator", SPARQL_SEPARATOR}, {"service", SPARQL_SERVICE}, {"silent", SPARQL_SILENT},
    {"sum", SPARQL_AGGREGATE}, {"to", SPARQL_TO}, {"true", SPARQL_BOOLEAN}, {"undef", SPARQL_UNDEF},
    {"union", SPARQL_UNION}, {"using", SPARQL_USING}, {"values", SPARQL_VALUES}, {"where", SPARQL_WHERE},
    {"with", SPARQL_WITH}};
// clang-format on

constexpr size_t kLongestRunOfKeywords = 32;

int keyword_symbol(std::string_view lower) {
  const auto* found = std::lower_bound(std::begin(kKeywords), std::end(kKeywords), std::pair(lower, 0));
  return found != std::end(kKeywords) && found->first == lower ? found->second : 0;
}

// Tokens need no space between them, as in LIMIT1 and INSERTDATA. Zero unless the whole word can be read so.
size_t first_keyword_length(std::string_view lower) {
  if (keyword_symbol(lower) != 0) return lower.size();
  if (lower.size() > kLongestRunOfKeywords) return 0;
  for (size_t length = lower.size() - 1; length > 1; --length) {
    const int symbol = keyword_symbol(lower.substr(0, length));
    if (symbol == 0) continue;
    // A function's name can follow these, and starts with none of them.
    if (symbol == SPARQL_FILTER || symbol == SPARQL_BY || symbol == SPARQL_HAVING ||
        symbol == SPARQL_DISTINCT)
      return length;
    const std::string_view rest = lower.substr(length);
    const bool is_number = rest.find_first_not_of("0123456789") == std::string_view::npos;
    return is_number || first_keyword_length(rest) > 0 ? length : 0;
  }
  return 0;
}

// The scanner lets escapes, and any character beyond ASCII, into a name.
std::string name_of(std::string_view spelling, const Reading& reading) {
  std::string name;
  while (!spelling.empty()) {
    std::string character;
    size_t taken = reading.append_code_point(character, spelling);
    if (taken == 0 && (spelling[0] & 0x80) == 0) {
      taken = spelling[0] == '\\' ? 2 : 1;
      name += spelling[taken - 1];
    } else {
      if (taken == 0) character = spelling.substr(0, taken = character_bytes(spelling));
      std::string_view text = character;
      const char32_t c = take_character(text);
      if (!(name.empty() ? is_pn_chars_u(c) || is_digit(c) : is_pn_chars(c)))
        reading.fail("\"" + utf8::excerpt(character) + "\" cannot be part of a name here");
      name += character;
    }
    spelling.remove_prefix(taken);
  }
  return name;
}

}  // namespace

size_t Reading::emit_word(std::string_view word) {
  if (word == "a") {
    emit(SPARQL_A, Kind::kIri, vocabulary::kType);
    return 1;
  }
  std::string lower = ascii::lower(word);
  if (const size_t length = first_keyword_length(lower); length > 0) lower.resize(length);
  end = start + static_cast<int>(lower.size());
  const int symbol = keyword_symbol(lower);
  symbol == SPARQL_BOOLEAN ? emit_literal(symbol, lower, "boolean")
                           : void(emit(symbol == 0 ? SPARQL_WORD : symbol, Kind::kPunctuation, lower));
  end = start + static_cast<int>(word.size());
  return lower.size();
}

void Reading::emit_name(int symbol, Kind kind, std::string_view spelling) {
  emit(symbol, kind, name_of(spelling, *this));
}

void Reading::emit_prefixed_name(std::string_view spelling) {
  const size_t colon = spelling.find(':');
  emit_name(colon + 1 == spelling.size() ? SPARQL_NAMESPACE : SPARQL_PREFIXED_NAME, Kind::kPrefixedName,
            spelling.substr(colon + 1));
  tokens.back().node->qualifier = name_of(spelling.substr(0, colon), *this);
}

void Reading::emit_iri(std::string_view spelling) { emit(SPARQL_IRI, Kind::kIri, unescaped_name(spelling)); }

void Reading::emit_literal(int symbol, std::string_view lexical, std::string_view xsd_type) {
  tree.append(emit(symbol, Kind::kLiteral, lexical),
              tree.add(Kind::kIri, start, {}, std::string(vocabulary::kXsd).append(xsd_type)));
}

}  // namespace rqlstore::sparql
