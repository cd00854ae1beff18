"""Triples of prefixed names, to and from a store."""

from rdf_files import load

NAMESPACES = {"rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
              "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
              "owl": "http://www.w3.org/2002/07/owl#", "xsd": "http://www.w3.org/2001/XMLSchema#",
              "daml": "http://www.daml.org/2001/03/daml+oil#", "": "http://example.org/"}
PREFIXES = "".join(f"@prefix {prefix}: <{uri}> .\n" for prefix, uri in NAMESPACES.items())


def full(name):
    lexical, marked, datatype = name.rpartition("^^")
    if marked:
        return lexical + marked + full(datatype)
    prefix, _, local = name.partition(":")
    return f"<{NAMESPACES[prefix]}{local}>" if prefix in NAMESPACES else name


def short(term):
    for prefix, uri in NAMESPACES.items():
        if term.startswith("<" + uri):
            return f"{prefix}:{term[len(uri) + 1:-1]}"
    lexical, marked, datatype = term.rpartition("^^")
    return lexical + marked + short(datatype) if marked else term


def turtle(db, text, **options):
    return load(db, PREFIXES + text, format="turtle", **options)


def change(db, function, triple, store="rdf", graph=None):
    """Calls rdf_add or rdf_remove. None matches anything."""
    query = f"SELECT {function}(%s::rdf_term, %s::rdf_term, %s::rdf_term, %s, %s)"
    return db.execute(query, [*(name and full(name) for name in triple), graph, store]).fetchone()[0]


def triples(db, pattern=(None, None, None), inferred=True, store="rdf"):
    rows = db.execute("SELECT subject::rdf_term, predicate::rdf_term, object FROM rdf_triples("
                      "%s::rdf_term, %s::rdf_term, %s::rdf_term, inferred => %s, store => %s)",
                      [*(name and full(name) for name in pattern), inferred, store]).fetchall()
    assert len(rows) == len(set(rows))
    return {tuple(map(short, row)) for row in rows}


def inferred_rows(db, store="rdf"):
    """The inferred triples that have a row."""
    rows = db.execute(f"""
        SELECT s.uri::rdf_term, p.uri::rdf_term, coalesce(o.uri::rdf_term, value::rdf_term)
        FROM (SELECT subject, property, object, value FROM {store}._statements WHERE origin = 'i'
              UNION SELECT id, rdf_id_of('{store}._resources', '{full("rdf:type")}'), class, NULL
              FROM {store}._instances WHERE origin = 'i') t
        JOIN {store}._resources s ON s.id = subject JOIN {store}._resources p ON p.id = property
        LEFT JOIN {store}._resources o ON o.id = object""")
    return {tuple(map(short, row)) for row in rows}


def why(db, triple):
    """The steps by number, each as (triple, rule, numbers of its premises)."""
    rows = db.execute("SELECT step, subject::rdf_term, predicate::rdf_term, object, rule, premises "
                      "FROM rdf_why(%s::rdf_term, %s::rdf_term, %s::rdf_term)", list(map(full, triple)))
    return {step: (tuple(map(short, terms)), rule, premises) for step, *terms, rule, premises in rows}
