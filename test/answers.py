"""Runs RQL the way users do, and gives the answer as text."""

import os

from psycopg import postgres, sql

BOOLEAN = postgres.types["bool"].oid


def text_rows(cursor):
    """The cursor's rows, each cell as its cast to text would give it."""
    result = cursor.pgresult

    def cell(row, column):
        value = result.get_value(row, column)
        if value is None:
            return None
        if result.ftype(column) == BOOLEAN:
            return "true" if value == b"t" else "false"
        return value.decode()

    return [tuple(cell(row, column) for column in range(result.nfields)) for row in range(result.ntuples)]


def ask(db, language, query):
    """The text is a constant in the statement, since only then does SELECT * give real columns."""
    return text_rows(db.execute(sql.SQL("SELECT * FROM {}({})").format(sql.Identifier(language), query)))


def rql(db, query):
    return ask(db, "rql", query)


def create_store(db, table_limit, store="rdf"):
    """Creates the store with this table limit. For None, it leaves that to the first load."""
    if table_limit is not None:
        db.execute("SELECT rdf_create_store(%s, table_limit => %s::integer)", [store, table_limit])


def load(db, path, base=None):
    """Loads a path on the server. Returns the numbers of triples read, added and already there."""
    query = "SELECT triples, added, duplicates FROM rdf_load(%s, base => %s)"
    return db.execute(query, [str(path), base]).fetchone()


def seeds(default):
    """RQLSTORE_SEEDS chooses others: "200" is the first 200, and "17-17" is only seed 17."""
    first, _, last = os.environ.get("RQLSTORE_SEEDS", str(default)).rpartition("-")
    return range(int(first or 1), int(last) + 1)
