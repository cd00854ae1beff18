"""A private Virtuoso with 2 GB of buffers. Clients reach it by its Unix socket."""

import contextlib
import os
import secrets
import shutil
import socket
import subprocess
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import ContextManager

from .files import files_in, server_user, work_folder
from .postgres import quoted
from .timing import CLIENT, Client, Load, seconds_of, start_client

GRAPH = "urn:bench:stated"
IN_GRAPH = f"define input:default-graph-uri <{GRAPH}> "  # Faster than searching all graphs.
LOADERS = 2

# Without an [HTTPServer] section there is no web server. The SQL port cannot be closed, since Virtuoso
# connects to it when it starts, so it is on loopback and the password is random.
SETTINGS = """
[Database]
DatabaseFile = virtuoso.db
TransactionFile = virtuoso.trx
ErrorLogFile = virtuoso.log
LockFile = virtuoso.lck
xa_persistent_file = virtuoso.pxa
MaxCheckpointRemap = 2000
TempStorage = TempDatabase

[TempDatabase]
DatabaseFile = temp.db
TransactionFile = temp.trx

[Parameters]
ServerPort = localhost:{port}
NumberOfBuffers = 262144
MaxDirtyBuffers = 196608
MaxQueryMem = 2G
ThreadsPerQuery = {cores}
CheckpointInterval = 0
CaseMode = 2
DirsAllowed = ., {files}
"""
WEB_SETTINGS = """
[HTTPServer]
ServerPort = 127.0.0.1:{port}
ServerRoot = .
ServerThreads = 32
MaxKeepAlives = 32
KeepAliveTimeout = 60
"""


def socket_of(port: int) -> Path:
    """Virtuoso names its socket after the port."""
    return Path(f"/tmp/virt_{port}")


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def sparql(query: str) -> str:
    return f"SPARQL {query}"


class Virtuoso:
    def __init__(self, folder: Path, port: int) -> None:
        self._folder, self._port = folder, port
        self._password = "dba"  # That of any new database.
        password = secrets.token_hex(16)
        self.execute(f"user_change_password('dba', 'dba', '{password}')")
        self._password = password

    def client(self) -> ContextManager[Client]:
        driver = next(Path("/usr/lib").glob("*/odbc/virtodbc_r.so"))
        # Only "localhost" makes the driver use the socket.
        target = f"DRIVER={driver};HOST=localhost:{self._port};UID=dba;PWD={self._password}"
        return start_client(CLIENT, "odbc", target)

    def execute(self, *statements: str) -> None:
        with self.client() as client:
            for statement in statements:
                client.run(statement)

    def _size(self) -> int:
        return (self._folder / "virtuoso.db").stat().st_size

    def load(self, paths: Sequence[Path], graph: str = GRAPH) -> Load:
        """The bulk loader writes no log, so a load is durable only after the checkpoint."""
        self.execute(*(f"ld_add({quoted(str(file))}, '{graph}')" for file in files_in(paths)), "checkpoint")
        empty = self._size()

        def run_loaders() -> None:
            with ThreadPoolExecutor(LOADERS) as pool:
                list(pool.map(self.execute, ["rdf_loader_run()"] * LOADERS))
            self.execute("checkpoint")

        seconds = seconds_of(run_loaders)
        with self.client() as client:
            failed, _ = client.run(
                "SELECT ll_file FROM load_list WHERE ll_state <> 2 OR ll_error IS NOT NULL")
        if failed:
            raise RuntimeError(f"Virtuoso failed to load {failed} files")
        return Load(seconds, self._size() - empty)

    def update(self, updates: Sequence[str]) -> None:
        # Unlogged and committed row by row, since a transaction's size is limited.
        self.execute("log_enable(2)", *(sparql(f"WITH <{GRAPH}> {update}") for update in updates),
                     "checkpoint")


def wait_until_online(server: "subprocess.Popen[bytes]", log: Path) -> None:
    deadline = time.monotonic() + 300
    while "Server online" not in log.read_text():
        if server.poll() is not None or time.monotonic() > deadline:
            raise RuntimeError(f"Virtuoso did not start:\n{log.read_text()}")
        time.sleep(0.1)


@contextlib.contextmanager
def start_virtuoso(web_port: int = 0) -> Iterator[Virtuoso]:
    folder = work_folder("virtuoso")
    user, group = server_user()
    os.chown(folder, user, group)
    port = free_port()
    settings = SETTINGS.format(port=port, cores=len(os.sched_getaffinity(0)), files=folder.parent)
    (folder / "virtuoso.ini").write_text(settings + (WEB_SETTINGS.format(port=web_port) if web_port else ""))
    log = folder / "output.log"
    with log.open("w") as output:
        server = subprocess.Popen(["virtuoso-t", "+foreground"], cwd=folder, stdout=output, stderr=output,
                                  user=user, group=group)
    try:
        wait_until_online(server, log)
        yield Virtuoso(folder, port)
    finally:
        server.kill()
        server.wait()
        socket_of(port).unlink(missing_ok=True)
        shutil.rmtree(folder)
