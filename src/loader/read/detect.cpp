#include "loader/read/detect.h"

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>

#include "types/ascii.h"
#include "types/error.h"
#include "types/term_syntax.h"
#include "types/xsd.h"

namespace rqlstore::read {
namespace {

constexpr size_t npos = std::string_view::npos;

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}
bool contains(std::string_view text, std::string_view part) { return text.find(part) != npos; }
std::string_view from(std::string_view text, size_t at) { return text.substr(std::min(at, text.size())); }

// The last one that does not stand for compression.
std::string extension_of(std::string_view name) {
  name = from(name, name.rfind('/') + 1);
  for (size_t dot = name.rfind('.'); dot != npos; dot = name.rfind('.')) {
    std::string extension = ascii::lower(name.substr(dot + 1));
    if (!is_among(extension, {"gz", "bz2", "xz", "zst", "u8"})) return extension;
    name = name.substr(0, dot);
  }
  return {};
}

// The first tag that is no declaration, comment or processing instruction.
std::string_view root_tag(std::string_view xml) {
  for (xml = from(xml, xml.find('<')); xml.starts_with("<!") || xml.starts_with("<?");) {
    xml = from(xml, xml.starts_with("<!--") ? xml.find("-->") : 1);
    xml = from(xml, xml.find('<'));
  }
  return xml.substr(0, xml.find('>'));
}

bool is_xml(std::string_view text) {
  if (!text.starts_with('<')) return false;
  if (text.starts_with("<?xml") || text.starts_with("<?xpacket") || text.starts_with("<!")) return true;
  // An IRI in angle brackets has neither attributes nor an end tag.
  const std::string_view tag = text.substr(1, text.find('>') - 1);
  const size_t space = tag.find_first_of(" \t\r\n");
  if (space != npos && (contains(tag, "=\"") || contains(tag, "='") || contains(tag, "xmlns"))) return true;
  return !tag.empty() && !contains(tag, "/") && contains(text, fmt::format("</{}>", tag.substr(0, space)));
}

bool is_page(std::string_view xml) {
  const std::string root = ascii::lower(root_tag(xml));
  return ascii::lower(xml.substr(0, sizeof "<!doctype html")).starts_with("<!doctype html") ||
         is_among(root.substr(0, root.find_first_of(" \t\r\n")), {"<html", "<head", "<body", "<script"});
}

// TriG too can start with a bracket or a brace, but has no colon after a string.
bool is_json(std::string_view text) {
  const std::string_view inside = from(text, text.find_first_not_of("[{ \t\r\n"));
  return (text.starts_with('{') || text.starts_with('[')) && inside.starts_with('"') &&
         xsd::trim(from(inside, inside.find('"', 1) + 1)).starts_with(':');
}

bool is_open_directory(std::string_view xml) {
  const std::string_view root = root_tag(xml);
  return root.starts_with("<RDF") && !contains(root, "22-rdf-syntax-ns#") &&
         (contains(root, "://dmoz.org/rdf") || contains(root, "://directory.mozilla.org/rdf"));
}

// The number of terms in a line of N-Triples or N-Quads, or 0 if it is none.
int count_terms(std::string_view line) {
  for (int terms = 0;; ++terms) {
    line = xsd::trim(line);
    if (line.starts_with('.')) return terms == 3 || terms == 4 ? terms : 0;
    size_t end = npos;
    if (line.starts_with('<') && has_scheme(line.substr(1))) {
      end = line.find('>');
    } else if (line.starts_with("_:")) {
      end = std::min(line.find_first_of(" \t<"), line.size() - 1) - 1;
    } else if (line.starts_with('"')) {
      for (end = 1; end < line.size() && line[end] != '"';) end += line[end] == '\\' ? 2 : 1;
      if (from(line, end).starts_with("\"^^<"))
        end = line.find('>', end);
      else if (from(line, end).starts_with("\"@"))
        end = line.find_first_of(" \t<.", end) - 1;
    }
    if (end >= line.size()) return 0;
    line.remove_prefix(end + 1);
  }
}

// As TriG, the premise of a rule would be a graph, and so be asserted.
bool has_rule(std::string_view text) {
  for (size_t at = 0; (at = text.find("=>", at)) != npos; at += 2) {
    if (xsd::trim(text.substr(0, at)).ends_with('}') && xsd::trim(text.substr(at + 2)).starts_with('{'))
      return true;
  }
  return false;
}

struct Lines {
  Lines(std::string_view text, bool is_whole) {
    while (!text.empty()) {
      const size_t end = std::min(text.find_first_of("\r\n"), text.size());
      const std::string_view line = xsd::trim(text.substr(0, end));
      text = from(text, end + 1);
      if (line.empty() || line[0] == '#') continue;
      const std::string word = ascii::lower(line.substr(0, line.find_first_of(" \t<")));
      const bool is_directive = is_among(word, {"@prefix", "@base", "prefix", "base"}) && contains(line, "<");
      if (triples + quads + others == 0)
        starts_like_rdf =
            is_directive || word.starts_with("_:") || (line[0] == '<' && has_scheme(line.substr(1)));
      has_directive = has_directive || is_directive;
      if (text.empty() && !is_whole) break;
      const int terms = count_terms(line);
      ++(terms == 3 ? triples : terms == 4 ? quads : others);
    }
  }

