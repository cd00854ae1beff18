"""LUBM's load and 14 queries, beside Virtuoso and perhaps Jena."""

from contextlib import ExitStack

from . import lubm_data, postgres
from .comparison import OURS, VIRTUOSO, report_loads, report_queries
from .jena import new_jena
from .report import Report
from .timing import NEW_RQL, NEW_SPARQL, measure_in_turn
from .virtuoso import IN_GRAPH, sparql, start_virtuoso

OURS_IN_SPARQL, JENA = "rqlstore, SPARQL", "Jena TDB2"


def run(report: Report, universities: int, with_jena: bool) -> None:
    title, paths, queries = f"LUBM({universities})", lubm_data.unpack(universities), lubm_data.queries()
    updates = lubm_data.subsumption_updates()
    texts = [NEW_SPARQL.format(each.sparql) for each in queries]
    postgres.restart(large_buffers=True)
    loads, peers = {}, {}

    # rqlstore loads last, so that no other load pays for PostgreSQL's background work.
    with ExitStack() as stack:
        virtuoso = stack.enter_context(start_virtuoso())
        loads[VIRTUOSO] = virtuoso.load(paths)
        virtuoso.update(updates)
        peers[VIRTUOSO] = stack.enter_context(virtuoso.client()), [sparql(IN_GRAPH + each) for each in texts]
        if with_jena:
            jena = stack.enter_context(new_jena())
            loads[JENA] = jena.load(paths)
            jena.update(updates)
            peers[JENA] = stack.enter_context(jena.client()), [each.sparql for each in queries]
        database = stack.enter_context(postgres.new_store("lubm"))
        loads = {OURS: database.load(paths), **loads}
        database.vacuum()
        systems = {
            OURS: (stack.enter_context(database.client()),
                   [postgres.rql(NEW_RQL.format(each.rql)) for each in queries]),
            OURS_IN_SPARQL: (stack.enter_context(database.client()), list(map(postgres.sparql, texts))),
            **peers
        }
        results = [measure_in_turn({name: (client, own[at]) for name, (client, own) in systems.items()})
                   for at in range(len(queries))]
        triples = database.triples()

    report_loads(report, title, loads, triples)
    for query, result in zip(queries, results):
        report.check_rows(query.name, {system: each.rows for system, each in result.items()})
    report_queries(report, title, dict(zip((query.name for query in queries), results)))
