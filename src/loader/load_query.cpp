#include <algorithm>
#include <numeric>

#include <fmt/core.h>
#include <xxhash.h>

#include "loader/load.h"
#include "loader/progress.h"
#include "loader/read/stream.h"
#include "pg/files.h"
#include "pg/memory.h"
#include "pg/native.h"
#include "pg/session.h"
#include "pg/settings.h"
#include "pg/user_query.h"
#include "types/term_syntax.h"
#include "types/utf8.h"
#include "types/xsd.h"

extern "C" {
#include <catalog/pg_type.h>
#include <utils/fmgrprotos.h>
}

namespace rqlstore::loader {
namespace {

enum Column : uint8_t { kSubject, kPredicate, kObject, kGraph };

// Turns a query's rows into statements.
class RowReader {
 public:
  RowReader(std::vector<Oid> types, const read::Options& options)
      : types_(std::move(types)), options_(options) {
    if (types_.size() == 3 || types_.size() == 4) return;
    throw Error(sqlstate::kDatatypeMismatch, fmt::format("the query returns {} columns", types_.size()))
        .with_hint(
            "It must return a subject, a predicate, an object and, if you like, a graph; or one column of "
            "JSON-LD.");
  }

  void read(const pg::Row& row, store::Batch& batch) {
    ++row_number_;
    // In a relational table a null says that there is no such fact.
    if (row.is_null(kObject)) {
      ++counts_.skipped;
      return;
    }
    std::string subject;
    std::string predicate;
    std::string graph = options_.graph;
    const std::string object = pg::term_from_native(row.datum(kObject), types_[kObject]);
    const std::string graph_term = types_.size() > kGraph ? term_in(row, kGraph) : "";
    const std::string subject_term = term_in(row, kSubject);
    const std::string predicate_term = term_in(row, kPredicate);
    try {
      subject = resource(subject_term, "subject");
      predicate = resource(predicate_term, "predicate");
      if (!graph_term.empty()) graph = resource(graph_term, "graph");
      if (predicate.starts_with("_:"))
        throw Error(sqlstate::kInvalidParameterValue, "the predicate is a blank node");
    } catch (Error& error) {
      error.message = fmt::format("row {}: {}", row_number_, error.message);
      if (options_.mode != read::Mode::kSkip) throw;
      return messages_.skipped(error.message);
    }
    if (!xsd::is_well_typed(decode(object))) {
      messages_.warning(
          fmt::format("row {}: {} does not fit its datatype", row_number_, excerpt(decode(object))));
    }
    batch.add(subject, predicate, decode(object), graph);
    ++counts_.triples;
  }

  Counts& counts() { return counts_; }
  Messages& messages() { return messages_; }

 private:
  std::string term_in(const pg::Row& row, Column column) const {
    return row.is_null(column) ? "" : pg::term_from_native(row.datum(column), types_[column]);
  }

  // Where only a resource can stand, text and numbers are URIs, and the base goes before a relative one.
  std::string resource(const std::string& term, const char* role) const {
    if (term.empty()) throw Error(sqlstate::kNullValueNotAllowed, fmt::format("the {} is null", role));
    if (!decode(term).is_literal()) return term;
    std::string uri = parse_uri(decode(term).text);
    if (has_scheme(uri) || uri.starts_with("_:")) return uri;
    if (!options_.base.empty()) return parse_uri(options_.base + uri);
    throw Error(sqlstate::kInvalidParameterValue,
                fmt::format("the {} \"{}\" is not an absolute URI", role, utf8::excerpt(uri)))
        .with_hint("Pass a base to put before it.");
  }

  std::vector<Oid> types_;
  const read::Options& options_;
  int64_t row_number_ = 0;
  Counts counts_;
  Messages messages_{pg::settings::max_warnings};
};

// So that equal rows do not share their blank nodes.
void number_repeats(std::vector<uint64_t>& hashes) {
  std::vector<size_t> order(hashes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](size_t row) { return hashes[row]; });
  for (size_t first = 0, next = 1; next < order.size(); ++next)
    hashes[order[next]] == hashes[order[first]] ? hashes[order[next]] += next - first : first = next;
}

// Each row becomes a line of JSON Lines, so that a fault's line is its row.
Counts load_documents(store::Writer& writer, pg::UserQuery& cursor, read::Options options) {
  const bool is_binary = cursor.column_types()[0] == JSONBOID;
  pg::ScratchFile lines;
  std::vector<uint64_t> hashes;
  std::string pending;
  pg::ScratchMemory row_memory;
  for (const pg::Row* row = nullptr; (row = cursor.next()) != nullptr; row_memory.reset()) {
    std::string text(row->is_null(0) ? "null"
                     : !is_binary    ? row->text(0)
                                     : DatumGetCString(pg::call([json = row->datum(0)] {
                                      return DirectFunctionCall1(jsonb_out, json);
                                    })));
    std::ranges::replace_if(
        text, [](char c) { return c == '\n' || c == '\r'; }, ' ');
    hashes.push_back(XXH3_64bits(text.data(), text.size()));
    if (pending.append(text).append(1, '\n').size() > read::kBlockBytes) {
      lines.append(pending);
      pending.clear();
    }
  }
  lines.append(pending.append(1, '\n'));
  options.format = read::Format::kJsonLd;
  number_repeats(hashes);
  options.line_identities = std::make_shared<std::vector<uint64_t>>(std::move(hashes));
  return load_source(writer, {read::Source::Kind::kFile, "row", lines.path()}, std::move(options));
}

}  // namespace

Counts load_query(store::Writer& writer, const std::string& sql, const read::Options& options) {
  pg::UserQuery cursor(sql);
  if (cursor.column_types() == std::vector<Oid>{JSONBOID} ||
      cursor.column_types() == std::vector<Oid>{JSONOID} ||
      (cursor.column_types() == std::vector<Oid>{TEXTOID} && options.format))
    return load_documents(writer, cursor, options);
  Progress progress(writer.store());
  RowReader reader(cursor.column_types(), options);
  Counts& counts = reader.counts();
  pg::ScratchMemory row_memory;
  for (bool is_done = false; !is_done;) {
    store::Batch batch;
    while (batch.bytes() < store::batch_bytes() && !is_done) {
      const pg::Row* row = cursor.next();
      is_done = row == nullptr;
      is_done ? reader.messages().total_into(counts) : reader.read(*row, batch);
      row_memory.reset();
    }
    for (const std::string& message : reader.messages().take()) pg::warning(message);
    batch.sort();
    counts.added += writer.add(batch);
    progress.update(counts.triples, 0, 0);
  }
  return counts;
}

}  // namespace rqlstore::loader
