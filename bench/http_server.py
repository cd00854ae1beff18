"""rqlstore-server on loopback, whose anonymous role may write."""

import contextlib
import http.client
import subprocess
import urllib.parse
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import postgres


@dataclass(frozen=True)
class Server:
    url: str
    pid: int

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection(urllib.parse.urlsplit(self.url).netloc, timeout=900)

    def memory(self, field: str) -> int:
        """VmRSS is what it has, and VmHWM the most that it has had."""
        lines = Path(f"/proc/{self.pid}/status").read_text().splitlines()
        return next(int(line.split()[1]) << 10 for line in lines if line.startswith(field))


@contextlib.contextmanager
def start_server(database: postgres.Database) -> Iterator[Server]:
    database.execute(f"""CREATE ROLE anyone LOGIN; SELECT rdf_grant('anyone', 'write');
                         GRANT CREATE ON DATABASE {database.name} TO anyone""")
    with subprocess.Popen(["rqlstore-server", "--listen", "127.0.0.1:0", "--anonymous", "anyone",
                           "--database", f"dbname={database.name}"],
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        assert process.stdout
        try:
            yield Server(process.stdout.readline().split()[-1], process.pid)
        finally:
            process.terminate()
