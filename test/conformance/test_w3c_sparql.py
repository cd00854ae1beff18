"""The W3C's SPARQL 1.0 and 1.1 suites, through the SQL functions."""

import itertools
import csv
import io
import re

import psycopg
import pytest
import rdflib
import sparql_results as results
from rdf_files import path_of
from rdflib.namespace import RDF, RDFS
from union_layouts import create_union

MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
QT = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-query#")
UT = rdflib.Namespace("http://www.w3.org/2009/sparql/tests/test-update#")
REGIME = rdflib.URIRef("http://www.w3.org/ns/sparql-service-description#entailmentRegime")
RDFS_REGIME = rdflib.URIRef("http://www.w3.org/ns/entailment/RDFS")

# The suites that need an HTTP server are run by test/endpoint/.
SUITES = {"sparql10/manifest-syntax.ttl": 199, "sparql10/manifest-evaluation.ttl": 283,
          "sparql11/manifest-sparql11-query.ttl": 328, "sparql11/manifest-sparql11-update.ttl": 157,
          "sparql11/manifest-sparql11-results.ttl": 10, "sparql11/syntax-fed/manifest.ttl": 3}

# Tests that are known to fail, with the reason.
SKIPPED = {}


def read_graph(uri):
    return rdflib.Graph().parse(path_of(uri), publicID=uri,
                                format="xml" if uri.endswith(".rdf") else "turtle")


def entries_of(uri):
    manifest = read_graph(uri)
    for included in manifest.objects(None, MF.include):
        for other in manifest.items(included):
            yield from entries_of(other)
    for entries in manifest.objects(None, MF.entries):
        for entry in manifest.items(entries):
            yield manifest, entry


def text_of(uri):
    return f"BASE <{uri}> " + path_of(uri).read_bytes().decode()


def graphs_of(manifest, node, vocabulary):
    """The documents that a test lists, each with the name of its graph."""
    yield from ((document, None) for document in manifest.objects(node, vocabulary.data))
    for named in manifest.objects(node, vocabulary.graphData):
        document = manifest.value(named, UT.graph)
        yield (document, str(manifest.value(named, RDFS.label))) if document else (named, str(named))


def load(db, graphs):
    stores = db.execute("SELECT store FROM rdf_stores WHERE triples IS NOT NULL").fetchall()
    for (document, name), (store,) in itertools.product(graphs, stores):
        db.execute("SELECT rdf_load(%s, %s, base => %s, graph => %s)",
                   [str(path_of(document)), store, str(document), name])
        if name:
            db.execute("SELECT sparql_update(%s::text, store => %s)",
                       [f"CREATE SILENT GRAPH <{name}>", store])


def serialize(db, query, format):
    return db.execute("SELECT sparql_serialize(%s::text, %s)", [query, format]).fetchone()[0]


def check_syntax(db, manifest, entry):
    action, sort = manifest.value(entry, MF.action), manifest.value(entry, RDF.type)
    function = "sparql_update" if action.endswith(".ru") or "Update" in sort else "sparql_serialize"
    try:
        db.execute(f"SELECT {function}(%s::text)", [text_of(action)])
    except psycopg.errors.SyntaxError as error:
        # PostgreSQL has the same code for faulty SQL, which would be ours.
        assert "Negative" in sort and "at or near" not in str(error), str(error)
        return
    except (psycopg.errors.FeatureNotSupported, psycopg.errors.UndefinedObject,
            psycopg.errors.UndefinedFile, psycopg.errors.InsufficientPrivilege,
            psycopg.errors.InvalidParameterValue) as error:
        refusals = "<.*> is (under no|not an http)|cannot load|could not open file|graph <.*> does not exist"
        assert re.match(refusals, str(error)), str(error)
    assert "Positive" in sort, "was accepted"


def check_csv(db, query, expected):
    def rows(text):
        return [[re.sub("^_:.*", "_:", cell) for cell in row] for row in csv.reader(io.StringIO(text))]

    assert rows(serialize(db, query, "csv")) == rows(expected.read_text())


def check_answer(found, wanted, is_ordered, is_lax):
    if isinstance(wanted, bool):
        assert found is wanted
        return
    assert set(found.variables) == set(wanted.variables)
    mine, theirs = (list(set(table.solutions)) if is_lax else table.solutions for table in (found, wanted))
    assert results.are_isomorphic(mine, theirs), f"{mine} != {theirs}"
    if is_ordered:
        assert list(map(results.without_labels, mine)) == list(map(results.without_labels, theirs))


