"""Named columns, probing joins and word search, where that takes drivers, other connections or real data."""

import threading

import psycopg
import pytest
from answers import load as load_file
from answers import rql
from psycopg import sql
from stores import column, load, problems, value

NAMES = "rql('select X, N from {X}name{N}')"


@pytest.fixture
def big(db):
    db.execute("""
        SELECT rdf_load_query($$SELECT 'http://e/s' || i, 'http://e/' || p, o
        FROM generate_series(1, 20000) i,
            LATERAL (VALUES ('name', rdf_literal('n' || i)::rdf_term), ('size', i::rdf_term),
                            ('next', ('http://e/s' || i / 2)::rdf_term),
                            ('made', (DATE '2000-01-01' + i)::rdf_term)) t(p, o)$$);
        CREATE TABLE one (uri text, name varchar, size integer, made date);
        INSERT INTO one VALUES ('http://e/s7', 'n7', 7, '2000-01-08'); ANALYZE one""")
    load(db, ":alias rdfs:subPropertyOf :name . :s1 :alias 'first' .")
    return db


def rows_read(db, statement):
    def most(plan):
        rows = (plan["Actual Rows"] + plan.get("Rows Removed by Filter", 0)) * plan["Actual Loops"]
        return max([rows, *map(most, plan.get("Plans", []))])

    return most(value(db, f"EXPLAIN (ANALYZE, FORMAT JSON) {statement}")[0]["Plan"])


@pytest.mark.parametrize("options", [{}, {"prepare": True}, {"binary": True}])
def test_a_first_statement_names_columns_by_the_extended_protocol(db, connect, options):
    load(db, ":a :name 'A' . :b :name 'B' .")
    statement = f"SELECT n FROM {NAMES} WHERE x::text = %s AND n > %s"
    assert connect().execute(statement, ["http://e/b", "A"], **options).fetchall() == [("B",)]


@pytest.mark.parametrize("query", [
    "SELECT * { ?uri :name ?name ; :size ?size ; :made ?made }",
    "SELECT DISTINCT * { ?uri :size ?size OPTIONAL { ?uri :name ?name ; :made ?made } }",
    "SELECT ?uri ?name ?size ?made (COUNT(?n) AS ?c)"
    " { ?uri :name ?name ; :size ?size ; :made ?made ; :next+ ?n }"
    "GROUP BY ?uri ?name ?size ?made"
])
def test_joins_and_lists_read_few_rows(big, query):
    big.execute(sql.SQL("CREATE VIEW v AS SELECT * FROM sparql({})").format(query))
    for key in ["uri", "name", "size", "made"]:
        constant = sql.Literal(value(big, f"SELECT {key} FROM one")).as_string(big)
        for statement in [f"SELECT v.uri FROM one JOIN v ON one.{key} = v.{key}",
                          f"SELECT v.uri FROM one LEFT JOIN v ON v.{key} = one.{key}",
                          f"SELECT uri FROM v WHERE {key} IN (SELECT {key} FROM one)",
                          f"SELECT uri FROM v WHERE {key} IN ({constant}, {constant})",
                          f"SELECT (SELECT uri FROM v WHERE v.{key} = one.{key}) FROM one"]:
            assert column(big, statement) == ["http://e/s7"], statement
            assert rows_read(big, statement) < 100, statement


def test_a_large_table_is_still_hashed(big):
    big.execute("INSERT INTO one SELECT 'http://e/s' || i FROM generate_series(1, 100000) i; ANALYZE one")
    statement = f"SELECT count(*) FROM one JOIN {NAMES} ON x = uri"
    assert value(big, statement) == 20002
    assert "rqlstore probe" not in str(big.execute(f"EXPLAIN {statement}").fetchall())


@pytest.mark.parametrize("change, updated", [("size = 8", [("n7",)]), ("uri = 'http://e/s8'", [])])
def test_an_update_looks_again_at_a_row_that_it_waited_for(big, connect, change, updated):
    other, found = connect(), []
    statement = f"UPDATE one SET name = n FROM {NAMES} WHERE x = uri RETURNING n"
    waiter = threading.Thread(target=lambda: found.extend(other.execute(statement).fetchall()))
    with big.transaction():
        big.execute(f"UPDATE one SET {change}")
        waiter.start()
        while waiter.is_alive() and not value(big, "SELECT pg_blocking_pids(%s)", [other.info.backend_pid]):
            pass
    waiter.join()
    assert found == updated


