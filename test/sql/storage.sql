SET rqlstore.store = storage;
\pset format unaligned
\set turtle '@prefix : <http://e/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .'
CREATE TEMP VIEW links AS SELECT string_agg(c.relname || '<' || p.relname, ' ' ORDER BY c.relname, p.relname) AS links FROM pg_inherits JOIN pg_class c ON c.oid = inhrelid JOIN pg_class p ON p.oid = inhparent WHERE c.relnamespace = to_regnamespace('storage') AND c.relname ~ '^[A-Z]';

-- Data may come before its schema. A link between tables that hold rows moves none of them.
SELECT * FROM rdf_load_text(:'turtle' || ':a a :A . :b a :B . :d a :D . :ab a :A, :B .');
SELECT * FROM rdf_load_text(:'turtle' || ':a a :A . :c a :C .');
SELECT tableoid::regclass || ctid::text AS place FROM storage."D" \gset
SELECT added FROM rdf_load_text(:'turtle' || ':B rdfs:subClassOf :A . :C rdfs:subClassOf :A . :D rdfs:subClassOf :B, :C .');
TABLE links;
SELECT tableoid::regclass || ctid::text = :'place' AS unmoved FROM storage."D";
SELECT string_agg(rdf_local_name(uri), ' ' ORDER BY uri) FROM storage."A";
SELECT * FROM rql('count(A)');

-- A cycle makes classes equivalent.
SELECT added FROM rdf_load_text(:'turtle' || ':A rdfs:subClassOf :B .');
SELECT * FROM rql('seq(count(A), count(B), A <= B, A < B, C < B)');
SELECT (SELECT count(DISTINCT uri) FROM storage."A"), (SELECT count(DISTINCT uri) FROM storage."B");

-- Names that clash, or are too long for a table.
SELECT added FROM rdf_load_text(format('<http://e/x> a <http://other/A>, <http://e/%s1>, <http://e/%1$s2>, <http://e/_store> .', repeat('n', 70)), format => 'turtle');
SELECT name FROM storage._tables WHERE is_class AND number > 2 AND name !~ '^.$' ORDER BY name COLLATE "C";

-- Blank nodes belong to their document.
SELECT added FROM rdf_load_text(:'turtle' || '_:n :p 1 .');
SELECT added FROM rdf_load_text(:'turtle' || '_:n :p 1 .');
SELECT added FROM rdf_load_text(:'turtle' || '_:n :p 1, 2 .');
SELECT count(DISTINCT subject) FROM storage.p;

-- Indexes and statistics are ready, and a bad file leaves nothing.
SELECT regexp_replace(indexdef, '.* USING ', '') FROM pg_indexes WHERE schemaname = 'storage' AND tablename = 'p' ORDER BY 1;
SELECT reltuples > 0 FROM pg_class WHERE oid = 'storage.p'::regclass;
SELECT added FROM rdf_load_text(:'turtle' || E':x a :New .\n:y :p "open .');
SELECT to_regclass('storage."New"') IS NULL;

-- Beyond the limit, a class with two parents shows in the tables of both.
SELECT rdf_create_store('storage_small', 3);
SELECT added FROM rdf_load_text(:'turtle' || ':a a :A . :b a :B . :a :p :b .', 'storage_small');
SELECT added FROM rdf_load_text(:'turtle' || ':C rdfs:subClassOf :A, :B . :c a :C .', 'storage_small');
SELECT to_regclass('storage_small."C"') IS NULL, (SELECT count(*) FROM storage_small."A"), (SELECT count(*) FROM storage_small."B");
SELECT * FROM rql('seq(count(A), count(^A), count(C), count(type))', store => 'storage_small');
SELECT rdf_drop_store(), rdf_drop_store('storage_small');
