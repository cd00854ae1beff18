"""SERVICE and loads from a URL, against mocks and our own server."""

import gzip
import json
import ssl
import subprocess

import psycopg
import pytest
import rdf_files
import sparql_results as results
from endpoints import PASSWORD

DOCUMENT = (200, {}, "<s> <a:p> 1 .")
REMOTE = psycopg.errors.FdwError
FORBIDDEN = psycopg.errors.InsufficientPrivilege


def load(db, url):
    return db.execute("SELECT added FROM rdf_load(%s)", [url]).fetchone()[0]


def solutions(db, query, params=None):
    return results.read_json(db.execute("SELECT sparql_serialize(%s::text, 'json', %s)",
                                        [query, params and json.dumps(params)]).fetchone()[0]).solutions


def test_load(db, mock, allow):
    site = mock()
    site.pages = {"/old": (301, {"Location": "/d/new"}, ""), "/d/new": DOCUMENT,
                  "/packed": (200, {}, gzip.compress(b"<a:s> <a:p> <a:o> .\n"))}
    allow(site.url)
    assert load(db, site.url + "/old") == 1
    db.execute("SELECT sparql_update(%s::text)", [f"LOAD <{site.url}/packed> INTO GRAPH <a:g>"])
    assert [line.split()[0] for line in rdf_files.lines(db)] == ["<a:s>", f"<{site.url}/d/s>"]
    with pytest.raises(REMOTE, match="the status is 404"):
        load(db, site.url + "/absent")
    site.pages["/cut"] = (200, {"Content-Length": 100}, "<a:s> <a:p> 2 .\n")
    with pytest.raises(REMOTE, match="could not fetch"):
        load(db, site.url + "/cut")
    assert db.execute("SELECT added FROM sparql_update(%s::text)",
                      [f"LOAD SILENT <{site.url}/cut>"]).fetchone() == (0,)


def test_only_under_a_server(db, mock, allow):
    site, other = mock(), mock()
    site.pages = {"/open/away": (302, {"Location": other.url + "/"}, ""),
                  "/open/up": (302, {"Location": "../closed"}, ""), "/open/file": DOCUMENT,
                  "/open/round": (302, {"Location": "round"}, "")}
    name = allow(site.url + "/open")
    for path in "/opened", "/open/../closed", "/open/%2e%2e/closed", "/open/away", "/open/up":
        with pytest.raises(FORBIDDEN, match="under no foreign server"):
            load(db, site.url + path)
    assert other.seen == [] and [seen.path for seen in site.seen] == ["/open/away", "/open/up"]
    with pytest.raises(REMOTE, match="over 10 redirects"):
        load(db, site.url + "/open/round")
    db.execute("SELECT rdf_create_store('rdf'), rdf_grant('editor', 'write'); SET ROLE editor")
    with pytest.raises(FORBIDDEN, match="under no foreign server"):
        load(db, site.url + "/open/file")
    db.execute(f"RESET ROLE; ALTER SERVER {name} OWNER TO editor; SET ROLE editor")
    assert load(db, site.url + "/open/file") == 1
    with pytest.raises(FORBIDDEN, match="only a superuser"):
        db.execute(f"ALTER SERVER {name} OPTIONS (SET url '{other.url}')")


def test_credentials_stay_with_their_server(db, mock, allow):
    site, other = mock(), mock()
    site.pages["/"], other.pages["/"] = (302, {"Location": other.url}, ""), DOCUMENT
    allow(other.url)
    db.execute(f"CREATE USER MAPPING FOR PUBLIC SERVER {allow(site.url)} OPTIONS (token 'secret')")
    load(db, site.url)
    assert [it.seen[0].headers["Authorization"] for it in (site, other)] == ["Bearer secret", None]


def test_certificates(db, mock, allow, for_server, tmp_path):
    subprocess.run(
        "openssl req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=mock "
        "-addext subjectAltName=IP:127.0.0.1".split(), cwd=tmp_path, check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "cert", tmp_path / "key")
    site = mock(tls)
    site.pages["/"] = DOCUMENT
    name = allow(site.url)
    with pytest.raises(REMOTE, match="certificate"):
        load(db, site.url)
    db.execute(f"ALTER SERVER {name} OPTIONS (ca_file '{for_server(tmp_path / 'cert')}')")
    assert load(db, site.url) == 1


