#include "export/results.h"

#include <fmt/core.h>

#include <utility>

#include "export/rdfxml_notation.h"
#include "types/ascii.h"
#include "types/json_text.h"
#include "types/term_syntax.h"
#include "types/vocabulary.h"
#include "types/xml_text.h"

namespace rqlstore::results {
namespace {

constexpr std::string_view kXmlStart =
    "<?xml version=\"1.0\"?>\n<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n";

const char* sort_of(const TermView& term) {
  return term.is_literal() ? "literal" : term.kind == TermKind::kIri ? "uri" : "bnode";
}

std::string_view content_of(const TermView& term) {
  return term.text.substr(term.kind == TermKind::kBlank ? 2 : 0);
}

class JsonWriter : public Writer {
 public:
  JsonWriter(std::vector<std::string> variables, std::string& out)
      : variables_(std::move(variables)), out_(out) {
    out_ += R"({"head": {"vars": [)";
    for (const std::string& name : variables_) append_string(&name == variables_.data() ? "" : ", ", name);
    out_ += R"(]}, "results": {"bindings": [)";
  }

  void write(Solution solution) override {
    out_ += std::exchange(is_empty_, false) ? "\n  {" : ",\n  {";
    const char* separator = "";
    for (size_t i = 0; i < variables_.size(); ++i) {
      const std::optional<TermView>& term = solution[i];
      if (!term) continue;
      append_string(std::exchange(separator, ", "), variables_[i]);
      append_string(R"(: {"type": )", sort_of(*term));
      append_string(R"(, "value": )", content_of(*term));
      if (!term->language.empty()) append_string(R"(, "xml:lang": )", term->language);
      if (!term->datatype.empty()) append_string(R"(, "datatype": )", term->datatype);
      out_ += '}';
    }
    out_ += '}';
  }

  void finish() override { out_ += is_empty_ ? "]}}\n" : "\n]}}\n"; }

 private:
  void append_string(std::string_view before, std::string_view text) {
    // N-Triples escapes what JSON must, and in the same way.
    append_json_string(out_.append(before), text);
  }

  std::vector<std::string> variables_;
  std::string& out_;
  bool is_empty_ = true;
};

class XmlWriter : public Writer {
 public:
  XmlWriter(std::vector<std::string> variables, std::string& out)
      : variables_(std::move(variables)), out_(out) {
    out_.append(kXmlStart).append("  <head>\n");
    for (const std::string& name : variables_) {
      xml::append_attribute(out_.append("    <variable"), "name", name);
      out_ += "/>\n";
    }
    out_ += "  </head>\n  <results>\n";
  }

  void write(Solution solution) override {
    out_ += "    <result>\n";
    for (size_t i = 0; i < variables_.size(); ++i) {
      const std::optional<TermView>& term = solution[i];
      if (!term) continue;
      exporting::require_xml_characters(*term);
      xml::append_attribute(out_.append("      <binding"), "name", variables_[i]);
      out_.append("><").append(sort_of(*term));
      if (!term->language.empty()) xml::append_attribute(out_, "xml:lang", term->language);
      if (!term->datatype.empty()) xml::append_attribute(out_, "datatype", term->datatype);
      xml::append_text(out_.append(">"), content_of(*term));
      out_.append("</").append(sort_of(*term)).append("></binding>\n");
    }
    out_ += "    </result>\n";
  }

  void finish() override { out_ += "  </results>\n</sparql>\n"; }

 private:
  std::vector<std::string> variables_;
  std::string& out_;
};

// CSV has the bare text of terms, and TSV their Turtle.
class TableWriter : public Writer {
 public:
  TableWriter(Format format, const std::vector<std::string>& variables, std::string& out)
      : is_csv_(format == Format::kCsv), columns_(variables.size()), out_(out) {
    for (size_t i = 0; i < columns_; ++i)
      out_.append(separator(i)).append(is_csv_ ? "" : "?").append(variables[i]);
    end_line();
  }

  void write(Solution solution) override {
    for (size_t i = 0; i < columns_; ++i) {
      out_ += separator(i);
      if (const std::optional<TermView>& term = solution[i])
        is_csv_ ? append_csv(term->text) : append_tsv(*term);
    }
    end_line();
  }

  void finish() override {}

 private:
  const char* separator(size_t column) const { return column == 0 ? "" : is_csv_ ? "," : "\t"; }
  void end_line() { out_ += is_csv_ ? "\r\n" : "\n"; }

  void append_csv(std::string_view text) {
    const bool is_quoted = text.find_first_of("\",\r\n") != std::string_view::npos;
    if (is_quoted) out_ += '"';
    for (const char c : text) out_.append(c == '"' ? 2 : 1, c);
    if (is_quoted) out_ += '"';
  }

  void append_tsv(const TermView& term) {
    const std::string_view digits = term.text.substr(term.text.starts_with('-') ? 1 : 0);
    const size_t point = digits.find('.');
    const bool is_plain = !digits.empty() && digits.back() != '.' && point == digits.rfind('.') &&
                          digits.find_first_not_of(".0123456789") == std::string_view::npos;
    const std::string_view implied =
        point == std::string_view::npos ? RQLSTORE_XSD "integer" : RQLSTORE_XSD "decimal";
    if (!is_plain || term.datatype != implied) return append_ntriples(out_, term);
    out_ += term.text;
  }

  bool is_csv_;
  size_t columns_;
  std::string& out_;
};

}  // namespace

std::optional<Format> find_format(std::string_view name) {
  const std::string lower = ascii::lower(name);
  if (lower == "json") return Format::kJson;
  if (lower == "xml") return Format::kXml;
  if (lower == "csv") return Format::kCsv;
  if (lower == "tsv") return Format::kTsv;
  return std::nullopt;
}

std::unique_ptr<Writer> make_writer(Format format, std::vector<std::string> variables, std::string& out) {
  if (format == Format::kJson) return std::make_unique<JsonWriter>(std::move(variables), out);
  if (format == Format::kXml) return std::make_unique<XmlWriter>(std::move(variables), out);
  return std::make_unique<TableWriter>(format, variables, out);
}

// CSV and TSV define nothing for ASK, so they get a table of one cell.
std::string boolean_document(Format format, bool answer) {
  switch (format) {
    case Format::kJson:
      return fmt::format("{{\"head\": {{}}, \"boolean\": {}}}\n", answer);
    case Format::kXml:
      return fmt::format("{}  <head/>\n  <boolean>{}</boolean>\n</sparql>\n", kXmlStart, answer);
    case Format::kCsv:
      return fmt::format("ask\r\n{}\r\n", answer);
    default:
      return fmt::format("?ask\n{}\n", answer);
  }
}

}  // namespace rqlstore::results
