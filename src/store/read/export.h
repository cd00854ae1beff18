#pragma once

#include <memory>
#include <optional>
#include <string>

#include "export/rdf_writer.h"
#include "store/read/relations.h"

namespace rqlstore::store {

struct ExportRequest {
  enum class Part : uint8_t { kAll, kSchema, kData };

  RdfFormat format;
  Part part;
  std::optional<std::string> graph;  // absent for all
  bool with_inferred;
};

std::unique_ptr<exporting::RdfWriter> new_writer(RdfFormat format,
                                                 std::map<std::string, std::string> namespaces);

// Throws if the graph to export is missing, and tells if graphs are merged. `has_graph` is asked about one,
// or about any.
void check_graphs(const ExportRequest& request,
                  const std::function<bool(const std::optional<std::string>&)>& has_graph);
// For rows with the columns s, p, o, value and g.
std::string export_order(RdfFormat format);

// A store's triples as a document, in the running statement's snapshot.
class Export {
 public:
  Export(const Relations& relations, const ExportRequest& request);
  // The rows are in export_order().
  Export(std::unique_ptr<exporting::RdfWriter> writer, pg::Cursor rows)
      : writer_(std::move(writer)), cursor_(std::move(rows)) {}

  // Valid until the next call.
  std::optional<std::string_view> next_line();
  void close() { cursor_.close(); }

 private:
  void write_more();

  std::unique_ptr<exporting::RdfWriter> writer_;
  pg::Cursor cursor_;
  std::string text_;
  size_t start_ = 0;  // of the next line
  bool has_rows_ = true;
  bool is_done_ = false;
};

}  // namespace rqlstore::store
