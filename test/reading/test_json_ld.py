"""JSON-LD as people have it: in files, columns, lines and pages."""

import gzip
import json

import psycopg
import pytest
from rdf_files import canonical, export, lines, load, parse

CONTEXT = {"@vocab": "http://e/", "e": "http://e/", "id": "@id", "items": "@graph"}
NODE = {"id": "e:s", "name": "é😀", "size": [1, 2.5, True], "part": {"@list": [{"name": "x"}]}}
DOCUMENT = json.dumps({"@context": CONTEXT, **NODE}, indent=1, ensure_ascii=False)


def stored(db):
    return canonical(parse(export(db, "nquads"), "nquads"))


@pytest.mark.parametrize("source", [
    DOCUMENT,
    DOCUMENT.encode(),
    DOCUMENT.encode("utf-8-sig"),
    DOCUMENT.encode("utf-16"),
    DOCUMENT.encode("utf-16-be"),
    DOCUMENT.replace("\n", "\r\n"),
    gzip.compress(DOCUMENT.encode()), f"[{DOCUMENT}]",
    json.dumps({
        "items": [NODE],
        "@context": CONTEXT
    }),
    *(f'{start}<script type="application/ld+json">{DOCUMENT}</script>{end}'
      for start, end in [("<html><body>", ""), ("<div>", "</div>")]),
    f"""<!DOCTYPE html><html><title><script></title><!-- <script type="application/ld+json">no</script> -->
        <script>if (a < b) "<script type='application/ld+json'>";</script>
        <SCRIPT data-x="a>b" TYPE=application/ld+json>//<![CDATA[\n{DOCUMENT}\n//]]></SCRIPT>"""
], ids=range(12))
def test_every_form_gives_the_same(empty, source):
    load(empty, source)
    assert stored(empty) == canonical(parse(DOCUMENT, "jsonld"))


def test_columns(empty):
    empty.execute("CREATE TEMPORARY TABLE documents AS SELECT %s::jsonb AS document UNION ALL SELECT NULL",
                  [DOCUMENT])
    for call in ("rdf_load_query('TABLE documents')",
                 "rdf_load_query('SELECT document::json FROM documents')",
                 "rdf_load_query('SELECT jsonb_pretty(document) FROM documents', format => 'jsonld')",
                 "documents, rdf_load_json(document) WHERE document IS NOT NULL"):
        empty.execute(f"SELECT rdf_clear(); SELECT triples FROM {call}")
        assert stored(empty) == canonical(parse(DOCUMENT, "jsonld"))
    with pytest.raises(psycopg.DataError, match="row:2:10: invalid @id value"):
        empty.execute("""SELECT rdf_load_query($$VALUES ('{}'::jsonb), ('{"@id": 1}')$$)""")


def test_a_row_keeps_its_blank_nodes_among_other_rows(empty):
    def added(*numbers):
        rows = ", ".join(f"""('{{"a:p": {{"@id": "_:x", "a:q": {n}}}}}'::jsonb)""" for n in numbers)
        return empty.execute("SELECT added FROM rdf_load_query(%s)", ["VALUES " + rows]).fetchone()[0]

    assert [added(1), added(2, 1), added(1, 2), added(1, 2, 1), added(1, 1)] == [2, 2, 0, 2, 0]


def test_white_space_and_ctrl_z_are_left_out(empty):
    assert load(empty, b'{"@id": " a:s ", "a:p": 1}\x1a').warnings == 2
    assert stored(empty) == canonical(parse('{"@id": "a:s", "a:p": 1}', "jsonld"))


def test_each_line_is_a_document(empty):
    text = '{"@id": "_:b", "a:p": 1}\n{"@id": "_:b", "a:p": oops}\n{"@id": 2}\n{"@id": "_:b", "a:p": 1}\n'
    with pytest.raises(psycopg.DataError, match="document:2:23: invalid JSON"):
        load(empty, text)
    assert load(empty, text, mode="skip")[:4] == (2, 2, 0, 2)


