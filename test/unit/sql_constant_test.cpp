#include "parser/sql_constant.h"

#include <gtest/gtest.h>

namespace rqlstore {
namespace {

TEST(SqlConstant, FollowsEachWayOfQuoting) {
  EXPECT_EQ(offset_in_sql_constant("'ab')", "ab", 1), 2);
  EXPECT_EQ(offset_in_sql_constant("'ab')", "ab", 2), 3);
  EXPECT_EQ(offset_in_sql_constant("'a''b')", "a'b", 2), 4);
  EXPECT_EQ(offset_in_sql_constant(R"(E'a\n\\b'))", "a\n\\b", 3), 7);
  EXPECT_EQ(offset_in_sql_constant("$q$a'b$q$)", "a'b", 2), 5);
}

TEST(SqlConstant, GivesUpOnAnythingElse) {
  EXPECT_EQ(offset_in_sql_constant("$1)", "ab", 1), std::nullopt);
  EXPECT_EQ(offset_in_sql_constant("'a' || 'b')", "ab", 2), std::nullopt);
  EXPECT_EQ(offset_in_sql_constant(R"(E'\x61b'))", "ab", 1), std::nullopt);
  EXPECT_EQ(offset_in_sql_constant("'a", "ab", 2), std::nullopt);
}

}  // namespace
}  // namespace rqlstore
