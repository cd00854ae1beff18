#include "query/serialize.h"

#include <fmt/core.h>

#include <array>
#include <set>

#include "export/bag_writer.h"
#include "export/rdf_writer.h"
#include "export/results.h"
#include "pg/json.h"
#include "pg/memory.h"
#include "query/statement.h"
#include "store/relations.h"
#include "types/ascii.h"
#include "types/term_syntax.h"
#include "types/utf8.h"

namespace rqlstore::query {
namespace {

using Form = planner::Translation::Form;

// Well within the 1 GB that a text can hold.
constexpr size_t kLongestDocument = size_t{1000} << 20;

void check_size(size_t bytes) {
  if (bytes <= kLongestDocument) return;
  throw Error(sqlstate::kProgramLimitExceeded,
              fmt::format("result is longer than the limit of {} MB", kLongestDocument >> 20))
      .with_hint("Read the rows instead, with rql_rows or sparql_rows.");
}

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

std::string bag_document(const Call& call, const store::Store& store) {
  auto [translation, cursor] = open_term_rows(call, store);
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
      check_size(writer.size());
    }
  }
  return writer.finish();
}

std::string json_document(const Call& call, const store::Store& store) {
  pg::Cursor cursor = open_cursor(store, [&](Inheritance inheritance) {
    Statement rows = statement_of(call, translate(call, store, {.inheritance = inheritance}));
    rows.sql =
        fmt::format("SELECT COALESCE(pg_catalog.json_agg(answer.*), '[]') FROM ({}) AS answer", rows.sql);
    return rows;
  });
  std::string document(cursor.next()->text(0));
  cursor.close();
  return document;
}

results::Format results_format(std::string_view name) {
  if (const auto format = results::find_format(name)) return *format;
  throw Error(sqlstate::kInvalidParameterValue,
              fmt::format("\"{}\" is no format for the result of SELECT or ASK", utf8::excerpt(name)))
      .with_hint("The formats are json, xml, csv and tsv.");
}

std::string table_document(TermRows& rows, results::Format format) {
  std::string document;
  const auto writer = results::make_writer(format, rows.translation->variables, document);
  std::vector<std::optional<TermView>> solution(rows.translation->variables.size());
  for (pg::ScratchMemory row_memory; const pg::Row* row = rows.cursor.next(); row_memory.reset()) {
    for (size_t i = 0; i < solution.size(); ++i)
      solution[i] = row->is_null(i) ? std::nullopt : std::optional(row->term(i));
    writer->write(solution);
    check_size(document.size());
  }
  writer->finish();
  return document;
}

// A set keeps the triples in order as they come, so that the writer can group them and a cancel need not
// wait.
std::string graph_document(TermRows& rows, RdfFormat format, const store::Store& store) {
  std::set<std::array<std::string, 3>> triples;
  size_t bytes = 0;
  for (pg::ScratchMemory row_memory; const pg::Row* row = rows.cursor.next(); row_memory.reset()) {
    triples.insert({std::string(row->text(0)), std::string(row->text(1)), std::string(row->text(2))});
    check_size(bytes += row->text(0).size() + row->text(1).size() + row->text(2).size());
  }
  std::string document;
  const auto writer = exporting::RdfWriter::make(format, store::Relations(store).namespaces());
  writer->begin(document);
  for (const auto& [subject, predicate, object] : triples) {
    pg::check_interrupts();
    writer->triple(document, subject, predicate, decode(object), "");
    check_size(document.size());
  }
  writer->end(document);
  return document;
}

}  // namespace

std::string serialize_rql(const Call& call, std::optional<std::string_view> format) {
  const std::string_view name = format.value_or("rdfxml");
  if (ascii::lower(name) == "json") return json_document(call, store::Store::open(call.store));
  if (find_rdf_format(name) == RdfFormat::kRdfXml) return bag_document(call, store::Store::open(call.store));
  throw Error(sqlstate::kInvalidParameterValue, fmt::format("unknown format \"{}\"", utf8::excerpt(name)))
      .with_hint("Use 'rdfxml' or 'json'.");
}

std::string serialize_sparql(const Call& call, std::optional<std::string_view> format) {
  const store::Store store = store::Store::open(call.store);
  TermRows rows = open_term_rows(call, store);
  std::string document;
  if (rows.translation->form == Form::kGraph) {
    document = graph_document(rows, exporting::writable_format(format.value_or("turtle")), store);
  } else if (const results::Format chosen = results_format(format.value_or("json"));
             rows.translation->form == Form::kTable) {
    document = table_document(rows, chosen);
  } else {
    document = results::boolean_document(chosen, rows.cursor.next()->term(0).text == "true");
  }
  rows.cursor.close();
  return document;
}

}  // namespace rqlstore::query
