"""Dumps of stores to which users have added things, and dumps without data."""

import psycopg
import pytest
from stores import column, load, problems, value

DATA = ':B rdfs:subClassOf :A . <http://e/item/17> a :B ; :name "bolt" ; :size 5 .'
INDEXES = "SELECT indexname FROM pg_indexes WHERE schemaname = 'rdf'"
NAME_OF_17 = "SELECT * FROM sparql('SELECT ?n { <http://e/item/17> :name ?n }')"


@pytest.mark.parametrize("index", [
    "_resources ((substring(uri::text FROM '[0-9]+$')::bigint))", "_resources ((-rdf_uri_key(uri)))",
    "_resources (rdf_uri_key(uri)) WHERE id < 0", "_resources (rdf_uri_key(rdf_uri(uri::text || 'x')))",
    "_resources USING hash (id)", "_resources (rdf_uri_key(uri), id)", "_resources (id DESC)",
    "name (subject, rdf_lexical(value))", "name (subject, object) WHERE object > 0", '"B" USING brin (id)'])
def test_own_indexes_are_not_taken_for_ours(db, restored, index):
    load(db, DATA)
    db.execute(f"CREATE INDEX _a_first_name ON rdf.{index}")
    for ours in set(column(db, INDEXES)) - {"_a_first_name"}:
        db.execute(f'REINDEX INDEX CONCURRENTLY rdf."{ours}"')
    for each in db, restored(db):
        assert value(each, NAME_OF_17) == "bolt"
        assert (load(each, DATA), load(each, '<http://e/item/18> a :B ; :name "nut" .')) == (0, 2)
        assert problems(each) == []


def test_an_own_index_does_not_stand_in_for_a_missing_one(db):
    load(db, DATA)
    db.execute("""DROP INDEX rdf.name_subject_object_idx;
                  CREATE INDEX ON rdf.name (subject, object) WHERE false;
                  SET quote_all_identifiers = on""")
    assert problems(db) == [("index", "name", "an index is missing: btree (subject, object)")]
    assert load(db, DATA) == 0


def test_views_keep_their_store(db, restored):
    load(db, DATA)
    db.execute("""CREATE VIEW a AS SELECT * FROM sparql_rows('SELECT ?n { ?x :name ?n }') t(n text);
        /* so */ CREATE VIEW b AS SELECT r ->> 'n' FROM rql('select N from {X}name{N}', NULL, NULL) r;
        CREATE VIEW c AS SELECT (SELECT rdql(params => NULL,
            query => 'SELECT ?n WHERE (?x <http://e/name> ?n)') ->> 'n');
        CREATE MATERIALIZED VIEW d AS SELECT n
            FROM rql_rows('select N from {X}name{N}', store => NULL) t(n text)""")
    for each in db, restored(db):
        each.execute("SET rqlstore.store = other; REFRESH MATERIALIZED VIEW d")
        load(each, ':z :name "other" .')
        assert [column(each, f"TABLE {view}") for view in "abcd"] == [["bolt"]] * 4


@pytest.fixture
def blank(db, restored):
    load(db, DATA)
    db.execute("""CREATE VIEW bs AS SELECT uri FROM rdf."B"; CREATE VIEW names AS
                  SELECT * FROM sparql('SELECT ?n { ?x <http://e/name> ?n }')""")
    return restored(db, "--schema-only")


def test_a_store_without_its_data_is_empty(blank):
    for query in "names", "rdf_export('nquads')", "rdf_triples()", "rdf_validate()":
        assert column(blank, f"SELECT * FROM {query}") == []
    assert blank.execute("SELECT store, triples FROM rdf_stores").fetchall() == [("rdf", 0)]
    assert problems(blank) == []


def test_a_store_without_its_data_takes_a_load(blank):
    assert column(blank, "TABLE names") == []
    indexes = column(blank, INDEXES)
    assert load(blank, DATA) == 4
    assert (column(blank, "TABLE names"), column(blank, "TABLE bs")) == (["bolt"], ["http://e/item/17"])
    assert column(blank, INDEXES) == indexes
    assert problems(blank) == []


def test_a_store_without_its_data_can_be_created(blank):
    blank.execute("SELECT rdf_create_store(table_limit => 0)")
    load(blank, DATA)
    assert (value(blank, "SELECT tables FROM rdf_stores"), problems(blank)) == (0, [])


def test_a_store_without_its_data_can_be_dropped(blank):
    blank.execute("DROP VIEW bs; SELECT rdf_drop_store()")
    assert value(blank, "SELECT to_regnamespace('rdf')") is None


def test_a_store_with_part_of_its_data_says_so(db, restored):
    load(db, DATA)
    copy = restored(db, "--exclude-table-data=rdf._store")
    for statement in NAME_OF_17, "SELECT rdf_add('e:a', 'e:b', 'e:c')":
        with pytest.raises(psycopg.errors.DataCorrupted, match="is incomplete"):
            copy.execute(statement)
    copy.execute("SELECT rdf_drop_store()")
    assert value(copy, "SELECT to_regnamespace('rdf')") is None


def test_shards_unions_and_concurrent_writers(db, restored):
    for number in 1, 2:
        db.execute(f"""SELECT rdf_create_store('part{number}', shard => {number}, shards => 2);
                       SET rqlstore.store = part{number}; SELECT rdf_set_writers('concurrent')""")
        load(db, DATA)
    db.execute("RESET rqlstore.store; SELECT rdf_create_union('rdf', '{part1, part2}')")
    copy = restored(db)
    assert value(copy, NAME_OF_17) == "bolt"
    assert value(
        copy,
        "SELECT sum(rdf_add('ex:a', 'ex:b', 'ex:c', store => 'part' || n)) FROM generate_series(1, 2) n") == 1
    assert value(copy, "SELECT count(*) FROM part1._settings WHERE value = 'concurrent'") == 1


def test_enforced_shapes(db, restored):
    db.execute("""SELECT rdf_load_text('@prefix sh: <http://www.w3.org/ns/shacl#> .
                      <a:S> sh:targetSubjectsOf <a:p> ; sh:class <a:C> .', graph => 'a:shapes');
                  SELECT shacl_enforce('a:shapes')""")
    copy = restored(db)
    with pytest.raises(psycopg.errors.CheckViolation, match="<a:s> must be an instance of <a:C>"):
        copy.execute("SELECT rdf_add('a:s', 'a:p', 'a:o')")
    assert value(copy, "SELECT triples FROM rdf_load_text('<a:s> a <a:C> ; <a:p> 1 .')") == 2
