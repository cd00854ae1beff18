"""Random SQL around a relation that is written {rows}, with constants drawn from the relation's own cells."""

from psycopg import sql

ORDERED = ("numeric", "double precision", "integer", "numeric(12,0)", "date", "timestamp with time zone")
ABSENT = {"text": "nowhere", "character varying": "no*", "rdf_uri": "http://e/nowhere",
          "rdf_term": "<http://e/nowhere>", "numeric": "2.5", "boolean": "false"}


class OuterSql:
    """The columns are c0, c1, and so on. A constant is written {0}, {1}, ..., and listed in `constants`."""

    def __init__(self, rng, types, cells):
        self.rng, self.pick, self.types, self.cells, self.constants = rng, rng.choice, types, cells, []

    def column(self):
        return self.rng.randrange(len(self.types))

    def constant(self, column):
        known = [row[column] for row in self.cells if row[column] is not None]
        absent = ABSENT.get(self.types[column])
        self.constants.append(self.pick(known) if known and self.rng.random() < 0.85 else absent)
        return f"{{{len(self.constants) - 1}}}::{self.types[column]}"

    def test(self, alias):
        column = self.column()
        name, kind = f"{alias}.c{column}", self.types[column]
        form = self.pick(["="] * 6 +
                         ["reversed", "<>", "in", "in", "any", "selected", "null", "text", "like"] +
                         ["<"] * 5 * (kind in ORDERED))
        if form == "null":
            return f"{name} IS {self.pick(['', 'NOT '])}NULL"
        value = self.constant(column)
        if form == "in":
            return f"{name} IN ({value}, {self.constant(column)})"
        if form == "any":
            return f"{name} = ANY (ARRAY[{value}, {value}, NULL, {self.constant(column)}])"
        if form == "selected":
            return f"{name} {self.pick(['=', 'IN', 'NOT IN'])} (SELECT {value})"
        if form == "like":
            return f"{name}::text LIKE left({value}::text, {self.pick([1, 3])}) || '%'"
        if form == "<":
            return f"{name} {self.pick(['<', '<=', '>', '>='])} {value}"
        return {"reversed": f"{value} = {name}", "text": f"{name}::text = {value}::text"}.get(
            form, f"{name} {form} {value}")

    def condition(self, alias="t"):
        tests = [self.test(alias) for _ in range(self.pick([1, 1, 1, 2]))]
        joined = self.pick([" AND ", " AND ", " OR "]).join(tests)
        return self.pick(["({})"] * 5 + ["NOT ({})"]).format(joined)

    def statement(self):
        key, other = self.column(), self.column()
        every = ", ".join(f"c{column}" for column in range(len(self.types)))

        def keys():
            return f"(VALUES ({self.constant(key)}), ({self.constant(key)})) vs(k)"

        def where(relation):
            return lambda: f"SELECT * FROM {relation} t WHERE {self.condition()}"

        return self.pick([
            *[where("{rows}")] * 5,
            where("(SELECT DISTINCT * FROM {rows} t)"),
            where(f"(SELECT * FROM {{rows}} t ORDER BY {every} LIMIT 4 OFFSET 1)"),
            where(f"(SELECT DISTINCT ON (c{key}) * FROM {{rows}} t ORDER BY c{key}, {every})"),
            where(f"(SELECT *, count(*) OVER (PARTITION BY c{key}) FROM {{rows}} t)"),
            where(f"(SELECT {every}, count(*) FROM {{rows}} t GROUP BY ROLLUP ({every}))"),
            where("(SELECT * FROM {rows} t UNION ALL SELECT * FROM copy)"),
            lambda: f"WITH t AS (SELECT * FROM {{rows}} t) SELECT * FROM t WHERE {self.condition()}",
            lambda: f"SELECT count(*), count(c{key}) FROM {{rows}} t WHERE {self.condition()}",
            lambda: f"SELECT * FROM {{rows}} t WHERE {self.condition()} ORDER BY {every} LIMIT 3",
            lambda: f"SELECT * FROM {keys()} {self.pick(['', 'LEFT', 'RIGHT', 'FULL'])} JOIN {{rows}} t "
            f"ON t.c{key} = vs.k {self.pick(['WHERE', 'AND'])} {self.condition()}",
            lambda: f"SELECT * FROM {keys()} WHERE {self.pick(['', 'NOT'])} "
            f"EXISTS (SELECT FROM {{rows}} t WHERE t.c{key} = vs.k AND {self.condition()})",
            lambda: f"SELECT k, (SELECT count(*) FROM {{rows}} t WHERE t.c{key} = vs.k) FROM {keys()}",
            *[
                lambda:
                f"SELECT * FROM plain ps {self.pick(['', 'LEFT'])} JOIN {{rows}} t ON t.c{key} = ps.c{key} "
                f"AND t.c{other} = ps.c{other} {self.pick(['WHERE', 'AND'])} {self.condition('ps')}"
            ] * 3,
            lambda: f"SELECT ps.c0, t.c0 FROM {keys()} LEFT JOIN plain ps ON ps.c{key} = vs.k "
            f"LEFT JOIN {{rows}} t ON t.c{other} = ps.c{other}",
            lambda: f"SELECT * FROM plain ps WHERE c{key} IN (SELECT t.c{key} FROM {{rows}} t)",
            lambda: f"SELECT t.c0 FROM {{rows}} t WHERE t.c{key} IN (SELECT ps.c{key} FROM plain ps)",
            lambda: f"SELECT t.c0 FROM {{rows}} t WHERE c{key} = ANY (ARRAY(SELECT c{key} FROM plain))",
            lambda:
            f"SELECT ps.c0, t.c0 FROM plain ps JOIN {{rows}} t ON t.c{key} = ps.c{key} FOR UPDATE OF ps",
            lambda: f"SELECT count(*) FROM {{rows}} t JOIN {{rows}} u USING (c{key}) "
            f"WHERE {self.condition()} AND {self.condition('u')}",
        ])()

    def written(self, template, rows, db):
        return template.format(*(sql.Literal(it).as_string(db) for it in self.constants), rows=rows)

    def with_placeholders(self, template, rows):
        return template.format(*(f"${it + 1}" for it in range(len(self.constants))), rows=rows)
