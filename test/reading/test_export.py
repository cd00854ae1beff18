"""What is exported reads back as the same graph."""

import psycopg
import pytest
from documents import PREFIX, RDF, RDFS, XSD, triple
from rdf_files import canonical, export, lines, load, parse

AWKWARD = rf'''{PREFIX}
    @prefix xml: <http://x/> . @prefix rdf: <http://not-rdf/> . @prefix GO: <http://o/GO_> .
    :s :p "", " a\r\n\tb ", "<&>]]>\"'\\", "😀\u0085\u2028"@en, "+01"^^<{XSD}integer>, 7, true,
          "1"^^<{XSD}boolean>,
          ""^^:t, "<a>b"^^<{RDF}XMLLiteral>, <http://e/a.>, <http://e/>, <http://e/1>, <http://e/-a>, GO:12,
          <http://e/a?b=c&d='e'>, <http://e/%41>, :é, _:é, _:1, [ a :C, [] ], (1 2) ;
       xml:q 1 ; rdf:q 2 ; <http://f/1a> 3 ; <{RDF}_1> 4 ; <urn:x:é> 5 .
    :t a <{RDF}Description>, "literal" . :u a :C . :v a <http://f/1> .'''


@pytest.mark.parametrize("format", ["turtle", "trig", "ntriples", "nquads", "rdfxml", "jsonld"])
def test_awkward_terms(empty, format):
    load(empty, AWKWARD)
    document = export(empty, format)
    expected = canonical(parse(AWKWARD, "turtle"))
    assert canonical(parse(document, format)) == expected
    empty.execute("SELECT rdf_clear()")
    load(empty, document, format=format, mode="strict")
    assert canonical(parse(export(empty), "ntriples")) == expected


@pytest.mark.parametrize("statement", [
    triple(r'"a\u0000b"'), triple('"1"', predicate="1"), triple('"1"', predicate="p/"),
    f'<http://e/s> <{RDF}li> "1" .'])
def test_what_rdfxml_cannot_express(empty, statement):
    load(empty, statement)
    with pytest.raises(psycopg.NotSupportedError) as caught:
        export(empty, "rdfxml")
    assert caught.value.diag.message_primary == "RDF/XML cannot express the triple " + statement[:-2]
    assert lines(empty) == [statement]


def test_schema_and_data_part_the_store(db):
    load(db, PREFIX + f":p <{RDFS}range> :C ; <{RDFS}label> 'p' .")
    load(db, PREFIX + ":C <http://www.w3.org/2002/07/owl#unionOf> (:A [ :p (1) ]) . :x a :C ; :p (2) .")
    schema, data = (export(db, part=part).splitlines() for part in ("schema", "data"))
    assert sorted(schema + data) == lines(db)
    assert [sum(f"{RDF}first>" in line for line in part) for part in (schema, data)] == [3, 1]
    assert not any("rdf-schema#" in line for line in data)


def test_a_reader_exports_and_validates_under_any_search_path(db):
    load(db, PREFIX + f":p <{RDFS}range> :C . :s :p 1 .", store='odd {"store"}')
    role = f"{db.info.dbname}_reader"
    with db.transaction(force_rollback=True):
        db.execute(f"CREATE ROLE {role}")
        db.execute("SELECT rdf_grant(%s, 'read', %s)", [role, 'odd {"store"}'])
        db.execute(f"""SET ROLE {role}; SET search_path = ''; SET rqlstore.store = 'odd {{"store"}}'""")
        assert db.execute("SELECT public.rdf_export('ntriples', 'data')").fetchall() == [
            (triple(f'"1"^^<{XSD}integer>'), )]
        rules = [rule for rule, in db.execute("SELECT rule FROM public.rdf_validate()")]
        assert rules == ["range", "undeclared"]
