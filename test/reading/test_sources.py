"""Files, directories, globs and archives, and how a format is found."""

import bz2
import gzip
import io
import lzma
import os
import subprocess
import tarfile
import zipfile

import psycopg
import pytest
from documents import PREFIX, about_s, triple
from rdf_files import lines, load

ONE = triple('"1"')
QUAD = triple('"1" <http://e/g>')
TURTLE = (PREFIX + ':s :p "1" .').encode()
MEMBERS = {"a/one.ttl": TURTLE, "a/two.rdf.gz": gzip.compress(about_s("<p>2</p>").encode()),
           "README": b"The data.", "a/._one.ttl": b"\0\5\26\7",
           "catalog.xml": b"<?xml version='1.0'?><catalog/>"}


def tar(members):
    with tarfile.open(fileobj=(out := io.BytesIO()), mode="w") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return out.getvalue()


def zip_of(members):
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def zstd(content):
    return subprocess.run(["zstd", "-c"], input=content, capture_output=True, check=True).stdout


def write(folder, members):
    for name, content in members.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)


@pytest.mark.parametrize("name", ["x.owl", "x.xml", "x.n3", "x.nt", "x.ttl", "x.nq", "x"])
@pytest.mark.parametrize("document, meaning", [
    (about_s("<p>1</p>"), ONE), (TURTLE.decode(), ONE), ("# comment\n" + ONE, ONE), (QUAD, QUAD),
    (PREFIX + ':g { :s :p "1" }', QUAD), ('<http://e/s>\n <http://e/p> "1" ;\n.', ONE)], ids=range(6))
def test_content_decides_the_format(empty, folder, name, document, meaning):
    (folder / name).write_text(document)
    assert load(empty, folder / name).warnings == 0
    assert lines(empty) == [meaning]


def test_text_before_xml_is_an_error_of_the_xml(empty, folder):
    (folder / "x.rdf").write_text("Notice: saved\n" + about_s("<p>1</p>"))
    with pytest.raises(psycopg.DataError, match="x.rdf:1:1: the XML is not well-formed"):
        load(empty, folder / "x.rdf")


def test_quads_may_come_late(empty):
    load(empty, f"{ONE}\n" * 5000 + QUAD)
    assert lines(empty) == [ONE, QUAD]


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zstd])
def test_compression(empty, pack):
    document = TURTLE + b" [] :p 2 ."
    assert load(empty, pack(document[:20]) + pack(document[20:])).added == 2
    assert load(empty, document).added == 0


@pytest.mark.parametrize("pack", [tar, zip_of, lambda members: lzma.compress(tar(members)),
                                  lambda members: tar({"inner.zip": zip_of(members)})])
def test_archive(empty, folder, pack):
    (folder / "data").write_bytes(pack(MEMBERS))
    messages = load(empty, folder / "data").messages
    assert lines(empty) == [ONE, triple('"2"')]
    assert [message.split("/")[-1].split(":")[0] for message in messages] == ["README", "catalog.xml"]


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zstd,
                                  lambda content: zip_of({"a.nt": content}),
                                  lambda content: gzip.compress(tar({"a.nt": content}))])
def test_damage_is_noticed(empty, pack):
    packed = pack("".join(triple(f'"{n}"') + "\n" for n in range(5000)).encode())
    middle = len(packed) // 2
    for damaged in packed[:middle], packed[:middle] + bytes([packed[middle] ^ 1]) + packed[middle + 1:]:
        with pytest.raises(psycopg.DataError):
            load(empty, damaged)
    assert lines(empty) == []


def test_gzip_checksum(empty):
    with pytest.raises(psycopg.DataError, match="incorrect data check"):
        load(empty, gzip.compress(TURTLE, compresslevel=0).replace(b'"1"', b'"2"'))


def test_directory_and_glob(empty, folder):
    write(folder, MEMBERS)
    (folder / "a/loop").symlink_to(folder)
    assert load(empty, folder / "a/*.ttl")[:5] == (1, 1, 0, 0, 0)
    assert load(empty, folder)[:5] == (2, 1, 1, 0, 2)


def test_a_bad_member_is_named_and_nothing_is_kept(empty):
    with pytest.raises(psycopg.DataError, match="document/b.ttl:1:1: expected a subject"):
        load(empty, tar({"a.ttl": TURTLE, "b.ttl": b"]"}))
    assert lines(empty) == []


def test_a_file_is_its_own_base(empty, folder):
    (folder / "a b#.ttl").write_text("<#s> <http://e/p> <../o> .")
    load(empty, folder / "a b#.ttl")
    assert lines(empty) == [f"<file://{folder}/a%20b%23.ttl#s> <http://e/p> <file://{folder.parent}/o> ."]


@pytest.mark.parametrize("name, message", [("none.ttl", "No such file"), ("*.ttl", "no file matches"),
                                           ("pipe", "not a regular file"), (".", "found no RDF file")])
def test_nothing_to_read(empty, folder, name, message):
    os.mkfifo(folder / "pipe")
    with pytest.raises(psycopg.Error, match=message):
        load(empty, folder / name)


def test_large_object(empty):
    archive = zip_of({"a.ttl": TURTLE})
    empty.execute("SELECT rdf_load_object(lo_from_bytea(0, %s), graph => 'http://e/g')", [archive])
    assert lines(empty) == [QUAD]


def test_query(empty):
    rows = "VALUES (1, 'p', 'one'), (2, 'p', NULL), (1, 'http://f/q', 'two')"
    counts = empty.execute("SELECT * FROM rdf_load_query(%s, base => 'http://e/')", [rows]).fetchone()
    assert counts == (2, 2, 0, 1, 0)
    assert lines(empty) == [triple('"one"', "1"), '<http://e/1> <http://f/q> "two" .']


@pytest.mark.parametrize("rows, message", [
    ("SELECT 1, 2", "the query returns 2 columns"),
    ("VALUES ('e:s', 'e:p', 1), ('s', 'e:p', 2)", 'row 2: the subject "s" is not an absolute URI'),
    ("VALUES ('e:s', NULL, 1)", "row 1: the predicate is null"),
    ("VALUES ('e:s', '_:p', 1)", "row 1: the predicate is a blank node")])
def test_bad_rows(empty, rows, message):
    with pytest.raises(psycopg.Error, match=message):
        empty.execute("SELECT rdf_load_query(%s)", [rows])
    assert lines(empty) == []


def test_a_silent_load_that_fails_leaves_nothing_in_a_new_store(db, folder):
    good = "".join(triple(f'"{number}"', f"s{number}") + "\n" for number in range(50000))
    (folder / "late.nt").write_text(good + "<http://e/s> oops")
    db.execute("SET maintenance_work_mem = '1MB'")
    db.execute("SELECT sparql_update(%s)", [f"LOAD SILENT <file://{folder}/late.nt>"])
    assert db.execute("SELECT triples, resources FROM rdf_stores").fetchall() == [(0, 0)]
    assert db.execute("SELECT * FROM rdf_check()").fetchall() == []


@pytest.mark.parametrize("pack", [zip_of, tar])
def test_names_of_members_do_not_depend_on_the_locale(new_database, pack):
    with new_database("LOCALE 'C'") as db:
        db.execute("SELECT rdf_load_bytes(%s, base => 'http://e/')", [pack({"müller.ttl": b'<s> <p> "1" .'})])
        assert lines(db) == [ONE]
