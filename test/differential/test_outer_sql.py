"""Random SQL around a call gives what the same SQL gives around a copy of the call's rows.

The queries are of all three languages, and each is tried in every form of call.
"""

import collections
import json
import random
import re

import psycopg
import pytest
from answers import create_store, seeds
from naive import text
from psycopg import sql
from random_patterns import PROLOGUE, PatternMaker, random_dataset
from rewrites import PROBING, choose

from .history import random_history
from .model import Model
from .outer_sql import OuterSql
from .random_queries import QueryMaker
from .syntax import query_text

QUERIES_PER_LANGUAGE = 8
STATEMENTS_PER_QUERY = 18
OTHER_TYPES = {"numeric": ["numeric(12,0)", "double precision", "text", "rdf_term"],
               "rdf_uri": ["text", "rdf_term"], "text": ["rdf_term", "character varying", "numeric"]}


def triple_patterns(rng, model):
    """A star or a chain that some subject matches, and that subject."""
    subject, first, _ = rng.choice(sorted((it for it in model.triples if it[1] in model.properties), key=str))
    second = rng.choice(sorted({p for s, p, _ in model.triples if s == subject}))
    other = rng.choice([("?s", f"<{second}>", "?v"), ("?s", "?p", "?v"), ("?v", f"<{first}>", "?o")])
    return [("?s", f"<{first}>", "?o"), other], rng.choice([None, None, {"s": {"uri": subject}}])


def sparql_query(rng, model):
    (first, second), params = triple_patterns(rng, model)
    body = rng.choice(["{} . {}", "{} OPTIONAL {{ {} }}", "{{ {} }} UNION {{ {} }}"]).format(
        " ".join(first), " ".join(second))
    form = rng.choice(["SELECT * {{ {} }}", "SELECT DISTINCT ?o ?v {{ {} }}",
                       "SELECT ?v ?s {{ {} }} ORDER BY ?o",
                       "SELECT ?o (COUNT(?s) AS ?n) {{ {} }} GROUP BY ?o",
                       "CONSTRUCT {{ ?s <e:p> ?v }} {{ {} }}"])
    return form.format(body), params


def rdql_query(rng, model):
    patterns, params = triple_patterns(rng, model)
    return "SELECT ?s ?o ?v WHERE " + " ".join(f"({' '.join(it)})" for it in patterns), params


def columns_of(db, relation):
    columns = db.execute(
        "SELECT quote_ident(attname), format_type(atttypid, NULL) FROM pg_attribute "
        "WHERE attrelid = %s::regclass AND attnum > 0 ORDER BY attnum", [relation]).fetchall()
    return [name for name, _ in columns], [kind for _, kind in columns]


def take_sample(db, types):
    """Puts a few rows of `copy`, and one twice, into an ordinary table. Returns all the cells as text."""
    db.execute("CREATE TABLE plain AS (SELECT * FROM copy c ORDER BY md5(c::text) LIMIT 4) "
               "UNION ALL (SELECT * FROM copy c ORDER BY md5(c::text) LIMIT 1); ANALYZE plain")
    columns = ", ".join(f"c{it}::{'rdf_term' if kind == 'rdf_term' else 'text'}"
                        for it, kind in enumerate(types))
    return db.execute(f"SELECT {columns} FROM copy").fetchall()


class Call:
    def __init__(self, db, rng, language, query, params):
        self.db, self.rng, self.language = db, rng, language
        self.query = sql.Literal(query).as_string(db)
        self.params = sql.Literal(params and json.dumps(params)).as_string(db)
        db.execute("DROP TABLE IF EXISTS copy, plain CASCADE; DROP VIEW IF EXISTS star, listed")
        db.execute(f"CREATE VIEW star AS SELECT * FROM {language}({self.query}, {self.params})")
        self.names, self.natural = columns_of(db, "star")
        self.types = [rng.choice(OTHER_TYPES.get(it, [it])) for it in self.natural]
        if rng.random() < 0.6:
            self.types = self.natural
        db.execute(f"CREATE VIEW listed AS SELECT * FROM {self.rows(self.query)}")
        # OFFSET keeps the text from being a constant, so the copy does not come from an inlined call.
        db.execute(f"CREATE TABLE copy AS SELECT * FROM {self.rows(f'(SELECT {self.query}::text OFFSET 0)')}")
        self.cells = take_sample(db, self.types)

    def rows(self, query):
        columns = ", ".join(f"c{it} {kind}" for it, kind in enumerate(self.types))
        return f"{self.language}_rows({query}, {self.params}) AS t({columns})"

    def relations(self):
        names = ", ".join(f"c{it}" for it in range(len(self.types)))
        forms = ["listed", f"(SELECT * FROM {self.rows(self.query)})",
                 f"(SELECT * FROM {self.rows(f'concat({self.query})')})"]
        if self.types != self.natural:
            return forms
        named = ", ".join(f"{self.rng.choice(['', 'q.'])}{name} AS c{it}"
                          for it, name in enumerate(self.names))
        call = f"{self.language}({self.query}, {self.params})"
        return forms + [f"(SELECT * FROM star AS t({names}))", f"(SELECT {named} FROM {call} q)",
                        f"(SELECT {named} FROM (SELECT * FROM {call}) q)",
                        f"(WITH q AS (SELECT * FROM {call}) SELECT {named} FROM q)"]

    def named_directly(self, template):
        """The statement with the call itself in the place of {rows} t, or None if that has stars."""
        if self.types != self.natural or "{rows} u" in template or re.search(
                r"SELECT (DISTINCT )?(ON \S+ )?\*|[( ]c\d", template):
            return None
        template = re.sub(r"\bt\.c(\d+)", lambda it: "t." + self.names[int(it[1])], template)
        return template, f"{self.language}({self.query}, {self.params})"


