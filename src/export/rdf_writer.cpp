#include "export/rdf_writer.h"

#include <fmt/core.h>

#include "export/names.h"
#include "export/nesting_writer.h"
#include "types/error.h"
#include "types/utf8.h"

namespace rqlstore::exporting {
namespace {

// N-Triples and N-Quads.
class LineWriter final : public RdfWriter {
 public:
  explicit LineWriter(bool has_graphs) : has_graphs_(has_graphs) {}

  void triple(std::string& out, std::string_view subject, std::string_view predicate, const TermView& object,
              std::string_view graph) override {
    append_full_term(out, TermView::resource(subject));
    append_full_term(out.append(" "), TermView::resource(predicate));
    append_full_term(out.append(" "), object);
    if (has_graphs_ && !graph.empty()) append_full_term(out.append(" "), TermView::resource(graph));
    out += " .\n";
  }
  bool finish(std::string& /*out*/) override { return false; }

 private:
  bool has_graphs_;
};

}  // namespace

RdfFormat writable_format(std::string_view name) {
  const auto format = find_rdf_format(name);
  if (format && format != RdfFormat::kOdp) return *format;
  throw Error(sqlstate::kInvalidParameterValue,
              fmt::format("cannot write format \"{}\"", utf8::excerpt(name)))
      .with_hint("The formats are rdfxml, turtle, ntriples, nquads, trig and jsonld.");
}

std::unique_ptr<RdfWriter> RdfWriter::make(RdfFormat format, Surroundings surroundings) {
  if (format == RdfFormat::kNTriples || format == RdfFormat::kNQuads)
    return std::make_unique<LineWriter>(has_graphs(format));
  const auto notation = format == RdfFormat::kRdfXml   ? new_rdfxml
                        : format == RdfFormat::kJsonLd ? new_json_ld
                                                       : new_turtle;
  return std::make_unique<NestingWriter>(notation, has_graphs(format), std::move(surroundings));
}

}  // namespace rqlstore::exporting
