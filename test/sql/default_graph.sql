\set prefixes '@prefix : <http://e/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .'
SELECT added FROM rdf_load_text(:'prefixes' || ':a :p 1, 2 . :b :p 3 .', graph => 'http://e/g1');
SELECT added FROM rdf_load_text(:'prefixes' || ':a :p 1 .', graph => 'http://e/g2');
CREATE VIEW values_of_p AS SELECT * FROM sparql('SELECT ?v { ?s :p ?v } ORDER BY ?v');
TABLE values_of_p;
SELECT * FROM rdql('SELECT ?v WHERE (?s ?p ?v)');
SELECT count(*) FROM sparql('SELECT ?v { GRAPH ?g { ?s :p ?v } }');
SELECT rdf_set_default_graph('union');
\c
TABLE values_of_p;
-- a delete that names no graph reaches all, and one that names a graph only that
SELECT * FROM sparql_update('DELETE DATA { GRAPH :g2 { :b :p 3 } }');
SELECT * FROM sparql_update('DELETE { ?s :p 1 } INSERT { ?s :p 10 } WHERE { ?s :p 1 }');
SELECT * FROM sparql_update('DELETE DATA { :b :p 3 }');
SELECT graph, triples FROM rdf_graphs WHERE store = 'rdf' ORDER BY 1;
SELECT rdf_set_default_graph('unnamed');
TABLE values_of_p;
SELECT * FROM sparql_update('DELETE DATA { :a :p 2 }');
SELECT rdf_set_default_graph('all');
DROP VIEW values_of_p;
SELECT rdf_clear();
-- inference off, and direct links
SELECT added FROM rdf_load_text(:'prefixes' || ':A rdfs:subClassOf :B, :C . :B rdfs:subClassOf :C . :x a :A, :C .
  :p rdfs:subPropertyOf :q, :r . :q rdfs:subPropertyOf :r . :r rdfs:domain :B . :y :p :x .');
SELECT rdf_set_inference('rdfs');
SELECT * FROM sparql('SELECT ?s { ?s a :B } ORDER BY ?s');
SELECT * FROM sparql('SELECT ?s FROM <urn:rqlstore:asserted> { ?s a :B }');
SELECT * FROM sparql('SELECT ?p ?o FROM <urn:rqlstore:asserted> { :y ?p ?o }');
SELECT * FROM rdql('SELECT ?s ?t FROM <urn:rqlstore:asserted> WHERE (?s rdf:type ?t)') ORDER BY t;
SELECT * FROM sparql_update('INSERT { ?s :typed true } USING <urn:rqlstore:asserted> WHERE { ?s a :C }');
SELECT * FROM sparql('SELECT * { ?s sesame:directType ?t FILTER (?s IN (:x, :y)) } ORDER BY ?s');
SELECT * FROM sparql('SELECT * { { ?a sesame:directSubClassOf ?b } UNION { ?a sesame:directSubPropertyOf ?b } } ORDER BY ?a');
SELECT * FROM sparql('SELECT * { :A sesame:directSubClassOf+ ?b } ORDER BY ?b');
-- prefixes
SELECT added FROM rdf_load_text('@prefix : <http://other/> . :Château-1 :p :b .');
SELECT rdf_set_prefix('', 'http://other/'), rdf_set_prefix('e', '<http://e/>'), rdf_set_prefix('rdfs', NULL);
SELECT prefix, uri FROM rdf_namespaces WHERE store = 'rdf' ORDER BY 1;
SELECT * FROM rql('select Y from {:Château-1}:p{Y} where Y = :b');
SELECT * FROM rql('select X from {X;e:A}e:typed{Y} where exists Z e:A :Z = X');
SELECT rdf_set_prefix('a:', 'http://e/');
SELECT * FROM rdf_check();
SELECT rdf_drop_store();
