"""What the two protocols do beyond the W3C's tests."""

import gzip
import json

import pytest
import rdf_files
import sparql_results as results

NAMES = "SELECT ?n { ?x art:last_name ?n }"
TURTLE = {"Content-Type": "text/turtle"}


def test_languages(db, museum):
    names = sorted(name for name, in db.execute(f"SELECT n::text FROM sparql('{NAMES}')"))
    assert "Picasso" in names
    assert museum.values(NAMES) == names
    assert museum.values("select N from {X}last_name{N}", "/rdf/rql") == names
    assert museum.values("SELECT ?n WHERE (?x art:last_name ?n)", "/rdf/rdql") == names
    assert museum.values("SELECT ?x { ?x art:last_name ?n }", params='{"n": "Rodin"}') == [
        "http://example.org/rodin"]
    assert json.loads(museum.get("/rdf/rql", query="count(Sculptor)").text)["results"]["bindings"]
    assert museum.get("/health").status == 200


@pytest.mark.parametrize("accept, table, graph", [
    ("*/*", "application/sparql-results+json", "text/turtle"),
    ("text/*;q=0.5, application/sparql-results+xml, application/rdf+xml", "application/sparql-results+xml",
     "application/rdf+xml"),
    ("text/csv;q=0.1, text/tab-separated-values;q=0.2, text/turtle;q=0, application/n-quads;q=0.1",
     "text/tab-separated-values", "application/n-quads"),
    ("image/png", 406, 406)])
def test_negotiation(museum, accept, table, graph):
    for query, wanted in (NAMES, table), ("# select\nPREFIX select: <a:#> DESCRIBE <a:b>", graph):
        reply = museum.get("/rdf/sparql", {"Accept": accept}, query=query)
        assert (reply.headers.get_content_type() if reply.status == 200 else reply.status) == wanted


def test_formats_agree(db, museum):
    query = "SELECT * { ?s ?p ?o }"
    answers = [read(museum.get("/rdf/sparql", query=query, format=format).text).solutions for format, read in
               [("json", results.read_json), ("xml", results.read_xml), ("tsv", results.read_tsv)]]
    assert len(answers[0]) > 50 and all(results.are_isomorphic(answers[0], other) for other in answers[1:])
    stored = rdf_files.canonical(rdf_files.parse(rdf_files.export(db), "ntriples"))
    for format in "turtle", "ntriples", "rdfxml", "trig", "nquads", "jsonld":
        assert rdf_files.canonical(rdf_files.parse(museum.get("/rdf/data", format=format).text,
                                                   format)) == stored


def test_errors(museum, login):
    reply = museum.get("/rdf/sparql", query="SELECT *\n{ ?é ?p }")
    assert (reply.status, reply.headers["Rqlstore-Sqlstate"], reply.headers["Rqlstore-Position"]) == (
        400, "42601", "18")
    assert reply.text.endswith("\nLINE 2: { ?é ?p }\n                ^\n")
    assert museum.get("/absent/sparql", query="ASK {}").status == 404
    assert museum.get("/rdf/rql", query="Absent").status == 400
    assert museum.get("/rdf/else").status == 404
    assert museum.request("PATCH", "/rdf/data").headers["Allow"] == "GET, HEAD, POST, PUT, DELETE"
    for query in "%00", "%FF", "ASK%7B%7D&params=%7B", "ASK%7B%7D&params=1":
        assert museum.get("/rdf/sparql?query=" + query).status == 400, query
    assert museum.request("PUT", "/rdf/data?default", "x", {**login(), "Content-Type": "a/b"}).status == 415
    assert museum.request("DELETE", "/rdf/data?grahp=a:g", None, login()).status == 400
    assert museum.request("PUT", "/rdf/data?graph=a:%3E;DROP+ALL", "", login()).status == 400


def test_warnings_are_headers(museum):
    reply = museum.get("/rdf/sparql", query="SELECT * { ?x <http://jena.apache.org/ARQ/property#bag> ?y }")
    assert reply.status == 200 and "bag" in reply.headers["Rqlstore-Warning"]


def test_put_replaces_all_or_nothing(serve, login):
    server = serve()

    def put(text):
        return server.request("PUT", "/rdf/data", text, {**login(), **TURTLE}, graph="a:g")

    assert put("<a:s> <a:p> 1, 2 .")[::2] == (201, '{"added":2,"removed":0}\n')
    assert put("<a:s> <a:p> 3 .")[::2] == (200, '{"added":1,"removed":2}\n')
    refused = put("<a:s> <a:p> 4 .\n<a:s> 5")
    assert refused.status == 400 and "document:2:7" in refused.text
    assert server.values("SELECT ?o { GRAPH <a:g> { ?s ?p ?o } }", headers=login()) == ["3"]


