"""What owl-rl adds to loading LUBM, and what one added or removed triple then costs."""

import statistics
from collections.abc import Sequence

from . import lubm_data, postgres
from .lubm_data import UB
from .postgres import Database, quoted
from .report import Report, figure, megabytes, milliseconds

MOST_LOAD_RATIO = 3
MOST_CHANGE_SHARE = 1 / 100
REPEATS = 9
TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
DEPARTMENT = "http://www.Department0.University0.edu"
STUDENT = f"{DEPARTMENT}/GraduateStudent{{}}"

# In a subject, {} stands for the number of the repetition.
CHANGES = {
    "a name, which implies nothing": (STUDENT, UB + "name", '"Ada"'),
    "a class": (STUDENT, TYPE, UB + "Lecturer"),
    "a course taken by a newcomer": ("http://example.org/new{}", UB + "takesCourse", f"{DEPARTMENT}/Course0"),
    "a degree, which has an inverse": (STUDENT, UB + "mastersDegreeFrom", "http://www.University1.edu"),
    "a head of department, who is a Chair": (STUDENT, UB + "headOf", DEPARTMENT),
    "a suborganization, which is transitive": ("http://example.org/group{}", UB + "subOrganizationOf",
                                               DEPARTMENT),
}


def time_change(database: Database, triple: Sequence[str]) -> list[float]:
    """The median seconds to add such a triple and commit, and to remove it."""
    medians = []
    with database.client() as client:
        for function in "rdf_add", "rdf_remove":
            calls = (", ".join(quoted(term.format(number)) for term in triple) for number in range(REPEATS))
            medians.append(statistics.median(client.run(f"SELECT {function}({call})")[1][0]
                                             for call in calls))
    return medians


def verdict(value: float, most: float) -> str:
    return "met" if value <= most else "missed"


def run(report: Report, universities: int) -> None:
    title = f"LUBM({universities})"
    paths = [path for path in lubm_data.unpack(universities) if path.name != "explicit-subclasses.ttl"]
    postgres.restart(large_buffers=True)
    with postgres.new_store("plain") as database:
        plain = database.load(paths)
    with postgres.new_store("inferred") as database:
        level = "SELECT rdf_set_inference('owl-rl');"
        inferred = database.measure_load(level + postgres.load_statements(paths))
        rows = sum(database.number(f"SELECT count(*) FROM rdf.{table} WHERE origin = 'i'")
                   for table in ("_instances", "_statements"))
        changes = {name: time_change(database, triple) for name, triple in CHANGES.items()}

    ratio = inferred.seconds / plain.seconds
    report.table(f"{title}: loading with univ-bench.owl",
                 ["Level", "Seconds", "Size, MB", "Inferred rows", "Time / plain",
                  f"At most {MOST_LOAD_RATIO}"],
                 [["hierarchy", figure(plain.seconds), megabytes(plain.size), "0", "", ""],
                  ["owl-rl", figure(inferred.seconds), megabytes(inferred.size), f"{rows:,}", figure(ratio),
                   verdict(ratio, MOST_LOAD_RATIO)]])
    report.table(f"{title}: one triple under owl-rl, with its commit, median ms",
                 ["Triple", "Add", "Remove", "Load / the slower", "At least 100"],
                 ([name, *map(milliseconds, times), figure(inferred.seconds / max(times)),
                   verdict(max(times) / inferred.seconds, MOST_CHANGE_SHARE)]
                  for name, times in changes.items()))
