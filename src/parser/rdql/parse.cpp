#include "parser/rdql/parse.h"

#include "parser/rdql/tokens.h"

namespace rqlstore::rdql {

sparql::Tree parse(std::string_view query) {
  parser::check_query_text(query);
  sparql::Tree tree;
  Reading reading(query, tree);
  rdql::scan(reading);
  rdql::parse_tokens(reading);
  return tree;
}

void throw_syntax_error(const Reading& reading, parser::Symbols expected) {
  const parser::Symbols terms = {"a variable", "a URI",    "a prefixed name",
                                 "a string",   "a number", "a boolean"};
  parser::Symbols expressions = terms;
  expressions.insert(expressions.end(), {"NULL", "'('", "'!'", "'~'", "'+'", "'-'"});
  const std::vector<parser::Family> families = {
      {"'%'", "an operator", {"'+'", "'-'",    "'*'", "'/'",     "'%'",          "'&'",           "'|'",
                              "'^'", "&&",     "||",  "a shift", "a comparison", "an equality",   "EQ",
                              "NE",  "LANGEQ", "=~",  "!~",      "^^",           "a language tag"}},
      {"'~'", "an expression", expressions},
      {"a boolean", "a variable or constant", expressions},
      {"a prefixed name", "a URI", {"a URI", "a prefixed name"}}};
  throw parser::syntax_error(reading.current->spelling, std::move(expected), families)
      .at(reading.current->node->offset);
}

}  // namespace rqlstore::rdql
