"""A long load shows its progress, and can be cancelled."""

import gzip

import psycopg
import pytest
from documents import about_s, triple
from rdf_files import lines, load


@pytest.mark.parametrize("start, filler", [
    (triple('"1"'), "# comment\n"), (about_s("<p>1</p>"), "<!-- -->\n")])
def test_progress_and_cancel(empty, start, filler):
    # Far more than is read before the cancel arrives.
    document = gzip.compress(start.encode()) + gzip.compress(filler.encode() * 2**20) * 500
    seen = []

    def look_and_cancel(notice):
        if not seen:
            seen.append(notice.message_primary)
            seen.extend(other.execute("SELECT pid, store, bytes_total FROM rdf_load_progress"))
            other.execute("SELECT pg_cancel_backend(%s)", [empty.info.backend_pid])

    empty.execute("SET rqlstore.progress_interval = '20ms'")
    empty.add_notice_handler(look_and_cancel)
    with psycopg.connect(dbname=empty.info.dbname, autocommit=True) as other:
        with pytest.raises(psycopg.errors.QueryCanceled):
            load(empty, document)
        assert other.execute("SELECT * FROM rdf_load_progress").fetchall() == []
    empty.remove_notice_handler(look_and_cancel)
    assert seen[0].startswith("loading: ") and seen[0].endswith("% of the input read")
    assert seen[1:] == [(empty.info.backend_pid, "rdf", len(document))]
    assert lines(empty) == []
