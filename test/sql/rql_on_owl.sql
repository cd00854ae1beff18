SELECT added FROM rdf_load_text($$@prefix : <http://e/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
  :Drink a owl:Class ; rdfs:label "drink" ; rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :maker ; owl:minCardinality 1 ] .
  :Wine a owl:Class ; rdfs:subClassOf :Drink ; owl:equivalentClass :Vin , [ owl:unionOf ( :Red :White ) ] .
  :Red a owl:Class ; rdfs:subClassOf :Wine ; owl:equivalentClass :Rouge . :White a owl:Class ; rdfs:subClassOf :Wine .
  [ a owl:Class ; rdfs:subClassOf :White ] .$$);
CREATE FUNCTION pg_temp.names(query text) RETURNS text LANGUAGE sql AS $$
  SELECT string_agg(coalesce(rdf_local_name(x), '_'), ' ' ORDER BY x::text COLLATE "C") FROM rql_rows(query) AS t(x rdf_uri) $$;
CREATE TEMP VIEW answers AS SELECT q, pg_temp.names(q) FROM unnest(ARRAY['topclass', 'leafclass', 'named(Class)', 'superClassOf^(Drink)',
  'named(superClassOf(Red))', 'select C from named(Class){C} where C in leafclass']) q;
TABLE answers;
SELECT rdf_set_inference('owl-rl');
TABLE answers;
SELECT * FROM rql('select $C, L from {$C}rdfs:label{L} where L = "none"');
SELECT * FROM rql('select C, L from {C}rdfs:label{L}');
SELECT rdf_drop_store();
