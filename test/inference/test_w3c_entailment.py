"""The W3C's RDF 1.1 Semantics tests. A conclusion is asked of the store as a SPARQL pattern, and `false` as
whether rdf_validate finds a literal that cannot be."""

import json

import rdflib

from answers import load
from rdf_files import path_of

MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
LEVELS = {"simple": "none", "RDF": "none", "RDFS": "rdfs"}

PADDED = 'a store reads " 3 "^^xsd:int as 3, as XML Schema does and RDF 1.1 does not'
NOT_APPLICABLE = {
    "datatypes-test010": "a store reads a literal without a datatype under its property's range",
    "rdfs-entailment-test001": "needs a store that recognizes rdf:XMLLiteral",
    "xmlsch-02-whitespace-facet-1": PADDED,
    "xmlsch-02-whitespace-facet-2": PADDED,
    "xmlsch-02-whitespace-facet-4": PADDED,
    "datatypes-non-well-formed-literal-1": "needs a store that does not recognize xsd:integer",
    "literal-type": "its conclusion has a literal as a subject, which a store cannot hold",
}


def ask(conclusion, recognized):
    """A literal of a recognized datatype stands for its value. 1/x tells the two zeros apart."""
    patterns, filters = [], []
    for s, p, o in conclusion:
        terms = [f"?b{term}" if isinstance(term, rdflib.BNode) else term.n3() for term in (s, p)]
        if not isinstance(o, rdflib.Literal):
            terms.append(f"?b{o}" if isinstance(o, rdflib.BNode) else o.n3())
        else:
            suffix = f"@{o.language}" if o.language else f"^^<{o.datatype}>" if o.datatype else ""
            literal = f'"{o}"{suffix}'
            value = f"?v{len(filters)}"
            terms.append(value if o.datatype in recognized else literal)
            if o.datatype in recognized:
                filters.append(f"FILTER({value} = {literal})")
            if o.datatype in recognized & {rdflib.XSD.float, rdflib.XSD.double}:
                filters.append(f"FILTER(1 / {value} = 1 / {literal})")
        patterns.append(" ".join(terms) + " .")
    return f"ASK {{ {' '.join(patterns + filters)} }}"


def is_entailed(db, manifest, test):
    result = manifest.value(test, MF.result)
    if isinstance(result, rdflib.Literal):
        clashes = "SELECT FROM rdf_validate() WHERE severity = 'error' AND rdf_is_literal(object)"
        return db.execute(clashes).rowcount > 0
    recognized = set(manifest.items(manifest.value(test, MF.recognizedDatatypes)))
    query = ask(rdflib.Graph().parse(path_of(result), format="turtle"), recognized)
    answer, = db.execute("SELECT sparql_serialize(%s::text, 'json')", [query]).fetchone()
    return json.loads(answer)["boolean"]


def test_rdf_mt(db, w3c):
    manifest = rdflib.Graph().parse(w3c / "rdf/rdf11/rdf-mt/manifest.ttl")
    tests = list(manifest.items(next(manifest.objects(None, MF.entries))))
    failed = set()
    for test in tests:
        with db.transaction(force_rollback=True):
            db.execute("SELECT rdf_create_store(table_limit => 0)")
            db.execute("SELECT rdf_set_inference(%s)",
                       [LEVELS[str(manifest.value(test, MF.entailmentRegime))]])
            load(db, path_of(manifest.value(test, MF.action)))
            is_positive = manifest.value(test, rdflib.RDF.type) == MF.PositiveEntailmentTest
            if is_entailed(db, manifest, test) != is_positive:
                failed.add(str(manifest.value(test, MF.name)))
    assert len(tests) == 48
    assert failed == set(NOT_APPLICABLE)
