// rdf_add, rdf_remove, rdf_clear and rdf_triples.
#include "api/arguments.h"
#include "pg/row_stream.h"
#include "pg/session.h"
#include "store/edit.h"
#include "types/term_syntax.h"
#include "types/utf8.h"
#include "types/xsd.h"

using namespace rqlstore;

namespace {

enum Argument : uint8_t { kSubject, kPredicate, kObject, kGraph, kAfterGraph };

store::Pattern pattern_of(FunctionCallInfo fcinfo) {
  store::Pattern pattern;
  pattern.subject = api::resource_argument(fcinfo, kSubject, "subject");
  pattern.predicate = api::resource_argument(fcinfo, kPredicate, "predicate");
  pattern.object = pg::optional_argument(fcinfo, kObject);
  pattern.graph = api::graph_argument(fcinfo, kGraph);
  return pattern;
}

Datum remove_matching(const std::string& store_name, const store::Pattern& pattern) {
  store::Writer writer(store::Store::open_for_writing(store_name));
  const int64_t removed = store::remove_matching(writer, pattern);
  writer.finish();
  return Int64GetDatum(removed);
}

class TripleStream : public pg::RowStream {
 public:
  TripleStream(const store::Store& store, const store::Pattern& pattern) : matches_(store, pattern) {}

  bool next(std::span<NullableDatum> fields) override {
    const auto triple = matches_.next();
    if (!triple) return false;
    fields[0] = pg::field(pg::bytes_datum(triple->subject));
    fields[1] = pg::field(pg::bytes_datum(triple->predicate));
    fields[2] = pg::field(pg::bytes_datum(triple->object));
    return true;
  }
  void close() override { matches_.close(); }

 private:
  store::Matches matches_;
};

}  // namespace

RQLSTORE_FUNCTION(rdf_add) {
  const store::Pattern triple = pattern_of(fcinfo);
  if (!triple.subject || !triple.predicate || !triple.object) {
    throw Error(sqlstate::kNullValueNotAllowed, "subject, predicate and object must not be null");
  }
  if (triple.predicate->starts_with("_:")) {
    throw Error(sqlstate::kInvalidParameterValue,
                "the predicate must be a URI, not the blank node " + *triple.predicate);
  }
  if (const TermView object = decode(*triple.object); !xsd::is_well_typed(object)) {
    pg::warning(utf8::excerpt(to_ntriples(object)) + " does not fit its datatype");
  }
  store::Writer writer(store::Store::open_or_create(pg::settings::store_name(fcinfo, kAfterGraph)));
  store::Edit edit(writer, store::Edit::Action::kAdd);
  edit.put(*triple.subject, *triple.predicate, *triple.object, triple.graph.value_or(""));
  const int64_t added = edit.finish();
  writer.finish();
  PG_RETURN_INT64(added);
}

RQLSTORE_FUNCTION(rdf_remove) {
  return remove_matching(pg::settings::store_name(fcinfo, kAfterGraph), pattern_of(fcinfo));
}

RQLSTORE_FUNCTION(rdf_clear) {
  store::Pattern pattern;
  pattern.graph = api::graph_argument(fcinfo, 0);
  return remove_matching(pg::settings::store_name(fcinfo, 1), pattern);
}

RQLSTORE_FUNCTION(rdf_triples) {
  return pg::stream_rows(fcinfo, [fcinfo] {
    store::Pattern pattern = pattern_of(fcinfo);
    pattern.with_inferred = api::flag_argument(fcinfo, kAfterGraph);
    return std::make_unique<TripleStream>(
        store::Store::open(pg::settings::store_name(fcinfo, kAfterGraph + 1)), pattern);
  });
}
