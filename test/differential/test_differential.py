"""Builds a random store for each seed, and checks it and random queries after each change.

RQLSTORE_SEEDS chooses other seeds: "200" is the first 200, and "17-17" is only seed 17.
A failure prints SQL that repeats it, with the data cut down to what matters.
"""

import functools
import os
import random

import pytest

from answers import create_store

from .checks import check_class_tables, check_query, check_triples, expected_rows
from .history import random_history
from .model import Model
from .random_data import SORTS, sort_of
from .random_queries import QueryMaker
from .syntax import query_text
from .values import Undecided

QUERIES_PER_STORE = 100
QUERIES_PER_EARLIER_CHANGE = 10
SHRINKING_ATTEMPTS = 150


def seeds():
    first, _, last = os.environ.get("RQLSTORE_SEEDS", "30").rpartition("-")
    return range(int(first or 1), int(last) + 1)


def decided_queries(rng, model, count):
    """Queries that have one right answer. Most of those whose answer is empty are passed over."""
    if not model.classes or set(map(sort_of, model.properties)) != set(SORTS):
        return []
    queries = []
    while len(queries) < count:
        query = QueryMaker(rng, model).query()
        try:
            if expected_rows(model, query) or rng.random() < 0.2:
                queries.append(query)
        except Undecided:
            pass
    return queries


def checks_for(queries):
    yield "SELECT * FROM rdf_triples();", check_triples
    yield "-- the class tables", check_class_tables
    for query in queries:
        yield f"SELECT * FROM rql($${query_text(query)}$$);", functools.partial(check_query, query=query)


def run_check(check, db, model):
    try:
        return check(db, model)
    except Undecided:
        return None


def replay(db, table_limit, history, check):
    db.execute("SELECT rdf_drop_store('rdf')")
    create_store(db, table_limit)
    triples = set()
    for change in history:
        change.run(db)
        triples = change.apply(triples)
    return run_check(check, db, Model(triples))


def shrink(history, still_fails):
    attempts = iter(range(SHRINKING_ATTEMPTS))
    history = list(history)
    for position in range(len(history)):
        while True:
            candidates = ([*history[:position], change, *history[position + 1:]]
                          for change, _ in zip(history[position].smaller(), attempts))
            if not (smaller := next(filter(still_fails, candidates), None)):
                break
            history = smaller
    return history


def report(db, table_limit, history, failures):
    """Failures are triples of a statement, its check and what went wrong. The shortest is shrunk."""
    statement, check, wrong = min(failures, key=lambda failure: len(failure[0]))

    def still_fails(candidate):
        again = replay(db, table_limit, candidate, check)
        return again and again.startswith("error") == wrong.startswith("error")

    history = shrink(history, still_fails)
    script = [f"SELECT rdf_create_store('rdf', table_limit => {table_limit});", *map(str, history), statement]
    again = replay(db, table_limit, history, check) or f"(only with the queries that came before) {wrong}"
    others = [f"{statement}\n{wrong}" for statement, _, wrong in failures[:10]]
    return "\n".join([*script, again, f"\nOn the whole store, {len(failures)} checks fail:", *others])


@pytest.mark.parametrize("seed", seeds())
def test_random_store(db, seed):
    rng = random.Random(seed)
    table_limit = rng.choice([0, 1, 3, 5, 8, 12, 20, 300, 300])
    history = random_history(rng)
    db.execute("SET TimeZone = 'Asia/Kolkata'")  # No answer may depend on it.
    create_store(db, table_limit)

    triples, queries = set(), []
    for done, change in enumerate(history, 1):
        change.run(db)
        triples = change.apply(triples)
        model = Model(triples)
        # Earlier queries run again, since a translation that was cached must notice the change.
        count = QUERIES_PER_STORE if done == len(history) else QUERIES_PER_EARLIER_CHANGE
        queries += decided_queries(rng, model, count)
        failures = [(statement, check, wrong) for statement, check in checks_for(queries)
                    if (wrong := run_check(check, db, model))]
        if failures:
            pytest.fail(report(db, table_limit, history[:done], failures), pytrace=False)
    assert len(queries) >= QUERIES_PER_STORE
