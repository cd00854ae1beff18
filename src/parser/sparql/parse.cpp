#include "parser/sparql/parse.h"

#include "parser/sparql/grammar.tab.h"
#include "parser/sparql/tokens.h"

namespace rqlstore::sparql {
namespace {

std::vector<parser::Family> families() {
  const parser::Symbols iris = {"an IRI", "a prefixed name", "a prefix"};
  const auto with = [](parser::Symbols symbols, const parser::Symbols& more) {
    symbols.insert(symbols.end(), more.begin(), more.end());
    return symbols;
  };
  const parser::Symbols constants =
      with(iris, {"a string", "an integer", "a number", "a signed number", "a boolean"});
  const parser::Symbols calls = {"a function", "an aggregate", "COUNT", "GROUP_CONCAT", "EXISTS", "NOT"};
  return {{"a comparison",
           "an operator",
           {"a comparison", "'='", "'+'", "'-'", "'*'", "'/'", "&&", "||", "IN", "NOT", "a signed number",
            "^^", "a language tag", "'('"}},
          {"'-'", "an expression", with(with(constants, calls), {"a variable", "'('", "'!'", "'+'", "'-'"})},
          {"a blank node", "a term", with(constants, {"a variable", "a blank node", "'('", "'['"})},
          {"'^'", "a predicate", with(iris, {"a variable", "a", "'^'", "'!'", "'('"})},
          {"'|'", "a path operator", {"'|'", "'/'", "'*'", "'+'", "'?'"}},
          {"a boolean", "a constant", constants},
          {"a function", "a function call", with(iris, calls)},
          {"OPTIONAL",
           "a graph pattern",
           {"OPTIONAL", "LATERAL", "MINUS", "GRAPH", "SERVICE", "FILTER", "BIND", "VALUES", "'{'"}},
          {"a prefixed name", "an IRI", iris}};
}

// `goal` is the token that tells the grammar what to read.
Tree parse(std::string_view text, int goal) {
  parser::check_query_text(text);
  Tree tree;
  Reading reading(text, tree);
  reading.emit(goal, Kind::kPunctuation, "");
  scan(reading);
  // So a misspelled keyword is reported where it stands, not at what follows it.
  for (size_t i = 1; i < reading.tokens.size(); ++i) {
    int& before = reading.tokens[i - 1].symbol;
    if (before == SPARQL_WORD && reading.tokens[i].symbol == '(') before = SPARQL_FUNCTION;
  }
  parse_tokens(reading);
  return tree;
}

}  // namespace

Tree parse_query(std::string_view query) { return parse(query, SPARQL_READ_QUERY); }
Tree parse_update(std::string_view update) { return parse(update, SPARQL_READ_UPDATE); }

void throw_syntax_error(const Reading& reading, parser::Symbols expected) {
  const int found = reading.current->symbol;
  const bool wants_query = parser::contains(expected, "ASK");
  const bool wants_update = parser::contains(expected, "LOAD");
  Error error = parser::syntax_error(reading.current->spelling, std::move(expected), families());
  if (wants_query && (found == SPARQL_INSERT || found == SPARQL_DELETE))
    error.hint = "Run updates with sparql_update, or over HTTP as update=.";
  if (wants_update && found == SPARQL_SELECT) error.hint = "Run queries with sparql.";
  throw std::move(error).at(reading.current->node->offset);
}

}  // namespace rqlstore::sparql
