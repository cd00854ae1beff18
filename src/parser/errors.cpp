#include "parser/errors.h"

#include <fmt/core.h>

#include <algorithm>

#include "parser/limits.h"
#include "types/utf8.h"

namespace rqlstore::parser {
namespace {

std::string describe(std::string_view symbol) {
  if (symbol.starts_with('\'')) return fmt::format("\"{}\"", symbol[1]);
  const bool is_description =
      symbol.starts_with("a ") || symbol.starts_with("an ") || symbol.starts_with("the ");
  return is_description ? std::string(symbol) : fmt::format("\"{}\"", symbol);
}

}  // namespace

void check_query_text(std::string_view query) {
  if (query.size() > limits::kQueryBytes) {
    throw Error(
        sqlstate::kProgramLimitExceeded,
        fmt::format("query of {} bytes is longer than the limit of {}", query.size(), limits::kQueryBytes));
  }
  if (size_t valid = std::min(utf8::valid_length(query), query.find('\0')); valid < query.size()) {
    throw Error(sqlstate::kCharacterNotInRepertoire, "query is not valid UTF-8 text")
        .at(static_cast<int>(valid));
  }
}

void throw_too_deep(int offset) {
  throw Error(sqlstate::kStatementTooComplex,
              fmt::format("query is nested more than {} levels deep", limits::kNesting))
      .at(offset);
}

bool contains(const Symbols& symbols, std::string_view symbol) {
  return std::find(symbols.begin(), symbols.end(), symbol) != symbols.end();
}

Error syntax_error(std::string_view found, Symbols expected, const std::vector<Family>& families) {
  std::vector<std::string> choices;
  for (const Family& family : families) {
    if (!contains(expected, family.sign)) continue;
    std::erase_if(expected, [&](std::string_view symbol) { return contains(family.members, symbol); });
    choices.emplace_back(family.summary);
  }
  std::stable_partition(expected.begin(), expected.end(),
                        [](std::string_view symbol) { return symbol != "the end of the query"; });
  for (std::string_view symbol : expected) choices.push_back(describe(symbol));

  std::string message = found.empty() ? "syntax error at the end of the query"
                                      : fmt::format("syntax error at \"{}\"", utf8::excerpt(found, 60));
  for (size_t i = 0; i < choices.size(); ++i) {
    message += i == 0 ? ": expected " : i + 1 == choices.size() ? " or " : ", ";
    message += choices[i];
  }
  return {sqlstate::kSyntaxError, message};
}

}  // namespace rqlstore::parser
