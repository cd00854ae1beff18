"""Runs the programs of examples/clients, directly and through PgBouncer in transaction mode."""

import contextlib
import os
import pathlib
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time

import pytest

CHECKOUT = pathlib.Path(__file__).resolve().parents[2]
EXPECTED = """\
loaded|73
loaded|164
http://example.org/thinker|1904
Gris
Picasso
La Valse|Oslo
"""
SETTINGS = """
[databases]
{database} = host={host} port={port} user={user}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {listen_port}
unix_socket_dir =
auth_type = plain
auth_file = users.txt
pool_mode = {mode}
server_round_robin = 1
ignore_startup_parameters = extra_float_digits
"""


@pytest.fixture(scope="module")
def commands(tmp_path_factory):
    program = tmp_path_factory.mktemp("libpq") / "museum"
    headers = subprocess.check_output(["pg_config", "--includedir"], text=True).strip()
    subprocess.run(["cc", "-Wall", "-Wextra", "-Werror", f"-I{headers}", "-o", program,
                    CHECKOUT / "examples/clients/museum.c", "-lpq"], check=True)
    return {"psql": ["psql", "-X", "-q", "-At", "-f", "examples/clients/museum.psql"],
            "libpq": [program],
            "psycopg": [sys.executable, "examples/clients/museum.py"],
            "jdbc": ["java", "-cp", "/usr/share/java/postgresql.jar", "examples/clients/Museum.java"]}


@contextlib.contextmanager
def pgbouncer(db, mode):
    """Yields the environment that leads to a private PgBouncer on a loopback port."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    password = secrets.token_hex(16)
    user = "postgres" if os.geteuid() == 0 else None  # PgBouncer refuses to run as root.
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        pathlib.Path(folder, "users.txt").write_text(f'"{db.info.user}" "{password}"\n')
        pathlib.Path(folder, "pgbouncer.ini").write_text(SETTINGS.format(
            database=db.info.dbname, host=db.info.host, port=db.info.port, user=db.info.user,
            listen_port=port, mode=mode))
        if user:
            shutil.chown(folder, user)
        server = subprocess.Popen(["/usr/sbin/pgbouncer", "-q", "pgbouncer.ini"], cwd=folder,
                                  user=user, group=user)
        try:
            for _ in range(200):
                with contextlib.suppress(ConnectionRefusedError):
                    socket.create_connection(("127.0.0.1", port)).close()
                    break
                time.sleep(0.05)
            yield {"PGHOST": "127.0.0.1", "PGPORT": str(port), "PGPASSWORD": password}
        finally:
            server.kill()
            server.wait()


@pytest.mark.parametrize("client", ["psql", "libpq", "psycopg", "jdbc"])
@pytest.mark.parametrize("mode", ["session", "transaction"])
def test_client(db, commands, client, mode):
    # JDBC cannot use the cluster's Unix socket, so a pool in session mode stands in for a direct connection.
    is_direct = mode == "session" and client != "jdbc"
    with contextlib.nullcontext({}) if is_direct else pgbouncer(db, mode) as route:
        environment = {**os.environ, "PGDATABASE": db.info.dbname, **route}
        output = subprocess.run(commands[client], cwd=CHECKOUT, env=environment, text=True,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout
    assert output == EXPECTED
