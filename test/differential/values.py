"""How RQL reads and compares literals."""

import operator
import re
import statistics
from datetime import datetime, timezone
from decimal import Decimal

from .model import XSD, Literal

COMPARISONS = {"=": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt,
               ">=": operator.ge}
ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}
KINDS = {XSD + name: kind for kind, names in [("number", ["integer", "int", "decimal", "double"]),
                                              ("time", ["date", "dateTime"]), ("string", ["string"])]
         for name in names}


class Undecided(Exception):
    """The language leaves this answer open, or it is too large to compute naively."""


def number_literal(number):
    return Literal(str(number), XSD + "decimal")


def string_literal(text):
    return Literal(text, XSD + "string")


def text_of(term):
    return term.text if isinstance(term, Literal) else term


def kind_of(literal):
    """None for a literal that is read as whatever it is compared with."""
    return "string" if literal.language else KINDS.get(literal.datatype or literal.declared)


def parse(text, kind):
    if kind == "number":
        return Decimal(text) if re.fullmatch(r"-?\d+(\.\d+)?([eE][-+]?\d+)?", text) else None
    if kind == "time":
        if not re.match(r"\d{4}-\d\d-\d\d", text):
            return None
        moment = datetime.fromisoformat(text)
        return moment if moment.tzinfo else moment.replace(tzinfo=timezone.utc)
    return text


def read(term, kind):
    """The term's value as a number, a time or a string, or None if it has no such value."""
    if isinstance(term, Literal) and kind_of(term) in (kind, None):
        return parse(term.text, kind)
    return None


def compare_literals(left, comparison, right):
    kind = kind_of(left) or kind_of(right)
    if kind is None:
        raise Undecided("neither literal says how to read the other")
    values = read(left, kind), read(right, kind)
    return None not in values and COMPARISONS[comparison](*values)


def calculate(left, operation, right):
    values = read(left, "number"), read(right, "number")
    return None if None in values else number_literal(ARITHMETIC[operation](*values))


def like(text, pattern, ignore_case):
    expression = ".*".join(map(re.escape, pattern.split("*")))
    return bool(re.fullmatch(expression, text, re.IGNORECASE if ignore_case else 0))


def aggregate(function, terms):
    terms = [term for term in terms if term is not None]
    if function == "count":
        return number_literal(len(terms))
    if not terms:
        raise Undecided(f"{function} of nothing")
    numbers = [read(term, "number") for term in terms]
    return number_literal({"sum": sum, "avg": statistics.mean, "min": min, "max": max}[function](numbers))
