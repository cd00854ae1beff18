"""Evaluates graph patterns by the letter of the specification, section 18, and writes them as SPARQL.

Patterns, paths and expressions are tuples that start with their name.
A term is its SPARQL text: "?x", ":a", "1".
"""

import itertools

TYPE, SUBCLASS, SUBPROPERTY = "rdf:type", "rdfs:subClassOf", "rdfs:subPropertyOf"
NUMBERS = itertools.count()


def text(node):
    if isinstance(node, str):
        return node
    name, *parts = node
    if name == "values":
        rows = " ".join("(" + " ".join(cell or "UNDEF" for cell in row) + ")" for row in parts[1])
        return f"VALUES ({' '.join(parts[0])}) {{ {rows} }}"
    if name == "group":
        return "{ " + " ".join(map(text, parts)) + " }"
    if name == "select":
        return f"{{ SELECT {'DISTINCT ' * parts[0]}{' '.join(parts[1])} {text(parts[2])} }}"
    return {"triple": "{} {} {} .", "union": "{} UNION {}", "optional": "OPTIONAL {}", "minus": "MINUS {}",
            "graph": "GRAPH {} {}", "filter": "FILTER ({})", "bind": "BIND ({} AS {})",
            "count": "{{ SELECT {0} (COUNT({1}) AS {2}) {3} GROUP BY {0} }}",
            "count_distinct": "{{ SELECT {0} (COUNT(DISTINCT {1}) AS {2}) {3} GROUP BY {0} }}",
            "^": "(^{})", "/": "({}/{})", "|": "({}|{})", "*": "({}*)", "+": "({}+)", "?": "({}?)",
            "!": "(!({}|^{}))", "=": "({} = {})", "!=": "({} != {})", "<": "({} < {})", "&&": "({} && {})",
            "||": "({} || {})", "not": "(!({}))", "bound": "BOUND({})", "exists": "EXISTS {}",
            "coalesce": "COALESCE({}, {})"}[name].format(*map(text, parts))


def with_subsumption(triples, schema):
    """Adds what the hierarchies in `schema` imply for the triples."""
    def above(start, link):
        return reachable(start, lambda node: [o for s, p, o in schema if (s, p) == (node, link)]) - {start}

    implied = {(s, upper, o) for s, p, o in triples for upper in above(p, SUBPROPERTY)}
    implied |= {(s, p, upper) for s, p, o in triples if p == TYPE for upper in above(o, SUBCLASS)}
    implied |= {(s, p, upper) for s, p, o in triples if p in (SUBCLASS, SUBPROPERTY) for upper in above(s, p)}
    return triples | implied


def reachable(start, step):
    found, pending = {start}, [start]
    while pending:
        fresh = set(step(pending.pop())) - found
        found |= fresh
        pending += fresh
    return found


def is_variable(term):
    return term.startswith("?")


def are_compatible(left, right):
    return all(right.get(name, value) == value for name, value in left.items())


def join(left, right):
    return [a | b for a in left for b in right if are_compatible(a, b)]


def matches(pattern, terms):
    solutions = [{}]
    for place, term in zip(pattern, terms):
        solutions = join(solutions, [{place: term}] if is_variable(place) else [{}] * (place == term))
    return solutions


