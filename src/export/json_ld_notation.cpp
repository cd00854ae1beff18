#include <utility>
#include <vector>

#include <fmt/core.h>

#include "export/names.h"
#include "export/notation.h"
#include "types/json_text.h"
#include "types/vocabulary.h"

// JSON-LD, compacted with prefixes. Each IRI that is a value has an object of its own, so no term is needed.
namespace rqlstore::exporting {

namespace {

// A double holds every integer of this length.
constexpr size_t kMostDigits = 15;

class JsonLd final : public Notation {
 public:
  // An IRI such as geo:1,2 would be read as a compact one if its scheme were a prefix.
  explicit JsonLd(const Start& start)
      : prefixes_(start.namespaces, Prefixes::Syntax::kJsonLd, start.schemes), out_(start.out) {}

  void begin_graph(std::string_view name) override {
    begin_node(name, {});
    key("@graph");
    open('[');
  }

  void end_graph() override {
    close(']');
    end_node();
  }

  bool begin_node(std::string_view name, std::string_view /*type*/) override {
    begin_value();
    open('{');
    if (name.empty()) return false;
    key("@id");
    append_json_string(out_, compact(name));
    return false;
  }

  void end_node() override { close('}'); }

  void begin_property(std::string_view predicate, bool has_several, bool names_classes) override {
    key(names_classes ? "@type" : compact(predicate));
    names_classes_ = names_classes;
    if (has_several) open('[');
  }

  void end_property() override {
    if (open_.back().is_array) close(']');
    names_classes_ = false;
  }

  void begin_list() override {
    begin_value();
    out_ += R"({"@list": )";
    open('[');
  }

  void end_list() override {
    close(']');
    out_ += '}';
  }

  void term(const TermView& term) override {
    begin_value();
    if (names_classes_) return append_json_string(out_, compact(term.text));
    if (term.is_literal() && term.effective_datatype() == RQLSTORE_XSD "string")
      return append_json_string(out_, term.text);
    if (term.text.size() <= kMostDigits && can_be_bare(term)) return void(out_ += term.text);
    if (term.is_literal()) {
      append_json_string(out_.append(R"({"@value": )"), term.text);
      out_ += term.language.empty() ? R"(, "@type": )" : R"(, "@language": )";
      append_json_string(out_, term.language.empty() ? compact(term.datatype) : term.language);
    } else {
      append_json_string(out_.append(R"({"@id": )"), compact(term.text));
    }
    out_ += '}';
  }

  std::string end() override {
    close(']');
    out_ += "\n}\n";
    std::string terms;
    bool needs_version = false;
    for (const auto& [prefix, uri] : prefixes_.used()) {
      const bool is_plain = std::string_view(":/?#[]@").find(uri.back()) != std::string_view::npos;
      needs_version |= !is_plain;
      append_json_string(terms.append(terms.empty() ? "\n    " : ",\n    "), prefix);
      append_json_string(terms.append(is_plain ? ": " : R"(: {"@prefix": true, "@id": )"), uri);
      terms += is_plain ? "" : "}";
    }
    return fmt::format("{{\n  \"@context\": {{{}{}{}}},\n  \"@graph\": [",
                       needs_version ? "\n    \"@version\": 1.1," : "", terms, terms.empty() ? "" : "\n  ");
  }

 private:
  struct Open {
    bool is_array;
    bool is_empty = true;
  };

  std::string compact(std::string_view resource) {
    std::string name;
    if (resource.starts_with("_:")) return "_:" + portable_label(resource);
    return prefixes_.append_name(name, resource) ? name : std::string(resource);
  }

  void new_line() { out_.append("\n").append(2 * open_.size() + 2, ' '); }

  void begin_member() {
    if (!std::exchange(open_.back().is_empty, false)) out_ += ',';
    new_line();
  }

  void begin_value() {
    if (open_.back().is_array) begin_member();
  }

  void key(std::string_view name) {
    begin_member();
    append_json_string(out_, name);
    out_ += ": ";
  }

  void open(char bracket) {
    out_ += bracket;
    open_.push_back({bracket == '['});
  }

  void close(char bracket) {
    const bool is_empty = open_.back().is_empty;
    open_.pop_back();
    if (!is_empty) new_line();
    out_ += bracket;
  }

  Prefixes prefixes_;
  std::string& out_;
  std::vector<Open> open_ = {{true}};
  bool names_classes_ = false;
};

}  // namespace

std::unique_ptr<Notation> new_json_ld(const Notation::Start& start) {
  return std::make_unique<JsonLd>(start);
}

}  // namespace rqlstore::exporting
