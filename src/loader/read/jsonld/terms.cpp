#include "loader/read/jsonld/terms.h"

#include <algorithm>
#include <bit>

namespace rqlstore::read::jsonld {

namespace {

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

}  // namespace

void TermDefiner::require(bool condition, const char* code, const Json& culprit) const {
  if (!condition) fail(document_, code, culprit);
}

bool TermDefiner::is_true(const Json* flag, const char* code) const {
  if (flag != nullptr) require(flag->is_boolean(), code, *flag);
  return flag != nullptr && flag->kind == Json::Kind::kTrue;
}

void TermDefiner::define_all() {
  for (const Json& entry : local_.items) {
    if (!is_among(entry.key, {"@base", "@direction", "@import", "@language", "@propagate", "@protected",
                              "@version", "@vocab"}))
      define(entry);
  }
}

std::string TermDefiner::expand(std::string_view value) {
  if (looks_like_keyword(value)) return context_.expand(value, true);
  if (const Json* entry = local_.find(value)) define(*entry);
  const std::string_view prefix = prefix_of(value);
  if (const Json* entry = prefix.empty() || context_.find(value) ? nullptr : local_.find(prefix))
    define(*entry);
  return context_.expand(value, true);
}

void TermDefiner::define(const Json& entry) {
  const std::string& name = entry.key;
  if (const auto [state, is_new] = defined_.emplace(name, false); !is_new)
    return require(state->second, "cyclic IRI mapping", entry);
  require(!name.empty(), "invalid term definition", entry);
  const auto suits_type = [](const Json& option) {
    return option.key == "@protected" || (option.key == "@container" && option.text == "@set");
  };
  require(!is_keyword(name) || (name == "@type" && entry.is_object() && !entry.items.empty() &&
                                std::ranges::all_of(entry.items, suits_type)),
          "keyword redefinition", entry);
  if (name != "@type" && looks_like_keyword(name)) return;

  const Definition* before = context_.find(name);
  const std::optional<Definition> kept =
      before && before->is_protected && !setting_.overrides_protected ? std::optional(*before) : std::nullopt;
  context_.terms[name] = nullptr;
  document_.check_nesting(++depth_);
  std::shared_ptr<Definition> term = definition_of(entry);
  --depth_;
  if (kept) require(term && static_cast<const Term&>(*term) == *kept, "protected term redefinition", entry);
  if (term) setting_.count(name, *term);
  context_.terms[name] = kept ? std::make_shared<Definition>(*kept) : std::move(term);
  defined_[name] = true;
}

std::shared_ptr<Definition> TermDefiner::definition_of(const Json& entry) {
  require(entry.is_null() || entry.is_string() || entry.is_object(), "invalid term definition", entry);
  auto term = std::make_shared<Definition>();
  const Json* protection = entry.find("@protected");
  term->is_protected =
      is_true(protection != nullptr ? protection : local_.find("@protected"), "invalid @protected value");
  if (const Json* type = entry.find("@type")) read_type(*type, *term);
  const Json* reverse = entry.find("@reverse");
  if (!(reverse != nullptr ? read_reverse(entry, *reverse, *term) : read_iri(entry, *term))) return nullptr;
  if (const Json* container = entry.find("@container"); container && !container->is_null())
    read_container(*container, *term);
  for (const Json& option : entry.items) read_option(entry, option, *term);
  return term;
}

void TermDefiner::read_type(const Json& type, Definition& term) {
  require(type.is_string(), "invalid type mapping", type);
  term.type = expand(type.text);
  require(is_among(term.type, {"@id", "@vocab", "@json", "@none"}) || has_scheme(term.type),
          "invalid type mapping", type);
}

bool TermDefiner::read_reverse(const Json& entry, const Json& reverse, Definition& term) {
  require(entry.find("@id") == nullptr && entry.find("@nest") == nullptr, "invalid reverse property", entry);
  require(reverse.is_string(), "invalid IRI mapping", entry);
  if (looks_like_keyword(reverse.text)) return false;
  term.iri = expand(reverse.text);
  require(is_absolute(term.iri), "invalid IRI mapping", entry);
  const Json* container = entry.find("@container");
  require(!container || container->is_null() || is_among(container->text, {"@set", "@index"}),
          "invalid reverse property", entry);
  term.is_reverse = true;
  return true;
}

bool TermDefiner::read_iri(const Json& entry, Definition& term) {
  const std::string& name = entry.key;
  const Json* id = entry.is_object() ? entry.find("@id") : &entry;
  if (id == nullptr || (id->is_string() && id->text == name)) return read_own_iri(entry, term), true;
  if (id->is_null()) return true;
  require(id->is_string(), "invalid IRI mapping", entry);
  if (looks_like_keyword(id->text) && !is_keyword(id->text)) return false;
  term.iri = expand(id->text);
  require(is_keyword(term.iri) || is_absolute(term.iri), "invalid IRI mapping", entry);
  require(term.iri != "@context", "invalid keyword alias", entry);
  if (name.find(':', 1) < name.size() - 1 || name.find('/') != std::string_view::npos) {
    defined_[name] = true;
    require(expand(name) == term.iri, "invalid IRI mapping", entry);
  } else if (entry.is_string() && name.find(':') == std::string_view::npos) {
    term.is_prefix = std::string_view(":/?#[]@").find(term.iri.back()) != std::string_view::npos ||
                     term.iri.starts_with("_:");
  }
  return true;
}

// For a term that gives no other.
void TermDefiner::read_own_iri(const Json& entry, Definition& term) {
  const std::string& name = entry.key;
  if (name.find(':', 1) != std::string_view::npos) {
    const std::string_view prefix = prefix_of(name);
    if (const Json* other = prefix.empty() ? nullptr : local_.find(prefix)) define(*other);
    const Definition* known = prefix.empty() ? nullptr : context_.find(prefix);
    term.iri = known != nullptr ? known->iri + name.substr(prefix.size() + 1) : name;
  } else {
    term.iri = context_.expand(name, true);
    require(name == "@type" || is_absolute(term.iri), "invalid IRI mapping", entry);
  }
}

void TermDefiner::read_container(const Json& container, Definition& term) const {
  constexpr std::string_view kNames[] = {"@graph", "@id", "@index", "@language", "@list", "@set", "@type"};
  for (const Json& item : container.as_array()) {
    const auto* name = std::ranges::find(kNames, item.text);
    require(name != std::end(kNames), "invalid container mapping", container);
    term.containers |= 1 << (name - kNames);
  }
  const unsigned others = term.containers & ~kSets;
  require(term.containers != (kLists | kSets) &&
              (std::popcount(others) <= 1 || others == (kGraphs | kIds) || others == (kGraphs | kIndexes)),
          "invalid container mapping", container);
  if ((term.containers & kTypes) == 0) return;
  if (term.type.empty()) term.type = "@id";
  require(term.type == "@id" || term.type == "@vocab", "invalid type mapping", container);
}

void TermDefiner::read_option(const Json& entry, const Json& option, Definition& term) {
  if (option.key == "@index") {
    require((term.containers & kIndexes) != 0 && option.is_string() && has_scheme(expand(option.text)),
            "invalid term definition", entry);
    term.index = option.text;
  } else if (option.key == "@context") {
    setting_.check_scoped(option);
    term.scoped = std::make_shared<Json>(option);
    term.base_url = setting_.base_url;
    append_canonical(term.scoped_text, option);
  } else if (option.key == "@language" && entry.find("@type") == nullptr) {
    require(option.is_null() || option.is_string(), "invalid language mapping", entry);
    term.language = option.text;
  } else if (option.key == "@direction" && entry.find("@type") == nullptr) {
    require(option.is_null() || is_among(option.text, {"ltr", "rtl"}), "invalid base direction", entry);
    term.direction = option.text;
  } else if (option.key == "@nest") {
    require(option.is_string() && (!is_keyword(option.text) || option.text == "@nest"), "invalid @nest value",
            entry);
    term.nest = option.text;
  } else if (option.key == "@prefix") {
    require(entry.key.find_first_of(":/") == std::string_view::npos, "invalid term definition", entry);
    term.is_prefix = is_true(&option, "invalid @prefix value");
    require(!term.is_prefix || !is_keyword(term.iri), "invalid term definition", entry);
  } else {
    require(is_among(option.key,
                     {"@id", "@reverse", "@container", "@direction", "@language", "@protected", "@type"}),
            "invalid term definition", entry);
  }
}

}  // namespace rqlstore::read::jsonld
