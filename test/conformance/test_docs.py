"""Runs the examples of README.md and docs/*.md.

Each page gets a new database, with the extension and with examples/museum in the store `rdf`. A page that
says CREATE EXTENSION rqlstore gets an empty one. The page's ```sql blocks go through one psql session, in
order, in the checkout and in UTC. /path/to/rqlstore/examples/museum stands for a readable copy.

A ```text block that directly follows is psql's output, errors included, and must match. Spacing and the
"(n rows)" footer are free, and so is the order of lines unless the block says "order by". A block with no
output shown must not fail.

To leave a block out, put the line `<!-- not run -->` above it.
"""

import pathlib
import re
import subprocess
from typing import NamedTuple, Optional

import pytest

from answers import load

CHECKOUT = pathlib.Path(__file__).resolve().parents[2]
MUSEUM_PATH = "/path/to/rqlstore/examples/museum"
END_OF_BLOCK = "-- end of block --"
BLOCK = re.compile(r"^(?P<skip><!-- not run -->\n+)?```sql\n(?P<sql>.*?)^```$"
                   r"(?:\n+```text\n(?P<shown>.*?)^```$)?", re.MULTILINE | re.DOTALL)


class Example(NamedTuple):
    line: int
    sql: str
    shown: Optional[str]


def examples_of(page):
    text = page.read_text(encoding="utf-8")
    return [Example(text.count("\n", 0, block.start()) + 1, block["sql"], block["shown"])
            for block in BLOCK.finditer(text) if not block["skip"]]


def run_in_psql(database, blocks):
    """The output of each block. The semicolon ends a last statement that has none."""
    script = "".join(f"{block};\n\\echo '{END_OF_BLOCK}'\n" for block in blocks)
    target = f"dbname={database} options=-cTimeZone=UTC client_encoding=UTF8"
    psql = subprocess.run(["psql", "-X", "-d", target], input=script, cwd=CHECKOUT, encoding="utf-8",
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    *outputs, rest = psql.stdout.split(END_OF_BLOCK + "\n")
    assert len(outputs) == len(blocks), f"psql stopped early:\n{rest}"
    return outputs


def comparable(output, ordered):
    lines = []
    for line in output.splitlines():
        if line.strip() and not re.fullmatch(r"\(\d+ rows?\)|[-+]+", line.strip()):
            # Where a caret points is the one place where spacing means something.
            lines.append(line.rstrip() if line.strip() == "^" else " ".join(line.split()))
    return lines if ordered else sorted(lines)


def agrees(example, output):
    if example.shown is None:
        return not re.search(r"^(ERROR|FATAL):|\berror: |^invalid command", output, re.MULTILINE)
    ordered = "order by" in example.sql.lower()
    return comparable(output, ordered) == comparable(example.shown, ordered)


PAGES = list(filter(examples_of, [*CHECKOUT.glob("README.md"), *sorted(CHECKOUT.glob("docs/*.md"))]))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(db, example_museum, page):
    examples = examples_of(page)
    if any("CREATE EXTENSION rqlstore" in example.sql for example in examples):
        db.execute("DROP EXTENSION rqlstore")
    else:
        load(db, example_museum)

    blocks = [example.sql.replace(MUSEUM_PATH, str(example_museum)) for example in examples]
    wrong = [f"{page.name}:{example.line}:\n{example.sql}gave:\n{output}"
             for example, output in zip(examples, run_in_psql(db.info.dbname, blocks))
             if not agrees(example, output)]
    if wrong:
        pytest.fail("\n".join(wrong), pytrace=False)


def test_links_lead_somewhere():
    def anchors_of(page):
        headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    broken = []
    for page in [*CHECKOUT.glob("*.md"), *CHECKOUT.glob("docs/*.md")]:
        for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
            target = page.parent / path if path else page
            if not target.exists() or anchor and anchor not in anchors_of(target):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert broken == []
