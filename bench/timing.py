"""Times statements through a client process: bench/client, which keeps Python out of the figures."""

import contextlib
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import IO

CLIENT = "build/bench_client"
MAX_RUNS, SECONDS_PER_QUERY = 200, 1.0
MAX_TURNS, MIN_TURNS = 10, 5
# With these, no system has seen a query's text before: the client numbers each run.
NEW_SPARQL = "PREFIX run: <urn:run:@RUN@> {}"
NEW_RQL = "{} using namespace run = <urn:run:@RUN@>"


class ClientError(Exception):
    def __init__(self, client: "Client", message: str) -> None:
        super().__init__(message)
        self.client = client


@dataclass(frozen=True)
class Timing:
    rows: int
    first: float
    median: float


@dataclass(frozen=True)
class Load:
    seconds: float
    size: int  # The bytes by which the database grew.


class Client:
    def __init__(self, requests: IO[str], replies: IO[str]) -> None:
        self._requests, self._replies = requests, replies
        self._reply()

    def _reply(self) -> list[str]:
        line = self._replies.readline()
        if not line or line.startswith("error"):
            raise ClientError(self, line.strip() or "the client stopped")
        return line.split()

    def run(self, statement: str, runs: int = 1) -> tuple[int, list[float]]:
        """Returns the number of rows, and the seconds that each run took."""
        print(runs, statement.replace("\n", " "), file=self._requests, flush=True)
        rows, *seconds = self._reply()
        return int(rows), [float(each) for each in seconds]


def measure_in_turn(systems: Mapping[str, tuple[Client, str]]) -> dict[str, Timing]:
    """The systems take short turns at their statements, so that a slow spell of the machine falls on all."""
    starts = {name: client.run(statement, 2) for name, (client, statement) in systems.items()}
    runs = {name: min(MAX_RUNS, int(SECONDS_PER_QUERY / second)) for name, (_, (_, second)) in starts.items()}
    turns = max(MIN_TURNS, min(MAX_TURNS, *runs.values()))
    later: dict[str, list[float]] = {name: [] for name in systems}
    for _ in range(turns):
        for name, (client, statement) in systems.items():
            later[name] += client.run(statement, max(1, runs[name] // turns))[1]
    return {name: Timing(rows, first, statistics.median(later[name]))
            for name, (rows, (first, _)) in starts.items()}


@contextlib.contextmanager
def start_client(*command: str) -> Iterator[Client]:
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          encoding="utf-8") as process:
        assert process.stdin and process.stdout
        yield Client(process.stdin, process.stdout)


def seconds_of(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start
