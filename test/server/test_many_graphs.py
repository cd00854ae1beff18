"""A graph for each statement, and one statement in all of them."""

import pytest
from answers import ask

GRAPHS = 3000


@pytest.fixture
def sources(db):
    lines = [f'<e:n{i}> <e:val> "{i}" <e:g{i}> .' for i in range(GRAPHS)]
    lines += [f"<e:org> <e:self> <e:org> <e:g{i}> ." for i in range(0, GRAPHS, 2)]
    lines += ["<e:org> <e:self> <e:org> .", "<e:org> <e:sort> <e:Body> <e:g1> ."]
    db.execute("SELECT rdf_load_text(%s, format => 'nquads')", ["\n".join(lines)])
    return db


def test_a_join_within_each_graph(sources):
    query = "SELECT (COUNT(*) AS ?n) { GRAPH ?g { ?s <e:val> ?v . ?o <e:self> ?o } }"
    assert ask(sources, "sparql", query) == [(str(GRAPHS // 2),)]


def test_sizes(sources):
    sizes = dict(sources.execute("SELECT graph::text, triples FROM rdf_graphs").fetchall())
    assert sizes == {"": 1} | {f"e:g{i}": 1 + (i % 2 == 0) + (i == 1) for i in range(GRAPHS)}


@pytest.mark.parametrize("request_text, removed, listed", [
    ("DROP NAMED", 0, 0), ("CLEAR NAMED", 0, GRAPHS), ("DROP ALL", 1, 0), ("CLEAR ALL", 1, GRAPHS)])
def test_emptying(sources, request_text, removed, listed):
    counts = sources.execute("SELECT * FROM sparql_update(%s::text)", [request_text]).fetchone()
    assert counts == (0, GRAPHS + GRAPHS // 2 + 1 + removed)
    assert len(ask(sources, "sparql", "SELECT ?g { GRAPH ?g {} }")) == listed
    assert len(ask(sources, "sparql", "SELECT * { ?s ?p ?o }")) == 1 - removed
    assert sources.execute("SELECT * FROM rdf_check()").fetchall() == []
