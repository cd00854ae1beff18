\pset format unaligned
SELECT * FROM rdf_stores;
\i test/museum.psql
SELECT rdf_create_store('flat', 0) \gset
SET rqlstore.store = flat;
\i test/museum.psql
RESET rqlstore.store;
SELECT rdf_add('http://example.org/michelangelo', 'http://example.org/schema#creates', 'http://example.org/doni_tondo', 'ex:more');
SELECT rdf_add('http://example.org/rodin', 'http://example.org/schema#last_name', '"Rodin"', 'ex:more');

SELECT store, owner = current_user AS mine, format, table_limit, inference, tables, classes, properties, graphs,
       triples = (SELECT count(*) FROM rdf_triples(store => store)) AS all_triples, inferred, bytes > 0 AS has_size
FROM rdf_stores ORDER BY 1;
-- Michelangelo is a painter and a sculptor, and counts once
SELECT * FROM rdf_classes WHERE name IN ('Artist', 'Painter') ORDER BY 1, 2;
SELECT * FROM rdf_properties WHERE store = 'rdf' AND name IN ('creates', 'paints', 'type') ORDER BY 2;
SELECT * FROM rdf_namespaces WHERE store = 'rdf' ORDER BY 2;
SELECT * FROM rdf_graphs ORDER BY 1, 2;

-- the counts are RQL's
SELECT store, name FROM rdf_classes
WHERE NOT builtin AND instances <> (SELECT count(*) FROM rql(name, store => store));
SELECT store, name FROM rdf_properties
WHERE NOT builtin AND triples <> (SELECT count(*) FROM rql(name, store => store));

-- only what is asked for is counted
SET track_functions = 'all';
CREATE TEMP VIEW counted AS SELECT funcname, calls FROM pg_stat_xact_user_functions
WHERE funcname ~ '^rdf_(count|list)' ORDER BY 1;
BEGIN;
SELECT instances FROM rdf_classes WHERE store = 'rdf' AND name = 'Artist';
TABLE counted;
SELECT triples FROM rdf_graphs WHERE graph = 'ex:more';
SELECT classes FROM rdf_stores WHERE store = 'flat';
TABLE counted;
COMMIT;

-- a table that only looks like a store's is passed over
CREATE SCHEMA lookalike CREATE TABLE _store (format integer);
INSERT INTO lookalike._store VALUES (1);
SELECT store FROM rdf_stores ORDER BY 1;
DROP SCHEMA lookalike CASCADE;

-- a newer format is listed, and refused by everything else
UPDATE flat._store SET format = 2;
ALTER TABLE flat._store ADD novelty text;
SELECT store, format, table_limit, triples FROM rdf_stores WHERE store = 'flat';
SELECT DISTINCT store FROM (SELECT store FROM rdf_classes UNION ALL SELECT store FROM rdf_graphs) AS listed;
SELECT * FROM rql('Artist', store => 'flat');
\set VERBOSITY sqlstate
SELECT * FROM rdf_triples(store => 'flat');
SELECT rdf_add('ex:a', 'ex:b', 'ex:c', store => 'flat');
SELECT rdf_check('flat');
SELECT rdf_drop_store('flat');
SET client_min_messages = warning;
DROP SCHEMA flat CASCADE;
SELECT rdf_drop_store() \gset
