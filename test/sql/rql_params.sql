SET rqlstore.store = rql_params;
\i test/museum.psql
SELECT * FROM rql('select X from {X}last_name{N} where N = ?name', '{"name": "Picasso"}');
SELECT * FROM rql('select X from {X}year{Y} where Y > ?year order by Y limit ?n', '{"year": 1900.5, "n": 2}');
SELECT * FROM rql('select N from {?who}last_name{N}', '{"who": {"uri": "http://example.org/gris"}}');
SELECT * FROM rql('count(?class)', '{"class": {"uri": "http://example.org/schema#Painter"}}');
SELECT * FROM rql('select X from {X}title{T} where T = ?t', '{"t": {"value": "Le Penseur", "language": "FR"}}');
SELECT * FROM rql('select X from {X}born{B} where B < ?d', '{"d": {"value": "1500-01-01", "datatype": "http://www.w3.org/2001/XMLSchema#date"}}');
SELECT * FROM rql('select X from {X}last_name{N} where N = ?name', '{"name": null}');
PREPARE by_name(jsonb) AS SELECT * FROM rql('select X, N from {X}last_name{N} where N like ?name', $1);
EXECUTE by_name('{"name": "Ro*"}');
DO $$ BEGIN FOR i IN 1..10 LOOP EXECUTE 'EXECUTE by_name(''{"name": "Ro*"}'')'; END LOOP; END $$;
SELECT generic_plans, custom_plans FROM pg_prepared_statements WHERE name = 'by_name';
SET plan_cache_mode = force_generic_plan;
EXECUTE by_name('{"name": "Ru*"}');
RESET plan_cache_mode;

-- Text stays text: in a parameter, a string, a URI, a class name and a column name.
SELECT added FROM rdf_load_text($$<http://example.org/o'x> a <http://example.org/It's;--> ; <http://example.org/says> "'); DROP TABLE x; -- \\ \" $1" .$$, format => 'turtle');
SELECT * FROM rql('select X from {X}says{S} where S = ?s', jsonb_build_object('s', $$'); DROP TABLE x; -- \ " $1$$));
SELECT * FROM rql($$select X as `a"b`, S from `It's;--`{X}.says{S} where S like "'); DROP*\\*" and X = <http://example.org/o'x>$$);

-- rql_sql runs as it is.
SELECT rql_sql('select N from Flemish.last_name{N} where N like "R*"') \gexec
SELECT split_part(rql_sql('select X from {X}year{Y} where Y = ?year'), E'\n', 1);

\pset format unaligned
SELECT rql_serialize('select Y, X, S from Sculpture{X}.year{Y}, optional {X}file_size{S} where Y > 1800 order by Y', 'json');
SELECT rql_serialize('select X from Cubist{X} where false', 'json');
SELECT rql_serialize('select X, S, "<&>", (select T, lang(T) from {X}title{T}) from Sculpture{X}, optional {X}file_size{S} where X = ?x', 'rdfxml', '{"x": {"uri": "http://example.org/waltz"}}');
SELECT triples FROM rdf_load_text(rql_serialize('select X, N from Cubist{X}.last_name{N}'), 'rql_params_copy', 'rdfxml', mode => 'strict');
\pset format aligned

SELECT * FROM rql('select X from {X}last_name{N} where N = ?name');
SELECT * FROM rql('select X from {X}last_name{N} where N = ?name', '{"other": null}');
SELECT * FROM rql('Artist', '[1]');
SELECT * FROM rql('Artist', '{"a": [[1]]}');
SELECT * FROM rql('Artist', '{"a": {"url": "x"}}');
SELECT rql_serialize('Artist', 'yaml');
SELECT rql_serialize('"\u0001"', 'rdfxml');
SELECT * FROM rql(NULL);
SELECT * FROM rql('Artist', store => 'nowhere');
SELECT rdf_drop_store(), rdf_drop_store('rql_params_copy');
