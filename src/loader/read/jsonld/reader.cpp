#include "loader/read/jsonld/reader.h"

#include <fmt/core.h>

#include "loader/read/jsonld/page.h"
#include "loader/read/jsonld/statements.h"

namespace rqlstore::read::jsonld {

Reader::Reader(Sink& sink, const std::function<void()>& keep_alive)
    : keep_alive_(keep_alive), contexts_(keep_alive) {
  // A dataset, and the graphs in it.
  for (int level = 0; level < 2; ++level) spools_.emplace_back([&sink] { return sink.scratch(); });
}

void Reader::read(Stream& text, bool is_page, Document& document) {
  Values values(document, spools_, keep_alive_);
  if (is_page) return read_page(text, values, document);
  Statements statements(document, contexts_);
  const ContextPtr context = contexts_.start(document, values, document.base());
  values.read(text, {}, [&](const Json& json, uint64_t ordinal, bool is_item) {
    if (!is_item && !json.is_object() && !json.is_null())
      fail(document, "a document must be an object or an array", json);
    statements.read(context, json, is_item, document.begin_own_line(json.place.line) ? 0 : ordinal);
  });
}

void Reader::read_page(Stream& text, Values& values, Document& document) {
  std::string html;
  for (std::string_view block = text.next(); !block.empty(); block = text.next())
    document.check_length(html.append(block).size());
  Page page(html);
  if (page.scripts.empty() && !document.is_among_others) {
    throw Error(sqlstate::kFeatureNotSupported,
                fmt::format("{} is HTML, and has no script of JSON-LD", document.name()))
        .with_hint("RDFa and microdata are not read.");
  }
  if (page.base) document.resolve(*page.base, document.base());
  Statements statements(document, contexts_);
  const ContextPtr context = contexts_.start(document, values, page.base.value_or(document.base()));
  Position place;
  const char* counted = html.data();
  for (const std::string_view script : page.scripts) {
    place.advance({std::exchange(counted, script.data()), script.data()});
    Origin bytes(script, [this](uint64_t /*offset*/) { keep_alive_(); });
    try {
      values.read(bytes, place, [&](const Json& json, uint64_t /*ordinal*/, bool is_item) {
        statements.read(context, json, is_item, 0);
      });
    } catch (const Error& error) {
      if (document.mode() != Mode::kSkip ||
          error.sqlstate != std::string_view(sqlstate::kInvalidTextRepresentation))
        throw;
      document.sink().skipped(error.message + "; the rest of the script is skipped");
    }
  }
}

}  // namespace rqlstore::read::jsonld
