\i test/museum.psql
\set cubists '''select X, N from Cubist{X}.last_name{N}'''
\c
-- on a connection's first statement, and in every clause
SELECT x FROM rql(:cubists) WHERE n = 'Gris' ORDER BY n;
SELECT n, count(*), min(y) FROM rql('select N, Y from {A}last_name{N}, {A}creates.year{Y}') GROUP BY n HAVING count(*) > 1 ORDER BY n;
SELECT DISTINCT * FROM rql(:cubists) ORDER BY n DESC;
SELECT n, rank() OVER (ORDER BY x) FROM rdql('SELECT ?x ?n WHERE (?x art:last_name ?n), (?x rdf:type art:Cubist)') ORDER BY 1;
SELECT q.name, q.count FROM sparql('SELECT ?name (COUNT(*) AS ?count) { [] art:last_name ?name; art:sculpts [] } GROUP BY ?name') q ORDER BY 1;
CREATE TABLE loans (artist text, fee integer);
INSERT INTO loans VALUES ('http://example.org/gris', 10), ('http://example.org/rodin', 20);
SELECT * FROM loans LEFT JOIN rql(:cubists) ON x = artist ORDER BY fee;
SELECT fee FROM loans WHERE artist IN (SELECT x FROM rql(:cubists));
SELECT a.n, b.n FROM rql(:cubists) a JOIN rql(:cubists) b ON a.n < b.n;
WITH q AS (SELECT * FROM rql(:cubists)), r AS (TABLE q) SELECT x FROM q WHERE n > 'H';
SELECT s.n FROM (SELECT * FROM rql(:cubists) UNION SELECT * FROM rql('select X, N from Flemish{X}.last_name{N}')) s ORDER BY 1;
UPDATE loans SET fee = length(n) FROM rql(:cubists) WHERE x = artist RETURNING fee;
MERGE INTO loans USING rql(:cubists) ON x = artist WHEN NOT MATCHED THEN INSERT VALUES (x, length(n));
COPY (SELECT n FROM rql(:cubists) ORDER BY n) TO STDOUT;
CREATE VIEW names AS SELECT n FROM rql(:cubists) WHERE x <> 'http://example.org/gris';
CREATE MATERIALIZED VIEW kept AS SELECT n FROM rql(:cubists) WHERE n < 'H';
SET rqlstore.store = elsewhere;
REFRESH MATERIALIZED VIEW kept;
TABLE names UNION ALL TABLE kept;
RESET rqlstore.store;
-- parameters, and functions
PREPARE named AS SELECT x FROM rql(:cubists) WHERE n = $1;
EXECUTE named('Gris');
CREATE FUNCTION born_in(wanted numeric) RETURNS SETOF text LANGUAGE sql AS $$ SELECT t FROM rql('select T, Y from {W}year{Y}, {W}title{T}') WHERE y = wanted $$;
SELECT born_in(1937);
DO $$ DECLARE least_name text; later integer; r record; BEGIN
  least_name := (SELECT min(n) FROM rql('select N from Cubist.last_name{N}'));
  SELECT count(n) INTO later FROM rql('select N from Cubist.last_name{N}') WHERE n > least_name;
  FOR r IN SELECT n FROM rql('select N from {X}last_name{N} where N = ?n', jsonb_build_object('n', least_name)) LOOP RAISE NOTICE '% %', r.n, later; END LOOP;
END $$;
-- the types follow the data
SELECT rdf_add('http://e/a', 'http://e/size', '5');
PREPARE sizes AS SELECT pg_typeof(v)::text FROM rql('select V from {X}size{V}') LIMIT 1;
EXECUTE sizes;
SELECT rdf_add('http://e/b', 'http://e/size', '"large"');
EXECUTE sizes;
-- what worked with jsonb keeps its meaning
SELECT r FROM rql(:cubists) r WHERE r->>'n' = 'Gris';
SELECT * FROM (SELECT * FROM rql(:cubists)) s ORDER BY 1 LIMIT 1;
SELECT r, n FROM rql(:cubists) r WHERE r->>'n' = 'Gris';
SELECT j->>'n', f.n FROM rql(:cubists) j, rql('select N from Flemish.last_name{N}') f ORDER BY 1, 2 LIMIT 1;
SELECT count(*) FROM (VALUES ('nobody')) v(n) WHERE n IN (SELECT n FROM rql(:cubists));
-- INSERT with a star
CREATE TABLE texts (a text, b text);
CREATE TABLE typed (id serial, uri rdf_uri UNIQUE, year integer);
CREATE TABLE documents (document jsonb, seen boolean DEFAULT true);
INSERT INTO texts SELECT * FROM rql(:cubists) WHERE n = 'Gris' RETURNING *;
INSERT INTO typed (uri, year) SELECT * FROM rql('select W, Y from {W}year{Y} where Y > 1930') ON CONFLICT (uri) DO UPDATE SET year = excluded.year RETURNING *;
INSERT INTO typed (uri) SELECT * FROM rql('Museum') ORDER BY 1 LIMIT 1 RETURNING uri;
INSERT INTO documents SELECT * FROM rql('select X, N from {X}last_name{N} where N = "Gris"') RETURNING *;
INSERT INTO typed (uri, year) SELECT * FROM rql('Museum');
-- what cannot work says what to write
\set VERBOSITY default
SELECT name FROM rql(:cubists);
SELECT * FROM rql(:cubists) ORDER BY 2;
SELECT * FROM names JOIN rql(:cubists, store => 'rdf') q USING (n);
SELECT * FROM loans WHERE artist IN (SELECT * FROM rql('Cubist'));
SELECT n FROM rql(:cubists) WITH ORDINALITY;
CREATE FUNCTION atomic() RETURNS text BEGIN ATOMIC SELECT n FROM rql(:cubists); END;
SELECT n FROM rql('select N from {X}lastname{N}');
DROP FUNCTION born_in;
DROP VIEW names;
DROP MATERIALIZED VIEW kept;
DROP TABLE loans, texts, typed, documents;
SELECT rdf_drop_store();