def test_views_indexes_and_settings_outlast_a_dump_and_reach_readers(role, db, restored):
    reader = role()
    db.execute("SELECT rdf_load_text('<e:a> a <e:C> ; <e:name> \"Old coins\"@en .', graph => 'e:g')")
    db.execute("SELECT rdf_grant(%s)", [reader])
    db.execute(f"""SELECT rdf_set_default_graph('union'), rdf_index_text(), rdf_create_view('things', 'C');
                   CREATE VIEW hits AS SELECT s FROM sparql('SELECT ?s {{ ?s text:query "coin" }}');
                   GRANT SELECT ON things, hits TO {reader}""")
    copy = restored(db)
    copy.execute("SELECT rdf_add('<e:b>', '<e:note>', '\"coin\"')")
    assert value(copy, "SELECT count(*) FROM pg_indexes WHERE indexdef LIKE '%gin (value)%'") == 2
    assert problems(copy) == []
    copy.execute(f"SET ROLE {reader}")
    assert copy.execute(
        "SELECT s::text, name FROM hits LEFT JOIN things ON uri = s ORDER BY 1").fetchall() == [("e:a",
                                                                                                 "Old coins"),
                                                                                                ("e:b", None)]
    for statement in [
            "rdf_index_text('name')", "rdf_set_default_graph('unnamed')", "rdf_set_prefix('p', 'e:')"
    ]:
        with pytest.raises(psycopg.errors.InsufficientPrivilege):
            copy.execute(f"SELECT {statement}")


def test_words_are_found_as_postgresql_finds_them(db, shared, for_server):
    db.execute("SELECT rdf_load(%s), rdf_index_text()", [str(for_server(shared / "real-files/dcterms.rdf"))])
    for words in [
            "resources", "described resource", "the languages of", "identifying -uri", "date or period"
    ]:
        ours = db.execute("SELECT l FROM rql('select L from {X}comment{L} where L matches ?w', %s)",
                          [psycopg.types.json.Jsonb({"w": words})]).fetchall()
        theirs = db.execute(
            """SELECT l FROM rql('select L from {X}comment{L}')
                               WHERE to_tsvector('english', l) @@ websearch_to_tsquery('english', %s)""",
            [words])
        assert ours and sorted(ours) == sorted(theirs), words


def test_a_huge_literal_can_be_indexed(db):
    db.execute("""SELECT rdf_index_text(), rdf_add('<e:a>', '<e:text>',
                      rdf_literal(string_agg(md5(i::text), ' '), language => 'en'))
                      FROM generate_series(1, 100000) i"""
               )
    assert value(db, "SELECT count(*) FROM rdf.text WHERE value @@ rdf_words(md5('5'))") == 1


def test_the_wine_ontology_has_named_top_and_leaf_classes(db, shared, for_server):
    load_file(db, for_server(shared / "real-files/wine.owl"))
    named = {name for name, in rql(db, "named(Class)")}
    links = [(a, b) for a, b in rql(db, "select A, B from Class{A}, superClassOf(A){B}") if {a, b} <= named]
    assert named == {name for name, in rql(db, "Class") if not name.startswith("_:")}
    assert {name for name, in rql(db, "topclass")} == named - {a for a, _ in links}
    assert {name for name, in rql(db, "leafclass")} == named - {b for _, b in links}


def test_a_list_keeps_the_order_of_the_query(db):
    db.execute("""SELECT rdf_load_query($$SELECT 'e:' || i, 'e:n', i FROM generate_series(1, 20000) i$$)""")
    rows = db.execute("""SELECT n FROM sparql('SELECT ?n { ?s <e:n> ?n } ORDER BY DESC(?n)')
                         WHERE n IN (5, 700, 33, 12000, 81)""")
    assert [n for n, in rows] == [12000, 700, 81, 33, 5]
