\pset format unaligned
\pset tuples_only on
\i test/museum.psql
CREATE FUNCTION pg_temp.boxes(dot text) RETURNS text
RETURN (SELECT string_agg(name[1], ' ') FROM regexp_matches(dot, '<b>(.*?)</b>', 'g') AS name);
SELECT rdf_schema_dot('Sculptor', 1);
SELECT pg_temp.boxes(rdf_schema_dot('art:Cubist', depth)) FROM generate_series(0, 3) AS depth;
SELECT rdf_schema_dot('http://example.org/schema#Place') = rdf_schema_dot('<http://example.org/schema#Place>', 2);
SELECT pg_temp.boxes(rdf_schema_dot());
SELECT rdf_schema_dot('paints');
SELECT rdf_schema_dot('Artist', -1);
SELECT rdf_schema_dot(store => 'nowhere');

-- names stay text, and cycles end
SELECT added FROM rdf_load_text($$
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
<ex:R&D> rdfs:subClassOf <ex:Artist>, [] . <ex:Artist> rdfs:subClassOf <ex:R&D> .
$$);
SELECT pg_temp.boxes(rdf_schema_dot('R&D', 2147483647));
SELECT rdf_schema_dot('Artist');
SELECT added FROM rdf_load_query($$
SELECT 'ex:C' || i, 'http://www.w3.org/2000/01/rdf-schema#subClassOf', 'ex:Artist'::rdf_uri FROM generate_series(1, 2000) i
$$);
SELECT rdf_schema_dot('ex:Artist', 1);
SELECT pg_temp.boxes(rdf_schema_dot('C7', 1));
SELECT rdf_drop_store();
