"""The W3C's SHACL suite, whose expected reports are compared with those of shacl_report."""

import psycopg
import pytest
import rdflib
from rdf_files import path_of
from shacl_results import SH, results_of
from union_layouts import create_union

MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
SHT = rdflib.Namespace("http://www.w3.org/ns/shacl-test#")


def entries_of(uri):
    manifest = rdflib.Graph().parse(path_of(uri), publicID=uri, format="turtle")
    for included in manifest.objects(None, MF.include):
        yield from entries_of(included)
    for entry in manifest.subjects(rdflib.RDF.type, SHT.Validate):
        yield manifest, entry


def check(db, manifest, entry, stores):
    action, expected = manifest.value(entry, MF.action), manifest.value(entry, MF.result)
    data, shapes = (manifest.value(action, role) for role in (SHT.dataGraph, SHT.shapesGraph))
    for store in stores:
        for uri in {data, shapes}:
            db.execute("SELECT rdf_load(%s, %s, base => %s, graph => %s)",
                       [str(path_of(uri)), store, str(uri), str(uri)])
    try:
        text = db.execute("SELECT shacl_report(%s, %s, 'ntriples')", [str(shapes), str(data)]).fetchone()[0]
    except (psycopg.errors.InvalidObjectDefinition, psycopg.errors.FeatureNotSupported) as error:
        assert expected == SHT.Failure, str(error)
        return
    assert expected != SHT.Failure, "was accepted"
    graph = rdflib.Graph().parse(data=text, format="nt")
    report = graph.value(None, rdflib.RDF.type, SH.ValidationReport)
    assert graph.value(report, SH.conforms) == manifest.value(expected, SH.conforms)
    assert results_of(graph, report) == results_of(manifest, expected)
    assert set(manifest.objects(expected, SH.result / SH.resultMessage)) <= set(
        graph.objects(None, SH.resultMessage))


@pytest.mark.parametrize("part, count, is_union", [("core", 98, False), ("sparql", 22, False),
                                                   ("core", 98, True)])
def test_suite(db, w3c_shacl, part, count, is_union, monkeypatch):
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", False)
    if is_union:
        create_union(db, (3,), table_limit=0)
    else:
        db.execute("SELECT rdf_create_store('rdf')")
    stores = [name for name, in db.execute("SELECT store FROM rdf_stores WHERE triples IS NOT NULL")]
    entries = list(entries_of((w3c_shacl / part / "manifest.ttl").as_uri()))
    assert len(entries) == count
    failures = []
    for manifest, entry in entries:
        try:
            with db.transaction(force_rollback=True):
                check(db, manifest, entry, stores)
        except (AssertionError, psycopg.Error) as error:
            failures.append(f"{entry.split('tests/')[-1]}: {str(error)[:900]}")
    assert not failures, "\n".join(failures)
