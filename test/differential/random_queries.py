"""Random well-typed queries over a model's classes and properties."""

from .model import XSD, Literal
from .random_data import DATES, TIMES, WORDS
from .random_paths import EXACT_SORTS, PathMaker
from .syntax import (Aggregate, Binary, Call, Constant, IsNull, Keyword, Node, Not, Path, Quantified, Select,
                     Step)
from .values import ARITHMETIC, COMPARISONS

# What a variable of each sort can be compared with.
CONSTANT_KINDS = {"integer": ["number"], "number": ["number"], "word": ["string"], "text": ["string"],
                  "time": ["time"], "untyped": ["number", "string", "time"], "anything": ["number"]}


def of_sort(scope, *sorts):
    return [variable for variable, sort in scope.items() if sort in sorts]


class QueryMaker(PathMaker):
    def query(self):
        makers = [(10, self.plain_select), (2, self.grouped_select), (2, self.ordered_select),
                  (3, lambda: self.collection(self.rng.choice(["resource", "class", "property"]), {}, 2)),
                  (1, lambda: self.pairs({}, 2)), (1, lambda: self.total({}, 2)), (1, self.schema_question)]
        return self.rng.choices([maker for _, maker in makers], [weight for weight, _ in makers])[0]()

    # Selects

    def paths(self, scope, depth):
        paths = []
        for _ in range(self.rng.choice([1, 1, 2, 2, 3] if depth > 1 else [1, 1, 2])):
            if self.chance(0.12):
                paths.append(self.schema_path(scope))
            elif depth and self.chance(0.2):
                paths += self.iteration(scope, depth - 1)
            else:
                paths.append(self.data_path(scope))
        if of_sort(scope, "resource") and self.chance(0.15):
            paths.append(self.optional_path(scope))
        return tuple(paths)

    def iteration(self, scope, depth):
        """A variable over a collection. If that holds classes or properties, perhaps their extents too."""
        sort = self.rng.choice(["resource", "class", "property"])
        source = self.collection(sort, {}, depth)
        variable = self.variable(scope, sort, 0.5) if sort == "resource" else self.fresh(scope, sort)
        paths = [Path(source, Node(variable))]
        if sort != "resource" and self.chance(0.6):
            start = self.node(scope, "resource", 0.7)
            steps = (Step(variable, self.node(scope, "anything", 0)),) if sort == "property" else ()
            paths.append(Path(None if steps else variable, start, steps))
        return paths

    def where(self, scope, depth):
        return self.condition(scope, depth) if self.chance(0.6) else None

    def plain_select(self):
        scope = {}
        paths = self.paths(scope, 2)
        where = self.where(scope, 2)
        # Variables are numbered as they appear, but those of inner queries would make * uncertain.
        if self.chance(0.1) and not any("select" in str(path) for path in paths):
            return Select(tuple(scope), paths, where, star=True)
        projection = self.rng.sample(list(scope), self.rng.randint(1, min(3, len(scope))))
        distinct = all(scope[each] in EXACT_SORTS for each in projection) and self.chance(0.25)
        if not distinct and self.chance(0.25):
            projection.append(self.computed_column(scope))
        return Select(tuple(projection), paths, where, distinct)

    def computed_column(self, scope):
        if of_sort(scope, "integer") and self.chance(0.5):
            return self.arithmetic(self.rng.choice(of_sort(scope, "integer")))
        if self.chance(0.5):
            return self.total(scope, 1)
        return self.select_of([self.rng.choice(["resource", "integer", "class"])], scope, 1)

    def select_of(self, sorts, outer, depth):
        """A select with columns of these sorts. Its condition and paths may use outer variables."""
        scope = {each: outer[each] for each in of_sort(outer, "resource") if self.chance(0.3)}
        paths = self.paths(scope, depth - 1)
        while not all(set(of_sort(scope, sort)) - set(outer) for sort in sorts):
            paths = (self.data_path(own := {}), *paths)
            scope.update(own)
            if len(paths) > 3:
                return self.select_of(sorts, outer, depth)
        projection = tuple(self.rng.choice([each for each in of_sort(scope, sort) if each not in outer])
                           for sort in sorts)
        where = self.where({**outer, **scope}, depth - 1)
        inner_resources = [each for each in of_sort(scope, "resource") if each not in outer]
        if inner_resources and of_sort(outer, "resource") and self.chance(0.6):
            link = Binary(self.rng.choice(inner_resources), "=", self.rng.choice(of_sort(outer, "resource")))
            where = Binary(link, "and", where) if where else link
        return Select(projection, paths, where)

    def scope_with(self, *sorts):
        while True:
            scope = {}
            paths = self.paths(scope, 1)
            if of_sort(scope, *sorts):
                return scope, paths, of_sort(scope, *sorts)

    def grouped_select(self):
        scope, paths, keys = self.scope_with(*EXACT_SORTS)
        keys = tuple(self.rng.sample(keys, self.rng.randint(1, min(2, len(keys)))))
        count = Aggregate("count", self.rng.choice(of_sort(scope, "optional", *EXACT_SORTS)))
        totals = [Aggregate(self.rng.choice(["sum", "avg", "min", "max"]), each)
                  for each in of_sort(scope, "integer")]
        having = Binary(count, self.comparison(), self.integer(1, 3)) if self.chance(0.4) else None
        return Select((*keys, count, *totals), paths, self.where(scope, 1), group_by=keys, having=having)

    def ordered_select(self):
        """Projects only its keys, so that ties cannot change the answer."""
        scope, paths, keys = self.scope_with("integer", "word")
        return Select(tuple(keys), paths, self.where(scope, 1), self.chance(0.3),
                      order_by=tuple((key, self.chance(0.5)) for key in keys),
                      limit=self.rng.choice([None, 1, 5]), offset=self.rng.choice([0, 0, 2]))

    # Collections

    def set_operation(self, operand):
        return Binary(operand(), self.rng.choice(["union", "intersect", "minus"]), operand())

    def collection(self, sort, scope, depth):
        if depth and self.chance(0.3):
            return self.set_operation(lambda: self.collection(sort, scope, depth - 1))
        if depth and self.chance(0.4):
            return self.select_of([sort], scope, depth)
        if sort == "resource":
            return self.some_class(self.chance(0.2))
        if self.chance(0.25):
            return Keyword(self.rng.choice([sort.capitalize(), f"top{sort}", f"leaf{sort}"]))
        if sort == "class" and self.chance(0.2):
            subject = self.rng.choice([*of_sort(scope, "resource"), self.some_resource()])
            return Call(self.rng.choice(["typeof", "typeof^"]), (subject,))
        function = f"{self.rng.choice(['sub', 'super'])}{sort.capitalize()}Of"
        argument = self.schema_operand(sort, scope)
        return self.rng.choice([Call(function, (argument,)), Call(function + "^", (argument,)),
                                Call(function, (argument, self.integer(1, 3)))])

    def schema_operand(self, sort, scope):
        name = self.some_class() if sort == "class" else self.some_property()
        return self.rng.choice([*of_sort(scope, sort), name])

    def pairs(self, scope, depth):
        if depth and self.chance(0.4):
            return self.set_operation(lambda: self.pairs(scope, depth - 1))
        if depth and self.chance(0.4):
            return self.select_of(["resource", "resource"], scope, depth)
        return self.some_property("resource", self.chance(0.2))

    def total(self, scope, depth):
        if depth and self.chance(0.3):
            function = self.rng.choice(["sum", "avg", "min", "max"])
            return Call(function, (self.select_of(["integer"], scope, depth),))
        return Call("count", (self.collection(self.rng.choice(["resource", "class"]), scope, depth),))

    def schema_question(self):
        return self.rng.choice([
            Call("nca", (self.some_class(), self.some_class())),
            Call(self.rng.choice(["domain", "range"]), (self.some_property(),)),
            Binary(self.some_class(), self.comparison(), self.some_class()),
            Binary(self.some_resource(), "in", self.some_class()),
        ])

    # Conditions

    def comparison(self):
        return self.rng.choice(list(COMPARISONS))

    def integer(self, lowest, highest):
        return Constant(Literal(str(self.rng.randint(lowest, highest)), XSD + "integer"), quoted=False)

    def string(self, choices, language=None):
        datatype = None if language else XSD + "string"
        return Constant(Literal(self.rng.choice(choices), datatype, language), quoted=True)

    def constant(self, kind):
        if kind == "string":
            return self.string(WORDS)
        if kind == "time":
            return Constant(Literal(self.rng.choice(DATES + TIMES), XSD + "dateTime"), quoted=False)
        return self.integer(-1, 11) if self.chance(0.8) else Constant(Literal("6.5", XSD + "decimal"), False)

    def arithmetic(self, variable):
        return Binary(variable, self.rng.choice(list(ARITHMETIC)), self.integer(0, 3))

    def condition(self, scope, depth):
        if self.chance(0.2):
            connective = self.rng.choice(["and", "or"])
            return Binary(self.condition(scope, depth), connective, self.condition(scope, 0))
        if self.chance(0.15):
            return Not(self.condition(scope, depth))
        if depth and self.chance(0.15):
            sort, inner = self.rng.choice(["resource", "class"]), dict(scope)
            collection, variable = self.collection(sort, scope, depth), self.fresh(inner, sort)
            return Quantified(self.rng.choice(["exists", "forall"]), variable, collection,
                              self.test(variable, inner, depth - 1))
        if depth and self.chance(0.08):
            return Binary(self.total(scope, depth), self.comparison(), self.integer(0, 4))
        literals = of_sort(scope, "optional", *CONSTANT_KINDS)
        variable = self.rng.choice(literals if literals and self.chance(0.6) else list(scope))
        return self.test(variable, scope, depth)

    def test(self, variable, scope, depth):
        """A condition on one variable."""
        sort = scope[variable]
        if sort == "optional":
            return IsNull(variable)
        if sort in ("resource", "class", "property") and self.chance(0.35):
            return Binary(variable, "in", self.collection(sort, scope, depth))
        if sort in ("class", "property"):
            return Binary(variable, self.comparison(), self.schema_operand(sort, scope))
        if sort == "resource":
            return self.resource_test(variable, scope, depth)
        return self.literal_test(variable, scope)

    def resource_test(self, variable, scope, depth):
        other = self.rng.choice(of_sort(scope, "resource"))
        if self.chance(0.15):
            return Binary(Call("seq", (variable, other)), "in", self.pairs(scope, depth))
        if self.chance(0.15):
            return Binary(variable, "like", self.string(["*r1", "*/r*", "*'*", "r1", "http://*"]))
        if self.chance(0.1):
            return Binary(Call("localname", (variable,)), self.comparison(), self.string(["r3", "r5"]))
        return Binary(variable, self.rng.choice(["=", "!="]), self.rng.choice([other, self.some_resource()]))

    def literal_test(self, variable, scope):
        sort = scope[variable]
        patterns = ["a*", "*b", "a_", "a%", "*", "B", "*'*", "1*"]
        if sort in ("word", "text") and self.chance(0.3):
            return Binary(variable, self.rng.choice(["like", "ilike"]), self.string(patterns))
        if sort == "text" and self.chance(0.3):
            return self.rng.choice([Binary(variable, "=", self.string(WORDS, "en")),
                                    Binary(Call("lang", (variable,)), "=", self.string(["en", "fr"]))])
        if sort == "anything" and self.chance(0.5):
            return self.rng.choice([Binary(variable, "=", self.some_resource()),
                                    Binary(Call("str", (variable,)), "like", self.string(patterns))])
        if sort in ("integer", "number") and self.chance(0.2):
            return Binary(self.arithmetic(variable), self.comparison(), self.constant("number"))
        kinds = CONSTANT_KINDS[sort]
        others = [each for each in scope if each != variable and CONSTANT_KINDS.get(scope[each]) == kinds]
        if sort not in ("untyped", "anything") and others and self.chance(0.6):
            return Binary(variable, self.comparison(), self.rng.choice(others))
        return Binary(variable, self.comparison(), self.constant(self.rng.choice(kinds)))
