#include <gtest/gtest.h>

#include "types/error.h"
#include "types/term_syntax.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

namespace rqlstore {
namespace {

using namespace std::string_literals;

// These bytes are in users' tables, as docs/storage.md describes them.
TEST(Term, StoredFormIsFixed) {
  EXPECT_EQ(encode(TermView::resource("http://a/b")), "http://a/b");
  EXPECT_EQ(encode(TermView::literal("x")), "\x01x");
  EXPECT_EQ(encode(TermView::literal("x", "", "en")),
            "\x02"
            "en\0x"s);
  EXPECT_EQ(encode(TermView::literal("x", "http://a/t")), "\x03http://a/t\0x"s);
  EXPECT_EQ(encode(TermView::literal("1", RQLSTORE_XSD "integer")).size(), 3);
}

TEST(Term, SyntaxRoundTrips) {
  for (const char* text : {"<http://a/b>", "_:b1", R"("")", R"("a\"b\\c\n\u0000")", R"("chat"@fr-CA)",
                           R"("+01"^^<http://www.w3.org/2001/XMLSchema#int>)", R"("x"^^<http://a/t>)"}) {
    EXPECT_EQ(to_ntriples(decode(parse_term(text))), text);
  }
}

TEST(Term, BadSyntaxIsRefused) {
  for (const char* text :
       {"", "\"open", "\"a\"@", "\"a\"@1", "\"a\"^^b", "\"a\" x", "<open", R"("\uD800")", R"("\q")"}) {
    EXPECT_THROW(parse_term(text), Error) << text;
  }
}

TEST(Term, IdentityFollowsRdf11) {
  const auto are_same = [](const TermView& left, const TermView& right) {
    return compare_terms(left, right) == 0 && hash_term(left) == hash_term(right);
  };
  EXPECT_TRUE(are_same(TermView::literal("a", "", "EN-gb"), TermView::literal("a", "", "en-GB")));
  EXPECT_TRUE(are_same(TermView::literal("a"), TermView::literal("a", vocabulary::kString)));
  EXPECT_NE(compare_terms(TermView::literal("a"), TermView::literal("a", "", "en")), 0);
  EXPECT_NE(
      compare_terms(TermView::literal("1", RQLSTORE_XSD "int"), TermView::literal("01", RQLSTORE_XSD "int")),
      0);
  EXPECT_LT(compare_terms(TermView::resource("z:z"), TermView::literal("a")), 0);
}

TEST(Utf8, FindsTheFirstBadByte) {
  EXPECT_TRUE(utf8::is_valid("aé€😀"));
  for (const char* bad : {"a\xC0\x80", "a\xED\xA0\x80", "a\xF4\x90\x80\x80", "a\xE2\x82", "a\x80"}) {
    EXPECT_EQ(utf8::valid_length(bad), 1);
  }
  EXPECT_EQ(utf8::truncate("a€", 3), "a");
}

}  // namespace
}  // namespace rqlstore
