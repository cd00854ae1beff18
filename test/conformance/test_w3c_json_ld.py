"""The W3C's toRdf and fromRdf suites for JSON-LD 1.1, and published documents."""

import json
import re
import tarfile

import psycopg
import pytest
from rdf_files import canonical, export, load, parse

HOME = "https://w3c.github.io/json-ld-api/tests/"

# A test that sets one of these is skipped.
OPTIONS = {
    ("specVersion", "json-ld-1.0"): "it is for processors of JSON-LD 1.0 only",
    ("processingMode", "json-ld-1.0"): "every document is read as JSON-LD 1.1",
    ("produceGeneralizedRdf", True): "a store has no blank predicates",
    ("rdfDirection", "i18n-datatype"): "a base direction is dropped, as it is by default",
    ("rdfDirection", "compound-literal"): "a base direction is dropped, as it is by default",
    ("useNativeTypes", True): "an export keeps each literal's lexical form, which that option changes",
}
SKIPPED = {
    "fromRdf#t0016": "it leaves out the cells' rdf:type, and an export leaves out nothing",
    "fromRdf#tjs08": "an ill-typed rdf:JSON is exported as it was stored, like any literal",
    "fromRdf#tjs09": "an ill-typed rdf:JSON is exported as it was stored, like any literal",
}


@pytest.fixture(scope="module")
def files(shared):
    with tarfile.open(shared / "w3c/json-ld-tests.tar.xz") as tar:
        return {member.name.split("tests/")[1]: tar.extractfile(member).read().decode()
                for member in tar if member.isfile()}


def load_with_contexts(db, files, document, base):
    """Maps each context of the suite when a load has asked for it."""
    while True:
        try:
            with db.transaction():
                return load(db, document, format="jsonld", mode="strict", base=base)
        except psycopg.errors.UndefinedObject as error:
            url = re.search("<(.*?)>", str(error))[1]
            if url.removeprefix(HOME) not in files:
                raise
        db.execute("SELECT rdf_map_context(%s, %s::text)", [url, files[url.removeprefix(HOME)]])


def to_rdf(db, files, test):
    options, document = test.get("option", {}), files[test["input"]]
    if "expandContext" in options:
        document = json.dumps({"@context": HOME + options["expandContext"], "@graph": json.loads(document)})
    try:
        load_with_contexts(db, files, document, options.get("base", HOME + test["input"]))
    except psycopg.DatabaseError as error:
        assert test.get("expectErrorCode", "no error") in str(error), str(error)
        return
    assert "expectErrorCode" not in test, "was accepted"
    if "expect" in test:
        found = export(db, "nquads")
        assert canonical(parse(found, "nquads")) == canonical(parse(files[test["expect"]], "nquads")), found


def from_rdf(db, files, test):
    """An export is compacted and nested, so it must say the same, and have as many lists."""
    load(db, files[test["input"]], format="nquads")
    assert "expect" in test, "was accepted"
    found, wanted = export(db, "jsonld"), files[test["expect"]]
    assert canonical(parse(found, "jsonld")) == canonical(parse(wanted, "jsonld")), found
    assert found.count('"@list"') == wanted.count('"@list"'), found


@pytest.mark.parametrize("suite, check, count", [("toRdf", to_rdf, 444), ("fromRdf", from_rdf, 42)])
def test_suite(db, files, suite, check, count):
    db.execute("SELECT rdf_create_store(table_limit => 0), rdf_set_inference('none')")
    tests = [test for test in json.loads(files[suite + "-manifest.jsonld"])["sequence"]
             if not test.get("option", {}).items() & OPTIONS.keys()]
    faults = {}
    for test in tests:
        try:
            with db.transaction(force_rollback=True):
                check(db, files, test)
        except (AssertionError, psycopg.DatabaseError) as error:
            faults[suite + test["@id"]] = f"{test['name']}: {str(error)[:400]}"
    skipped = {name for name in SKIPPED if name.startswith(suite)}
    assert faults.keys() == skipped, "\n".join(f"{name} {faults.get(name)}"
                                               for name in faults.keys() ^ skipped)
    assert len(tests) == count


def test_published_documents(db, shared):
    db.execute("SELECT rdf_create_store(table_limit => 20), rdf_create_store('shapes', 20)")
    assert load(db, (shared / "json-ld/schemaorg-current-https.jsonld").read_bytes()).added == 17949
    assert load(db, (shared / "json-ld/dcat-ap-SHACL.jsonld").read_bytes(), store="shapes").added == 1968
    assert canonical(parse(export(db), "ntriples")) == canonical(
        parse((shared / "real-files/schemaorg-current-https.ttl").read_bytes(), "turtle"))
    db.execute("SELECT rdf_map_context('https://schema.org/', %s::jsonb, 'page')",
               [(shared / "json-ld/schemaorg-context.jsonld").read_text()])
    load(db, '{"@context": "https://schema.org", "type": "Book", "id": "a:b", "url": "a:u"}', store="page")
    assert "<a:b> <http://schema.org/url> <a:u> ." in export(db, store="page")
