#include "pg/constant_site.h"

#include <vector>

#include "pg/memory.h"

extern "C" {
#include <common/keywords.h>
#include <parser/parse_node.h>
#include <parser/scanner.h>
#include <tcop/tcopprot.h>
}

namespace rqlstore::pg {

// The parser leaves its state on the stack of error contexts, under a callback that only it can name.
std::optional<ConstantSite> constant_being_read() {
  ParseCallbackState probe;
  setup_parser_errposition_callback(&probe, nullptr, -1);
  cancel_parser_errposition_callback(&probe);
  if (error_context_stack == nullptr || error_context_stack->callback != probe.errcallback.callback)
    return std::nullopt;

  const auto* state = static_cast<const ParseCallbackState*>(error_context_stack->arg);
  // ALTER TABLE and CREATE DOMAIN do not pass their text on.
  const char* source = state->pstate != nullptr && state->pstate->p_sourcetext != nullptr
                           ? state->pstate->p_sourcetext
                           : debug_query_string;
  const auto start = static_cast<size_t>(state->location);
  if (source == nullptr || state->location < 0 || strnlen(source, start + 1) <= start) return std::nullopt;
  return ConstantSite{{source, start}, source + start, state->pstate};
}

bool is_last_argument(const char* sql, const char* value) {
  constexpr int kStringToken =
      261;  // scanner.h promises this number for SCONST, and the next for its U& form
  if (strchr("'$eEuU", *sql) == nullptr) return false;
  const ScratchMemory memory;
  return call([=] {
    core_yy_extra_type extra;
    core_yyscan_t scanner = scanner_init(sql, &extra, &ScanKeywords, ScanKeywordTokens);
    extra.escape_string_warning = false;
    core_YYSTYPE token;
    int location = 0;
    const int kind = core_yylex(&token, &location, scanner);
    const bool is_it = kind == kStringToken + 1 || (kind == kStringToken && strcmp(token.str, value) == 0);
    return is_it && core_yylex(&token, &location, scanner) == ')';
  });
}

std::optional<WrittenCall> call_around(const char* sql, int position) {
  constexpr int kNameToken = 258;  // IDENT
  core_yy_extra_type extra;
  core_yyscan_t scanner = call([&] { return scanner_init(sql, &extra, &ScanKeywords, ScanKeywordTokens); });
  extra.escape_string_warning = false;
  // For each open parenthesis, its place and the name before it, if there is one.
  std::vector<std::pair<int, const char*>> open;
  const char* name = nullptr;
  core_YYSTYPE token;
  int location = 0;
  for (int kind = 0; (kind = call([&] { return core_yylex(&token, &location, scanner); })) != 0;) {
    if (kind == '(') open.emplace_back(location, name);
    name = kind == kNameToken ? token.str : nullptr;
    if (kind != ')' || open.empty()) continue;
    const auto [start, function] = open.back();
    if (function != nullptr && start < position && position < location)
      return WrittenCall{function, {sql + start, sql + location + 1}};
    open.pop_back();
  }
  return std::nullopt;
}

}  // namespace rqlstore::pg
