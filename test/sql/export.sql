\pset format unaligned
\pset tuples_only on
SELECT added FROM rdf_load_text($$
@prefix ex: <http://example.org/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
ex:Painter rdfs:subClassOf ex:Artist .
ex:picasso ex:name "Picasso"@es, "Pablo\nRuiz & co" ; a ex:Painter ; ex:born 1881 .
ex:prado { ex:picasso ex:born 1881 ; <http://other.example/shows> ex:guernica . }
$$);
SELECT rdf_export('trig');
SELECT * FROM rdf_export('nquads') AS line ORDER BY line COLLATE "C";
SELECT rdf_export('rdfxml');
SELECT rdf_export('turtle', 'schema', graph => '');
SELECT rdf_export('turtle', 'data', graph => 'http://example.org/prado');
-- a caller may stop early
SELECT rdf_export('trig') LIMIT 1;

SELECT rdf_export('odp');
SELECT rdf_export(part => 'rest');
SELECT rdf_export(graph => 'http://example.org/louvre');
SELECT rdf_export(store => 'nowhere');
SELECT rdf_drop_store();
