"""Small transactions of 16 clients, by pgbench, beside the same triples in a plain table."""

import re
import statistics
import subprocess

from . import postgres
from .files import work_folder
from .report import Report, figure

CLIENTS, SECONDS, TURNS = 16, 5, 3
PLAIN = "plain table"
TRIPLES = [("<http://example.org/item/:n>", "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>",
            "<http://example.org/Item>"),
           ("<http://example.org/item/:n>", "<http://example.org/label>", '"item :n"'),
           ("<http://example.org/item/:n>", "<http://example.org/cost>",
            '":price"^^<http://www.w3.org/2001/XMLSchema#integer>'),
           ("<http://example.org/item/:n>", "<http://example.org/by>", "<http://example.org/firm/:maker>"),
           ("<http://example.org/item/:n>", "<http://example.org/remark>", '"made by :maker"@en')]
DOCUMENT = " ".join(f"{' '.join(triple)} ." for triple in TRIPLES)
ROWS = ", ".join(f"({', '.join(map(postgres.quoted, triple))})" for triple in TRIPLES)
# The store's writers, and the statement.
WAYS = {
    PLAIN: ("serial", f"INSERT INTO triples VALUES {ROWS};"),
    "serial, INSERT DATA": ("serial", f"SELECT sparql_update('INSERT DATA {{ {DOCUMENT} }}');"),
    "concurrent, INSERT DATA": ("concurrent", f"SELECT sparql_update('INSERT DATA {{ {DOCUMENT} }}');"),
    "concurrent, rdf_load_text": ("concurrent", f"SELECT rdf_load_text('{DOCUMENT}');"),
    "concurrent, five rdf_add":
    ("concurrent", f"SELECT rdf_add(s, p, o) FROM (VALUES {ROWS}) AS t(s, p, o);"),
}


def fill(database: postgres.Database) -> None:
    """Gives the store and the table the same 100,000 triples."""
    document = postgres.quoted(DOCUMENT)
    for variable, value in {":n": "n", ":price": "n % 999", ":maker": "n % 100"}.items():
        document = f"replace({document}, '{variable}', ({value})::text)"
    database.execute(f"""
        SELECT rdf_load_text(string_agg({document}, ' ')) FROM generate_series(1, 20000) AS n;
        CREATE TABLE triples AS SELECT subject::text, predicate::text, object::text FROM rdf_triples();
        ALTER TABLE triples ADD PRIMARY KEY (subject, predicate, object);
        CREATE INDEX ON triples (predicate, object)""")
    database.vacuum()


def rate(database: postgres.Database, way: str, pause: str, clients: int) -> float:
    mode, statement = WAYS[way]
    database.execute(f"SELECT rdf_set_writers('{mode}')")
    script = work_folder("writers") / "script.sql"
    ranges = {"n": "100000, 999999999999999", "price": "0, 998", "maker": "0, 99"}
    variables = "\n".join(f"\\set {name} random({bounds})" for name, bounds in ranges.items())
    body = f"BEGIN;\n{statement}\n{pause}\nCOMMIT;"
    script.write_text(f"{variables}\n{body}\n")
    output = subprocess.check_output([
        "pgbench", "--no-vacuum", f"--client={clients}", f"--time={SECONDS}", f"--file={script}",
        database.name
    ], text=True)
    return float(re.findall(r"tps = ([\d.]+)", output)[0])


def run(report: Report) -> None:
    loads = {
        "16 clients, 10 ms pause": ("\\sleep 10 ms", CLIENTS),
        "16 clients": ("", CLIENTS),
        "1 client": ("", 1)
    }
    rates: dict[tuple[str, str], list[float]] = {(way, load): [] for way in WAYS for load in loads}
    with postgres.new_store("writers") as database:
        fill(database)
        for _ in range(TURNS):
            for load, (pause, clients) in loads.items():
                for way in WAYS:
                    rates[way, load].append(rate(database, way, pause, clients))
        if problems := database.number("SELECT count(*) FROM rdf_check()"):
            report.fault(f"rdf_check finds {problems} problems")

    def cell(way: str, load: str) -> str:
        own, plain = (statistics.median(rates[each, load]) for each in (way, PLAIN))
        return figure(own) if way == PLAIN else f"{figure(own)} ({own / plain:.2f})"

    report.table("Transactions of five new triples a second, and their share of the plain table's",
                 ["", *loads], [[way, *(cell(way, load) for load in loads)] for way in WAYS])
