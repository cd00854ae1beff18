"""Tests of how a store gets on with the rest of PostgreSQL: other connections, dumps and updates."""

import contextlib
import subprocess
import uuid

import psycopg
import pytest


@pytest.fixture
def connect(db):
    """`connect()` gives another connection to the test's database."""
    with contextlib.ExitStack() as connections:
        yield lambda **options: connections.enter_context(contextlib.closing(
            psycopg.connect(dbname=db.info.dbname, autocommit=True, prepare_threshold=None, **options)))


@pytest.fixture
def role(new_database):
    """`role()` makes a role. Ask for this fixture before any database in which the role will have rights."""
    names = []
    with psycopg.connect(dbname="postgres", autocommit=True) as admin:
        def make():
            names.append(f"test_{uuid.uuid4().hex}")
            admin.execute(f"CREATE ROLE {names[-1]} LOGIN")
            return names[-1]

        yield make
        for name in names:
            admin.execute(f"DROP ROLE {name}")


@pytest.fixture
def restored(new_database):
    """`restored(db, *options)` dumps a database into a new one, which must take every statement."""
    with contextlib.ExitStack() as databases:
        def restore(source, *options):
            copy = databases.enter_context(new_database())
            dump = subprocess.run(["pg_dump", *options, source.info.dbname], capture_output=True, check=True)
            subprocess.run(["psql", "-Xq", "-v", "ON_ERROR_STOP=1", copy.info.dbname], input=dump.stdout,
                           stdout=subprocess.DEVNULL, check=True)
            return copy

        yield restore
