"""Joins and counts on more rows than a batch or work_mem holds, against answers that Python computes."""

import collections

import psycopg
import pytest
from answers import ask

NODES = 12000
KNOWS = {(i, target % NODES) for i in range(NODES) if i % 5 for target in (i * 7 + 1, i // 3, i % 20)}
NAMES = {(i, f"name {i % 7001} " + "x" * (i % 200)) for i in range(NODES) if i % 3}
NAMED = {i for i, _ in NAMES}
OUT = collections.Counter(source for source, _ in KNOWS)
IN = collections.Counter(target for _, target in KNOWS)
BEARERS = collections.Counter(name for _, name in NAMES)

COUNTS = {
    "?a :knows ?b . ?c :knows ?b": sum(count * count for count in IN.values()),
    "?a :knows ?b . ?b :knows ?c FILTER (?a != ?c)":
        sum(OUT[b] - ((b, a) in KNOWS) for a, b in KNOWS),
    "?a :knows ?b . ?b :knows ?a": sum((b, a) in KNOWS for a, b in KNOWS),
    "?a :name ?n OPTIONAL { ?a :knows ?b }": sum(max(OUT[a], 1) for a in NAMED),
    "?a :knows ?b OPTIONAL { ?b :name ?n }": len(KNOWS),
    "?a :knows ?b MINUS { ?b :name ?n }": sum(b not in NAMED for _, b in KNOWS),
    "?a :name ?n FILTER EXISTS { ?b :knows ?a }": len(NAMED & IN.keys()),
    "?a :name ?n . ?b :name ?n": sum(count * count for count in BEARERS.values()),
    "{ SELECT DISTINCT ?n ?b { ?a :name ?n ; :knows ?b } }":
        len({(name, b % NODES) for a, name in NAMES if a % 5 for b in (a * 7 + 1, a // 3, a % 20)}),
    "{ SELECT DISTINCT ?o { ?s ?p ?o } }": len(IN) + len(BEARERS),
    "?s ?p ?o FILTER (STRENDS(STR(?s), '7'))": sum(s % 10 == 7 for s, _ in KNOWS | NAMES),
    "VALUES ?b { :0 :1 :2 } { SELECT ?b (COUNT(*) AS ?n) { ?a :knows ?b ; :name ?m } GROUP BY ?b }":
        sum(any((a, b) in KNOWS for a in NAMED) for b in range(3)),
}
LITTLE_MEMORY = "SET work_mem = '64kB'; SET enable_sort = off; SET enable_nestloop = off"
PARALLEL = ("SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0; SET min_parallel_table_scan_size = 0;"
            "SET enable_nestloop = off")


@pytest.fixture(scope="module")
def loaded(new_database):
    with new_database() as db:
        lines = [f"<e:{a}> <e:knows> <e:{b}> ." for a, b in KNOWS]
        lines += [f'<e:{a}> <e:name> "{name}" .' for a, name in NAMES]
        db.execute("SELECT rdf_load_text(%s, format => 'ntriples')", ["\n".join(lines)])
        yield db


@pytest.fixture
def social(loaded):
    yield loaded
    loaded.execute("RESET ALL")


def count_of(pattern):
    return f"PREFIX : <e:> SELECT (COUNT(*) AS ?count) {{ {pattern} }}"


def explained(db, query):
    return "\n".join(line for line, in db.execute(f"EXPLAIN ANALYZE SELECT * FROM sparql($q${query}$q$)"))


@pytest.mark.parametrize("settings", ["", LITTLE_MEMORY, PARALLEL, f"{PARALLEL}; {LITTLE_MEMORY}"])
def test_counts(social, settings):
    social.execute(settings or "RESET ALL")
    # Row by row, the first would take long.
    for pattern, count in list(COUNTS.items())["work_mem" in settings:]:
        assert ask(social, "sparql", count_of(pattern)) == [(str(count),)], pattern


@pytest.mark.parametrize("settings", ["", LITTLE_MEMORY, PARALLEL])
def test_groups(social, settings):
    social.execute(settings or "RESET ALL")
    query = ("PREFIX : <e:> SELECT ?n (COUNT(?b) AS ?known) (COUNT(*) AS ?rows) "
             "{ ?a :name ?n OPTIONAL { ?a :knows ?b } } GROUP BY ?n")
    known, rows = collections.Counter(), collections.Counter()
    for a, name in NAMES:
        known[name] += OUT[a]
        rows[name] += max(OUT[a], 1)
    assert sorted(ask(social, "sparql", query)) == sorted((it, str(known[it]), str(rows[it])) for it in rows)


def test_plans_use_what_is_tested(social):
    query = count_of("?a :name ?n . ?b :name ?n")
    assert "rqlstore batches" in explained(social, query)
    assert "Row by Row" not in explained(social, query)
    social.execute(LITTLE_MEMORY)
    assert "Ran Row by Row" in explained(social, query)
    social.execute("RESET ALL;" + PARALLEL)
    plan = explained(social, count_of("?a :knows ?b MINUS { ?b :name ?n }"))
    assert plan.index("Gather") < plan.index("rqlstore batches")


def test_a_limit_leaves_no_file_open(social):
    notices = []
    social.add_notice_handler(notices.append)
    social.execute(LITTLE_MEMORY)
    assert len(ask(social, "sparql", "SELECT DISTINCT ?s ?o { ?s <e:knows> ?o } LIMIT 3")) == 3
    assert not notices


def test_a_count_can_be_cancelled(social):
    social.execute("SET statement_timeout = 100")
    with pytest.raises(psycopg.errors.QueryCanceled):
        ask(social, "sparql", count_of("?a :knows ?b . ?c :knows ?b . ?d :knows ?b "
                                       "FILTER (?a != ?c && ?c != ?d && ?a != ?d)"))


def test_rows_of_other_transactions_stay_unseen(social):
    pattern = "?a :knows ?b MINUS { ?b :name ?n }"
    with psycopg.connect(dbname=social.info.dbname) as writer:
        writer.execute("SELECT rdf_remove(NULL, 'e:knows', 'e:3'::rdf_uri)")
        assert ask(writer, "sparql", count_of(pattern)) == [(str(COUNTS[pattern] - IN[3]),)]
        assert ask(social, "sparql", count_of(pattern)) == [(str(COUNTS[pattern]),)]
        writer.rollback()


def test_large_values_end_a_batch_early(social):
    query = """SELECT count(*), count(DISTINCT a), min(length(long)) FROM (
        SELECT a, repeat(n, 2000) AS long
        FROM sparql_rows('SELECT ?a ?n { ?a <e:name> ?n MINUS { ?a <e:knows> ?b } }')
        AS t(a text, n text) OFFSET 0) AS wide"""
    lonely = [name for a, name in NAMES if a not in OUT]
    assert social.execute(query).fetchone() == (len(lonely), len(lonely), 2000 * min(map(len, lonely)))


def test_a_node_below_the_batches_keeps_its_table_when_they_run_out_of_room(social):
    social.execute(LITTLE_MEMORY + "; SET join_collapse_limit = 1")
    # A join on text has no operator, and keeps its small hash table from one scan to the next.
    side = """(SELECT t.n FROM sparql_rows('SELECT ?a ?n { ?a <e:name> ?n }') AS t(a text, n rdf_term)
               JOIN generate_series(0, 9) AS digit ON digit::text = right(t.a, 1) OFFSET 0)"""
    query = f"SELECT count(*) FROM {side} AS one JOIN {side} AS other USING (n)"
    assert "Ran Row by Row" in "\n".join(line for line, in social.execute("EXPLAIN ANALYZE " + query))
    assert social.execute(query).fetchone() == (sum(count * count for count in BEARERS.values()),)
