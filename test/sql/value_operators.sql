SET timezone = 'UTC';
SELECT added FROM rdf_load_text($$@prefix : <http://e/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
  :a :v 999, 1900, 1900.5, 2e3, "01901", 9007199254740993, true, "19th century", "19%"@en, "2000-01-01"^^xsd:date, "2000-01-01T12:00:00Z"^^xsd:dateTime, :b .$$);
CREATE FUNCTION pg_temp.found(condition text) RETURNS text LANGUAGE plpgsql AS $$ DECLARE found text; BEGIN
  EXECUTE 'SELECT string_agg(value::text, '' | '' ORDER BY value::text COLLATE "C") FROM rdf.v WHERE ' || condition INTO found;
  RETURN found;
END $$;
SELECT c, pg_temp.found(c) FROM unnest(ARRAY['value > 1900', 'value = 1900', '1900 >= value', 'value <> 1900', 'value BETWEEN 1900.1 AND 1901',
  'value = 9007199254740992', 'value = 9007199254740993', 'value IN (999, 2000)', 'value = true',
  $$value = DATE '2000-01-01'$$, $$value > TIMESTAMPTZ '2000-01-01 13:00+02'$$, 'value < now()',
  $$value LIKE '19%'$$, $$value LIKE '19\%'$$, $$value LIKE '_9_'$$, $$value ILIKE '%CENTURY'$$, $$value ~ '^\d{3}$'$$, $$value NOT LIKE '%0%'$$]) c;
-- between terms, equality is still that of terms
SELECT pg_temp.found($$value = '1901'$$), pg_temp.found($$value = '"01901"'$$);
-- other types do not start to compare
\set VERBOSITY sqlstate
SELECT 'a'::text > 1;
SET enable_seqscan = off;
SET enable_bitmapscan = off;
EXPLAIN (COSTS OFF) SELECT subject FROM rdf.v WHERE value > 1900.5;
EXPLAIN (COSTS OFF) SELECT subject FROM rdf.v WHERE value LIKE '19t%';
SELECT rdf_drop_store();
