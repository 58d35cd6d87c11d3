"""A backup that is stopped leaves no plain copy of the clinic behind for long."""

import signal
import subprocess
import sys
from contextlib import contextmanager

import pyrage
import pytest

from bot.store.backups import back_up
from bot.store.upkeep import private_file

# `rehabot backup`, which waits once its copy is whole, as it would on a slow disk.
SLOW_BACKUP = """
import select
import sys
from bot.cli.main import main
from bot.store import upkeep

def wait(_draft, _path):
    print("copied", flush=True)
    # In short spells: a signal that comes just before a blocking read would never be handled.
    while not select.select([sys.stdin], [], [], 0.1)[0]:
        pass

upkeep.publish = wait
main()
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "backups").mkdir()
    return tmp_path / "backups"


@contextmanager
def unfinished_backup(database_url, folder, monkeypatch):
    monkeypatch.setenv("DATABASE_URL", database_url)
    command = [sys.executable, "-c", SLOW_BACKUP, "backup", folder / "first.db"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"copied\n"
        yield process


def back_up_to(ward, path, public_key=None):
    back_up(ward.clinic.engine, path, lambda *_done: None, public_key)


@pytest.mark.parametrize("is_encrypted", [False, True])
@pytest.mark.slow
def test_the_next_backup_removes_the_copy_of_a_killed_one_but_not_of_a_running_one(
    ward, patient, database_url, folder, monkeypatch, is_encrypted
):
    key = str(pyrage.x25519.Identity.generate().to_public()) if is_encrypted else None
    with unfinished_backup(database_url, folder, monkeypatch) as process:
        back_up_to(ward, folder / "second.db", key)
        [draft] = folder.glob(".*/backup.db")
        assert b"Test Patient" in draft.read_bytes()
        process.kill()
    back_up_to(ward, folder / "third.db", key)
    assert sorted(each.name for each in folder.iterdir()) == ["second.db", "third.db"]


def test_a_backup_that_is_told_to_stop_removes_its_copy(sqlite_url, folder, monkeypatch):
    with unfinished_backup(sqlite_url, folder, monkeypatch) as process:
        process.send_signal(signal.SIGTERM)
        assert process.wait(60) != 0
    assert list(folder.iterdir()) == []


def test_one_process_leaves_its_own_other_drafts_alone(folder):
    with private_file(folder) as first, private_file(folder) as second, private_file(folder):
        assert first.exists()
        assert second.exists()
