"""What a new connection pays for the library, beside PostgreSQL's own PL/pgSQL."""

import statistics

from . import postgres
from .report import Report, milliseconds

CONNECTIONS = 101
QUERY = postgres.sparql("SELECT ?o { <http://e/s> <http://e/p> ?o }")
# The last statement of each is timed.
CASES = {
    "LOAD 'plpgsql'": ["SELECT 1", "LOAD 'plpgsql'"],
    "LOAD 'rqlstore'": ["SELECT 1", "LOAD 'rqlstore'"],
    "a first query on a table": ["SELECT o FROM plain WHERE s = 'http://e/s'"],
    "a first query in SPARQL": [QUERY]
}


def run(report: Report) -> None:
    postgres.restart(large_buffers=False)
    seconds: dict[str, list[float]] = {name: [] for name in CASES}
    with postgres.new_store("startup") as database:
        database.execute("""SELECT rdf_add('http://e/s', 'http://e/p', '1');
                            CREATE TABLE plain (s text PRIMARY KEY, o integer)""")
        for _ in range(CONNECTIONS):
            for name, statements in CASES.items():
                with database.client() as client:
                    seconds[name] += [client.run(statement)[1] for statement in statements][-1]
    report.table("In a new connection: median, ms", ["Statement", "Time"],
                 ([name, milliseconds(statistics.median(times))] for name, times in seconds.items()))
