"""Exports nest blank nodes, write lists as lists, and can be compared."""

import random

import pytest
from documents import PREFIX, RDF
from rdf_files import canonical, export, load, parse

FORMATS = ["turtle", "trig", "rdfxml", "jsonld"]
SAMPLE = PREFIX + '@prefix unused: <a:> . :s a :C ; :p [ :q "x"@en ; :r (:a [ a :D ]) ], [] .'
WRITTEN = {"turtle": """@prefix : <http://e/> .

:s
    a :C ;
    :p [
        :q "x"@en ;
        :r (
            :a
            [
                a :D
            ]
        )
    ], [] .
""", "rdfxml": f"""<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF
    xmlns:e="http://e/"
    xmlns:rdf="{RDF}">

  <e:C rdf:about="http://e/s">
    <e:p>
      <rdf:Description>
        <e:q xml:lang="en">x</e:q>
        <e:r rdf:parseType="Collection">
          <rdf:Description rdf:about="http://e/a"/>
          <e:D/>
        </e:r>
      </rdf:Description>
    </e:p>
    <e:p>
      <rdf:Description/>
    </e:p>
  </e:C>

</rdf:RDF>
""", "jsonld": """{
  "@context": {
    "e": "http://e/"
  },
  "@graph": [
    {
      "@id": "e:s",
      "@type": "e:C",
      "e:p": [
        {
          "e:q": {"@value": "x", "@language": "en"},
          "e:r": {"@list": [
            {"@id": "e:a"},
            {
              "@type": "e:D"
            }
          ]}
        },
        {}
      ]
    }
  ]
}
"""}


@pytest.mark.parametrize("format", WRITTEN)
def test_layout(empty, format):
    load(empty, SAMPLE + ("" if format == "turtle" else "@prefix e: <http://e/> ."))
    assert export(empty, format) == WRITTEN[format]
    assert empty.execute("SELECT sparql_serialize('DESCRIBE :s', %s)",
                         [format]).fetchone()[0] == WRITTEN[format]


@pytest.mark.parametrize("format", FORMATS)
def test_random_tangles_of_blank_nodes(empty, format):
    """Cycles, shared tails, broken lists and blank nodes in several graphs."""
    choose = random.Random(format)
    for _ in range(120):
        blanks = [f"_:b{i}" for i in range(choose.randint(2, 12))]
        graphs = ["", "", "", "<a:g>", "_:b0"
                  ] if format in ("trig", "jsonld") and choose.random() < 0.4 else [""]
        triples = [
            f"{cell} <{RDF}{part}> {object}" for cell, rest in zip(blanks, blanks[1:] + [f"<{RDF}nil>"])
            for part, object in [("first",
                                  choose.choice(["<a:o>", '"1"', f"<{RDF}nil>", cell + "x"])), ("rest", rest)]
            if choose.random() < 0.9
        ]
        triples += [
            f"{choose.choice(blanks + ['<a:s>'] * 4)} <{choose.choice(['a:p', RDF + 'type'])}> " +
            choose.choice(blanks + ["_:b0"] * 6 + ['"t"', "<a:C>"]) for _ in range(choose.randint(0, 4))
        ]
        text = "".join(f"{triple} {choose.choice(graphs)} .\n" for triple in triples)
        with empty.transaction(force_rollback=True):
            load(empty, text, format="nquads")
            assert canonical(parse(export(empty, format), format)) == canonical(parse(text, "nquads")), text


@pytest.mark.parametrize("format", FORMATS)
def test_long_and_deep(empty, format):
    text = PREFIX + f":s :list ({' :a' * 30_000}) ; :deep {'[ :p ' * 3_000} 1 {']' * 3_000} ."
    added = load(empty, text).added
    document = export(empty, format)
    assert "first" not in document and max(map(len, document.splitlines())) < 200
    empty.execute("SELECT rdf_clear()")
    assert load(empty, document, format=format, mode="strict").added == added


def test_a_scheme_is_no_prefix(empty):
    text = "@prefix geo: <http://e/> . @prefix GO: <http://e/GO_> . <geo:1,2> geo:p GO:1 ."
    load(empty, text)
    assert parse(export(empty, "jsonld"), "jsonld") == parse(text, "turtle")


@pytest.mark.parametrize("format", FORMATS)
def test_wine_keeps_its_bytes(db, shared, format):
    db.execute("SELECT rdf_create_store(table_limit => 0), rdf_create_store('copy', 0)")
    load(db, (shared / "real-files/wine.owl").read_bytes())
    document = export(db, format)
    assert "nodeID" not in document and "_:" not in document
    load(db, document, store="copy")
    assert export(db, format, store="copy") == document
