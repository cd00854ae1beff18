#include "export/rdf_writer.h"

#include <fmt/core.h>

#include "export/rdfxml_writer.h"
#include "export/turtle_writer.h"
#include "types/error.h"
#include "types/utf8.h"

namespace rqlstore::exporting {
namespace {

// N-Triples and N-Quads.
class LineWriter final : public RdfWriter {
 public:
  explicit LineWriter(bool has_graphs) : has_graphs_(has_graphs) {}

  void begin(std::string& /*out*/) override {}
  void triple(std::string& out, std::string_view subject, std::string_view predicate, const TermView& object,
              std::string_view graph) override {
    append_full_term(out, TermView::resource(subject));
    append_full_term(out.append(" "), TermView::resource(predicate));
    append_full_term(out.append(" "), object);
    if (has_graphs_ && !graph.empty()) append_full_term(out.append(" "), TermView::resource(graph));
    out += " .\n";
  }
  void end(std::string& /*out*/) override {}

 private:
  bool has_graphs_;
};

}  // namespace

RdfFormat writable_format(std::string_view name) {
  const auto format = find_rdf_format(name);
  if (format && format != RdfFormat::kOdp) return *format;
  throw Error(sqlstate::kInvalidParameterValue,
              fmt::format("cannot write format \"{}\"", utf8::excerpt(name)))
      .with_hint("The formats are rdfxml, turtle, ntriples, nquads and trig.");
}

std::unique_ptr<RdfWriter> RdfWriter::make(RdfFormat format,
                                           const std::map<std::string, std::string>& namespaces) {
  if (format == RdfFormat::kRdfXml) return std::make_unique<RdfXmlWriter>(namespaces);
  if (format == RdfFormat::kTurtle || format == RdfFormat::kTrig)
    return std::make_unique<TurtleWriter>(namespaces, has_graphs(format));
  return std::make_unique<LineWriter>(has_graphs(format));
}

}  // namespace rqlstore::exporting
