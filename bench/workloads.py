"""BSBM, WatDiv, SP2Bench with paths and Nomisma beside Virtuoso, and queries that tend to stall a store."""

from collections.abc import Sequence
from contextlib import ExitStack

from . import postgres, workload_data
from .comparison import OURS, VIRTUOSO, report_loads, report_queries
from .report import Report, milliseconds
from .timing import NEW_SPARQL, Client, ClientError, Timing, measure_in_turn
from .virtuoso import IN_GRAPH, sparql, start_virtuoso
from .workload_data import CLIFFS, Query

PATIENCE_MS = 20_000
PLAIN_JOIN = "PREFIX : <http://e/> SELECT (COUNT(*) AS ?n) { ?s :num ?k ; :label ?l }"


def measure(systems: dict[str, tuple[Client, str]]) -> dict[str, Timing]:
    """Leaves out a peer that refuses the query. A failure of our own ends the benchmark."""
    try:
        return measure_in_turn(systems)
    except ClientError as error:
        if error.client is systems[OURS][0]:
            raise
        return measure_in_turn({OURS: systems[OURS]})


def check_rows(report: Report, queries: Sequence[Query], timings: Sequence[Timing]) -> None:
    for query, timing in zip(queries, timings):
        if query.rows is not None:
            report.check_rows(query.name, {OURS: timing.rows, "queries.tsv": query.rows})


def run_beside_virtuoso(report: Report, workload: str) -> None:
    path, queries = workload_data.unpack(workload), workload_data.queries(workload)
    with ExitStack() as stack:
        virtuoso = stack.enter_context(start_virtuoso())
        their_load = virtuoso.load([path])
        database = stack.enter_context(postgres.new_store("workload"))
        loads = {OURS: database.load([path]), VIRTUOSO: their_load}
        database.vacuum()
        ours, theirs = stack.enter_context(database.client()), stack.enter_context(virtuoso.client())
        ours.run(f"SET statement_timeout = {PATIENCE_MS}")
        results = [measure({OURS: (ours, postgres.sparql(text)), VIRTUOSO: (theirs, sparql(IN_GRAPH + text))})
                   for text in (NEW_SPARQL.format(query.sparql) for query in queries)]
        triples = database.triples()
    report_loads(report, workload, loads, triples)
    check_rows(report, queries, [result[OURS] for result in results])
    report_queries(report, workload, dict(zip((query.name for query in queries), results)))


def run_cliffs(report: Report) -> None:
    path = workload_data.unpack(CLIFFS)
    queries = [Query("a plain join", PLAIN_JOIN, 1, None), *workload_data.queries(CLIFFS)]
    with postgres.new_store("workload") as database, database.client() as client:
        database.load([path])
        database.vacuum()
        client.run(f"SET statement_timeout = {PATIENCE_MS}")
        timings = [measure({OURS: (client, postgres.sparql(NEW_SPARQL.format(query.sparql)))})[OURS]
                   for query in queries]
        with database.connect() as connection:
            for query in (each for each in queries if each.value is not None):
                value = str(connection.execute(postgres.sparql(query.sparql)).fetchall()[0][0]).lower()
                if value != query.value:
                    report.fault(f"{query.name}: the value is {value}, not {query.value}")
    check_rows(report, queries, timings)
    report.table(f"{CLIFFS}: median and first executions, ms", ["Query", "Median", "First"],
                 ([query.name, milliseconds(timing.median), milliseconds(timing.first)]
                  for query, timing in zip(queries, timings)))


def run(report: Report, workloads: Sequence[str]) -> None:
    postgres.restart(large_buffers=False)
    for workload in workloads:
        if workload == CLIFFS:
            run_cliffs(report)
        else:
            run_beside_virtuoso(report, workload)
