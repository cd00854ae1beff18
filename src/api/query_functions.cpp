// The type rdf_query, and the functions of the query languages. Most calls for rows never reach them, since
// the planner's hook inlines a query whose text is constant.
#include <fmt/core.h>

#include "pg/memory.h"
#include "pg/row_stream.h"
#include "pg/session.h"
#include "query/named/named_columns.h"
#include "query/rql_update.h"
#include "query/serialize.h"
#include "query/sparql_update.h"
#include "query/statement.h"

extern "C" {
#include <funcapi.h>
#include <utils/fmgrprotos.h>
}

using namespace rqlstore;

namespace {

// Each row is some whole lines, without the last line break.
class DocumentStream : public pg::RowStream {
 public:
  explicit DocumentStream(std::unique_ptr<query::ResultDocument> document) : document_(std::move(document)) {}

  bool next(std::span<NullableDatum> fields) override {
    constexpr size_t kPieceBytes = size_t{32} << 10;
    std::string& text = document_->text();
    {
      pg::ScratchMemory row_memory;
      bool has_line = false;
      for (size_t searched = 0; has_more_ && (text.size() < kPieceBytes || !has_line); row_memory.reset()) {
        has_more_ = document_->write_more();
        has_line = has_line || text.find('\n', std::exchange(searched, text.size())) != std::string::npos;
      }
    }
    if (text.empty()) return false;
    const size_t end = text.rfind('\n');
    fields[0] = pg::text_field(std::string_view(text).substr(0, end));
    text.erase(0, end == std::string::npos ? end : end + 1);
    return true;
  }
  void close() override { document_->close(); }

 private:
  std::unique_ptr<query::ResultDocument> document_;
  bool has_more_ = true;
};

std::optional<query::DeclaredColumns> declared_columns(FunctionCallInfo fcinfo) {
  TupleDesc shape = nullptr;
  if (pg::call([&] { return get_call_result_type(fcinfo, nullptr, &shape); }) != TYPEFUNC_COMPOSITE) {
    return std::nullopt;
  }
  query::DeclaredColumns columns;
  for (int i = 0; i < shape->natts; ++i) {
    columns.push_back({TupleDescAttr(shape, i)->atttypid, TupleDescAttr(shape, i)->atttypmod});
  }
  return columns;
}

Datum counts_datum(FunctionCallInfo fcinfo, store::Change::Counts counts) {
  return pg::row_datum(fcinfo, std::array{pg::bigint_field(counts.added), pg::bigint_field(counts.removed)});
}

}  // namespace

// Reading a constant of this type loads the library, which installs the hooks in time for that statement.
RQLSTORE_FUNCTION(rdf_query_in) {
  query::watch_for_named_columns();
  return pg::bytes_datum(PG_GETARG_CSTRING(0));
}

RQLSTORE_FUNCTION(rdf_query_recv) {
  return pg::call([fcinfo] { return textrecv(fcinfo); });
}

RQLSTORE_FUNCTION(rdf_query_rows) {
  return pg::stream_rows(fcinfo, [fcinfo] {
    const query::Call call = query::running_call(fcinfo, 1, 2);
    const store::Store store = store::Store::open(call.store);
    return std::make_unique<pg::CursorStream>(query::open_cursor(store, [&](query::Inheritance inheritance) {
      return query::statement_for(call, store, declared_columns(fcinfo), {.inheritance = inheritance});
    }));
  });
}

RQLSTORE_FUNCTION(rdf_query_sql) {
  query::Call call = query::running_call(fcinfo, std::nullopt, 1);
  call.parameters.reset();
  const query::TranslationPtr translation =
      query::translate(call, store::Store::open(call.store), {.rewrites = planner::kPortableRewrites});
  std::string sql;
  for (const planner::Remark& remark : translation->remarks) pg::warning(remark.message, remark.hint);
  for (size_t i = 0; i < translation->parameters.size(); ++i) {
    sql += fmt::format("-- ${} is ?{}\n", i + 1, translation->parameters[i].name);
  }
  return pg::text_datum(sql + translation->sql);
}

RQLSTORE_FUNCTION(rql_serialize) {
  return pg::text_datum(
      query::serialize_rql(query::running_call(fcinfo, 2, 3), pg::optional_argument(fcinfo, 1)));
}

RQLSTORE_FUNCTION(sparql_serialize) {
  return pg::text_datum(
      query::serialize_sparql(query::running_call(fcinfo, 2, 3), pg::optional_argument(fcinfo, 1)));
}

RQLSTORE_FUNCTION(rdql_serialize) { return sparql_serialize(fcinfo); }

RQLSTORE_FUNCTION(rdf_query_stream) {
  return pg::stream_rows(fcinfo, [fcinfo] {
    return std::make_unique<DocumentStream>(
        query::open_document(query::running_call(fcinfo, 2, 3), pg::optional_argument(fcinfo, 1)));
  });
}

RQLSTORE_FUNCTION(rql_update) {
  return counts_datum(fcinfo, query::run_rql_update(query::running_call(fcinfo, 1, 2)));
}

RQLSTORE_FUNCTION(sparql_update) {
  return counts_datum(fcinfo, query::run_sparql_update(query::running_call(fcinfo, 1, 2)));
}
