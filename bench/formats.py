"""Loading the same triples as Turtle and as JSON-LD, beside Jena's TDB2, and exporting them."""

import statistics
import subprocess
from pathlib import Path

from . import postgres, workload_data
from .files import work_folder
from .jena import new_jena
from .report import Report, figure, megabytes
from .timing import seconds_of

WORKLOAD, RUNS = "sp2b-rpq", 3
# By this ending Jena takes jsonld-java. Its other reader needs a JSON provider that Debian lacks.
ENDINGS = {"turtle": "ttl", "jsonld": "jsonld10"}


def export(database: postgres.Database, format: str, path: Path) -> float:
    command = [
        "psql", "-XAt", "-v", "FETCH_COUNT=10000", "-c", f"SELECT rdf_export('{format}')", "-o",
        str(path)
    ]
    return seconds_of(lambda: subprocess.run([*command, database.name], check=True))


def run(report: Report) -> None:
    postgres.restart(large_buffers=False)
    paths = {format: work_folder("formats") / f"data.{ending}" for format, ending in ENDINGS.items()}
    with postgres.new_store("formats") as database:
        database.load([workload_data.unpack(WORKLOAD)])
        triples = database.triples()
        exports = {format: export(database, format, path) for format, path in paths.items()}
    rows = []
    for format, path in paths.items():
        ours, theirs = [], []
        for _ in range(RUNS):
            with postgres.new_store("formats") as database:
                ours.append(triples / database.load([path]).seconds)
                report.check_rows(format, {"exported": triples, "loaded": database.triples()})
            with new_jena() as jena:
                theirs.append(triples / jena.load([path]).seconds)
        rows.append([
            format,
            megabytes(path.stat().st_size),
            *map(figure, [statistics.median(ours),
                          statistics.median(theirs), triples / exports[format]])
        ])
    report.table(f"{triples:,} triples of {WORKLOAD}: triples a second",
                 ["Format", "MB", "Load", "Jena's load", "Export"], rows)
