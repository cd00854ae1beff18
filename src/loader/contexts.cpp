#include "loader/contexts.h"

#include <fmt/core.h>

#include "loader/read/limits.h"
#include "pg/memory.h"
#include "remote/http.h"
#include "store/catalogue/options.h"
#include "types/term_syntax.h"
#include "types/utf8.h"

extern "C" {
#include <utils/builtins.h>
}

namespace rqlstore::loader {

namespace {

using store::Option;

// Documents name one context with and without these.
std::string_view key_of(std::string_view url) { return url.substr(0, url.find_last_not_of("/#") + 1); }

std::string_view without_mark(std::string_view text) {
  return text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0);
}

}  // namespace

void map_context(const store::Store& store, std::string_view uri, std::optional<std::string_view> document) {
  if (!has_scheme(parse_uri(uri)))
    throw Error(sqlstate::kInvalidParameterValue,
                fmt::format("\"{}\" is not an absolute URI", utf8::excerpt(uri)));
  const Option option{Option::kContext, key_of(uri)};
  store::remove_value(store, option, std::nullopt);
  if (!document) return;
  if (document->size() > read::kLongestContext)
    throw Error(sqlstate::kProgramLimitExceeded,
                fmt::format("a context is longer than the limit of {} MB", read::kLongestContext >> 20));
  const std::string text(without_mark(*document));
  const Datum json = pg::call([&] { return DirectFunctionCall1(jsonb_in, CStringGetDatum(text.c_str())); });
  if (!pg::call([json] {
        return DatumGetBool(DirectFunctionCall2(jsonb_exists, json, CStringGetTextDatum("@context")));
      }))
    throw Error(sqlstate::kInvalidParameterValue,
                "invalid remote context: its document must be an object with the key \"@context\"");
  store::add_value(store, option, text);
}

std::optional<read::RemoteContext> find_context(const store::Store& store, const std::string& url) {
  const pg::ScratchMemory memory;
  std::vector<std::string> mapped = store::values_of(store, {Option::kContext, key_of(url)}, pg::kWrite);
  if (!mapped.empty()) return read::RemoteContext{url, std::move(mapped[0])};
  if (!remote::is_allowed(url)) return std::nullopt;
  std::string text;
  std::string source = remote::fetch(
      {url, "application/ld+json, application/json;q=0.9, */*;q=0.1", {}, read::kLongestContext, true},
      [&](std::string_view bytes) { text += bytes; });
  return read::RemoteContext{std::move(source), std::string(without_mark(text))};
}

}  // namespace rqlstore::loader
