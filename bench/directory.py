"""The Open Directory: load, dump, the eleven queries on four set-ups, and the cost of a large schema."""

import shutil
import statistics
import subprocess
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path

from . import lubm_data, postgres, triple_table
from .directory_data import Directory
from .directory_queries import (CLOSURE_GRAPH, MUSEUM_CASE, MUSEUM_QUERIES, QUERIES, SUBCLASS, Case, Query,
                                cases)
from .files import work_folder
from .plot import plot_times
from .postgres import Database
from .report import FOLDER, Report, figure, megabytes, milliseconds
from .timing import Client, Load, Timing, measure_in_turn, seconds_of
from .virtuoso import sparql, start_virtuoso

OURS, GENERIC, TABLE, VIRTUOSO = "rqlstore", "table_limit => 0", "Triple table", "Virtuoso"
NEW_CONNECTIONS = 9

# By the query's number and the case's size.
Timings = dict[tuple[int, str], Timing]
SetUp = tuple[Client, Callable[[Query, Case], str]]


def generate(scale: float) -> tuple[Path, dict[str, Case]]:
    directory, folder = Directory(scale), work_folder("directory")
    directory.write(folder)
    return folder, cases(directory)


def as_rql(query: Query, case: Case) -> str:
    return postgres.rql(query.rql.format_map(case))


def time_queries(set_ups: Mapping[str, SetUp], sized: Mapping[str, Case]) -> dict[str, Timings]:
    results = {(query.number, size): measure_in_turn({name: (client, statement(query, case))
                                                      for name, (client, statement) in set_ups.items()})
               for query in QUERIES for size, case in sized.items()}
    return {name: {key: result[name] for key, result in results.items()} for name in set_ups}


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


def warm_and_cold(statements: Mapping[str, tuple[Database, str]]) -> dict[str, tuple[float, float]]:
    """The median time of repeated runs, and of runs as a connection's first statement."""
    firsts: dict[str, list[float]] = {name: [] for name in statements}
    for _ in range(NEW_CONNECTIONS):
        for name, (database, statement) in statements.items():
            with database.client() as client:
                firsts[name] += client.run(statement)[1]
    with ExitStack() as stack:
        warm = measure_in_turn({name: (stack.enter_context(database.client()), statement)
                                for name, (database, statement) in statements.items()})
    return {name: (warm[name].median, statistics.median(firsts[name])) for name in statements}


def addition_seconds(database: Database, parent: str) -> float:
    return database.time_additions(lambda number: f"<http://example.org/New{number}> {SUBCLASS} {parent} .")


def report_against_museum(report: Report, store: Database, sized: Mapping[str, Case]) -> None:
    with postgres.new_store("museum") as museum:
        museum.load([Path(shutil.copytree("examples/museum", work_folder("museum"), dirs_exist_ok=True,
                                          copy_function=shutil.copyfile))])
        rows = []
        for query in MUSEUM_QUERIES:
            times = warm_and_cold({"museum": (museum, as_rql(query, MUSEUM_CASE)),
                                   **{size: (store, as_rql(query, case)) for size, case in sized.items()}})
            for size in sized:
                row = [f"{query.number}, {size}"]
                for base, seconds in zip(times["museum"], times[size]):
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
    medians = {name: [it.median for it in each.values()] for name, each in timings.items()}
    report.table("Their geometric means, ms", list(medians),
                 [[milliseconds(statistics.geometric_mean(each)) for each in medians.values()]])
    plot_times(FOLDER / "directory.svg", "The Open Directory",
               {name: medians[name] for name in (OURS, TABLE, VIRTUOSO)}, VIRTUOSO)


def compare_set_ups(report: Report, folder: Path, store: Database, load: Load,
                    sized: Mapping[str, Case]) -> None:
    with ExitStack() as stack:
        generic = stack.enter_context(postgres.new_store("generic", table_limit=0))
        loads = {OURS: load, GENERIC: generic.load([folder])}

        stated = triple_table.export_store(store, work_folder("stated"))
        table = stack.enter_context(postgres.empty_database("triples"))
        loads[TABLE] = triple_table.load(table, stated)
        closure = triple_table.export_closure(table, work_folder("closure"))

        virtuoso = stack.enter_context(start_virtuoso())
        loads[VIRTUOSO] = virtuoso.load(stated)
        loads[f"{VIRTUOSO}, to write out subsumption"] = virtuoso.load(closure, CLOSURE_GRAPH)

        timings = time_queries({
            OURS: (stack.enter_context(store.client()), as_rql),
            GENERIC: (stack.enter_context(generic.client()), as_rql),
            TABLE: (stack.enter_context(table.client()), lambda query, case: query.sql.format_map(case)),
            VIRTUOSO: (stack.enter_context(virtuoso.client()),
                       lambda query, case: sparql(query.sparql.format_map(case))),
        }, sized)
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
