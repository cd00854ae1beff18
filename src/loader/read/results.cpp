#include "loader/read/results.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include <fmt/format.h>

#include "loader/read/decoder.h"
#include "loader/read/document.h"
#include "loader/read/json_parser.h"
#include "loader/read/xml_parser.h"
#include "types/error.h"
#include "types/term_syntax.h"
#include "types/utf8.h"

namespace rqlstore::read {

namespace {

Error fault(std::string message) { return {sqlstate::kDataException, std::move(message)}; }

// Gathers what either format says.
struct Table {
  struct Binding {
    std::string variable;
    std::string sort;
    std::string value;
    std::string datatype;
    std::string language;
  };

  void add_binding() {
    const Binding given = std::exchange(binding, {});
    const auto position =
        static_cast<size_t>(std::ranges::find(variables, given.variable) - variables.begin());
    if (position == variables.size()) return;
    const std::string label = given.sort == "bnode"
                                  ? fmt::format("_:{}x{}", blank_prefix,
                                                blanks.try_emplace(given.value, blanks.size()).first->second)
                                  : "";
    const bool is_literal = given.sort == "literal" || given.sort == "typed-literal";
    if (!is_literal && label.empty() && (given.sort != "uri" || given.value.starts_with("_:")))
      throw fault(fmt::format("a term is of the unknown sort \"{}\"", utf8::excerpt(given.sort)));
    const TermView term =
        is_literal
            ? TermView::literal(given.value, given.language.empty() ? given.datatype : std::string_view(),
                                given.language)
            : TermView::resource(label.empty() ? given.value : label);
    check_term(term);
    rows.back()[position] = encode(term);
  }

  const std::vector<std::string>& variables;
  const std::string& blank_prefix;
  Binding binding = {};
  std::unordered_map<std::string, size_t> blanks = {};
  std::vector<Solution> rows = {};
  bool has_results = false;
};

// {"results": {"bindings": [{"x": {"type": ..., "value": ...}}]}}
class JsonResults final : public JsonHandler {
 public:
  explicit JsonResults(Table& table) : table_(table) {}

  void begin(bool is_object) override {
    if (path_.size() > kTerm) throw fault("its JSON is nested too deeply");
    table_.has_results |= path_.size() == 2 && !is_object && is_in_bindings();
    if (path_.size() == 3 && is_in_bindings()) table_.rows.emplace_back(table_.variables.size());
    path_.emplace_back();
  }
  void end() override {
    if (path_.size() == kTerm && is_in_bindings()) {
      table_.binding.variable = path_[3];
      table_.add_binding();
    }
    path_.pop_back();
  }
  void key(std::string& name) override { path_.back() = name; }
  void scalar(Scalar /*sort*/, std::string& text) override {
    if (path_.size() != kTerm || !is_in_bindings()) return;
    if (path_.back() == "type") table_.binding.sort = text;
    if (path_.back() == "value") table_.binding.value = text;
    if (path_.back() == "datatype") table_.binding.datatype = text;
    if (path_.back() == "xml:lang") table_.binding.language = text;
  }

 private:
  static constexpr size_t kTerm = 5;

  bool is_in_bindings() const { return path_[0] == "results" && path_[1] == "bindings"; }

  Table& table_;
  std::vector<std::string> path_;
};

// <sparql><results><result><binding name="x"><uri>
class XmlResults final : public XmlHandler {
 public:
  explicit XmlResults(Table& table) : table_(table) {}

  void start_element(const XmlName& name, std::span<XmlAttribute> attributes) override {
    if (++depth_ == 2)
      is_in_results_ = name.local == "results" && name.space == "http://www.w3.org/2005/sparql-results#";
    if (!is_in_results_) return;
    table_.has_results = true;
    if (depth_ == 3) table_.rows.emplace_back(table_.variables.size());
    if (depth_ == kTerm) table_.binding.sort = name.local;
    for (const XmlAttribute& attribute : depth_ > 3 ? attributes : attributes.first(0)) {
      if (attribute.name.qualified == "name") table_.binding.variable = attribute.value;
      if (attribute.name.qualified == "datatype") table_.binding.datatype = attribute.value;
      if (attribute.name.qualified == "xml:lang") table_.binding.language = attribute.value;
    }
  }
  void end_element() override {
    if (depth_-- == kTerm && is_in_results_) table_.add_binding();
  }
  void text(std::string_view text) override {
    if (depth_ == kTerm && is_in_results_) table_.binding.value += text;
  }

 private:
  static constexpr int kTerm = 5;

  Table& table_;
  int depth_ = 0;
  bool is_in_results_ = false;
};

struct NoSink final : Sink {
  void statement(const Statement& /*statement*/) override {}
  void prefix(std::string_view /*name*/, std::string_view /*uri*/) override {}
  void warning(std::string /*message*/) override {}
  void skipped(std::string /*message*/) override {}
  void progress(uint64_t /*bytes_done*/, uint64_t /*bytes_total*/) override {}
  std::optional<RemoteContext> context(const std::string& /*url*/) override { return std::nullopt; }
  Scratch scratch() override { return {}; }
};

}  // namespace

std::vector<Solution> read_results(std::string_view document, const std::vector<std::string>& variables,
                                   const std::string& blank_prefix, const std::function<void()>& keep_alive) {
  Table table{variables, blank_prefix};
  Origin origin(document, [&](uint64_t /*offset*/) { keep_alive(); });
  Lookahead content(origin);
  NoSink sink;
  const Options options{std::nullopt, Mode::kStrict, {}, {}};
  Document answer("answer", {}, options, sink, [] { return uint64_t{0}; });
  Decoder text(content, false, answer);
  const size_t start = text.sample().find_first_not_of(" \t\r\n");
  const bool is_xml = start != std::string_view::npos && text.sample()[start] == '<';
  text.start(is_xml);
  if (is_xml) {
    XmlResults handler(table);
    XmlParser(keep_alive).parse(text, answer, handler);
  } else {
    JsonResults handler(table);
    try {
      JsonParser(text).parse(handler);
    } catch (const JsonParser::Fault& syntax) {
      throw fault(syntax.message);
    }
  }
  if (!table.has_results) throw fault("it holds no results of a SELECT");
  return std::move(table.rows);
}

}  // namespace rqlstore::read