def test_dropped_keys_warn_once(empty):
    loaded = load(empty, '[{"@context": {"no": null}, "a:p": 1, "no": 1,\n "name": 1}, {"name": 2}]')
    assert loaded.messages == [
        'document:2:11: no context defines the key "name"; it is left out, here and below'
    ]


def test_contexts_by_url(empty):
    text = '{"@context": "https://example.org/c", "@id": "a:s", "p": 1}'
    with pytest.raises(psycopg.errors.UndefinedObject, match="<https://example.org/c>") as caught:
        load(empty, text)
    assert "rdf_map_context" in caught.value.diag.message_hint
    mapping = "SELECT rdf_map_context('https://example.org/c', %s::text)"
    empty.execute(mapping, [json.dumps({"@context": CONTEXT})])
    assert load(empty, text).added == 1 and "e:p 1" in export(empty, "turtle")
    empty.execute(mapping, ['{"@context": ["c", "c"]}'])
    with pytest.raises(psycopg.errors.ProgramLimitExceeded, match="context overflow"):
        load(empty, text)
    for bad in "{", '{"p": "a:p"}':
        with pytest.raises(psycopg.DataError):
            empty.execute(mapping, [bad])
    empty.execute(mapping, [None])
    with pytest.raises(psycopg.errors.UndefinedObject):
        load(empty, text)


@pytest.mark.parametrize("text, limit", [('{"a:p": ' * 10_002 + "1" + "}" * 10_002, "nesting"),
                                         ("[" * 20_000, "nesting"),
                                         (json.dumps({
                                             "@context": {
                                                 "t0": "a:" + "x" * 9999 + "/",
                                                 **{f"t{i + 1}": f"t{i}:{'x' * 999}/"
                                                    for i in range(900)}
                                             }
                                         }), "a context defines more")], ids=range(3))
def test_limits(empty, text, limit):
    with pytest.raises(psycopg.errors.ProgramLimitExceeded, match=limit):
        load(empty, text, format="jsonld")


def test_deepest_nesting(empty):
    assert load(empty, '{"a:p": ' * 10_000 + "1" + "}" * 10_000).added == 10_000
    assert load(empty, '{"@graph": [' * 4_000 + '{"a:p": 1}' + "]}" * 4_000).added == 1


@pytest.mark.measures_memory
@pytest.mark.parametrize("start, end", [("[", "]"),
                                        ('{"@graph": [{"@graph": [', '], "@id": "a:g"}], "@context": {}}')])
def test_it_streams(new_database, folder, start, end):
    def peak_kb(nodes):
        (folder / "many").write_text(start + ",".join([json.dumps({
            "@id": "a:s",
            "@index": "x" * 999
        })] * nodes) + end)
        (folder / "many").chmod(0o644)
        with new_database() as db:
            load(db, folder / "many")
            return db.execute(
                r"SELECT substring(pg_read_file('/proc/self/status'), 'VmHWM:\s*(\d+)')::int").fetchone()[0]

    assert peak_kb(60_000) < peak_kb(6_000) + 4_000


def test_a_fault_far_into_a_graph(empty):
    text = '{"@graph": [\n' + '{"a:p": "]\\\\\\"}"},\n' * 200_000 + ' {"@type": 1}]}'
    with pytest.raises(psycopg.DataError, match="document:200002:13: invalid type value"):
        load(empty, text)
    assert lines(empty) == []


def test_other_files_of_a_directory(empty, folder):
    for name, text in {
            "a.jsonld": DOCUMENT,
            "package.json": '{"name": "x"}',
            "index.html": "<html></html>"
    }.items():
        (folder / name).write_text(text)
        (folder / name).chmod(0o644)
    assert len(load(empty, folder).messages) == 2
    with pytest.raises(psycopg.NotSupportedError, match="has no script of JSON-LD"):
        load(empty, folder / "index.html")
