// Operations on graphs, as queries over rdf_triples. A function written in SQL would either depend on
// search_path, or be bound to casts and operator classes that pg_upgrade restores only after it.
#include <fmt/core.h>

#include "pg/extension.h"
#include "pg/result_set.h"
#include "pg/session.h"
#include "types/vocabulary.h"

using namespace rqlstore;

namespace {

// $1, $2, ... are the function's arguments, and {0} is the extension's schema.
Datum answer_with(FunctionCallInfo fcinfo, std::string_view sql) {
  pg::ResultSet result(fcinfo);
  pg::Arguments arguments;
  for (int i = 0; i < PG_NARGS(); ++i)
    arguments.emplace_back(pg::call([=] { return get_fn_expr_argtype(fcinfo->flinfo, i); }), fcinfo->args[i]);
  const pg::LocalSettings settings;
  settings.set("jit", "off");
  pg::Cursor cursor(fmt::format(fmt::runtime(sql), pg::extension().quoted_schema), arguments,
                    pg::Sees::kCallingStatement);
  result.add_all(cursor);
  return 0;
}

Datum combine(FunctionCallInfo fcinfo, const std::string& operation) {
  return answer_with(fcinfo, "SELECT * FROM {0}.rdf_triples(graph => $1, store => $3) " + operation +
                                 " SELECT * FROM {0}.rdf_triples(graph => $2, store => $3)");
}

}  // namespace

RQLSTORE_FUNCTION(rdf_union) { return combine(fcinfo, "UNION"); }
RQLSTORE_FUNCTION(rdf_intersection) { return combine(fcinfo, "INTERSECT"); }
RQLSTORE_FUNCTION(rdf_difference) { return combine(fcinfo, "EXCEPT"); }

RQLSTORE_FUNCTION(rdf_describe) {
  return answer_with(fcinfo, R"sql(
      WITH RECURSIVE description AS (
          SELECT * FROM {0}.rdf_triples($1, NULL, NULL, $2, $3, $4) WHERE $1 IS NOT NULL
          UNION
          SELECT t.* FROM description d, {0}.rdf_triples(d.object, NULL, NULL, $2, $3, $4) t
          WHERE {0}.rdf_is_blank(d.object))
      TABLE description)sql");
}

RQLSTORE_FUNCTION(rdf_reifications) {
  return answer_with(fcinfo,
                     "SELECT s.subject, s.object, p.object, o.object "
                     "FROM {0}.rdf_triples(NULL, '" RQLSTORE_RDF
                     "subject', $1, $4, false, $5) s, "
                     "{0}.rdf_triples(s.subject, '" RQLSTORE_RDF
                     "predicate', $2, $4, false, $5) p, "
                     "{0}.rdf_triples(p.subject, '" RQLSTORE_RDF "object', $3, $4, false, $5) o");
}
