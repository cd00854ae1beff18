\pset format unaligned
\pset tuples_only on
\pset null NULL
SET rqlstore.store = strings;
SELECT added FROM rdf_load_text('@prefix : <http://e/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
    :a :label "hand tools"@en, "http://e/b" ; :born "1881-10-25"^^xsd:date ; :knows :b ; :size 5 .');

-- A string where only a resource, a date or a number can match
SELECT * FROM rql('select L from {?x}label{L}', '{"x": "http://e/a"}');
SELECT * FROM sparql('SELECT ?x { ?x :born ?d FILTER (?d > ?since) }', jsonb_build_object('since', date '1800-01-01'));
\set VERBOSITY terse
SELECT * FROM rql('select X from {X}knows{Y} where Y = ?y', '{"y": "http://e/b"}');
SELECT sparql('SELECT ?l { ?x :label ?l }', '{"x": "a"}');
SELECT * FROM sparql('SELECT ?x { ?x :knows ?y }', '{"y": "http://e/b"}');
SELECT * FROM sparql('SELECT ?x { ?x ?p ?y FILTER (?x != ?me) }', '{"me": "http://e/a"}');
SELECT * FROM sparql('SELECT ?y { ?x :knows* ?y }', '{"x": "http://e/a"}');
SELECT * FROM sparql('SELECT ?y { GRAPH ?g { ?x ?p ?y } }', '{"g": "http://e/g"}');
SELECT * FROM sparql('SELECT ?x { ?x a ?c }', '{"c": "http://e/C"}');
SELECT * FROM sparql('DESCRIBE ?x', '{"x": "http://e/a"}');
SELECT * FROM sparql('SELECT ?x { ?x :born ?d }', '{"d": "1881-10-25"}');
SELECT * FROM sparql('SELECT ?x { ?x :size ?n FILTER (?n IN (?m, 7)) }', '{"m": "5"}');
SELECT * FROM rdql('SELECT ?l WHERE (?x <http://e/label> ?l)', '{"x": "http://e/a"}');
SELECT * FROM sparql_update('INSERT { ?x :size 6 } WHERE {}', '{"x": "http://e/a"}');
SELECT * FROM sparql_update('DELETE WHERE { ?x :size ?n }', '{"x": "http://e/a"}');

-- Where a string can match, or is made into something else, it stays one.
SELECT * FROM sparql('SELECT ?x { ?x :label ?l }', '{"l": "http://e/b"}');
SELECT * FROM sparql('SELECT ?s { { ?v :label ?s } UNION { ?s :label ?v } }', '{"v": "http://e/b"}');
SELECT * FROM sparql('SELECT ?n { BIND (IRI(?x) AS ?s) ?s :size ?n }', '{"x": "http://e/a"}');
SELECT * FROM sparql('ASK { ?x :born ?d FILTER (?d > xsd:date(?since)) }', '{"since": "1800-01-01"}');
SELECT * FROM sparql('ASK { ?x :knows ?y }', '{"y": "Picasso"}');
SELECT * FROM rql('select X from {X}born{D} where D > ?since', '{"since": "1800-01-01"}');
SELECT rdf_drop_store();
