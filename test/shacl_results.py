"""Validation reports in a form that can be compared."""

import collections

import rdflib

SH = rdflib.Namespace("http://www.w3.org/ns/shacl#")
FIELDS = (SH.focusNode, SH.value, SH.resultSeverity, SH.sourceConstraintComponent, SH.sourceShape,
          SH.sourceConstraint)


def name_of(term):
    return "[]" if isinstance(term, rdflib.BNode) else term.n3() if term is not None else ""


def outline_of(graph, path):
    if not isinstance(path, rdflib.BNode):
        return name_of(path)
    if members := list(graph.items(path)):
        return tuple(outline_of(graph, member) for member in members)
    return tuple((key.n3(), outline_of(graph, value)) for key, value in graph.predicate_objects(path))


def results_of(graph, report):
    """How often the report has each result, with all blank nodes alike and without messages."""
    return collections.Counter(
        (outline_of(graph, graph.value(result, SH.resultPath)),
         *(name_of(graph.value(result, field)) for field in FIELDS))
        for result in graph.objects(report, SH.result))
