"""Rules of one's own, and the corners of the built-in levels."""

import psycopg
import pytest

from answers import rql
from terms import PREFIXES, change, inferred_rows, triples, turtle, why


@pytest.fixture
def db(database):
    with database.transaction(force_rollback=True):
        database.execute("SELECT rdf_create_store(table_limit => 4)")
        yield database


def add_rules(db, text):
    return db.execute("SELECT rdf_add_rules(%s)", [PREFIXES + text]).fetchone()[0]


def set_level(db, level):
    db.execute("SELECT rdf_set_inference(%s)", [level])


def results(db):
    return {o for _, _, o in triples(db, (None, ":result", None))}


@pytest.mark.parametrize("data, body, expected", [
    ("1, 2.5, 'x', :y", "sum(?v, 2, ?r)", {'"3"^^xsd:integer', '"4.5"^^xsd:decimal'}),
    ("'7'", "difference(?v 2 ?d) product(?d ?d ?r)", {'"25"^^xsd:integer'}),
    ("0, 4", "quotient(1, ?v, ?r)", {'"0.25"^^xsd:decimal'}),
    ("1, 9", "min(?v, 5, ?m), max(?m, 2, ?r)", {'"2"^^xsd:integer', '"5"^^xsd:integer'}),
    ("9, 10, '11', 'x'", "greaterThan(?v, 9), strConcat(?v, '!', ?r)", {'"10!"', '"11!"'}),
    ("'2000-01-01'^^xsd:date, '2010-01-01'^^xsd:date", "le(?v, '2005-01-01'^^xsd:date), strConcat(?v, ?r)",
     {'"2000-01-01"'}),
    ("1, 2.0, 4", "addOne(?v, ?r), (?x :p ?r)", {'"2.0"^^xsd:decimal'}),
    ("'01'^^xsd:int", "(?x :p 1), strConcat('one', ?r)", {'"one"'}),
    ("'ab-12', 'ab-12x'", r"regex(?v, '([a-z]+)-(\d+)', ?a, ?b), strConcat(?b, ?a, ?r)", {'"12ab"'}),
    ("'a b'", "uriConcat('http://example.org/', ?v, ?r)", {":a%20b"}),
    ("'x', 'y'", "uriConcat('http://example.org/', ?v, ?r), (?r :p ?any)", {":x"}),
    ("1, :y, []", "notLiteral(?v), notBNode(?v), strConcat(?v, ?r)", {'"http://example.org/y"'}),
    ("1, 1.5, :y", "isDType(?v, xsd:integer), addOne(?v, ?r)", {'"2"^^xsd:integer'}),
    ("\"'); DROP TABLE x; --\"", "equal(?v, \"'); DROP TABLE x; --\"), strConcat('{}$1', ?r)", {'"{}$1"'}),
])
def test_builtins(db, data, body, expected):
    turtle(db, f":x :p {data} .")
    add_rules(db, f"[r: (?x :p ?v), {body} -> (?x :result ?r)]")
    assert results(db) == expected
    assert why(db, (":x", ":result", min(expected)))[1][1] == "r"
    change(db, "rdf_remove", (None, ":p", None))
    assert results(db) == set()


def test_skolem_is_the_same_for_the_same(db):
    add_rules(db, "[(?x :p ?v), makeSkolem(?n, ?v) -> (?x :result ?n), (?n :of ?v)]")
    turtle(db, ":x :p 1, 2 . :y :p 1 .")
    assert len(results(db)) == 2
    change(db, "rdf_remove", (":x", None, None))
    assert [o for _, _, o in triples(db, (None, ":of", None))] == ['"1"^^xsd:integer']


def test_rules_outlast_the_data(db):
    add_rules(db, "-> (:a :p :b). (?x :p ?y) -> (?y :result ?x).")
    turtle(db, ":a :p :b, :c .")
    db.execute("SELECT rdf_clear()")
    assert triples(db) == {(":a", ":p", ":b"), (":b", ":result", ":a")}


def test_sparql_update_sees_the_consequences_of_its_own_operations(db):
    set_level(db, "owl-rl")
    db.execute("SELECT sparql_update(%s::text)", ["""
        PREFIX : <http://example.org/> PREFIX owl: <http://www.w3.org/2002/07/owl#>
        INSERT DATA { :p owl:inverseOf :q }; INSERT DATA { :a :p :b, :c }; DELETE DATA { :a :p :c };
        INSERT { :x :result ?y } WHERE { ?y :q :a }"""])
    assert results(db) == {":b"}


