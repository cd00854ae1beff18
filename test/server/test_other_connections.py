"""What a write does to connections that are at work beside it."""

import concurrent.futures
import time

import pytest
from stores import column, load, messages_of, problems, value

DATA = ":a a :C ; :p :b . :e a rdfs:Class . :empty rdfs:domain :C ."


@pytest.mark.parametrize("during", [False, True])
def test_an_older_snapshot_sees_nothing_of_a_new_store(db, connect, during):
    reader = connect()
    if not during:
        reader.execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
    with db.transaction():
        load(db, DATA)
        if during:
            reader.execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
    for table in '"C"', "p", "_resources":
        assert value(reader, f"SELECT count(*) FROM rdf.{table}") == 0


@pytest.mark.parametrize("build, change", [
    ("CREATE INDEX CONCURRENTLY ON rdf.p (origin)", ':c :p "first literal", 7 .'),
    ("CREATE INDEX CONCURRENTLY ON rdf.p (origin)", ":g { :c :p :d }"),
    ("CREATE INDEX CONCURRENTLY ON rdf.p (origin)", ":q rdfs:subPropertyOf :p . :p rdfs:subPropertyOf :o ."),
    ("CREATE INDEX CONCURRENTLY ON rdf.empty (origin)", ":c :empty :d ."),
    ("CREATE INDEX CONCURRENTLY ON rdf._statements (origin)", ":c :new :d ."),
    ('REINDEX TABLE CONCURRENTLY rdf."C"', ":D rdfs:subClassOf :C . :d a :D ."),
    ("REINDEX TABLE CONCURRENTLY rdf._classes", ":D rdfs:subClassOf :C . :d a :D ."),
    ("REINDEX TABLE CONCURRENTLY rdf._resources", " ".join(f":s{it} :p :b ." for it in range(200))),
], ids=range(8))
def test_a_write_beside_a_concurrent_index_build(db, connect, build, change):
    load(db, DATA)
    builder, watcher = connect(), connect()
    with concurrent.futures.ThreadPoolExecutor() as pool:
        with db.transaction():
            load(db, ":c a :C ; :p :b .")
            db.execute("LOCK rdf._statements IN ROW EXCLUSIVE MODE")
            building = pool.submit(builder.execute, build)
            while not value(watcher, "SELECT pg_blocking_pids(%s)", [builder.info.backend_pid]):
                assert not building.done()
                time.sleep(0.01)
            assert (load(db, change) > 0, load(db, change)) == (True, 0)
        building.result()
    assert problems(db) == []
    load(db, ":z :p :b .")
    assert (value(db, "SELECT count(*) FROM rdf._tables WHERE features >= 256"), problems(db)) == (0, [])
    assert value(db, "SELECT count(*) FROM pg_index WHERE NOT indisvalid") == 0


@pytest.mark.parametrize("change", ["rdf_clear()", "rdf_remove(NULL, 'e:p')", "rdf_clear(), rdf_maintain()",
                                    "rdf_load_query('SELECT ''e:t'' || i, ''e:p'', now() FROM numbers')"])
@pytest.mark.parametrize("is_savepoint", [False, True])
def test_a_rollback_leaves_the_estimates(db, change, is_savepoint):
    db.execute("""CREATE TABLE numbers AS SELECT generate_series(1, 500) AS i;
                  SELECT rdf_load_query('SELECT ''e:s'' || i, ''e:p'', i FROM numbers')""")
    estimates = "SELECT (relname, reltuples)::text FROM pg_class WHERE relnamespace = 'rdf'::regnamespace"
    before = column(db, estimates)
    assert "(p,500)" in before
    db.execute(f"BEGIN; SAVEPOINT s; SELECT {change}")
    db.execute("ROLLBACK TO s; COMMIT" if is_savepoint else "ROLLBACK")
    assert column(db, estimates) == before


def test_settings_outlast_a_parallel_plan_that_loads_the_library(db, connect):
    db.execute("""SELECT rdf_load_query($$SELECT 'e:s' || i, 'e:p', i FROM generate_series(1, 2000) i$$,
                                        store => 'tenant', graph => 'e:g')""")
    # The planner would load the library to estimate a comparison of terms.
    settings = ("rqlstore.store=tenant rqlstore.union_default_graph=on rqlstore.uri_cache=1MB "
                "parallel_setup_cost=0 parallel_tuple_cost=0 min_parallel_table_scan_size=0")
    other = connect(options=" ".join(f"-c {it}" for it in settings.split()))
    messages = messages_of(other)
    assert len(other.execute("SELECT value FROM tenant.p WHERE subject % 2 = 0").fetchall()) == 1000
    assert [value(other, f"SHOW rqlstore.{it}") for it in ("store", "uri_cache")] == ["tenant", "1MB"]
    assert value(other, "SELECT * FROM sparql('ASK { ?s <e:p> 7 }')")
    assert value(other, "SELECT setting FROM pg_settings WHERE name = 'rqlstore.store'") == "tenant"
    assert messages == []


def test_a_prepared_statement_notices_another_connections_change(db, connect):
    load(db, ":a :p 1 .")
    db.execute("""CREATE FUNCTION f() RETURNS SETOF text LANGUAGE plpgsql AS $$ DECLARE r record; BEGIN
                  FOR r IN SELECT * FROM sparql('SELECT ?o { ?s :p ?o }')
                  LOOP RETURN NEXT r.o::text; END LOOP; END $$;
                  PREPARE q AS SELECT * FROM rql('select O from {S}p{O}')""")
    with db.transaction(force_rollback=True):
        assert column(db, "EXECUTE q") == [1]
        load(connect(), ':b :p "007" .')
        with pytest.raises(Exception, match="cached plan must not change result type"):
            db.execute("EXECUTE q")
    assert column(db, "SELECT f()") == ["007", "1"]
