"""Query trees. str() of one is its RQL text, with enough parentheses that precedence plays no part."""

from dataclasses import dataclass
from typing import Any, Optional

from .model import Literal, term_syntax

node = dataclass(frozen=True)


def listed(items):
    return ", ".join(map(str, items))


@node
class Variable:
    name: str  # With its sigil, if any.

    def __str__(self):
        return self.name


@node
class Name:
    """A class, a property or a resource, in one of the ways to spell it."""
    uri: str
    spelling: str
    direct: bool = False

    def __str__(self):
        return "^" * self.direct + self.spelling


@node
class Constant:
    value: Literal
    quoted: bool

    def __str__(self):
        text = self.value.text
        return term_syntax(Literal(text, language=self.value.language)) if self.quoted else text


@node
class Keyword:
    """Class, Property, topclass and their like."""
    word: str

    def __str__(self):
        return self.word


@node
class Call:
    function: str
    arguments: tuple

    def __str__(self):
        return f"{self.function}({listed(self.arguments)})"


@node
class Aggregate:
    """An aggregate of a variable over a group."""
    function: str
    variable: Variable

    def __str__(self):
        return f"{self.function}({self.variable})"


@node
class Binary:
    left: Any
    operator: str
    right: Any

    def __str__(self):
        return f"({self.left} {self.operator} {self.right})"


@node
class Not:
    condition: Any

    def __str__(self):
        return f"(not {self.condition})"


@node
class IsNull:
    variable: Variable

    def __str__(self):
        return f"({self.variable} is null)"


@node
class Quantified:
    quantifier: str
    variable: Variable
    collection: Any
    condition: Any

    def __str__(self):
        return f"({self.quantifier} {self.variable} ({self.collection}) : {self.condition})"


@node
class Node:
    """{X}, {X;C}, {X;$C}, or nothing at all. In a schema path: {$C}, {;$C} or {;C}."""
    variable: Optional[Variable] = None
    restriction: Any = None
    separator: str = ";"

    def __str__(self):
        if self.restriction:
            return f"{{{self.variable or ''} {self.separator} {self.restriction}}}"
        return f"{{{self.variable}}}" if self.variable else ""


@node
class Step:
    property: Any
    end: Node
    closure: str = ""

    def __str__(self):
        return f"{self.property}{self.closure}{self.end}"


@node
class Path:
    """A data path: members of the source, or any start if there is none, and the steps from there."""
    source: Any
    start: Node
    steps: tuple = ()
    optional: bool = False

    def __str__(self):
        steps = [str(step) for step in self.steps]
        if self.source:
            text = ".".join([f"{self.source}{self.start}", *steps])
        else:
            text = f"{self.start}{'.'.join(steps)}"
        return "optional " * self.optional + text


class SchemaPath(Path):
    """A path with no data variable, which reads no data."""


@node
class Select:
    projection: tuple
    paths: tuple
    where: Any = None
    distinct: bool = False
    star: bool = False  # The projection is then what * should stand for.
    group_by: tuple = ()
    having: Any = None
    order_by: tuple = ()  # Pairs of a projected variable and whether it descends.
    limit: Optional[int] = None
    offset: int = 0

    def __str__(self):
        order = listed(f"{key}{' desc' * descending}" for key, descending in self.order_by)
        clauses = [("select" + " distinct" * self.distinct, "*" if self.star else listed(self.projection)),
                   ("from", listed(self.paths)), ("where", self.where), ("group by", listed(self.group_by)),
                   ("having", self.having), ("order by", order), ("limit", self.limit),
                   ("offset", self.offset)]
        return "(" + " ".join(f"{keyword} {content}" for keyword, content in clauses if content) + ")"


def query_text(query):
    text = str(query)
    return text[1:-1] if isinstance(query, (Select, Binary)) else text
