#include <vector>

#include "export/names.h"
#include "export/notation.h"
#include "types/vocabulary.h"

// Turtle and TriG.
namespace rqlstore::exporting {

namespace {

class Turtle final : public Notation {
 public:
  explicit Turtle(const Start& start)
      : prefixes_(start.namespaces, Prefixes::Syntax::kTurtle), out_(start.out) {}

  void begin_graph(std::string_view name) override {
    prefixes_.append_term(out_.append("\n"), TermView::resource(name));
    out_ += " {";
    ++indent_;
  }

  void end_graph() override {
    out_ += "}\n";
    --indent_;
  }

  bool begin_node(std::string_view name, std::string_view /*type*/) override {
    if (open_.empty()) {
      new_line();
      name.empty() ? void(out_ += "[]") : prefixes_.append_term(out_, TermView::resource(name));
    } else {
      begin_value(true);
      out_ += '[';
    }
    open_.push_back({});
    ++indent_;
    return false;
  }

  void end_node() override {
    const bool has_properties = open_.back().count > 0;
    open_.pop_back();
    --indent_;
    if (!open_.empty() && has_properties) new_line();
    out_ += open_.empty() ? " .\n" : "]";
  }

  void begin_property(std::string_view predicate, bool /*has_several*/, bool /*names_classes*/) override {
    if (open_.back().count++ > 0) out_ += " ;";
    new_line();
    predicate == vocabulary::kType ? void(out_ += 'a')
                                   : prefixes_.append_term(out_, TermView::resource(predicate));
    open_.push_back({});
  }

  void end_property() override { open_.pop_back(); }

  void begin_list() override {
    begin_value(false);
    out_ += '(';
    open_.push_back({0, true});
    ++indent_;
  }

  void end_list() override {
    const bool has_members = open_.back().count > 0;
    open_.pop_back();
    --indent_;
    if (has_members) new_line();
    out_ += ')';
  }

  void term(const TermView& term) override {
    begin_value(false);
    prefixes_.append_term(out_, term);
  }

  std::string end() override {
    std::string head;
    for (const auto& [prefix, uri] : prefixes_.used())
      head.append("@prefix ").append(prefix).append(": <").append(uri).append("> .\n");
    return head;
  }

 private:
  // A node, property or list.
  struct Open {
    size_t count = 0;
    bool is_list = false;
  };

  void new_line(size_t further = 0) { out_.append("\n").append(4 * (indent_ + further), ' '); }

  void begin_value(bool is_node) {
    const bool is_first = open_.back().count++ == 0;
    if (open_.back().is_list) return new_line();
    if (!is_first) out_ += ',';
    is_first || is_node ? void(out_ += ' ') : new_line(1);
  }

  Prefixes prefixes_;
  std::string& out_;
  std::vector<Open> open_;
  size_t indent_ = 0;
};

}  // namespace

std::unique_ptr<Notation> new_turtle(const Notation::Start& start) { return std::make_unique<Turtle>(start); }

}  // namespace rqlstore::exporting
