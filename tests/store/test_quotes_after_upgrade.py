"""Alerts that a release stored are joined to their messages by their words, once."""

import sqlite3
from contextlib import closing

from bot.clinic.alert_news import news_of
from bot.clinic.attention.waiting_messages import quoted_by
from bot.store.records import Alert
from tests.ward import Ward
from tools.make_release import RELEASED

AT = "2030-01-01 08:00:00.000000"
BOTH = "I want to die\nand my chest hurts"


def upgraded(tmp_path, notes):
    old = tmp_path / "old.db"
    with closing(sqlite3.connect(old)) as connection, connection:
        connection.executescript((RELEASED / "64de126.dump").read_text(encoding="utf-8"))
        chat = connection.execute("SELECT patient_id, id FROM conversation").fetchone()
        connection.executemany(
            "INSERT INTO alert (id, kind, patient_id, conversation_id, respondent, words,"
            " raised_at, sounded_at) VALUES (?, ?, ?, ?, 'patient', ?, ?, ?)",
            [(901, "self_harm", *chat, BOTH, AT, AT), (902, "emergency", *chat, BOTH, AT, AT)],
        )
        connection.executemany(
            "INSERT INTO note (patient_id, conversation_id, role, kind, text, at)"
            " VALUES (?, ?, 'patient', 'text', ?, ?)",
            [(*chat, text, AT) for text in notes],
        )
    return closing(Ward(f"sqlite:///{old}"))


def test_a_message_is_joined_to_both_its_alerts_and_another_to_neither(tmp_path):
    with upgraded(tmp_path, [BOTH, "my chest"]) as ward, ward.work() as work:
        for number in (901, 902):
            alert = work.get(Alert, number)
            news = news_of(work, alert)
            assert [note.text for note in quoted_by(work, alert)] == [BOTH]
            assert [note.text for note in news.notes] == ["my chest"]
            assert news.alerts == []


def test_two_alerts_from_words_that_left_no_note_are_not_news_of_each_other(tmp_path):
    with upgraded(tmp_path, []) as ward, ward.work() as work:
        assert news_of(work, work.get(Alert, 901)).alerts == []
