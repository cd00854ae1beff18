"""rqlstore, in the private cluster that bench/run has started."""

import contextlib
import statistics
import subprocess
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, ContextManager, Optional

import psycopg

from .files import cluster_folder, server_user
from .timing import CLIENT, Client, Load, seconds_of, start_client

# The servers of shards are on the ports after it.
PORT = 5432


def administer(statement: str, port: int = PORT) -> None:
    with psycopg.connect(dbname="postgres", port=port, autocommit=True) as connection:
        connection.execute(statement)


def restart(large_buffers: bool, port: int = PORT) -> None:
    """With 2 GB of buffers, or else with every setting at its default."""
    administer("ALTER SYSTEM SET shared_buffers = '2GB'" if large_buffers else "ALTER SYSTEM RESET ALL", port)
    data = cluster_folder() / ("data" if port == PORT else f"shard{port - PORT}")
    user, group = server_user()
    subprocess.run(["pg_ctl", "restart", "--silent", "--timeout=600", "-D", data, "-l", data / "server.log"],
                   cwd=data.parent, user=user, group=group, check=True)


def quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def sparql(query: str) -> str:
    return f"SELECT * FROM sparql({quoted(query)})"


def rql(query: str) -> str:
    return f"SELECT * FROM rql({quoted(query)})"


class Database:
    def __init__(self, name: str, port: int = PORT) -> None:
        self.name, self.port = name, port

    def connect(self) -> psycopg.Connection[tuple[Any, ...]]:
        return psycopg.connect(dbname=self.name, port=self.port, autocommit=True, prepare_threshold=None)

    def client(self) -> ContextManager[Client]:
        return start_client(CLIENT, "libpq", f"dbname={self.name} port={self.port}")

    def execute(self, statement: str) -> None:
        with self.connect() as connection:
            connection.execute(statement)

    def number(self, query: str) -> int:
        with self.connect() as connection:
            return int(connection.execute(query).fetchall()[0][0])

    def size(self) -> int:
        return self.number("SELECT pg_database_size(current_database())")

    def triples(self) -> int:
        return self.number("SELECT count(*) FROM rdf_triples()")

    def measure_load(self, statements: str) -> Load:
        """The statements run as one transaction, whose commit is timed too."""
        administer("CHECKPOINT", self.port)
        empty = self.size()
        seconds = seconds_of(lambda: self.execute(statements))
        return Load(seconds, self.size() - empty)

    def load(self, paths: Sequence[Path]) -> Load:
        return self.measure_load(load_statements(paths))

    def vacuum(self) -> None:
        """Does at once what autovacuum does in the minute after a load."""
        self.execute("VACUUM ANALYZE")

    def time_additions(self, turtle: Callable[[int], str]) -> float:
        """The median seconds to load and commit a small document, of several that are numbered."""
        seconds = []
        with self.client() as client:
            for document in map(turtle, range(9)):
                seconds += client.run(f"SELECT rdf_load_text({quoted(document)}, format => 'turtle')")[1]
        return statistics.median(seconds)


def load_statements(paths: Sequence[Path]) -> str:
    """One call, as the other systems are given all the files at once."""
    pattern = str(paths[0]) if len(paths) == 1 else "{" + ",".join(map(str, paths)) + "}"
    return f"SELECT * FROM rdf_load({quoted(pattern)});"


@contextlib.contextmanager
def empty_database(name: str, port: int = PORT) -> Iterator[Database]:
    administer(f"CREATE DATABASE {name}", port)
    try:
        yield Database(name, port)
    finally:
        administer(f"DROP DATABASE {name} WITH (FORCE)", port)


@contextlib.contextmanager
def new_store(name: str, table_limit: Optional[int] = None, port: int = PORT) -> Iterator[Database]:
    with empty_database(name, port) as database:
        database.execute("CREATE EXTENSION rqlstore")
        if table_limit is not None:
            database.execute(f"SELECT rdf_create_store('rdf', table_limit => {table_limit})")
        yield database
