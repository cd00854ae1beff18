"""The Open Directory: load, dump, the eleven queries on four set-ups, and the cost of a large schema."""

import shutil
import statistics
import subprocess
from collections.abc import Callable, Mapping
from pathlib import Path

from . import lubm_data, postgres, triple_table
from .directory_data import Directory
from .directory_queries import (CLOSURE_GRAPH, MUSEUM_CASE, MUSEUM_QUERIES, QUERIES, SUBCLASS, Case, Query,
                                cases)
from .files import work_folder
from .plot import plot_times
from .postgres import Database
from .report import FOLDER, Report, figure, megabytes, milliseconds
from .timing import Client, Load, Timing, seconds_of
from .virtuoso import sparql, start_virtuoso

OURS, GENERIC, TABLE, VIRTUOSO = "rqlstore", "table_limit => 0", "Triple table", "Virtuoso"
NEW_CONNECTIONS = 9

# By the query's number and the case's size.
Timings = dict[tuple[int, str], Timing]


def generate(scale: float) -> tuple[Path, dict[str, Case]]:
    directory, folder = Directory(scale), work_folder("directory")
    directory.write(folder)
    return folder, cases(directory)


def as_rql(query: Query, case: Case) -> str:
    return postgres.rql(query.rql.format_map(case))


def time_queries(client: Client, sized: Mapping[str, Case], statement: Callable[[Query, Case],
                                                                                str]) -> Timings:
    return {(query.number, size): client.measure(statement(query, case))
            for query in QUERIES for size, case in sized.items()}


def report_load_rate(report: Report, load: Load, triples: int, universities: int) -> None:
    with postgres.new_store("lubm") as database:
        seconds = database.load(lubm_data.unpack(universities)).seconds
        results = {
            "Directory": (triples, load.seconds),
            f"LUBM({universities})": (database.triples(), seconds)
        }
    report.table("Loading in one transaction, default settings",
                 ["Data", "Triples", "Seconds", "Triples a second"],
                 ([name, f"{count:,}", figure(time), figure(count / time)]
                  for name, (count, time) in results.items()))


def report_dump(report: Report, store: Database, case: Case) -> None:
    dump = work_folder("dump") / "store.dump"
    dumping = seconds_of(
        lambda: subprocess.run(["pg_dump", "-Fc", "-Z1", "-f", dump, store.name], check=True))
    with postgres.empty_database("restored") as copy:
        command = ["pg_restore", "--single-transaction", "-d", copy.name, str(dump)]
        restoring = seconds_of(lambda: subprocess.run(command, check=True))
        copy.execute("ANALYZE")
        report.check_rows("triples after restoring", {each.name: each.triples() for each in (store, copy)})
        with store.client() as before, copy.client() as after:
            for query in QUERIES:
                statement = as_rql(query, case)
                report.check_rows(f"query {query.number} after restoring",
                                  {store.name: before.run(statement)[0], copy.name: after.run(statement)[0]})
    report.table("Dump and restore, default settings", ["pg_dump, s", "Dump, MB", "pg_restore, s"],
                 [[figure(dumping), megabytes(dump.stat().st_size), figure(restoring)]])
    dump.unlink()


def warm_and_cold(database: Database, statement: str) -> tuple[float, float]:
    """The median time of repeated runs, and of runs as a connection's first statement."""
    firsts = []
    for _ in range(NEW_CONNECTIONS):
        with database.client() as client:
            firsts += client.run(statement)[1]
    with database.client() as client:
        return client.measure(statement).median, statistics.median(firsts)


def addition_seconds(database: Database, parent: str) -> float:
    return database.time_additions(lambda number: f"<http://example.org/New{number}> {SUBCLASS} {parent} .")


