"""Unions of shards on three other servers, beside one store that holds it all."""

import json
import threading
import time

import psycopg
import pytest

from answers import ask

PREFIXES = "@prefix : <ex:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> ."
DATA = PREFIXES + """
    :Painter rdfs:subClassOf :Artist . :Sculptor rdfs:subClassOf :Artist .
    :paints rdfs:subPropertyOf :creates .
    :Artist a rdfs:Class ; rdfs:label "Artist"@en ; :note [ :by :critic ] . :creates rdfs:domain :Artist .
    :top :list (:a1 :a2 "three") . <http://www.example.org/x> :name "short" .
""" + "".join(f""":a{n} a :{'Painter' if n % 3 else 'Sculptor'} ; :name "artist {n}" ; :born {1800 + n % 50} ;
                   :school :s{n % 20} ; :taught :a{n // 2} {f'; :paints :w{n}' if n % 4 else ''} .
                   :w{n} :title "work {n}" ; :price {n * 1.5} .""" for n in range(1000))
DATA += "".join(f':s{n} :city "city {n}" .' for n in range(20))

SPARQL = [
    "SELECT * { ?a a :Artist ; :name ?n ; :born ?b OPTIONAL { ?a :creates ?w } FILTER(?b > 1840) }",
    "SELECT * { ?s :city 'city 3' . ?a :school ?s ; :paints ?w . ?w :title ?t }",
    "SELECT ?s (COUNT(*) AS ?n) (AVG(?b) AS ?v) (MIN(?b) AS ?l) (MAX(?b) AS ?h) "
    "{ ?a :school ?s ; :born ?b } GROUP BY ?s",
    "SELECT (MIN(?n) AS ?l) (COUNT(?n) AS ?c) (GROUP_CONCAT(?n) AS ?g) "
    "{ ?a :name ?n FILTER(?n = 'artist 7') }",
    "SELECT (COUNT(DISTINCT ?b) AS ?n) (SUM(?b) AS ?s) { ?a :born ?b }",
    "SELECT (COUNT(*) AS ?n) (SAMPLE(?p) AS ?o) { ?s ?p 'nothing' }",
    "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }",
    "SELECT ?w ?p { ?w :price ?p } ORDER BY DESC(?p) LIMIT 5 OFFSET 3",
    "SELECT * { :a999 :taught+ ?t }",
    "SELECT * { :Painter ?p ?o }",
    "SELECT * { ?c rdfs:subClassOf :Artist }",
    "SELECT * { VALUES ?a { :a1 :a2 :nobody } { ?a :name ?x } UNION { ?a :born ?x } }",
    "SELECT * { ?a :school :s4 FILTER NOT EXISTS { ?a :paints ?w . ?w :price ?p FILTER(?p > 500) } }",
    "SELECT ?a ?s { (?a ?s) <http://jena.apache.org/text#query> (:name '17') }",
    "DESCRIBE :Artist",
    "ASK { :a1 a :Sculptor }",
]
RQL = [
    "subClassOf(Artist)", "Property", "count(Artist)", "select X, $C from $C{X}.born{B} where B = 1801",
    "select @P, Y from {X}@P{Y} where X = &www.example.org/x", "select M from {X}list{L}, L{M}",
]


@pytest.fixture
def filled(db, shards):
    db.execute("SELECT rdf_load_text(%s)", [DATA])
    for shard in shards:
        shard.execute("SELECT rdf_load_text(%s, 'part')", [DATA])
    db.execute("SET rqlstore.store = everything")
    return shards


def on_both(db, answer):
    answers = []
    for store in ("rdf", "everything"):
        db.execute(f"SET rqlstore.store = {store}")
        answers.append(sorted(answer(), key=repr))
    return answers


def plan_nodes(db, query):
    def walk(node):
        yield node
        for child in node.get("Plans", []):
            yield from walk(child)

    explain = f"EXPLAIN (ANALYZE, VERBOSE, FORMAT JSON) SELECT * FROM sparql($${query}$$)"
    return list(walk(db.execute(explain).fetchone()[0][0]["Plan"]))


