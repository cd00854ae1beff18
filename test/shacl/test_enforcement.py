"""Checks that look only at what a change can affect refuse exactly what a check of everything would."""

import random

import psycopg
import pytest

PREFIXES = """PREFIX : <ex:> PREFIX sh: <http://www.w3.org/ns/shacl#>
    PREFIX owl: <http://www.w3.org/2002/07/owl#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> """
TARGETS = ["sh:targetClass :A", "sh:targetClass :B", "sh:targetSubjectsOf :p", "sh:targetObjectsOf :q"]
PATHS = [":p", ":q", ":r", "[sh:inversePath :p]", "(:p :q)", "[sh:alternativePath (:p :r)]",
         "[sh:oneOrMorePath :q]", "([sh:zeroOrMorePath :p] :r)", "[sh:zeroOrOnePath [sh:inversePath :q]]"]
CONSTRAINTS = [
    "sh:minCount 1", "sh:maxCount 1", "sh:maxCount 2", "sh:class :A", "sh:class :C", "sh:nodeKind sh:IRI",
    "sh:datatype xsd:integer", "sh:hasValue :n1", "sh:equals :r", "sh:disjoint :q", "sh:lessThan :r",
    "sh:uniqueLang true", "sh:node :S0", "sh:node :Inner", "sh:not :Inner", "sh:not [sh:class :B]",
    "sh:or (:Inner [sh:class :B])", "sh:xone (:Inner [sh:class :A])",
    "sh:property [sh:path :r; sh:maxCount 1]", "sh:qualifiedValueShape :Inner; sh:qualifiedMaxCount 1",
    "sh:qualifiedValueShape :Inner; sh:qualifiedMinCount 1",
    "sh:node [sh:closed true; sh:property [sh:path :p], [sh:path :q]]",
    'sh:sparql [sh:select "SELECT $this { $this $PATH ?value . ?value <ex:r> 2 }"]'
]


def random_shapes(rng):
    def part():
        return f"sh:property [sh:path {rng.choice(PATHS)}; {rng.choice(CONSTRAINTS)}]"

    return f":Inner {part()} . " + " ".join(f":S{n} {rng.choice(TARGETS)}; {part()} ." for n in range(2))


def random_triple(rng, links):
    node, cls = (lambda: f":n{rng.randrange(5)}"), (lambda: rng.choice([":A", ":B", ":C"]))
    return rng.choices([
        f"{node()} a {cls()}", f"{node()} {rng.choice([':p', ':q', ':r'])} {node()}",
        f"""{node()} {rng.choice([':p', ':r'])} {rng.choice(['1', '2', '"a"@en', '"b"@en'])}""",
        rng.choice(links)
    ], [6, 10, 4, 1])[0]


def random_update(rng):
    triple = random_triple(rng,
                           [":C rdfs:subClassOf :A", ":B rdfs:subClassOf :C", ":q rdfs:subPropertyOf :p"])
    start = " ".join(triple.split()[:2])
    return rng.choices([
        f"INSERT DATA {{ {triple} }}", f"INSERT DATA {{ GRAPH :g {{ {triple} }} }}",
        f"DELETE DATA {{ {triple} }}", f"DELETE WHERE {{ {start} ?o }}", "DROP SILENT GRAPH :g"
    ], [20, 4, 4, 10, 1])[0]


@pytest.mark.parametrize("setting", ["rdf_set_writers('serial')", "rdf_set_writers('concurrent')",
                                     "rdf_set_inference('rdfs')"])
def test_enforcement(db, setting):
    outcomes = []
    for seed in range(12):
        rng = random.Random(f"{setting} {seed}")
        shapes = random_shapes(rng)
        db.execute("SELECT rdf_load_text(%s, graph => 'ex:shapes')", [PREFIXES + shapes])
        db.execute(f"SELECT {setting}, shacl_enforce('ex:shapes')")
        for _ in range(40):
            updates, is_refused = [random_update(rng) for _ in range(rng.randint(1, 3))], False
            try:
                with db.transaction():
                    for update in updates:
                        db.execute("SELECT sparql_update(%s::text)", [PREFIXES + update])
                    found = db.execute("SELECT message FROM shacl_validate('ex:shapes')").fetchall()
            except psycopg.errors.CheckViolation:
                is_refused = True
            assert is_refused == bool(found), (seed, shapes, updates, found)
            outcomes.append(is_refused)
        assert not db.execute("SELECT * FROM rdf_check()").fetchall()
        db.execute("DROP SCHEMA rdf CASCADE")
    assert 0.05 < sum(outcomes) / len(outcomes) < 0.8


AXIOMS = [":p rdfs:domain :A", ":q rdfs:range :B", ":r rdfs:range xsd:integer", ":C rdfs:subClassOf :A",
          ":A rdfs:subClassOf :C", ":q rdfs:subPropertyOf :p", ":A owl:disjointWith :B", ":n1 owl:sameAs :n2",
          ":q a owl:AsymmetricProperty", ":p a owl:IrreflexiveProperty", ":r a owl:FunctionalProperty",
          ":p owl:propertyDisjointWith :r", ":n1 owl:differentFrom :n2", ":q owl:inverseOf :r",
          ":A a rdfs:Class", ":n3 :r 'x'^^xsd:integer"]


@pytest.mark.parametrize("level", ["hierarchy", "owl-rl"])
def test_load_with_validate(db, level):
    def errors():
        return set(db.execute("""SELECT rule, subject::text, predicate::text, object::text
                                 FROM rdf_validate() WHERE severity = 'error'"""))

    def is_refused(document):
        try:
            with db.transaction(force_rollback=True):
                db.execute("SELECT rdf_load_text(%s, validate => true)", [document])
        except psycopg.errors.CheckViolation:
            return True
        return False

    outcomes = []
    for seed in range(4):
        rng = random.Random(f"{level} {seed}")
        db.execute("SELECT rdf_load_text(%s)", [PREFIXES + " . ".join(rng.sample(AXIOMS, 6)) + " ."])
        db.execute("SELECT rdf_set_inference(%s)", [level])
        before = errors()
        for _ in range(15):
            triple = rng.choice(AXIOMS) if rng.random() < 0.2 else random_triple(rng, AXIOMS)
            outcomes.append(is_refused(f"{PREFIXES} {triple} ."))
            db.execute("SELECT rdf_load_text(%s)", [f"{PREFIXES} {triple} ."])
            after = errors()
            assert outcomes[-1] == bool(after - before), (seed, triple, after - before)
            before = after
        db.execute("DROP SCHEMA rdf CASCADE")
    assert any(outcomes) and not all(outcomes)
