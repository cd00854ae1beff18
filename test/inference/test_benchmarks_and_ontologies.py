"""owl-rl on published data: LUBM with its ontology alone, and three real ontologies."""

import csv
import re

import pytest

from answers import create_store, load, rql
from terms import triples

UB = "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#"
PATTERN = re.compile(r"(\?\w+|<[^>]+>)\s+(rdf:type|ub:\w+)\s+(\?\w+|<[^>]+>|ub:\w+)")


def in_rql(sparql):
    """Puts a basic graph pattern into RQL, a path for each triple pattern."""
    selected, body = re.search(r"^SELECT(.*?)WHERE(.*)", sparql, re.DOTALL | re.MULTILINE).groups()
    paths, conditions = [], []

    def variable(term):
        if term.startswith("?"):
            return term[1:]
        conditions.append(f"K{len(conditions)} = {term}")
        return f"K{len(conditions) - 1}"

    for s, p, o in PATTERN.findall(body):
        paths.append(f"{o}{{{variable(s)}}}" if p == "rdf:type" else f"{{{variable(s)}}}{p}{{{variable(o)}}}")
    where = " where " + " and ".join(conditions) if conditions else ""
    columns = ", ".join(re.findall(r"\?(\w+)", selected))
    return f"select {columns} from {', '.join(paths)}{where} using namespace ub = &{UB}"


# With little memory, the changes do not fit and are followed class by class.
@pytest.fixture(scope="module", params=["level first", "level last", "no tables, little memory"])
def university(request, new_database, shared, lubm, for_server):
    with new_database() as db:
        if request.param.startswith("no tables"):
            create_store(db, 0)
            db.execute("SET maintenance_work_mem = '1MB'")
        if request.param != "level last":
            db.execute("SELECT rdf_set_inference('owl-rl')")
        load(db, for_server(shared / "lubm/univ-bench.owl"))
        load(db, lubm)
        db.execute("SELECT rdf_set_inference('owl-rl')")
        yield db


@pytest.mark.parametrize("number", range(1, 15))
def test_official_lubm_answer(university, shared, number):
    query = in_rql((shared / f"lubm/official-queries/q{number}.rq").read_text())
    with open(shared / f"lubm/answers/q{number}.csv", encoding="utf-8") as lines:
        _header, *official = map(tuple, csv.reader(lines))
    assert sorted(rql(university, query)) == sorted(official)


def test_large_removal(university):
    """What rested on the removed properties goes, and the rest stays."""
    def count(name):
        return int(rql(university, f"count(ub:{name}) using namespace ub = &{UB}")[0][0])

    with university.transaction(force_rollback=True):
        alumni = count("hasAlumnus")
        for name in "takesCourse", "memberOf", "headOf":
            university.execute("SELECT rdf_remove(predicate => %s::rdf_term)", [UB + name])
        assert (count("member"), count("Chair"), count("hasAlumnus")) == (count("worksFor"), 0, alumni)


def test_wine_and_food(db, shared, for_server):
    db.execute("SELECT rdf_set_inference('owl-rl')")
    db.execute("SELECT rdf_load(%s)", [str(for_server(shared / "real-files/wine.owl"))])
    wine = db.execute("SELECT uri FROM rdf._namespaces WHERE prefix = 'vin'").fetchone()[0]
    db.execute("SELECT rdf_load(%s)", [str(for_server(shared / "real-files/food.owl"))])

    def holds(subject, predicate, object):
        return len(triples(db, (wine + subject, predicate, wine + object))) == 1

    is_a = "rdf:type"
    assert holds("ChateauMorgonBeaujolais", wine + "locatedIn", "FrenchRegion")
    assert holds("ChateauMorgonBeaujolais", is_a, "FrenchWine")
    assert holds("ChateauMorgonBeaujolais", is_a, "RedWine")
    assert not holds("ChateauMorgonBeaujolais", is_a, "WhiteWine")


def test_cell_ontology(db, shared, for_server):
    load(db, for_server(shared / "real-files/general_cell_types_upper_slim.owl"))
    links = (None, "rdfs:subClassOf", None)
    before = triples(db, links)
    db.execute("SELECT rdf_set_inference('owl-rl')")
    assert triples(db, links) > before
    assert db.execute("SELECT * FROM rdf_check()").fetchall() == []
    db.execute("SELECT rdf_set_inference('hierarchy')")
    assert triples(db, links) == before