def rows_received(db, query):
    """EXPLAIN rounds the rows of a loop."""
    nodes = [node for node in plan_nodes(db, query) if node.get("Function Name") == "rdf_unpack"]
    rows = sum(node["Actual Rows"] * node["Actual Loops"] for node in nodes)
    return pytest.approx(rows, abs=len(nodes) * 1.5)


def test_answers_of_one_store(db, filled):
    queries = [*(("sparql", each) for each in SPARQL), *(("rql", each) for each in RQL),
               ("rdql", "SELECT ?a, ?t WHERE (?a <ex:paints> ?w), (?w <ex:title> ?t) AND ?t =~ /7$/")]
    for level in ("hierarchy", "none"):
        db.execute("SELECT rdf_set_inference(%s, store) FROM rdf_stores", [level])
        for language, query in queries:
            whole, united = on_both(db, lambda: ask(db, language, query))
            assert united == whole and (whole or level == "none"), query


def test_parameters_and_prepared_statements(db, filled):
    db.execute("PREPARE born(jsonb) AS SELECT count(*) FROM sparql('SELECT * { ?a :born ?b }', $1)")
    db.execute("PREPARE artists AS SELECT count(*) FROM rql('Artist')")
    for params, count in [({"b": 1801}, 20), ({"a": {"uri": "ex:a7"}}, 1), ({"a": None}, 0),
                          ({"a": [{"uri": "ex:a1"}, {"uri": "ex:a2"}], "b": [1801, 1803]}, 1)]:
        assert db.execute(f"EXECUTE born('{json.dumps(params)}')").fetchone() == (count,)
    assert db.execute("EXECUTE artists").fetchone() == (1000,)
    for shard in filled:
        shard.execute("SELECT sparql_update(%s::text, store => 'part')",
                      ["INSERT DATA { :Poet rdfs:subClassOf :Artist . [] a :Poet }"])
    assert db.execute("EXECUTE artists").fetchone() == (1001,)
    assert db.execute("SELECT b FROM sparql('SELECT * { ?a :born ?b }') WHERE a = 'ex:a7'").fetchall() == [
        (1807, )
    ]


def test_export_and_triples(db, filled):
    for connection, store in [(db, "rdf"), *((shard, "part") for shard in filled)]:
        connection.execute("SELECT rdf_add('ex:a1', 'ex:name', '\"one\"', 'ex:g', %s)", [store])
    calls = [
        "rdf_export('turtle')", "rdf_export('trig', 'schema')",
        "rdf_export('nquads', 'data', inferred => true)", "rdf_export('rdfxml', graph => 'ex:g')",
        "rdf_export('ntriples', graph => '')", "rdf_triples()", "rdf_triples('ex:a1', inferred => true)",
        "rdf_triples(predicate => 'ex:creates', inferred => true)", "rdf_triples(graph => 'ex:g')",
        "rdf_triples_by_value(object => '1801.0')", "rdf_describe('ex:Artist')"
    ]
    for call in calls:
        whole, united = on_both(db, lambda: db.execute(f"SELECT * FROM {call}").fetchall())
        assert whole and united == whole, call
    with pytest.raises(psycopg.errors.UndefinedObject, match="no graph <ex:h>"):
        db.execute("SELECT rdf_export(graph => 'ex:h')")


def test_work_is_done_on_the_shards(db, filled):
    assert rows_received(
        db, "SELECT * { ?a :name ?n ; :born ?b OPTIONAL { ?a :paints ?w } FILTER(?b = 1801) }") == 20
    assert rows_received(db, "SELECT * { ?w :price ?p } ORDER BY ?p LIMIT 5") == 15
    assert rows_received(db, "SELECT ?s (AVG(?b) AS ?v) { ?a :school ?s ; :born ?b } GROUP BY ?s") == 60
    assert rows_received(db,
                         "SELECT * { ?s :city 'city 3' . ?a :school ?s ; :paints ?w . ?w :title ?t }") == 101
    scans = [node for node in plan_nodes(db, "SELECT * { ?a :born 1801 }") if "Remote SQL" in node]
    assert [scan["Async Capable"] for scan in scans] == [True] * 3
    assert all("<ex:born>" in scan["Remote SQL"] for scan in scans)
    assert sum("Remote SQL" in node for node in plan_nodes(db, "SELECT * { :a1 :born ?b }")) == 1


