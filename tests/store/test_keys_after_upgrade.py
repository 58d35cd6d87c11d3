"""Patients whom a release stored are found and sorted by today's keys."""

import sqlite3
from contextlib import closing

from bot.clinic.views.patient_list import ListQuery, patients_on_page
from tests.ward import Ward
from tools.make_release import RELEASED


def test_an_upgrade_renews_every_patients_keys(tmp_path):
    old = tmp_path / "old.db"
    with closing(sqlite3.connect(old)) as connection, connection:
        connection.executescript((RELEASED / "64de126.dump").read_text(encoding="utf-8"))
        connection.executemany(
            "UPDATE patient SET code = ?, name = ?, search_key = ? WHERE id = ?",
            [("OLD10", "王乾", "wanggan old10", 1), ("OLD2", "曾明", "cengming old2", 2)],
        )
    with closing(Ward(f"sqlite:///{old}")) as ward, ward.work() as work:

        def names(search, sort):
            return [each.name for each in patients_on_page(work, ListQuery(search, sort=sort))]

        assert names("old", "name") == ["王乾", "曾明"]
        assert names("old", "code") == ["曾明", "王乾"]
        assert names("wangqian", "name") == ["王乾"]
