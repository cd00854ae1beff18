"""owl:imports, through the store's table of files."""

import psycopg
import pytest

from terms import PREFIXES, triples, turtle

MAIN = ":main a owl:Ontology ; owl:imports :a, <http://example.org/missing#> . :x a :A ."


@pytest.fixture
def mapped(db, tmp_path, for_server):
    (tmp_path / "a.ttl").write_text(PREFIXES + "<> owl:imports :b, :missing . :A rdfs:subClassOf :B .")
    (tmp_path / "b.ttl").write_text(PREFIXES + "<> owl:imports :a, :main . :B owl:equivalentClass :C .")
    folder = for_server(tmp_path)
    for name in "ab":
        db.execute("SELECT rdf_map_import(%s, %s)",
                   [f"http://example.org/{name}", str(folder / f"{name}.ttl")])
    return db


def test_each_goes_into_its_own_graph_once(mapped):
    mapped.execute("SELECT rdf_set_inference('owl-rl')")
    first = turtle(mapped, MAIN)
    assert (first.added, first.warnings) == (10, 1)
    assert first.messages == [
        *(f"import <http://example.org/{name}> is loaded into the graph of that name" for name in "ab"),
        "import <http://example.org/missing> is not loaded: rdf_map_import can name a file for it"]
    for graph in "http://example.org/a", "http://example.org/b":
        about_itself = "SELECT count(*) FROM rdf_triples(graph => %s) WHERE subject::text = %s"
        assert mapped.execute(about_itself, [graph] * 2).fetchone() == (2,)
    assert (":x", "rdf:type", ":C") in triples(mapped)
    assert turtle(mapped, MAIN).triples == 4


def test_sparql_load_follows_them(mapped, tmp_path, for_server):
    (tmp_path / "main.ttl").write_text(PREFIXES + MAIN)
    statement = f"LOAD <file://{for_server(tmp_path / 'main.ttl')}>"
    assert mapped.execute("SELECT added FROM sparql_update(%s)", [statement]).fetchone() == (10,)


def test_forgotten_mapping(mapped):
    mapped.execute("SELECT rdf_map_import('http://example.org/a', NULL)")
    assert turtle(mapped, MAIN).warnings == 2


def test_files_need_the_privilege(mapped):
    with mapped.transaction(force_rollback=True):
        mapped.execute("CREATE ROLE importer; SELECT rdf_grant('importer', 'write'); SET LOCAL ROLE importer")
        loaded = turtle(mapped, MAIN)
        assert loaded.added == 4
        warning = "import <http://example.org/a> is not loaded: reading its file needs pg_read_server_files"
        assert warning in loaded.messages
        with pytest.raises(psycopg.errors.InsufficientPrivilege):
            mapped.execute("SELECT rdf_map_import('http://example.org/c', 'c.ttl')")
