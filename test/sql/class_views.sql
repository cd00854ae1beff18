\i test/museum.psql
SELECT rdf_create_view('cubists', 'Cubist');
SELECT attname, format_type(atttypid, NULL) FROM pg_attribute WHERE attrelid = 'cubists'::regclass ORDER BY attnum;
SELECT uri, born, last_name, paints FROM cubists ORDER BY uri;
-- properties by any name, with those below them, and one language
SELECT rdf_create_view('"Odd ""Works"""', 'http://example.org/schema#Painting', '{art:title,year}');
SELECT * FROM "Odd ""Works""" WHERE 'The Open Window' = ANY (title);
SELECT rdf_create_view('public.works', 'art:Painting', '{title,year}', language => 'en');
SELECT * FROM works WHERE year BETWEEN 1900 AND 1930 ORDER BY year;
SELECT rdf_create_view('artists', 'Artist', '{last_name,creates}');
SELECT last_name, cardinality(creates) FROM artists WHERE creates @> '{http://example.org/doni_tondo}';
SELECT count(*) = (SELECT count(*) FROM rql('Artist')) AS one_row_each FROM artists;
-- later data shows, and a second value is not dropped in silence
SELECT rdf_add('http://example.org/gris', 'http://example.org/schema#last_name', '"González"');
SELECT last_name FROM artists WHERE uri = 'http://example.org/gris';
SELECT rdf_clear();
SELECT count(*) FROM artists;
DROP VIEW cubists, "Odd ""Works""", works, artists;
-- only the columns that are read cost anything, and a condition uses its index
SELECT added FROM rdf_load_query($$SELECT 'http://e/s' || i, p, o FROM generate_series(1, 5000) i, LATERAL (VALUES
  ('http://www.w3.org/1999/02/22-rdf-syntax-ns#type', 'http://e/Item'::rdf_term), ('http://e/name', rdf_literal('n' || i)),
  ('http://e/size', i::rdf_term), ('http://e/made', (DATE '2000-01-01' + i)::rdf_term), ('http://f/Name', 'http://e/o')) t(p, o)$$);
SELECT rdf_create_view('items', 'Item');
CREATE FUNCTION pg_temp.reads(statement text) RETURNS SETOF text LANGUAGE plpgsql AS $$ DECLARE plan jsonb; BEGIN
  EXECUTE 'EXPLAIN (FORMAT JSON) ' || statement INTO plan;
  RETURN QUERY SELECT DISTINCT n #>> '{}' FROM (SELECT jsonb_path_query(plan, '$.**."Index Name"') UNION ALL
    SELECT jsonb_path_query(plan, '$.** ? (@."Node Type" == "Seq Scan")."Relation Name"')) t(n) ORDER BY 1;
END $$;
SELECT * FROM items WHERE size = 7;
SELECT pg_temp.reads('SELECT name FROM items WHERE size = 7');
SELECT pg_temp.reads($$SELECT uri FROM items WHERE made = '2000-01-08'$$);
SELECT pg_temp.reads($$SELECT uri FROM items WHERE name LIKE 'n777%'$$);
SELECT pg_temp.reads($$SELECT uri FROM items WHERE name IN ('n1', 'n2')$$);
SELECT pg_temp.reads($$SELECT size FROM items JOIN (VALUES ('n1'), ('n2')) v(name) USING (name)$$);
-- mistakes
SELECT rdf_create_view('items', 'Item');
SELECT rdf_create_view('other', 'Itme');
SELECT rdf_create_view('other', 'size');
SELECT rdf_create_view('other', 'Item', '{http://e/colour}');
SELECT rdf_create_view('other', 'Item', language => 'not a tag');
DROP VIEW items;
SELECT rdf_drop_store();
