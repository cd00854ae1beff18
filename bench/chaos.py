"""Ten minutes of concurrent writers, changes of schema, rollbacks and kill -9, and then a check."""

import os
import random
import signal
import threading
import time
from collections import Counter
from typing import Any

import psycopg

from . import postgres
from .report import Report

CLIENTS, SECONDS_BETWEEN_KILLS = 12, 20
PROLOGUE = "PREFIX : <ex:> "
RETRIED = (psycopg.errors.SerializationFailure, psycopg.errors.DeadlockDetected)
Connection = psycopg.Connection[tuple[Any, ...]]

# The ledger has what each committed transaction did to the store.
SETUP = """
    CREATE TABLE ledger (item text, counter integer);
    SELECT rdf_create_store(table_limit => 20), rdf_set_writers('concurrent');
    SELECT rdf_add('ex:counter' || n, 'ex:count', '0') FROM generate_series(0, 9) AS n"""
DIFFERENCES = {
    "rdf_check's problems":
    "SELECT count(*) FROM rdf_check()",
    "items lost or made up":
    """
        SELECT count(*) FROM (SELECT item FROM ledger WHERE item IS NOT NULL) AS l
        FULL JOIN rdf_triples(predicate => 'ex:serial') ON item = subject::text
        WHERE item IS NULL OR subject IS NULL""",
    "counters that lost an update":
    """
        SELECT count(*) FROM rdf_triples(predicate => 'ex:count')
        WHERE object::numeric <> (SELECT count(*) FROM ledger
                                  WHERE 'ex:counter' || counter = subject::text)""",
}


def change(connection: Connection, rng: random.Random) -> None:
    def update(text: str) -> None:
        connection.execute("SELECT sparql_update(%s::text)", [PROLOGUE + text])

    def pick(name: str, count: int) -> str:
        return f":{name}{rng.randrange(count)}"

    # The names drift, so that there are always new classes, properties, graphs and resources to meet.
    era = int(time.time()) // 3
    fact = " ".join(
        [pick("thing", 40), *rng.choice([("a", pick("C", 15)), (pick("p", 15), pick(f"new{era}_", 20))])])
    choice = rng.random()
    if choice < 0.35:
        item = f"ex:item{rng.getrandbits(60)}"
        value = rng.choice(["1", '"one"', '"2001-01-01"^^xsd:date', pick("thing", 40)])
        update(f"INSERT DATA {{ <{item}> :serial 1 ; a {pick('C', 15)} ; {pick('p', 15)} {value} }}")
        connection.execute("INSERT INTO ledger (item) VALUES (%s)", [item])
    elif choice < 0.5:
        counter = rng.randrange(10)
        update(f"DELETE {{ :counter{counter} :count ?n }} INSERT {{ :counter{counter} :count ?m }}"
               f"WHERE {{ :counter{counter} :count ?n BIND(?n + 1 AS ?m) }}")
        connection.execute("INSERT INTO ledger (counter) VALUES (%s)", [counter])
    elif choice < 0.72:
        quad = rng.choice([fact, f"GRAPH {pick('g', 5)} {{ {fact} }}"])
        update(f"INSERT DATA {{ {quad} }}")
    elif choice < 0.76:
        update(f"INSERT DATA {{ {pick('thing', 40)} a :Rare{era % 50} ; :rare{era % 50} 1 }}")
    elif choice < 0.84:
        connection.execute("SELECT rdf_remove(%s)", ["ex" + pick("thing", 40)])
    elif choice < 0.98:
        for item, in connection.execute("""DELETE FROM ledger WHERE ctid = (
                SELECT ctid FROM ledger WHERE item IS NOT NULL LIMIT 1 FOR UPDATE SKIP LOCKED)
                RETURNING item"""
                                        ):
            update(f"DELETE WHERE {{ <{item}> ?p ?o }}")
    elif choice < 0.995:
        name, link = rng.choice([("C", "subClassOf"), ("p", "subPropertyOf")])
        update(rng.choice([f"INSERT DATA {{ {pick(name, 15)} rdfs:{link} {pick(name, 15)} }}",
                           f"DELETE WHERE {{ {pick(name, 15)} rdfs:{link} ?o }}"]))
    elif choice < 0.999:
        update(f"DROP SILENT GRAPH {pick('g', 5)}")
    else:
        connection.execute("SELECT rdf_maintain()")


def transact(connection: Connection, rng: random.Random) -> str:
    levels = psycopg.IsolationLevel
    connection.isolation_level = rng.choice(
        [*[levels.READ_COMMITTED] * 4, levels.REPEATABLE_READ, levels.SERIALIZABLE])
    is_undone = rng.random() < 0.1
    with connection.transaction(force_rollback=is_undone):
        for _ in range(rng.choice([1, 1, 1, 2])):
            with connection.transaction(force_rollback=rng.random() < 0.1):
                change(connection, rng)
    return "rolled back" if is_undone else "committed"


def write_until(database: postgres.Database, deadline: float, outcomes: Counter[str]) -> None:
    rng = random.Random()
    while time.monotonic() < deadline:
        try:
            with database.connect() as connection:
                connection.execute("SET deadlock_timeout = '20ms'")
                while time.monotonic() < deadline:
                    try:
                        outcomes[transact(connection, rng)] += 1
                    except RETRIED as error:
                        outcomes[type(error).__name__] += 1
        except psycopg.Error as error:
            is_crash = isinstance(error, psycopg.OperationalError) and (error.sqlstate
                                                                        or "57").startswith("57")
            outcomes["connections lost or refused" if is_crash else f"error: {error}"] += 1
            time.sleep(0.2)


def run(report: Report, seconds: float) -> None:
    with postgres.new_store("chaos") as database:
        database.execute(SETUP)
        deadline = time.monotonic() + seconds
        outcomes: list[Counter[str]] = [Counter() for _ in range(CLIENTS)]
        clients = [threading.Thread(target=write_until, args=(database, deadline, each)) for each in outcomes]
        for client in clients:
            client.start()
        kills = 0
        while time.monotonic() + 2 * SECONDS_BETWEEN_KILLS < deadline:
            time.sleep(SECONDS_BETWEEN_KILLS)
            os.kill(
                database.number("SELECT min(pid) FROM pg_stat_activity WHERE datname = 'chaos' "
                                "AND backend_type = 'client backend' AND pid <> pg_backend_pid()"),
                signal.SIGKILL)
            kills += 1
        for client in clients:
            client.join()
        differences = {what: database.number(query) for what, query in DIFFERENCES.items()}

    total = sum(outcomes, Counter({"kill -9": kills}))
    report.table(f"{CLIENTS} clients for {seconds:.0f} s", ["", "count"],
                 [*sorted(total.items()), *differences.items()])
    if any(differences.values()) or any(outcome.startswith("error") for outcome in total):
        report.fault("the store is not as the transactions left it, or one failed")
