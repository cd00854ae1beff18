"""What each mode accepts, and what it says."""

import psycopg
import pytest
from documents import PREFIX, RDF, RDFS, XSD, about_s, rdfxml, triple
from rdf_files import lines, load

ONE = triple('"1"')

# A document that strict mode refuses, what it means, and part of the warning.
TOLERATED = [
    (PREFIX + ":s :p <http://e/a b> .", [triple(r"<http://e/a\u0020b>")], '2:7: IRI "http://e/a b" holds'),
    (about_s('<p rdf:resource="http://e/a b"/>'), [triple(r"<http://e/a\u0020b>")], "holds a space"),
    (about_s('<p rdf:resource=" http://e/o\n"/>'), [triple("<http://e/o>")], "white space around it"),
    (about_s('<p xml:lang="en_GB">1</p>'), [triple('"1"@en-GB')], "not a language tag"),
    (about_s('<p xmlns="" xml:base="http://e/">1</p>'), [triple('"1"', predicate="#p")], "has no namespace"),
    (PREFIX + ":s :p :a/b.c .", [triple("<http://e/a/b.c>")], r'must be written "\/"'),
    (PREFIX + r':s :p "\uD83D\uDE00" .', [triple('"😀"')], "surrogates"),
    (PREFIX + ':s :p "1"^^xsd:int .', [triple(f'"1"^^<{XSD}int>')], 'prefix "xsd" is not declared'),
    ('@prefix : <http://e/>\n:s :p "1" .', [ONE], "lacks its full stop"),
    ('<s> <http://e/p> "1" .', ['<http://rqlstore.invalid/s> <http://e/p> "1" .'], "has no base"),
    (rdfxml('<rdf:Description rdf:about="http://e/s" p="1"/>').replace("rdf:Description", "C"),
     [ONE, f"<http://e/s> <{RDF}type> <http://e/C> ."], 'attribute "p" has no prefix'),
    (rdfxml('<rdf:Description xml:base="http://e/" rdf:ID="s"><p>1</p></rdf:Description>' * 2),
     [triple('"1"', "#s")], 'rdf:ID "s" is used twice'),
    (rdfxml('<rdf:Description xml:base="http://e/" rdf:ID="1"><p>1</p></rdf:Description>'),
     [triple('"1"', "#1")], "not an XML name"),
    (f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:rdf="{RDF}" width="1"><g>text</g><metadata>' +
     about_s("<p>1</p>") + "</metadata></svg>", [ONE], "inside other XML"),
]


@pytest.mark.parametrize("document, meaning, warning", TOLERATED, ids=[case[2] for case in TOLERATED])
def test_tolerated(empty, document, meaning, warning):
    with pytest.raises(psycopg.DataError):
        load(empty, document, mode="strict")
    result = load(empty, document)
    assert (lines(empty), result.warnings) == (meaning, 1)
    assert warning in result.messages[0]


def test_a_lone_node_element(empty):
    assert load(empty, '<C xmlns="http://e/"><p>1</p></C>')[:5] == (2, 2, 0, 0, 1)


def test_rdf_late_in_its_wrapper(empty):
    load(empty, f'<svg xmlns="http://f/" xmlns:rdf="{RDF}">{"<g/>" * 50_000}{about_s("<p>1</p>")}</svg>')
    assert lines(empty) == [ONE]


@pytest.mark.parametrize("draft", ["http://www.w3.org/TR/1999/PR-rdf-schema-19990303#",
                                   "http://www.w3.org/TR/2000/CR-rdf-schema-20000327#"])
def test_draft_schemas_give_a_hierarchy(db, draft):
    load(db, rdfxml(f'<s:Class xmlns:s="{draft}" about="http://e/B">'
                    '<s:subClassOf resource="http://e/A"/></s:Class>'
                    f'<B about="http://e/b"><p resource="{draft}intro"/></B>'))
    assert db.execute('SELECT uri::text FROM rdf."A"').fetchall() == [("http://e/b", )]
    assert {f"<http://e/B> <{RDF}type> <{RDFS}Class> .", triple(f"<{draft}intro>", "b")} <= set(lines(db))


