import pathlib
import tempfile

import pytest


@pytest.fixture(scope="session")
def reading_database(new_database):
    with new_database() as connection:
        connection.execute("SELECT rdf_create_store(table_limit => 0)")
        yield connection


@pytest.fixture
def empty(reading_database):
    """A connection whose default store is empty: quicker than a database for each test."""
    reading_database.execute("RESET ALL")
    reading_database.execute("SELECT rdf_clear()")
    return reading_database


@pytest.fixture
def folder(server_dir):
    """A new directory that the server can read."""
    path = pathlib.Path(tempfile.mkdtemp(dir=server_dir))
    path.chmod(0o755)
    return path
