"""Other people's clients, with nothing set but addresses and a login."""

import pathlib

import rdflib
import SPARQLWrapper
from endpoints import PASSWORD
from jena import run_jena
from rdflib.plugins.stores.sparqlstore import SPARQLUpdateStore


def test_rdflib(serve):
    url = serve().url + "/rdf/sparql"
    graph = rdflib.Graph(SPARQLUpdateStore(url, url, auth=("editor", PASSWORD)), rdflib.URIRef("a:g"))
    graph.parse(data='<a:s> <a:p> "é"@fr, 2 .', format="turtle")
    graph.update("DELETE DATA { <a:s> <a:p> 2 }; INSERT DATA { <a:s> <a:p> 3 }")
    assert set(graph.objects()) == {rdflib.Literal("é", "fr"), rdflib.Literal(3)}
    assert len(graph) == 2
    assert [row.n.value for row in graph.query("SELECT (MAX(?o) AS ?n) { ?s ?p ?o FILTER (?o > 0) }")] == [3]


def test_sparqlwrapper(serve):
    client = SPARQLWrapper.SPARQLWrapper(serve().url + "/rdf/sparql")
    client.setCredentials("editor", PASSWORD)

    def run(text, method=SPARQLWrapper.GET, format=SPARQLWrapper.XML):
        client.setQuery(text)
        client.setMethod(method)
        client.setReturnFormat(format)
        return client.queryAndConvert()

    run('INSERT DATA { <a:s> <a:p> "é" }', SPARQLWrapper.POST)
    query = "SELECT ?o { ?s ?p ?o }"
    assert run(query, format=SPARQLWrapper.JSON)["results"]["bindings"][0]["o"]["value"] == "é"
    assert run(query).getElementsByTagName("literal")[0].firstChild.data == "é"
    assert run(query, format=SPARQLWrapper.CSV) == "o\r\né\r\n".encode()
    assert list(run("CONSTRUCT { ?s rdfs:label ?o } { ?s ?p ?o }").objects()) == [rdflib.Literal("é")]


def test_jena(db, serve, tmp_path):
    db.execute("SELECT rdf_grant('guest', 'write')")
    (tmp_path / "data.ttl").write_text('<a:s> <a:p> "sent" .')
    run = run_jena(tmp_path, pathlib.Path(__file__).with_name("JenaConnection.java"),
                   serve("--anonymous", "guest").url + "/rdf", tmp_path / "data.ttl")
    assert run.stdout.split() == ["added", "sent", "true", "2", "1", "2"], run.stderr
