"""rqlstore from psycopg 3."""

from pathlib import Path

import psycopg
from psycopg.types.json import Jsonb

WORKS = "SELECT * FROM rql('select W, Y from {A}creates{W}.year{Y}, {A}last_name{N} where N = ?name', %s)"
LOANS = "SELECT title, city FROM loans JOIN rql_rows('title') AS t(work text, title text) USING (work)"

with psycopg.connect(prepare_threshold=None) as db:
    for name in ("schema.rdf", "data.ttl"):
        document = Path("examples/museum", name).read_bytes()
        for (triples,) in db.execute("SELECT triples FROM rdf_load_bytes(%s)", [document]):
            print("loaded", triples, sep="|")
    db.commit()

    for work, year in db.execute(WORKS, [Jsonb({"name": "Rodin"})]):
        print(work, year, sep="|")

    # A cursor with a name lives on the server, and is read a batch at a time.
    with db.cursor("cubists") as cursor:
        cursor.execute("SELECT * FROM rql('select N from Cubist.last_name{N} order by N')")
        for (last_name,) in cursor:
            print(last_name)

    db.execute("CREATE TEMP TABLE loans (work text, city text) ON COMMIT DROP")
    db.execute("INSERT INTO loans VALUES (%s, %s)", ["http://example.org/waltz", "Oslo"])
    for title, city in db.execute(LOANS):
        print(title, city, sep="|")
