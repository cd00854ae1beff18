"""Random inserts and deletes: the store maintains what a naive evaluator computes from nothing."""

import os
import random

import pytest

from naive_rules import LEVELS, SAME, SUBCLASS, SUBPROPERTY, TYPE, closure, hierarchy
from terms import PREFIXES, change, full, inferred_rows, triples, why

SEEDS = range(*map(int, os.environ.get("INFERENCE_SEEDS", "0 6").split()))
STEPS = 40
CLASSES = [f":C{n}" for n in range(6)]
PROPERTIES = [f":p{n}" for n in range(5)]
THINGS = [f":x{n}" for n in range(6)]
KINDS = ["Functional", "InverseFunctional", "Symmetric", "Transitive"]


def own_rule(g):
    yield from ((x, ":p4", z) for x, y in g.pairs[":p0"] for z in g.objects[y, ":p1"] if x != z)
    yield from ((x, TYPE, c) for x, y in g.pairs[":p2"] for c in g.objects[y, TYPE])


OWN_RULES = PREFIXES + """[(?x :p0 ?y), (?y :p1 ?z), notEqual(?x, ?z) -> (?x :p4 ?z)]
                          [(?x :p2 ?y), (?y rdf:type ?c) -> (?x rdf:type ?c)]"""


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.nodes = 0

    def node(self):
        self.nodes += 1
        return f"_:n{self.nodes}"

    def listed(self, subject, predicate, items):
        cells = [self.node() for _ in items]
        yield subject, predicate, cells[0]
        for cell, item, rest in zip(cells, items, [*cells[1:], "rdf:nil"]):
            yield from [(cell, "rdf:first", item), (cell, "rdf:rest", rest)]

    def datum(self):
        pick = self.random.choice
        return [self.random.choices(
            [(pick(THINGS), TYPE, pick(CLASSES)), (pick(THINGS), pick(PROPERTIES), pick(THINGS)),
             (pick(THINGS), pick(PROPERTIES), pick(['"a"', '"b"@en'])),
             (pick(THINGS), "rdf:_1", pick(THINGS)),
             (THINGS[0], SAME, pick(THINGS[1:]))], [8, 12, 3, 1, 0.5])[0]]

    def axiom(self):
        pick = self.random.choice
        c, d, e = self.random.sample(CLASSES, 3)
        p, q, r = self.random.sample(PROPERTIES, 3)
        node = self.node()
        placed = [(node, "owl:onProperty", p),
                  pick([(c, SUBCLASS, node), (node, SUBCLASS, c), (c, "owl:equivalentClass", node)])]
        return list(pick([
            [(c, SUBCLASS, d)], [(c, SUBCLASS, d)], [(p, SUBPROPERTY, q)], [(p, "rdfs:domain", c)],
            [(p, "rdfs:range", c)], [(c, "owl:equivalentClass", d)], [(p, "owl:equivalentProperty", q)],
            [(p, "owl:inverseOf", q)], [(p, TYPE, f"owl:{pick(KINDS)}Property")],
            self.listed(c, "owl:intersectionOf", [d, e]), self.listed(c, "owl:unionOf", [d, e]),
            self.listed(p, "owl:propertyChainAxiom", [q, r]), self.listed(c, "owl:hasKey", [p]),
            [*placed, (node, "owl:someValuesFrom", d)], [*placed, (node, "owl:allValuesFrom", d)],
            [*placed, (node, "owl:hasValue", pick([THINGS[5], '"a"']))],
            [*placed, (node, "owl:maxCardinality", '"1"')]]))


def check_derivation(steps, triple, asserted, rules):
    """Each step follows from its premises, and all rest on asserted triples."""
    assert steps[1][0] == triple
    proved = set()
    while len(proved) < len(steps):
        ready = {number for number, (_, _, premises) in steps.items() if proved >= set(premises)} - proved
        assert ready, f"circular: {steps}"
        proved |= ready
    for conclusion, rule, premises in steps.values():
        assert conclusion in (asserted if rule == "asserted"
                              else closure([steps[n][0] for n in premises], rules))


def check_nothing_redundant(rows, asserted):
    for row in rows:
        if row[1] not in (SUBCLASS, SUBPROPERTY):  # a cycle can need links that look redundant
            assert row not in closure(asserted | rows - {row}, [hierarchy])


@pytest.mark.parametrize("seed", SEEDS)
def test_maintained_equals_computed(db, seed):
    generator = Generator(seed)
    chance = generator.random
    level, has_rules = ["owl-rl", "owl-rl", "rdfs"][seed % 3], False
    db.execute("SET synchronous_commit = off")
    db.execute("SELECT rdf_create_store(table_limit => %s::integer)", [[0, 4, 0, 300][seed % 4]])
    db.execute("SELECT rdf_set_inference(%s)", [level])
    asserted, history = set(), []
    for step in range(STEPS):
        roll = chance.random()
        if step < 2 or roll < 0.45:
            makers = [generator.axiom if step == 0 or chance.random() < 0.2 else generator.datum
                      for _ in range(7 if step < 2 else chance.choice([1, 1, 3]))]
            new = [triple for make in makers for triple in make()]
            history.append(("add", new))
            # One statement at a time would never try a batch, and a document would rename the blank nodes.
            rows = ", ".join("({})".format(", ".join(f"'{full(name)}'::rdf_term" for name in triple))
                             for triple in new)
            db.execute("SELECT rdf_load_query(%s)", ["VALUES " + rows])
            asserted |= set(new)
        elif roll < 0.9 and asserted:
            s, p, o = chance.choice(sorted(asserted))
            pattern = chance.choice([(s, p, o)] * 4 + [(s, None, None), (None, p, None)])
            history.append(("remove", pattern))
            change(db, "rdf_remove", pattern)
            asserted = {t for t in asserted if any(want not in (None, got) for want, got in zip(pattern, t))}
        elif roll < 0.96:
            has_rules = not has_rules
            history.append(("rules", has_rules))
            db.execute(*(("SELECT rdf_add_rules(%s)", [OWN_RULES]) if has_rules
                         else ("SELECT rdf_drop_rules()",)))
        else:
            level = chance.choice(["hierarchy", "rdfs", "owl-rl", "owl-rl"])
            history.append(("level", level))
            db.execute("SELECT rdf_set_inference(%s)", [level])

        rules = LEVELS[level] + [own_rule] * has_rules
        expected = closure(asserted, rules)
        assert triples(db) == expected, "\n".join(map(str, history))
        assert triples(db, inferred=False) == asserted
        check_nothing_redundant(inferred_rows(db), asserted)
        if step % 4 == 0 and expected - asserted:
            triple = chance.choice(sorted(expected - asserted))
            check_derivation(why(db, triple), triple, asserted, rules)
            pattern = [chance.choice([term, None]) for term in triple]
            assert triples(db, pattern) == {t for t in expected
                                            if all(w in (None, g) for w, g in zip(pattern, t))}
    assert db.execute("SELECT * FROM rdf_check()").fetchall() == []
