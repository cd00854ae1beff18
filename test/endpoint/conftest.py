"""Tests of all that speaks HTTP."""

import base64
import contextlib

import psycopg
import pytest
from endpoints import PASSWORD, Endpoint, Mock


@pytest.fixture(scope="session", autouse=True)
def roles(new_database):
    """The scripts' clusters ask members of with_password for theirs, and trust all others."""
    with psycopg.connect(dbname="postgres", autocommit=True) as admin:
        admin.execute(f"""CREATE ROLE with_password; CREATE ROLE guest LOGIN;
                          CREATE ROLE editor LOGIN PASSWORD '{PASSWORD}' IN ROLE with_password;
                          CREATE ROLE chief SUPERUSER LOGIN PASSWORD '{PASSWORD}' IN ROLE with_password""")
        yield
        admin.execute("DROP ROLE guest, editor, chief, with_password")


@pytest.fixture
def login():
    def headers(user="editor", password=PASSWORD):
        return {"Authorization": "Basic " + base64.b64encode(f"{user}:{password}".encode()).decode()}

    return headers


@pytest.fixture
def serve(db):
    """`serve(*flags)` starts a server for a store in which guest reads and editor writes."""
    db.execute(f"""SELECT rdf_create_store('rdf'), rdf_grant('guest', 'read'), rdf_grant('editor', 'write');
                   GRANT CREATE ON DATABASE {db.info.dbname} TO editor""")
    with contextlib.ExitStack() as servers:
        yield lambda *flags: servers.enter_context(contextlib.closing(Endpoint(db.info.dbname, *flags)))


@pytest.fixture
def museum(db, serve, example_museum):
    db.execute("SELECT rdf_load(%s)", [str(example_museum)])
    return serve("--anonymous", "guest")


@pytest.fixture
def mock():
    with contextlib.ExitStack() as mocks:
        yield lambda tls=None: mocks.enter_context(contextlib.closing(Mock(tls)))


@pytest.fixture
def allow(db):
    """`allow(url, **options)` makes a foreign server, and returns its name."""
    def create(url, **options):
        name = f"server{db.execute('SELECT count(*) FROM pg_foreign_server').fetchone()[0]}"
        listed = ", ".join(f"{option} '{value}'" for option, value in {"url": url, **options}.items())
        db.execute(f"CREATE SERVER {name} FOREIGN DATA WRAPPER rqlstore_http OPTIONS ({listed})")
        return name

    return create
