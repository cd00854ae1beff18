"""SHACL: validating a million triples beside Jena, and what enforcing the shapes adds to a small write."""

import statistics

from . import postgres
from .files import work_folder
from .jena import new_jena
from .report import Report, figure, milliseconds
from .timing import seconds_of

PREFIXES = """PREFIX : <http://example.org/> PREFIX sh: <http://www.w3.org/ns/shacl#>
    PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> """
SHAPES = PREFIXES + """
    :ItemShape sh:targetClass :Item ; sh:property
        [ sh:path :label ; sh:minCount 1 ; sh:maxCount 1 ; sh:datatype xsd:string ; sh:pattern "^item " ],
        [ sh:path :cost ; sh:minCount 1 ; sh:maxCount 1 ; sh:datatype xsd:integer ; sh:minInclusive 0 ],
        [ sh:path :by ; sh:minCount 1 ; sh:nodeKind sh:IRI ; sh:class :Firm ],
        [ sh:path :remark ; sh:languageIn ("en" "de") ; sh:uniqueLang true ] ."""
FIRMS, WRITES = 100, 200


def item(number: int, is_faulty: bool = False) -> str:
    return (f':i{number} a :Item ; :label "item {number}" ; :cost {-1 if is_faulty else number % 999} ; '
            f':by :f{number % (FIRMS + 7 if is_faulty else FIRMS)} ; :remark "number {number}"@en .\n')


def document(triples: int, has_faults: bool) -> str:
    firms = "".join(f":f{number} a :Firm .\n" for number in range(FIRMS))
    return PREFIXES + firms + "".join(item(n, has_faults and n % 1000 == 0) for n in range(triples // 5))


def fill(database: postgres.Database, data: str) -> None:
    database.execute(f"""SELECT rdf_load_text({postgres.quoted(data)});
                         SELECT rdf_load_text({postgres.quoted(SHAPES)}, graph => 'a:shapes')""")
    database.vacuum()


def validate(report: Report) -> None:
    folder, data = work_folder("shapes"), document(1_000_000, True)
    (folder / "shapes.ttl").write_text(SHAPES)
    (folder / "data.ttl").write_text(data)
    with postgres.new_store("shapes") as database:
        fill(database, data)
        query = "SELECT count(*) FROM shacl_validate('a:shapes')"
        results = database.number(query)
        own = statistics.median(seconds_of(lambda: database.number(query)) for _ in range(3))
    with new_jena() as jena:
        expected, theirs = jena.validate(folder / "shapes.ttl", folder / "data.ttl")
    report.check_rows("validation", {"rqlstore": results, "Jena": expected})
    report.table("Validating a million triples, in ms", ["Results", "rqlstore", "Jena, in memory", "Ratio"],
                 [[results, milliseconds(own), milliseconds(theirs), figure(theirs / own)]])


def time_writes(triples: int) -> list[object]:
    times: dict[str, list[float]] = {"NULL": [], "'a:shapes'": []}
    numbers = iter(range(triples, 2 * triples))
    with postgres.new_store("shapes") as database:
        fill(database, document(triples, False))
        for shapes in [*times] * 2:
            database.execute(f"SELECT shacl_enforce({shapes})")
            with database.client() as client:
                for _ in range(WRITES):
                    update = f"{PREFIXES} INSERT DATA {{ {item(next(numbers))} }}"
                    times[shapes] += client.run(f"SELECT sparql_update({postgres.quoted(update)})")[1]
        database.execute("SELECT shacl_enforce(NULL)")
        texts = [postgres.quoted(PREFIXES + item(next(numbers))) for _ in range(20)]
        with database.client() as client:
            loads = [client.run(f"SELECT rdf_load_text({text}, validate => true)")[1][0] for text in texts]
    free, enforced = (statistics.median(each) for each in times.values())
    return [triples, milliseconds(free), milliseconds(enforced), figure(enforced / free),
            milliseconds(statistics.median(loads))]


def run(report: Report) -> None:
    validate(report)
    report.table("A committed write of five triples, in ms",
                 ["Triples", "Free", "Enforced", "Ratio", "A load with validate"],
                 [time_writes(triples) for triples in (100_000, 1_000_000)])
