"""Tests of how a store gets on with the rest of PostgreSQL: other connections, dumps and updates."""

import contextlib
import subprocess
import uuid

import psycopg
import pytest
from endpoints import until
from stores import value


@pytest.fixture
def connect(db):
    """`connect()` gives another connection to the test's database."""
    with contextlib.ExitStack() as connections:
        yield lambda **options: connections.enter_context(contextlib.closing(
            psycopg.connect(dbname=db.info.dbname, autocommit=True, prepare_threshold=None, **options)))


@pytest.fixture
def role(new_database):
    """`role(port)` makes a role. Ask for this fixture before any database in which it will have rights."""
    with contextlib.ExitStack() as roles:
        def make(port=None):
            name = f"test_{uuid.uuid4().hex}"
            admin = roles.enter_context(psycopg.connect(dbname="postgres", port=port, autocommit=True))
            admin.execute(f"CREATE ROLE {name} LOGIN")
            roles.callback(admin.execute, f"DROP ROLE {name}")
            return name

        yield make


@pytest.fixture
def standby_of():
    """`standby_of(db)` connects to the standby of the server on port 5433, once that has caught up."""
    with contextlib.ExitStack() as connections:
        def connect(db):
            place = value(db, "SELECT pg_current_wal_flush_lsn()")
            with psycopg.connect(dbname="postgres", port=5431, autocommit=True) as admin:
                until(lambda: value(admin, "SELECT pg_last_wal_replay_lsn() >= %s", [place]), 120)
            return connections.enter_context(contextlib.closing(
                psycopg.connect(dbname=db.info.dbname, port=5431, autocommit=True)))

        yield connect


@pytest.fixture
def restored(new_database):
    """`restored(db, *options)` dumps a database into a new one, which must take every statement."""
    with contextlib.ExitStack() as databases:
        def restore(source, *options):
            port = ["--port", str(source.info.port)]
            copy = databases.enter_context(new_database(port=source.info.port))
            dump = subprocess.run(["pg_dump", *port, *options, source.info.dbname], capture_output=True,
                                  check=True)
            subprocess.run(["psql", *port, "-Xq", "-v", "ON_ERROR_STOP=1", copy.info.dbname],
                           input=dump.stdout, stdout=subprocess.DEVNULL, check=True)
            return copy

        yield restore
