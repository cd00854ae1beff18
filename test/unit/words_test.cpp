#include "types/words.h"

#include <gtest/gtest.h>
#include <unicode/locid.h>
#include <unicode/unistr.h>

#include "types/error.h"
#include "types/utf8.h"
#include "types/wildcard.h"

namespace rqlstore::words {
namespace {

std::string words_of(std::string_view text) {
  std::string all;
  split(text, [&](std::string_view word) {
    all.append(word).append("|");
    return true;
  });
  return all;
}

std::string shown(const Search& search) {
  constexpr const char* kNames[] = {"", "*", "phrase", "all", "any", "not"};
  std::string text = search.word + kNames[static_cast<int>(search.sort)];
  for (const Search& part : search.parts) text += (&part == search.parts.data() ? "(" : " ") + shown(part);
  return search.parts.empty() ? text : text + ")";
}

std::string read(std::string_view text) {
  const std::optional<Search> search = read_search(text);
  return search ? shown(*search) : "nothing";
}

TEST(Words, AreRunsOfLettersAndDigits) {
  EXPECT_EQ(words_of("L’Argent—3.14, STRAßE"), "l|argent|3|14|strasse|");
  EXPECT_EQ(words_of("Cafe\u0301 ＡＢ 硬貨x"), "café|ab|硬|貨|x|");
}

TEST(Words, SearchesAreReadWithoutComplaint) {
  EXPECT_EQ(read("a b OR -c"), "any(all(a b) not(c))");
  EXPECT_EQ(read("\"a b\" (c or d*) NOT e-f"), "all(phrase(a b) any(c d*) not(phrase(e f)))");
  EXPECT_EQ(read("a - b) \"c"), "all(a b c)");
  EXPECT_EQ(read("OR ( - \""), "nothing");
  EXPECT_THROW(read(std::string(40, '(')), Error);
}

// An index lookup would otherwise lose rows.
TEST(Words, NoChangeOfCaseAltersTheCaselessKey) {
  for (char32_t c = 1; c < 0x20000; c = c == 0xD7FF ? 0xE000 : c + 1) {
    std::string text;
    utf8::append(text, c);
    const icu::UnicodeString character(static_cast<UChar32>(c));
    std::string lower;
    std::string upper;
    icu::UnicodeString(character).toLower(icu::Locale::getRoot()).toUTF8String(lower);
    icu::UnicodeString(character).toUpper(icu::Locale::getRoot()).toUTF8String(upper);
    for (const std::string& other : {lower, upper, wildcard::fold_case(text)})
      ASSERT_EQ(caseless_key(other), caseless_key(text)) << std::hex << static_cast<int>(c);
  }
}

}  // namespace
}  // namespace rqlstore::words
