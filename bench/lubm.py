"""LUBM's load and 14 queries, beside Virtuoso and perhaps Jena."""

from collections.abc import Mapping, Sequence
from statistics import geometric_mean

from . import lubm_data, postgres
from .jena import new_jena
from .plot import plot_times
from .report import FOLDER, Report, figure, megabytes, milliseconds
from .timing import Load, Timing
from .virtuoso import IN_GRAPH, sparql, start_virtuoso

OURS, OURS_IN_SPARQL, VIRTUOSO, JENA = "rqlstore", "rqlstore, SPARQL", "Virtuoso", "Jena TDB2"


def report_loads(report: Report, title: str, loads: Mapping[str, Load], triples: int) -> None:
    report.table(f"{title}: loading {triples:,} triples of RDF/XML",
                 ["System", "Seconds", "Time / rqlstore's", "Size, MB", "Bytes a triple"],
                 ([system, figure(load.seconds), figure(load.seconds / loads[OURS].seconds),
                   megabytes(load.size), figure(load.size / triples)] for system, load in loads.items()))


def report_queries(report: Report, title: str, names: Sequence[str],
                   timings: Mapping[str, Sequence[Timing]]) -> None:
    def row(name: str, rows: str, times: Mapping[str, Timing]) -> list[str]:
        return [name, rows, *(milliseconds(each.median) for each in times.values()),
                figure(times[OURS].median / times[VIRTUOSO].median),
                *(milliseconds(each.first) for each in times.values())]

    rows = []
    for position, name in enumerate(names):
        times = {system: each[position] for system, each in timings.items()}
        report.check_rows(name, {system: each.rows for system, each in times.items()})
        rows.append(row(name, f"{times[OURS].rows:,}", times))
    means = {system: Timing(0, geometric_mean(one.first for one in each),
                            geometric_mean(one.median for one in each)) for system, each in timings.items()}
    header = ["Query", "Rows", *timings, f"{OURS} / {VIRTUOSO}", *(f"{system}, first" for system in timings)]
    report.table(f"{title}: median and first executions, ms", header,
                 [*rows, row("Geometric mean", "", means)])


def run(report: Report, universities: int, with_jena: bool) -> None:
    title, paths, queries = f"LUBM({universities})", lubm_data.unpack(universities), lubm_data.queries()
    updates = lubm_data.subsumption_updates()
    postgres.restart(large_buffers=True)
    loads, timings = {}, {}

    # One system runs at a time, so that none pays for another's background work.
    with postgres.new_store("lubm") as database:
        loads[OURS] = database.load(paths)
        with database.client() as client:
            timings[OURS] = [client.measure(postgres.rql(query.rql)) for query in queries]
        with database.client() as client:
            timings[OURS_IN_SPARQL] = [client.measure(postgres.sparql(query.sparql)) for query in queries]
        triples = database.triples()
    with start_virtuoso() as virtuoso:
        loads[VIRTUOSO] = virtuoso.load(paths)
        virtuoso.update(updates)
        with virtuoso.client() as client:
            timings[VIRTUOSO] = [client.measure(sparql(IN_GRAPH + query.sparql)) for query in queries]
    if with_jena:
        with new_jena() as jena:
            loads[JENA] = jena.load(paths)
            jena.update(updates)
            with jena.client() as client:
                timings[JENA] = [client.measure(query.sparql) for query in queries]

    names = [query.name for query in queries]
    report_loads(report, title, loads, triples)
    report_queries(report, title, names, timings)
    plot_times(FOLDER / f"lubm-{universities}.svg", title, names,
               {system: [one.median for one in each] for system, each in timings.items()})
