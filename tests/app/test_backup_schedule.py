"""Backups that the server makes by itself."""

import os

import pytest
from pyrage import x25519

from bot.app import backup_schedule
from bot.errors import RefusedError
from bot.store import backups
from bot.store.people import Patient
from tests.ward import Ward

pytestmark = pytest.mark.parametrize("database_url", ["sqlite", "postgres"], indirect=True)


@pytest.mark.slow
async def test_scheduled_backups_are_encrypted_pruned_and_restored(ward, doctor, tmp_path):
    key, folder = x25519.Identity.generate(), tmp_path / "backups"
    ward.enrol("P1", name="Test Patient")
    ward.restart(backup_dir=folder, backup_keep=2, backup_public_key=str(key.to_public()))
    schedule = backup_schedule.BackupSchedule(ward.clinic, folder)

    def finding():
        with ward.work() as work:
            found = next(backup_schedule.findings(work))
        return found.grade, found.text

    folder.write_text("in the way")
    await schedule.step()
    assert finding() == ("FAULT", f"the last try failed: {folder}: File exists")
    folder.unlink()
    with ward.work() as work:
        prefix = backup_schedule._prefix(work)
    old = [f"{prefix}2026010{day}T000000Z.db" for day in (1, 2)]
    others = ["rehabot-auto-00000000-20260101T000000Z.db", f"{old[0]}.keep", "by-hand.db"]
    (abandoned := folder / ".rehabot-draft-x").mkdir(parents=True)
    os.utime(abandoned, (0, 0))
    for name in old + others:
        (folder / name).touch()
    for _look in range(2):
        await schedule.step()
        ward.clock.advance(hours=1)
    (made,) = folder.glob("*.age")
    assert {each.name for each in folder.iterdir()} == {made.name, old[1], *others}
    assert b"Test Patient" not in made.read_bytes()
    assert finding() == ("ok", "the last good one is 2.0 hours old, from 2026-03-05 10:00")
    ward.clock.advance(days=1)
    assert finding()[0] == "FAULT"

    empty = Ward(f"sqlite:///{tmp_path}/empty.db")

    def restore(path, private_key):
        (key_file := tmp_path / "key.txt").write_text(f"# a comment\n{private_key}\n")
        key_file = key_file if private_key else None
        engine = empty.clinic.engine
        backups.restore(engine, path, lambda *_: None, replace=False, key_file=key_file)

    (short := tmp_path / "short.age").write_bytes(made.read_bytes()[:-100])
    for path, private_key, words in (
        (made, None, "is encrypted"),
        (made, key.to_public(), "no private key"),
        (made, x25519.Identity.generate(), "cannot be opened"),
        (short, key, "cannot be opened"),
    ):
        with pytest.raises(RefusedError, match=words):
            restore(path, private_key)
    restore(made, key)
    assert [each.name for each in empty.rows(Patient)] == ["Test Patient"]
    assert list(tmp_path.rglob(".rehabot-draft-*")) == []
    empty.close()
