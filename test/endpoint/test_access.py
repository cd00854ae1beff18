"""Who may do what over HTTP."""

import subprocess

import pytest

INSERT = "INSERT DATA { <a:s> <a:p> 1 }"


def test_logins(db, serve, login):
    server = serve()
    refused = server.get("/rdf/sparql", query="ASK {}")
    assert refused.status == 401 and refused.headers["WWW-Authenticate"].startswith("Basic")
    assert server.post("/rdf/sparql", login(), update=INSERT).status == 200
    # A pooled connection vouches for no other password, and a trusted role is never asked for one.
    for headers in (login(password="wrong"), login(password=""), login("postgres"), login("guest"),
                    login("editor dbname=postgres"), {"Authorization": "Bearer x"}):
        assert server.get("/rdf/sparql", headers, query="ASK {}").status == 401


def test_grants_decide(db, museum, login):
    db.execute("SELECT rdf_add('a:s', 'a:p', '1', store => 'private')")
    assert museum.post("/rdf/sparql", update=INSERT).status == 401
    assert museum.request("DELETE", "/rdf/data?default").status == 401
    assert museum.post("/rdf/sparql", login(), update=INSERT).status == 200
    assert museum.get("/private/sparql", login(), query="ASK {}").status == 403
    assert museum.get("/private/data").status == 401
    assert "private" not in museum.get("/stores").text
    db.execute("SELECT rdf_revoke('guest')")
    assert museum.get("/rdf/sparql", query="SELECT * { ?s ?p ?o }").status == 401


def test_anonymous_is_no_superuser(db):
    run = subprocess.run([
        "rqlstore-server", "--listen", "127.0.0.1:0", "--anonymous", "postgres", "--database",
        f"dbname={db.info.dbname}"
    ], capture_output=True, text=True, timeout=20)
    assert run.returncode == 1 and "cannot be a superuser" in run.stderr


def test_sql_and_files_are_out_of_reach(db, museum, login, example_museum):
    """Even a superuser's, and even when an equal query has been run in SQL."""
    file = next(example_museum.iterdir()).as_uri()
    db.execute("SELECT sparql_update(%s::text)", [f"LOAD <{file}> INTO GRAPH <a:g>"])
    for path, form in [("/rdf/rql", {"query": 'select sql:upper(N) from {X}last_name{N}'}),
                       ("/rdf/rql", {"update": 'insert last_name(X, sql:version()) from Artist{X}'}),
                       ("/rdf/sparql", {"update": f"LOAD <{file}>"})]:
        reply = museum.post(path, login("chief"), **form)
        assert (reply.status, reply.headers["Rqlstore-Sqlstate"]) == (403, "38003"), reply.text


@pytest.mark.parametrize("headers", [{"Origin": "http://other.example"}, {"Origin": "null"},
                                     {"Sec-Fetch-Site": "cross-site"}, {"Host": "other.example"}])
def test_foreign_pages(db, serve, login, headers):
    server = serve("--anonymous", "guest")
    for reply in (server.get("/rdf/sparql", headers, query="ASK {}"),
                  server.post("/rdf/sparql", {**headers, **login()}, update=INSERT)):
        assert reply.status == 403 and "Access-Control-Allow-Origin" not in reply.headers
    assert server.values("SELECT ?o { ?s ?p ?o }") == []


def test_allowed_origins(serve, login):
    server = serve("--anonymous", "guest", "--allow-origin", "https://app.example", "--allow-origin", "*")
    named, other = {"Origin": "https://app.example"}, {"Origin": "https://other.example"}
    assert "Authorization" in server.request("OPTIONS", "/rdf/sparql", None, named).headers[
        "Access-Control-Allow-Headers"]
    assert server.get("/rdf/sparql", other, query="ASK {}").headers["Access-Control-Allow-Origin"] == "*"
    assert server.post("/rdf/sparql", {**other, **login()}, update=INSERT).status == 403
    reply = server.post("/rdf/sparql", {**named, **login()}, update=INSERT)
    assert (reply.status, reply.headers["Access-Control-Allow-Origin"]) == (200, "https://app.example")