class ClassView:
    """A view of rdf_create_view, whose right rows come from the model."""

    def __init__(self, db, rng, model, cls):
        db.execute("DROP TABLE IF EXISTS copy, plain CASCADE; DROP VIEW IF EXISTS star, listed")
        properties = rng.sample(sorted(model.properties), min(4, len(model.properties)))
        db.execute("SELECT rdf_create_view('star', %s, %s)", [f"<{cls}>", [f"<{it}>" for it in properties]])
        names, types = columns_of(db, "star")
        counts = [f"cardinality({name})" if kind.endswith("[]") else f"({name} IS NOT NULL)::int"
                  for name, kind in zip(names[1:], types[1:])]
        assert sorted(db.execute(f"SELECT uri::text, {', '.join(counts)} FROM star")) == sorted(
            (it, *(sum(s == it for s, _ in model.pairs(p)) for p in properties)) for it in model.extent(cls))
        single = [(name, kind) for name, kind in zip(names, types) if not kind.endswith("[]")]
        self.types, self.query = [kind for _, kind in single], cls
        db.execute("CREATE VIEW listed AS SELECT {} FROM star; CREATE TABLE copy AS TABLE listed".format(
            ", ".join(f"{name} AS c{it}" for it, (name, _) in enumerate(single))))
        self.cells = take_sample(db, self.types)

    def relations(self):
        return ["listed"]


def plainly(db, outer, template, rows):
    return db.execute(outer.written(template, rows, db)).fetchall()


def prepared(db, outer, template, rows):
    db.execute(f"SET plan_cache_mode = {outer.pick(['auto', 'force_generic_plan', 'force_custom_plan'])}")
    db.execute(f"PREPARE statement AS {outer.with_placeholders(template, rows)}")
    values = ", ".join(sql.Literal(it).as_string(db) for it in outer.constants)
    for _ in range(2):
        found = db.execute(f"EXECUTE statement{f'({values})' if values else ''}").fetchall()
    db.execute("DEALLOCATE statement")
    return found


def by_cursor(db, outer, template, rows):
    with db.transaction():
        db.execute(f"DECLARE c CURSOR WITH HOLD FOR {outer.written(template, rows, db)}")
        with db.transaction(force_rollback=True):
            found = db.execute("FETCH 2 FROM c").fetchall()
    found += db.execute("FETCH ALL FROM c").fetchall()
    db.execute("CLOSE c")
    return found


def by_view(db, outer, template, rows):
    with db.transaction(force_rollback=True):
        db.execute(f"CREATE VIEW around AS SELECT r::text FROM ({outer.written(template, rows, db)}) r")
        return db.execute("TABLE around").fetchall()


def check_call(db, rng, call):
    for _ in range(STATEMENTS_PER_QUERY):
        outer = OuterSql(rng, call.types, call.cells)
        template = outer.statement()
        rows = rng.choice(call.relations())
        run = rng.choice([plainly, prepared] + [by_cursor, by_view] * ("FOR UPDATE" not in template))
        choose(db, {})
        wanted = run(db, outer, template, "copy")
        if isinstance(call, Call) and rng.random() < 0.5 and "{rows} u" not in template:
            template, rows = call.named_directly(template) or (template.replace("{rows} t", "{rows}"),
                                                               call.rows(call.query))
        # Small tables would otherwise seldom be probed.
        choose(db, rng.choice([{}, PROBING]))
        found = run(db, outer, template, rows)
        assert bag(found) == bag(wanted), f"{run.__name__}: {outer.written(template, rows, db)}\n{call.query}"


def bag(rows):
    return collections.Counter(map(repr, rows))


def check_if_suitable(db, rng, call):
    # Values that are equal but spelled apart would let DISTINCT and LIMIT choose.
    spellings = db.execute("SELECT count(DISTINCT c) = count(DISTINCT c::text) FROM copy c").fetchone()[0]
    if not (0 < len(call.cells) < 2000 and "jsonb" not in call.types and spellings):
        return False
    check_call(db, rng, call)
    return True


def check_language(db, rng, language, make_query):
    checked = 0
    while checked < QUERIES_PER_LANGUAGE:
        try:
            call = Call(db, rng, language, *make_query())
        except psycopg.errors.DatatypeMismatch:
            continue  # The types that were picked do not suit the query.
        checked += check_if_suitable(db, rng, call)


@pytest.mark.parametrize("seed", seeds(6))
def test_outer_sql(db, seed):
    rng = random.Random(seed)
    create_store(db, rng.choice([0, 5, 300]))
    triples = set()
    for change in random_history(rng):
        change.run(db)
        triples = change.apply(triples)
    model = Model(triples)
    db.execute("SET rqlstore.union_default_graph = on")
    check_language(db, rng, "rql", lambda: (query_text(QueryMaker(rng, model).query()), None))
    check_language(db, rng, "sparql", lambda: sparql_query(rng, model))
    check_language(db, rng, "rdql", lambda: rdql_query(rng, model))
    for cls in sorted(model.classes, key=lambda it: (-len(model.extent(it)), it))[:3]:
        check_if_suitable(db, rng, ClassView(db, rng, model, cls))

    db.execute("RESET rqlstore.union_default_graph; DROP VIEW star, listed; SELECT rdf_drop_store()")
    random_dataset(db, rng, seed)
    check_language(db, rng, "sparql",
                   lambda: (f"{PROLOGUE}SELECT * {text(PatternMaker(rng).group(2))}", None))
