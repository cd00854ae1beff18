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

// One that knows the store's prefixes.
std::unique_ptr<exporting::RdfWriter> new_writer(RdfFormat format, const Relations& relations);

// A store's triples as a document, in the running statement's snapshot.
class Export {
 public:
  Export(const Relations& relations, const ExportRequest& request);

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
