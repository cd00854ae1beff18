"""Functions and operators beyond the W3C's suites. The answers are those of SPARQL 1.1 and of XPath's
Functions and Operators; None is an error."""

import pytest

XSD = "http://www.w3.org/2001/XMLSchema#"

EXPRESSIONS = {
    "0.1 + 0.2": '"0.3"^^decimal',
    "9223372036854775807 * 10": '"92233720368547758070"^^integer',
    "2 / 3": '"0.666666666666666666666667"^^decimal',
    "-1 / 8": '"-0.125"^^decimal',
    "1 / 0": None,
    "-1 / 0e0": '"-INF"^^double',
    "1 -2*3": '"-5"^^integer',
    'xsd:float("0.1") + 1': '"1.1E0"^^float',
    '"1" + 1': None,
    "ROUND(-2.5)": '"-2"^^decimal',
    "ROUND(0.49999999999999994e0)": '"0.0E0"^^double',
    "CEIL(-0.5e0)": '"-0.0E0"^^double',
    "FLOOR(-0.001)": '"-1"^^decimal',
    'xsd:double("NaN") = xsd:double("NaN")': "false",
    'xsd:double("NaN") != xsd:double("NaN")': "true",
    '"1.1"^^xsd:float = 1.1': "true",
    '"1.1"^^xsd:float = 1.1e0': "false",
    "10000000000000000001 > 10000000000000000000": "true",
    'isNumeric("300"^^xsd:byte)': "false",
    '"2000-01-01T00:00:00.0000001Z"^^xsd:dateTime > "2000-01-01T01:00:00+01:00"^^xsd:dateTime': "true",
    '"a"^^<e:t> != "b"^^<e:t>': None,
    "<e:a> < <e:b>": None,
    "?unbound || true": "true",
    "?unbound && true": None,
    "?unbound IN ()": "false",
    "2 IN (1/0, 2)": "true",
    "2 NOT IN (3, 1/0)": None,
    'IF("", 1/0, "no")': '"no"',
    "IF(<e:a>, 1, 2)": None,
    "COALESCE(1/0, ?unbound, <e:a>)": "<e:a>",
    "xsd:integer(-2.9e0)": '"-2"^^integer',
    'xsd:integer("1.0")': None,
    "xsd:byte(128)": None,
    'xsd:decimal(xsd:double("INF"))': None,
    "xsd:string(1e6)": '"1.0E6"',
    "xsd:string(01.50)": '"1.5"',
    'xsd:boolean("yes")': None,
    'xsd:dateTime("2002-10-10-05:00"^^xsd:date)': '"2002-10-10T00:00:00-05:00"^^dateTime',
    'YEAR("1999-12-31T24:00:00"^^xsd:dateTime)': '"2000"^^integer',
    'SECONDS("2000-01-01T00:00:07.250Z"^^xsd:dateTime)': '"7.25"^^decimal',
    'TIMEZONE("2000-01-01T00:00:00-05:30"^^xsd:dateTime)': '"-PT5H30M"^^dayTimeDuration',
    'SUBSTR("12345", 1.5, 2.6)': '"234"',
    'SUBSTR("😀é😀"@en, 0, 3)': '"😀é"@en',
    'UCASE("straße")': '"STRASSE"',
    'CONCAT("a"@en, "b"@en, "c"@en, "d"@en, "e"@en)': '"abcde"@en',
    'CONCAT("a"@en, "b"@en, "c"@en, "d"@en, "e")': '"abcde"',
    'STRLEN("a\\u0000b")': '"3"^^integer',
    'STRLANG("a", "not a tag")': None,
    'LANGMATCHES("en", "en-GB")': "false",
    'IRI("a b")': None,
    'STR(BNODE())': None,
    'BNODE("a") = BNODE("a")': "true",
    "BNODE() = BNODE() || UUID() = UUID()": "false",
    'REPLACE("abracadabra", "a(.)", "a$1$1")': '"abbraccaddabbra"',
    'REPLACE("abracadabra", ".*?", "$1")': None,
    'REPLACE("darted", "^(.*?)d(.*)$", "$1c$2")': '"carted"',
    'REPLACE("a.b", ".", "$", "q")': '"a$b"',
    'REPLACE("a", "a", "$")': None,
    'REPLACE("hello", "[a-z-[aeiou]]", "_")': '"_e__o"',
    'REPLACE("aabcc", "(.)\\\\1", "$1")': '"abc"',
    'REGEX("٣é", "^\\\\d\\\\w$")': "true",
    'REGEX("α", "\\\\p{IsGreek}")': "true",
    'REGEX("a b", "^[\\\\S ]+$")': "true",
    'REGEX("a:b", "^\\\\i\\\\c*$")': "true",
    'REGEX("a\\n", "a$")': "false",
    'REGEX("a", "(")': None,
    'REGEX("a", "a", "z")': None,
}