def test_only_the_servers_own_proxy_is_used(db, mock, allow):
    """The cluster's environment has an unusable proxy, and exempts localhost from any."""
    site, proxy = mock(), mock()
    by_name = site.url.replace("127.0.0.1", "localhost")
    site.pages["/"] = proxy.pages[by_name + "/"] = DOCUMENT
    allow(site.url)
    allow(by_name, proxy=proxy.url)
    assert (load(db, site.url), load(db, by_name)) == (1, 1)
    assert [[seen.path for seen in each.seen] for each in (site, proxy)] == [["/"], [by_name + "/"]]


def test_limits_and_cancel(db, mock, allow):
    site = mock()
    site.pages = {"/slow": lambda: site.closing.wait() and DOCUMENT,
                  "/bomb": (200, {"Content-Encoding": "gzip"}, gzip.compress(b" " * 100_000))}
    name = allow(site.url, max_bytes=1000, timeout=1)
    with pytest.raises(REMOTE, match="over 1000 bytes"):
        load(db, site.url + "/bomb")
    with pytest.raises(REMOTE, match="over 1 s"):
        load(db, site.url + "/slow")
    db.execute("SELECT rdf_create_store('rdf')")
    db.execute(f"ALTER SERVER {name} OPTIONS (SET timeout '1000'); SET statement_timeout = 300")
    for run in (lambda: load(db, site.url + "/slow"),
                lambda: solutions(db, f"SELECT * {{ SERVICE SILENT <{site.url}/slow> {{ ?s ?p ?o }} }}")):
        with pytest.raises(psycopg.errors.QueryCanceled):
            run()


def test_curl_is_loaded_on_demand(db, mock, allow):
    def is_loaded():
        return "libcurl" in db.execute("SELECT pg_read_file('/proc/self/maps')").fetchone()[0]

    db.execute("SELECT rdf_load_text('<a:s> <a:p> 1 .'); SELECT sparql('SELECT * { ?s ?p ?o }')")
    assert not is_loaded()
    allow(mock().url)
    assert is_loaded()


@pytest.mark.parametrize("answer", [
    "", "<html>", '{"head": {}}', '{"results": {"bindings": [{"o": {"type": 1}}]}}',
    '{"head": {"vars": []}, "results": {"bindings": [', "[" * 100_000
])
def test_bad_answers(db, mock, allow, answer):
    site = mock()
    site.pages["/"] = (200, {}, answer)
    allow(site.url)
    db.execute("SELECT rdf_create_store('rdf')")
    with pytest.raises(REMOTE, match="could not read the answer"):
        solutions(db, f"SELECT * {{ SERVICE <{site.url}> {{ ?s ?p ?o }} }}")
    with rdf_files.notices(db) as messages:
        assert solutions(db, f"SELECT * {{ SERVICE SILENT <{site.url}> {{ ?s ?p ?o }} }}") == [frozenset()]
    assert messages[0].startswith("SERVICE SILENT is skipped")


def test_bindings_go_in_batches(db, mock, allow):
    site = mock()
    site.pages["/"] = (200, {},
                       """<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head/><results><result>
        <binding name="s"><uri>a:7</uri></binding>
        <binding name="o"><literal xml:lang="en">x</literal></binding>
        </result></results></sparql>""")
    allow(site.url)
    rdf_files.load(db, "".join(f"<a:{i}> <a:p> {i} ." for i in range(1000)))
    query = f"SELECT * {{ ?s <a:p> ?n FILTER (?n < 450) SERVICE <{site.url}> {{ ?s <a:q> ?o }} }}"
    assert db.execute(f"SELECT s::text, o::text FROM sparql('{query}')").fetchall() == [("a:7", "x")]
    assert [seen.body.count("( <a:") for seen in site.seen] == [200, 200, 50]


