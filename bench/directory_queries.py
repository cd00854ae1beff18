"""RDFSuite's eleven queries in RQL, SQL and SPARQL, and the small, middle and large case of each."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from .directory_data import DESCRIPTION, PRIORITY, TITLE, TOPICS, Directory, Topic, page_uri
from .virtuoso import GRAPH

RDFS = "http://www.w3.org/2000/01/rdf-schema#"
CLOSURE_GRAPH = "urn:bench:closure"
SIZES = ["small", "middle", "large"]

# The values of a query's placeholders. URIs are in angle brackets, which all three languages can use:
# the triple table holds terms in N-Triples syntax.
Case = Mapping[str, str]


@dataclass(frozen=True)
class Query:
    number: int
    name: str
    rql: str
    sql: str
    sparql: str


TYPE, SUBCLASS = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>", f"<{RDFS}subClassOf>"
STATED, CLOSURE = f"FROM <{GRAPH}>", f"FROM <{CLOSURE_GRAPH}>"


def below(seed: str) -> str:
    return (f"WITH RECURSIVE below (class) AS ({seed} UNION "
            f"SELECT s FROM triples JOIN below ON o = class WHERE p = '{SUBCLASS}')")


def above(seed: str) -> str:
    return (f"WITH RECURSIVE above (class) AS ({seed} UNION "
            f"SELECT o FROM triples JOIN above ON s = class WHERE p = '{SUBCLASS}')")


def subjects(predicate: str, value: str) -> str:
    return f"SELECT s FROM triples WHERE p = '{predicate}' AND o = '{value}'"


def objects(subject: str, predicate: str) -> str:
    return f"SELECT o FROM triples WHERE s = '{subject}' AND p = '{predicate}'"


EXTENT = below("""SELECT '{top}' COLLATE "C" """) + \
    f" SELECT DISTINCT s FROM triples JOIN below ON o = class WHERE p = '{TYPE}'"

DESCRIPTION_OF = Query(10, "a resource's properties", "select @P, Y from {{X}}@P{{Y}} where X = {page}",
                       f"SELECT p, o FROM triples WHERE s = '{{page}}' AND p <> '{TYPE}'",
                       f"SELECT ?p ?o {STATED} {{{{ {{page}} ?p ?o FILTER (?p != {TYPE}) }}}}")
CLASSES_OF = Query(11, "a resource's classes", "typeof({page})", objects("{page}", TYPE),
                   "SELECT ?c " + STATED + " {{ {page} a ?c }}")
QUERIES = [
    Query(1, "a property's range", "range({property})", objects("{property}", f"<{RDFS}range>"),
          "SELECT ?c " + STATED + " {{ {property} rdfs:range ?c }}"),
    Query(2, "direct subclasses", "subClassOf^({parent})", subjects(SUBCLASS, "{parent}"),
          "SELECT ?c " + STATED + " {{ ?c rdfs:subClassOf {parent} }}"),
    Query(3, "all subclasses", "subClassOf({top})",
          below(subjects(SUBCLASS, "{top}")) + " TABLE below",
          "SELECT ?c " + CLOSURE + " {{ ?c rdfs:subClassOf {top} }}"),
    Query(
        4, "a subclass test", "{deep} < {ancestor}",
        above(objects("{deep}", SUBCLASS)) + " SELECT EXISTS (SELECT FROM above WHERE class = '{ancestor}')",
        "ASK " + CLOSURE + " {{ {deep} rdfs:subClassOf {ancestor} }}"),
    Query(5, "a direct extent", "^{listing}", subjects(TYPE, "{listing}"),
          "SELECT ?x " + STATED + " {{ ?x a {listing} }}"),
    Query(6, "a full extent", "{top}", EXTENT, "SELECT ?x " + CLOSURE + " {{ ?x a {top} }}"),
    Query(7, "an instance test", "{member} in {ancestor}",
          above(objects("{member}", TYPE)) + " SELECT EXISTS (SELECT FROM above WHERE class = '{ancestor}')",
          "ASK " + CLOSURE + " {{ {member} a {ancestor} }}"),
    Query(8, "resources by value", 'select X from {{X}}{title}{{T}} where T >= "{low}" and T <= "{high}"',
          """SELECT s FROM triples WHERE p = '{title}' AND o BETWEEN '"{low}"' AND '"{high}"'""",
          "SELECT ?x " + STATED + ' {{ ?x {title} ?t FILTER ' +
          # Without str(), Virtuoso 7.2.5 returns the wrong rows.
          '(str(?t) >= "{low}" && str(?t) <= "{high}") }}'),
    Query(
        9, "instances with a property", "select X from {top}{{X}}.{description}{{D}}",
        "SELECT s FROM (" + EXTENT + ") extent JOIN triples USING (s) WHERE p = '{description}'",
        "SELECT ?x {{ GRAPH <" + CLOSURE_GRAPH + "> {{ ?x a {top} }} GRAPH <" + GRAPH +
        "> {{ ?x {description} ?d }} }}"),
    DESCRIPTION_OF,
    CLASSES_OF,
]

# These have small answers, so their time should not depend on the size of the schema.
MUSEUM_QUERIES = [query for query in QUERIES if query.number in (1, 2, 4, 7, 10, 11)]
MUSEUM_CASE = {
    "member": "<http://example.org/picasso>",
    "page": "<http://example.org/guernica>",
    **{
        key: f"<http://example.org/schema#{name}>"
        for key, name in [("property", "creates"), ("parent", "Artist"), ("deep", "Cubist"),
                          ("ancestor", "Artist")]
    }
}


def uri(topic: Topic) -> str:
    return f"<{TOPICS}{topic.path}>"


def three_sizes(topics: list[Topic], size: Callable[[Topic], int]) -> list[str]:
    """A topic of size 3, one of the greatest size, and one at the geometric mean of the two."""
    largest = max(map(size, topics))
    return [uri(min(topics, key=lambda topic: abs(size(topic) - target)))
            for target in (3, math.sqrt(3 * largest), largest)]


def cases(directory: Directory) -> dict[str, Case]:
    topics, titles = directory.topics, sorted(directory.titles)
    deep = max((topic for topic in topics if topic.pages), key=lambda topic: topic.path.count("/"))
    lineage = deep.lineage()
    # Bounds that no other title starts with sort the same with and without the closing quote of N-Triples.
    titles = [title for title in titles if title.count(" ") == 3]
    start = len(titles) // 2
    choices = {
        "property": [f"<{name}>" for name in (PRIORITY, DESCRIPTION, TITLE)],
        "parent": three_sizes(topics, lambda topic: len(topic.children)),
        "top": three_sizes(topics, lambda topic: topic.descendants),
        "listing": three_sizes(topics, lambda topic: len(topic.pages)),
        "ancestor": [uri(lineage[steps]) for steps in (1, len(lineage) // 2, -1)],
        "high": [titles[start + width] for width in (0, len(titles) // 5000, len(titles) // 20)],
        "page": [f"<{page_uri(page)}>" for page in (11, 5, 0)],
    }
    fixed = {"deep": uri(deep), "member": f"<{page_uri(deep.pages[0])}>", "low": titles[start],
             "title": f"<{TITLE}>", "description": f"<{DESCRIPTION}>"}
    return {size: {**fixed, **{key: values[position] for key, values in choices.items()}}
            for position, size in enumerate(SIZES)}
