// sparql_serialize and sparql_update.
#include <fmt/core.h>

#include <array>
#include <set>

#include "export/rdf_writer.h"
#include "export/results.h"
#include "pg/memory.h"
#include "query/sparql_update.h"
#include "query/statement.h"
#include "store/relations.h"
#include "types/utf8.h"

using namespace rqlstore;

namespace {

using Form = planner::Translation::Form;

enum Argument : uint8_t { kQuery, kFormat, kParams, kStore };

// Well within the 1 GB that a text can hold.
constexpr size_t kLongestDocument = size_t{1000} << 20;

void check_size(size_t bytes) {
  if (bytes <= kLongestDocument) return;
  throw Error(sqlstate::kProgramLimitExceeded,
              fmt::format("result is longer than the limit of {} MB", kLongestDocument >> 20))
      .with_hint("Read the rows with sparql_rows.");
}

results::Format results_format(std::string_view name) {
  if (const auto format = results::find_format(name)) return *format;
  throw Error(sqlstate::kInvalidParameterValue,
              fmt::format("\"{}\" is no format for the result of SELECT or ASK", utf8::excerpt(name)))
      .with_hint("The formats are json, xml, csv and tsv.");
}

std::string table_document(query::TermRows& rows, results::Format format) {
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
std::string graph_document(query::TermRows& rows, RdfFormat format, const store::Store& store) {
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

RQLSTORE_FUNCTION(sparql_serialize) {
  const query::Call call = query::running_call(fcinfo, kParams, kStore);
  const std::optional<std::string_view> format = pg::optional_argument(fcinfo, kFormat);
  const store::Store store = store::Store::open(call.store);
  query::TermRows rows = query::open_term_rows(call, store);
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
  return pg::text_datum(document);
}

RQLSTORE_FUNCTION(sparql_update) {
  const auto [added, removed] = query::run_sparql_update(query::running_call(fcinfo, 1, 2));
  return pg::row_datum(fcinfo,
                       std::array{pg::field(Int64GetDatum(added)), pg::field(Int64GetDatum(removed))});
}
