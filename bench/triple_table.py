"""The plain way to keep RDF in PostgreSQL: one table of triples, with recursive SQL for the hierarchy."""

import subprocess
from pathlib import Path

from .directory_queries import SUBCLASS, TYPE
from .postgres import Database, quoted
from .timing import Load

CLOSURE = f"""
WITH RECURSIVE links AS (
    SELECT s, o FROM triples WHERE p = '{SUBCLASS}'
    UNION SELECT links.s, up.o FROM links JOIN triples up ON up.s = links.o AND up.p = '{SUBCLASS}')
SELECT s, '{SUBCLASS}', o, '.' FROM links
UNION ALL (SELECT s, p, o, '.' FROM triples WHERE p = '{TYPE}'
           UNION SELECT t.s, t.p, links.o, '.' FROM triples t JOIN links ON links.s = t.o
                 WHERE t.p = '{TYPE}')"""


def write_ntriples(database: Database, query: str, folder: Path) -> list[Path]:
    """Writes rows of three terms and a full stop into two files, one for each of Virtuoso's loaders.

    COPY would double a backslash, but the generated directory has none.
    """
    whole = folder / "whole"
    with database.connect() as connection, connection.cursor() as cursor, whole.open("wb") as file:
        with cursor.copy(f"COPY ({query}) TO STDOUT") as rows:
            file.writelines(rows)
    subprocess.run(["split", "--number=l/2", "--additional-suffix=.nt", whole, folder / "part"], check=True)
    whole.unlink()
    return sorted(folder.iterdir())


def export_store(store: Database, folder: Path) -> list[Path]:
    query = "SELECT subject::rdf_term, predicate::rdf_term, object::rdf_term, '.' FROM rdf_triples()"
    return write_ntriples(store, query, folder)


def export_closure(table: Database, folder: Path) -> list[Path]:
    """Every subclass and rdf:type statement, whether stated or implied."""
    return write_ntriples(table, CLOSURE, folder)


def load(database: Database, files: list[Path]) -> Load:
    copies = "".join(f"COPY triples FROM {quoted(str(file))};" for file in files)
    return database.measure_load(f"""
        CREATE TABLE triples (s text COLLATE "C", p text COLLATE "C", o text COLLATE "C", full_stop "char");
        {copies}
        CREATE INDEX ON triples (s, p);
        CREATE INDEX ON triples (p, o);
        ANALYZE triples""")
