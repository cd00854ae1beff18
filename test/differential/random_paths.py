"""Random names and paths. They record what they bind in a scope: a dict from Variable to sort."""

import itertools
import re

from .model import local_name
from .random_data import RESOURCES, sort_of
from .syntax import Name, Node, Path, SchemaPath, Step, Variable

# Equal values of these sorts are equal terms, so there is no doubt about joining or grouping on them.
EXACT_SORTS = ("resource", "integer", "word", "class", "property")


class PathMaker:
    def __init__(self, rng, model):
        self.rng, self.model = rng, model
        self.numbers = itertools.count(1)

    def chance(self, probability):
        return self.rng.random() < probability

    def name(self, uri, direct=False):
        """Awkward names are in backquotes. A local name that another class could share is never bare."""
        local = local_name(uri)
        if local == "C1" or self.chance(0.1):
            return Name(uri, f"<{uri}>", direct)
        return Name(uri, local if re.fullmatch(r"[A-Za-z]+\d", local) else f"`{local}`", direct)

    def some_class(self, direct=False):
        return self.name(self.rng.choice(self.model.classes), direct)

    def some_property(self, sort=None, direct=False):
        fitting = [prop for prop in self.model.properties if sort in (None, sort_of(prop))]
        return self.name(self.rng.choice(fitting), direct)

    def some_resource(self):
        uri = self.rng.choice([*RESOURCES, "http://example.org/absent"])
        return Name(uri, self.rng.choice(["<{}>", "&{}"]).format(uri))

    def fresh(self, scope, sort, sigil=""):
        variable = Variable(f"{sigil}V{next(self.numbers)}")
        scope[variable] = sort
        return variable

    def variable(self, scope, sort, reuse, sigil=""):
        """With the given probability one that is already bound, which makes a join."""
        bound = [each for each in scope if scope[each] == sort and each.name.startswith(sigil + "V")]
        if bound and sort in EXACT_SORTS and self.chance(reuse):
            return self.rng.choice(bound)
        return self.fresh(scope, sort, sigil)

    def node(self, scope, sort, reuse, restrict=0.0):
        variable = self.variable(scope, sort, reuse)
        if not self.chance(restrict):
            return Node(variable)
        restriction = self.some_class() if self.chance(0.5) else self.variable(scope, "class", 0.2, "$")
        return Node(variable, restriction, self.rng.choice(";:"))

    def step(self, scope, last, closures):
        if self.chance(0.15):
            label = self.variable(scope, "property", 0.1, "@")
            return Step(label, self.node(scope, "anything", 0))
        label = self.some_property(None if last and self.chance(0.8) else "resource", self.chance(0.15))
        sort = sort_of(label.uri)
        if sort == "resource" and closures and self.chance(0.2):
            return Step(label, self.node(scope, sort, 0.15), self.rng.choice(closures))
        if not last and self.chance(0.3):
            return Step(label, Node())
        return Step(label, self.node(scope, sort, 0.15, 0.2 if sort == "resource" else 0))

    def data_path(self, scope):
        source = None
        if self.chance(0.4):
            source = self.some_class(self.chance(0.15))
        elif self.chance(0.2):
            source = self.variable(scope, "class", 0.4, "$")
        start = self.node(scope, "resource", 0.9, 0 if source else 0.2)

        steps = []
        count = self.rng.choice([0, 1, 1, 2] if source else [1, 1, 1, 2, 3])
        for position in range(count):
            previous = steps[-1] if steps else Step(None, start)
            # A path of no steps needs a start, and a restriction needs one property to check it against.
            closures = "" if previous.end.restriction else "+*" if source and not steps else "+"
            steps.append(self.step(scope, position == count - 1, closures))
        return Path(source, start, tuple(steps))

    def optional_path(self, scope):
        """Starts at a bound variable. The variable that it adds has the sort "optional"."""
        start = Node(self.rng.choice([each for each in scope if scope[each] == "resource"]))
        steps = [Step(self.some_property("resource"), Node())] * self.chance(0.3)
        steps.append(Step(self.some_property(), Node(self.fresh(scope, "optional"))))
        return Path(None, start, tuple(steps), optional=True)

    def schema_node(self, scope):
        variable = self.variable(scope, "class", 0.3, "$")
        return Node(variable) if self.chance(0.7) else Node(None, variable, ":")

    def schema_path(self, scope):
        if self.chance(0.25):
            return SchemaPath(self.some_class(), self.schema_node(scope))
        if self.chance(0.3):
            step = Step(self.fresh(scope, "property", "@"), Node())
            return SchemaPath(None, Node(None, self.some_class()), (step,))
        start = self.schema_node(scope) if self.chance(0.6) else Node()
        steps = []
        for _ in range(self.rng.choice([1, 1, 2])):
            label = self.fresh(scope, "property", "@") if self.chance(0.2) else self.some_property("resource")
            steps.append(Step(label, self.schema_node(scope)))
        return SchemaPath(None, start, tuple(steps))