def test_dataset_and_new_store(serve, login):
    server = serve()
    quads = b"<a:s> <a:p> <a:one> .\n<a:s> <a:p> <a:two> <a:g> .\n"
    assert server.request("PUT", "/new/data", gzip.compress(quads), login()).status == 200
    assert sorted(server.get("/new/data", login(), format="nquads").text.splitlines()) == sorted(
        quads.decode().splitlines())
    assert "<a:two>" not in server.get("/new/data?default", login()).text
    assert server.post("/new/rql", login(), update="insert <a:p>(&a:s, &a:three)").status == 200
    assert server.values("SELECT ?o { ?s ?p ?o }", "/new/sparql", login()) == ["a:one", "a:three"]
    assert server.request("DELETE", "/new/data", None, login())[::2] == (200, '{"added":0,"removed":3}\n')


def test_json_ld_and_graphs(museum, login):
    json_ld = {"Content-Type": "application/ld+json", "Accept": "application/ld+json"}
    document = '{"@id": "a:s", "a:p": [1, {"a:q": "x"}]}'
    assert museum.request("PUT", "/rdf/data?graph=a:g", document, {**login(), **json_ld}).status == 201
    copy = museum.get("/rdf/data?graph=a:g", json_ld).text
    assert rdf_files.canonical({quad[:3] for quad in rdf_files.parse(copy, "jsonld")}) == rdf_files.canonical(
        {quad[:3] for quad in rdf_files.parse(document, "jsonld")})
    quads = museum.get("/rdf/sparql", query="CONSTRUCT { GRAPH ?g { ?s ?p 1 } } { GRAPH ?g { ?s ?p 1 } }")
    assert quads.headers.get_content_type() == "application/trig" and "<a:g> {" in quads.text
    matched = museum.get("/rdf/rdql", {"Accept": "text/turtle"}, query="SELECT ?x WHERE (?x art:year 1937)")
    assert "art:year 1937" in matched.text


def test_a_union(db, museum, shards, example_museum):
    for number, shard in enumerate(shards, 1):
        shard.execute("SELECT rdf_load(%s, 'part')", [str(example_museum)])
        db.execute(
            f"CREATE USER MAPPING FOR guest SERVER s{number} "
            "OPTIONS (user 'postgres', password_required 'false')"
        )
    db.execute("SELECT rdf_grant('guest', 'read', 'everything')")
    assert museum.values(NAMES, "/everything/sparql") == museum.values(NAMES)
    assert museum.values("Painter", "/everything/rql") == museum.values("Painter", "/rdf/rql")
    assert museum.get("/everything/data?default").text == museum.get("/rdf/data?default").text
    schemas = [json.loads(museum.get(f"/{store}/schema").text) for store in ("rdf", "everything")]
    assert [each["uri"] for each in schemas[1]["classes"]] == [each["uri"]
                                                               for each in schemas[0]["classes"]] != []


def test_shapes(db, serve):
    shapes = "@prefix sh: <http://www.w3.org/ns/shacl#> . <a:S> sh:targetSubjectsOf <a:p> ; sh:class <a:C> ."
    db.execute("SELECT rdf_load_text('<a:s> <a:p> 1 .', graph => 'a:bad')")
    db.execute("SELECT rdf_load_text('<a:t> <a:p> 1 ; a <a:C> .', graph => 'a:good')")
    db.execute("SELECT rdf_load_text(%s, graph => 'a:shapes')", [shapes])
    server, turtle = serve("--anonymous", "guest"), {"Content-Type": "text/turtle"}
    assert "focusNode <a:s>" in server.request("POST", "/rdf/shacl", shapes, turtle, graph="a:bad").text
    assert "conforms true" in server.request("POST", "/rdf/shacl", shapes, turtle, graph="a:good").text
    assert "focusNode <a:s>" in server.get("/rdf/shacl", shapes="a:shapes").text
    assert server.request("POST", "/rdf/shacl", shapes.replace("<a:C>", "1"), turtle).status == 400
    assert server.get("/rdf/shacl").status == 400


@pytest.mark.parametrize("parameters", [
    "boundary=other", "boundary=;", "charset=UTF-8", "boundary=abc; charset=UTF-8", 'boundary="abc" ;a=b',
    "charset=UTF-8;boundary=abc"
])
def test_a_form_is_read_by_its_boundary_or_refused(museum, login, parameters):
    body = '--abc\r\nContent-Disposition: form-data; name="f"\r\n\r\n<e:s> <e:p> 1 .\r\n--abc--\r\n'
    headers = {"Content-Type": f"multipart/form-data; {parameters}", **login()}
    reply = museum.request("PUT", "/rdf/data", body, headers, default="")
    assert reply.text.startswith('{"added":1,') if "abc" in parameters else reply.status == 400


def test_warnings_fit_the_buffer_of_a_proxy(museum, login):
    body = "".join(f'<e:s{n}> <e:p> "{"語" * 30}"^^<http://www.w3.org/2001/XMLSchema#integer> .\n'
                   for n in range(20))
    reply = museum.request("POST", "/rdf/data", body, login(), default="")
    assert reply.headers.get_all("Rqlstore-Warning") and len(str(reply.headers)) < 4000
