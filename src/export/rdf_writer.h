#pragma once

#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "types/rdf_format.h"
#include "types/spool.h"
#include "types/term.h"

namespace rqlstore::exporting {

// Throws Error, listing the valid names, unless the name is that of a format that can be written.
RdfFormat writable_format(std::string_view name);

struct Surroundings {
  // Prefixes and their URIs. Those that the document does not use, or its format cannot, are left out.
  std::map<std::string, std::string> namespaces;
  std::function<Scratch()> open_scratch;
  // Called now and then, and may throw.
  std::function<void()> keep_alive;
};

// Writes a document by appending to a string that the caller may empty at any time. Any order of triples
// gives a right document, and that of kReadableOrder a tidy one.
class RdfWriter {
 public:
  static std::unique_ptr<RdfWriter> make(RdfFormat format, Surroundings surroundings);
  virtual ~RdfWriter() = default;
  // Resources are given by their text. `graph` is empty for the unnamed graph, and is ignored by the formats
  // that have none.
  virtual void triple(std::string& out, std::string_view subject, std::string_view predicate,
                      const TermView& object, std::string_view graph) = 0;
  // Appends a piece of the rest, and returns false after the last. Throws Error, naming the triple, if the
  // format
  // cannot express one.
  virtual bool finish(std::string& out) = 0;
};

// Over the texts s and p, the text o of a resource or else null, and the term `value`. By their lengths, the
// labels of one document come in the order that they had there.
inline constexpr std::string_view kReadableOrder =
    R"(CASE WHEN pg_catalog.starts_with(s, '_:') THEN pg_catalog.length(s) ELSE 0 END, s COLLATE "C",
    p <> 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type', p COLLATE "C",
    CASE WHEN pg_catalog.starts_with(o, '_:') THEN pg_catalog.length(o) WHEN o IS NOT NULL THEN 0 END,
    o COLLATE "C", value)";

inline bool has_graphs(RdfFormat format) {
  return format == RdfFormat::kNQuads || format == RdfFormat::kTrig || format == RdfFormat::kJsonLd;
}

}  // namespace rqlstore::exporting
