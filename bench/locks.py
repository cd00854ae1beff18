"""Many clients describing resources at once, in a store with more classes and properties than lock slots."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor

import psycopg

from . import postgres
from .directory_queries import CLASSES_OF, DESCRIPTION_OF
from .files import work_folder
from .report import Report

NS = "http://example.org/"
CLASSES, PROPERTIES, RESOURCES, VALUES_EACH = 5000, 2000, 20000, 8
CLIENTS, ROUNDS = 50, 20


def document() -> str:
    lines = [f"@prefix : <{NS}> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> ."]
    lines += [f":C{number} rdfs:subClassOf :C{number // 8} ." for number in range(1, CLASSES)]
    for number in range(RESOURCES):
        values = (f':p{(number + 251 * step) % PROPERTIES} "v{number}"' for step in range(VALUES_EACH))
        classes = f":C{number % CLASSES}, :C{(number + 1777) % CLASSES}"
        lines.append(f":r{number} a {classes} ; {' ; '.join(values)} .")
    return "\n".join(lines)


def run_client(database: postgres.Database, seed: int, everyone: threading.Barrier) -> int:
    """Returns how many rounds failed. Each transaction keeps its locks until all the others have theirs."""
    rng, failures = random.Random(seed), 0
    with database.connect() as connection:
        for _ in range(ROUNDS):
            resource = f"<{NS}r{rng.randrange(RESOURCES)}>"
            connection.execute("BEGIN")
            try:
                rows = [connection.execute(postgres.rql(query.rql.format(page=resource))).rowcount
                        for query in (DESCRIPTION_OF, CLASSES_OF)]
                failures += rows != [VALUES_EACH, 2]
            except psycopg.errors.OutOfMemory:
                failures += 1
            everyone.wait(timeout=300)
            connection.execute("ROLLBACK")
    return failures


def run(report: Report) -> None:
    postgres.restart(large_buffers=False)
    path = work_folder("locks") / "wide.ttl"
    path.write_text(document())
    with postgres.new_store("locks") as database, ThreadPoolExecutor(CLIENTS) as pool:
        database.load([path])
        held: list[int] = []
        count_locks = "SELECT count(*) FROM pg_locks"
        everyone = threading.Barrier(CLIENTS, lambda: held.append(database.number(count_locks)))
        clients = [pool.submit(run_client, database, seed, everyone) for seed in range(CLIENTS)]
        failures = sum(client.result() for client in clients)

    report.table(f"Queries 10 and 11 on {CLASSES:,} classes and {PROPERTIES:,} properties, default settings",
                 ["Clients", "Transactions", "Failed", "Most locks held at once"],
                 [[CLIENTS, CLIENTS * ROUNDS, failures, max(held)]])
    if failures:
        report.fault(f"{failures} transactions ran out of locks or gave the wrong rows")
