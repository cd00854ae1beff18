#include "loader/read/jsonld/context.h"

#include <algorithm>

#include <fmt/core.h>

#include "types/json_text.h"
#include "types/name_characters.h"
#include "types/utf8.h"

namespace rqlstore::read::jsonld {

std::shared_ptr<Context> Context::made_from(const ContextPtr& other) {
  constexpr size_t kMostGenerations = 16;
  const bool is_flattened = other->generations == kMostGenerations;
  return std::make_shared<Context>(Context{is_flattened ? other->all_terms() : Terms(),
                                           is_flattened ? nullptr : other,
                                           is_flattened ? 0 : other->generations + 1, other->base,
                                           other->vocabulary, other->language, other->previous});
}

const Definition* Context::find(std::string_view term) const {
  for (const Context* context = this; context != nullptr; context = context->inherited.get()) {
    if (const auto found = context->terms.find(term); found != context->terms.end())
      return found->second.get();
  }
  return nullptr;
}

Context::Terms Context::all_terms() const {
  Terms all;
  for (const Context* context = this; context != nullptr; context = context->inherited.get())
    all.insert(context->terms.begin(), context->terms.end());
  return all;
}

std::string Context::expand(std::string_view value, bool uses_vocabulary) const {
  if (looks_like_keyword(value)) return is_keyword(value) ? std::string(value) : "";
  if (const Definition* term = uses_vocabulary ? find(value) : nullptr) return term->iri;
  const std::string_view prefix = prefix_of(value);
  if (const Definition* term = prefix.empty() ? nullptr : find(prefix);
      term && term->is_prefix && !term->iri.empty())
    return std::string(term->iri).append(value.substr(prefix.size() + 1));
  const bool is_whole =
      is_absolute(value) || (prefix.empty() && value.find(':', 1) != std::string_view::npos);
  return uses_vocabulary && vocabulary && !is_whole ? std::string(*vocabulary).append(value)
                                                    : std::string(value);
}

bool is_keyword(std::string_view text) {
  constexpr std::string_view kKeywords[] = {
      "@id",   "@type",      "@value",     "@language",  "@graph",    "@context", "@list", "@set",
      "@base", "@container", "@direction", "@import",    "@included", "@index",   "@json", "@nest",
      "@none", "@prefix",    "@propagate", "@protected", "@reverse",  "@version", "@vocab"};
  return text.starts_with('@') && std::ranges::find(kKeywords, text) != std::end(kKeywords);
}

bool looks_like_keyword(std::string_view text) {
  return text.size() > 1 && text[0] == '@' && std::ranges::all_of(text.substr(1), name_characters::is_letter);
}

std::string_view prefix_of(std::string_view value) {
  const size_t colon = value.find(':', 1);
  if (colon == std::string_view::npos || value.starts_with("_:") || value.substr(colon).starts_with("://"))
    return {};
  return value.substr(0, colon);
}

void fail(const Document& document, std::string_view code, const Json& culprit) {
  std::string text;
  if (!culprit.key.empty()) append_json_string(text, culprit.key);
  append_canonical(text.append(text.empty() ? "" : ": "), culprit);
  constexpr size_t kShownBytes = 100;
  throw Malformed(document.error(sqlstate::kInvalidTextRepresentation,
                                 fmt::format("{}: {}", code, utf8::excerpt(text, kShownBytes)),
                                 &culprit.place));
}

}  // namespace rqlstore::read::jsonld
