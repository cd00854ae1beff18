"""DCAT-AP's published shapes on catalogues with seeded faults, beside Jena's validator."""

import pathlib
import random

import pytest
import rdflib
from jena import run_jena
from rdflib.namespace import RDF, XSD
from shacl_results import SH, results_of

STRAYS = [rdflib.Literal("stray"), rdflib.Literal("fremd", "de"), rdflib.Literal(7), rdflib.BNode(),
          rdflib.Literal("many", datatype=XSD.decimal), rdflib.URIRef("http://example.org/unknown")]
SAMPLES = {XSD.decimal: "1.5", XSD.duration: "P1D", XSD.nonNegativeInteger: "12", XSD.hexBinary: "0A",
           XSD.date: "2020-01-02", XSD.dateTime: "2020-01-02T03:04:05Z"}


def catalogue(shapes, seed):
    """Four instances of each class, with the values that its shapes ask for, but for one in eight."""
    rng, graph = random.Random(seed), rdflib.Graph()

    def instance(cls, number):
        node = rdflib.URIRef(f"{cls}/{number}")
        if rng.random() < 0.97:
            graph.add((node, RDF.type, cls))
        return node

    def value_for(shape):
        cls, datatype = shapes.value(shape, SH["class"]), shapes.value(shape, SH.datatype)
        if rng.random() < 1 / 8:
            return rng.choice(STRAYS)
        if datatype or shapes.value(shape, SH.nodeKind) == SH.Literal:
            return rdflib.Literal(SAMPLES.get(datatype, f"text {rng.randrange(9)}"), datatype=datatype)
        return instance(cls or rdflib.RDFS.Resource, rng.randrange(4))

    for shape, cls in sorted(shapes.subject_objects(SH.targetClass)):
        for node in (instance(cls, number) for number in range(4)):
            for part in sorted(shapes.objects(shape, SH.property)):
                for _ in range(rng.choice([0, 1, 1, 1, 1, 1, 1, 2])):
                    graph.add((node, shapes.value(part, SH.path), value_for(part)))
    return graph


def results_in(text):
    graph = rdflib.Graph().parse(data=text, format="nt")
    return results_of(graph, graph.value(None, RDF.type, SH.ValidationReport))


@pytest.mark.parametrize("seed", range(2))
def test_same_results_as_jena(db, shared, tmp_path, seed):
    shapes, data = shared / "shacl/dcat-ap-SHACL.ttl", tmp_path / "data.nt"
    catalogue(rdflib.Graph().parse(shapes), seed).serialize(data, "nt", encoding="utf-8")
    jena = run_jena(tmp_path, pathlib.Path(__file__).with_name("JenaValidator.java"), shapes, data)
    assert jena.returncode == 0, jena.stderr
    expected = results_in(jena.stdout)
    assert len(expected) > 100

    db.execute("SELECT rdf_load_text(%s)", [data.read_text()])
    assert results_in(db.execute("SELECT shacl_report_text(%s, format => 'ntriples')",
                                 [shapes.read_text()]).fetchone()[0]) == expected
