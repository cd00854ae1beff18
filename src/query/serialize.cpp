#include "query/serialize.h"

#include <fmt/core.h>

#include "export/bag_writer.h"
#include "export/rdf_writer.h"
#include "export/results.h"
#include "pg/json.h"
#include "pg/memory.h"
#include "pg/session.h"
#include "query/statement.h"
#include "store/read/export.h"
#include "store/read/relations.h"
#include "types/ascii.h"
#include "types/term_syntax.h"
#include "types/utf8.h"
#include "types/vocabulary.h"
#include "unions/union_catalog.h"

extern "C" {
#include <utils/fmgrprotos.h>
}

namespace rqlstore::query {
namespace {

using Form = planner::Translation::Form;

// Well within the 1 GB that a text can hold.
constexpr size_t kLongestDocument = size_t{1000} << 20;

void check_size(size_t bytes) {
  if (bytes <= kLongestDocument) return;
  throw Error(sqlstate::kProgramLimitExceeded,
              fmt::format("result is longer than the limit of {} MB", kLongestDocument >> 20))
      .with_hint("Read it in pieces, with sparql_stream or rql_stream.");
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

class TableDocument : public ResultDocument {
 public:
  TableDocument(TermRows rows, results::Format format) : rows_(std::move(rows)) {
    const planner::Translation& translation = *rows_.translation;
    if (translation.form == Form::kBoolean) {
      text() = results::boolean_document(format, rows_.cursor.next()->term(0).text == "true");
      return;
    }
    std::vector<std::string> names = translation.variables;
    for (size_t i = 0; !translation.has_variables && i < translation.columns.size(); ++i)
      names.push_back(translation.columns[i].name);
    solution_.resize(names.size());
    writer_ = results::make_writer(format, std::move(names), text());
  }

  bool write_more() override {
    const pg::Row* row = writer_ ? rows_.cursor.next() : nullptr;
    if (row == nullptr && writer_) writer_->finish();
    if (row == nullptr) return false;
    for (size_t i = 0; i < solution_.size(); ++i)
      solution_[i] = row->is_null(i) ? std::nullopt : std::optional(term_in(*row, i));
    writer_->write(solution_);
    return true;
  }

  void close() override { rows_.cursor.close(); }

 private:
  // A nested collection of RQL is a literal.
  TermView term_in(const pg::Row& row, size_t column) const {
    if (rows_.translation->columns[column].type != planner::ColumnType::kJson) return row.term(column);
    const Datum json = row.datum(column);
    return TermView::literal(
        DatumGetCString(pg::call([json] { return DirectFunctionCall1(jsonb_out, json); })),
        RQLSTORE_RDF "JSON");
  }

  TermRows rows_;
  std::unique_ptr<results::Writer> writer_;
  std::vector<std::optional<TermView>> solution_;
};

class GraphDocument : public ResultDocument {
 public:
  GraphDocument(TermRows rows, RdfFormat format, const store::Store& store)
      : rows_(std::move(rows)), writer_(store::new_writer(format, unions::namespaces_of(store))) {}

  bool write_more() override {
    const pg::Row* row = has_rows_ ? rows_.cursor.next() : nullptr;
    has_rows_ = row != nullptr;
    if (!has_rows_) return writer_->finish(text());
    const bool is_in_graph = row->fields().size() > 3 && !row->is_null(3);
    writer_->triple(text(), row->text(0), row->text(1), row->term(2), is_in_graph ? row->text(3) : "");
    return true;
  }

  void close() override { rows_.cursor.close(); }

 private:
  TermRows rows_;
  std::unique_ptr<exporting::RdfWriter> writer_;
  bool has_rows_ = true;
};

}  // namespace

std::string serialize_rql(const Call& call, std::optional<std::string_view> format) {
  const std::string_view name = format.value_or("rdfxml");
  if (ascii::lower(name) == "json") return json_document(call, store::Store::open(call.store));
  if (find_rdf_format(name) == RdfFormat::kRdfXml) return bag_document(call, store::Store::open(call.store));
  throw Error(sqlstate::kInvalidParameterValue, fmt::format("unknown format \"{}\"", utf8::excerpt(name)))
      .with_hint("Use 'rdfxml' or 'json'.");
}

std::unique_ptr<ResultDocument> open_document(const Call& call, std::optional<std::string_view> format) {
  const store::Store store = store::Store::open(call.store);
  // For RDQL, a format of RDF asks for the triples that have matched.
  Call asked = call;
  if (call.language == &language_named("rdql") && find_rdf_format(format.value_or("")))
    asked.language = &language_named("rdql_matches");
  TermRows rows = open_term_rows(asked, store);
  if (rows.translation->form == Form::kGraph) {
    const bool has_graphs = rows.translation->columns.size() > 3;
    const RdfFormat chosen = exporting::writable_format(format.value_or(has_graphs ? "trig" : "turtle"));
    if (has_graphs && !exporting::has_graphs(chosen))
      pg::notice("the result's graphs are merged into one; nquads and trig keep them apart");
    return std::make_unique<GraphDocument>(std::move(rows), chosen, store);
  }
  return std::make_unique<TableDocument>(std::move(rows), results_format(format.value_or("json")));
}

std::string serialize_sparql(const Call& call, std::optional<std::string_view> format) {
  const std::unique_ptr<ResultDocument> document = open_document(call, format);
  for (pg::ScratchMemory row_memory; document->write_more(); row_memory.reset())
    check_size(document->text().size());
  document->close();
  return std::move(document->text());
}

}  // namespace rqlstore::query