class Evaluator:
    """`known` is what EXISTS has substituted."""

    def __init__(self, graphs, active=None, known=None):
        self.graphs, self.active, self.known = graphs, active, known or {}
        self.triples = graphs[active]

    def ends(self, path, start, is_backward=False):
        """Where a path leads from a term, as a bag."""
        def step(node):
            return self.ends(path[1], node, is_backward)

        edges = [triple[::-1] if is_backward else triple for triple in self.triples]
        if isinstance(path, str):
            return [o for s, p, o in edges if (s, p) == (start, path)]
        if path[0] == "!":
            return ([o for s, p, o in edges if s == start and p != path[1]]
                    + [s for s, p, o in edges if o == start and p != path[2]])
        if path[0] == "^":
            return self.ends(path[1], start, not is_backward)
        if path[0] == "|":
            return step(start) + self.ends(path[2], start, is_backward)
        if path[0] == "/":
            first, second = path[:0:-1] if is_backward else path[1:]
            return [end for middle in self.ends(first, start, is_backward)
                    for end in self.ends(second, middle, is_backward)]
        if path[0] == "+":
            return list(set().union(*(reachable(node, step) for node in step(start))))
        return list(reachable(start, step) if path[0] == "*" else {start, *step(start)})

    def triple(self, *places):
        subject, path, object = (self.known.get(place, place) for place in places)
        if isinstance(path, str):
            return [it for triple in self.triples for it in matches((subject, path, object), triple)]
        if path[0] == "^":
            return self.triple(object, path[1], subject)
        if path[0] == "|":
            return self.triple(subject, path[1], object) + self.triple(subject, path[2], object)
        if path[0] == "/":
            middle = f"?-{next(NUMBERS)}"
            joined = join(self.triple(subject, path[1], middle), self.triple(middle, path[2], object))
            return [{name: value for name, value in it.items() if name != middle} for it in joined]
        if not is_variable(subject):
            pairs = [(subject, end) for end in self.ends(path, subject)]
        elif not is_variable(object):
            pairs = [(end, object) for end in self.ends(path, object, True)]
        else:
            nodes = {node for s, _, o in self.triples for node in (s, o)}
            pairs = [(node, end) for node in nodes for end in self.ends(path, node)]
        return [it for pair in pairs for it in matches((subject, object), pair)]

    def group(self, *elements):
        solutions = [{}]
        for name, *parts in elements:
            if name == "optional":
                tests = [it[1] for it in parts[0][1:] if it[0] == "filter"]
                right = self.group(*(it for it in parts[0][1:] if it[0] != "filter"))
                solutions = [it for left in solutions
                             for it in self.keep(join([left], right), tests) or [left]]
            elif name == "minus":
                right = self.solve(parts[0])
                solutions = [it for it in solutions
                             if not any(it.keys() & other and are_compatible(it, other) for other in right)]
            elif name == "bind":
                values = [self.value(parts[0], it) for it in solutions]
                solutions = [it | ({parts[1]: value} if value else {})
                             for it, value in zip(solutions, values)]
            elif name != "filter":
                solutions = join(solutions, self.solve((name, *parts)))
            if len(solutions) > 2000:
                raise OverflowError
        return self.keep(solutions, [it[1] for it in elements if it[0] == "filter"])

    def keep(self, solutions, tests):
        return [it for it in solutions if all(self.value(test, it) == "true" for test in tests)]

    def solve(self, pattern):
        return [it for it in getattr(self, pattern[0])(*pattern[1:]) if are_compatible(it, self.known)]

    def union(self, left, right):
        return self.solve(left) + self.solve(right)

    def values(self, names, rows):
        return [{name: cell for name, cell in zip(names, row) if cell} for row in rows]

    def graph(self, name, group):
        found = {each: Evaluator(self.graphs, each, self.known).solve(group) for each in self.graphs if each}
        return [it for each in found for it in join(matches([name], [each]), found[each])]

    def select(self, is_distinct, names, group):
        rows = [tuple((name, it[name]) for name in names if name in it) for it in self.solve(group)]
        return list(map(dict, set(rows) if is_distinct else rows))

    def count(self, key, counted, name, group):
        ordered = sorted(self.solve(group), key=lambda it: it.get(key, ""))
        groups = itertools.groupby(ordered, lambda it: it.get(key))
        return [{name: str(sum(counted in it for it in members))} | ({key: value} if value else {})
                for value, members in groups]

    def count_distinct(self, key, counted, name, group):
        return self.count(key, counted, name, ("select", True, [key, counted], group))

    def value(self, expression, solution):
        """None is an error."""
        solution = self.known | solution
        if isinstance(expression, str):
            return solution.get(expression) if is_variable(expression) else expression
        name, *parts = expression
        if name == "exists":
            return str(bool(Evaluator(self.graphs, self.active, solution).solve(parts[0]))).lower()
        values = [self.value(part, solution) for part in parts]
        if name == "coalesce":
            return values[0] or values[1]
        if name == "bound":
            return "true" if values[0] else "false"
        decisive = {"&&": "false", "||": "true"}.get(name)
        if decisive and decisive in values:
            return decisive
        if None in values or (name == "<" and not all(map(str.isdigit, values))):
            return None
        if decisive:
            return values[0]
        if name == "<":
            return str(int(values[0]) < int(values[1])).lower()
        holds = values[0] == "false" if name == "not" else (values[0] == values[1]) == (name == "=")
        return str(holds).lower()
