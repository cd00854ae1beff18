"""However a file was saved, it gives the same triples, or a message that names the cause."""

import psycopg
import pytest
from documents import PREFIX, about_s, triple
from rdf_files import lines, load

WESTERN, MIXED = "Café – “crème”", "Café 日本語 😀"


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n'


def turtle(text):
    return f'{PREFIX}:s :p "{text}" .\n'


def xml(text, prolog=""):
    return about_s(f"<p>{text}</p>", prolog)


# The bytes, the text that they hold, and part of the warning. Strict mode accepts those without one.
SAVED = [
    (turtle(MIXED).replace("\n", "\r\n").encode(), MIXED, None),
    (("# comment\n" + turtle(MIXED)).replace("\n", "\r").encode(), MIXED, None),
    (turtle(MIXED).encode("utf-8-sig"), MIXED, "byte-order mark"),
    (turtle(MIXED).encode("utf-16"), MIXED, "UTF-16LE"),
    (turtle(MIXED).encode("utf-16-be"), MIXED, "UTF-16BE"),
    (turtle(MIXED).encode("utf-32"), MIXED, "UTF-32LE"),
    (turtle(WESTERN).encode("cp1252"), WESTERN, "2:11: byte 0xE9 is not UTF-8"),
    (turtle(MIXED).encode() + b"\x1a", MIXED, "Ctrl-Z"),
    (xml(MIXED).encode() + bytes(100), MIXED, "ends with zero bytes"),
    (xml(MIXED).encode("utf-8-sig"), MIXED, None),
    (xml(MIXED, declared("UTF-16")).encode("utf-16"), MIXED, None),
    (xml("Café", declared("ISO-8859-1")).encode("latin-1"), "Café", None),
    (xml("Привет", declared("windows-1251")).encode("cp1251"), "Привет", None),
    (xml("日本語", declared("Shift_JIS")).encode("shift_jis"), "日本語", None),
    (xml(MIXED, declared("UTF-8")).encode("utf-16"), MIXED, "but is in UTF-16LE"),
    (xml(MIXED, declared("UTF-16")).encode(), MIXED, "but is in UTF-8"),
    (xml(WESTERN, declared("UTF-8")).encode("cp1252"), WESTERN, "Windows-1252"),
    (xml(MIXED, declared("no-such-code")).encode(), MIXED, "no-such-code"),
    (xml(MIXED, "\n\n" + declared("UTF-8")).encode(), MIXED, "not at the start"),
    (xml(MIXED, "<!-- licence -->\n" + declared("UTF-8")).encode(), MIXED, "not at the start"),
]


@pytest.mark.parametrize("document, text, warning", SAVED, ids=range(len(SAVED)))
def test_same_triples(empty, document, text, warning):
    messages = load(empty, document).messages
    assert lines(empty) == [triple(f'"{text}"')]
    assert [warning in message for message in messages] == ([True] if warning else [])
    if warning:
        with pytest.raises(psycopg.DataError):
            load(empty, document, mode="strict")
    else:
        assert load(empty, document, mode="strict").duplicates == 1


@pytest.mark.parametrize("padding", [b"\x1a", b"\x1a" * 127, bytes(200_000)], ids=len)
@pytest.mark.parametrize("document", [turtle(MIXED), xml(MIXED),
                                      f'{{"@id": "http://e/s", "http://e/p": "{MIXED}"}}'],
                         ids=["turtle", "xml", "json"])
def test_padding_after_a_long_document(empty, document, padding):
    assert load(empty, document.encode() + b"\n" * 5_000_000 + padding).warnings == 1
    assert lines(empty) == [triple(f'"{MIXED}"')]


def test_what_looks_like_padding_is_kept_within_a_literal(empty):
    load(empty, turtle("a" + "\x1a" * 200_000 + "b").encode())
    assert empty.execute("SELECT length(rdf_lexical(object)) FROM rdf_triples()").fetchone() == (200_002,)


def test_a_download_that_broke_off_is_not_padded(empty):
    with pytest.raises(psycopg.DataError):
        load(empty, turtle(MIXED).encode() + bytes(5_000_000))


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_latin_1_is_often_declared_in_error(empty, encoding):
    assert load(empty, xml(WESTERN, declared("ISO-8859-1")).encode(encoding)).warnings == 1
    assert lines(empty) == [triple(f'"{WESTERN}"')]


def test_text_is_utf8_whatever_it_declares(empty):
    assert load(empty, xml(MIXED, declared("KOI8-R")), mode="strict").warnings == 0
    assert lines(empty) == [triple(f'"{MIXED}"')]


def test_an_undeclared_script_is_not_guessed(empty):
    with pytest.raises(psycopg.errors.CharacterNotInRepertoire, match="document:2:.*is not UTF-8"):
        load(empty, turtle("Привет").encode("cp1251"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("write", [turtle, xml, lambda text: xml(f"<![CDATA[{text}]]>")])
def test_characters_across_block_ends(empty, write, encoding):
    text = "é日😀" * 700_000
    load(empty, write(text).encode(encoding))
    assert lines(empty) == [triple(f'"{text}"')]


def test_windows_line_ends_in_a_long_string_are_kept_and_named(empty):
    assert "carriage return" in load(empty, PREFIX + ':s :p """a\r\nb""" .').messages[0]
    assert lines(empty) == [triple(r'"a\r\nb"')]


def test_control_characters_in_xml(empty):
    document = xml("a\0b").encode()
    with pytest.raises(psycopg.DataError, match=r"document:2:45: XML does not allow U\+0000"):
        load(empty, document)
    assert load(empty, document, mode="skip").warnings == 1
    assert lines(empty) == [triple('"a b"')]


def test_an_empty_file_is_noted(empty):
    assert load(empty, b"").messages == ["document:1:1: the document is empty"]
