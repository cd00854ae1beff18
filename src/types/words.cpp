#include "types/words.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <unicode/bytestream.h>
#include <unicode/locid.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/unistr.h>

#include "types/ascii.h"
#include "types/error.h"
#include "types/name_characters.h"
#include "types/utf8.h"

namespace rqlstore::words {

namespace {

constexpr size_t kLongestWord = 200;
constexpr size_t kLongestKey = 48;
constexpr size_t kMostWords = 100;
constexpr size_t kDeepestNesting = 32;

std::string folded(std::string_view word) {
  if (utf8::count_characters(word) == word.size()) return ascii::lower(word);
  std::string result;
  icu::StringByteSink<std::string> sink(&result);
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* normalizer = icu::Normalizer2::getNFKCCasefoldInstance(status);
  if (U_SUCCESS(status) != 0) normalizer->normalizeUTF8(0, word, sink, nullptr, status);
  if (U_FAILURE(status) != 0) throw std::bad_alloc();
  return result;
}

bool is_of_word(UChar32 c) {
  return c < 0x80 ? isalnum(c) != 0 : (U_GET_GC_MASK(c) & (U_GC_L_MASK | U_GC_M_MASK | U_GC_N_MASK)) != 0;
}

bool stands_alone(UChar32 c) {
  if (c < 0xE00 || (U_GET_GC_MASK(c) & U_GC_M_MASK) != 0) return false;
  const int32_t breaks = u_getIntPropertyValue(c, UCHAR_LINE_BREAK);
  // Full-width Latin letters and digits break lines as ideographs do.
  return (c < 0xFF10 || c > 0xFF5A) && (breaks == U_LB_IDEOGRAPHIC || breaks == U_LB_COMPLEX_CONTEXT ||
                                        breaks == U_LB_CONDITIONAL_JAPANESE_STARTER);
}

class SearchReader {
 public:
  explicit SearchReader(std::string_view text) : rest_(text) {}

  std::optional<Search> read_any(size_t depth) {
    if (depth > kDeepestNesting) {
      throw Error(sqlstate::kProgramLimitExceeded,
                  fmt::format("a search can have at most {} levels of parentheses", kDeepestNesting));
    }
    Search any{Sort::kAny};
    Search all{Sort::kAll};
    const auto end_alternative = [&] {
      if (auto part = simplified(std::exchange(all, {Sort::kAll}))) any.parts.push_back(std::move(*part));
    };
    bool is_negated = false;
    for (std::string_view token = next(); !token.empty() && (token != ")" || depth == 0); token = next()) {
      if (token == "OR" || token == "or" || token == "||") {
        end_alternative();
      } else if (token == "NOT" || token == "-" || token == "!") {
        is_negated = !is_negated;
      } else if (token != "AND") {
        std::optional<Search> part = token == "(" ? read_any(depth + 1) : read_phrase(without_weights(token));
        if (part && is_negated) part = Search{Sort::kNot, {}, {std::move(*part)}};
        if (part) all.parts.push_back(std::move(*part));
        is_negated = false;
      }
    }
    end_alternative();
    return simplified(std::move(any));
  }

 private:
  using Sort = Search::Sort;

  static std::optional<Search> simplified(Search search) {
    if (search.parts.empty()) return std::nullopt;
    return search.parts.size() == 1 ? std::move(search.parts[0]) : std::move(search);
  }

  std::string_view next() {
    constexpr std::string_view kBlanks = " \t\r\n";
    rest_.remove_prefix(std::min(rest_.find_first_not_of(kBlanks), rest_.size()));
    if (rest_.empty()) return {};
    size_t size = std::max<size_t>(rest_.find_first_of(" \t\r\n()\""), 1);
    if (rest_[0] == '"') size = std::min(rest_.find('"', 1), rest_.size() - 1) + 1;
    // A dash that a blank follows is only punctuation, and goes with the blank.
    if (rest_[0] == '-' || rest_[0] == '!') size = rest_.substr(1, 1).find_first_of(kBlanks) == 0 ? 2 : 1;
    const std::string_view token = rest_.substr(0, size);
    rest_.remove_prefix(token.size());
    return token;
  }

  // Lucene's boosts and distances, as in coin^2 and coin~0.8, are no words.
  static std::string_view without_weights(std::string_view text) {
    for (size_t mark = 0; (mark = text.find_last_not_of("0123456789.")) != std::string_view::npos &&
                          (text[mark] == '^' || text[mark] == '~');)
      text = text.substr(0, mark);
    return text;
  }

  std::optional<Search> read_phrase(std::string_view text) {
    Search phrase{Sort::kPhrase};
    split(text, [&](std::string_view word) {
      if (++words_ > kMostWords)
        throw Error(sqlstate::kProgramLimitExceeded,
                    fmt::format("a search can have at most {} words", kMostWords));
      phrase.parts.push_back({Sort::kWord, std::string(word)});
      return true;
    });
    if (!phrase.parts.empty() && (text.ends_with('*') || text.ends_with("*\"")))
      phrase.parts.back().sort = Sort::kStart;
    return simplified(std::move(phrase));
  }

  std::string_view rest_;
  size_t words_ = 0;
};

}  // namespace

void split(std::string_view text, const std::function<bool(std::string_view)>& visit) {
  while (!text.empty()) {
    const char* const start = text.data();
    const auto first = static_cast<UChar32>(name_characters::take_character(text));
    if (!is_of_word(first)) continue;
    const bool is_alone = stands_alone(first);
    for (std::string_view ahead = text; !ahead.empty(); text = ahead) {
      const auto c = static_cast<UChar32>(name_characters::take_character(ahead));
      if (is_alone ? (U_GET_GC_MASK(c) & U_GC_M_MASK) == 0 : !is_of_word(c) || stands_alone(c)) break;
    }
    const std::string word = folded(utf8::truncate({start, text.data()}, kLongestWord));
    if (!word.empty() && !visit(utf8::truncate(word, kLongestWord))) return;
  }
}

std::string caseless_key(std::string_view text) {
  constexpr char16_t kDotAbove = 0x307;
  std::string key;
  while (!text.empty() && key.size() < kLongestKey) {
    const auto c = static_cast<UChar32>(name_characters::take_character(text));
    if (c < 0x80) {
      if (c != 0) key += static_cast<char>(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
      continue;
    }
    // Some mappings give the Turkish capital I a dot in lower case, and others do not.
    icu::UnicodeString(c)
        .toUpper(icu::Locale::getRoot())
        .foldCase()
        .findAndReplace(icu::UnicodeString(kDotAbove), icu::UnicodeString())
        .toUTF8String(key);
  }
  return std::string(utf8::truncate(key, kLongestKey));
}

std::optional<Search> read_search(std::string_view text) { return SearchReader(text).read_any(0); }

}  // namespace rqlstore::words
