"""A database of version 0.1.0, before and after ALTER EXTENSION UPDATE."""

import hashlib
import pathlib
import subprocess

import psycopg
import pytest
from stores import column, load, messages_of, problems, value

CHECKOUT = pathlib.Path(__file__).resolve().parents[2]
MEMBERS = """
    SELECT concat_ws(' | ', pg_describe_object(classid, objid, 0),
        obj_description(objid, classid::regclass::text),
        CASE classid::regclass::text
            WHEN 'pg_proc' THEN (SELECT concat(CASE WHEN prokind <> 'a' THEN pg_get_functiondef(oid) END,
                proacl, (SELECT concat(aggtransfn, aggfinalfn, aggcombinefn, agginitval) FROM pg_aggregate
                 WHERE aggfnoid = objid)) FROM pg_proc WHERE oid = objid)
            WHEN 'pg_class' THEN (SELECT concat(pg_get_viewdef(oid), relacl) FROM pg_class WHERE oid = objid)
            WHEN 'pg_type' THEN (SELECT concat(typinput, typoutput, typreceive, typsend, typanalyze,
                typstorage, typacl) FROM pg_type WHERE oid = objid)
            WHEN 'pg_operator' THEN (SELECT concat(oprcode, oprrest, oprjoin, oprcanhash, oprcanmerge)
                FROM pg_operator WHERE oid = objid)
            WHEN 'pg_cast' THEN (SELECT concat(castfunc::regprocedure, castcontext)
                FROM pg_cast WHERE oid = objid)
        END,
        (SELECT initprivs::text FROM pg_init_privs WHERE objoid = objid))
    FROM pg_depend WHERE deptype = 'e'
        AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'rqlstore')"""
PRIVILEGES = """
    SELECT concat_ws(' ', relname, attname, a.grantee::regrole, a.privilege_type)
    FROM pg_class c, LATERAL (SELECT NULL, relacl UNION ALL
                              SELECT attname, attacl FROM pg_attribute WHERE attrelid = c.oid)
         t(attname, acl),
         aclexplode(acl) a
    WHERE relnamespace = 'rdf'::regnamespace AND a.grantee <> relowner"""
QUERIES = [
    "TABLE artists", "SELECT * FROM rql('Busy')", "SELECT * FROM rql('Loud')", "SELECT rdf_export('nquads')",
    "SELECT * FROM rql('select W, A from {W}by{A}')", "SELECT * FROM rdf_rules()",
    "SELECT * FROM sparql('SELECT * { ?s a ?t ; ex:fact ?f OPTIONAL { ?s ex:paints+ ?w } FILTER (?f > 5) }')",
    "SELECT * FROM sparql('SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p')",
    "SELECT * FROM rdql('SELECT ?s WHERE (?s ex:fact ?f) AND ?f langeq \"es\"')"]


def fill(db):
    subprocess.run(["psql", "-Xq", "-v", "ON_ERROR_STOP=1", "-f", CHECKOUT / "test/recovery/formats/1.sql",
                    db.info.dbname], stdout=subprocess.DEVNULL, check=True)
    db.execute("""CREATE VIEW artists AS SELECT * FROM rql('Artist');
                  INSERT INTO rdf._views VALUES ('Loud', 'select X, sql:upper(str(X)) from Artist{X}')""")


def answers(db):
    return [sorted(db.execute(query).fetchall(), key=repr) for query in QUERIES]


@pytest.fixture
def roles(role):
    return role(), role()


@pytest.fixture
def old(roles, db):
    db.execute("DROP EXTENSION rqlstore; CREATE EXTENSION rqlstore VERSION '0.1.0'")
    fill(db)
    # What rdf_grant did in that version.
    db.execute("""GRANT USAGE ON SCHEMA rdf TO {0}, {1}; GRANT SELECT ON ALL TABLES IN SCHEMA rdf TO {0}, {1};
                  GRANT SELECT ON rdf._ids TO {0}, {1}; GRANT UPDATE (version) ON rdf._store TO {1}
               """.format(*roles))
    return db


@pytest.fixture
def fresh(roles, new_database):
    with new_database() as db:
        fill(db)
        db.execute("SELECT rdf_grant(%s), rdf_grant(%s, 'write')", roles)
        yield db


def check_access(db, reader, writer):
    db.execute(f"SET ROLE {writer}")
    assert load(db, ":a :fresh 77 .") == 1
    with pytest.raises(psycopg.errors.InsufficientPrivilege):
        db.execute("UPDATE rdf._store SET version = 1")
    db.execute(f"SET ROLE {reader}")
    assert value(db, "SELECT count(*) FROM rdf._statements WHERE value = '77'") == 1
    with pytest.raises(psycopg.errors.InsufficientPrivilege):
        load(db, ":a :fresh 2 .")
    db.execute("RESET ROLE")
    assert problems(db) == []


def test_the_released_script_is_unchanged():
    digest = hashlib.sha256((CHECKOUT / "sql/rqlstore--0.1.0.sql").read_bytes()).hexdigest()
    assert digest == "4b6c58aa9f5b7f7335c9a919aa694c2880a530914d813677aca562a9186b49db"


def test_the_library_answers_under_the_old_script(roles, old, fresh):
    assert all(answers(old)) and answers(old) == answers(fresh)
    check_access(old, *roles)


def test_an_update_gives_what_an_install_does(roles, old, fresh):
    messages = messages_of(old)
    old.execute("ALTER EXTENSION rqlstore UPDATE")
    assert len(messages) == 1 and 'RQL view "Loud" of store "rdf" may call SQL' in messages[0]
    assert column(old, MEMBERS) == column(fresh, MEMBERS)
    assert column(old, PRIVILEGES) == column(fresh, PRIVILEGES)
    assert answers(old) == answers(fresh)
    check_access(old, *roles)


def test_an_updated_database_keeps_its_grants_in_a_dump(roles, old, restored):
    old.execute("ALTER EXTENSION rqlstore UPDATE")
    copy = restored(old)
    assert column(copy, PRIVILEGES) == column(old, PRIVILEGES)
    check_access(copy, *roles)


def test_a_broken_store_does_not_stop_the_update(roles, old):
    old.execute("CREATE SCHEMA fake CREATE TABLE _store (format integer) CREATE SEQUENCE _ids")
    messages = messages_of(old)
    old.execute("ALTER EXTENSION rqlstore UPDATE")
    assert messages[0].startswith('store "fake" is left as it was')
    check_access(old, *roles)
