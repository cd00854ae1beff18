#include "store/admin/picture.h"

#include <fmt/core.h>

#include <set>

#include "store/catalogue/dictionary.h"
#include "types/utf8.h"
#include "types/xml_text.h"

namespace rqlstore::store {
namespace {

constexpr size_t kLongestLabel = 60;

// Links point up, so parents stand above their children.
constexpr const char* kOpening = R"(digraph schema {
  graph [rankdir=BT, nodesep=0.4, ranksep=0.5];
  node [shape=plain, fontname="Helvetica", fontsize=11];
  edge [fontname="Helvetica", fontsize=10, color="#336791", fontcolor="#336791", arrowhead=vee];
)";

// For Graphviz's HTML labels, in which a backslash is special too.
std::string label_of(const Entry& entry) {
  std::string label;
  xml::append_text(label, utf8::excerpt(entry.name, kLongestLabel));
  for (size_t at = 0; (at = label.find('\\', at)) != std::string::npos; at += 2) label.insert(at, 1, '\\');
  return label.empty() ? "?" : label;
}

// Nodes are numbered in the order of their URIs, so that a schema has one picture however it was loaded.
class Picture {
 public:
  Picture(const Store& store, Neighbourhood around) : store_(store), around_(std::move(around)) {
    Dictionary dictionary(store, pg::kRead);
    for (const auto& [id, entry] : around_.classes)
      by_uri_.emplace(dictionary.uri_of(id).value_or(""), &entry);
    for (const auto& [uri, entry] : by_uri_) numbers_.emplace(entry->id, numbers_.size() + 1);
    for (const auto& [id, property] : around_.properties) {
      for (const Id domain : property.ends[kDomain]) {
        if (numbers_.contains(domain)) add_property(domain, property);
      }
    }
  }

  std::string dot() {
    std::string text = kOpening;
    for (const auto& [uri, entry] : by_uri_) {
      text += node(*entry);
      for (const Id parent : entry->parents) {
        if (numbers_.contains(parent)) add_edge(entry->id, parent, "arrowhead=empty, color=black, weight=4");
      }
    }
    for (const std::string& edge : edges_) text += edge;
    return text + "}\n";
  }

 private:
  // An arrow if its range is in the picture, and else a line in its domain's box.
  void add_property(Id domain, const Entry& property) {
    std::string ranges;
    bool is_drawn = false;
    for (const Id range : property.ends[kRange]) {
      if (numbers_.contains(range)) {
        add_edge(domain, range, fmt::format("label=< {} >, minlen=0", label_of(property)));
        is_drawn = true;
      } else if (const auto entry = find_entry(store_, Sort::kClass, range)) {
        ranges += (ranges.empty() ? ": " : ", ") + label_of(*entry);
      }
    }
    if (!is_drawn) lines_[domain].insert(label_of(property) + ranges);
  }

  void add_edge(Id from, Id to, std::string_view attributes) {
    edges_.insert(fmt::format("  c{} -> c{} [{}];\n", numbers_.at(from), numbers_.at(to), attributes));
  }

  std::string node(const Entry& entry) {
    std::string lines;
    for (const std::string& line : lines_[entry.id]) lines += line + R"(<br align="left"/>)";
    return fmt::format(R"(  c{} [label=<<table border="0" cellborder="1" cellspacing="0" cellpadding="4">)"
                       R"(<tr><td bgcolor="{}"><b>{}</b></td></tr>{}</table>>];)"
                       "\n",
                       numbers_.at(entry.id), entry.id == around_.centre ? "#ffe9a8" : "#e3edf5",
                       label_of(entry),
                       lines.empty() ? "" : fmt::format(R"(<tr><td align="left">{}</td></tr>)", lines));
  }

  const Store& store_;
  Neighbourhood around_;
  std::map<std::string, const Entry*> by_uri_;
  std::map<Id, size_t> numbers_;
  std::map<Id, std::set<std::string>> lines_;
  std::set<std::string> edges_;
};

}  // namespace

std::string dot_of(const Store& store, Neighbourhood around) {
  return Picture(store, std::move(around)).dot();
}

}  // namespace rqlstore::store
