// rdf_export and rdf_schema_dot.
#include <fmt/core.h>

#include "api/arguments.h"
#include "pg/row_stream.h"
#include "query/union_triples.h"
#include "store/admin/picture.h"
#include "store/catalogue/options.h"
#include "store/read/export.h"
#include "types/ascii.h"
#include "types/utf8.h"

using namespace rqlstore;

namespace {

using Part = store::ExportRequest::Part;

struct ExportArgument {
  enum : uint8_t { kFormat, kPart, kGraph, kStore, kInferred };
};

constexpr int32_t kDefaultDepth = 2;

Part part_named(std::string_view name) {
  const std::string key = ascii::lower(name);
  if (key == "all") return Part::kAll;
  if (key == "schema") return Part::kSchema;
  if (key == "data") return Part::kData;
  throw Error(sqlstate::kInvalidParameterValue, fmt::format("unknown part \"{}\"", utf8::excerpt(name)))
      .with_hint("The parts are all, schema and data.");
}

class LineStream : public pg::RowStream {
 public:
  explicit LineStream(store::Export lines) : lines_(std::move(lines)) {}

  bool next(std::span<NullableDatum> fields) override {
    const auto line = lines_.next_line();
    if (line) fields[0] = pg::field(pg::bytes_datum(*line));
    return line.has_value();
  }

  void close() override { lines_.close(); }

 private:
  store::Export lines_;
};

}  // namespace

RQLSTORE_FUNCTION(rdf_export) {
  return pg::stream_rows(fcinfo, [fcinfo] {
    const store::ExportRequest request{
        exporting::writable_format(pg::optional_argument(fcinfo, ExportArgument::kFormat).value_or("turtle")),
        part_named(pg::optional_argument(fcinfo, ExportArgument::kPart).value_or("all")),
        api::graph_argument(fcinfo, ExportArgument::kGraph),
        api::flag_argument(fcinfo, ExportArgument::kInferred)};
    const store::Store store = store::Store::open(pg::settings::store_name(fcinfo, ExportArgument::kStore));
    return std::make_unique<LineStream>(store::traits_of(store, pg::kRead).is_union
                                            ? query::export_union(store, request)
                                            : store::Export(store::Relations(store), request));
  });
}

RQLSTORE_FUNCTION(rdf_schema_dot) {
  const store::Store store = store::Store::open(pg::settings::store_name(fcinfo, 2));
  store::require_own_triples(store, "draw the schema of", pg::kRead);
  const int32_t depth = PG_ARGISNULL(1) ? kDefaultDepth : PG_GETARG_INT32(1);
  return pg::text_datum(
      store::dot_of(store, store::neighbourhood_of(store, pg::optional_argument(fcinfo, 0), depth)));
}
