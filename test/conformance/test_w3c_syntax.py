"""The W3C's RDF 1.1 suites for the five formats, in strict mode."""

import psycopg
import pytest
import rdflib
from rdf_files import canonical, export, load, parse, path_of
from rdflib.namespace import RDF

MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
HOME = "https://w3c.github.io/rdf-tests/rdf/rdf11/"


def graph_of(nquads):
    return canonical(parse(nquads, "nquads"))


def fault_of(db, manifest, entry, format):
    """What is wrong with the outcome of a test, or None."""
    action, result = path_of(manifest.value(entry, MF.action)), manifest.value(entry, MF.result)
    must_fail = "Negative" in manifest.value(entry, RDF.type)
    base = HOME + str(action).split("/rdf11/")[1]
    try:
        with db.transaction(force_rollback=True):
            load(db, action, format=format, mode="strict", base=base)
            stored = export(db, "nquads")
    except psycopg.DataError as error:
        return None if must_fail else str(error)
    if must_fail:
        return "was accepted"
    if result and graph_of(stored) != graph_of(path_of(result).read_bytes()):
        return f"gave {stored}"
    return None


@pytest.mark.parametrize("suite, format, size", [
    ("rdf-xml", "rdfxml", 166), ("rdf-turtle", "turtle", 313), ("rdf-n-triples", "ntriples", 70),
    ("rdf-n-quads", "nquads", 87), ("rdf-trig", "trig", 356)])
def test_suite(db, w3c, suite, format, size):
    db.execute("SELECT rdf_create_store(table_limit => 0)")
    manifest = rdflib.Graph().parse(w3c / "rdf/rdf11" / suite / "manifest.ttl")
    entries = list(manifest.items(next(manifest.objects(None, MF.entries))))
    assert len(entries) == size
    faults = {entry.split("#")[1]: fault_of(db, manifest, entry, format) for entry in entries}
    assert [f"{name}: {fault}" for name, fault in faults.items() if fault] == []
