\pset format unaligned
\pset tuples_only on
\pset null NULL
\set VERBOSITY terse
SET rqlstore.store = strict;
SELECT added FROM rdf_load_text('<e:a> a <e:Painter> ; <e:code> "A1" . <e:b> a <e:Painter> ; <e:knows> <e:a> .');

-- CHECK and NOT NULL, on a new row and on a changed one
ALTER TABLE strict.code ADD CONSTRAINT short CHECK (length(value::text) < 5), ADD CONSTRAINT unnamed CHECK (graphs IS NULL);
ALTER TABLE strict.knows ALTER object SET NOT NULL;
SELECT rdf_add('e:b', 'e:code', '"far too long"');
SELECT * FROM rql_update('insert code(&e:b, "far too long")');
SELECT rdf_add('e:a', 'e:code', '"A1"', graph => 'e:g');
SELECT rdf_add('e:a', 'e:knows', '"nobody"');
SELECT added FROM rdf_load_query($$SELECT 'e:s' || i, 'e:code', i FROM generate_series(1, 2500) i$$);

-- UNIQUE, at once or deferred
ALTER TABLE strict.code ADD CONSTRAINT one_each UNIQUE (subject) DEFERRABLE;
SELECT rdf_add('e:a', 'e:code', '"A2"');
BEGIN;
SET CONSTRAINTS ALL DEFERRED;
SELECT rdf_add('e:a', 'e:code', '"A2"'), rdf_remove('e:a', 'e:code', '"A1"');
COMMIT;

-- foreign keys, in both directions
CREATE UNIQUE INDEX ON strict."Painter" (uri);
CREATE TABLE orders (painter rdf_uri REFERENCES strict."Painter" (uri));
CREATE TABLE people (uri rdf_uri PRIMARY KEY);
INSERT INTO orders VALUES ('e:b');
INSERT INTO people VALUES ('e:a'), ('e:b');
ALTER TABLE strict."Painter" ADD FOREIGN KEY (uri) REFERENCES people;
SELECT rdf_remove('e:b');
SELECT * FROM sparql_update('CLEAR ALL');
SELECT * FROM sparql_update('INSERT DATA { <e:c> a <e:Painter> }');
SELECT rdf_remove('e:a', NULL, 'e:Painter');

-- inferred rows, and the dictionary's
SELECT rdf_add_rules('[r: (?x <e:knows> ?y) -> (?x <e:code> "far too long")]');
ALTER TABLE strict._resources ADD CONSTRAINT no_secrets CHECK (uri::text !~ 'secret');
SELECT rdf_add('e:secret', 'e:knows', 'e:a');

-- AFTER triggers fire. What could change or skip a row is refused.
CREATE FUNCTION tell() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE NOTICE '% on %', TG_OP, TG_TABLE_NAME; RETURN NULL; END $$;
CREATE TRIGGER told AFTER INSERT OR UPDATE OR DELETE ON strict.knows FOR EACH ROW EXECUTE FUNCTION tell();
SELECT rdf_add('e:a', 'e:knows', 'e:b'), rdf_add('e:a', 'e:knows', 'e:b', 'e:g'), rdf_remove('e:a', 'e:knows');
CREATE TRIGGER skipped BEFORE INSERT ON strict.knows FOR EACH ROW EXECUTE FUNCTION tell();
SELECT rdf_add('e:a', 'e:knows', 'e:b');
DROP TRIGGER skipped ON strict.knows;
CREATE RULE kept AS ON DELETE TO strict.knows DO INSTEAD NOTHING;
SELECT rdf_remove(NULL, 'e:knows');

SELECT triples, (SELECT count(*) FROM rdf_check()) FROM rdf_stores WHERE store = 'strict';
DROP TABLE orders;
SELECT rdf_drop_store();
DROP TABLE people;
DROP FUNCTION tell;
-- a table keeps its unique indexes and triggers, so it is not dropped
SELECT added FROM rdf_load_text('<e:a> <e:code> "a" ; <e:other> 1 .', 'kept');
CREATE UNIQUE INDEX one_each ON kept.code (value);
SELECT rdf_remove(NULL, 'e:code', store => 'kept');
SELECT added FROM rdf_load_text('<e:a> <e:code> "a" . <e:b> <e:code> "a" .', 'kept');
SELECT rdf_add('e:a', 'e:code', '"a"', store => 'kept');
SELECT tables_removed FROM rdf_maintain('kept', table_limit => 0);
SELECT rdf_add('e:b', 'e:code', '"a"', store => 'kept');
SELECT * FROM rdf_check('kept');
SELECT rdf_drop_store('kept');
