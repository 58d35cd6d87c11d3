"""On SQLite an erasure cleans the files, and meanwhile keeps no other writer waiting."""

import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from sqlmodel import select

from bot.clinic.accounts import erasure
from bot.store import locks
from bot.store.people import Patient
from tests.telegram.phone import eventually
from tests.ward import Ward

NAME = "Zebedee Quill"


@pytest.fixture
def ward(tmp_path):
    ward = Ward(f"sqlite:///{tmp_path / 'clinic.db'}")
    ward.clinician()
    ward.enrol("GONE", name=NAME)
    yield ward
    ward.close()


def is_name_in_files(ward):
    path = Path(ward.clinic.engine.url.database)
    return any(NAME.encode() in each.read_bytes() for each in (path, Path(f"{path}-wal")))


def erase(ward):
    with ward.work() as work:
        erasure.erase(work, "GONE")


def test_a_writer_that_waits_for_its_turn_does_not_stop_the_cleaning(ward, monkeypatch, caplog):
    is_waiting = threading.Event()
    wait_for_turn = locks.SqliteWriters.wait_for_turn

    def tell_and_wait(writers):
        is_waiting.set()
        return wait_for_turn(writers)

    with ThreadPoolExecutor(1) as other:
        with ward.work() as work:
            monkeypatch.setattr(locks.SqliteWriters, "wait_for_turn", tell_and_wait)
            erasure.erase(work, "GONE")
            enrolled = other.submit(ward.enrol, "NEXT")
            assert is_waiting.wait(10), "it asks for the turn before it asks for SQLite's lock"
        assert enrolled.result().code == "NEXT"
    assert "erased rows stay" not in caplog.text
    assert not is_name_in_files(ward)


def test_others_write_while_the_cleaning_waits_for_a_long_reader(ward, caplog):
    with ThreadPoolExecutor(1) as other:
        with ward.work(read_only=True) as reader:
            assert reader.all(select(Patient.name)) == [NAME]
            erased = other.submit(erase, ward)
            eventually(lambda: not ward.rows(Patient), "the erasure's commit")
            for number in range(5):
                ward.enrol(f"NEXT{number}")
            assert not erased.done()
        erased.result()
    assert "erased rows stay" not in caplog.text
    assert not is_name_in_files(ward)
