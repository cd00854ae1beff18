"""Loads documents, and compares what a store holds with what an independent parser reads."""

import collections
import contextlib
import json
import pathlib
import urllib.parse

import pyld
import rdflib
from psycopg import sql
from rdflib.namespace import XSD

# Lexical forms are to be compared as they were written.
rdflib.NORMALIZE_LITERALS = False

Load = collections.namedtuple("Load", "triples added duplicates skipped warnings messages")


def path_of(uri):
    return pathlib.Path(urllib.parse.unquote(urllib.parse.urlparse(uri).path))


def load(db, source, **options):
    """Loads a path, a text or bytes. The result's `messages` are the warnings."""
    function = {str: "rdf_load_text", bytes: "rdf_load_bytes"}.get(type(source), "rdf_load")
    named = [sql.SQL("{} => %s").format(sql.Identifier(name)) for name in options]
    call = sql.SQL("SELECT * FROM {}({})").format(
        sql.Identifier(function), sql.SQL(", ").join([sql.Placeholder(), *named]))
    arguments = [source if type(source) is bytes else str(source), *options.values()]
    with notices(db) as messages:
        row = db.execute(call, arguments).fetchone()
    return Load(*row, messages)


@contextlib.contextmanager
def notices(db):
    messages = []

    def keep(notice):
        messages.append(notice.message_primary)

    db.add_notice_handler(keep)
    try:
        yield messages
    finally:
        db.remove_notice_handler(keep)


def export(db, format="ntriples", part="all", graph=None, store=None):
    rows = db.execute("SELECT rdf_export(%s, %s, %s, %s)", [format, part, graph, store])
    return "".join(line + "\n" for line, in rows)


def lines(db, format="nquads"):
    """The store's statements, in order."""
    return sorted(export(db, format).split("\n")[:-1])


def plain(term):
    if isinstance(term, rdflib.Literal):
        datatype = None if term.datatype == XSD.string else term.datatype
        return ("literal", str(term), str(datatype), (term.language or "").lower())
    return term if isinstance(term, rdflib.BNode) else ("iri", str(term))


def parse_json_ld(document):
    def term(it):
        if it["type"] == "literal":
            datatype = None if "language" in it else it["datatype"].replace("a:double", XSD.double)
            return plain(rdflib.Literal(it["value"], it.get("language"), datatype))
        return rdflib.BNode(it["value"]) if it["value"].startswith("_:") else ("iri", it["value"])

    def refuse(url, _options):
        raise AssertionError(f"{url} would be fetched")

    # PyLD takes any xsd:double for a number of JSON's.
    expanded = json.dumps(pyld.jsonld.expand(document, {"documentLoader": refuse}))
    graphs = pyld.jsonld.to_rdf(
        json.loads(expanded.replace(f'"@type": "{XSD.double}"', '"@type": "a:double"')))
    return {(term(it["subject"]), term(it["predicate"]), term(it["object"]),
             term({"type": "IRI", "value": "urn:test:unnamed" if name == "@default" else name}))
            for name, triples in graphs.items() for it in triples}


def parse(document, format):
    """The set of quads that rdflib reads, or PyLD."""
    if format == "jsonld":
        return parse_json_ld(json.loads(document))
    unnamed = rdflib.URIRef("urn:test:unnamed")
    dataset = rdflib.ConjunctiveGraph(identifier=unnamed)
    parser = {"rdfxml": "xml", "ntriples": "nt"}.get(format, format)
    if parser in ("nt", "nquads") and isinstance(document, str):
        document = document.replace("\\\\", "\\u005C")  # These parsers misread a backslash before an "n".
    dataset.parse(data=document, format=parser, publicID=unnamed)
    return {tuple(map(plain, (*triple, graph.identifier))) for *triple, graph in dataset.quads()}


def canonical(quads):
    """Replaces blank nodes by colours that depend only on what surrounds them, so that isomorphic sets
    compare equal. rdflib's own comparison knows no named graphs."""
    colours = {term: 0 for quad in quads for term in quad if isinstance(term, rdflib.BNode)}
    while True:
        around = collections.defaultdict(list)
        for quad in quads:
            for position, term in enumerate(quad):
                if term in colours:
                    around[term].append(hash((position, *(colours.get(each, each) for each in quad))))
        refined = {term: hash(tuple(sorted(marks))) for term, marks in around.items()}
        if len(set(refined.values())) == len(set(colours.values())):
            return collections.Counter(tuple(refined.get(term, term) for term in quad) for quad in quads)
        colours = refined
