"""Ten minutes of 64 HTTP clients that write, read, give up and err, with a restart of PostgreSQL halfway."""

import collections
import http.client
import random
import time
import urllib.parse
from concurrent.futures import ThreadPoolExecutor

from . import postgres
from .http_server import Server, start_server
from .report import Report, megabytes

CLIENTS, MINUTES = 64, 10
SLOW = "SELECT (SUM(STRLEN(CONCAT(STR(?a), STR(?b), STR(?c)))) AS ?n) { ?a ?p ?x . ?b ?q ?y . ?c ?r ?z }"
# With the statuses that are right for each.
ACTS = {
    "write": {200},
    "read": {200},
    "bad query": {400},
    "bad upload": {400},
    "garbage": {400},
    "give up": {0}
}


class Visitor:
    def __init__(self, server: Server, number: int) -> None:
        self._connection, self._random, self._number = server.connect(), random.Random(number), number
        self.acknowledged: list[str] = []
        self.outcomes: collections.Counter[tuple[str, int]] = collections.Counter()

    def _act(self, act: str, subject: str) -> int:
        """Returns the status, or 0 if it does not wait for one."""
        query = "/rdf/sparql?query="
        method, path, body = {
            "write": ("POST", "/rdf/data?default", f"<{subject}> <a:p> 1 ; <a:q> 2 ."),
            "read": ("GET", query + urllib.parse.quote(f"SELECT * {{ <{subject}> ?p ?o }}"), None),
            "bad query": ("GET", query + "SELECT", None),
            "bad upload": ("POST", "/rdf/data?default", "<a:bad> <a:p> 1 . oops"),
            "garbage": ("GET", query + urllib.parse.quote(self._random.randbytes(99)), None),
            "give up": ("GET", query + urllib.parse.quote(SLOW), None)}[act]
        self._connection.request(method, path, body)
        if act == "give up":
            time.sleep(self._random.random() / 5)
            self._connection.close()
            return 0
        response = self._connection.getresponse()
        response.read()
        return response.status

    def visit_until(self, end: float) -> None:
        while time.monotonic() < end:
            act = self._random.choices(list(ACTS), [20, 60, 8, 5, 5, 2])[0]
            subject = f"a:{self._number}-{self.outcomes.total()}"
            try:
                status = self._act(act, subject)
            except (OSError, http.client.HTTPException):
                self._connection.close()
                status = -1
            self.outcomes[act, status] += 1
            if (act, status) == ("write", 200):
                self.acknowledged.append(subject)


def run(report: Report) -> None:
    with postgres.new_store("soak") as database:
        database.execute("SELECT rdf_create_store('rdf')")
        with start_server(database) as server, ThreadPoolExecutor(CLIENTS) as threads:
            visitors = [Visitor(server, number) for number in range(CLIENTS)]
            visits = [threads.submit(it.visit_until, time.monotonic() + 60 * MINUTES) for it in visitors]
            memory = []
            for minute in range(1, MINUTES + 1):
                time.sleep(59)
                memory.append([minute, megabytes(server.memory("VmRSS"))])
                if minute == MINUTES // 2:
                    postgres.restart(large_buffers=False)
            for visit in visits:
                visit.result()
        with database.connect() as connection:
            stored = collections.Counter(
                row[0] for row in connection.execute("SELECT subject::text FROM rdf_triples()"))
            faults = connection.execute("SELECT * FROM rdf_check()").fetchall()
    outcomes = sum((it.outcomes for it in visitors), collections.Counter[tuple[str, int]]())
    report.table("Requests", ["Request", "Status", "Count"],
                 ([*key, count] for key, count in sorted(outcomes.items())))
    report.table("The server's memory", ["Minute", "MB"], memory)
    lost = sum(subject not in stored for it in visitors for subject in it.acknowledged)
    report.write(f"Of {outcomes['write', 200]} acknowledged writes, {lost} are lost.")
    if lost or faults or "a:bad" in stored or set(stored.values()) != {2}:
        report.fault(f"the store is not what was written: {faults}")
    if any(status not in {*ACTS[act], 503} for act, status in outcomes):
        report.fault("a request had a wrong status")
