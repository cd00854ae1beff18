"""A naive evaluator of RQL: nested loops over sets of triples, written from the language's definition.

A row of bindings is a dict from Variable to term. A collection is a list of tuples.
"""

from collections import defaultdict

from . import values
from .model import DOMAIN, RANGE, Literal, local_name, reachable
from .syntax import (Aggregate, Binary, Call, Constant, IsNull, Keyword, Name, Node, Not, Quantified,
                     SchemaPath, Select, Variable)
from .values import Undecided

MAX_WORK = 20_000
AGGREGATES = ("count", "sum", "avg", "min", "max")
SET_OPERATORS = {"union": set.union, "intersect": set.intersection, "minus": set.difference}
GROUP = object()  # The key under which a row holds the rows of its group.


def bind(row, variable, term):
    """The row with the variable bound to the term, as a list of no or one row."""
    if variable is None:
        return [row]
    return [{**row, variable: term}] if row.get(variable, term) == term else []


def singles(terms):
    return [(term,) for term in terms]


def is_collection(query):
    match query:
        case Binary(_, operator, _):
            return operator in SET_OPERATORS
        case Call(function, _):
            return function not in AGGREGATES
    return isinstance(query, (Name, Keyword, Select))


class Evaluator:
    def __init__(self, model):
        self.model = model
        self.work = 0

    def answer(self, query):
        return self.collection(query, {}) if is_collection(query) else [(self.value(query, {}),)]

    def counted(self, items):
        items = list(items)
        self.work += len(items) + 1
        if self.work > MAX_WORK:
            raise Undecided("too much work")
        return items

    # Collections

    def collection(self, query, row):
        model = self.model
        match query:
            case Name(uri, _, direct) if uri in model.properties:
                return list(model.direct_pairs(uri) if direct else model.pairs(uri))
            case Name(uri, _, direct) if uri in model.classes:
                return singles(model.direct_extent(uri) if direct else model.extent(uri))
            case Variable():
                return singles(model.extent(row[query]))
            case Keyword(word):
                names = model.classes if word.lower().endswith("class") else model.properties
                links = {"top": model.parents, "lea": model.children}.get(word[:3])
                return singles(name for name in names if links is None or not links[name])
            case Call(function, arguments):
                return singles(self.schema_function(function, *(self.value(each, row) for each in arguments)))
            case Binary(left, operator, right):
                sets = set(self.collection(left, row)), set(self.collection(right, row))
                return list(SET_OPERATORS[operator](*sets))
            case Select():
                return self.select(query, row)
        raise Undecided(f"the store has no {query}")

    def schema_function(self, function, name, second=None):
        model = self.model
        if function.startswith("typeof"):
            return model.direct_classes(name)
        if name not in model.classes + model.properties:
            raise Undecided(f"the store has no {name}")
        if function in ("domain", "range"):
            bounds = model.bounds(name, DOMAIN if function == "domain" else RANGE)
            if not bounds:
                raise Undecided(f"the {function} of a property that has none")
            return bounds
        if function == "nca":
            if model.at_most(name, second) or model.at_most(second, name):
                raise Undecided("whether a class is its own ancestor")
            common = reachable(name, model.parents) & reachable(second, model.parents)
            return {top for top in common if not any(model.strictly_below(each, top) for each in common)}
        steps = 1 if function.endswith("^") else second and int(second.text)
        links = model.children if function.startswith("sub") else model.parents
        return reachable(name, links, steps) - {name}

    def select(self, query, outer):
        rows = [outer]
        for path in query.paths:
            rows = [found for row in rows for found in self.counted(self.matches(path, row))]
        rows = [row for row in rows if not query.where or self.value(query.where, row)]
        if query.group_by:
            groups = defaultdict(list)
            for row in rows:
                groups[tuple(row.get(key) for key in query.group_by)].append(row)
            rows = [{**members[0], GROUP: members} for members in groups.values()]
            rows = [row for row in rows if not query.having or self.value(query.having, row)]

        results = [tuple(self.value(item, row) for item in query.projection) for row in rows]
        if query.distinct:
            results = list(set(results))
        for key, descending in reversed(query.order_by):
            column = query.projection.index(key)
            results.sort(key=lambda result: sort_key(result[column]), reverse=descending)
        return results[query.offset:][:query.limit]

    # Paths

    def matches(self, path, row):
        match_path = self.schema_matches if isinstance(path, SchemaPath) else self.data_matches
        return match_path(path, row) or [row] * path.optional

    def data_matches(self, path, row):
        # A walk is a row of bindings and the term that it has reached, or None before the first.
        walks = [(row, None)]
        if path.source:
            walks = [(bound, term) for each, term in self.members(path.source, row)
                     for bound in self.at_node(path.start, each, term)]
        # A node's class must fit the step that it is written with, and not the next one too.
        start = Node() if path.source else path.start
        for step in path.steps:
            walks = [walk for each, reached in walks for walk in self.take_step(start, step, each, reached)]
            start = Node()
        return [each for each, _ in walks]

    def members(self, source, row):
        if isinstance(source, Variable) and source.name.startswith("$"):
            return [(bound, term) for cls in self.model.classes for bound in bind(row, source, cls)
                    for term in self.model.direct_extent(cls)]
        return [(row, term) for term, in self.collection(source, row)]

    def take_step(self, start, step, row, reached):
        for each, prop in self.properties(step.property, row):
            for subject, value in self.counted(self.step_pairs(step, prop, reached)):
                if reached in (None, subject):
                    for begun in self.at_node(start, each, subject, prop, DOMAIN):
                        for ended in self.at_node(step.end, begun, value, prop, RANGE):
                            yield ended, value

    def properties(self, label, row):
        if isinstance(label, Name):
            if label.uri not in self.model.properties:
                raise Undecided(f"the store has no {label}")
            return [(row, label.uri)]
        return [(bound, prop) for prop in self.model.properties for bound in bind(row, label, prop)]

    def step_pairs(self, step, prop, reached):
        label = step.property
        direct = label.direct if isinstance(label, Name) else label.name.startswith("@")
        pairs = self.model.direct_pairs(prop) if direct else self.model.pairs(prop)
        if not step.closure:
            return pairs
        links = defaultdict(set)
        for subject, value in pairs:
            links[subject].add(value)
        pairs = {(subject, end) for subject in list(links) for end in reachable(subject, links)}
        return pairs | {(reached, reached)} if step.closure == "*" else pairs

    def at_node(self, node, row, term, prop=None, side=None):
        model = self.model
        for bound in bind(row, node.variable, term):
            if node.restriction is None:
                yield bound
                continue
            for restricted, cls in self.classes(node.restriction, bound):
                members = model.extent if isinstance(node.restriction, Name) else model.direct_extent
                if term in members(cls) and (prop is None or model.fits(cls, prop, side)):
                    yield restricted

    def classes(self, label, row):
        if isinstance(label, Name):
            return [(row, self.value(label, row))]
        return [(bound, cls) for cls in self.model.classes for bound in bind(row, label, cls)]

    def schema_matches(self, path, row):
        if path.source:
            top, node = self.value(path.source, row), path.start
            below = self.model.with_descendants(top) - (set() if node.restriction else {top})
            return [bound for cls in below for bound in bind(row, node.variable or node.restriction, cls)]
        rows, start = [row], path.start
        for step in path.steps:
            rows = self.counted(ended for each in rows for bound, prop in self.properties(step.property, each)
                                for begun in self.fitting(start, bound, prop, DOMAIN)
                                for ended in self.fitting(step.end, begun, prop, RANGE))
            start = step.end
        return rows

    def fitting(self, node, row, prop, side):
        if node == Node():
            return [row]
        return [bound for bound, cls in self.classes(node.variable or node.restriction, row)
                if self.model.fits(cls, prop, side)]

    # Values and conditions

    def value(self, query, row):
        match query:
            case Variable():
                return row.get(query)
            case Name(uri):
                if "#" in uri and uri not in self.model.classes + self.model.properties:
                    raise Undecided(f"the store has no {query}")
                return uri
            case Constant(value):
                return value
            case Select():
                return [term for term, in self.select(query, row)]
            case Aggregate(function, variable):
                return values.aggregate(function, [member.get(variable) for member in row[GROUP]])
            case Call(function, [argument]) if function in AGGREGATES:
                return values.aggregate(function, [member[0] for member in self.collection(argument, row)])
            case Call(function, [argument]):
                return term_part(function, self.value(argument, row))
            case Not(condition):
                return not self.value(condition, row)
            case IsNull(variable):
                return row.get(variable) is None
            case Quantified(quantifier, variable, collection, condition):
                holds = [self.value(condition, {**row, variable: term})
                         for term, in self.counted(self.collection(collection, row))]
                return any(holds) if quantifier == "exists" else all(holds)
            case Binary(left, "in", right):
                parts = left.arguments if isinstance(left, Call) else [left]
                return tuple(self.value(part, row) for part in parts) in self.collection(right, row)
            case Binary(left, operator, right):
                exact = isinstance(right, Constant) and right.value.language
                return self.operate(self.value(left, row), operator, self.value(right, row), exact)
        raise AssertionError(f"not a value: {query}")

    def operate(self, left, operator, right, exact_language):
        if operator in ("and", "or"):
            return (left and right) if operator == "and" else (left or right)
        if operator in values.ARITHMETIC:
            return values.calculate(left, operator, right)
        if left is None or right is None:
            return False
        if operator in ("like", "ilike"):
            return values.like(values.text_of(left), right.text, operator == "ilike")
        if isinstance(left, Literal) and isinstance(right, Literal):
            return left == right if exact_language else values.compare_literals(left, operator, right)
        if isinstance(left, Literal) or isinstance(right, Literal):
            if operator == "!=":
                raise Undecided("whether a resource differs from a literal, or cannot be compared with it")
            return False
        return self.compare_uris(left, operator, right)

    def compare_uris(self, left, operator, right):
        model = self.model
        if operator in ("=", "!="):
            if left != right and model.at_most(left, right) and model.at_most(right, left):
                raise Undecided("whether equivalent classes are equal")
            return (left == right) == (operator == "=")
        lower, upper = (left, right) if operator.startswith("<") else (right, left)
        return model.at_most(lower, upper) if operator.endswith("=") else model.strictly_below(lower, upper)


def sort_key(literal):
    return values.parse(literal.text, "number" if values.kind_of(literal) == "number" else "string")


def term_part(function, term):
    if function == "lang":
        return values.string_literal(term.language or "")
    return values.string_literal(local_name(term) if function == "localname" else values.text_of(term))
