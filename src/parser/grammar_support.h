#pragma once

// For a Bison push parser whose locations are byte offsets, and which has a parser::Reading called `reading`.

#include <memory>
#include <new>

#include "parser/errors.h"

// A phrase is where it starts.
#define YYLLOC_DEFAULT(current, rhs, count) ((current) = YYRHSLOC(rhs, (count) ? 1 : 0))
// In C++, Bison's stack cannot grow beyond its first size.
#define YYINITDEPTH 4000
#define YYMAXDEPTH YYINITDEPTH
#define TREE reading.tree

// In yyreport_syntax_error: the names of the symbols that could have come.
#define EXPECTED_SYMBOLS(context)                                                  \
  [context] {                                                                      \
    yysymbol_kind_t symbols[YYNTOKENS];                                            \
    const int count = yypcontext_expected_tokens(context, symbols, YYNTOKENS);     \
    rqlstore::parser::Symbols names;                                               \
    for (int i = 0; i < count; ++i) names.emplace_back(yysymbol_name(symbols[i])); \
    return names;                                                                  \
  }()

// Hands all the tokens to a new parser.
#define PARSE_TOKENS(reading)                                                                    \
  do {                                                                                           \
    const std::unique_ptr<yypstate, void (*)(yypstate*)> state(yypstate_new(), yypstate_delete); \
    if (!state) throw std::bad_alloc();                                                          \
    for (const auto& token : (reading).tokens) {                                                 \
      (reading).current = &token;                                                                \
      int offset = token.node->offset;                                                           \
      yypush_parse(state.get(), token.symbol, &token.node, &offset, reading);                    \
    }                                                                                            \
  } while (false)
