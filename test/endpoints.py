"""Servers that the tests start on loopback: rqlstore-server, and mocks of other people's."""

import collections
import contextlib
import http.client
import http.server
import json
import socket
import subprocess
import threading
import time
import urllib.parse

PASSWORD = "pass: word"

Reply = collections.namedtuple("Reply", "status headers text")
Seen = collections.namedtuple("Seen", "method path headers body")


def until(condition, seconds=20):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, "it did not come about"
        time.sleep(0.02)


class Endpoint:
    def __init__(self, database, *flags):
        self.process = subprocess.Popen(
            ["rqlstore-server", "--listen", "127.0.0.1:0", "--database", f"dbname={database}", *flags],
            stdout=subprocess.PIPE, text=True)
        self.url = self.process.stdout.readline().split()[-1].rstrip("/")
        self.port = urllib.parse.urlsplit(self.url).port

    def close(self):
        with self.process:
            self.process.terminate()
        assert self.process.returncode == 0

    def connect(self):
        return contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60))

    def send(self, text):
        """A socket on which the text has been sent."""
        client = socket.create_connection(("127.0.0.1", self.port), timeout=60)
        client.sendall(text.encode())
        return client

    def request(self, method, path, body=None, headers=(), **arguments):
        path += "?" + urllib.parse.urlencode(arguments) if arguments else ""
        with self.connect() as connection:
            connection.request(method, path, body.encode() if isinstance(body, str) else body, dict(headers))
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read().decode())

    def get(self, path, headers=(), **arguments):
        return self.request("GET", path, None, headers, **arguments)

    def post(self, path, headers=(), **form):
        return self.request("POST", path, urllib.parse.urlencode(form),
                            {"Content-Type": "application/x-www-form-urlencoded", **dict(headers)})

    def values(self, query, path="/rdf/sparql", headers=(), **form):
        """The sorted values of the first variable."""
        reply = self.post(path, headers, query=query, **form)
        assert reply.status == 200, reply.text
        answer = json.loads(reply.text)
        return sorted(row[answer["head"]["vars"][0]]["value"] for row in answer["results"]["bindings"])

    def peak_bytes(self):
        with open(f"/proc/{self.process.pid}/status") as status:
            return next(int(line.split()[1]) << 10 for line in status if line.startswith("VmHWM"))


class Mock(http.server.ThreadingHTTPServer):
    """`pages` has the status, headers and body for each path, or a function that returns them."""

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), MockHandler)
        self.pages, self.seen, self.closing = {}, [], threading.Event()
        self.url = f"http{'s' if tls else ''}://127.0.0.1:{self.server_port}"
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        threading.Thread(target=self.serve_forever, args=[0.02]).start()

    def close(self):
        self.closing.set()
        self.shutdown()
        self.server_close()

    def handle_error(self, *_):
        """A client that gives up is no fault."""


class MockHandler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        self.server.seen.append(Seen(self.command, self.path, self.headers, urllib.parse.unquote(body)))
        page = self.server.pages.get(self.path, (404, {}, "no such page"))
        status, headers, content = page() if callable(page) else page
        content = content.encode() if isinstance(content, str) else content
        self.send_response(status)
        for name, value in {"Content-Length": len(content), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    do_POST = do_GET

    def log_message(self, *_):
        pass
