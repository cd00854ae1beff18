"""The rules of RDFS and OWL 2 RL, straight from their specifications, applied to a set until nothing changes.

Terms are prefixed names, and a literal starts with a quote. What docs/inference.md says
is never inferred is left out.
"""

import collections
import itertools

TYPE, SUBCLASS, SUBPROPERTY, SAME = "rdf:type", "rdfs:subClassOf", "rdfs:subPropertyOf", "owl:sameAs"
NEVER_REFLEXIVE = {SUBCLASS, SUBPROPERTY, SAME, "owl:equivalentClass", "owl:equivalentProperty"}


class Graph:
    def __init__(self, triples):
        self.triples = triples
        self.pairs = collections.defaultdict(set)
        self.objects = collections.defaultdict(set)
        for s, p, o in triples:
            self.pairs[p].add((s, o))
            self.objects[s, p].add(o)

    def members(self, cls):
        return {s for s, o in self.pairs[TYPE] if o == cls}

    def is_below(self, link, lower, upper):
        return lower == upper or upper in self.objects[lower, link]

    def lists(self, predicate):
        for subject, cell in self.pairs[predicate]:
            items = []
            while cell != "rdf:nil" and self.objects[cell, "rdf:first"] and self.objects[cell, "rdf:rest"]:
                (item,), (cell,) = self.objects[cell, "rdf:first"], self.objects[cell, "rdf:rest"]
                items.append(item)
            if cell == "rdf:nil":
                yield subject, items

    def restrictions(self, predicate):
        return [(c, p, o) for c, o in self.pairs[predicate] for p in self.objects[c, "owl:onProperty"]]


def hierarchy(g):
    for link in SUBCLASS, SUBPROPERTY:
        yield from ((a, link, c) for a, b in g.pairs[link] for c in g.objects[b, link])
    yield from ((x, TYPE, d) for x, c in g.pairs[TYPE] for d in g.objects[c, SUBCLASS])
    yield from ((x, q, y) for p, q in g.pairs[SUBPROPERTY] for x, y in g.pairs[p])


def rdfs(g):
    yield from ((x, TYPE, c) for p, c in g.pairs["rdfs:domain"] for x, _ in g.pairs[p])
    yield from ((y, TYPE, c) for p, c in g.pairs["rdfs:range"] for _, y in g.pairs[p])
    yield from ((p, TYPE, "rdfs:ContainerMembershipProperty") for _, p, _ in g.triples
                if p.startswith("rdf:_"))
    yield from ((p, SUBPROPERTY, "rdfs:member") for p in g.members("rdfs:ContainerMembershipProperty"))


def equality(g):
    yield from ((y, SAME, x) for x, y in g.pairs[SAME])
    for s, p, o in g.triples:
        yield from ((t, p, o) for t in g.objects[s, SAME])
        yield from ((s, p, t) for t in g.objects[o, SAME])


def owl_properties(g):
    for p in g.members("owl:FunctionalProperty"):
        yield from ((y, SAME, z) for x, y in g.pairs[p] for z in g.objects[x, p])
    for p in g.members("owl:InverseFunctionalProperty"):
        yield from ((x, SAME, y) for x, v in g.pairs[p] for y, w in g.pairs[p] if v == w)
    for p in g.members("owl:SymmetricProperty"):
        yield from ((y, p, x) for x, y in g.pairs[p])
    for p in g.members("owl:TransitiveProperty"):
        yield from ((x, p, z) for x, y in g.pairs[p] for z in g.objects[y, p])
    for p, q in g.pairs["owl:inverseOf"]:
        yield from ((y, q, x) for x, y in g.pairs[p])
        yield from ((y, p, x) for x, y in g.pairs[q])
    for p, (first, *others) in g.lists("owl:propertyChainAxiom"):
        pairs = g.pairs[first]
        for step in others:
            pairs = {(x, z) for x, y in pairs for z in g.objects[y, step]}
        yield from ((x, p, y) for x, y in pairs)
    for c, keys in g.lists("owl:hasKey"):
        yield from ((x, SAME, y) for x, y in itertools.permutations(g.members(c), 2)
                    if all(g.objects[x, key] & g.objects[y, key] for key in keys))


def owl_classes(g):
    for c, parts in g.lists("owl:intersectionOf"):
        yield from ((x, TYPE, c) for x in set.intersection(*map(g.members, parts)))
    for c, items in g.lists("owl:oneOf"):
        yield from ((x, TYPE, c) for x in items)
    for c, p, d in g.restrictions("owl:someValuesFrom"):
        yield from ((x, TYPE, c) for x, y in g.pairs[p] if d in g.objects[y, TYPE])
    for c, p, d in g.restrictions("owl:allValuesFrom"):
        yield from ((y, TYPE, d) for x in g.members(c) for y in g.objects[x, p])
    for c, p, value in g.restrictions("owl:hasValue"):
        yield from ((x, p, value) for x in g.members(c))
        yield from ((x, TYPE, c) for x, y in g.pairs[p] if y == value)
    for c, p, _one in g.restrictions("owl:maxCardinality"):
        yield from ((y, SAME, z) for x in g.members(c) for y, z in itertools.permutations(g.objects[x, p], 2))


def owl_schema(g):
    for equivalent, link in ("owl:equivalentClass", SUBCLASS), ("owl:equivalentProperty", SUBPROPERTY):
        for a, b in g.pairs[equivalent]:
            yield from [(a, link, b), (b, link, a)]
        yield from ((a, equivalent, b) for a, b in g.pairs[link]
                    if (b, a) in g.pairs[link] and "_:" not in (a[:2], b[:2]))
    for c, parts in g.lists("owl:intersectionOf"):
        yield from ((c, SUBCLASS, part) for part in parts)
        yield from ((d, SUBCLASS, c) for d, _ in g.pairs[SUBCLASS] if g.objects[d, SUBCLASS] >= set(parts))
    for c, parts in g.lists("owl:unionOf"):
        yield from ((part, SUBCLASS, c) for part in parts)
    for kind in "owl:hasValue", "owl:someValuesFrom", "owl:allValuesFrom":
        for (c, p, y), (d, q, z) in itertools.product(g.restrictions(kind), repeat=2):
            if p == q and g.is_below(SUBCLASS, y, z):
                yield c, SUBCLASS, d
            if y == z and g.is_below(SUBPROPERTY, p, q):
                yield (d, SUBCLASS, c) if kind == "owl:allValuesFrom" else (c, SUBCLASS, d)


LEVELS = {"hierarchy": [hierarchy], "rdfs": [hierarchy, rdfs],
          "owl-rl": [hierarchy, rdfs, equality, owl_properties, owl_classes, owl_schema]}


def closure(triples, rules):
    triples = set(triples)
    while True:
        graph = Graph(triples)
        new = {(s, p, o) for rule in rules for s, p, o in rule(graph)
               if not s.startswith('"') and not (s == o and p in NEVER_REFLEXIVE)} - triples
        if not new:
            return triples
        triples |= new
