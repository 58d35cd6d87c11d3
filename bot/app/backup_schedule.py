"""Backups that the leader makes by itself, and what `doctor` says of the last good one."""

import asyncio
import datetime as dt
import hashlib
import json
import logging
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from bot.channels.wiring import Finding
from bot.channels.worker import Worker
from bot.clinic.transaction import Clinic, Work
from bot.language import N_, Phrase
from bot.store.backups import plain_folder
from bot.store.copying import EXPORT_KEY
from bot.store.queues import Fact
from bot.store.upkeep import remove_abandoned_drafts

log = logging.getLogger(__name__)

# The names of Facts.
_LAST = "backup_at"
_TROUBLE = "backup_trouble"
_STAMP = "%Y%m%dT%H%M%S%z"
_POLL_SECONDS = 60
_RETRY_SECONDS = 600
_OLD = dt.timedelta(days=7)  # for backups that are made by command


def note_backup(work: Work) -> None:
    """Store the present time as that of the last good backup, and audit the backup."""
    work.session.merge(Fact(name=_LAST, value=work.now.isoformat()))
    work.audit("backup")


def _prefix(work: Work) -> str:
    """Return the start of this clinic's backup file names.

    It differs between clinics, because they may share a folder.
    """
    key = work.get(Fact, EXPORT_KEY).value
    return f"rehabot-auto-{hashlib.sha256(f'backup:{key}'.encode()).hexdigest()[:8]}-"


def _own_files(folder: Path, prefix: str) -> list[tuple[dt.datetime, Path]]:
    """List this clinic's scheduled backups with their times, oldest first."""
    found = []
    for path in folder.glob(f"{prefix}*"):
        if name := re.fullmatch(rf"{prefix}(\d{{8}}T\d{{6}}Z)\.db(\.age)?", path.name):
            with suppress(ValueError):
                found.append((dt.datetime.strptime(name[1], _STAMP).astimezone(dt.UTC), path))
    return sorted(found)


class BackupSchedule:
    def __init__(self, clinic: Clinic, folder: Path) -> None:
        """Make the worker that backs up into `folder`, without starting it."""
        self._clinic = clinic
        self._folder = folder
        self._every = dt.timedelta(hours=clinic.settings.backup_hours)
        self.worker = Worker("Making backups", self.step)

    async def step(self) -> float:
        """Make a backup if one is due, delete the oldest ones, and return the seconds to wait.

        A failure is logged and stored for `doctor`, not raised, so that `/healthz` stays healthy.
        """
        try:
            if (path := await asyncio.to_thread(self._due)) is None:
                return min(_POLL_SECONDS, self._every.total_seconds())
            if not (trouble := await self._write(path)):
                await asyncio.to_thread(self._prune, path)
        except OSError as error:
            trouble = f"{error.filename}: {error.strerror}"
        if trouble:
            log.error("The backup failed, and will be tried again: %s", trouble)
        await asyncio.to_thread(self._record, trouble)
        return min(_RETRY_SECONDS if trouble else _POLL_SECONDS, self._every.total_seconds())

    def _due(self) -> Path | None:
        """Return the path for a new backup, or None if the last one is recent enough.

        It first creates the backup folder, and deletes the drafts of abandoned backups.
        """
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        for folder in (self._folder, plain_folder(self._clinic.engine)):
            remove_abandoned_drafts(folder)
        with self._clinic.work(read_only=True) as work:
            prefix = _prefix(work)
            now = work.now
        if any(now - self._every < at <= now for at, _path in _own_files(self._folder, prefix)):
            return None
        suffix = ".db.age" if self._clinic.settings.backup_public_key else ".db"
        return self._folder / f"{prefix}{now.astimezone(dt.UTC):%Y%m%dT%H%M%SZ}{suffix}"

    async def _write(self, path: Path) -> str:
        """Make the backup in a second process, so as to delay no answer. Return "" or the fault."""
        settings = self._clinic.settings
        pipe = asyncio.subprocess.PIPE
        job = [settings.database_url.get_secret_value(), str(path), settings.backup_public_key]
        command = (sys.executable, "-P", "-m", "bot.app.backup_process")
        process = await asyncio.create_subprocess_exec(
            *command, stdin=pipe, stdout=pipe, stderr=asyncio.subprocess.DEVNULL
        )
        try:
            said, _nothing = await process.communicate(json.dumps(job).encode())
        finally:
            if process.returncode is None:
                process.terminate()
        if process.returncode == 0:
            return ""
        return said.decode(errors="replace") or f"its process ended with {process.returncode}"

    def _prune(self, newest: Path) -> None:
        """Delete the oldest backups beyond the number to keep.

        It runs only after a good backup, so failures never use up the good ones.
        """
        with self._clinic.work(read_only=True) as work:
            prefix = _prefix(work)
        others = [path for _at, path in _own_files(self._folder, prefix) if path != newest]
        for path in others[::-1][self._clinic.settings.backup_keep - 1 :]:
            path.unlink(missing_ok=True)

    def _record(self, trouble: str) -> None:
        """Store the backup's fault, or with "" clear it and note a good backup."""
        with self._clinic.work() as work:
            work.session.merge(Fact(name=_TROUBLE, value=trouble))
            if not trouble:
                note_backup(work)


def findings(work: Work) -> Iterator[Finding]:
    """Report to `rehabot doctor` how old the last good backup is, and any failure."""
    settings = work.settings
    last = work.find(Fact, _LAST)
    trouble = work.find(Fact, _TROUBLE)
    at = dt.datetime.fromisoformat(last.value) if last else None
    allowed = _OLD
    fix = N_("Set REHABOT_BACKUP_DIR, or run `rehabot backup` regularly.")
    if folder := settings.backup_dir:
        at = max((made for made, _path in _own_files(folder, _prefix(work))), default=None)
        allowed = dt.timedelta(hours=settings.backup_hours + 1)
        fix = N_("Start `rehabot serve`, and check that it may write in REHABOT_BACKUP_DIR.")
        if trouble and trouble.value:
            yield Finding(
                "FAULT",
                N_("Backups"),
                Phrase(N_("the last try failed: {cause}"), cause=trouble.value),
                fix,
            )
    if at is None:
        yield Finding("warn", N_("Backups"), N_("there is none yet"), fix)
        return
    hours = max(0, (work.now - at).total_seconds()) / 3600
    age = (
        Phrase(N_("{n} hours"), n=f"{hours:.1f}")
        if hours < 48
        else Phrase(N_("{n} days"), n=f"{hours / 24:.0f}")
    )
    text = Phrase(
        N_("the last good one is {age} old, from {time}"),
        age=age,
        time=f"{at.astimezone(settings.zone):%Y-%m-%d %H:%M}",
    )
    if work.now - at > allowed:
        yield Finding("FAULT" if folder else "warn", N_("Backups"), text, fix)
    else:
        yield Finding("ok", N_("Backups"), text)