def test_listing_and_dropping(db):
    turtle(db, ":a :p :b . :b :p :c . :c :p :d .")
    text = "[base: (?x :p ?y) -> (?x :q ?y)] (?x :q ?z) <- (?x :q ?y) (?y :q ?z). -> (:a :r 'fact')."
    assert (add_rules(db, text), add_rules(db, text)) == (3, 0)
    assert db.execute("SELECT name FROM rdf_rules()").fetchall() == [("base",), ("rule1",), ("rule2",)]
    assert len(inferred_rows(db)) == 7
    assert db.execute("SELECT rdf_drop_rules('rule1')").fetchone() == (1,)
    assert len(inferred_rows(db)) == 4
    set_level(db, "none")
    assert triples(db) == triples(db, inferred=False)
    set_level(db, "hierarchy")
    assert len(inferred_rows(db)) == 4
    assert db.execute("SELECT rdf_drop_rules()").fetchone() == (2,)
    assert inferred_rows(db) == set()


@pytest.mark.parametrize("text, sqlstate, message", [
    ("[r: (?x :p) -> (?x :q ?x)]", "42601", 'syntax error at ")": expected a node'),
    ("[r: (?x no:p ?y) -> (?x :q ?y)]", "42704", 'unknown prefix "no"'),
    ("[r: (?x :p ?y) -> (?x :q ?z)]", "42703", "variable ?z has no value"),
    ("[r: (?x :p ?y), sum(?z, 1, ?y) -> (?x :q ?y)]", "42703", "variable ?z has no value"),
    ("[r: (?x :p ?y), sum(?y, 1) -> (?x :q ?y)]", "42883", 'built-in "sum" takes 3 arguments, not 2'),
    ("[r: (?x :p ?y), nothing() -> (?x :q ?y)]", "42883", 'unknown built-in "nothing"'),
    ("[r: (?x :p ?y), noValue(?x, :q) -> (?x :q ?y)]", "0A000", 'built-in "noValue" is not supported'),
    ("[r: (?x :p ?y) -> remove(0)]", "0A000", 'a rule can conclude only triples, not "remove"'),
    ("[r: (?x :p ?y), regex(?y, '(') -> (?x :q ?y)]", "22023", 'invalid regular expression "("'),
    ("[r: (?x :p ?y), listContains(?y, ?z) -> (?x :q ?z)]", "0A000",
     'built-in "listContains" reads only the lists of OWL axioms'),
    ("[r: -> (:a :b :c)] [r: -> (:a :b :d)]", "42710", 'rule "r" already exists'),
    ("[r: (?x :p ?y), addOne(?y, ?z) -> (?x :p ?z)]", "54000",
     'rule "r" is still computing new values after 50 rounds'),
    ("[r: (?x :p ?y), (?x :p ?z), sum(?y, ?z, ?s) -> (?x :p ?s)]", "54000",
     'rule "r" is still computing new values after 5000 matches'),
    ("[r: (?x :p ?y), strConcat(?y, ?y, ?z) -> (?x :p ?z)]", "54000",
     "a rule has built a text of more than 1048576 bytes"),
])
def test_errors(db, text, sqlstate, message):
    turtle(db, ":x :p 1 .")
    db.execute("SET LOCAL rqlstore.max_rule_rounds = 50; SET LOCAL rqlstore.max_rule_matches = 5000")
    with pytest.raises(psycopg.Error) as error, db.transaction():
        add_rules(db, text)
    assert (error.value.sqlstate, error.value.diag.message_primary) == (sqlstate, message)
    assert db.execute("SELECT * FROM rdf_rules()").fetchall() == []


def test_only_the_most_specific_class_is_stored(db):
    set_level(db, "rdfs")
    turtle(db, ":Painter rdfs:subClassOf :Artist . :creates rdfs:domain :Artist . :x :creates :y .")
    assert inferred_rows(db) == {(":x", "rdf:type", ":Artist")}
    change(db, "rdf_add", (":x", "rdf:type", ":Painter"))
    assert rql(db, "^Artist") == []
    change(db, "rdf_remove", (":x", "rdf:type", ":Painter"))
    assert rql(db, "^Artist") == [("http://example.org/x",)]


