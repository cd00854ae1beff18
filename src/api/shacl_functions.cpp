#include <algorithm>

#include "api/arguments.h"
#include "export/rdf_writer.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/result_set.h"
#include "pg/session.h"
#include "pg/settings.h"
#include "shacl/enforcement.h"
#include "shacl/report.h"
#include "shacl/stages.h"
#include "shacl/validation.h"
#include "store/catalogue/options.h"
#include "types/term_syntax.h"

// shacl_validate, shacl_report and shacl_enforce.
using namespace rqlstore;

namespace {

struct ShaclArgument {
  enum : uint8_t { kShapes, kGraph };
};

// The store is the last argument.
store::Store store_argument(FunctionCallInfo fcinfo) {
  store::Store store = store::Store::open(pg::settings::store_name(fcinfo, PG_NARGS() - 1));
  if (!store::traits_of(store, pg::kRead).is_union) store::require_all_triples(store, "validate", pg::kRead);
  return store;
}

std::unique_ptr<shacl::Plan> plan_of(FunctionCallInfo fcinfo, const store::Store& store, bool is_document) {
  pg::required_argument(fcinfo, ShaclArgument::kShapes, is_document ? "document" : "shapes");
  const std::optional<std::string> data = api::graph_argument(fcinfo, ShaclArgument::kGraph);
  if (data) shacl::require_graph(store, *data);
  if (is_document) {
    const pg::LastingBytes document(PG_GETARG_DATUM(ShaclArgument::kShapes));
    return std::make_unique<shacl::Plan>(
        store, read::Source{read::Source::Kind::kText, "document", document.bytes()}, data);
  }
  const std::string shapes = api::graph_argument(fcinfo, ShaclArgument::kShapes).value_or("");
  shacl::require_graph(store, shapes);
  return std::make_unique<shacl::Plan>(store, shapes, data);
}

NullableDatum term_field(const std::string& term) {
  return term.empty() ? pg::kNull : pg::field(pg::bytes_datum(term));
}

Datum validate(FunctionCallInfo fcinfo, bool is_document) {
  pg::ResultSet rows(fcinfo);
  const store::Store store = store_argument(fcinfo);
  const std::unique_ptr<shacl::Plan> plan = plan_of(fcinfo, store, is_document);
  shacl::validate(store, *plan, [&](const shacl::Result& result) {
    const shacl::Shape& shape = result.check->shape();
    const std::string path = !result.predicate.empty() || shape.path == nullptr ? result.predicate
                             : shape.path->kind == sparql::Kind::kIri
                                 ? shape.path->text
                                 : planner::shacl::path_text(*shape.path, [](const std::string& iri) {
                                     return to_ntriples(decode(iri));
                                   });
    const std::optional<std::string> own = shacl::own_message(*plan, result);
    rows.add(std::array{term_field(result.focus), term_field(path), term_field(result.value),
                        term_field(shape.severity), term_field(result.check->constraint->component_uri()),
                        term_field(shape.node),
                        pg::text_field(own ? *own : explanation(result, plan->namer()))});
  });
  return 0;
}

Datum report(FunctionCallInfo fcinfo, bool is_document) {
  const RdfFormat format = exporting::writable_format(pg::optional_argument(fcinfo, 2).value_or("turtle"));
  const store::Store store = store_argument(fcinfo);
  const std::unique_ptr<shacl::Plan> plan = plan_of(fcinfo, store, is_document);
  return pg::text_datum(shacl::report_document(store, *plan, format));
}

}  // namespace

RQLSTORE_FUNCTION(shacl_validate) { return validate(fcinfo, false); }

RQLSTORE_FUNCTION(shacl_validate_text) { return validate(fcinfo, true); }

RQLSTORE_FUNCTION(shacl_report) { return report(fcinfo, false); }

RQLSTORE_FUNCTION(shacl_report_text) { return report(fcinfo, true); }

RQLSTORE_FUNCTION(shacl_enforce) {
  shacl::enforce(store::Store::open_for_writing(pg::settings::store_name(fcinfo, 1)),
                 api::graph_argument(fcinfo, ShaclArgument::kShapes));
  PG_RETURN_VOID();
}

RQLSTORE_FUNCTION(shacl_has_failed) {
  PG_RETURN_BOOL(shacl::Stages::has_failed(PG_GETARG_INT32(0), pg::bytes_of(PG_GETARG_DATUM(1))));
}
