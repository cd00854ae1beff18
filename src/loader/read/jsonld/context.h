#pragma once

#include <unordered_map>

#include "loader/read/jsonld/json.h"
#include "types/term_syntax.h"

// The active context and IRI expansion, as in sections 4 and 5.2 of JSON-LD 1.1 Processing Algorithms and
// API.
namespace rqlstore::read::jsonld {

enum Container : uint8_t {
  kGraphs = 1,
  kIds = 2,
  kIndexes = 4,
  kLanguages = 8,
  kLists = 16,
  kSets = 32,
  kTypes = 64
};

struct Term {
  bool operator==(const Term&) const = default;

  // Empty if the term is mapped to null.
  std::string iri;
  std::string type;
  // Empty for null.
  std::optional<std::string> language;
  std::optional<std::string> direction;
  std::string index;
  std::string nest;
  // The text of its own context, if it has one.
  std::string scoped_text;
  uint8_t containers = 0;
  bool is_prefix = false;
  bool is_reverse = false;
};

struct Definition : Term {
  std::shared_ptr<const Json> scoped;
  std::string base_url;
  bool is_protected = false;
};

// It has only its own terms, and finds the others in those that it was made from.
struct Context {
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };
  using Terms = std::unordered_map<std::string, std::shared_ptr<const Definition>, Hash, std::equal_to<>>;

  static std::shared_ptr<Context> made_from(const std::shared_ptr<const Context>& other);

  const Definition* find(std::string_view term) const;
  Terms all_terms() const;
  // Empty for null. What stays relative is for the caller to resolve against `base`.
  std::string expand(std::string_view value, bool uses_vocabulary) const;

  // A null definition hides an inherited one.
  Terms terms = {};
  std::shared_ptr<const Context> inherited = {};
  size_t generations = 0;
  // Absent for null, and empty if the document has none.
  std::optional<std::string> base = {};
  std::optional<std::string> vocabulary = {};
  std::string language = {};
  // What applies again in the next node, if this context does not propagate.
  std::shared_ptr<const Context> previous = {};
};
using ContextPtr = std::shared_ptr<const Context>;

bool is_keyword(std::string_view text);
// Such words are ignored, since they may become keywords.
bool looks_like_keyword(std::string_view text);
inline bool is_absolute(std::string_view iri) { return has_scheme(iri) || iri.starts_with("_:"); }
// The prefix of what may be a compact IRI, or nothing.
std::string_view prefix_of(std::string_view value);

// `code` is the specification's name for the fault.
[[noreturn]] void fail(const Document& document, std::string_view code, const Json& culprit);

}  // namespace rqlstore::read::jsonld
