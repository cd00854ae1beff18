"""Random datasets and graph patterns, in the form that naive.py takes."""

import collections

from answers import create_store
from naive import SUBCLASS, SUBPROPERTY, TYPE, text, with_subsumption
from union_layouts import create_union, spread

PROLOGUE = "PREFIX : <e:> "
RESOURCES, LITERALS = [":a", ":b", ":c", ":g"], ["1", "2"]
PROPERTIES, CLASSES, GRAPHS = [":p", ":q", ":r"], [":C", ":D", ":E"], [":g", ":h"]
VARIABLES = ["?w", "?x", "?y", "?z"]
SCHEMA = {(":q", SUBPROPERTY, ":p"), (":r", SUBPROPERTY, ":q"),
          (":D", SUBCLASS, ":C"), (":E", SUBCLASS, ":D")}


class PatternMaker:
    def __init__(self, rng):
        self.rng, self.pick, self.fresh = rng, rng.choice, 0

    def term(self, constants):
        return self.pick(VARIABLES if self.rng.random() < 0.8 else constants)

    def path(self, depth):
        if depth == 0 or self.rng.random() < 0.25:
            return self.pick([*PROPERTIES, *PROPERTIES, TYPE, SUBCLASS])
        name = self.pick("^//||**++?!")
        if name == "!":
            return (name, self.path(0), self.path(0))
        return (name, *(self.path(depth - 1) for _ in range(2 if name in "/|" else 1)))

    def triple(self):
        sort = self.pick(["link"] * 5 + ["type", "any", "path", "path"])
        predicates = {"link": PROPERTIES, "type": [TYPE], "any": VARIABLES, "path": [self.path(3)]}[sort]
        objects = CLASSES if sort == "type" else RESOURCES + LITERALS
        return ("triple", self.term(RESOURCES), self.pick(predicates), self.term(objects))

    def condition(self, depth):
        nested = ["&&", "||", "not", "not", "exists", "exists"]
        name = self.pick(["=", "!=", "<", "bound"] + nested * (depth > 0))
        if name == "exists":
            # The specification leaves substitution into MINUS and subqueries in doubt.
            return (name, self.group(depth - 1, in_exists=True))
        if name == "bound":
            return (name, self.pick(VARIABLES))
        if name in ("&&", "||", "not"):
            return (name, *(self.condition(depth - 1) for _ in range(1 if name == "not" else 2)))
        return (name, self.pick(VARIABLES), self.pick(VARIABLES + RESOURCES + LITERALS + [":absent"]))

    def element(self, depth, in_exists):
        def group():
            return self.group(depth - 1, in_exists)

        nested = ["group", "union", "optional", "optional", "graph"]
        nested += ["minus", "select", "count"] * (not in_exists)
        name = self.pick(["triple"] * 5 + ["filter", "values", "bind"] + nested * (depth > 0))
        names = self.rng.sample(VARIABLES, 2)
        cells = [*RESOURCES, *LITERALS, ":absent", None, None]
        self.fresh += 1
        fresh = f"?v{self.fresh}"
        return {
            "triple": self.triple,
            "group": group,
            "filter": lambda: (name, self.condition(depth)),
            "values": lambda: (name, names, [[self.pick(cells) for _ in names]
                                             for _ in range(self.rng.randrange(5))]),
            "bind": lambda: (name, self.pick([("coalesce", *names), self.condition(depth), names[0]]), fresh),
            "union": lambda: (name, group(), group()),
            "graph": lambda: (name, self.term(GRAPHS), group()),
            "select": lambda: (name, self.rng.random() < 0.5, names, group()),
            "count": lambda: (name, *names, fresh, group()),
        }.get(name, lambda: (name, group()))()

    def group(self, depth, in_exists=False):
        return ("group", *(self.element(depth, in_exists) for _ in range(self.pick([1, 1, 2, 2, 3]))))


def random_graph(rng, size):
    return {(rng.choice(RESOURCES), TYPE, rng.choice(CLASSES)) if rng.random() < 0.25
            else (rng.choice(RESOURCES), rng.choice(PROPERTIES), rng.choice(RESOURCES * 2 + LITERALS))
            for _ in range(size)}


def random_dataset(db, rng, seed, layout=None):
    """Fills the current store, which is a union if it has a layout.

    Returns the graphs as queries see them, and a description for a failure.
    """
    level, has_graphs, table_limit = ["none", "hierarchy"][seed % 2], seed % 8 < 6, [None, 0, 3][seed % 3]
    graphs = {None: random_graph(rng, 12) | SCHEMA}
    graphs |= {name: random_graph(rng, 8) for name in GRAPHS if has_graphs}
    quads = [f"GRAPH {name} {{ {text(('triple', *it))} }}" if name else text(("triple", *it))
             for name, triples in graphs.items() for it in sorted(triples)]
    data = " ".join(quads)
    if not layout:
        create_store(db, table_limit)
    for store, share in spread(rng, create_union(db, layout, table_limit), quads) if layout else [("rdf",
                                                                                                   quads)]:
        db.execute("SELECT sparql_update(%s::text, store => %s)",
                   [f"{PROLOGUE}INSERT DATA {{ {' '.join(share)} }}", store])
    db.execute("SELECT rdf_set_inference(%s)", [level])
    if level == "hierarchy":
        graphs = {name: with_subsumption(triples, SCHEMA) for name, triples in graphs.items()}
    return graphs, f"at {level} on {data}"


def bag(solutions):
    return collections.Counter(tuple(sorted(it.items())) for it in solutions)


def short(lexical):
    """A term of an answer, as naive.py writes it."""
    return lexical.replace("e:", ":").replace("http://www.w3.org/2000/01/rdf-schema#", "rdfs:").replace(
        "http://www.w3.org/1999/02/22-rdf-syntax-ns#", "rdf:")
