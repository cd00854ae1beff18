"""OWL's contradictions, and the axioms outside OWL 2 RL."""

import pytest

from terms import short, turtle

RULES = ["disjoint", "different", "cardinality", "irreflexive", "asymmetric", "negative", "outside-owl-rl"]
OUTSIDE = [("outside-owl-rl", ":A")]


@pytest.mark.parametrize("data, expected", [
    (":A owl:disjointWith :B . :C rdfs:subClassOf :A . :p rdfs:domain :B . :x a :C ; :p 1 . :y a :A .",
     [("disjoint", ":x")]),
    ("[ a owl:AllDisjointClasses ; owl:members (:A :B :C) ] . :x a :A, :C . :y a :B .", [("disjoint", ":x")]),
    (":A rdfs:subClassOf [ owl:complementOf :B ] . :x a :A, :B .", [("disjoint", ":x")]),
    (":A rdfs:subClassOf owl:Nothing . :x a :A .", [("disjoint", ":x")]),
    (":p owl:propertyDisjointWith :q . :x :p 1 ; :q 1.0 . :y :p :a ; :q :b .", [("disjoint", ":x")]),
    (":x owl:differentFrom :y . :p a owl:FunctionalProperty . :a :p :x, :y .", [("different", ":x")]),
    (":x :p 1 . [ a owl:AllDifferent ; owl:distinctMembers (:x :y :z) ] . :x owl:sameAs :z .",
     [("different", ":x")]),
    ("[ a owl:AllDifferent ; owl:distinctMembers (:x :y) ] . :x owl:sameAs :z .", []),
    (":p a owl:FunctionalProperty . :x :p 1, 2 . :y :p 1, 1.0 . :z :p :a, :b .", [("cardinality", ":x")]),
    (":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 0 ] . :x a :A ; :p :y . :z :p :y .",
     [("cardinality", ":x")]),
    (":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxQualifiedCardinality 0 ; owl:onClass :B ] ."
     ":x a :A ; :p [ a :B ] . :y a :A ; :p :z .", [("cardinality", ":x")]),
    (":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 2 ] ."
     ":x a :A ; :p 1, 2, 3 . :y a :A ; :p 1, 2 .",
     [("cardinality", ":x"), *OUTSIDE]),
    (":p a owl:IrreflexiveProperty . :x :p :x, :y .", [("irreflexive", ":x")]),
    (":p a owl:AsymmetricProperty . :x :p :y, :z . :y :p :x .", [("asymmetric", ":x")]),
    ("[ owl:sourceIndividual :x ; owl:assertionProperty :p ; owl:targetValue 1 ] . :x :p 1, 2 .",
     [("negative", ":x")]),
    (":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :B ] .", OUTSIDE),
    ("[ owl:onProperty :p ; owl:someValuesFrom [ owl:unionOf (:B :C) ] ] rdfs:subClassOf :A .", []),
    (":A rdfs:subClassOf [ owl:onProperty :p ; owl:allValuesFrom [ owl:unionOf (:B :C) ] ] .", OUTSIDE),
    (":A owl:intersectionOf (:B [ owl:onProperty :p ; owl:allValuesFrom :C ]) .", OUTSIDE),
    (":A owl:equivalentClass [ owl:intersectionOf (:B [ owl:onProperty :p ; owl:hasValue 1 ]) ] .", []),
    (":A a owl:ReflexiveProperty .", OUTSIDE),
])
def test_findings(database, data, expected):
    with database.transaction(force_rollback=True):
        database.execute("SELECT rdf_create_store(table_limit => 0), rdf_set_inference('owl-rl')")
        turtle(database, data)
        rows = database.execute("SELECT rule, subject::rdf_term FROM rdf_validate() WHERE rule = ANY (%s)",
                                [RULES])
        assert [(rule, short(subject)) for rule, subject in rows] == expected
