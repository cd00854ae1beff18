"""RDF as people published it loads by default, and comes out again as it went in."""

import csv

import pytest
from rdf_files import canonical, export, lines, load, parse

# The format in which rdflib can read each file by itself.
FILES = {
    "cidoc_crm_v7.1.3.rdf": "rdfxml",
    "schemaorg-current-https.rdf": "rdfxml",
    "schemaorg-current-https.ttl": "turtle",
    "wine.owl": "rdfxml",
    "food.owl": "rdfxml",
    "dcterms.rdf": "rdfxml",
    "general_cell_types_upper_slim.owl": "rdfxml",
    "install.rdf": "rdfxml",
    "default.trig": "trig",
    "BlueSquare.xmp": None,
    "daml+oil.daml": None,
    "dmoz-structure.rdf.u8": None,
    "dmoz-content.rdf.u8": None,
}


@pytest.fixture(scope="module")
def folder(shared, for_server):
    return for_server(shared / "real-files")


@pytest.fixture(scope="module")
def counts(folder):
    with (folder / "files.tsv").open() as table:
        return {row["file"]: row["triples"] for row in csv.DictReader(table, delimiter="\t")}


@pytest.mark.parametrize("name", FILES)
def test_file_comes_back(db, folder, counts, name):
    db.execute("SELECT rdf_create_store(table_limit => 20)")
    added = load(db, folder / name).added
    assert counts[name] in (str(added), "-")
    assert load(db, folder / name).added == 0

    formats = ["nquads", "trig", "jsonld"
               ] + ([] if FILES[name] == "trig" else ["turtle", "rdfxml", "ntriples"])
    graphs = [parse(export(db, format), format) for format in formats]
    if FILES[name]:
        graphs.append(parse((folder / name).read_bytes(), FILES[name]))
    assert len(graphs[0]) == added
    first, *others = map(canonical, graphs)
    assert all(other == first for other in others)


def test_daml_collections_are_lists(db, folder):
    load(db, folder / "daml+oil.daml")
    assert "daml+oil#rest> <http://www.daml.org/2001/03/daml+oil#nil> ." in export(db)
    assert not any("XMLLiteral" in line for line in lines(db))


def test_open_directory(db, folder):
    for name in "dmoz-structure.rdf.u8", "dmoz-content.rdf.u8":
        assert load(db, folder / name).warnings == 0
    topic, rdfs = "http://dmoz.org/rdf/Top/Arts", "http://www.w3.org/2000/01/rdf-schema#"
    assert {
        f"<{topic}> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <{rdfs}Class> .",
        f"<{topic}/Crafts> <{rdfs}subClassOf> <{topic}> .",
        f"<{topic}> <http://dmoz.org/rdf/altlang> <http://dmoz.org/rdf/Top/World/Tamil/கலை> .",
        f"<http://www.awn.com/> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <{topic}/Animation> .",
        '<http://www.awn.com/> <http://purl.org/dc/elements/1.0/Title> "Animation World Network" .',
    } <= set(lines(db))
    assert sum(f"<{rdfs}subClassOf>" in line for line in lines(db)) == 7
    assert db.execute('SELECT count(*) FROM rdf."Animation"').fetchone() == (7, )
