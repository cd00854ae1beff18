-- What is valid and yet hardly meant gets a warning, and its neighbour gets none.
\i test/museum.psql
SELECT * FROM sparql('SELECT ?n { ?a art:lastName ?n }');
SELECT * FROM sparql('SELECT ?a { ?a a art:painter }');
SELECT * FROM sparql('SELECT ?n { ?a art:last_name2|ex:lastname ?n }');
SELECT * FROM rdql('SELECT ?n WHERE (?a art:Last_name ?n)');
SELECT * FROM sparql('SELECT ?name { ex:gris art:last_name ?nane }');
SELECT * FROM sparql_update('INSERT { ex:gris ex:alias ?new } WHERE { BIND ("Gonzalez" AS ?n) }');
SELECT * FROM sparql('SELECT ?n { ?a art:last_name ?n }', '{"a": {"uri": "ex:gris"}}');
SELECT * FROM sparql('SELECT ?n { ?a art:last_name ?n }', '{"a": [{"uri": "http://example.org/gris"}, {"uri": "ex:rodin"}]}');
SELECT * FROM rql('select A from {A}born{B} where B = ?b', (SELECT '{"b": {"value": "1887-03-23", "datatype": "xsd:date"}}'::jsonb));
SELECT * FROM sparql('SELECT ?n { ?a art:last_name ?n }', '{"a": {"uri": "urn:gris"}}');
SELECT count(*) FROM (VALUES ('Gris')) t(n) NATURAL JOIN sparql('SELECT ?n { ?a art:last_name ?n }');
SELECT q.n FROM (VALUES ('Gris')) t(n) NATURAL JOIN sparql('SELECT ?n { ?a art:last_name ?n }') q;
SELECT count(*) FROM shacl_validate_text('@prefix sh: <http://www.w3.org/ns/shacl#> . [] sh:targetNode <ex:a> ; sh:name "A" ; sh:property [ sh:path <ex:p> ; sh:mincount 1 ] ; sh:rule [] .');
SELECT message FROM shacl_validate_text('@prefix sh: <http://www.w3.org/ns/shacl#> . <ex:S> sh:targetNode <ex:a> ; sh:in () .');
-- The museum has a list, so count(X) may be a length.
SELECT * FROM rql('select count(X) from {X}periods{L}');
SELECT added FROM rdf_load_text('<ex:a> <ex:knows> <ex:b>, <ex:c> ; <ex:hand-made> 1 . @prefix owl: <http://www.w3.org/2002/07/owl#> . <ex:a> a owl:Axiom . <ex:b> a owl:Axiom .');
SELECT * FROM rql('select count(X), count(distinct X) from {X}knows{Y}');
SELECT * FROM rql('select count(X) from owl:Axiom{X}');
SELECT * FROM rql('select count(Y) from {X}knows{Y}');
-- hints
SELECT * FROM rql('count(`handmade`)');
SELECT rdf_add_rules('[r: (?x a ex:P) -> (?x a ex:Q)]');
SELECT rdf_load_text('Prefix: : <http://e/> Class: A');
SELECT rdf_load_text('format-version: 1.2');
SELECT rdf_drop_store();
