\i test/museum.psql
\set names '''{"n": ["Gris", "Picasso", "Nobody", null]}'''
-- as with VALUES, one query covers all members
SELECT * FROM sparql('SELECT * { ?a art:last_name ?n } ORDER BY ?n', :names);
SELECT * FROM sparql('SELECT * { ?a art:last_name ?m FILTER (?m = ?n) } ORDER BY ?m LIMIT 1', :names);
SELECT * FROM sparql('SELECT ?n (COUNT(?w) AS ?works) { OPTIONAL { [] art:last_name ?n ; art:paints ?w } } GROUP BY ?n ORDER BY ?n', :names);
SELECT * FROM sparql('SELECT ?n ?y { { SELECT (MAX(?year) AS ?y) { [] art:last_name ?n ; art:paints/art:year ?year } } } ORDER BY ?n', :names);
SELECT * FROM sparql('SELECT (COUNT(*) AS ?pairs) { ?a ?p [] }', '{"a": [{"uri": "http://example.org/gris"}, {"uri": "http://example.org/rodin"}], "p": [{"uri": "http://example.org/schema#born"}]}');
SELECT * FROM sparql('SELECT ?a { ?a art:last_name ?n }', '{"n": []}');
SELECT * FROM rdql('SELECT ?a WHERE (?a art:last_name ?n)', :names) ORDER BY a;
SELECT * FROM sparql_update('INSERT { ?a ex:chosen ?n } WHERE { ?a art:last_name ?n }', :names);
SELECT * FROM rql('select ?n, A from {A}last_name{?n} order by A', :names);
SELECT * FROM rql('select A from {A}last_name{N} where N in ?n order by A', :names);
SELECT * FROM rql('select count(A) from Artist{A}.last_name{N} where N not in ?n', :names);
SELECT * FROM rql('select X from ?n{X} order by X', :names);
SELECT * FROM rql('count(?n)', :names);
SELECT * FROM rql_update('delete ex:chosen(A, ?n) from {A}last_name{?n}', :names);
SELECT count(*) FROM sparql('SELECT ?w { ?w art:year ?y }', (SELECT jsonb_build_object('y', jsonb_agg(y)) FROM generate_series(1900, 21900) y));
SELECT * FROM sparql('SELECT ?n { ?a art:last_name ?n }', '{"a": ["http://example.org/gris"]}');
-- LIMIT and OFFSET
SELECT * FROM sparql('SELECT ?n { [] art:last_name ?n } ORDER BY ?n LIMIT ?size OFFSET ?skip', '{"size": 2, "skip": 1}');
PREPARE page(integer) AS SELECT n FROM sparql('SELECT ?n { [] art:last_name ?n } ORDER BY ?n LIMIT ?size', jsonb_build_object('size', $1));
EXECUTE page(1);
SELECT * FROM sparql('SELECT ?n { [] art:last_name ?n } LIMIT ?size');
SELECT * FROM sparql('SELECT ?n { [] art:last_name ?n } LIMIT ?size', '{"size": "2"}');
-- an array that only IN mentions is its list
SELECT * FROM sparql('SELECT ?m { [] art:last_name ?m FILTER (?m NOT IN (?n, "Rodin")) } ORDER BY ?m', :names);
SELECT * FROM sparql('SELECT (COUNT(*) AS ?all) { [] art:last_name ?m FILTER (?m NOT IN (?n)) }', '{"n": []}');
SELECT * FROM sparql('SELECT ?m { [] art:last_name ?m FILTER (?m IN (?n) || ?m = "Rodin") } ORDER BY ?m', '{"n": ["Gris", "Gris", 1]}');
SELECT * FROM sparql('SELECT ?v (?v IN (?n) AS ?is) { VALUES ?v { 1.0 2 UNDEF "a"^^ex:unknown } } ORDER BY ?v', '{"n": [1, 3]}');
SELECT * FROM sparql('SELECT ?v { VALUES ?v { 1.0 2 UNDEF "a"^^ex:unknown "a"@en ex:a } FILTER (?v NOT IN (?n)) } ORDER BY ?v', '{"n": [1, 3]}');
SELECT * FROM sparql('SELECT ?m { [] art:last_name ?m } GROUP BY ?m HAVING (?m IN (?n)) ORDER BY ?m', :names);
SELECT * FROM sparql_update('DELETE { ?a art:last_name ?m } WHERE { ?a art:last_name ?m FILTER (?a NOT IN (?keep)) }', '{"keep": [{"uri": "http://example.org/gris"}, {"uri": "http://example.org/rodin"}]}');
-- a language counts where it is given
SELECT * FROM rql('select T from {X}title{T} where T in bag("La Valse"@en, "Guernica")');
SELECT * FROM rql('select T from {X}title{T} where T in ?t', '{"t": [{"value": "La Valse", "language": "fr"}, {"value": "Guernica", "language": "fr"}]}');
SELECT rdf_drop_store();
