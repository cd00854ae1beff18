"""Generates a web directory of the shape in the RDFSuite papers, in the Open Directory's format."""

import itertools
import random
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional

CLASSES, PAGES, HIERARCHIES = 337_000, 2_300_000, 16
# The share of topics at each depth from 2 to 13. Most lie in the middle, as in the real directory.
DEPTH_WEIGHTS = [0.2, 2, 8, 16, 21, 20, 14, 9, 5, 3, 1.3, 0.5]

# The URIs that the reader gives to topics and to the dumps' elements.
TOPICS = "http://dmoz.org/rdf/"
TITLE, DESCRIPTION = "http://purl.org/dc/elements/1.0/Title", "http://purl.org/dc/elements/1.0/Description"
PRIORITY = "http://dmoz.org/rdf/priority"

HEADER = ('<?xml version="1.0" encoding="UTF-8"?>\n<RDF xmlns:r="http://www.w3.org/TR/RDF/" '
          'xmlns:d="http://purl.org/dc/elements/1.0/" xmlns="http://dmoz.org/rdf/">\n')
# The dumps declare no ranges, and query 1 asks for them.
SCHEMA = f"""@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
<{TITLE}> rdfs:range xsd:string .
<{DESCRIPTION}> rdfs:range xsd:string .
<{PRIORITY}> rdfs:range xsd:integer .
"""
SYLLABLES = [consonant + vowel for consonant in "bcdfghklmnprstvz" for vowel in "aeiou"]


@dataclass(eq=False)
class Topic:
    path: str
    parent: Optional["Topic"]
    children: list["Topic"] = field(default_factory=list)
    pages: list[int] = field(default_factory=list)
    descendants: int = 0

    def lineage(self) -> list["Topic"]:
        """Itself, then each topic above it."""
        return [self, *self.parent.lineage()] if self.parent else [self]


def page_uri(page: int) -> str:
    return f"http://www.site{page * 7919 % 1_000_003}.example/pages/{page}.html"


class Directory:
    def __init__(self, scale: float) -> None:
        self._rng = random.Random(0)
        self._words = [
            "".join(self._rng.choices(SYLLABLES, k=self._rng.randint(2, 4))) for _ in range(20_000)
        ]
        self.topics = self._grow_topics(round(CLASSES * scale))
        self.titles = [self._phrase(2, 4) for _ in range(round(PAGES * scale))]
        self.topics_of = [self._file_page(page) for page in range(len(self.titles))]

    def _phrase(self, shortest: int, longest: int) -> str:
        return " ".join(self._rng.choices(self._words, k=self._rng.randint(shortest, longest))).capitalize()

    def _skewed(self, topics: list[Topic]) -> Topic:
        """The first topics are chosen far more often than the last."""
        return topics[int(len(topics) * self._rng.random() ** 2)]

    def _new_topic(self, parent: Optional[Topic]) -> Topic:
        name = self._phrase(1, 1)
        topic = Topic(f"{parent.path}/{name}_{len(parent.children)}" if parent else f"Top/{name}", parent)
        if parent:
            parent.children.append(topic)
            for above in parent.lineage():
                above.descendants += 1
        return topic

    def _grow_topics(self, count: int) -> list[Topic]:
        levels = [[self._new_topic(None) for _ in range(HIERARCHIES)]]
        for weight in DEPTH_WEIGHTS:
            size = max(1, round((count - HIERARCHIES) * weight / sum(DEPTH_WEIGHTS)))
            levels.append([self._new_topic(self._skewed(levels[-1])) for _ in range(size)])
        topics = list(itertools.chain(*levels))
        self._rng.shuffle(topics)
        return topics

    def _file_page(self, page: int) -> list[Topic]:
        """One page in fifty is listed twice, and the first few more often still."""
        listings = 10 - page if page < 8 else 2 if page % 50 == 0 else 1
        topics = list(dict.fromkeys(self._skewed(self.topics) for _ in range(listings)))
        for topic in topics:
            topic.pages.append(page)
        return topics

    def _structure(self) -> Iterator[str]:
        for topic in sorted(self.topics, key=lambda each: each.path):
            yield f'<Topic r:id="{topic.path}">\n'
            yield from (f'  <narrow r:resource="{child.path}"></narrow>\n' for child in topic.children)
            yield "</Topic>\n"

    def _page(self, page: int, topic: Topic) -> Iterator[str]:
        yield f'<ExternalPage about="{page_uri(page)}">\n  <d:Title>{self.titles[page]}</d:Title>\n'
        # A fifth have a description, which brings the triples to the papers' number.
        if page % 5 == 0 and topic is self.topics_of[page][0]:
            yield f"  <d:Description>{self._phrase(8, 20)}.</d:Description>\n"
        if page % 100 == 0:
            yield "  <priority>1</priority>\n"
        yield f"  <topic>{topic.path}</topic>\n</ExternalPage>\n"

    def _content(self) -> Iterator[str]:
        for topic in sorted(self.topics, key=lambda each: each.path):
            yield f'<Topic r:id="{topic.path}">\n'
            yield from (f'  <link r:resource="{page_uri(page)}"></link>\n' for page in topic.pages)
            yield "</Topic>\n"
            for page in topic.pages:
                yield from self._page(page, topic)

    def write(self, folder: Path) -> None:
        (folder / "schema.ttl").write_text(SCHEMA)
        for name, lines in ("structure", self._structure()), ("content", self._content()):
            with (folder / f"{name}.rdf.u8").open("w", encoding="utf-8") as file:
                file.writelines(itertools.chain([HEADER], lines, ["</RDF>\n"]))
