#include "store/write/prefixes.h"

#include <algorithm>

#include <fmt/format.h>

#include "pg/memory.h"
#include "pg/session.h"
#include "pg/settings.h"
#include "pg/sql.h"
#include "types/error.h"
#include "types/name_characters.h"
#include "types/term_syntax.h"
#include "types/utf8.h"

namespace rqlstore::store {

namespace {

constexpr int kMostWarnings = 10;
constexpr size_t kLongestPrefix = 200;

// As Turtle and SPARQL can write it.
bool is_prefix(std::string_view text) {
  if (text.size() > kLongestPrefix || text.ends_with('.')) return false;
  for (bool is_first = true; !text.empty(); is_first = false) {
    const char32_t c = name_characters::take_character(text);
    if (is_first ? !name_characters::is_pn_chars_base(c) : c != '.' && !name_characters::is_pn_chars(c))
      return false;
  }
  return true;
}

}  // namespace

void add_prefixes(Writer& writer, const DeclaredPrefixes& prefixes) {
  const pg::AsOwner owner(writer.store().relid(Shape::kStore));
  const std::string table = writer.store().table("_namespaces");
  int warnings = 0;
  for (const auto& [prefix, uris] : prefixes) {
    const pg::ScratchMemory memory;
    std::string kept = uris[0];
    const auto is_new = [&, &prefix = prefix] {
      return pg::execute(fmt::format("SELECT uri::text FROM {} WHERE prefix = $1", table), {prefix},
                         [&](const pg::Row& row) { kept = row.text(0); }) == 0;
    };
    if (!writer.store().may_change_catalogue() && is_new()) writer.lock_catalogue();
    if (is_new()) {
      pg::execute(fmt::format("INSERT INTO {} VALUES ($1, $2)", table), {prefix, kept});
      writer.note_catalogue_change();
    }
    const auto other =
        std::find_if(uris.begin(), uris.end(), [&](const std::string& uri) { return uri != kept; });
    if (other == uris.end() || ++warnings > std::min(kMostWarnings, pg::settings::max_warnings)) continue;
    pg::warning(fmt::format(R"(prefix "{}" is <{}> in a document, and stays <{}> in queries)",
                            utf8::excerpt(prefix), utf8::excerpt(*other), utf8::excerpt(kept)),
                "rdf_set_prefix(prefix, uri) changes a prefix, or adds another.");
  }
}

void set_prefix(Writer& writer, std::string_view prefix, std::optional<std::string_view> uri) {
  if (uri && !is_prefix(prefix)) {
    throw Error(sqlstate::kInvalidParameterValue, fmt::format("invalid prefix \"{}\"", utf8::excerpt(prefix)))
        .with_hint("A prefix is empty, or a name that starts with a letter. Leave its colon out.");
  }
  const std::string checked = uri ? parse_uri(*uri) : "";
  if (checked.starts_with("_:"))
    throw Error(sqlstate::kInvalidParameterValue, "a prefix cannot stand for a blank node");
  const pg::AsOwner owner(writer.store().relid(Shape::kStore));
  const std::string table = writer.store().table("_namespaces");
  pg::execute(fmt::format("DELETE FROM {} WHERE prefix = $1", table), {prefix});
  if (uri) pg::execute(fmt::format("INSERT INTO {} VALUES ($1, $2)", table), {prefix, checked});
  writer.note_catalogue_change();
}

void forget_prefixes(Writer& writer) {
  const Store& store = writer.store();
  const pg::AsOwner owner(store.relid(Shape::kStore));
  if (pg::execute(fmt::format("DELETE FROM {} WHERE NOT EXISTS (SELECT FROM {})", store.table("_namespaces"),
                              store.table("_views"))) > 0) {
    writer.note_catalogue_change();
  }
}

}  // namespace rqlstore::store
