#pragma once

// For the first section of a Flex scanner, whose actions have a parser::Reading called `reading`.

#include <fmt/core.h>

#include <memory>
#include <new>

#include "types/error.h"

// Flex's own handler would exit the process.
#define YY_FATAL_ERROR(message) throw rqlstore::Error(rqlstore::sqlstate::kInternalError, message)
#pragma GCC diagnostic ignored "-Wunused-function"

// Gives back all but the first bytes of the match.
#define KEEP(bytes)               \
  do {                            \
    int kept = (bytes);           \
    reading.end -= yyleng - kept; \
    yyless(kept);                 \
  } while (false)
#define TEXT std::string_view(yytext, yyleng)
#define INNER_TEXT std::string_view(yytext + 1, yyleng - 2)
#define FAIL_AT_CHARACTER()                                                                       \
  reading.fail(*yytext > ' ' && *yytext <= '~' ? fmt::format("unexpected character \"{}\"", TEXT) \
                                               : fmt::format("unexpected character U+{:04X}", int{*yytext}))

// For the last section: runs the scanner over the whole query.
#define SCAN_QUERY(reading)                                                                   \
  do {                                                                                        \
    yyscan_t scanner = nullptr;                                                               \
    if (yylex_init_extra(&(reading), &scanner) != 0) throw std::bad_alloc();                  \
    std::unique_ptr<void, int (*)(yyscan_t)> owner(scanner, yylex_destroy);                   \
    yy_scan_bytes((reading).query.data(), static_cast<int>((reading).query.size()), scanner); \
    yylex(scanner);                                                                           \
    (reading).start = (reading).end;                                                          \
  } while (false)
