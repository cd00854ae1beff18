"""Compares patterns that call for each rewrite with a naive evaluator, with each rewrite on and off.

RQLSTORE_SEEDS chooses other seeds: "200" is the first 200, and "17-17" is only seed 17.
"""

import functools
import itertools
import random

import pytest
from answers import seeds
from naive import SUBCLASS, TYPE, Evaluator, text
from psycopg import sql
from random_patterns import (CLASSES, LITERALS, PROLOGUE, PROPERTIES, RESOURCES, VARIABLES, PatternMaker, bag,
                             random_dataset, short)
from rewrites import ALGEBRA, HASHING, WAYS, choose

W, X, Y, Z = VARIABLES
COLUMNS = [*VARIABLES, "?n"]
PATTERNS_PER_REWRITE = 4
MOST_ATTEMPTS = 200


class BaitMaker(PatternMaker):
    """Each method named after a rewrite gives the elements of a group that calls for it."""

    def link(self, subject, object):
        return ("triple", subject, self.pick(PROPERTIES), object)

    def anti_joins(self):
        inner = [self.link(X, Y), *self.pick([[], [self.link(Y, Z)], [("filter", self.condition(0))]])]
        return [self.link(W, X), ("optional", ("group", *inner)), ("filter", ("not", ("bound", Y)))]

    def known_constants(self):
        tests = [("=", Y, self.pick([*PROPERTIES, TYPE, ":absent"])) for _ in range(2)]
        return [("triple", W, Y, X), ("filter", self.pick([tests[0], ("||", *tests)]))]

    def value_joins(self):
        return [self.link(W, X), self.link(Y, Z), ("filter", ("=", X, Z))]

    def split_joins(self):
        return [self.link(W, X), ("optional", ("group", self.link(X, Y))), self.link(Y, Z)]

    def wide_alternatives(self):
        links = [self.pick([*PROPERTIES, TYPE, SUBCLASS, ":absent"]) for _ in range(12)]
        path = (self.pick("*+"), functools.reduce(lambda left, right: ("|", left, right), links))
        return [("triple", self.term(RESOURCES), path, X)]

    def distinct_counts(self):
        return [("count_distinct", W, X, "?n", ("group", self.link(W, X), self.element(1, False)))]

    def pushed_values(self):
        branches = [("group", self.link(X, Y), self.link(Y, Z)) for _ in range(2)]
        inner = self.pick([("union", *branches), ("count", X, Y, "?n", branches[0])])
        return [("values", [X], [[self.pick(RESOURCES)]]), inner]

    def triple_scans(self):
        return [self.pick([("triple", self.term(RESOURCES), Y, self.term(RESOURCES + LITERALS + CLASSES)),
                           ("triple", self.term(RESOURCES), TYPE, Y), ("triple", X, SUBCLASS, Y)])
                for _ in range(self.pick([1, 2]))]

    def pruned_join_search(self):
        links = [self.link(*self.rng.sample(VARIABLES, 2)) for _ in range(8)]
        return [*links[:5], ("optional", ("group", *links[5:7])), ("filter", ("exists", ("group", links[7])))]

    def batches(self):
        other = ("group", self.link(X, Y))
        joined = self.pick([other, ("optional", other), ("minus", other), ("filter", ("exists", other))])
        return [("count", self.pick([W, X]), self.pick([X, Y]), "?n", ("group", self.link(W, X), joined))]

    def pattern_for(self, rewrite):
        extra = [self.element(1, False)] * (self.rng.random() < 0.4)
        return ("group", *getattr(self, rewrite)(), *extra)


def renamed(tree, names):
    return names.get(tree, tree) if not isinstance(tree, (tuple, list)) else type(tree)(
        renamed(part, names) for part in tree)


def query_of(pattern):
    return f"{PROLOGUE}SELECT {' '.join(COLUMNS)} {text(pattern)}"


def statement_of(pattern):
    names = [column[1:] for column in COLUMNS]
    return sql.SQL(f"SELECT {', '.join(f'rdf_lexical({name})' for name in names)} FROM sparql_rows({{}}) "
                   f"AS t({', '.join(f'{name} rdf_term' for name in names)})").format(query_of(pattern))


def answer(db, pattern):
    return bag({name: short(cell) for name, cell in zip(COLUMNS, row) if cell is not None}
               for row in db.execute(statement_of(pattern)))


def takes_effect(db, rewrite, pattern):
    def shown(way):
        choose(db, way)
        if rewrite in ALGEBRA:
            return db.execute("SELECT sparql_sql(%s::text)", [query_of(pattern)]).fetchall()
        return db.execute(sql.SQL("EXPLAIN (COSTS OFF) ") + statement_of(pattern)).fetchall()

    way = HASHING if rewrite == "batches" else {}
    return shown(way) != shown(way | {"rqlstore.disabled_rewrites": rewrite})


@pytest.mark.parametrize("seed", seeds(4))
def test_rewrites(db, seed):
    rng = random.Random(seed)
    graphs, description = random_dataset(db, rng, seed * 3)

    def expected(pattern):
        return bag({name: it[name] for name in COLUMNS if name in it}
                   for it in Evaluator(graphs).solve(pattern))

    def cases(rewrite):
        """Patterns that the rewrite changes, each with one of the same shape and other constants."""
        for _ in range(MOST_ATTEMPTS):
            pattern = BaitMaker(rng).pattern_for(rewrite)
            twin = renamed(pattern, dict(zip(RESOURCES[:3] + LITERALS, [":b", ":absent", ":a", "2", "1"])))
            try:
                both = [(each, expected(each)) for each in (pattern, twin)]
            except OverflowError:
                continue
            # A narrower search mostly finds the same plan.
            if rewrite == "pruned_join_search" or takes_effect(db, rewrite, pattern):
                yield both

    for rewrite in [*ALGEBRA, "triple_scans", "pruned_join_search", "batches"]:
        chosen = list(itertools.islice(cases(rewrite), PATTERNS_PER_REWRITE))
        assert len(chosen) == PATTERNS_PER_REWRITE, f"{rewrite} seldom applies {description}"
        for way in WAYS:
            choose(db, way)
            for pattern, wanted in itertools.chain(*chosen):
                assert answer(db, pattern) == wanted, f"{query_of(pattern)}\nwith {way}\n{description}"
