#pragma once

#include "export/names.h"
#include "export/rdf_writer.h"

namespace rqlstore::exporting {

// Turtle and TriG.
class TurtleWriter final : public RdfWriter {
 public:
  TurtleWriter(const std::map<std::string, std::string>& namespaces, bool has_graphs)
      : prefixes_(namespaces, Prefixes::Syntax::kTurtle), has_graphs_(has_graphs) {}

  void begin(std::string& out) override;
  void triple(std::string& out, std::string_view subject, std::string_view predicate, const TermView& object,
              std::string_view graph) override;
  void end(std::string& out) override;

 private:
  void end_subject(std::string& out);
  void new_line(std::string& out, size_t level) const;

  Prefixes prefixes_;
  bool has_graphs_;
  // What is open, or empty.
  std::string graph_;
  std::string subject_;
  std::string predicate_;
};

}  // namespace rqlstore::exporting
