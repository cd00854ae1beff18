"""The W3C's suites for the two protocols, the service description and SERVICE."""

import re
import shutil
import urllib.parse

import pytest
import rdflib
import sparql_results as results
import test_w3c_sparql as w3c_sparql
from rdflib.namespace import RDF
from test_w3c_sparql import MF, QT, UT

HT = rdflib.Namespace("http://www.w3.org/2011/http#")
CNT = rdflib.Namespace("http://www.w3.org/2011/content#")
SD = rdflib.Namespace("http://www.w3.org/ns/sparql-service-description#")
STATUSES = {"OK": "200", "Created": "201", "NoContent": "204", "NotFound": "404",
            **{f"StatusCode{digit}xx": f"{digit}.." for digit in "234"}}


def headers_of(manifest, message):
    return {str(manifest.value(it, HT.fieldName)): str(manifest.value(it, HT.fieldValue))
            for it in manifest.items(manifest.value(message, HT.headers))}


def body_of(manifest, message):
    body = manifest.value(message, HT.body)
    if body is None:
        return None
    text = str(manifest.value(body, CNT.chars)).replace("/gsp", "/rdf/data")
    return text.encode(str(manifest.value(body, CNT.characterEncoding)))


def triples(text):
    return results.triples_of(rdflib.Graph().parse(data=text, format="turtle"))


def check_reply(manifest, wanted, reply):
    statuses = [STATUSES[status.split("#")[1]] for status in manifest.objects(wanted, MF.expectedStatus)]
    assert re.fullmatch("|".join(statuses), str(reply.status)), reply.text
    for name, value in headers_of(manifest, wanted).items():
        assert reply.headers[name] == value
    if body := body_of(manifest, wanted):
        assert results.are_isomorphic(triples(reply.text), triples(body)), reply.text
    if str(manifest.value(wanted, MF.expectedFormat)) == "RDF":
        assert reply.headers.get_content_type() == "text/turtle"
        triples(reply.text)
    elif format := manifest.value(wanted, MF.expectedFormat):
        is_xml = reply.headers.get_content_type().endswith("xml")
        answer = (results.read_xml if is_xml else results.read_json)(reply.text)
        assert isinstance(answer, bool) == (str(format) == "boolean")
        truth = manifest.value(wanted, MF.expectedBoolean)
        assert truth is None or answer is truth.toPython()


@pytest.mark.parametrize("suite, count", [("protocol", 34), ("graph-store-protocol", 13)])
def test_protocol(db, serve, login, w3c, suite, count):
    db.execute("SELECT rdf_set_inference('none')")
    server = serve("--allow-origin", "http://www.example")
    entries = list(w3c_sparql.entries_of((w3c / f"sparql/sparql11/{suite}/manifest.ttl").as_uri()))
    faults = {}
    for manifest, entry in entries:
        db.execute("SELECT sparql_update('DROP ALL')")
        w3c_sparql.load(db, w3c_sparql.graphs_of(manifest, entry, UT))
        location = ""
        for request in manifest.items(manifest.value(manifest.value(entry, MF.action), HT.requests)):
            path = re.sub("^/sparql/", "/rdf/sparql", str(manifest.value(request, HT.absolutePath)))
            path = re.sub("(/|%2F)gsp", r"\1rdf\1data", path).replace("$LOCATION$", location)
            reply = server.request(str(manifest.value(request, HT.methodName)), path,
                                   body_of(manifest, request),
                                   {"Host": "www.example", **login(), **headers_of(manifest, request)})
            location = urllib.parse.quote(reply.headers.get("Location", "")) or location
            try:
                check_reply(manifest, manifest.value(request, HT.resp), reply)
            except AssertionError as error:
                faults.setdefault(entry.split("#")[1], str(error))
    assert faults == {}
    assert len(entries) == count


@pytest.mark.parametrize("type", ["text/turtle", "application/rdf+xml", "application/n-triples"])
def test_service_description(museum, type):
    """The suite's three tests have only titles: it is RDF, names the endpoint, and fits the vocabulary."""
    reply = museum.get("/rdf/sparql", {"Accept": type})
    graph = rdflib.Graph().parse(data=reply.text, format=reply.headers.get_content_type())
    service = graph.value(None, SD.endpoint, rdflib.URIRef(museum.url + "/rdf/sparql"))
    assert (service, RDF.type, SD.Service) in graph
    assert set(graph.objects(service, SD.supportedLanguage)) == {SD.SPARQL11Query, SD.SPARQL11Update}
    dataset = graph.value(service, SD.defaultDataset)
    assert (graph.value(dataset, SD.defaultGraph), RDF.type, SD.Graph) in graph
    properties = "endpoint supportedLanguage feature propertyFeature resultFormat inputFormat defaultDataset"
    assert set(graph.predicates(service)) == {RDF.type, *(SD[name] for name in properties.split())}


def test_service(db, serve, allow, w3c, server_dir):
    """Each endpoint of the suite becomes a store of our own server. The invalid one is under no server."""
    server = serve("--anonymous", "guest")
    db.execute(f"GRANT USAGE ON FOREIGN SERVER {allow(server.url)} TO guest")
    folder = shutil.copytree(w3c / "sparql/sparql11/service", server_dir / "service")
    for path in folder.iterdir():
        path.write_text(
            re.sub(r"http://(example\d?)\.org/sparql", rf"{server.url}/\1/sparql", path.read_text()))
    entries = list(w3c_sparql.entries_of((folder / "manifest.ttl").as_uri()))
    for manifest, entry in entries:
        db.execute("SELECT rdf_drop_store(store) FROM rdf_stores WHERE store <> 'rdf'")
        for remote in manifest.objects(manifest.value(entry, MF.action), QT.serviceData):
            if (endpoint := manifest.value(remote, QT.endpoint)).startswith(server.url):
                db.execute("SELECT rdf_load(%(path)s, %(store)s), rdf_grant('guest', 'read', %(store)s)",
                           {"path": str(w3c_sparql.path_of(manifest.value(remote, QT.data))),
                            "store": endpoint.split("/")[-2]})
        w3c_sparql.run(db, [(manifest, entry)])
    assert len(entries) == 7
