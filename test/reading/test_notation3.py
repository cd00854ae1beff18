"""Notation3 as data, and the warnings about doubtful terms."""

import psycopg
import pytest
from documents import PREFIX
from rdf_files import canonical, export, load, parse

N3 = PREFIX + """:a is :p of :b, [ has :q 1 ] ; = :c ; <- :r :d . :a!:p^:q :r :b!:s . :e :f 1^:g ."""
TURTLE = PREFIX + """:b :p :a . [ :q 1 ; :p :a ] . :a <http://www.w3.org/2002/07/owl#sameAs> :c ; :p _:x .
    :d :r :a . [ :q _:x ; :r _:y ] . :b :s _:y . :e :f [ :g 1 ] ."""


@pytest.mark.parametrize("options, warns", [({"format": "n3", "mode": "strict"}, False), ({}, True)])
def test_short_forms(empty, options, warns):
    assert bool(load(empty, N3, **options).messages) == warns
    assert canonical(parse(export(empty), "ntriples")) == canonical(parse(TURTLE, "turtle"))


def test_strict_turtle_has_none(empty):
    with pytest.raises(psycopg.DataError, match='"is" belongs to Notation3'):
        load(empty, N3, format="turtle", mode="strict")


@pytest.mark.parametrize("logic",
                         ["{ ?x :p ?y . } => { ?y :p ?x } .", ":a :says { :b :p :c } .", "@forAll :x ."])
def test_formulas_are_refused(empty, logic):
    text = f"{PREFIX} :a :p 1 .\n{logic}\n:a :p 2 ."
    with pytest.raises(psycopg.NotSupportedError, match="formulas, rules and variables of Notation3"):
        load(empty, text, format="n3")
    assert load(empty, text, format="n3", mode="skip")[:4] == (2, 2, 0, 1)


@pytest.mark.parametrize(
    "term, warning", [("<a:50%>", 'has a "%" without'), ("<a:%zz>", 'has a "%" without'),
                      ('"x"@en-a', "BCP 47"), ('"x"@e', "BCP 47"), ('"e\u0301"', "NFC"),
                      ("<a:e\u0301>", "NFC"),
                      ('<a:%C3%A9>, "é 100%"@sr-Latn-RS, "x"@de-1996, "x"@x-a, "x"@i-klingon, "한글"', None)])
def test_doubtful_terms(empty, term, warning):
    messages = load(empty, f"<a:s> <a:p> {term} ; <a:q> {term} .", mode="strict").messages
    assert [warning in message for message in messages] == ([True] if warning else [])


def test_a_premise_is_not_taken_for_a_graph(empty):
    loaded = load(empty, "@prefix : <e:> . { :x :p :y } => { :x :q :y } . :a :p 2 .", mode="skip")
    assert (loaded.added, loaded.skipped) == (1, 1)