@pytest.mark.parametrize("pattern", [
    "?s <a:p> ?o . THERE { ?s <a:q> ?v }", "THERE { ?s <a:q> ?v } ?s <a:p> ?o",
    "?x <a:p> ?o THERE { ?s <a:q> ?v }", "?s <a:p> ?v THERE { ?t <a:q> ?v }",
    "?s <a:p> ?o OPTIONAL { THERE { ?s <a:q> ?v } FILTER (?v != 1) }",
    "?s <a:p> ?o OPTIONAL { ?s <a:r> ?v } THERE { ?t <a:q> ?v }",
    "?s <a:p> ?o MINUS { THERE { ?s <a:q> ?v } }", "?s <a:p> ?o FILTER EXISTS { THERE { ?s <a:q> ?v } }",
    "?s <a:p> ?o THERE { ?t <a:q> ?v FILTER (!BOUND(?o)) }",
    "{ ?s <a:p> ?o } UNION { THERE { ?s <a:q> ?o } }",
    "?s <a:p> ?v THERE { ?s <a:q> ?w OPTIONAL { ?s <a:r> ?v } }",
    "?s <a:p> ?o THERE { SELECT ?s (COUNT(*) AS ?n) { ?s <a:q> ?v } GROUP BY ?s ORDER BY ?s LIMIT 2 }",
    "THERE { ?s <a:q> ?given }", "{ SELECT (COUNT(*) AS ?n) { THERE { ?s <a:q>+ ?v } } }",
    "THERE { ?s <a:q> ?some }", "THERE { ?s <a:q> ?v FILTER (?v IN (?some)) }",
    "THERE { ?s <a:q> ?v FILTER (?s NOT IN (?none, ?things, <a:4>) && ?v IN (1, ?some)) }",
    "THERE { ?s <a:q> ?v OPTIONAL { ?s <a:r> ?w } FILTER (?w NOT IN (?none)) }"
])
def test_service_answers_as_a_graph_would(db, serve, allow, pattern):
    server = serve()
    there = '''<a:1> <a:q> 1, "a\\"\\n"@en ; <a:r> 1 . <a:2> <a:q> 2.0, <a:1> .
               <a:4> <a:q> "x" ; <a:r> "y" .'''
    rdf_files.load(db, there, store="there")
    rdf_files.load(db, there, graph="a:g")
    rdf_files.load(
        db, '<a:1> <a:p> 1 ; <a:r> 2.0 . <a:2> <a:p> "a\\"\\n"@EN . <a:3> <a:p> 2 . <a:4> <a:p> "x" .')
    db.execute(f"""SELECT rdf_grant('editor', 'read', 'there'); CREATE USER MAPPING FOR PUBLIC
                   SERVER {allow(server.url)} OPTIONS (user 'editor', password '{PASSWORD}')""")
    given = {"value": 'a"\n', "language": "en"}
    values = {"given": given, "some": [given, "x", 7], "none": [], "things": [{"uri": "a:2"}, {"uri": "a:9"}]}
    params = {name: value for name, value in values.items() if f"?{name}" in pattern} or None
    remote, local = (solutions(db, f"SELECT * {{ {pattern.replace('THERE', place)} }}", params)
                     for place in (f"SERVICE <{server.url}/there/sparql>", "GRAPH <a:g>"))
    assert local and results.are_isomorphic(remote, local), (remote, local)


def test_json_ld_contexts(db, mock, allow):
    """As schema.org does, the page links to its context. It is fetched once."""
    site = mock()
    site.pages = {
        "/": (200, {
            "Content-Type": "text/html",
            "Link": '</x>; rel="next", </c/1>; rel="alternate"; type="application/ld+json"'
        }, "<html>"),
        "/c/1": (200, {}, '{"@context": "2"}'),
        "/c/2": (200, {}, '{"@context": {"p": "a:p"}}'),
        "/data": (200, {}, '{"@context": "/", "p": 1}\n{"@context": ["/", {}], "p": 2}')
    }
    allow(site.url)
    assert load(db, site.url + "/data") == 2
    assert [seen.path for seen in site.seen] == ["/data", "/", "/c/1", "/c/2"]
    with pytest.raises(REMOTE, match="404"):
        rdf_files.load(db, json.dumps({"@context": site.url + "/absent"}))
