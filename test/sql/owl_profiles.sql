-- The answers follow the grammars in "OWL 2 Web Ontology Language Profiles".
CREATE FUNCTION pg_temp.load(axioms text) RETURNS void LANGUAGE sql AS $$
    SELECT rdf_clear(store => 'profiles');
    SELECT rdf_load_text('@prefix : <a:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
        @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . '
        || axioms || ' .', 'profiles') $$;
CREATE FUNCTION pg_temp.profiles(axioms text) RETURNS text LANGUAGE sql AS $$
    SELECT pg_temp.load(axioms);
    SELECT string_agg(right(rule, 2), ' ') FROM rdf_validate(true, 'profiles') WHERE rule LIKE 'in-%' $$;
SELECT rdf_create_store('profiles', 0);

SELECT axioms, pg_temp.profiles(axioms) FROM unnest(ARRAY[
    ':A rdfs:subClassOf :B ; owl:disjointWith :C',
    ':A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :B ]',
    '[ owl:onProperty :p ; owl:someValuesFrom :B ] rdfs:subClassOf :A',
    '[ owl:onProperty :p ; owl:someValuesFrom owl:Thing ] rdfs:subClassOf :A',
    ':A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom [ owl:intersectionOf (:B :C) ] ]',
    ':A rdfs:subClassOf [ owl:onProperty :p ; owl:allValuesFrom :B ]',
    ':A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 1 ]',
    ':A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 2 ]',
    ':A rdfs:subClassOf [ owl:complementOf :B ]', ':A owl:equivalentClass [ owl:intersectionOf (:B :C) ]',
    ':A owl:equivalentClass [ owl:unionOf (:B :C) ]', '[ owl:oneOf (:a :b) ] rdfs:subClassOf :A',
    ':A rdfs:subClassOf [ owl:oneOf (:a) ]', ':p a owl:TransitiveProperty', ':p a owl:ReflexiveProperty',
    ':p owl:inverseOf :q', ':p a owl:FunctionalProperty', ':p a owl:FunctionalProperty, owl:DatatypeProperty',
    ':p rdfs:range xsd:double', ':p rdfs:range xsd:date', ':a owl:sameAs :b',
    ':a a [ owl:onProperty :p ; owl:hasValue :b ]', ':A rdfs:subClassOf _:x . _:x owl:intersectionOf (_:x :B)']) axioms;

SELECT pg_temp.load(':A rdfs:subClassOf [ owl:onProperty :p ; owl:allValuesFrom :B ] . :p a owl:TransitiveProperty');
SELECT severity, rule, subject, message FROM rdf_validate(profiles => true, store => 'profiles') WHERE severity = 'info';
SELECT count(*) FROM rdf_validate('profiles') WHERE severity = 'info';

-- Classes that can have no members.
SELECT pg_temp.load($$:A owl:disjointWith :B . :Both rdfs:subClassOf :A, :B . :Lower rdfs:subClassOf :Both .
    :Defined owl:equivalentClass [ owl:intersectionOf (:A :B) ] . :Either owl:equivalentClass [ owl:unionOf (:A :B) ] .
    :Void rdfs:subClassOf owl:Nothing . :p rdfs:domain :B .
    :Related rdfs:subClassOf :A, [ owl:onProperty :p ; owl:hasValue 1 ] .
    :Fine rdfs:subClassOf :A, [ owl:onProperty :p ; owl:allValuesFrom :B ]$$);
SELECT severity, message FROM rdf_validate('profiles') WHERE rule = 'unsatisfiable' ORDER BY subject;
SELECT rdf_drop_store('profiles');