def report_against_museum(report: Report, store: Database, sized: Mapping[str, Case]) -> None:
    with postgres.new_store("museum") as museum:
        museum.load([Path(shutil.copytree("examples/museum", work_folder("museum"), dirs_exist_ok=True,
                                          copy_function=shutil.copyfile))])
        rows = []
        for query in MUSEUM_QUERIES:
            bases = warm_and_cold(museum, as_rql(query, MUSEUM_CASE))
            for size, case in sized.items():
                row = [f"{query.number}, {size}"]
                for base, seconds in zip(bases, warm_and_cold(store, as_rql(query, case))):
                    row += [milliseconds(base), milliseconds(seconds), figure(seconds / base)]
                rows.append(row)
        report.table("The directory against the museum, ms",
                     ["Query", "Museum", "Directory", "Ratio", "Museum, first", "Directory, first", "Ratio"],
                     rows)
        additions = [
            addition_seconds(museum, MUSEUM_CASE["parent"]),
            addition_seconds(store, sized["large"]["top"])
        ]
        report.table("Adding a subclass, ms", ["Museum", "Directory"], [list(map(milliseconds, additions))])


def report_set_ups(report: Report, loads: Mapping[str, Load], timings: Mapping[str, Timings]) -> None:
    report.table("Loading, with rqlstore reading the dumps and the others N-Triples",
                 ["Set-up", "Seconds", "Size, MB"],
                 ([name, figure(load.seconds), megabytes(load.size)] for name, load in loads.items()))
    rows = []
    for number, size in timings[OURS]:
        times = {name: each[number, size] for name, each in timings.items()}
        report.check_rows(f"query {number}, {size}", {name: each.rows for name, each in times.items()})
        rows.append([f"{number}. {QUERIES[number - 1].name}, {size}", f"{times[OURS].rows:,}",
                     *(milliseconds(each.median) for each in times.values())])
    report.table("The eleven queries, median ms", ["Query", "Rows", *timings], rows)
    plot_times(
        FOLDER / "directory.svg", "The Open Directory, middle cases", [f"Q{each.number}" for each in QUERIES],
        {name: [each[query.number, "middle"].median for query in QUERIES]
         for name, each in timings.items()})


def compare_set_ups(report: Report, folder: Path, store: Database, load: Load, sized: Mapping[str,
                                                                                              Case]) -> None:
    loads, timings = {OURS: load}, {}
    with store.client() as client:
        timings[OURS] = time_queries(client, sized, as_rql)
    with postgres.new_store("generic", table_limit=0) as generic:
        loads[GENERIC] = generic.load([folder])
        with generic.client() as client:
            timings[GENERIC] = time_queries(client, sized, as_rql)

    stated = triple_table.export_store(store, work_folder("stated"))
    with postgres.empty_database("triples") as table:
        loads[TABLE] = triple_table.load(table, stated)
        with table.client() as client:
            timings[TABLE] = time_queries(client, sized, lambda query, case: query.sql.format_map(case))
        closure = triple_table.export_closure(table, work_folder("closure"))

    with start_virtuoso() as virtuoso:
        loads[VIRTUOSO] = virtuoso.load(stated)
        loads[f"{VIRTUOSO}, to write out subsumption"] = virtuoso.load(closure, CLOSURE_GRAPH)
        with virtuoso.client() as client:
            timings[VIRTUOSO] = time_queries(client, sized,
                                             lambda query, case: sparql(query.sparql.format_map(case)))
    report_set_ups(report, loads, timings)


PARTS = ["rate", "dump", "queries", "museum"]


def run(report: Report, scale: float, universities: int, parts: list[str]) -> None:
    folder, sized = generate(scale)
    postgres.restart(large_buffers=False)
    with postgres.new_store("directory") as store:
        load = store.load([folder])
        if "rate" in parts:
            report_load_rate(report, load, store.triples(), universities)
        if "dump" in parts:
            report_dump(report, store, sized["middle"])
        postgres.restart(large_buffers=True)
        if "queries" in parts:
            compare_set_ups(report, folder, store, load, sized)
        if "museum" in parts:
            report_against_museum(report, store, sized)