# Over the values 1, 1, 2.5, and over those and an unbound one.
AGGREGATES = {
    "COUNT(?x)": ('"3"^^integer', '"3"^^integer'),
    "COUNT(DISTINCT *)": ('"2"^^integer', '"3"^^integer'),
    "SUM(DISTINCT ?x)": ('"3.5"^^decimal', None),
    "AVG(?x)": ('"1.5"^^decimal', None),
    "MIN(?x)": ('"1"^^integer', None),
    "MAX(?x)": ('"2.5"^^decimal', '"2.5"^^decimal'),
    'GROUP_CONCAT(?x; SEPARATOR="\'")': ('"1\'1\'2.5"', None),
    "COUNT(DISTINCT RAND())": ('"3"^^integer', '"4"^^integer'),
}


@pytest.fixture(scope="module")
def store(new_database):
    with new_database() as db:
        db.execute("SELECT rdf_create_store()")
        yield db


def column(db, query):
    rows = db.execute("SELECT * FROM sparql_rows(%s::text) AS t(x rdf_term)", [query])
    shortened = [term and term.replace(f"^^<{XSD}", "^^").removesuffix(">" * (XSD in term)) for term, in rows]
    return [term[1:].split('"')[0] if term and term.endswith("^^boolean") else term for term in shortened]


def test_expressions(store):
    assert {it: column(store, f"SELECT ({it} AS ?x) {{}}")[0] for it in EXPRESSIONS} == EXPRESSIONS


def test_aggregates(store):
    def over(aggregate, values):
        return column(store, f"SELECT ({aggregate} AS ?y) {{ VALUES ?x {{ {values} }} }}")[0]

    assert {it: (over(it, "1 1 2.5"), over(it, "1 1 UNDEF 2.5")) for it in AGGREGATES} == AGGREGATES


def test_order(store):
    pattern = "{ VALUES ?x { 10 <e:a> UNDEF 9.5 <A:b> } } UNION { BIND (BNODE() AS ?x) }"
    found = column(store, f"SELECT ?x {{ {pattern} }} ORDER BY DESC(?x)")
    assert [it and it[:2] for it in found] == ['"1', '"9', "<e", "<A", "_:", None]


def test_distinct_rows_go_where_they_first_occur(store):
    query = 'SELECT DISTINCT ?x { VALUES (?x ?n) { ("a" 3) ("b" 4) ("c" 2) ("b" 1) } } ORDER BY ?n LIMIT 2'
    assert column(store, query) == ['"b"', '"c"']


def test_exists_keeps_a_value_past_an_optional_that_fails(store):
    exists = "NOT EXISTS { OPTIONAL { ?s <e:p> ?x } VALUES ?x { 1 } }"
    assert column(store, f"SELECT ?x {{ VALUES ?x {{ 1 2 UNDEF }} FILTER {exists} }}") == ['"2"^^integer']


def test_long_list_of_iris(db):
    db.execute("SELECT sparql_update('INSERT DATA { <e:1> <e:p> <e:2>, <e:x>, 3 }')")
    listed = ", ".join(f"<e:{number}>" for number in range(20))
    pattern = "{ ?s <e:p> ?x } UNION { BIND (<e:7> AS ?x) } UNION {}"
    for test, wanted in {"IN": ["<e:2>", "<e:7>"], "NOT IN": ["<e:x>", '"3"^^integer']}.items():
        assert column(db, f"SELECT ?x {{ {pattern} FILTER (?x {test} ({listed})) }} ORDER BY ?x") == wanted


def test_index_keys_lose_no_float(db):
    db.execute("""SELECT sparql_update('INSERT DATA { <e:a> <e:n> "1.10000001"^^xsd:float, "1.1" }')""")
    for test in ("?x = 1.1", "?x <= 1.1", "?x > 1.10000002e0"):
        assert column(db, f"SELECT ?x {{ ?s <e:n> ?x FILTER ({test}) }}") == ['"1.10000001"^^float'], test


def test_load_reads_a_file_whole_or_not_at_all(db, server_dir):
    for name, text in {"a b.ttl": "<e:a> <e:p> 1 .", "bad.ttl": "<e:a> <e:p> 2 . <e:a> ."}.items():
        (server_dir / name).write_text(text)
        (server_dir / name).chmod(0o644)
    request = f"BASE <{server_dir.as_uri()}/> LOAD SILENT <bad.ttl>; LOAD <a%20b.ttl> INTO GRAPH <e:g>"
    assert db.execute("SELECT * FROM sparql_update(%s::text)", [request]).fetchone() == (1, 0)
    assert column(db, "SELECT ?x { { ?s ?p ?x } UNION { GRAPH <e:g> { ?s ?p ?x } } }") == ['"1"^^integer']
