"""Streaming, limits, and clients that are slow or go away."""

import concurrent.futures
import contextlib
import http.client
import urllib.parse

import pytest
from endpoints import until


def product(*sizes):
    return " ".join(f"VALUES ?v{i} {{ {' '.join(map(str, range(size)))} }}" for i, size in enumerate(sizes))


ENDLESS = f"SELECT (SUM(?v0 * ?v1 * ?v2 * ?v3 * ?v4 * ?v5) AS ?n) {{ {product(*[99] * 6)} }}"
LONG = f"SELECT * {{ {product(*[99] * 5)} }}"


def request_for(query):
    return f"GET /rdf/sparql?query={urllib.parse.quote(query)} HTTP/1.1\r\nHost: localhost\r\n\r\n"


def running(db):
    return db.execute("""SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()
                         AND application_name = 'rqlstore-server' AND state = 'active'""").fetchone()[0]


@pytest.mark.measures_memory
def test_both_ways_in_bounded_memory(db, serve, login):
    server = serve("--anonymous", "guest")
    comment = b"#" + b"x" * 1_000_000 + b"\n"
    body = (b"<a:s> <a:p> %d .\n" % i + comment for i in range(80))
    assert server.request("PUT", "/rdf/data?default", body, login()).text == '{"added":80,"removed":0}\n'
    reply = server.post("/rdf/sparql", query=f"SELECT * {{ {product(600, 600)} }}")
    assert len(reply.text) > 60_000_000 and reply.text.count('"v0"') == 360_001
    assert server.peak_bytes() < 40_000_000
    assert db.execute("SELECT count(*) FROM pg_largeobject_metadata").fetchone() == (0,)


@pytest.mark.parametrize("query", [ENDLESS, LONG], ids=["working", "sending"])
def test_leaving_cancels(db, serve, query):
    with serve("--anonymous", "guest", "--timeout", "0").send(request_for(query)):
        until(lambda: running(db) == 1)
    until(lambda: running(db) == 0)


def test_late_error_breaks_the_transfer(db, serve):
    with serve("--anonymous", "guest").connect() as connection:
        connection.request("GET", "/rdf/sparql?format=csv&query=" + urllib.parse.quote(LONG))
        response = connection.getresponse()
        assert response.status == 200
        db.execute("""SELECT pg_cancel_backend(pid) FROM pg_stat_activity
                      WHERE datname = current_database() AND application_name = 'rqlstore-server'""")
        with pytest.raises((http.client.IncompleteRead, ConnectionError)):
            response.read()


def test_size_and_time(db, serve, login):
    server = serve("--anonymous", "guest", "--max-body", "1k", "--timeout", "1")
    with server.send(
            "PUT /rdf/data HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9999999999\r\n\r\n") as client:
        assert client.recv(12) == b"HTTP/1.1 413"
    assert server.request("PUT", "/rdf/data?default", iter([b" " * 600] * 2), login()).status == 413
    assert server.get("/rdf/sparql", query=ENDLESS).status == 504
    until(lambda: running(db) == 0)
    assert server.values("SELECT (1 AS ?x) {}") == ["1"]


def test_too_many_waiting(db, serve):
    server = serve("--anonymous", "guest", "--connections", "1", "--max-waiting", "0")
    with server.send(request_for(ENDLESS)):
        until(lambda: running(db) == 1)
        refused = server.get("/rdf/sparql", query="ASK {}")
        assert refused.status == 503 and "Retry-After" in refused.headers
    until(lambda: server.get("/rdf/sparql", query="ASK {}").status == 200)


def test_slow_clients_starve_nobody(db, serve, login):
    server = serve("--anonymous", "guest", "--connections", "2")
    upload = "PUT /rdf/data HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100\r\n\r\n<a:s>"
    with contextlib.ExitStack() as clients:
        for text in ["GET /rdf/spa", upload] * 50 + [request_for(LONG)] * 6:
            clients.enter_context(server.send(text))
        until(lambda: running(db) >= 2)
        assert server.post("/rdf/sparql", login(), update="INSERT DATA { <a:s> <a:p> 1 }").status == 200
        assert server.values("SELECT ?o { ?s ?p ?o }") == ["1"]


def test_many_writers(serve, login):
    server = serve("--connections", "4")

    def put(number):
        text = f"<a:s> <a:p> {number} ; <a:q> {number} ."
        return server.request("PUT", "/rdf/data?graph=a:g", text, login()).status

    with concurrent.futures.ThreadPoolExecutor(8) as threads:
        assert sorted(threads.map(put, range(40))) == [200] * 39 + [201]
    first, second = server.values("SELECT ?o { GRAPH ?g { ?s ?p ?o } }", headers=login())
    assert first == second


def test_stopping_ends_its_queries(db, serve):
    server = serve("--anonymous", "guest")
    with server.send(request_for(ENDLESS)):
        until(lambda: running(db) == 1)
        server.process.terminate()
        assert server.process.wait(30) == 0
    until(lambda: running(db) == 0)
