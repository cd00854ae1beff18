// Each rule on the algebra of a query, as the SQL then shows it.
#include <gtest/gtest.h>

#include <string>

#include "../fuzz/small_catalog.h"

namespace rqlstore::planner {
namespace {

using testing::IsNotSubstring;
using testing::IsSubstring;

Translation translation_of(const std::string& query, uint32_t rewrites) {
  constexpr size_t kWithHierarchy = 1;
  fuzz::SmallCatalog catalog(kWithHierarchy);
  Request request;
  request.query = query;
  request.rewrites = rewrites;
  return translate_sparql(request, catalog);
}

std::string sql_of(const std::string& pattern, uint32_t rewrites) {
  return translation_of("SELECT * { " + pattern + " }", rewrites).sql;
}

void expect_only_with(Rewrite rewrite, const std::string& pattern, const std::string& mark) {
  EXPECT_PRED_FORMAT2(IsSubstring, mark, sql_of(pattern, rewrite));
  EXPECT_PRED_FORMAT2(IsNotSubstring, mark, sql_of(pattern, 0));
}

void expect_only_without(Rewrite rewrite, const std::string& pattern, const std::string& mark) {
  EXPECT_PRED_FORMAT2(IsNotSubstring, mark, sql_of(pattern, rewrite));
  EXPECT_PRED_FORMAT2(IsSubstring, mark, sql_of(pattern, 0));
}

void expect_unchanged(Rewrite rewrite, const std::string& pattern) {
  EXPECT_EQ(sql_of(pattern, rewrite), sql_of(pattern, 0));
}

TEST(Rewrite, OptionalWithNotBoundIsAnAntiJoin) {
  expect_only_with(kAntiJoins, "?a :q ?b OPTIONAL { ?b :q ?c } FILTER (!BOUND(?c))", "NOT EXISTS");
}

TEST(Rewrite, AVariableThatTheOptionalPartMayLeaveUnboundGivesNoAntiJoin) {
  expect_unchanged(kAntiJoins, "?a :q ?b OPTIONAL { ?b :q ?c OPTIONAL { ?c :q ?d } } FILTER (!BOUND(?d))");
  expect_unchanged(kAntiJoins, "?a :q ?b OPTIONAL { ?b :q ?c } FILTER (!BOUND(?c) || ?a = ?b)");
}

TEST(Rewrite, AFilterOnThePredicateChoosesTheTables) {
  expect_only_without(kKnownConstants, "?a ?p ?b FILTER (?p = :q)", "_statements");
  expect_only_with(kKnownConstants, "?a ?p ?b FILTER (?p IN (:q, :n))", "VALUES");
}

TEST(Rewrite, ANumberIsNotPutInPlaceOfAVariableThatEqualsIt) {
  expect_unchanged(kKnownConstants, "?a :n ?b FILTER (?b = 1)");
}

TEST(Rewrite, EqualityByValueGetsAKey) {
  expect_only_with(kValueJoins, "?a :p ?x . ?b :p ?y FILTER (?x = ?y)", "equality-key");
}

TEST(Rewrite, AJoinOnAMaybeUnboundVariableIsSplit) {
  expect_only_without(kSplitJoins, "?a :n ?b OPTIONAL { ?a :q ?c } ?c :n ?d", " OR (optional_3.c_1 IS NULL)");
}

TEST(Rewrite, AHopAlongManyPropertiesReadsTheTriplesOfItsStart) {
  for (const char* path : {"(:p|:q|:n|:p|:q|:n|:p|:q|:n)+", "((:p|:q|:n)|(:p|(:q|:n))|:p|:q|:n)+"})
    expect_only_with(kWideAlternatives, std::string("<e:a> ") + path + " ?b", "s._statements");
  expect_unchanged(kWideAlternatives, "<e:a> (:p|:q)+ ?b");
}

TEST(Rewrite, ADistinctCountDoesNotSort) {
  expect_only_without(kDistinctCounts, "{ SELECT (COUNT(DISTINCT ?b) AS ?n) { ?a :q ?b } }",
                      "count(DISTINCT");
}

TEST(Rewrite, AKnownValueGoesIntoAGroupButNotBelowALimit) {
  const std::string grouped = "{ SELECT ?a (COUNT(*) AS ?n) { ?a :q ?b } GROUP BY ?a } FILTER (?a = <e:a>)";
  const auto comes_before_grouping = [](const std::string& sql) {
    return sql.find("q_1.subject = ") < sql.find("GROUP BY");
  };
  EXPECT_TRUE(comes_before_grouping(sql_of(grouped, kPushedValues)));
  EXPECT_FALSE(comes_before_grouping(sql_of(grouped, 0)));
  expect_unchanged(kPushedValues, "{ SELECT ?a { ?a :q ?b } LIMIT 1 } FILTER (?a = <e:a>)");
}

TEST(Rewrite, AVariablePredicateIsOneScan) {
  expect_only_with(kTripleScans, "?a :q ?b . ?b ?p ?c", "*triples*");
}

TEST(Rewrite, QueriesThatDifferInConstantsHaveOneShape) {
  const Translation one = translation_of("SELECT * { <e:a> :p ?b ; :n ?c FILTER (?c > 1) }", kAllRewrites);
  const Translation other = translation_of("SELECT * { <e:b> :p ?b ; :n ?c FILTER (?c > 2) }", kAllRewrites);
  EXPECT_EQ(one.sql, other.sql);
  EXPECT_NE(one.parameters, other.parameters);
  EXPECT_NE(sql_of("<e:a> :p ?b", kAllRewrites), sql_of("<e:a> :n ?b", kAllRewrites));
}

}  // namespace
}  // namespace rqlstore::planner
