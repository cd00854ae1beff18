"""BSBM's Explore mix over HTTP beside Virtuoso, the cost of a request, and large transfers."""

import statistics
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from . import postgres, workload_data
from .comparison import OURS, VIRTUOSO
from .http_server import Server, start_server
from .report import Report, figure, megabytes, milliseconds
from .timing import CLIENT, NEW_SPARQL, Client, measure_in_turn, start_client
from .virtuoso import GRAPH, free_port, start_virtuoso
from .workload_data import Query

# The templates of the benchmark's version 3, in its order.
MIX = [1, 2, 2, 3, 2, 2, 4, 2, 2, 5, 7, 7, 5, 7, 7, 8, 9, 9, 8, 9, 9, 10, 10, 11, 12]
INSTANCES, TURNS, MIXES_PER_TURN = 3, 5, 48
UPLOAD_BYTES = 10**9


def rate(clients: Sequence[Client], texts: Sequence[str]) -> float:
    runs = MIXES_PER_TURN // INSTANCES // len(clients)
    start = time.perf_counter()
    with ThreadPoolExecutor(len(clients)) as threads:
        for running in [threads.submit(client.run, "\t".join(texts), runs) for client in clients]:
            running.result()
    seconds = time.perf_counter() - start
    return runs * len(clients) * len(texts) / seconds


def compare_rates(report: Report, urls: dict[str, str], queries: dict[str, Query]) -> None:
    texts = [NEW_SPARQL.format(queries[f"explore{template}-{(round + place) % INSTANCES + 1}"].sparql)
             for round in range(INSTANCES) for place, template in enumerate(MIX)]
    rows = []
    for count in 1, 16:
        with ExitStack() as stack:
            clients = [[stack.enter_context(start_client(CLIENT, "http", url)) for _ in range(count)]
                       for url in urls.values()]
            # The first turn warms up.
            turns = [[rate(each, texts) for each in clients] for _ in range(TURNS + 1)][1:]
        ours, theirs = (statistics.median(turn[system] for turn in turns) for system in (0, 1))
        rows.append([count, figure(ours), figure(theirs), figure(ours / theirs)])
    report.table("Explore mix: queries a second, median of the turns", ["Clients", *urls, "Ratio"], rows)


def compare_with_libpq(report: Report, url: str, database: postgres.Database, queries: dict[str,
                                                                                            Query]) -> None:
    rows = []
    with start_client(CLIENT, "http", url) as web, database.client() as plain:
        for template in sorted(set(MIX)):
            text = NEW_SPARQL.format(queries[f"explore{template}-1"].sparql)
            over_http, over_libpq = (it.median for it in measure_in_turn(
                {"http": (web, text), "libpq": (plain, postgres.sparql(text))}).values())
            rows.append(
                [f"explore{template}", *map(milliseconds, [over_http, over_libpq, over_http - over_libpq])])
    report.table("One request: median, ms", ["Query", "HTTP", "libpq", "Difference"], rows)


def upload_blocks() -> Iterator[bytes]:
    line = b'<http://example.org/%d> <http://example.org/text> "%0900d" .\n'
    for first in range(0, UPLOAD_BYTES // len(line % (0, 0)) + 1, 1000):
        yield b"".join(line % (number, number) for number in range(first, first + 1000))


def transfer(report: Report, server: Server) -> None:
    rows = []
    for title, method, path, body in [
            ("a million rows out", "GET", "/rdf/sparql?query=SELECT*{?s?p?o}LIMIT+1000000", None),
            ("1 GB in", "PUT", "/large/data?default", upload_blocks())]:
        start, connection = time.perf_counter(), server.connect()
        connection.request(method, path, body)
        response = connection.getresponse()
        size = sum(map(len, iter(lambda: response.read(1 << 20), b"")))
        if response.status != 200:
            report.fault(f"{title}: the status is {response.status}")
        rows.append(
            [title,
             figure(time.perf_counter() - start),
             megabytes(size),
             megabytes(server.memory("VmHWM"))])
    report.table("Large transfers", ["Transfer", "Seconds", "Answer, MB", "The server's peak memory, MB"],
                 rows)


def run(report: Report) -> None:
    postgres.restart(large_buffers=False)
    path, port = workload_data.unpack("bsbm"), free_port()
    queries = {query.name: query for query in workload_data.queries("bsbm")}
    with postgres.new_store("endpoint") as database:
        database.load([path])
        database.vacuum()
        with start_server(database) as server:
            url = server.url + "rdf/sparql"
            with start_virtuoso(port) as virtuoso:
                virtuoso.load([path])
                compare_rates(report, {
                    OURS: url,
                    VIRTUOSO: f"http://127.0.0.1:{port}/sparql?default-graph-uri={GRAPH}"
                }, queries)
            compare_with_libpq(report, url, database, queries)
            transfer(report, server)