def check_query(db, manifest, entry):
    action, result = manifest.value(entry, MF.action), manifest.value(entry, MF.result)
    source = manifest.value(action, QT.query)
    query = text_of(source)
    # FROM names graphs of the store, so the documents that it mentions are loaded first.
    mentioned = [source.rsplit("/", 1)[0] + "/" + name
                 for name in re.findall(r"(?i)FROM\s+(?:NAMED\s+)?<(.*?)>", query)]
    load(db, {*graphs_of(manifest, action, QT), *((rdflib.URIRef(uri), uri) for uri in mentioned)})
    suffix = path_of(result).suffix
    if suffix == ".csv":
        return check_csv(db, query, path_of(result))
    formats = {".srx": ("xml", results.read_xml), ".srj": ("json", results.read_json),
               ".tsv": ("tsv", results.read_tsv)}
    format, read = formats.get(suffix, formats[".srj"])
    if suffix in formats:
        wanted = read(path_of(result).read_text())
    elif (None, RDF.type, results.RS.ResultSet) in (graph := read_graph(result)):
        wanted = results.read_result_set(graph)
    else:
        built = rdflib.Graph().parse(data=serialize(db, query, "ntriples"), format="turtle")
        assert results.are_isomorphic(results.triples_of(built), results.triples_of(graph)), built.serialize()
        return
    check_answer(read(serialize(db, query, format)), wanted,
                 is_ordered=bool(re.search(r"(?i)ORDER\s+BY[^}]*$", query)),
                 is_lax=(entry, MF.resultCardinality, MF.LaxCardinality) in manifest)


def check_update(db, manifest, entry):
    action = manifest.value(entry, MF.action)
    load(db, graphs_of(manifest, action, UT))
    db.execute("SELECT sparql_update(%s::text)", [text_of(manifest.value(action, UT.request))])
    wanted = [triple for document, name in graphs_of(manifest, manifest.value(entry, MF.result), UT)
              for triple in results.triples_of(read_graph(document), name)]
    quads = "SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }"
    stored = results.read_json(serialize(db, quads, "json"))
    found = [frozenset({"g": ("uri", None), **dict(solution)}.items()) for solution in stored.solutions]
    assert results.are_isomorphic(found, wanted), f"{found} != {wanted}"


def run(db, entries):
    """Fails unless just the skipped tests fail."""
    faults, skipped = {}, set()
    for manifest, entry in entries:
        sort = manifest.value(entry, RDF.type)
        check = check_syntax if "Syntax" in sort else check_update if "Update" in sort else check_query
        name = "/".join(re.split("[/#]", entry.replace("/manifest", ""))[-2:])
        skipped |= {name} & SKIPPED.keys()
        try:
            with db.transaction(force_rollback=True):
                check(db, manifest, entry)
        except (AssertionError, psycopg.DatabaseError) as error:
            faults[name] = str(error)[:1500]
    report = "\n".join(f"{name}: {fault}" for name, fault in faults.items() if name not in skipped)
    assert faults.keys() == skipped, report


@pytest.mark.parametrize("suite", SUITES)
def test_suite(db, w3c, suite):
    db.execute("SELECT rdf_set_inference('none')")
    entries = list(entries_of((w3c / "sparql" / suite).as_uri()))
    run(db, entries)
    assert len(entries) == SUITES[suite]


def test_queries_on_a_union(db, w3c):
    create_union(db, (3,), table_limit=0)
    db.execute("SELECT rdf_set_inference('none')")
    entries = [(manifest, entry) for suite in SUITES
               for manifest, entry in entries_of((w3c / "sparql" / suite).as_uri())
               if manifest.value(entry, RDF.type) == MF.QueryEvaluationTest]
    assert len(entries) > 400
    run(db, entries)


def test_rdfs_entailment(db, w3c):
    def is_rdfs(manifest, entry):
        regimes = manifest.value(manifest.value(entry, MF.action), REGIME)
        return regimes == RDFS_REGIME or RDFS_REGIME in manifest.items(regimes)

    db.execute("SELECT rdf_set_inference('rdfs')")
    entries = [it for it in entries_of((w3c / "sparql/sparql11/entailment/manifest.ttl").as_uri())
               if is_rdfs(*it)]
    assert len(entries) == 36
    run(db, entries)
