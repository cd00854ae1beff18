// Word search, and its index.
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/memory.h"
#include "pg/text_search.h"
#include "types/wildcard.h"

extern "C" {
#include <utils/fmgrprotos.h>
}

using namespace rqlstore;

namespace {

// As a filter, rdf_words runs for every row.
struct LastSearch {
  std::string words;
  std::string language;
  std::string query;
};

}  // namespace

RQLSTORE_FUNCTION(rdf_words) {
  const auto words = pg::optional_argument(fcinfo, 0);
  if (!words) PG_RETURN_NULL();
  const std::string_view language = pg::optional_argument(fcinfo, 1).value_or("");
  auto& last = pg::call_site_state<LastSearch>(fcinfo);
  if (last.query.empty() || last.words != *words || last.language != language)
    last = {std::string(*words), std::string(language),
            std::string(pg::bytes_of(pg::words_query(*words, language)))};
  return pg::bytes_datum(last.query);
}

RQLSTORE_FUNCTION(rdf_caseless) {
  const std::string_view text = pg::term_argument(fcinfo, 0).text;
  const std::string_view relation = pg::bytes_of(PG_GETARG_DATUM(1));
  const std::string_view start = relation == "pattern" ? wildcard::prefix(text) : text;
  return pg::caseless_query(start, relation == "prefix" || start != text);
}

RQLSTORE_FUNCTION(rdf_has_words) {
  const TermView term = pg::term_argument(fcinfo, 0);
  if (!term.is_literal()) PG_RETURN_BOOL(false);
  const Datum vector = pg::words_vector(term);
  return pg::call([=] {
    return DirectFunctionCall2(ts_match_vq, vector, PointerGetDatum(PG_DETOAST_DATUM(PG_GETARG_DATUM(1))));
  });
}

RQLSTORE_FUNCTION(rdf_word_score) {
  PG_RETURN_FLOAT8(pg::call_site_state<pg::WordScorer>(fcinfo).score(pg::term_argument(fcinfo, 0),
                                                                     pg::bytes_of(PG_GETARG_DATUM(1))));
}

RQLSTORE_FUNCTION(rdf_words_of_value) {
  const Datum vector = pg::words_vector(pg::term_argument(fcinfo, 0));
  return pg::call([=] {
    return DirectFunctionCall3(gin_extract_tsvector, vector, PG_GETARG_DATUM(1), PG_GETARG_DATUM(2));
  });
}
