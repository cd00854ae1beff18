#include "types/value.h"

#include <gtest/gtest.h>

#include "types/vocabulary.h"
#include "types/wildcard.h"
#include "types/xsd.h"

namespace rqlstore {
namespace {

struct Literal {
  Literal(std::string_view text, std::string_view type)
      : text(text), datatype(type.empty() ? "" : RQLSTORE_XSD + std::string(type)) {}
  TermView view() const { return TermView::literal(text, datatype); }

  std::string_view text;
  std::string datatype;
};

char order(const Literal& left, const Literal& right) {
  const std::optional<int> result = value::compare(left.view(), right.view());
  return !result ? '?' : *result < 0 ? '<' : *result > 0 ? '>' : '=';
}

bool fits(const Literal& literal) { return xsd::is_well_typed(literal.view()); }

TEST(Value, NumbersCompareAcrossTypes) {
  EXPECT_EQ(order({"+01", "int"}, {"1.0", "decimal"}), '=');
  EXPECT_EQ(order({"1e1", "double"}, {"9", "integer"}), '>');
  EXPECT_EQ(order({"-INF", "float"}, {"-1", "long"}), '<');
  EXPECT_EQ(order({"9007199254740993", "integer"}, {"9007199254740992", "integer"}), '>');
  EXPECT_EQ(order({"0.100000000000000000000000000001", "decimal"}, {"0.1", "decimal"}), '>');
  EXPECT_EQ(order({"NaN", "double"}, {"NaN", "double"}), '?');
}

TEST(Value, TimesCompareAcrossZones) {
  EXPECT_EQ(order({"2000-01-01T01:00:00+01:00", "dateTime"}, {"2000-01-01T00:00:00", "dateTime"}), '=');
  EXPECT_EQ(order({"1999-12-31T24:00:00Z", "dateTime"}, {"2000-01-01", "date"}), '=');
  EXPECT_EQ(order({"-0044-03-15", "date"}, {"0001-01-01", "date"}), '<');
  EXPECT_EQ(order({"12:00:00+02:00", "time"}, {"11:00:00Z", "time"}), '<');
}

TEST(Value, AnUntypedLiteralIsReadAsTheOther) {
  EXPECT_EQ(order({"10", ""}, {"9", "integer"}), '>');
  EXPECT_EQ(order({"10", ""}, {"9", ""}), '<');
  EXPECT_EQ(order({"1", ""}, {"true", "boolean"}), '=');
  EXPECT_EQ(order({"n/a", ""}, {"9", "integer"}), '?');
  EXPECT_EQ(order({"9", "string"}, {"9", "integer"}), '?');
}

TEST(Xsd, ChecksLexicalFormsAndRanges) {
  EXPECT_TRUE(fits({"127", "byte"}));
  EXPECT_FALSE(fits({"128", "byte"}));
  EXPECT_FALSE(fits({"0", "positiveInteger"}));
  EXPECT_FALSE(fits({"1e3", "decimal"}));
  EXPECT_TRUE(fits({"2000-02-29", "date"}));
  EXPECT_FALSE(fits({"1900-02-29", "date"}));
  EXPECT_FALSE(fits({"2000-01-01T00:00:00+14:01", "dateTime"}));
  EXPECT_FALSE(fits({"TRUE", "boolean"}));
}

TEST(Xsd, TimeKeysCountFromTheYear2000) {
  EXPECT_EQ(xsd::time_key(Literal("2000-01-01T00:00:01.5Z", "dateTime").view()), 1'500'000);
  EXPECT_EQ(xsd::time_key(Literal("1999-12-31", "").view()), -86'400'000'000);
  EXPECT_EQ(xsd::time_key(Literal("2000-01-01", "string").view()), std::nullopt);
}

TEST(Wildcard, MatchesTheWholeText) {
  EXPECT_TRUE(wildcard::matches("guernica", "g*ni*a"));
  EXPECT_TRUE(wildcard::matches("", "*"));
  EXPECT_FALSE(wildcard::matches("guernica", "guern"));
  EXPECT_FALSE(wildcard::matches("ab", "a_"));
  EXPECT_FALSE(wildcard::matches("aba", "ab*ba"));
  EXPECT_EQ(wildcard::fold_case("ÉΣ"), wildcard::fold_case("éς"));
}

}  // namespace
}  // namespace rqlstore
