#include "loader/read/reader.h"

#include <fmt/core.h>
#include <xxhash.h>

#include "loader/read/decoder.h"
#include "loader/read/detect.h"
#include "loader/read/files.h"
#include "loader/read/jsonld/reader.h"
#include "loader/read/odp.h"
#include "loader/read/rdfxml.h"
#include "loader/read/turtle.h"
#include "loader/read/unpack.h"
#include "types/ascii.h"
#include "types/term_syntax.h"
#include "types/utf8.h"

namespace rqlstore::read {
namespace {

// How much of a document is held in memory, to find its encoding and to name its blank nodes.
constexpr size_t kHeadBytes = size_t{4} << 20;

// Reads the documents of one source.
class SourceReader {
 public:
  SourceReader(const Source& source, const Options& options, Sink& sink)
      : source_(source), options_(options), sink_(sink) {}

  void run() {
    if (source_.kind == Source::Kind::kPath) {
      const FileList files = list_files(source_.name, keep_alive_);
      bytes_total_ = files.bytes;
      for (const std::string& path : files.paths) {
        const Entry entry{utf8::excerpt(path, PATH_MAX), file_uri(path), files.is_collection};
        read_origin(Origin(path, entry.name, observer_), entry);
      }
    } else if (source_.kind == Source::Kind::kFile) {
      read_origin(Origin(std::string(source_.content), source_.name, observer_), {source_.name, {}});
    } else {
      read_origin(Origin(source_.content, observer_), {source_.name, {}});
    }
    if (documents_ == 0)
      throw Error(sqlstate::kUndefinedFile, fmt::format("found no RDF file in \"{}\"", source_.name));
  }

 private:
  void read_origin(Origin&& origin, const Entry& entry) {
    bytes_total_ = std::max(bytes_total_, bytes_before_ + origin.size());
    uint64_t ordinal = 0;
    unpack(origin, entry, keep_alive_, [&](const Entry& member, Lookahead& content) {
      const std::string& head = content.head(kHeadBytes);
      // A short document is known by its content, however it is packed, and a long one by the file it is in.
      const uint64_t head_hash = content.is_whole() ? XXH3_64bits(head.data(), head.size()) : 0;
      ++ordinal;
      Document document(member.name, member.uri, options_, sink_,
                        [&] { return head_hash != 0 ? head_hash : origin.hash() + ordinal; });
      document.is_among_others = member.is_member;
      read_document(document, content);
    });
    bytes_before_ += origin.size();
    observer_(0);
  }

  void read_document(Document& document, Lookahead& content) {
    Decoder text(content, source_.kind == Source::Kind::kText, document);
    const Detection detection = detect_format(document.name(), text.sample(), text.is_sample_whole());
    const bool is_wanted_page = detection.is_page && options_.format == Format::kJsonLd;
    if (document.is_among_others && !detection.is_rdf && !is_wanted_page)
      return document.warn("this file does not look like RDF; it is left out");
    if (!options_.format) refuse_foreign_format(document.name(), text.sample());
    ++documents_;
    if (text.sample().empty() && !document.is_strict()) return document.warn("the document is empty");
    const Format format = options_.format.value_or(detection.format);
    text.start(format == Format::kRdfXml || detection.is_page || format == Format::kOdp);
    if (format == Format::kRdfXml) return read_rdfxml(xml_parser_, text, document);
    if (format == Format::kOdp) return read_odp(xml_parser_, text, document);
    if (format == Format::kJsonLd) return json_ld_.read(text, detection.is_page, document);
    read_turtle_family(format, text, document);
  }

  const Source& source_;
  const Options& options_;
  Sink& sink_;
  uint64_t bytes_before_ = 0;
  uint64_t bytes_done_ = 0;
  uint64_t bytes_total_ = 0;
  uint64_t documents_ = 0;
  const std::function<void()> keep_alive_ = [this] { sink_.progress(bytes_done_, bytes_total_); };
  const Origin::Observer observer_ = [this](uint64_t offset) {
    bytes_done_ = bytes_before_ + offset;
    keep_alive_();
  };
  XmlParser xml_parser_{keep_alive_};
  jsonld::Reader json_ld_{sink_, keep_alive_};
};

}  // namespace

Format format_named(std::string_view name) {
  if (const auto format = find_rdf_format(name)) return *format;
  throw Error(sqlstate::kInvalidParameterValue, fmt::format("unknown format {}", in_quotes(name)))
      .with_hint("The formats are rdfxml, turtle, ntriples, nquads, trig, jsonld, n3 and odp.");
}

Mode mode_named(std::string_view name) {
  const std::string key = ascii::lower(name);
  if (key == "strict") return Mode::kStrict;
  if (key == "tolerant") return Mode::kTolerant;
  if (key == "skip") return Mode::kSkip;
  throw Error(sqlstate::kInvalidParameterValue, fmt::format("unknown mode {}", in_quotes(name)))
      .with_hint("The modes are strict, tolerant and skip.");
}

void read_source(const Source& source, const Options& options, Sink& sink) {
  if (!options.base.empty() && !has_scheme(options.base)) {
    throw Error(sqlstate::kInvalidParameterValue,
                fmt::format("base {} is not an absolute URI", in_quotes(options.base)));
  }
  SourceReader(source, options, sink).run();
}

}  // namespace rqlstore::read
