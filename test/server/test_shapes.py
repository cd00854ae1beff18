"""Queries that differ only in their constants share a plan, unless a constant selects far more or less."""

import json

import pytest
from answers import ask, text_rows
from psycopg import sql

ITEMS = 6000
COMMON, RARE = "red", [f"shade{i}" for i in range(1, 40, 2)]


def colour_of(item):
    return f"shade{item}" if item % 2 else COMMON


@pytest.fixture
def shop(db):
    db.execute("SELECT rdf_load_text(%s, format => 'turtle')", ["@prefix e: <e:> ." + "\n".join(
        f'<e:{i}> <e:colour> <e:{colour_of(i)}> ; <e:label> "{colour_of(i)}" ; <e:price> {i} .'
        for i in range(ITEMS))])
    return db


def plans_kept(db):
    """Their number and their bytes."""
    is_cached = ("parent = 'CacheMemoryContext'" if db.info.server_version < 180000 else
                 "path[level - 1] IN (SELECT path[level] FROM contexts WHERE name = 'CacheMemoryContext')")
    return db.execute(f"""WITH contexts AS MATERIALIZED (TABLE pg_backend_memory_contexts)
        SELECT count(*), sum(total_bytes) FROM contexts WHERE name = 'rqlstore' AND {is_cached}""").fetchone()


def prepared(db, colour):
    if not db.execute("SELECT FROM pg_prepared_statements").fetchall():
        db.execute("PREPARE priced(jsonb) AS SELECT * FROM "
                   "sparql_rows('SELECT ?p { ?i e:colour ?c ; e:price ?p }', $1) AS t(p integer)")
    params = json.dumps({"c": {"uri": f"e:{colour}"}})
    return text_rows(db.execute(sql.SQL("EXECUTE priced({})").format(params)))


def serialized(db, colour):
    document, = db.execute("SELECT sparql_serialize(%s::text)::json",
                           [f"SELECT ?p {{ ?i e:colour e:{colour} ; e:price ?p }}"]).fetchone()
    return [(it["p"]["value"],) for it in document["results"]["bindings"]]


CALLS = {
    "sparql": lambda db, colour: ask(db, "sparql", f"SELECT ?p {{ ?i e:colour e:{colour} ; e:price ?p }}"),
    "literal": lambda db, colour: ask(db, "sparql", f'SELECT ?p {{ ?i e:label "{colour}" ; e:price ?p }}'),
    "rql": lambda db, colour: ask(db, "rql", f"select P from {{I}}colour{{C}}, {{I}}price{{P}} "
                                             f"where C = &e:{colour} "),
    "rdql": lambda db, colour: ask(db, "rdql", f"SELECT ?p WHERE (?i <e:colour> <e:{colour}>) "
                                               "(?i <e:price> ?p)"),
    "params": lambda db, colour: text_rows(db.execute(
        "SELECT * FROM sparql_rows('SELECT ?p { ?i e:label ?c ; e:price ?p }', %s) AS t(p integer)",
        [json.dumps({"c": colour})])),
    "prepared": prepared,
    "serialized": serialized,
}


@pytest.mark.parametrize("call", CALLS)
def test_skewed_constants(shop, call):
    def check(colour):
        prices = sorted(int(price) for price, in CALLS[call](shop, colour))
        assert prices == [item for item in range(ITEMS) if colour_of(item) == colour]

    before = plans_kept(shop)[0]
    for colour in [*RARE, "absent"]:
        check(colour)
    assert plans_kept(shop)[0] == before + 1
    for colour in [COMMON, RARE[0], COMMON, "absent"]:
        check(colour)
    assert plans_kept(shop)[0] == before + 2


def test_a_wider_range_gets_its_own_plan(shop):
    def count(low, high):
        return len(ask(shop, "sparql", f"SELECT ?i {{ ?i e:price ?p FILTER (?p >= {low} && ?p < {high}) }}"))

    assert [count(3001, 3003), count(3005, 3008)] == [2, 3]
    narrow = plans_kept(shop)[0]
    assert count(10, 5010) == 5000
    assert plans_kept(shop)[0] == narrow + 1


def test_a_kept_plan_finds_a_constant_that_comes_later(shop):
    shop.execute("PREPARE later AS SELECT * FROM sparql('SELECT ?i { ?i e:colour e:teal }')")
    assert shop.execute("EXECUTE later").fetchall() == []
    with shop.transaction(force_rollback=True):
        shop.execute("SELECT rdf_add('e:1', 'e:colour', 'e:teal'::rdf_uri)")
        assert shop.execute("EXECUTE later").fetchall() == [("e:1",)]
    assert shop.execute("EXECUTE later").fetchall() == []


def test_an_open_cursor_keeps_its_plan_and_its_constants(shop):
    with shop.transaction():
        for name, colour in [("one", "shade1"), ("other", "shade3")]:
            shop.execute(f"DECLARE {name} CURSOR FOR "
                         f"SELECT * FROM sparql('SELECT ?i {{ ?i e:colour e:{colour} }}')")
        shop.execute("SET rqlstore.plan_cache = 1")
        ask(shop, "sparql", "ASK { ?i e:price 1 }")
        assert shop.execute("FETCH one").fetchall() == [("e:1",)]
        assert shop.execute("FETCH other").fetchall() == [("e:3",)]


def test_plans_stay_within_their_memory(shop):
    shop.execute("SET rqlstore.plan_cache = '256kB'")
    for limit in range(1, 100):
        assert len(ask(shop, "sparql", f"SELECT * {{ ?i e:colour ?c ; e:price ?p }} LIMIT {limit}")) == limit
    count, size = plans_kept(shop)
    assert count > 1 and size <= 256 * 1024


@pytest.mark.parametrize("statement", [
    "UPDATE stock SET seen = true FROM {} WHERE item = t.o RETURNING item",
    "DELETE FROM stock WHERE item IN (SELECT o FROM {}) RETURNING item",
    "SELECT item FROM stock, {} WHERE item = t.o FOR UPDATE",
    "WITH gone AS (DELETE FROM stock USING {} WHERE item = t.o RETURNING item) TABLE gone"])
def test_a_variable_predicate_in_a_statement_that_locks_rows(shop, statement):
    shop.execute("CREATE TABLE stock (item text, seen boolean)")
    shop.execute("INSERT INTO stock VALUES ('shade1'), ('blue')")
    call = "sparql_rows('SELECT ?o { e:1 ?p ?o }') AS t(o text)"
    assert shop.execute(statement.format(call)).fetchall() == [("shade1",)]
