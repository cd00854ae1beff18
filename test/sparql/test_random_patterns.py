"""Compares random graph patterns on random datasets with a naive evaluator.

RQLSTORE_SEEDS chooses other seeds: "200" is the first 200, and "17-17" is only seed 17.
"""

import collections
import random

import pytest
from answers import seeds
from naive import Evaluator, text
from random_patterns import PROLOGUE, PatternMaker, random_dataset

QUERIES_PER_SEED = 60


def bag(solutions):
    return collections.Counter(tuple(sorted(it.items())) for it in solutions)


def short(term):
    return term["value"].replace("e:", ":").replace("http://www.w3.org/2000/01/rdf-schema#", "rdfs:").replace(
        "http://www.w3.org/1999/02/22-rdf-syntax-ns#", "rdf:")


@pytest.mark.parametrize("seed", seeds(8))
def test_patterns(db, seed):
    rng = random.Random(seed)
    graphs, description = random_dataset(db, rng, seed)

    compared = 0
    while compared < QUERIES_PER_SEED:
        pattern = PatternMaker(rng).group(3)
        try:
            wanted = Evaluator(graphs).solve(pattern)
        except OverflowError:
            continue
        if not wanted and rng.random() < 0.8:
            continue
        query = f"{PROLOGUE}SELECT * {text(pattern)}"
        document, = db.execute("SELECT sparql_serialize(%s::text)::json", [query]).fetchone()
        found = bag({"?" + name: short(it[name]) for name in it} for it in document["results"]["bindings"])
        wanted = bag(wanted)
        assert not found - wanted and not wanted - found, f"{query}\n{description}"
        compared += 1
