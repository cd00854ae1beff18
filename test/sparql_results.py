"""Reads SPARQL results, and compares them up to the labels of blank nodes.

A term is ("uri", text), an rdflib.BNode or ("literal", text, language, datatype), and a solution is a
frozenset of (variable, term).
"""

import collections
import decimal
import json
import struct
import xml.etree.ElementTree

import rdflib
from rdf_files import canonical

XSD = "http://www.w3.org/2001/XMLSchema#"
SRX = "{http://www.w3.org/2005/sparql-results#}"
RS = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/result-set#")

# A computed number may be written in any way, and the suites' own answers are not all canonical.
READERS = {XSD + "integer": int, XSD + "decimal": lambda text: decimal.Decimal(text).normalize(),
           XSD + "double": float,
           XSD + "float": lambda text: struct.unpack("f", struct.pack("f", float(text)))[0]}

Table = collections.namedtuple("Table", "variables solutions")


def term(sort, text, language=None, datatype=None):
    if sort in ("uri", "bnode"):
        return (sort, text) if sort == "uri" else rdflib.BNode(text)
    try:
        text = str(READERS.get(datatype, str)(text))
    except (ValueError, decimal.InvalidOperation):
        pass
    return ("literal", text, (language or "").lower(), None if datatype == XSD + "string" else datatype)


def from_rdflib(node):
    if isinstance(node, rdflib.Literal):
        return term("literal", str(node), node.language, node.datatype and str(node.datatype))
    return term("bnode" if isinstance(node, rdflib.BNode) else "uri", str(node))


def read_json(text):
    document = json.loads(text)
    if "boolean" in document:
        return document["boolean"]
    return Table(document["head"]["vars"], [
        frozenset((name, term(it["type"], it["value"], it.get("xml:lang"), it.get("datatype")))
                  for name, it in solution.items())
        for solution in document["results"]["bindings"]])


def read_xml(text):
    def value(it):
        return term(it.tag.removeprefix(SRX), it.text or "",
                    it.get("{http://www.w3.org/XML/1998/namespace}lang"), it.get("datatype"))

    root = xml.etree.ElementTree.fromstring(text)
    if root.find(SRX + "boolean") is not None:
        return root.findtext(SRX + "boolean").strip() == "true"
    return Table([variable.get("name") for variable in root.iter(SRX + "variable")],
                 [frozenset((binding.get("name"), value(binding[0])) for binding in result)
                  for result in root.iter(SRX + "result")])


def read_tsv(text):
    def value(cell):
        if cell.startswith("_:"):
            return term("bnode", cell)
        graph = rdflib.Graph().parse(data=f"<a:s> <a:p> {cell} .", format="turtle")
        return from_rdflib(next(graph.objects()))

    header, *lines = text.removesuffix("\n").split("\n")
    names = [name.removeprefix("?") for name in header.split("\t")]
    return Table(names, [frozenset((name, value(cell)) for name, cell in zip(names, line.split("\t")) if cell)
                         for line in lines])


def read_result_set(graph):
    """The vocabulary in which the SPARQL 1.0 suite gives its answers."""
    root = graph.value(None, rdflib.RDF.type, RS.ResultSet)
    if graph.value(root, RS.boolean) is not None:
        return str(graph.value(root, RS.boolean)) == "true"
    solutions = list(graph.objects(root, RS.solution))
    solutions.sort(key=lambda it: int(graph.value(it, RS["index"]) or 0))
    return Table([str(name) for name in graph.objects(root, RS.resultVariable)], [
        frozenset((str(graph.value(it, RS.variable)), from_rdflib(graph.value(it, RS.value)))
                  for it in graph.objects(solution, RS.binding))
        for solution in solutions])


def triples_of(graph, name=None):
    """A graph's triples as solutions."""
    return [frozenset([*zip("spo", map(from_rdflib, triple)), ("g", ("uri", name))]) for triple in graph]


def without_labels(solution):
    return frozenset((name, "_:" if isinstance(value, rdflib.BNode) else value) for name, value in solution)


def are_isomorphic(left, right):
    """Whether two bags of solutions are equal under some renaming of blank nodes."""
    def rows(solutions):
        return [tuple(part for binding in sorted(solution) for part in binding) for solution in solutions]

    return canonical(rows(left)) == canonical(rows(right))
