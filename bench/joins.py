"""An ordinary table joined to views over 300,000 triples, beside the same view with a constant."""

from . import postgres
from .report import Report, figure, milliseconds
from .timing import measure_in_turn

SETUP = """
    SELECT rdf_load_query($$SELECT 'http://e/s' || i, p, o FROM generate_series(1, 100000) i, LATERAL (VALUES
        ('http://www.w3.org/1999/02/22-rdf-syntax-ns#type', 'http://e/Item'::rdf_term),
        ('http://e/name', rdf_literal('item ' || i)), ('http://e/size', i::rdf_term)) t(p, o)$$);
    CREATE VIEW by_query AS
        SELECT * FROM rql('select URI, Name, Size from Item{URI}.name{Name}, {URI}size{Size}');
    SELECT rdf_create_view('by_class', 'Item');
    CREATE TABLE one AS SELECT 'http://e/s77' AS uri, 'item 77' AS name, 77 AS size"""
CONSTANTS = {"uri": "'http://e/s77'", "name": "'item 77'", "size": "77"}


def run(report: Report) -> None:
    postgres.restart(large_buffers=False)
    rows = []
    with postgres.new_store("joins") as database, database.client() as client:
        database.execute(SETUP)
        database.vacuum()
        for view in ["by_query", "by_class"]:
            for column, constant in CONSTANTS.items():
                # A new alias for each run keeps every statement from a cached plan.
                select = f"SELECT v.*, 1 AS run@RUN@ FROM {view} v"
                timings = measure_in_turn({name: (client, f"{select} {rest}") for name, rest in {
                    "constant": f"WHERE {column} = {constant}",
                    "join": f"JOIN one ON v.{column} = one.{column}",
                    "subquery": f"WHERE {column} IN (SELECT {column} FROM one)",
                    "list": f"WHERE {column} = ANY (ARRAY[{constant}, {constant}])"}.items()})
                report.check_rows(f"{view}.{column}", {name: it.rows for name, it in timings.items()})
                times = [it.median for it in timings.values()]
                rows.append(
                    [f"{view}.{column}", *map(milliseconds, times),
                     figure(max(times[1:]) / times[0])])
    report.table("Joins: median, with planning, ms",
                 ["Column", "= constant", "JOIN", "IN (SELECT …)", "= ANY", "Highest ratio"], rows)
