#pragma once

#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "types/rdf_format.h"
#include "types/term.h"

namespace rqlstore::exporting {

// Throws Error, listing the valid names, unless the name is that of a format that can be written.
RdfFormat writable_format(std::string_view name);

// Writes a document triple by triple, by appending to a string that the caller may empty at any time.
// Neighbours that share a graph, subject or predicate are grouped; any order gives a right document.
class RdfWriter {
 public:
  // `namespaces` maps prefixes to URIs. Those that the format cannot use are left out.
  static std::unique_ptr<RdfWriter> make(RdfFormat format,
                                         const std::map<std::string, std::string>& namespaces);
  virtual ~RdfWriter() = default;

  virtual void begin(std::string& out) = 0;
  // Resources are given by their text. `graph` is empty for the unnamed graph, and is ignored by the formats
  // that have none. Throws Error, naming the triple, if the format cannot express it.
  virtual void triple(std::string& out, std::string_view subject, std::string_view predicate,
                      const TermView& object, std::string_view graph) = 0;
  virtual void end(std::string& out) = 0;
};

inline bool has_graphs(RdfFormat format) {
  return format == RdfFormat::kNQuads || format == RdfFormat::kTrig;
}

}  // namespace rqlstore::exporting
