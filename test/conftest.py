"""Fixtures for the Python tests. They run in the cluster that PGHOST names: use `scripts/test python`."""

import contextlib
import os
import pathlib
import shutil
import tarfile
import tempfile
import uuid

import psycopg
import pytest

CHECKOUT = pathlib.Path(__file__).resolve().parent.parent


def pytest_runtest_setup(item):
    if os.environ.get("SANITIZE") and item.get_closest_marker("measures_memory"):
        pytest.skip("a sanitizer has an allocator of its own")


@pytest.fixture(scope="session")
def new_database():
    """`with new_database() as db` connects, in autocommit mode, to a new database with the extension."""
    if "PGHOST" not in os.environ:
        pytest.exit("PGHOST is not set: run these tests with scripts/test python", returncode=2)

    @contextlib.contextmanager
    def connect(options="", port=None):
        name = f"test_{uuid.uuid4().hex}"
        with psycopg.connect(dbname="postgres", port=port, autocommit=True) as admin:
            admin.execute(f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0 {options}")
            try:
                with psycopg.connect(dbname=name, port=port, autocommit=True,
                                     prepare_threshold=None) as connection:
                    connection.execute("CREATE EXTENSION rqlstore")
                    yield connection
            finally:
                admin.execute(f"DROP DATABASE {name} WITH (FORCE)")

    return connect


@pytest.fixture
def db(new_database):
    """A connection to a database of this test's own."""
    with new_database() as connection:
        yield connection


@pytest.fixture
def shards(db, new_database):
    """Connections to three other servers, whose stores "part" make up this database's "everything"."""
    db.execute("CREATE EXTENSION postgres_fdw")
    with contextlib.ExitStack() as stack:
        members = [stack.enter_context(new_database(port=db.info.port + number)) for number in (1, 2, 3)]
        for number, member in enumerate(members, 1):
            member.execute(f"SELECT rdf_create_store('part', shard => {number}, shards => 3)")
            info = member.info
            db.execute(f"""CREATE SERVER s{number} FOREIGN DATA WRAPPER postgres_fdw
                           OPTIONS (host '{info.host}', port '{info.port}', dbname '{info.dbname}');
                           CREATE USER MAPPING FOR CURRENT_USER SERVER s{number}""")
        db.execute("SELECT rdf_create_union('everything', '{s1.part, s2.part, s3.part}')")
        yield members


@pytest.fixture(scope="session")
def server_dir():
    """A directory that the server can read, unlike pytest's own and, perhaps, the checkout."""
    with tempfile.TemporaryDirectory(prefix="rqlstore-files.", dir="/tmp") as name:
        os.chmod(name, 0o755)
        yield pathlib.Path(name)


def open_to_all(top):
    for path in [top, *top.rglob("*")]:
        path.chmod(0o755 if path.is_dir() else 0o644)
    return top


@pytest.fixture(scope="session")
def for_server(server_dir):
    """`for_server(path)` copies a file or directory to where the server can read it, and returns the copy."""
    def copy(path):
        folder = pathlib.Path(tempfile.mkdtemp(dir=server_dir))
        (shutil.copytree if path.is_dir() else shutil.copyfile)(path, folder / path.name)
        return open_to_all(folder) / path.name

    return copy


@pytest.fixture(scope="session")
def example_museum(for_server):
    return for_server(CHECKOUT / "examples/museum")


@pytest.fixture(scope="session")
def shared():
    """Third-party test data, which is kept beside the checkout."""
    path = CHECKOUT.parent / "shared"
    if not path.is_dir():
        pytest.skip("needs the test data in ../shared")
    return path


def unpack(archive, folder):
    with tarfile.open(archive) as tar:
        tar.extractall(folder)
    return open_to_all(folder)


@pytest.fixture(scope="session")
def w3c(shared, server_dir):
    """The W3C's test suites: a directory that holds rdf/ and sparql/."""
    return unpack(shared / "w3c/rdf-tests.tar.xz", server_dir / "w3c")


@pytest.fixture(scope="session")
def w3c_shacl(shared, server_dir):
    return unpack(shared / "w3c/shacl-tests.tar.xz", server_dir / "shacl") / "tests"


@pytest.fixture(scope="session")
def lubm(shared, server_dir):
    """The directory of LUBM(1)'s data files, without the ontology."""
    return unpack(shared / "lubm/lubm-1.tar.xz", server_dir / "lubm") / "lubm-1"
