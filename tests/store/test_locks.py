import asyncio
import sqlite3
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from sqlalchemy import text
from sqlalchemy.exc import OperationalError

from bot.clinic import people
from bot.clinic.data.imports import importing
from bot.store import locks
from bot.store.coordination import join_peers
from bot.store.database import database_cause
from bot.store.people import Patient
from tests.ward import Ward

on_postgres = pytest.mark.parametrize("database_url", ["postgres"], indirect=True)
on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


@pytest.fixture
def impatient(ward, monkeypatch):
    """The ward, in which no one waits for a lock for more than a tenth of a second."""
    monkeypatch.setattr(locks, "WAIT_SECONDS", 0.1)
    ward.restart()
    return ward


@on_postgres
def test_an_import_does_not_wait_for_the_leading_server(impatient):
    async def import_while_leading():
        async with join_peers(impatient.clinic.engine) as peers:
            assert await peers.leads()
            with importing(impatient.clinic, None, dry_run=False) as work:
                people.add_clinician(work, "doctor", "en")

    asyncio.run(import_while_leading())
    assert impatient.enrol("P1").code == "P1"


def test_an_import_that_waits_too_long_for_another_says_why(impatient):
    first, second = (importing(impatient.clinic, None, dry_run=False) for _each in range(2))
    with first, pytest.raises(OperationalError) as raised, second:
        pass
    assert "locked by other work" in database_cause(raised.value)


def test_the_wait_for_a_locked_row_ends(impatient, doctor):
    number = impatient.enrol("P1").id
    with impatient.work() as first:
        first.lock(Patient, number)
        with pytest.raises(OperationalError) as raised, impatient.work() as second:
            second.lock(Patient, number)
    assert locks.is_lock_timeout(raised.value)


@on_postgres
def test_one_who_cannot_exclude_the_others_gives_up_and_leaves_no_lock(impatient):
    with impatient.work(), pytest.raises(OperationalError), impatient.work() as second:
        second.exclude_other_writers()
    with impatient.work(read_only=True) as work:
        held = text("SELECT count(*) FROM pg_locks WHERE locktype = 'advisory'")
        assert work.session.scalar(held) == 0


@on_postgres
def test_two_who_each_exclude_the_others_take_turns(ward):
    both_began = threading.Barrier(2)

    def add(handle):
        with ward.work() as work:
            both_began.wait(30)
            work.exclude_other_writers()
            return people.add_clinician(work, handle, "en").handle

    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(add, ["one", "two"])) == ["one", "two"]


@on_postgres
def test_slow_writers_that_always_overlap_can_still_be_excluded(ward, monkeypatch):
    monkeypatch.setattr(locks, "_FIRST_TRY_MS", 10)
    is_over, has_begun = threading.Event(), threading.Semaphore(0)

    def keep_writing(seconds):
        while not is_over.is_set():
            with ward.work():
                has_begun.release()
                time.sleep(seconds)

    with ThreadPoolExecutor(3) as server:
        try:
            for seconds in (0.11, 0.17, 0.23):
                server.submit(keep_writing, seconds)
                assert has_begun.acquire(timeout=30)
            with ward.work() as work:
                work.exclude_other_writers()
                held = "SELECT mode FROM pg_locks WHERE granted AND objid = :key"
                modes = work.session.scalars(text(held), {"key": locks.LockKey.WRITERS.value})
                assert modes.all() == ["ExclusiveLock"]
        finally:
            is_over.set()


@on_postgres
def test_an_operators_own_limit_stays(database_url):
    address = f"{database_url}&options=-c%20lock_timeout%3D3s"
    with closing(Ward(address)) as ward, ward.work() as work:
        work.exclude_other_writers()
        assert work.session.scalar(text("SHOW lock_timeout")) == "3s"


@on_sqlite
def test_commands_get_their_turn_beside_a_server_that_never_stops_writing(ward, database_url):
    is_over = threading.Event()

    def keep_writing():
        while not is_over.is_set():
            with ward.work():
                time.sleep(0.2)

    def command(handle):
        with closing(Ward(database_url)) as own, own.work() as work:
            return people.add_clinician(work, handle, "en").handle

    handles = [f"doctor{number}" for number in range(8)]
    with ThreadPoolExecutor(3) as server, ThreadPoolExecutor(4) as commands:
        for _thread in range(3):
            server.submit(keep_writing)
        try:
            assert list(commands.map(command, handles)) == handles
        finally:
            is_over.set()


@on_sqlite
def test_a_writer_keeps_its_usual_wait_after_giving_up(impatient):
    with closing(sqlite3.connect(impatient.clinic.engine.url.database)) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(OperationalError), impatient.work():
            pass
    with impatient.work(read_only=True) as work:
        assert work.session.scalar(text("PRAGMA busy_timeout")) == 100