REFUSED = [
    (PREFIX + ":s :p :o :x .", 'document:2:10: expected ".", ";" or ",", found ":x"'),
    (PREFIX + ':é :p "é" ; x:y 1 .', 'document:2:13: prefix "x" is not declared'),
    (PREFIX + ':s :p "open .\n', "document:2:7: a string is not closed before the end of the line"),
    (PREFIX + r':s :p "C:\data" .', r"document:2:7: bad escape \d in a string"),
    (PREFIX + ":s\u00a0:p 1 .", 'document:2:3: unexpected character "\u00a0" (U+00A0)'),
    (PREFIX + "\r\n\r\n:s :p 1", 'document:4:8: expected ".", ";" or ",", found the end of the document'),
    (PREFIX + ":s :p 1 .\n" * 20000 + "  ]", 'document:20002:3: expected a subject, found "]"'),
    (about_s("<p>a <b>b</b></p>"), "document:2:49: element <b> stands inside a literal"),
    (about_s("<p>&</p>"), "document:2:45: the XML is not well-formed: expected entity name for reference"),
    (about_s("<p>1</p>")[:-12], "document:2:67: the XML is not well-formed: input ended before"),
    ("<?xml version='1.0'?><catalog><book/></catalog>", "document:1:1: the XML holds no RDF"),
    ("Prefix(:=<a:>) Ontology()", "document is OWL functional syntax, which cannot be loaded"),
    ("<!DOCTYPE html><html><body>Not found</body></html>", "document is HTML, and has no script of JSON-LD"),
]


@pytest.mark.parametrize("document, message", REFUSED, ids=[case[1] for case in REFUSED])
def test_refused(empty, document, message):
    with pytest.raises(psycopg.Error) as caught:
        load(empty, document)
    assert caught.value.diag.message_primary.startswith(message)
    assert lines(empty) == []


A, Z = triple('"1"', "a"), triple('"1"', "z")
# A format, and what stands on line 2, between two good statements.
SKIPPED = [
    ("ntriples", '<http://e/s> <http://e/p> "1"'),
    ("ntriples", "<http://e/s> <http://e/p>"),
    ("ntriples", '<http://e/s> <http://e/p> "open .'),
    ("ntriples", "not RDF at all"),
    ("nquads", '<http://e/s> <http://e/p> "1"'),
    ("turtle", '<http://e/s> <http://e/p> "1"'),
    ("turtle", '<http://e/s> <http://e/p> "open .'),
    ("turtle", "<http://e/s> <http://e/p> 1, [ <http://e/q> 2 ], x:y ; <http://e/q> 'a . b' ."),
    ("turtle", '<http://e/s> <http://e/p> """\\q .\n <http://e/x> <http://e/x> 1 . """ .'),
    ("trig", "x:g { <http://e/s> <http://e/p> 1 . <http://e/s> <http://e/p> 2 . }"),
    ("trig", "<http://e/g> { <http://e/s> <http://e/p> }"),
]


@pytest.mark.parametrize("format, bad", SKIPPED)
def test_skipped(empty, format, bad):
    result = load(empty, f"{A}\n{bad}\n{Z}\n", format=format, mode="skip")
    assert (lines(empty), result.skipped) == ([A, Z], 1)
    assert result.messages[0].endswith("lines 2 to 3 are skipped" if "\n" in bad else "on line 2 is skipped")


@pytest.mark.parametrize("bad", [
    '<q rdf:about="x"><C/></q>', "<q>text <b>bold</b> more</q>", "<x:q>1</x:q>", "text"])
def test_skipped_in_xml(empty, bad):
    result = load(empty, about_s(f"<p>1</p>\n{bad}<p>2</p>"), mode="skip")
    assert (lines(empty), result.skipped) == ([ONE, triple('"2"')], 1)
    assert result.messages[0].startswith("document:3:")


def test_warnings_are_capped_and_counted(empty):
    empty.execute("SET rqlstore.max_warnings = 2")
    result = load(empty, PREFIX + "".join(f':s :p "x{n}"^^<{XSD}int> .\n' for n in range(50)))
    assert (result.added, result.warnings) == (50, 50)
    assert "does not fit its datatype" in result.messages[1]
    assert result.messages[2:] == ["48 more warnings are not shown (see rqlstore.max_warnings)"]


def test_lexical_forms_survive(empty):
    objects = [f'"+01"^^<{XSD}int>', f'"-0044-03-15"^^<{XSD}date>',
               f'"{"1234567890" * 3}.10"^^<{XSD}decimal>', r'"a\u0000b"', '"x"@en-GB',
               f"<http://e/{'u' * 10_000}>"]
    assert load(empty, "\n".join(map(triple, [*objects, '"x"@EN-gb'])))[:5] == (7, 6, 1, 0, 0)
    assert lines(empty) == sorted(map(triple, objects))


def test_blank_nodes_belong_to_their_document(empty):
    document = PREFIX + "_:b1 :p _:B1, [], _:n1 ."
    assert [load(empty, text).added for text in (document, document, document + " ")] == [3, 0, 3]
    assert load(empty, document, graph="http://e/g").added == 3
    assert len(lines(empty, "ntriples")) == 9
