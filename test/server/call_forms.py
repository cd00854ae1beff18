"""Each way to call a query language, as a function that gives the values of the query's one variable, N."""

import csv
import json

from psycopg import sql
from stores import column, value

FORMS = []


def form(function):
    FORMS.append(function)
    return function


def call(function, query, *further):
    return f"{function}({', '.join([sql.quote(query), *further])})"


@form
def star(db, language, query):
    return column(db, f"SELECT * FROM {call(language, query)}")


@form
def named_column(db, language, query):
    return column(db, f"WITH q AS (SELECT n FROM {call(language, query)} WHERE n > '') SELECT n FROM q")


@form
def objects(db, language, query):
    return column(db, f"SELECT r->>'n' FROM {call(language, query)} r")


@form
def select_list(db, language, query):
    return column(db, f"SELECT {call(language, query)}->>'n'")


@form
def computed_text(db, language, query):
    return sorted(row[0] for row in db.execute(
        f"SELECT n FROM {language}_rows((SELECT %s::text)) AS t(n text)", [query]))


@form
def prepared(db, language, query):
    with db.cursor(binary=True) as cursor:
        cursor.execute(f"SELECT n FROM {language}_rows(%s) AS t(n text)", [query], prepare=True)
        return sorted(row[0] for row in cursor)


@form
def plain_sql(db, language, query):
    return column(db, f"SELECT n::text FROM ({value(db, 'SELECT ' + call(language + '_sql', query))}) q(n)")


@form
def document(db, language, query):
    answer = json.loads(value(db, "SELECT " + call(language + "_serialize", query, "'json'")))
    if language == "rql":
        return sorted(row["n"] for row in answer)
    return sorted(row["N"]["value"] for row in answer["results"]["bindings"])


@form
def stream(db, language, query):
    pieces = db.execute("SELECT " + call(language + "_stream", query, "'csv'"))
    return sorted(row[0] for row in list(csv.reader("\n".join(row[0] for row in pieces).splitlines()))[1:])


@form
def joined(db, language, query):
    return column(db, f"SELECT n FROM names JOIN {call(language, query)} ON n = name")


@form
def correlated(db, language, query):
    return column(db, f"SELECT name FROM names WHERE (SELECT true FROM {call(language, query)} q "
                      "WHERE q.n = name)")


@form
def cursor(db, language, query):
    with db.transaction(), db.cursor("rows") as rows:
        return sorted(row[0] for row in rows.execute(f"SELECT n FROM {call(language, query)}"))


def define(db, name, language, query):
    """Makes the forms that are kept in the database, and returns the SQL that reads each."""
    select = f"SELECT n FROM {call(language, query)}"
    db.execute(f"""CREATE VIEW {name} AS {select};
                   GRANT SELECT ON {name} TO PUBLIC;
                   CREATE FUNCTION {name}_sql() RETURNS SETOF text LANGUAGE sql STABLE AS $f$ {select} $f$;
                   CREATE FUNCTION {name}_plpgsql() RETURNS SETOF text LANGUAGE plpgsql
                       AS $f$ BEGIN RETURN QUERY {select}; END $f$""")
    return [f"TABLE {name}", f"SELECT {name}_sql()", f"SELECT {name}_plpgsql()"]
