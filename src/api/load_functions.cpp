// rdf_load and its variants.
#include <fmt/core.h>

#include <array>
#include <functional>

#include "api/arguments.h"
#include "loader/contexts.h"
#include "loader/download.h"
#include "loader/imports.h"
#include "loader/load.h"
#include "pg/files.h"
#include "pg/session.h"
#include "reasoner/validation/known_errors.h"
#include "remote/http.h"

using namespace rqlstore;

namespace {

struct LoadArgument {
  enum : uint8_t { kInput, kStore, kFormat, kBase, kGraph, kMode, kValidate };
};

read::Options options_of(FunctionCallInfo fcinfo) {
  read::Options options;
  if (const auto format = pg::optional_argument(fcinfo, LoadArgument::kFormat))
    options.format = read::format_named(*format);
  if (const auto mode = pg::optional_argument(fcinfo, LoadArgument::kMode))
    options.mode = read::mode_named(*mode);
  options.base = pg::optional_argument(fcinfo, LoadArgument::kBase).value_or("");
  options.graph = api::graph_argument(fcinfo, LoadArgument::kGraph).value_or("");
  return options;
}

Datum load(FunctionCallInfo fcinfo,
           const std::function<loader::Counts(store::Writer&, const read::Options&)>& feed) {
  const read::Options options = options_of(fcinfo);
  store::Writer writer(
      store::Store::open_or_create_to_change(pg::settings::store_name(fcinfo, LoadArgument::kStore)));
  store::require_own_triples(writer.store(), "load into", pg::kWrite);
  std::optional<validation::KnownErrors> known_errors;
  if (api::flag_argument(fcinfo, LoadArgument::kValidate)) {
    store::require_all_triples(writer.store(), "validate", pg::kWrite);
    writer.exclude_other_writers();
    known_errors.emplace(writer);
  }
  loader::Counts counts = feed(writer, options);
  loader::load_imports(writer, options.mode, counts);
  writer.finish();
  if (known_errors) known_errors->refuse_new_ones();

  return pg::row_datum(
      fcinfo, std::array{pg::bigint_field(counts.triples), pg::bigint_field(counts.added),
                         pg::bigint_field(counts.triples - counts.added), pg::bigint_field(counts.skipped),
                         pg::bigint_field(counts.warnings)});
}

Datum load_source(FunctionCallInfo fcinfo, const read::Source& source) {
  return load(fcinfo, [&](store::Writer& writer, const read::Options& options) {
    return loader::load_source(writer, source, options);
  });
}

Datum load_document(FunctionCallInfo fcinfo, read::Source::Kind kind) {
  if (PG_ARGISNULL(LoadArgument::kInput))
    throw Error(sqlstate::kNullValueNotAllowed, "document must not be null");
  const pg::LastingBytes document(PG_GETARG_DATUM(LoadArgument::kInput));
  return load_source(fcinfo, {kind, "document", document.bytes()});
}

}  // namespace

RQLSTORE_FUNCTION(rdf_load) {
  const std::string path(pg::required_argument(fcinfo, LoadArgument::kInput, "path"));
  if (remote::is_url(path)) {
    // Other writers do not wait for the download.
    const loader::Download download(path);
    return load(fcinfo, [&](store::Writer& writer, const read::Options& options) {
      return download.load(writer, options);
    });
  }
  pg::require_server_files();
  return load_source(fcinfo, {read::Source::Kind::kPath, path, {}});
}

RQLSTORE_FUNCTION(rdf_map_import) {
  const auto path = pg::optional_argument(fcinfo, 1);
  if (path) pg::require_server_files();
  loader::map_import(store::Store::open_or_create(pg::settings::store_name(fcinfo, 2)),
                     pg::required_argument(fcinfo, 0, "uri"), path);
  PG_RETURN_VOID();
}

RQLSTORE_FUNCTION(rdf_map_context) {
  loader::map_context(store::Store::open_or_create(pg::settings::store_name(fcinfo, 2)),
                      pg::required_argument(fcinfo, 0, "uri"), pg::optional_argument(fcinfo, 1));
  PG_RETURN_VOID();
}

RQLSTORE_FUNCTION(rdf_load_text) { return load_document(fcinfo, read::Source::Kind::kText); }

RQLSTORE_FUNCTION(rdf_load_bytes) { return load_document(fcinfo, read::Source::Kind::kBytes); }

RQLSTORE_FUNCTION(rdf_load_object) {
  if (PG_ARGISNULL(LoadArgument::kInput)) throw Error(sqlstate::kNullValueNotAllowed, "oid must not be null");
  const pg::FreshSnapshot snapshot;  // the calling statement may have made the object
  pg::ScratchFile copy;
  copy.append_large_object(PG_GETARG_OID(LoadArgument::kInput));
  return load_source(
      fcinfo, {read::Source::Kind::kFile, fmt::format("large object {}", PG_GETARG_OID(LoadArgument::kInput)),
               copy.path()});
}

RQLSTORE_FUNCTION(rdf_load_query) {
  const std::string sql(pg::required_argument(fcinfo, LoadArgument::kInput, "sql"));
  if (options_of(fcinfo).format.value_or(read::Format::kJsonLd) != read::Format::kJsonLd)
    throw Error(sqlstate::kInvalidParameterValue, "the rows of a query have no format but jsonld");
  return load(fcinfo, [&](store::Writer& writer, const read::Options& options) {
    return loader::load_query(writer, sql, options);
  });
}
