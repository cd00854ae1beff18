"""Compares random graph patterns on random datasets with a naive evaluator.

RQLSTORE_SEEDS chooses other seeds: "200" is the first 200, and "17-17" is only seed 17.
"""

import random

import pytest
from answers import seeds
from naive import Evaluator, text
from random_patterns import PROLOGUE, PatternMaker, bag, random_dataset, short
from rewrites import WAYS, choose
from union_layouts import LAYOUTS

QUERIES_PER_SEED = 60


@pytest.mark.parametrize("is_union", [False, True], ids=["store", "union"])
@pytest.mark.parametrize("seed", seeds(12))
def test_patterns(db, seed, is_union):
    rng = random.Random(seed)
    graphs, description = random_dataset(db, rng, seed, LAYOUTS[seed % len(LAYOUTS)] if is_union else None)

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
        for way in [{}, WAYS[1 + compared % (len(WAYS) - 1)]]:
            choose(db, way)
            document, = db.execute("SELECT sparql_serialize(%s::text)::json", [query]).fetchone()
            found = bag({"?" + name: short(it[name]["value"]) for name in it}
                        for it in document["results"]["bindings"])
            assert found == bag(wanted), f"{query}\nwith {way}\n{description}"
        compared += 1
