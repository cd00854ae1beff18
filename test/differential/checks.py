"""Comparisons of a store on the server with its model. Each returns what differs, or None."""

import json
from collections import Counter

import psycopg
from psycopg import sql

from answers import rql

from . import values
from .evaluator import Evaluator
from .model import term_syntax
from .syntax import query_text


def plain(cell):
    """A column's SQL type depends on the data, so cells are compared by the value that their text spells."""
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, list):
        return tuple(sorted(map(plain, cell), key=repr))
    if cell is None:
        return None
    text = str(values.text_of(cell))
    if text.startswith("["):
        return plain(json.loads(text))
    if (number := values.parse(text, "number")) is not None:
        return round(float(number), 9) + 0.0
    return values.parse(text, "time") or text


def difference(expected, actual):
    expected, actual = Counter(expected), Counter(actual)
    if expected == actual:
        return None
    return (f"missing: {list((expected - actual).elements())[:8]}\n"
            f"unexpected: {list((actual - expected).elements())[:8]}")


def expected_rows(model, query):
    """Raises Undecided if there is no one right answer."""
    return [tuple(map(plain, row)) for row in Evaluator(model).answer(query)]


def check_query(db, model, query):
    expected = expected_rows(model, query)
    try:
        actual = [tuple(map(plain, row)) for row in rql(db, query_text(query))]
    except psycopg.DatabaseError as error:
        if db.broken:
            raise AssertionError(f"lost the server in: {query_text(query)}") from error
        return f"error: {error.diag.message_primary}"
    if getattr(query, "order_by", None):
        return None if expected == actual else f"expected: {expected}\ngot: {actual}"
    return difference(expected, actual)


def check_triples(db, model):
    stored = db.execute("SELECT subject::rdf_term, predicate::rdf_term, object::rdf_term FROM rdf_triples()")
    return difference([tuple(map(term_syntax, triple)) for triple in model.triples], stored.fetchall())


def check_integrity(db, _):
    return "\n".join(map(str, db.execute("SELECT * FROM rdf_check()").fetchall())) or None


def check_class_tables(db, model):
    """A plain SELECT on a class's table gives the class's whole extent."""
    tables = db.execute("SELECT name, uri FROM rdf._tables JOIN rdf._resources ON id = owner WHERE is_class")
    for table, cls in tables.fetchall():
        if cls in model.classes:
            rows = db.execute(sql.SQL("SELECT DISTINCT uri FROM {}").format(sql.Identifier("rdf", table)))
            if wrong := difference(model.extent(cls), [uri for uri, in rows]):
                return f"table {table}:\n{wrong}"
    return None
