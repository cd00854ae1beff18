"""The RQL papers' museum, in FORTH's and in Sesame's version: every case at three table limits."""

import json
import pathlib
from collections import Counter

import psycopg
import pytest

from answers import create_store, load, rql

# The files of each museum, with the base URI where a file needs one.
MUSEUMS = {
    "forth": {"culture.rdf": None, "admin.rdf": None, "culture_data.rdf": None, "metaclasses.ttl": None},
    "sesame": {"schema1.rdf": "http://www.icom.com/schema.rdf", "culture.rdf": None},
}


def cases():
    """Cases are listed before any fixture runs. Without ../shared, one placeholder reports the skip."""
    found = []
    for path in sorted(pathlib.Path(__file__).resolve().parents[3].glob("shared/museum/*/cases.jsonl")):
        for case in map(json.loads, path.read_text(encoding="utf-8").splitlines()):
            found.append(pytest.param(path.parent.name, case, id=f"{path.parent.name}-{case['id']}"))
    return found or [pytest.param(None, None, marks=pytest.mark.skip("needs the test data in ../shared"))]


@pytest.fixture(scope="module", params=[None, 3, 0], ids=lambda limit: f"limit={limit}")
def museums(request, shared, new_database, for_server):
    """A database with a store for each museum."""
    with new_database() as db:
        db.execute("SET TimeZone = 'UTC'")
        for museum, files in MUSEUMS.items():
            use_store(db, museum)
            create_store(db, request.param, museum)
            for name, base in files.items():
                load(db, for_server(shared / "museum" / museum / name), base)
        yield db


def use_store(db, store):
    db.execute("SELECT set_config('rqlstore.store', %s, false)", [store])


@pytest.mark.parametrize("museum, case", cases())
def test_case(museums, museum, case):
    use_store(museums, museum)
    assert Counter(rql(museums, case["query"])) == Counter(map(tuple, case["rows"])), case["query"]


def test_first_statement_of_a_connection(db, shared, for_server):
    for name in MUSEUMS["forth"]:
        load(db, for_server(shared / "museum/forth" / name))

    with psycopg.connect(dbname=db.info.dbname) as fresh:
        cursor = fresh.execute("SELECT * FROM rql('select X, N from Painter{X}.last_name{N}')")
        assert [column.name for column in cursor.description] == ["x", "n"]
        assert ("http://www.culture.net/picasso132", "Picasso") in cursor.fetchall()
        artists = sorted(uri for uri, in fresh.execute('SELECT uri FROM rdf."Artist"'))
    names = ["michelangelo", "picasso132", "rembrandt", "rodin424"]
    assert artists == [f"http://www.culture.net/{name}" for name in names]
