"""LUBM's queries on 1, 2 and 4 shards, each in a server of its own, beside one store that holds it all."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import lubm_data, postgres
from .report import Report, megabytes, milliseconds
from .timing import Client, measure_in_turn

COUNTS = [1, 2, 4]
ONE_STORE = "one store"
CPU_RUNS = 5


@dataclass(frozen=True)
class ShardSet:
    union: postgres.Database
    shards: list[postgres.Database]
    sizes: list[int]


@contextmanager
def shard_set(count: int, paths: Sequence[Path]) -> Iterator[ShardSet]:
    with ExitStack() as stack:
        union = stack.enter_context(postgres.new_store(f"union{count}"))
        union.execute("CREATE EXTENSION postgres_fdw")
        shards, sizes = [], []
        for number in range(1, count + 1):
            shard = stack.enter_context(postgres.new_store(f"of{count}", port=postgres.PORT + number))
            shard.execute(f"SELECT rdf_create_store('rdf', shard => {number}, shards => {count})")
            sizes.append(shard.load(paths).size)
            shard.vacuum()
            shards.append(shard)
            union.execute(f"""CREATE SERVER s{number} FOREIGN DATA WRAPPER postgres_fdw OPTIONS (
                                host '{os.environ["PGHOST"]}', port '{shard.port}', dbname '{shard.name}');
                              CREATE USER MAPPING FOR CURRENT_USER SERVER s{number}""")
        union.execute(f"SELECT rdf_create_union('rdf', ARRAY{[f's{n + 1}.rdf' for n in range(count)]})")
        yield ShardSet(union, shards, sizes)


def rows_received(node: dict[str, Any]) -> float:
    own = node["Actual Rows"] * node["Actual Loops"] if node.get("Function Name") == "rdf_unpack" else 0
    return float(own + sum(map(rows_received, node.get("Plans", []))))


def busiest_seconds(shards: ShardSet, client: Client, statement: str) -> float:
    """The most processor time that a shard's backend spends on one run."""
    pids = [shard.number("SELECT min(pid) FROM pg_stat_activity WHERE datname = current_database() "
                         "AND application_name = 'postgres_fdw'") for shard in shards.shards]

    def nanoseconds() -> list[int]:
        return [int(Path(f"/proc/{pid}/schedstat").read_text().split()[0]) for pid in pids]

    before = nanoseconds()
    client.run(statement, CPU_RUNS)
    return max(end - start for start, end in zip(before, nanoseconds())) / CPU_RUNS / 1e9


def run(report: Report, universities: int) -> None:
    paths, queries = lubm_data.unpack(universities), lubm_data.queries()
    for number in range(max(COUNTS) + 1):
        postgres.restart(large_buffers=True, port=postgres.PORT + number)
    times, work = [], []
    with ExitStack() as stack:
        whole = stack.enter_context(postgres.new_store("whole"))
        size = whole.load(paths).size
        whole.vacuum()
        sets = {
            f"{count} shard{'s' * (count > 1)}": stack.enter_context(shard_set(count, paths))
            for count in COUNTS
        }
        databases = {ONE_STORE: whole, **{name: each.union for name, each in sets.items()}}
        clients = {name: stack.enter_context(database.client()) for name, database in databases.items()}
        for query in queries:
            statement = postgres.sparql(query.sparql)
            result = measure_in_turn({name: (client, statement) for name, client in clients.items()})
            report.check_rows(query.name, {name: each.rows for name, each in result.items()})
            limit = 5 * result[ONE_STORE].median + 0.010
            times.append([
                query.name, f"{result[ONE_STORE].rows:,}",
                milliseconds(limit),
                *(milliseconds(each.median) + " (over)" * (each.median > limit) for each in result.values())
            ])
            busiest = [
                milliseconds(busiest_seconds(each, clients[name], statement)) for name, each in sets.items()
            ]
            received = []
            for each in sets.values():
                with each.union.connect() as connection:
                    explained = connection.execute(
                        f"EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) {statement}").fetchall()
                received.append(f"{rows_received(explained[0][0][0]['Plan']):,.0f}")
            work.append([query.name, *received, *busiest])

    report.table(f"LUBM({universities}): the largest shard, beside {megabytes(size)} MB in one store",
                 ["", "MB", "times its share"],
                 [[name, megabytes(max(each.sizes)), f"{max(each.sizes) * len(each.sizes) / size:.2f}"]
                  for name, each in sets.items()])
    report.table("Median milliseconds", ["", "rows", "5 times one store's, and 10", *databases], times)
    report.table(
        "Rows transferred, and the busiest shard's processor time in ms: all share this machine's cores",
        ["", *(f"rows, {name}" for name in sets), *(f"ms, {name}" for name in sets)], work)
