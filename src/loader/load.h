#pragma once

#include "loader/read/reader.h"
#include "loader/reader_thread.h"
#include "loader/report.h"
#include "store/write/writer.h"

// The bulk path. The caller finishes the writer.
namespace rqlstore::loader {

// A second thread reads the source, and goes on during the abort of a backend that is told to end. So the
// source must not be in memory that the abort frees.
Counts load_source(store::Writer& writer, read::Source source, read::Options options);

// The same reading, for whatever is to be done with it. The prefixes come with the last news, and the store
// gives only the contexts of JSON-LD.
using OnNews = std::function<void(const ReaderThread::News&, const store::DeclaredPrefixes&)>;
Counts read_batches(const store::Store& store, read::Source source, read::Options options,
                    const OnNews& on_news);

// Loads the rows (subject, predicate, object) of a query, and a fourth column, if there is one, as the graph.
// A single column holds JSON-LD.
Counts load_query(store::Writer& writer, const std::string& sql, const read::Options& options);

}  // namespace rqlstore::loader
