// rql_serialize and rql_update.
#include <fmt/core.h>

#include <array>

#include "export/bag_writer.h"
#include "pg/json.h"
#include "pg/memory.h"
#include "query/rql_update.h"
#include "query/statement.h"
#include "types/term_syntax.h"
#include "types/utf8.h"

using namespace rqlstore;

namespace {

// A collection is an array, a tuple is {"seq": [...]}, and terms are in N-Triples syntax.
void write_nested(exporting::BagWriter& writer, Datum collection) {
  using Event = pg::JsonReader::Event;
  pg::JsonReader json(collection);
  for (Event last = Event::kEnd, event = json.next(); event != Event::kEnd;
       last = std::exchange(event, json.next())) {
    if (event == Event::kBeginArray) last == Event::kKey ? writer.begin_seq() : writer.begin_bag();
    if (event == Event::kEndArray) writer.end();
    if (event == Event::kString) writer.term(decode(parse_term(json.text())));
    if (event == Event::kNull) writer.unbound();
  }
}

Datum as_rdfxml(const query::Call& call, const store::Store& store) {
  auto [translation, cursor] = query::open_term_rows(call, store);
  exporting::BagWriter writer;
  {
    pg::ScratchMemory row_memory;
    while (const pg::Row* row = cursor.next()) {
      writer.begin_seq();
      for (size_t i = 0; i < translation->columns.size(); ++i) {
        if (row->is_null(i)) {
          writer.unbound();
        } else if (translation->columns[i].type == planner::ColumnType::kJson) {
          write_nested(writer, row->datum(i));
        } else {
          writer.term(row->term(i));
        }
      }
      writer.end();
      row_memory.reset();
      if (!AllocSizeIsValid(writer.size())) {
        throw Error(sqlstate::kProgramLimitExceeded, "the document would be larger than 1 GB");
      }
    }
  }
  return pg::text_datum(writer.finish());
}

Datum as_json(const query::Call& call, const store::Store& store) {
  pg::Cursor cursor = query::open_cursor(store, [&](query::Inheritance inheritance) {
    const query::TranslationPtr rows = query::translate(call, store, {.inheritance = inheritance});
    return query::Statement{
        fmt::format("SELECT COALESCE(pg_catalog.json_agg(answer.*), '[]') FROM ({}) AS answer", rows->sql),
        query::arguments_for(call, rows->parameters)};
  });
  const Datum document = pg::bytes_datum(cursor.next()->text(0));
  cursor.close();
  return document;
}

}  // namespace

RQLSTORE_FUNCTION(rql_serialize) {
  const query::Call call = query::running_call(fcinfo, 2, 3);
  const std::string_view format = pg::required_argument(fcinfo, 1, "format");
  if (format != "rdfxml" && format != "json") {
    throw Error(sqlstate::kInvalidParameterValue, fmt::format("unknown format \"{}\"", utf8::excerpt(format)))
        .with_hint("Use 'rdfxml' or 'json'.");
  }
  return (format == "json" ? as_json : as_rdfxml)(call, store::Store::open(call.store));
}

RQLSTORE_FUNCTION(rql_update) {
  const auto [added, removed] = query::run_rql_update(query::running_call(fcinfo, 1, 2));
  return pg::row_datum(fcinfo,
                       std::array{pg::field(Int64GetDatum(added)), pg::field(Int64GetDatum(removed))});
}
