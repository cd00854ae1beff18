"""The Lehigh University Benchmark's data and queries, from ../shared/lubm."""

import csv
import re
import shutil
import subprocess
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from .files import work_folder

SOURCE = Path("../shared/lubm")
SCHEMA_FILES = ["univ-bench.owl", "explicit-subclasses.ttl"]
UB = "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#"


@dataclass(frozen=True)
class Query:
    name: str
    rql: str
    sparql: str


def queries() -> list[Query]:
    with (SOURCE / "queries.tsv").open(encoding="utf-8") as lines:
        return [Query(row["id"], row["rql"], f"PREFIX ub: <{UB}> {row['sparql']}")
                for row in csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)]


def unpack(universities: int) -> list[Path]:
    """The schema's files and the folder of RDF/XML data, where the servers can read them."""
    archive = SOURCE / f"lubm-{universities}.tar.xz"
    if not archive.exists():
        raise SystemExit(f"bench: needs {archive}, the output of Lehigh's generator")
    folder = work_folder("lubm")
    data = folder / f"lubm-{universities}"
    if not data.exists():
        subprocess.run(["tar", "-xf", archive, "-C", folder], check=True)
        subprocess.run(["chmod", "-R", "u+w,a+rX", data], check=True)
        subprocess.run(["sync"], check=True)
    return [*(Path(shutil.copyfile(SOURCE / name, folder / name)) for name in SCHEMA_FILES), data]


def ancestors(schema: str, link: str) -> list[tuple[str, str]]:
    """Each name with each name above it, from the schema's N-Triples."""
    parents: defaultdict[str, set[str]] = defaultdict(set)
    for child, parent in re.findall(rf"^(<\S+>) <\S+#{link}> (<\S+>)", schema, re.MULTILINE):
        parents[child].add(parent)

    def above(name: str) -> set[str]:
        return {upper for parent in parents.get(name, ()) for upper in (parent, *above(parent))}

    return sorted((name, upper) for name in parents for upper in above(name))


def subsumption_updates() -> list[str]:
    """SPARQL updates that write out what follows from the subclass and subproperty links."""
    schema = "".join(subprocess.check_output(["rapper", "-qg", "-o", "ntriples", SOURCE / name], text=True)
                     for name in SCHEMA_FILES)
    classes = [f"INSERT {{ ?s a {upper} }} WHERE {{ ?s a {lower} }}"
               for lower, upper in ancestors(schema, "subClassOf")]
    properties = [f"INSERT {{ ?s {upper} ?o }} WHERE {{ ?s {lower} ?o }}"
                  for lower, upper in ancestors(schema, "subPropertyOf")]
    return classes + properties


def new_students(batch: int) -> str:
    """1,000 new triples of Turtle, about 200 students of a department that every size of LUBM has."""
    department = "http://www.Department0.University0.edu"
    return f"@prefix ub: <{UB}> .\n" + "".join(
        f"<{department}/NewStudent{batch}_{number}> a ub:GraduateStudent ; ub:memberOf <{department}> ; "
        f'ub:name "NewStudent{batch}_{number}" ; ub:emailAddress "new{batch}_{number}@example.org" ; '
        f"ub:takesCourse <{department}/GraduateCourse{number % 20}> .\n" for number in range(200))
