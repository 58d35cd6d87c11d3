"""The short cuts that make tests quick hide nothing, and carry nothing from test to test."""

from contextlib import closing

import psycopg
import pytest

from bot.store.database import open_database
from bot.store.people import Patient
from tests.ward import Ward


def test_sqlite_is_opened_to_wait_for_the_disk(sqlite_url):
    engine = open_database(sqlite_url)
    with engine.connect() as connection:
        assert connection.info["synchronous"] == 2  # FULL, before tests/speed.py turned it off
    engine.dispose()


@pytest.mark.parametrize("change", ["DELETE FROM fact", "ALTER TABLE patient DROP COLUMN code"])
def test_the_reused_postgres_is_as_new_after_a_test(reused_postgres, change):
    def use():
        url = reused_postgres.cluster.url(reused_postgres.name)
        with closing(Ward(url)) as ward, psycopg.connect(url) as connection:
            found = ward.rows(Patient), connection.execute("TABLE fact").fetchall()
            ward.add_clinician()
            first_id = ward.enrol().id
            connection.execute(change)
        reused_postgres.empty()
        return found, first_id

    assert use() == use()