def test_assertion_comes_and_goes(db):
    set_level(db, "owl-rl")
    turtle(db, ":p a owl:SymmetricProperty . :a :p :b .")
    mirrored = (":b", ":p", ":a")
    assert change(db, "rdf_remove", mirrored) == 0
    assert change(db, "rdf_add", mirrored, graph="http://example.org/g") == 1
    assert why(db, mirrored) == {1: (mirrored, "asserted", [])}
    assert change(db, "rdf_remove", mirrored) == 1
    assert inferred_rows(db) == {mirrored}
    assert why(db, (":a", ":p", ":a")) == why(db, (":a", ":p", ":unknown")) == {}


def test_export_adds_inferred_triples_when_asked(db):
    set_level(db, "owl-rl")
    turtle(db, ":p rdfs:subPropertyOf [ owl:inverseOf :q ] . :q rdfs:subPropertyOf :r . :a :p :b .")
    asserted, everything = (
        {line for line, in db.execute("SELECT rdf_export('ntriples', inferred => %s)", [flag])}
        for flag in (False, True))
    assert everything - asserted == {
        f"<http://example.org/b> <http://example.org/{name}> <http://example.org/a> ." for name in "qr"}


@pytest.mark.parametrize("data, triple", [
    (":kindOf rdfs:subPropertyOf rdfs:subClassOf . :isA rdfs:subPropertyOf rdf:type ."
     ":A :kindOf :B . :x :isA :A .", ":x rdf:type :B"),
    (":from rdfs:subPropertyOf rdfs:domain . :p :from :A . :x :p 1 .", ":x rdf:type :A"),
    (":bag rdf:_7 :x . rdfs:member rdfs:range :A .", ":x rdf:type :A"),
    (":A owl:equivalentClass [ owl:onProperty :p ; owl:someValuesFrom owl:Thing ] . :x :p :y .",
     ":x rdf:type :A"),
    (":A owl:equivalentClass [ owl:onProperty :p ; owl:someValuesFrom xsd:integer ] . :x :p 1 .",
     ":x rdf:type :A"),
    (":A owl:equivalentClass [ owl:onProperty :p ; owl:hasValue 1 ] . :x :p '01'^^xsd:int .",
     ":x rdf:type :A"),
    (":A owl:equivalentClass [ owl:onProperty :p ; owl:hasSelf true ] . :x :p :x .", ":x rdf:type :A"),
    (":A owl:oneOf (:x :y) .", ":y rdf:type :A"),
    (":x a [ owl:onProperty :p ; owl:maxQualifiedCardinality 1 ; owl:onClass :A ] ; :p :y, :z ."
     ":y a :A . :z a :A .", ":y owl:sameAs :z"),
    (":p owl:sameAs :q . :x :p :y .", ":x :q :y"),
    (":A owl:sameAs :B . :x a :A .", ":x rdf:type :B"),
    (":p a daml:TransitiveProperty ; daml:inverseOf :q . :x :p :y . :y :p :z .", ":z :q :x"),
    (":A daml:subClassOf [ daml:onProperty :p ; daml:toClass :B ] . :x a :A ; :p :y .", ":y rdf:type :B"),
    (":A daml:intersectionOf [ daml:first :B ; daml:rest [ daml:first :C ; daml:rest daml:nil ] ] ."
     ":x a :B, :C .", ":x rdf:type :A"),
    (":A owl:unionOf _:l . _:l rdf:first :B ; rdf:rest _:l . :C owl:unionOf (:B) . :x a :B .",
     ":x rdf:type :C"),
])
def test_entailment(db, data, triple):
    triple = tuple(triple.split())
    set_level(db, "owl-rl")
    turtle(db, data)
    assert triple in triples(db)
    assert why(db, triple)[1][1] != "asserted"
    db.execute("SELECT rdf_clear()")
    assert triples(db) == set()


def test_a_long_intersection(db):
    parts = [f":K{number}" for number in range(40)]
    set_level(db, "owl-rl")
    db.execute("SELECT rdf_load_text(%s)", [f"""{PREFIXES} :C owl:intersectionOf ({" ".join(parts)}) .
        :all a {", ".join(parts)} . :most a {", ".join(parts[:-1])} .
        :Below rdfs:subClassOf {", ".join(parts)} . :Beside rdfs:subClassOf {", ".join(parts[1:])} ."""])
    assert db.execute("SELECT rdf_local_name(x) FROM rql('select X from C{X}')").fetchall() == [("all",)]
    assert db.execute("SELECT rdf_local_name(x) FROM rql('select X from (subClassOf(C)){X}')"
                      ).fetchall() == [("Below",)]
