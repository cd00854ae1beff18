"""Random schemas and data, small enough that names collide and joins match."""

from .model import CLASS, DOMAIN, PROPERTY, RANGE, SUBCLASS, SUBPROPERTY, TYPE, XSD, Literal

NS = "http://example.org/t#"
RESOURCES = [f"http://example.org/r{number}" for number in range(9)] + ["http://example.org/l'r"]
WORDS = ["a", "ab", "B", "b", "a b", "a%", "a_", "é", "it's", ""]
TIMES = ["1999-12-31T23:30:00-02:00", "2000-01-01T00:00:00Z", "2000-01-01T01:30:00Z", "2000-01-01T12:00:00",
         "2000-01-02T01:00:00+03:00", "2001-06-15T08:00:00Z"]
DATES = ["1999-12-31", "2000-01-01", "2000-01-02", "2010-03-04"]

# Names that could go wrong as names of tables, or inside SQL text.
AWKWARD_CLASSES = [NS + "c0", NS + "O'Keeffe", NS + "Größe", NS + "order", "http://example.org/other#C1",
                   NS + "L" * 70 + "a", NS + "L" * 70 + "b"]


def integer(rng):
    return Literal(str(rng.randint(-2, 12)), XSD + "integer")


def word(rng):
    return Literal(rng.choice(WORDS))


def number(rng):
    return rng.choice([integer(rng), Literal(str(rng.randint(0, 12))), Literal("07", XSD + "integer"),
                       Literal(f"{rng.randint(0, 12)}.5", XSD + "decimal"), Literal("1e1", XSD + "double"),
                       Literal("3", XSD + "int"), rng.choice([Literal("n/a"), Literal("x", XSD + "int")])])


def text(rng):
    return Literal(rng.choice(WORDS), language=rng.choice([None, "en", "fr"]))


def time(rng):
    return rng.choice([Literal(rng.choice(TIMES), XSD + "dateTime"), Literal(rng.choice(TIMES)),
                       Literal(rng.choice(DATES), XSD + "date"), Literal(rng.choice(["soon", *TIMES]))])


def untyped(rng):
    return Literal(rng.choice([str(rng.randint(0, 12)), rng.choice(WORDS), rng.choice(DATES)]))


def resource(rng):
    return rng.choice(RESOURCES)


def anything(rng):
    return rng.choice([resource, resource, integer, text])(rng)


# The sorts of value that a property can have: how to make one, and the ranges that it may declare.
# For "integer" and "word", equal values are equal terms, so these can be joined and grouped without doubt.
SORTS = {
    "resource": (resource, []),
    "integer": (integer, [XSD + "integer"]),
    "word": (word, [XSD + "string"]),
    "number": (number, [XSD + "decimal"]),
    "text": (text, [XSD + "string"]),
    "time": (time, [XSD + "dateTime"]),
    "untyped": (untyped, []),
    "anything": (anything, []),
}


def sort_of(prop):
    return prop.removeprefix(NS).rstrip("0123456789")


def hierarchy(rng, names, link):
    """Up to three parents each, which gives diamonds, and sometimes links downwards, which give cycles."""
    for position, name in enumerate(names):
        for parent in rng.sample(names[:position], min(position, rng.choice([0, 1, 1, 1, 2, 2, 3]))):
            yield name, link, parent
    for _ in range(rng.choice([0, 0, 1, 2])):
        yield rng.choice(names), link, rng.choice(names)


def random_classes(rng):
    classes = [f"{NS}C{index}" for index in range(rng.randint(3, 9))] + rng.sample(AWKWARD_CLASSES, 3)
    rng.shuffle(classes)
    return classes


def property_family(rng, sort, classes):
    """Properties of one sort, in a hierarchy of their own, with their statements."""
    make_value, ranges = SORTS[sort]
    count = rng.randint(3, 6) if sort == "resource" else rng.randint(1, 3)
    names = [f"{NS}{sort}{index}" for index in range(count)]
    yield from hierarchy(rng, names, SUBPROPERTY)
    for name in names:
        yield name, TYPE, PROPERTY
        for _ in range(rng.choice([0, 1, 1, 1, 2])):
            yield name, DOMAIN, rng.choice(classes[:4])
        for _ in range(rng.choice([0, 1, 1, 1, 2]) if sort == "resource" else 0):
            yield name, RANGE, rng.choice(classes[:4])
        if ranges and rng.random() < 0.7:
            yield name, RANGE, rng.choice(ranges)
    for _ in range(len(names) * rng.randint(2, 7)):
        subject, value = resource(rng), make_value(rng)
        # Two draws put some pairs under both a property and its parent.
        for _ in range(rng.choice([1, 1, 2])):
            yield subject, rng.choice(names), value


def random_triples(rng):
    classes = random_classes(rng)
    triples = [(cls, TYPE, CLASS) for cls in classes if rng.random() < 0.5]
    triples += hierarchy(rng, classes, SUBCLASS)
    for subject in RESOURCES:
        triples += [(subject, TYPE, cls) for cls in rng.sample(classes, rng.choice([0, 1, 1, 2, 2, 3]))]
    for sort in SORTS:
        triples += property_family(rng, sort, classes)
    return triples
