"""Rehabot on the SQLite of an older system. SQLAlchemy is told the older version too."""

import sqlite3
from contextlib import closing

import pytest
from sqlalchemy import event

from bot.app.doctor import examine
from bot.clinic import people
from bot.clinic.attention.seen import mark_results_seen
from bot.clinic.data.imports import add_numbered
from bot.clinic.outbox import rows
from bot.errors import RefusedError
from bot.store.database import open_database
from bot.store.queues import Inbox, Outbox
from bot.store.records import Interview
from tests.shared import ROOT
from tests.ward import Ward


def pretend(monkeypatch, version):
    for module in (sqlite3, sqlite3.dbapi2):
        monkeypatch.setattr(module, "sqlite_version_info", version)


@pytest.fixture
def ward(sqlite_url, monkeypatch):
    """A ward on SQLite 3.34, which refuses `RETURNING`."""

    def refuse_returning(_connection, _cursor, statement, *_rest):
        assert "RETURNING" not in statement

    pretend(monkeypatch, (3, 34, 1))
    with closing(Ward(sqlite_url)) as ward:
        ward.clinic.engine.update_execution_options(compiled_cache={})  # not other tests' SQL
        event.listen(ward.clinic.engine, "before_cursor_execute", refuse_returning)
        yield ward


def test_an_interview_is_taken_and_marked_as_seen_without_returning(ward, patient):
    ward.assign("P1", "pain")
    patient.answer(3).finish()
    with ward.work() as work:
        work.actor = people.clinician_called(work, "doctor")
        mark_results_seen(work, work.now)
    ward.deliver()
    assert [each.values for each in ward.results()] == [{"pain": 3}]
    assert ward.rows(Interview)[0].seen_at is not None
    assert "has read your answers" in patient.texts[-1]


def test_dropped_messages_name_their_readers_without_returning(ward, patient):
    theirs = Outbox.address == str(patient.chat_id)
    readers = [each.person_id for each in ward.rows(Outbox, theirs)]
    with ward.work() as work:
        assert rows.drop(work, theirs) == readers != []
    assert ward.rows(Outbox, theirs) == [] != ward.rows(Outbox)


def test_imported_rows_get_their_ids_in_order_without_returning(ward):
    with ward.work() as work:
        alike = {"payload": "", "received_at": work.now, "not_before": work.now}
        ids = add_numbered(work, Inbox, [alike | {"update_id": each} for each in (7, 5, 6)])
    assert {row.id: row.update_id for row in ward.rows(Inbox)} == dict(
        zip(ids, (7, 5, 6), strict=True)
    )


def test_only_the_code_that_can_do_without_it_asks_for_returning():
    asking = {
        path.name for path in (ROOT / "bot").rglob("*.py") if b".returning(" in path.read_bytes()
    }
    assert asking == {"old_sqlite.py"}


def test_a_sqlite_that_is_too_old_is_refused_before_anything_is_written(monkeypatch, tmp_path):
    pretend(monkeypatch, (3, 26, 0))
    with pytest.raises(RefusedError, match=r"SQLite 3\.26\.0.*needs 3\.32 or later.*Install"):
        open_database(f"sqlite:///{tmp_path}/clinic.db")
    [finding] = [each for each in examine() if "3.26.0" in each.text]
    assert finding.grade == "FAULT"
    assert list(tmp_path.iterdir()) == []
