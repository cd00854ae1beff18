CREATE FUNCTION quads() RETURNS TABLE (quad text) LANGUAGE sql AS $$ SELECT line FROM rdf_export('nquads') AS line ORDER BY line COLLATE "C" $$;
CREATE FUNCTION graphs() RETURNS SETOF text LANGUAGE sql AS $$ SELECT g FROM sparql_rows('SELECT ?g { GRAPH ?g {} } ORDER BY ?g') AS t(g text) $$;
-- the first update creates the store, and each operation sees those before it
SELECT * FROM sparql_update('INSERT DATA { <e:a> <e:n> 1 ; a <e:C> . <e:b> <e:n> 2 }; INSERT { ?s <e:m> ?n } WHERE { ?s a <e:C> ; <e:n> ?n }');
-- all bindings are found before anything changes
SELECT * FROM sparql_update('DELETE { ?s <e:n> ?n } INSERT { ?s <e:n> ?next } WHERE { ?s <e:n> ?n BIND (?n + 1 AS ?next) }');
SELECT * FROM sparql_update('INSERT { GRAPH ?g { ?s <e:said> ?text } } WHERE { ?s a <e:C> }', '{"g": {"uri": "e:g"}, "text": "\" } ; DROP ALL"}');
SELECT * FROM sparql_update('DELETE WHERE { ?s ?p ?o }', '{"s": null}');
-- what is no triple is left out
SELECT * FROM sparql_update('INSERT { ?n <e:p> 1 . ?s ?n 1 . ?s <e:p> ?unbound . GRAPH ?n { ?s <e:p> 1 } } WHERE { ?s <e:n> ?n }');
SELECT * FROM quads();
-- each solution has its own blank nodes
SELECT * FROM sparql_update('INSERT { _:x <e:of> ?s ; <e:is> ?n } WHERE { ?s <e:n> ?n }');
SELECT * FROM sparql('SELECT ?s ?n { [] <e:of> ?s ; <e:is> ?n } ORDER BY ?s');
SELECT * FROM sparql_update('DELETE WHERE { ?x <e:of> ?s ; <e:is> ?n }');

-- graphs
SELECT * FROM sparql_update('CREATE GRAPH <e:empty>; COPY <e:g> TO <e:h>; CLEAR GRAPH <e:g>');
SELECT * FROM graphs();
SELECT * FROM sparql_update('MOVE <e:h> TO <e:empty>; DROP GRAPH <e:g>; DROP SILENT GRAPH <e:g>');
SELECT * FROM graphs();
SELECT * FROM sparql_update('CREATE GRAPH <e:empty>');
-- a request that fails changes nothing
SELECT * FROM sparql_update('DROP DEFAULT; DROP GRAPH <e:g>');
SELECT count(*) FROM quads();

SELECT * FROM sparql_update('LOAD <http://example.org/data.ttl>');
SELECT * FROM sparql_update('LOAD SILENT <file://example.org/data.ttl>; INSERT DATA { <e:c> <e:n> 3 }');
SELECT * FROM sparql_update('INSERT DATA { ?s <e:p> 1 }');
SELECT * FROM sparql_update('DELETE { [] <e:p> 1 } WHERE {}');
SELECT * FROM sparql_update('INSERT { <e:a> <e:p>+ 1 } WHERE {}');
SELECT * FROM sparql_update('SELECT * {}');

-- rights
CREATE ROLE regress_sparql_user;
SELECT rdf_grant('regress_sparql_user', 'read');
SET ROLE regress_sparql_user;
SELECT * FROM sparql_update('CREATE GRAPH <e:mine>');
RESET ROLE;
SELECT rdf_grant('regress_sparql_user', 'write');
SET ROLE regress_sparql_user;
SELECT * FROM sparql_update('LOAD <file:///data.ttl>');
SELECT * FROM sparql_update('CREATE GRAPH <e:mine>; DROP ALL');
RESET ROLE;
SELECT * FROM graphs();
SELECT rdf_drop_store();
DROP OWNED BY regress_sparql_user;
DROP ROLE regress_sparql_user;
DROP FUNCTION quads, graphs;
