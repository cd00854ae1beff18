#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "types/rdf_format.h"
#include "types/spool.h"
#include "types/term.h"

// Reads RDF documents into statements. Runs on the loader's second thread, so it never calls PostgreSQL.
namespace rqlstore::read {

using Format = RdfFormat;
enum class Mode : uint8_t { kStrict, kTolerant, kSkip };

// These throw Error, listing the valid names.
Format format_named(std::string_view name);
Mode mode_named(std::string_view name);

struct Source {
  enum class Kind : uint8_t {
    kPath,   // `name` is a file, directory, glob or archive
    kFile,   // `content` is the path of a scratch file, which messages call `name`
    kBytes,  // `content` is what a file would hold
    kText,   // `content` is already UTF-8, whatever encoding it declares
  };
  Kind kind = Kind::kPath;
  std::string name;
  std::string_view content;
};

struct Options {
  std::optional<Format> format;  // by name and content when absent
  Mode mode = Mode::kTolerant;
  std::string base;   // when empty, a file's own file: URI
  std::string graph;  // for statements that name none; empty is the unnamed graph
  // For JSON Lines whose lines are documents of their own: what each one's blank nodes are known by.
  std::shared_ptr<const std::vector<uint64_t>> line_identities = {};
};

// Every term passes check_term(). Blank node labels are unique to the document, and the same whenever
// the same content is read with the same `base` and `graph` options.
struct Statement {
  TermView subject;
  TermView predicate;
  TermView object;
  std::string_view graph;  // empty for the unnamed graph
};

struct RemoteContext {
  std::string url;  // after redirects
  std::string text;
};

// Any of these may throw to stop the reading; read_source() then passes that exception on.
class Sink {
 public:
  virtual ~Sink() = default;
  virtual void statement(const Statement& statement) = 0;
  virtual void prefix(std::string_view name, std::string_view uri) = 0;
  // Messages start with "file:line:column: ". The sink caps and counts them.
  virtual void warning(std::string message) = 0;
  virtual void skipped(std::string message) = 0;
  // Called for every block of input, also where it holds no statement. Bytes are those of the source.
  virtual void progress(uint64_t bytes_done, uint64_t bytes_total) = 0;
  // Absent if the JSON-LD context is neither mapped nor under an allowed server.
  virtual std::optional<RemoteContext> context(const std::string& url) = 0;
  virtual Scratch scratch() = 0;
};

// The stack that the deepest permitted nesting needs.
inline constexpr size_t kStackBytes = size_t{64} << 20;

// Throws Error with the document, line, column and cause.
void read_source(const Source& source, const Options& options, Sink& sink);

}  // namespace rqlstore::read