def test_faulty_members_are_named(db, filled):
    def fails(message, query="SELECT * FROM rql('Artist')"):
        with pytest.raises(psycopg.DatabaseError, match=message):
            db.execute(query)

    fails('shard 2 of 3 is missing', "SELECT rdf_create_union('few', '{s1.part, s3.part}')")
    fails('member "s1.none": store "none" does not exist', "SELECT rdf_create_union('odd', '{s1.none}')")
    fails('member "everything" is a union', "SELECT rdf_create_union('odd', '{everything}')")
    filled[0].execute("SELECT rdf_load_text(%s, 'part')", [PREFIXES + ":Poet rdfs:subClassOf :Artist ."])
    fails('member "s1.part" has another schema than "s2.part"')
    filled[0].execute("SELECT rdf_remove('ex:Poet', store => 'part')")
    assert len(ask(db, "rql", "Artist")) == 1000
    filled[2].execute("SELECT rdf_drop_store('part'), rdf_create_store('part', shard => 2, shards => 3)")
    fails('shard 3 of 3 is missing')
    db.execute("ALTER SERVER s2 OPTIONS (SET port '5431')")
    fails('member "s2.part": could not connect')
    db.execute("DROP SERVER s1 CASCADE")
    fails('has lost the server of member 1')


def test_a_member_that_ends_in_mid_answer(db, filled):
    with pytest.raises(psycopg.DatabaseError, match="s2.part"), db.transaction():
        ask(db, "rql", "Artist")
        filled[1].execute("""SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
                             WHERE application_name = 'postgres_fdw' AND datname = current_database()""")
        ask(db, "rql", "Artist")


def test_cancel_reaches_the_members(db, filled):
    def is_asked(shard):
        return shard.execute("""SELECT count(*) FROM pg_stat_activity WHERE application_name = 'postgres_fdw'
                                AND state = 'active' AND datname = current_database()""").fetchone() == (1,)

    def cancel_once_all_work():
        deadline = time.monotonic() + 20
        while time.monotonic() < deadline and not seen:
            seen.extend([True] * all(map(is_asked, filled)))
        db.cancel()

    seen = []
    ask(db, "rql", "Artist")
    canceller = threading.Timer(0.5, cancel_once_all_work)
    canceller.start()
    names = " ".join(f"?a ?p{n} ?o{n} ." for n in range(10))
    texts = ", ".join(f"STR(?o{n})" for n in range(10))
    with pytest.raises(psycopg.errors.QueryCanceled):
        ask(db, "sparql", f"SELECT (COUNT(*) AS ?n) {{ {names} FILTER(CONCAT({texts}) = '') }}")
    canceller.join()
    assert seen and not any(map(is_asked, filled))


def test_mappings_and_grants_decide(db, filled):
    def fails(message):
        with pytest.raises(psycopg.DatabaseError, match=message):
            db.execute("SET ROLE pg_monitor; SELECT * FROM rql('Artist')")

    fails('permission denied for store "everything"')
    db.execute("SELECT rdf_grant('pg_monitor')")
    fails('member "s1.part": user mapping not found')
    for number, shard in enumerate(filled, 1):
        shard.execute(f"CREATE ROLE {shard.info.dbname} LOGIN")
        db.execute(f"""CREATE USER MAPPING FOR pg_monitor SERVER s{number}
                       OPTIONS (user '{shard.info.dbname}', password_required 'false')""")
    for number, shard in enumerate(filled, 1):
        fails(f'member "s{number}.part": permission denied for store "part"')
        shard.execute("SELECT rdf_grant(%s, 'read', 'part')", [shard.info.dbname])
    db.execute("SET ROLE pg_monitor")
    assert len(ask(db, "rql", "Artist")) == 1000
