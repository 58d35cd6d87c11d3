import datetime as dt
import json
import sqlite3
from contextlib import closing

import pytest

from bot.store.backups import restore
from bot.store.database import MIGRATIONS
from bot.store.people import Stay
from bot.store.records import Assignment
from tests.ward import Phone, Ward
from tools.make_release import RELEASED, facts

DUMPS = sorted(RELEASED.glob("*.sql"))


def test_the_first_schema_has_its_dump_and_each_dump_its_migration():
    revisions = sorted(path.name[:4] for path in (MIGRATIONS / "versions").glob("[0-9]*.py"))
    assert {revisions[0]} <= {dump.stem for dump in DUMPS} <= set(revisions)


@pytest.mark.parametrize("dump", DUMPS, ids=lambda path: path.stem)
def test_a_released_database_opens_whole_and_goes_on(dump, database_url, tmp_path):
    old = tmp_path / "old.db"
    with closing(sqlite3.connect(old)) as connection:
        connection.executescript(dump.read_text(encoding="utf-8"))
    expected = json.loads(dump.with_suffix(".json").read_text(encoding="utf-8"))
    is_sqlite = database_url.startswith("sqlite")
    with closing(Ward(f"sqlite:///{old}" if is_sqlite else database_url)) as ward:
        if not is_sqlite:
            restore(ward.clinic.engine, old, lambda *_done: None, replace=False)
        ward.clock.now = dt.datetime.fromisoformat(expected["now"])
        ward.phones = {chat: Phone(ward, chat) for chat in expected["chats"]}
        assert facts(ward) == {name: expected[name] for name in ("results", "alerts")}

        chat, button = expected["next_tap"]
        phone = ward.phones[chat].press(button).answer(3, 2, 1, 1, 1).finish()
        fatigue = ward.results()[-1]
        assert list(fatigue.values.values()) == [7, 6, 5, 4, 3, 2, 1, 1, 1]
        assert fatigue.status == "completed"

        ward.wait(days=14)
        assert "Escalated" in ward.phones[expected["chats"][0]].everything
        assert "How much has it hurt?" in phone.to_question().screen.text
        still_open = ward.rows(Assignment, Assignment.status == "open")
        asked = {(each.time_point, *each.flows) for each in still_open}
        assert asked == {("2w", "pain"), ("2w", "checkin")}


@pytest.mark.parametrize("dump", DUMPS, ids=lambda path: path.stem)
def test_a_released_day_of_discharge_becomes_a_stay(dump, database_url, tmp_path):
    old = tmp_path / "old.db"
    with closing(sqlite3.connect(old)) as connection, connection:
        connection.executescript(dump.read_text(encoding="utf-8"))
        connection.execute("UPDATE patient SET home_since = CASE id WHEN 1 THEN '2026-01-20' END")
    is_sqlite = database_url.startswith("sqlite")
    with closing(Ward(f"sqlite:///{old}" if is_sqlite else database_url)) as ward:
        if not is_sqlite:
            restore(ward.clinic.engine, old, lambda *_done: None, replace=False)
        found = [(e.patient_id, e.admitted_on, e.discharged_on, e.ward) for e in ward.rows(Stay)]
        assert found == [(1, None, dt.date(2026, 1, 20), "")]