  int triples = 0;
  int quads = 0;
  int others = 0;
  bool has_directive = false;
  bool starts_like_rdf = false;
};

}  // namespace

Detection detect_format(std::string_view name, std::string_view sample, bool is_whole) {
  const std::string extension = extension_of(name);
  const bool is_named_xml = is_among(extension, {"rdf", "rdfs", "owl", "daml", "xmp", "rdfxml"});
  const bool is_named_turtle = is_among(extension, {"ttl", "turtle", "n3", "trig"});
  const bool is_named_triples = is_among(extension, {"nt", "ntriples"});
  const bool is_named_quads = is_among(extension, {"nq", "nquads"});
  const bool is_named_rdf = is_named_xml || is_named_turtle || is_named_triples || is_named_quads;

  sample = xsd::trim(sample);
  const bool has_script =
      contains(sample, "application/ld+json") && contains(ascii::lower(sample), "<script");
  if (has_script && sample.starts_with('<') &&
      (is_page(sample) || (is_xml(sample) && !contains(root_tag(sample), "xmlns"))))
    return {Format::kJsonLd, is_named_rdf, true};
  if (is_xml(sample)) {
    if (is_open_directory(sample)) return {Format::kOdp, true};
    const bool has_rdf = contains(sample, "-rdf-syntax");
    if (is_page(sample) && !has_rdf) return {Format::kJsonLd, is_named_rdf, true};
    return {Format::kRdfXml, is_named_rdf || (!is_page(sample) && has_rdf)};
  }
  if (is_json(sample) || (is_among(extension, {"jsonld", "json"}) && sample.find_first_of("[{") == 0))
    return {Format::kJsonLd, is_named_rdf || extension == "jsonld" || contains(sample, "\"@context\"") ||
                                 contains(sample, "\"@id\"")};
  const Format free_form =
      extension == "n3" || (extension != "trig" && has_rule(sample)) ? Format::kN3 : Format::kTrig;
  const Lines lines(sample, is_whole);
  const bool is_rdf = is_named_rdf || lines.starts_like_rdf;
  if (lines.has_directive) return {free_form, is_rdf};
  // XML with something before it, for which the XML parser has the better message.
  if (is_named_xml && !lines.starts_like_rdf && contains(sample, "xmlns")) return {Format::kRdfXml, true};
  // In Turtle a fourth term is a mistake, which must not be taken for a graph.
  const bool has_quads = is_named_turtle ? lines.quads > lines.triples : lines.quads > 0;
  if (lines.others <= lines.triples + lines.quads) {
    if (has_quads || is_named_quads) return {Format::kNQuads, is_rdf};
    if (is_named_triples) return {Format::kNTriples, is_rdf};
  }
  // After a long stretch of bare triples, a graph's name is likelier than Turtle's short forms.
  if (!is_whole && !is_named_turtle && lines.triples > 0 && lines.others == 0)
    return {Format::kNQuads, is_rdf};
  return {free_form, is_rdf};
}

void refuse_foreign_format(std::string_view name, std::string_view sample) {
  sample = xsd::trim(sample);
  const bool has_markup = is_xml(sample);
  const std::string_view root = has_markup ? root_tag(sample) : std::string_view();
  const char* format = nullptr;
  if (root.starts_with("<Ontology") && !contains(root, "about")) {
    format = "OWL/XML";
  } else if (ascii::lower(root).starts_with("<trix")) {
    format = "TriX";
  } else if (sample.starts_with("Prefix: ") || sample.starts_with("Ontology: ")) {
    format = "Manchester syntax";
  } else if (sample.starts_with("format-version: ")) {
    format = "OBO";
  } else if (sample.starts_with("Prefix(") || sample.starts_with("Ontology(")) {
    format = "OWL functional syntax";
  }
  if (format == nullptr) return;
  throw Error(sqlstate::kFeatureNotSupported, fmt::format("{} is {}, which cannot be loaded", name, format))
      .with_hint("The formats are RDF/XML, Turtle, N-Triples, N-Quads, TriG, JSON-LD and Notation3.");
}

}  // namespace rqlstore::read
