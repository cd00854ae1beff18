"""Builds a random store for each seed, and checks it and random queries after each change.

RQLSTORE_SEEDS chooses other seeds: "200" is the first 200, and "17-17" is only seed 17.
A failure prints SQL that repeats it, with the data cut down to what matters.
"""

import dataclasses
import functools
import random

import psycopg
import pytest

from answers import create_store, seeds
from rewrites import WAYS, choose
from union_layouts import LAYOUTS, create_union, spread

from .checks import check_class_tables, check_integrity, check_query, check_triples, expected_rows
from .history import random_history
from .model import Model, ntriples
from .random_data import RESOURCES, SORTS, sort_of
from .random_queries import QueryMaker
from .syntax import Name, query_text
from .updates import random_update
from .values import Undecided

QUERIES_PER_STORE = 100
QUERIES_PER_EARLIER_CHANGE = 10
UPDATES_PER_STORE = 8
QUERIES_PER_UPDATE = 8
SHRINKING_ATTEMPTS = 150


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


def names_of(model):
    return {*model.classes, *model.properties, *RESOURCES}


def names_in(tree):
    if isinstance(tree, Name):
        return {tree.uri}
    parts = vars(tree).values() if dataclasses.is_dataclass(tree) else tree if isinstance(tree, tuple) else ()
    return set().union(*map(names_in, parts))


def checks_for(queries):
    yield "SELECT * FROM rdf_triples();", check_triples
    yield "SELECT * FROM rdf_check();", check_integrity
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
        try:
            change.run(db)
        except psycopg.errors.UndefinedObject:
            return None  # Shrinking has taken away a name that an update needs.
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


@pytest.mark.parametrize("seed", seeds(30))
def test_random_store(db, seed):
    rng = random.Random(seed)
    table_limit = rng.choice([0, 1, 3, 5, 8, 12, 20, 300, 300])
    history = random_history(rng)
    db.execute("SET TimeZone = 'Asia/Kolkata'")  # No answer may depend on it.
    create_store(db, table_limit)

    def check(changes, triples, queries):
        model = Model(triples)
        failures = [(statement, check, wrong) for statement, check in checks_for(queries)
                    if (wrong := run_check(check, db, model))]
        if failures:
            pytest.fail(report(db, table_limit, changes, failures), pytrace=False)

    triples, queries = set(), []
    for done, change in enumerate(history, 1):
        change.run(db)
        triples = change.apply(triples)
        # Earlier queries run again, since a translation that was cached must notice the change.
        count = QUERIES_PER_STORE if done == len(history) else QUERIES_PER_EARLIER_CHANGE
        queries += decided_queries(rng, Model(triples), count)
        check(history[:done], triples, queries)
    assert len(queries) >= QUERIES_PER_STORE
    choose(db, WAYS[1 + seed % (len(WAYS) - 1)])
    check(history, triples, queries[-QUERIES_PER_STORE:])
    choose(db, {})

    recent = []
    for _ in range(UPDATES_PER_STORE):
        history.append(random_update(rng, Model(triples)))
        history[-1].run(db)
        triples = history[-1].apply(triples)
        model = Model(triples)
        recent = [query for query in recent[-QUERIES_PER_UPDATE:] if names_in(query) <= names_of(model)]
        recent += decided_queries(rng, model, QUERIES_PER_UPDATE)
        check(history, triples, recent)


@pytest.mark.parametrize("seed", seeds(10))
def test_random_union(db, seed):
    rng = random.Random(seed)
    sets = create_union(db, LAYOUTS[seed % len(LAYOUTS)], rng.choice([0, 5, 300]))
    triples, queries = set(), []
    history = random_history(rng)
    for done, change in enumerate(history, 1):
        for store, share in spread(rng, sets, change.triples):
            db.execute("SELECT rdf_load_text(%s, %s, 'ntriples', graph => %s)",
                       [ntriples(share), store, change.graph])
        model = Model(triples := change.apply(triples))
        queries += decided_queries(rng, model,
                                   QUERIES_PER_STORE if done == len(history) else QUERIES_PER_EARLIER_CHANGE)
        failures = [
            f"{statement}\n{wrong}" for statement, check in checks_for(queries)
            if (wrong := run_check(check, db, model))
        ]
        assert not failures, "\n".join(sorted(failures, key=len)[:5])
    assert len(queries) >= QUERIES_PER_STORE
