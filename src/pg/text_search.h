#pragma once

#include <map>
#include <string>
#include <string_view>

#include "pg/postgres.h"
#include "types/term.h"

// Literals and searches in the terms of PostgreSQL's full-text search. docs/storage.md lists the lexemes.
namespace rqlstore::pg {

// A tsvector. Beyond its 1 MB, further words are left out.
Datum words_vector(const TermView& literal);

// A tsquery for the literals that have the words. A language, unless it is empty, is a range that they must
// lie in, or "none".
Datum words_query(std::string_view search, std::string_view language);

// A tsquery that holds for all literals that equal the text but for case, or start so, and for few others.
Datum caseless_query(std::string_view text, bool is_prefix);

// Ranks literals for one search.
class WordScorer {
 public:
  double score(const TermView& literal, std::string_view search);

 private:
  std::string search_;
  // By stemmer.
  std::map<const void*, std::string> queries_;
};

}  // namespace rqlstore::pg
