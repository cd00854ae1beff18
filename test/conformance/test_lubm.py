"""The Lehigh University Benchmark on one university: the official answers, at three table limits."""

import csv

import pytest

from answers import ask, create_store, load, rql


@pytest.fixture(scope="module")
def sources(shared, lubm, for_server):
    schema = [for_server(shared / "lubm" / name) for name in ("univ-bench.owl", "explicit-subclasses.ttl")]
    return [*schema, lubm]


@pytest.fixture(scope="module", params=[None, 5, 0], ids=lambda limit: f"limit={limit}")
def university(request, new_database, sources):
    with new_database() as db:
        create_store(db, request.param)
        for source in sources:
            load(db, source)
        yield db


@pytest.fixture(scope="module")
def queries(shared):
    with open(shared / "lubm/queries.tsv", encoding="utf-8") as lines:
        return {row["id"]: row for row in csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)}


def official_answer(shared, number):
    with open(shared / f"lubm/answers/q{number}.csv", encoding="utf-8") as lines:
        _header, *rows = map(tuple, csv.reader(lines))
    return sorted(rows)


@pytest.mark.parametrize("number", range(1, 15))
def test_official_answer(university, queries, shared, number):
    query = queries[f"Q{number}"]
    official = official_answer(shared, number)
    assert len(official) == int(query["rows_lubm1"])
    assert sorted(rql(university, query["rql"])) == official
    assert sorted(ask(university, "sparql", query["sparql"])) == official


def test_loading_again_adds_nothing(university, lubm):
    """Only the data is loaded again: the ontology has blank nodes, which are new in each load."""
    count = "SELECT count(*) FROM rdf_triples()"
    before = university.execute(count).fetchone()
    triples, added, duplicates = load(university, lubm)
    assert triples > 100_000
    assert (added, duplicates) == (0, triples)
    assert university.execute(count).fetchone() == before


def test_official_queries_at_owl_rl(db, shared, sources):
    db.execute("SELECT rdf_set_inference('owl-rl')")
    load(db, sources[0])
    load(db, sources[-1])
    for number in range(1, 15):
        query = (shared / f"lubm/official-queries/q{number}.rq").read_text(encoding="utf-8")
        assert sorted(ask(db, "sparql", query)) == official_answer(shared, number), f"Q{number}"


def test_official_answers_on_three_servers(db, shards, sources, queries, shared):
    for shard in shards:
        shard.execute("SET rqlstore.store = part")
        for source in sources:
            load(shard, source)
    db.execute("SET rqlstore.store = everything")
    for number in range(1, 15):
        for language in ("rql", "sparql"):
            answer = ask(db, language, queries[f"Q{number}"][language])
            assert sorted(answer) == official_answer(shared, number), f"Q{number} in {language}"
