"""What a release stored as one person's Do not use becomes a stop on the number."""

import sqlite3
from contextlib import closing

from bot.clinic.outbox.stopped_addresses import key_of
from bot.store.access import StoppedAddress
from tests.ward import Ward
from tools.make_release import RELEASED


def test_only_the_addresses_that_were_turned_off_are_stopped(tmp_path):
    old = tmp_path / "old.db"
    with closing(sqlite3.connect(old)) as connection:
        connection.executescript((RELEASED / "64de126.dump").read_text(encoding="utf-8"))
        connection.executescript(
            """
            UPDATE patient SET phone = '+8613700137000', email = 'Kept@example.org',
                route_choices = '{"first": ["mail"], "off": ["sms"]}' WHERE id IN (1, 2);
            UPDATE patient SET phone = NULL, email = 'Off@example.org',
                route_choices = '{"off": ["sms", "mail"]}' WHERE id = 3;
            """
        )
    with closing(Ward(f"sqlite:///{old}")) as ward:
        stopped = sorted(each.address_hash for each in ward.rows(StoppedAddress))
    assert stopped == sorted(map(key_of, ("+8613700137000", "off@example.org")))
