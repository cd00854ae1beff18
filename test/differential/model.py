"""RDF terms, and what a set of triples means to RQL: classes, properties, hierarchies and extents."""

import functools
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Optional

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
XSD = "http://www.w3.org/2001/XMLSchema#"
TYPE, PROPERTY = RDF + "type", RDF + "Property"
CLASS, SUBCLASS, SUBPROPERTY, DOMAIN, RANGE = (
    RDFS + name for name in ("Class", "subClassOf", "subPropertyOf", "domain", "range"))


@dataclass(frozen=True)
class Literal:
    """A URI, the other kind of term, is a plain str."""
    text: str
    datatype: Optional[str] = None
    language: Optional[str] = None
    # The range of the property that it was found under, which is no part of its identity.
    declared: Optional[str] = field(default=None, compare=False)


def term_syntax(term):
    if not isinstance(term, Literal):
        return f"<{term}>"
    suffix = f"@{term.language}" if term.language else f"^^<{term.datatype}>" if term.datatype else ""
    return '"' + term.text.replace("\\", "\\\\").replace('"', '\\"') + '"' + suffix


def ntriples(triples):
    return "".join(" ".join(map(term_syntax, triple)) + " .\n" for triple in triples)


def local_name(uri):
    return uri.replace("#", "/").rsplit("/", 1)[1]


def reachable(start, links, steps=None):
    """What lies one or more links away. That includes the start only if it is on a cycle."""
    found, frontier = set(), {start}
    while frontier and steps != 0:
        frontier = {end for node in frontier for end in links[node]} - found
        found |= frontier
        steps = steps and steps - 1
    return found


class Model:
    def __init__(self, triples):
        self.triples = triples
        self.stated = defaultdict(set)
        for subject, predicate, value in triples:
            self.stated[predicate].add((subject, value))

        # No name is both a class and a property, so one hierarchy serves both.
        self.parents, self.children = defaultdict(set), defaultdict(set)
        for child, parent in self.stated[SUBCLASS] | self.stated[SUBPROPERTY]:
            if child != parent:
                self.parents[child].add(parent)
                self.children[parent].add(child)

        def own(names):
            return sorted({name for name in names if not name.startswith((RDF, RDFS, XSD))})

        self.classes = own([*self.direct_extent(CLASS),
                            *(name for pair in self.stated[SUBCLASS] for name in pair),
                            *(name for use in (TYPE, DOMAIN, RANGE) for _, name in self.stated[use])])
        self.properties = own([*self.direct_extent(PROPERTY), *(predicate for _, predicate, _ in triples),
                               *(name for pair in self.stated[SUBPROPERTY] for name in pair)])

        # The triples never change, and the evaluator asks the same things again in its innermost loops.
        for method in ("at_most", "bounds", "direct_extent", "extent", "direct_pairs", "pairs"):
            setattr(self, method, functools.cache(getattr(self, method)))

    def at_most(self, lower, upper):
        return lower == upper or upper in reachable(lower, self.parents)

    def strictly_below(self, lower, upper):
        return self.at_most(lower, upper) and not self.at_most(upper, lower)

    def with_descendants(self, name):
        return {name} | reachable(name, self.children)

    def bounds(self, prop, side):
        """The property's domains or ranges: its own, or else its parents'."""
        def stated(name):
            return {bound for subject, bound in self.stated[side] if subject == name}

        inherits_from = {name: () if stated(name) else self.parents[name] for name in self.properties}
        return set().union(*map(stated, {prop} | reachable(prop, inherits_from)))

    def fits(self, cls, prop, side):
        return all(self.at_most(cls, bound) for bound in self.bounds(prop, side))

    def direct_classes(self, resource):
        return {cls for subject, cls in self.stated[TYPE] if subject == resource}

    def direct_extent(self, cls):
        return {subject for subject, direct in self.stated[TYPE] if direct == cls}

    def extent(self, cls):
        return set().union(*map(self.direct_extent, self.with_descendants(cls)))

    def direct_pairs(self, prop):
        declared = min(self.bounds(prop, RANGE), default=None)
        return {(subject, replace(value, declared=declared) if isinstance(value, Literal) else value)
                for subject, value in self.stated[prop]}

    def pairs(self, prop):
        # The property's own pairs come first, so that a repeated pair is read under its range.
        return self.direct_pairs(prop).union(*map(self.direct_pairs, sorted(self.with_descendants(prop))))
