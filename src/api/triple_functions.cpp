// rdf_add, rdf_reify, rdf_remove, rdf_clear and rdf_triples.
#include <fmt/core.h>

#include <array>

#include "api/arguments.h"
#include "pg/row_stream.h"
#include "pg/session.h"
#include "query/union_triples.h"
#include "store/write/change.h"
#include "store/write/edit.h"
#include "store/write/prefixes.h"
#include "types/term_syntax.h"
#include "types/vocabulary.h"
#include "types/xsd.h"

using namespace rqlstore;

namespace {

struct TripleArgument {
  enum : uint8_t { kSubject, kPredicate, kObject, kGraph, kAfterGraph };
};

store::Pattern pattern_of(FunctionCallInfo fcinfo) {
  store::Pattern pattern;
  pattern.subject = api::resource_argument(fcinfo, TripleArgument::kSubject, "subject");
  pattern.predicate = api::resource_argument(fcinfo, TripleArgument::kPredicate, "predicate");
  pattern.object = pg::optional_argument(fcinfo, TripleArgument::kObject);
  pattern.graph = api::graph_argument(fcinfo, TripleArgument::kGraph);
  return pattern;
}

store::Pattern statement_of(FunctionCallInfo fcinfo) {
  store::Pattern triple = pattern_of(fcinfo);
  if (!triple.subject || !triple.predicate || !triple.object) {
    throw Error(sqlstate::kNullValueNotAllowed, "subject, predicate and object must not be null");
  }
  if (triple.predicate->starts_with("_:")) {
    throw Error(sqlstate::kInvalidParameterValue,
                "the predicate must be a URI, not the blank node " + *triple.predicate);
  }
  if (const TermView object = decode(*triple.object); !xsd::is_well_typed(object)) {
    pg::warning(excerpt(object) + " does not fit its datatype");
  }
  return triple;
}

// One resource cannot stand for two statements.
void refuse_other_value(const store::Store& store, const std::string& node, std::string_view predicate,
                        std::string_view value) {
  store::Pattern pattern;
  pattern.subject = node;
  pattern.predicate = predicate;
  store::Matches matches(store, pattern);
  while (const auto triple = matches.next()) {
    if (compare_terms(decode(triple->object), decode(value)) == 0) continue;
    throw Error(sqlstate::kDuplicateObject,
                fmt::format("{} already reifies another statement", excerpt(decode(node))));
  }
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

Datum stream_triples(FunctionCallInfo fcinfo, bool by_value) {
  return pg::stream_rows(fcinfo, [=]() -> std::unique_ptr<pg::RowStream> {
    store::Pattern pattern = pattern_of(fcinfo);
    pattern.with_inferred = api::flag_argument(fcinfo, TripleArgument::kAfterGraph);
    pattern.by_value = by_value;
    const store::Store store =
        store::Store::open(pg::settings::store_name(fcinfo, TripleArgument::kAfterGraph + 1));
    api::warn_of_prefixed_names(fcinfo, store);
    if (store::traits_of(store, pg::kRead).is_union)
      return std::make_unique<pg::CursorStream>(query::match_in_union(store, pattern));
    return std::make_unique<TripleStream>(store, pattern);
  });
}

}  // namespace

RQLSTORE_FUNCTION(rdf_add) {
  const store::Pattern triple = statement_of(fcinfo);
  store::Writer writer(
      store::Store::open_or_create_to_change(pg::settings::store_name(fcinfo, TripleArgument::kAfterGraph)));
  api::warn_of_prefixed_names(fcinfo, writer.store());
  store::Edit edit(writer, store::Edit::Action::kAdd);
  edit.put(*triple.subject, *triple.predicate, *triple.object, triple.graph.value_or(""));
  const int64_t added = edit.finish();
  writer.finish();
  PG_RETURN_INT64(added);
}

RQLSTORE_FUNCTION(rdf_reify) {
  const store::Pattern triple = statement_of(fcinfo);
  const auto given = api::resource_argument(fcinfo, TripleArgument::kAfterGraph + 1, "reification");
  const std::string graph = triple.graph.value_or("");
  store::Writer writer(
      store::Store::open_or_create_to_change(pg::settings::store_name(fcinfo, TripleArgument::kAfterGraph)));
  api::warn_of_prefixed_names(fcinfo, writer.store());
  const std::string node =
      given ? std::string(*given)
            : "_:" + store::new_blank_label(writer.store(),
                                            fmt::format("{} {} {} {}", *triple.subject, *triple.predicate,
                                                        *triple.object, graph));
  store::Change::find_and_apply(writer, [&](store::Change& change) {
    change.add({node, vocabulary::kType, RQLSTORE_RDF "Statement"}, graph);
    for (const auto& [predicate, value] :
         {std::pair{std::string_view(RQLSTORE_RDF "subject"), *triple.subject},
          {RQLSTORE_RDF "predicate", *triple.predicate},
          {RQLSTORE_RDF "object", *triple.object}}) {
      if (given) refuse_other_value(writer.store(), node, predicate, value);
      change.add({node, predicate, value}, graph);
    }
  });
  writer.finish();
  return pg::bytes_datum(node);
}

RQLSTORE_FUNCTION(rdf_remove) {
  const store::Pattern pattern = pattern_of(fcinfo);
  store::Writer writer(
      store::Store::open_to_change(pg::settings::store_name(fcinfo, TripleArgument::kAfterGraph)));
  api::warn_of_prefixed_names(fcinfo, writer.store());
  const int64_t removed = store::remove_matching(writer, pattern);
  writer.finish();
  PG_RETURN_INT64(removed);
}

RQLSTORE_FUNCTION(rdf_clear) {
  store::Pattern pattern;
  pattern.graph = api::graph_argument(fcinfo, 0);
  store::Writer writer(store::Store::open_to_change(pg::settings::store_name(fcinfo, 1)));
  if (!pattern.graph) writer.exclude_other_writers();
  const int64_t removed = store::remove_matching(writer, pattern);
  if (!pattern.graph) store::forget_prefixes(writer);
  writer.finish();
  PG_RETURN_INT64(removed);
}

RQLSTORE_FUNCTION(rdf_triples) { return stream_triples(fcinfo, false); }

RQLSTORE_FUNCTION(rdf_triples_by_value) { return stream_triples(fcinfo, true); }
