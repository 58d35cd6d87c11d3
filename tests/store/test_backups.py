import sqlite3
from contextlib import closing

import pytest

from bot.clinic import people
from bot.clinic.accounts import erasure, own_consent
from bot.clinic.accounts.preferences import set_preferences
from bot.errors import RefusedError
from bot.store.backups import back_up, move_to_postgres, restore
from bot.store.people import Patient
from bot.store.schema import metadata
from tests.ward import Ward

only_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


def quiet(_table, _rows):
    pass


def contents(ward):
    with ward.clinic.engine.connect() as connection:
        return {
            table.name: connection.execute(table.select().order_by(*table.primary_key)).all()
            for table in metadata.sorted_tables
        }


@pytest.fixture
def answering(ward, patient):
    """Half way through a check-in, in a clinic whose second patient has been erased."""
    ward.add_clinician("later")
    with ward.work() as work:
        own_consent.publish(work, {"zh": "病历保存十五年。"}, asks_again=False)
    ward.enrol("P2")
    with ward.work() as work:
        set_preferences(work, people.clinician_called(work, "doctor"), backup="later")
        erasure.erase(work, "P2")
    return patient.type("/checkin").answer(1, 2)


def test_a_backup_taken_during_a_write_restores_the_clinic_as_it_was(ward, answering, tmp_path):
    path, before = tmp_path / "saved 100%.db", contents(ward)
    with ward.work() as work:
        people.enrol(work, "UNCOMMITTED", people.clinician_called(work, "doctor"), "en")
        back_up(ward.clinic.engine, path, quiet)
    assert path.stat().st_mode & 0o777 == 0o600
    with pytest.raises(RefusedError, match="already has data"):
        restore(ward.clinic.engine, path, quiet, replace=False)
    assert len(ward.rows(Patient)) == 2
    restore(ward.clinic.engine, path, quiet, replace=True)
    assert contents(ward) == before
    answering.answer(3).finish()
    assert [each.headline.value for each in ward.results()] == [1, 2, 3]
    assert [each.name for each in tmp_path.iterdir() if "clinic.db" not in each.name] == [path.name]


@pytest.mark.parametrize("database_url", ["postgres"], indirect=True)
def test_a_postgres_backup_holds_one_moment_while_others_commit(ward, answering, tmp_path):
    before = contents(ward)

    def meanwhile(table, _rows):
        if table == "clinician":
            ward.enrol("LATE")

    back_up(ward.clinic.engine, tmp_path / "saved.db", meanwhile)
    with closing(Ward(f"sqlite:///{tmp_path}/saved.db")) as saved:
        assert contents(saved) == before


@only_sqlite
def test_a_clinic_moves_to_postgres_whole_and_hands_out_no_id_again(ward, answering, postgres_url):
    before = contents(ward)
    move_to_postgres(ward.clinic.engine, postgres_url, quiet)
    with pytest.raises(RefusedError, match="already has data"):
        move_to_postgres(ward.clinic.engine, postgres_url, quiet)
    with closing(Ward(postgres_url)) as moved:
        assert contents(moved) == before
        assert moved.enrol("P3").id == 3
        moved.clock.now, moved.phones, answering.ward = ward.clock.now, ward.phones, moved
        answering.answer(3).finish()
        assert [each.headline.value for each in moved.results()] == [1, 2, 3]


def test_a_database_that_a_server_has_open_is_not_replaced(ward, database_url, tmp_path):
    back_up(ward.clinic.engine, tmp_path / "saved.db", quiet)
    with closing(Ward(database_url)), pytest.raises(RefusedError, match="in use"):
        restore(ward.clinic.engine, tmp_path / "saved.db", quiet, replace=True)


@only_sqlite
def test_what_is_not_a_whole_backup_is_refused_and_nothing_is_lost(ward, answering, tmp_path):
    good, before = tmp_path / "good.db", contents(ward)
    back_up(ward.clinic.engine, good, quiet)
    with pytest.raises(RefusedError, match="already exists"):
        back_up(ward.clinic.engine, good, quiet)
    whole, bad = good.read_bytes(), tmp_path / "bad.db"
    for content in (b"", b"ID,name\n" * 100, whole[: len(whole) // 2]):
        bad.write_bytes(content)
        with pytest.raises(RefusedError, match="cannot be read as a Rehabot backup"):
            restore(ward.clinic.engine, bad, quiet, replace=True)
    with closing(sqlite3.connect(good)) as connection, connection:
        connection.execute("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(RefusedError, match="newer Rehabot"):
        restore(ward.clinic.engine, good, quiet, replace=True)
    assert contents(ward) == before
