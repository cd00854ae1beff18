#include <fmt/core.h>

#include "parser/rql/tokens.h"
#include "types/error.h"

namespace rqlstore::rql {
namespace {

using parser::contains;
using parser::Family;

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

}  // namespace

void throw_syntax_error(const Token& found, parser::Symbols expected) {
  for (const std::string_view internal : {"an update", "union select", "intersect select"})
    std::erase(expected, internal);
  if (contains(expected, "the end of the query")) std::erase(expected, "';'");
  for (std::string_view& symbol : expected) {
    if (symbol == "group" || symbol == "order") symbol = symbol == "group" ? "group by" : "order by";
    if (symbol == "using") symbol = "using namespace";
  }
  Error error = parser::syntax_error(found.spelling, expected, families());
  if (found.is_keyword && contains(expected, "a name")) {
    error.hint = fmt::format("To use a keyword as a name, write `{}`.", found.spelling);
  }
  throw std::move(error).at(found.node->offset);
}

}  // namespace rqlstore::rql
