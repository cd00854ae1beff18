#include <fmt/core.h>

#include <algorithm>

#include "parser/rql/tokens.h"
#include "types/error.h"
#include "types/utf8.h"

namespace rqlstore::rql {
namespace {

// Where `sign` may come next, so may all the `members`, and `summary` says it in fewer words.
struct Family {
  std::string_view sign;
  std::string_view summary;
  std::vector<std::string_view> members;
};

std::vector<Family> families() {
  std::vector<std::string_view> names = {"a name",
                                         "a prefixed name",
                                         "a URI",
                                         "a parameter",
                                         "a class variable",
                                         "a property variable",
                                         "an SQL function",
                                         "'^'",
                                         "'('"};
  std::vector<std::string_view> expressions = names;
  expressions.insert(expressions.end(), {"a string", "a number", "a boolean", "select", "exists", "forall",
                                         "not", "'+'", "'-'"});
  return {{"a string", "an expression", expressions},
          {"a prefixed name", "a class or property", names},
          {"'/'",
           "an operator",
           {"'+'", "'-'", "'*'", "'/'", "'='", "'['", "'('", "'^'", "^^", "a comparison", "and", "or", "not",
            "in", "is", "like", "union", "intersect"}}};
}

bool contains(const std::vector<std::string_view>& list, std::string_view item) {
  return std::find(list.begin(), list.end(), item) != list.end();
}

std::string describe(std::string_view symbol) {
  if (symbol.starts_with('\'')) return fmt::format("\"{}\"", symbol[1]);
  if (symbol == "group" || symbol == "order") return fmt::format("\"{} by\"", symbol);
  if (symbol == "using") return "\"using namespace\"";
  return symbol.find(' ') == std::string_view::npos ? fmt::format("\"{}\"", symbol) : std::string(symbol);
}

std::vector<std::string> summarize(std::vector<std::string_view> expected) {
  std::erase(expected, "an update");
  std::erase(expected, "union select");
  std::erase(expected, "intersect select");
  if (contains(expected, "the end of the query")) std::erase(expected, "';'");
  std::vector<std::string> choices;
  for (const Family& family : families()) {
    if (!contains(expected, family.sign)) continue;
    std::erase_if(expected, [&](std::string_view symbol) { return contains(family.members, symbol); });
    choices.emplace_back(family.summary);
  }
  std::stable_partition(expected.begin(), expected.end(),
                        [](std::string_view symbol) { return symbol != "the end of the query"; });
  for (std::string_view symbol : expected) choices.push_back(describe(symbol));
  return choices;
}

}  // namespace

void throw_syntax_error(const Token& found, const std::vector<std::string_view>& expected) {
  std::string message = found.spelling.empty()
                            ? "syntax error at the end of the query"
                            : fmt::format("syntax error at \"{}\"", utf8::excerpt(found.spelling, 60));
  std::vector<std::string> choices = summarize(expected);
  for (size_t i = 0; i < choices.size(); ++i) {
    message += i == 0 ? ": expected " : i + 1 == choices.size() ? " or " : ", ";
    message += choices[i];
  }
  Error error(sqlstate::kSyntaxError, message);
  if (found.is_keyword && contains(expected, "a name")) {
    error.hint = fmt::format("To use a keyword as a name, write `{}`.", found.spelling);
  }
  throw std::move(error).at(found.node->offset);
}

}  // namespace rqlstore::rql
