"""Each language and form of call, in every pair of the circumstances that a store can be in."""

import itertools

import psycopg
import pytest
from call_forms import FORMS, define
from endpoints import until
from stores import PREFIXES, column, problems, value

DATA = PREFIXES + """
    :Cubist rdfs:subClassOf :Painter . :paints rdfs:subPropertyOf :creates .
    :creates <http://www.w3.org/2002/07/owl#inverseOf> :by .
    :picasso a :Cubist ; :name "Picasso" ; :paints :guernica .
    :rubens a :Painter ; :name "Rubens" .
    :rodin :name "Rodin" ; :creates :thinker .
    :guernica :title "Guernica" ; :year 1937 . :thinker :title "The Thinkers"@en ; :year 1904 ."""
SHAPES = PREFIXES + """@prefix sh: <http://www.w3.org/ns/shacl#> .
    :Named sh:targetClass :Painter ; sh:property [ sh:path :name ; sh:minCount 1 ] ."""
BUSY = SHAPES.replace(":name", ":paints")
GRIS = "INSERT DATA { :gris a :Cubist ; :name 'Gris' ; :paints :window . " \
       ":window :title 'A thinker'@en ; :year 1921 }"

QUESTIONS = {
    "painters": {
        "rql": "select N from Painter{X}.name{N}",
        "sparql": "SELECT ?N { ?x a :Painter ; :name ?N }",
        "rdql": "SELECT ?N WHERE (?x rdf:type <http://e/Painter>) (?x <http://e/name> ?N)"},
    "modern": {
        "rql": "select N from {X}creates.year{Y}, {X}name{N} where Y > 1910",
        "sparql": "SELECT ?N { ?x :creates/:year ?y ; :name ?N FILTER (?y > 1910) }",
        "rdql": "SELECT ?N WHERE (?x <http://e/creates> ?w) (?w <http://e/year> ?y) (?x <http://e/name> ?N) "
                "AND ?y > 1910"},
    "words": {
        "rql": "select N from {X}creates.title{T}, {X}name{N} where T matches 'thinker'",
        "sparql": "SELECT ?N { ?w text:query (:title 'thinker') . ?x :creates ?w ; :name ?N }"},
    "inverse": {
        "rql": "select N from {W}@P{X}.name{N} where localname(@P) = 'by'",
        "sparql": "SELECT ?N { ?w :by/:name ?N }",
        "rdql": "SELECT ?N WHERE (?w <http://e/by> ?x) (?x <http://e/name> ?N)"}}
ANSWERS = {"painters": ["Picasso", "Rubens"], "modern": ["Picasso"], "words": ["Rodin"],
           "inverse": ["Picasso", "Rodin"]}

CIRCUMSTANCES = ["updated", "shared_tables", "named_graph", "union", "inference", "shapes", "word_index",
                 "concurrent", "restored", "role", "standby"]
# docs/unions.md says why.
REFUSED = [("union", "inference"), ("union", "shapes")]
PAIRS = [pair for pair in itertools.combinations(CIRCUMSTANCES, 2) if pair not in REFUSED]


class Setting:
    def __init__(self, db, pair):
        self.db, self.pair = db, pair
        self.stores = ["east", "west"] if "union" in pair else ["rdf"]
        self.fill()
        self.configure()
        db.execute("""CREATE TABLE names AS
                          SELECT unnest('{Gris, Picasso, Rodin, Rubens, Goya}'::text[]) name;
                      ANALYZE names; GRANT SELECT ON names TO PUBLIC""")
        self.kept = {(name, language): define(db, f"{name}_{language}", language, query)
                     for name, queries in QUESTIONS.items() for language, query in queries.items()}
        if "union" not in pair:
            db.execute("""SELECT rdf_create_view('painters', 'Painter', '{name}');
                          GRANT SELECT ON painters TO PUBLIC""")

    def fill(self):
        db, pair = self.db, self.pair
        limit = 0 if "shared_tables" in pair else None
        if "updated" in pair:
            db.execute("DROP EXTENSION rqlstore; CREATE EXTENSION rqlstore VERSION '0.1.0'")
        # That version has no shards, but its stores can be members.
        sharded = "union" in pair and "updated" not in pair
        for number, store in enumerate(self.stores, 1):
            db.execute("SELECT rdf_create_store(%s, table_limit => %s::integer{})".format(
                f", shard => {number}, shards => 2" if sharded else ""), [store, limit])
            db.execute("SELECT rdf_load_text(%s, %s, graph => %s)",
                       [DATA, store, "http://e/g" if "named_graph" in pair else None])
        if "updated" in pair:
            db.execute("ALTER EXTENSION rqlstore UPDATE")

    def configure(self):
        for circumstance, statement in {
                "named_graph": "SELECT rdf_set_default_graph('union', %(store)s)",
                "inference": "SELECT rdf_set_inference('owl-rl', %(store)s)",
                "shapes": "SELECT shacl_enforce('http://e/shapes', %(store)s) "
                          "FROM rdf_load_text(%(shapes)s, %(store)s, graph => 'http://e/shapes')",
                "word_index": "SELECT rdf_index_text(store => %(store)s)",
                "concurrent": "SELECT rdf_set_writers('concurrent', %(store)s)"}.items():
            for store in self.stores if circumstance in self.pair else []:
                self.db.execute(statement, {"store": store, "shapes": SHAPES})
        if "union" in self.pair:
            self.db.execute("SELECT rdf_create_union('rdf', %s)", [self.stores])

    def check(self, db, *newcomers):
        for (name, language), statements in self.kept.items():
            answer = sorted([*ANSWERS[name], *newcomers])
            if name == "inverse" and "inference" not in self.pair:
                answer = []
            query = QUESTIONS[name][language]
            for form in FORMS:
                assert form(db, language, query) == answer, (query, form.__name__)
            for statement in statements:
                assert column(db, statement) == answer, statement
        if "union" not in self.pair:
            assert column(db, "SELECT name FROM painters") == sorted([*ANSWERS["painters"], *newcomers])
        assert value(db, "SELECT array_agg(focus::text) FROM shacl_validate_text(%s)", [BUSY]) == \
            ["http://e/rubens"]


@pytest.fixture
def primary(role, new_database, pair):
    """The role, and a database on the server that has a standby if the test needs one."""
    port = 5433 if "standby" in pair else None
    name = role(port)
    with new_database(port=port) as db:
        yield name, db


@pytest.mark.parametrize("pair", PAIRS, ids="+".join)
def test_answers_before_and_after_a_write(primary, restored, standby_of, pair):
    user, db = primary
    setting = Setting(db, pair)
    for store in {"rdf", *setting.stores} if "role" in pair else []:
        access = "write" if store in setting.stores else "read"
        db.execute("SELECT rdf_grant(%s, %s, %s)", [user, access, store])
    if "restored" in pair:
        db = restored(db)
    reader = standby_of(db) if "standby" in pair else db
    if "role" in pair:
        db.execute(f"SET SESSION AUTHORIZATION {user}")
        reader.execute(f"SET SESSION AUTHORIZATION {user}")
    setting.check(reader)

    for store in setting.stores:
        db.execute("SELECT sparql_update(%s, store => %s)", [GRIS, store])
    if "shapes" in pair:
        with pytest.raises(psycopg.errors.CheckViolation):
            db.execute("SELECT rql_update('insert Cubist(<http://e/nameless>)')")
    until(lambda: value(reader, "SELECT count(*) FROM rql('Cubist')") == 2 and
          value(reader, "SELECT count(*) FROM rql('year')") == 3)
    setting.check(reader, "Gris")
    for store in setting.stores:
        assert problems(reader, store) == []
