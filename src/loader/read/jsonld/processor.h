#pragma once

#include <map>

#include "loader/read/jsonld/context.h"
#include "loader/read/jsonld/values.h"

namespace rqlstore::read::jsonld {

// Applies local contexts, which is section 4.1. It remembers what it has fetched and made, for a whole load.
class ContextProcessor {
 public:
  // That of a type does not reach into other nodes, unless the type is the key of a map.
  enum class Scope : uint8_t { kProperty, kType, kTypeKey };

  explicit ContextProcessor(const std::function<void()>& keep_alive) : keep_alive_(keep_alive) {}

  // Call before each document.
  ContextPtr start(Document& document, Values& values, const std::string& base);
  ContextPtr apply(const ContextPtr& active, const Json& local);
  // The term's own context, if it has one.
  ContextPtr apply(const ContextPtr& active, const Definition* term, Scope scope);

 private:
  struct Remote {
    std::string url;
    Json context;
  };
  struct Way {
    const std::string& base_url;
    // The contexts that have led here.
    std::vector<std::string> urls = {};
    bool overrides_protected = false;
    bool propagates = true;
    bool is_only_checked = false;
  };

  ContextPtr remembered(const ContextPtr& active, const Json& local, std::string_view text, const Way& way);
  ContextPtr process(const ContextPtr& active, const Json& local, Way way);
  ContextPtr process_null(const ContextPtr& active, const Json& null, const Way& way) const;
  ContextPtr process_url(const ContextPtr& active, const Json& reference, const Way& way);
  ContextPtr process_object(const ContextPtr& active, const Json& object, const Way& way);
  void read_defaults(Context& context, const Json& object, const Way& way) const;
  Json with_import(const Json& object, const Json& import, const Way& way);
  const Remote& fetch(const std::string& url, const Json& reference);
  void count(size_t bytes);

  const std::function<void()>& keep_alive_;
  Document* document_ = nullptr;
  Values* values_ = nullptr;
  ContextPtr initial_;
  std::map<std::string, Remote> remotes_;
  size_t remote_bytes_ = 0;
  // The active context is kept too, since its address is in the key.
  std::unordered_map<std::string, std::pair<ContextPtr, ContextPtr>> made_;
  size_t made_bytes_ = 0;
  // Of the context that is being applied.
  size_t terms_ = 0;
  size_t term_bytes_ = 0;
};

}  // namespace rqlstore::read::jsonld
