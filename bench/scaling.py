"""How load time, memory and the cost of a small addition grow with the store."""

import re
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from . import lubm_data, postgres
from .lubm_data import new_students
from .report import Report, figure, megabytes, milliseconds


@dataclass(frozen=True)
class Figures:
    triples: int
    load_seconds: float
    load_memory: int
    query_memory: int
    addition_seconds: float


def private_memory(pid: int) -> int:
    """Without the shared buffers, which the kernel's own record of the peak would count."""
    found = re.search(r"RssAnon:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_text())
    return int(found[1]) * 1024 if found else 0


def peak_memory(database: postgres.Database, statements: str) -> int:
    with database.connect() as connection, ThreadPoolExecutor(1) as pool:
        pid, peak = connection.info.backend_pid, 0
        running = pool.submit(connection.execute, statements)
        while not running.done():
            peak = max(peak, private_memory(pid))
            time.sleep(0.002)
        running.result()
        return peak


def measure(universities: int) -> Figures:
    paths = lubm_data.unpack(universities)
    # Watching the memory takes a core's time, so that load is not the one that is timed.
    with postgres.new_store("watched") as database:
        load_memory = peak_memory(database, postgres.load_statements(paths))
        everything = postgres.rql("select X, @P, Y from {X}@P{Y}")
        query_memory = peak_memory(database, f"COPY ({everything}) TO '/dev/null'")
    with postgres.new_store("timed") as database:
        seconds = database.load(paths).seconds
        triples = database.triples()
        return Figures(triples, seconds, load_memory, query_memory, database.time_additions(new_students))


def run(report: Report, sizes: Sequence[int]) -> None:
    postgres.restart(large_buffers=True)
    results = {size: measure(size) for size in sizes}
    smallest = results[min(sizes)]
    report.table("Scaling, with maintenance_work_mem at its default", [
        "Data", "Triples", "Load, s", "µs a triple", "Loader's peak memory, MB",
        "Peak memory to return every statement, MB", "Adding 1,000 triples, ms",
        f"Adding, against LUBM({min(sizes)})"
    ], ([
        f"LUBM({size})", f"{each.triples:,}",
        figure(each.load_seconds),
        figure(each.load_seconds / each.triples * 1e6),
        megabytes(each.load_memory),
        megabytes(each.query_memory),
        milliseconds(each.addition_seconds),
        figure(each.addition_seconds / smallest.addition_seconds)
    ] for size, each in results.items()))
