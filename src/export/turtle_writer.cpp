#include "export/turtle_writer.h"

#include "types/vocabulary.h"

namespace rqlstore::exporting {

void TurtleWriter::begin(std::string& out) {
  for (const auto& [prefix, uri] : prefixes_.all())
    out.append("@prefix ").append(prefix).append(": <").append(uri).append("> .\n");
}

void TurtleWriter::new_line(std::string& out, size_t level) const {
  constexpr size_t kIndent = 4;
  out.append("\n").append(kIndent * (level + (graph_.empty() ? 0 : 1)), ' ');
}

void TurtleWriter::triple(std::string& out, std::string_view subject, std::string_view predicate,
                          const TermView& object, std::string_view graph) {
  if (has_graphs_ && graph != graph_) {
    end(out);
    graph_ = graph;
    if (!graph.empty()) {
      prefixes_.append_term(out.append("\n"), TermView::resource(graph));
      out += " {";
    }
  }
  if (subject != subject_) {
    end_subject(out);
    subject_ = subject;
    new_line(out, 0);
    prefixes_.append_term(out, TermView::resource(subject));
  } else {
    out += predicate == predicate_ ? "," : " ;";
  }
  if (predicate == predicate_) {
    new_line(out, 2);
  } else {
    predicate_ = predicate;
    new_line(out, 1);
    predicate == vocabulary::kType ? void(out += 'a')
                                   : prefixes_.append_term(out, TermView::resource(predicate));
    out += ' ';
  }
  prefixes_.append_term(out, object);
}

void TurtleWriter::end_subject(std::string& out) {
  if (!subject_.empty()) out += " .\n";
  subject_.clear();
  predicate_.clear();
}

void TurtleWriter::end(std::string& out) {
  end_subject(out);
  if (!graph_.empty()) out += "}\n";
  graph_.clear();
}

}  // namespace rqlstore::exporting
