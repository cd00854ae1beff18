#include "loader/read/jsonld/processor.h"

#include <algorithm>

#include <fmt/core.h>

#include "loader/read/json_parser.h"
#include "loader/read/jsonld/terms.h"
#include "loader/read/limits.h"
#include "types/iri.h"
#include "types/name_characters.h"
#include "types/utf8.h"

namespace rqlstore::read::jsonld {

namespace {

constexpr size_t kMostRememberedBytes = size_t{16} << 20;
constexpr size_t kBytesPerTerm = 400;

std::string resolved(const std::string& reference, const std::string& base) {
  return has_scheme(base) ? iri::resolve(reference, base) : reference;
}

// Its faults are shown at the place that names it.
void move_to(Json& json, Position place) {
  json.place = place;
  for (Json& item : json.items) move_to(item, place);
}

}  // namespace

ContextPtr ContextProcessor::start(Document& document, Values& values, const std::string& base) {
  document_ = &document;
  values_ = &values;
  if (!initial_ || initial_->base != base) initial_ = std::make_shared<Context>(Context{.base = base});
  return initial_;
}

ContextPtr ContextProcessor::apply(const ContextPtr& active, const Json& local) {
  std::string text;
  append_canonical(text, local);
  terms_ = term_bytes_ = 0;
  const std::string base = initial_->base.value_or("");
  return remembered(active, local, text, {base});
}

ContextPtr ContextProcessor::apply(const ContextPtr& active, const Definition* term, Scope scope) {
  if (term == nullptr || !term->scoped) return active;
  terms_ = term_bytes_ = 0;
  return remembered(active, *term->scoped, term->scoped_text,
                    {term->base_url, {}, scope == Scope::kProperty, scope != Scope::kType});
}

ContextPtr ContextProcessor::remembered(const ContextPtr& active, const Json& local, std::string_view text,
                                        const Way& way) {
  std::string key = fmt::format("{} {:d}{:d} {} {}", static_cast<const void*>(active.get()),
                                way.overrides_protected, way.propagates, way.base_url, text);
  if (const auto found = made_.find(key); found != made_.end()) return found->second.second;
  ContextPtr result = process(active, local, way);
  if (made_bytes_ > kMostRememberedBytes) {
    made_.clear();
    made_bytes_ = 0;
  }
  made_bytes_ += key.size() + term_bytes_ + kBytesPerTerm * (terms_ + 1);
  made_.emplace(std::move(key), std::pair(active, result));
  return result;
}

void ContextProcessor::count(size_t bytes) {
  keep_alive_();
  if (++terms_ <= kMostTerms && (term_bytes_ += bytes) <= kMostTermBytes) return;
  throw document_->error(sqlstate::kProgramLimitExceeded,
                         fmt::format("a context defines more than the limit of {} terms or {} MB", kMostTerms,
                                     kMostTermBytes >> 20));
}

ContextPtr ContextProcessor::process(const ContextPtr& active, const Json& local, Way way) {
  if (const Json* propagate = local.find("@propagate"); propagate && propagate->is_boolean())
    way.propagates = propagate->kind == Json::Kind::kTrue;
  ContextPtr result = active;
  if (!way.propagates && !active->previous) {
    const std::shared_ptr<Context> temporary = Context::made_from(active);
    temporary->previous = active;
    result = temporary;
  }
  for (const Json& item : local.as_array()) {
    count(0);
    if (!item.is_null() && !item.is_string() && !item.is_object())
      fail(*document_, "invalid local context", item);
    // Many documents name one large context, and add a few terms of their own.
    if (item.is_string() && local.is_array() && way.urls.empty() && !way.is_only_checked) {
      result = remembered(result, item, "<" + item.text, way);
    } else {
      result = item.is_null()     ? process_null(result, item, way)
               : item.is_string() ? process_url(result, item, way)
                                  : process_object(result, item, way);
    }
  }
  return result;
}

ContextPtr ContextProcessor::process_null(const ContextPtr& active, const Json& null, const Way& way) const {
  const auto is_protected = [](const auto& term) { return term.second && term.second->is_protected; };
  if (!way.overrides_protected && std::ranges::any_of(active->all_terms(), is_protected))
    fail(*document_, "invalid context nullification", null);
  return std::make_shared<Context>(
      Context{.base = initial_->base, .previous = way.propagates ? nullptr : active->previous});
}

ContextPtr ContextProcessor::process_url(const ContextPtr& active, const Json& reference, const Way& way) {
  const std::string url = resolved(reference.text, way.base_url);
  if (way.is_only_checked && std::ranges::count(way.urls, url) > 0) return active;
  if (way.urls.size() == kDeepestContexts) {
    throw document_->error(
        sqlstate::kProgramLimitExceeded,
        fmt::format("context overflow: over {} contexts lead to <{}>", kDeepestContexts, utf8::excerpt(url)),
        &reference.place);
  }
  const Remote& remote = fetch(url, reference);
  Way further{remote.url, way.urls, way.overrides_protected, way.propagates, way.is_only_checked};
  further.urls.push_back(url);
  try {
    return process(active, remote.context, std::move(further));
  } catch (Malformed& fault) {
    if (fault.detail.empty()) fault.detail = fmt::format("It is in the context <{}>.", utf8::excerpt(url));
    throw;
  }
}

ContextPtr ContextProcessor::process_object(const ContextPtr& active, const Json& object, const Way& way) {
  if (const Json* import = object.find("@import"))
    return process_object(active, with_import(object, *import, way), way);
  const std::shared_ptr<Context> result = Context::made_from(active);
  read_defaults(*result, object, way);
  const auto check_scoped = [&](const Json& scoped) {
    try {
      process(result, scoped, {way.base_url, way.urls, true, true, true});
    } catch (Malformed& fault) {
      if (!way.is_only_checked) fault.message += " (invalid scoped context)";
      throw;
    }
  };
  const auto take_note = [&](const std::string& name, const Definition& term) {
    count(name.size() + term.iri.size() + term.type.size() + term.scoped_text.size());
    if (term.is_prefix && !way.is_only_checked && has_scheme(term.iri) && name_characters::is_nc_name(name) &&
        iri::find_forbidden(term.iri) == std::string::npos)
      document_->sink().prefix(name, term.iri);
  };
  TermDefiner(*document_, *result, object, {way.base_url, way.overrides_protected, check_scoped, take_note})
      .define_all();
  return result;
}

void ContextProcessor::read_defaults(Context& context, const Json& object, const Way& way) const {
  for (const Json& entry : object.items) {
    const auto require = [&](bool condition, const char* code) {
      if (!condition) fail(*document_, code, entry);
    };
    const bool is_text = entry.is_string() || entry.is_null();
    std::string iri = entry.text;
    if (entry.key == "@version") {
      require(entry.kind == Json::Kind::kNumber && double_form(entry.text) == "1.1E0",
              "invalid @version value");
    } else if (entry.key == "@base" && way.urls.empty()) {
      require(is_text && (entry.is_null() || has_scheme(iri) || context.base), "invalid base IRI");
      if (entry.is_string()) document_->resolve(iri, context.base.value_or(""));
      context.base = entry.is_null() ? std::nullopt : std::optional(iri);
    } else if (entry.key == "@vocab") {
      iri = context.expand(iri, true);
      if (entry.is_string() && !is_absolute(iri) && context.base) document_->resolve(iri, *context.base);
      require(is_text && (entry.is_null() || is_absolute(iri)), "invalid vocab mapping");
      context.vocabulary = entry.is_null() ? std::nullopt : std::optional(iri);
    } else if (entry.key == "@language") {
      require(is_text, "invalid default language");
      context.language = entry.text;
    } else if (entry.key == "@direction") {
      require(entry.is_null() || entry.text == "ltr" || entry.text == "rtl", "invalid base direction");
    } else if (entry.key == "@propagate") {
      require(entry.is_boolean(), "invalid @propagate value");
    }
  }
}

Json ContextProcessor::with_import(const Json& object, const Json& import, const Way& way) {
  if (!import.is_string()) fail(*document_, "invalid @import value", import);
  const Json& imported = fetch(resolved(import.text, way.base_url), import).context;
  if (!imported.is_object()) fail(*document_, "invalid remote context", import);
  if (imported.find("@import") != nullptr) fail(*document_, "invalid context entry", import);
  Json merged{Json::Kind::kObject, object.place};
  std::ranges::set_union(object.items, imported.items, std::back_inserter(merged.items), {}, &Json::key,
                         &Json::key);
  std::erase_if(merged.items, [](const Json& entry) { return entry.key == "@import"; });
  return merged;
}

const ContextProcessor::Remote& ContextProcessor::fetch(const std::string& url, const Json& reference) {
  if (const auto known = remotes_.find(url); known != remotes_.end()) return known->second;
  const auto failure = [&](const char* sqlstate, std::string_view cause) {
    return document_->error(sqlstate,
                            fmt::format("loading remote context failed: <{}> {}", utf8::excerpt(url), cause),
                            &reference.place);
  };
  if (remotes_.size() == kMostContexts || remote_bytes_ > kMostTermBytes)
    throw failure(sqlstate::kProgramLimitExceeded, fmt::format("is beyond the limit of {} contexts or {} MB",
                                                               kMostContexts, kMostTermBytes >> 20));
  const std::optional<RemoteContext> found =
      url.find('\0') == std::string::npos ? document_->sink().context(url) : std::nullopt;
  if (!found) {
    throw failure(sqlstate::kUndefinedObject,
                  "is not mapped, and is under no foreign server that this role may use")
        .with_hint(
            "Give its text to rdf_map_context(uri, document), or have a superuser create a server of "
            "rqlstore_http for it.");
  }
  remote_bytes_ += found->text.size();
  try {
    const Json whole = values_->read_whole(found->text);
    const Json* context = whole.find("@context");
    if (context == nullptr)
      throw failure(sqlstate::kInvalidTextRepresentation, "has no \"@context\" (invalid remote context)");
    Remote& remote = remotes_[url] = {found->url, *context};
    move_to(remote.context, reference.place);
    return remote;
  } catch (const JsonParser::Fault& fault) {
    throw failure(sqlstate::kInvalidTextRepresentation, "is " + fault.message);
  }
}

}  // namespace rqlstore::read::jsonld
