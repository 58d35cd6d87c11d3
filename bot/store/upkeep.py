"""What only the database itself can tell or do."""

import logging
import os
import shutil
import sqlite3
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from sqlalchemy import Engine, text

from bot.errors import RefusedError
from bot.store.locks import WAIT_SECONDS, take_sqlite_lock
from bot.store.old_sqlite import require_usable_sqlite

log = logging.getLogger(__name__)

_QUICK_VACUUM = 100_000_000  # bytes; rewriting more would hold up an alert for seconds
_CHECKPOINT_TRY_MS = 100
_CHECKPOINT_PAUSE_SECONDS = 0.05


def scrub(engine: Engine) -> None:
    """Vacuum a SQLite database and empty its write-ahead log, so no copy of deleted rows stays.

    A file too large to vacuum quickly only has its log emptied. If the database is busy, a warning
    is logged. On PostgreSQL this does nothing.
    """
    if engine.dialect.name != "sqlite":
        return
    path = Path(str(engine.url.database))
    try:
        with closing(sqlite3.connect(path, timeout=WAIT_SECONDS)) as connection:
            if path.stat().st_size <= _QUICK_VACUUM:
                take_sqlite_lock(connection, lambda: connection.execute("VACUUM"))
            is_busy = not _empty_log(connection)
    except sqlite3.OperationalError:
        is_busy = True
    if is_busy:
        log.warning("The database is busy: erased rows stay in its files until it is vacuumed")


def _empty_log(connection: sqlite3.Connection) -> bool:
    """Empty SQLite's write-ahead log. Return False if it is still busy after `WAIT_SECONDS`.

    A checkpoint keeps writers out while it waits for a reader, so it is tried in short spells.
    """
    connection.execute(f"PRAGMA busy_timeout={_CHECKPOINT_TRY_MS}")
    until = time.monotonic() + WAIT_SECONDS
    while time.monotonic() < until:
        is_busy = connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]
        if not is_busy:
            return True
        time.sleep(_CHECKPOINT_PAUSE_SECONDS)
    return False


def is_in_use(engine: Engine) -> bool:
    """Whether another program, such as a running server, has this database open.

    The engine's own pooled connections are closed first, so that they do not count.
    """
    engine.dispose()
    if engine.dialect.name == "postgresql":
        others = text(
            "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()"
            " AND pid != pg_backend_pid() AND usename = current_user"
            " AND backend_type = 'client backend'"
        )
        with engine.connect() as connection:
            connection.execute(text("SELECT pg_sleep(0.1)"))  # for our own to finish closing
            return bool(connection.scalar(others))
    with closing(sqlite3.connect(str(engine.url.database), timeout=0.1)) as probe:
        try:
            probe.executescript("PRAGMA locking_mode=EXCLUSIVE; BEGIN EXCLUSIVE; ROLLBACK")
        except sqlite3.OperationalError:
            return True
    return False


_DRAFT = ".rehabot-draft-"
_LOCK = "lock"  # a file in the draft's folder, which its maker holds locked
_ABANDONED = 3600  # seconds without a write, for a draft whose lock tells nothing


@contextmanager
def private_file(folder: Path) -> Iterator[Path]:
    """Yield an empty, private file that is removed afterwards, unless it has been renamed.

    Abandoned drafts in the folder are removed first.
    """
    remove_abandoned_drafts(folder)
    with tempfile.TemporaryDirectory(dir=folder, prefix=_DRAFT) as own, _locked(Path(own, _LOCK)):
        draft = Path(own) / "backup.db"
        draft.touch(mode=0o600)
        yield draft


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """Hold an exclusive lock on this file during the block, or until the process dies.

    The file is a SQLite database, whose locks work alike on every system. It is empty until the
    lock is held. If the folder has no locks, the block runs without one.
    """
    with closing(sqlite3.connect(path, timeout=0)) as connection:
        with suppress(sqlite3.OperationalError):  # a network folder may have no locks
            connection.executescript("PRAGMA locking_mode=EXCLUSIVE; PRAGMA user_version=1")
        yield


def _is_abandoned(own: Path) -> bool:
    """Whether the process that made this draft folder has gone.

    It has if the folder's lock is free or, without a lock, if nothing was written for an hour.
    """
    lock = own / _LOCK
    if not lock.exists() or lock.stat().st_size == 0:
        written_at = max(each.stat().st_mtime for each in (own, *own.iterdir()))
        return time.time() - written_at > _ABANDONED
    address = f"{lock.resolve().as_uri()}?mode=rw"  # it must not be made again if it has just gone
    try:
        with closing(sqlite3.connect(address, uri=True, timeout=0)) as probe:
            probe.execute("BEGIN EXCLUSIVE")
    except sqlite3.DatabaseError:
        return False
    return True


def remove_abandoned_drafts(folder: Path) -> None:
    """Remove the drafts of killed processes, each of which may be a plain copy of the clinic."""
    for own in folder.glob(f"{_DRAFT}*"):
        with suppress(OSError):  # it has just been finished, or is another user's
            if _is_abandoned(own):
                shutil.rmtree(own)


@contextmanager
def drafting(path: Path) -> Iterator[Path]:
    """Yield an empty, private file to fill with a backup, then check it and rename it to `path`.

    A SQLite error, or a file that fails the check, raises `RefusedError`, and the draft is removed.
    """
    with private_file(path.parent) as draft:
        try:
            yield draft
            seal(draft)
        except sqlite3.DatabaseError as error:
            raise RefusedError(f"The backup failed: {error}.") from None
        publish(draft, path)


def publish(draft: Path, path: Path) -> None:
    """Flush a finished draft to disk, and rename it to `path`."""
    with draft.open("r+b") as file:  # Windows flushes only a file that is open for writing
        os.fsync(file.fileno())
    draft.rename(path)


def snapshot(source: Path, target: Path) -> None:
    """Write a consistent copy of a SQLite database to `target`."""
    require_usable_sqlite()
    with closing(sqlite3.connect(f"{source.resolve().as_uri()}?mode=ro", uri=True)) as connection:
        connection.execute("VACUUM INTO ?", (str(target),))


def seal(path: Path) -> None:
    """Take a SQLite file out of WAL mode, so that it is one file, and check it.

    Raise `sqlite3.DatabaseError` if it is damaged or is not a Rehabot database.
    """
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA journal_mode=DELETE")
        connection.execute("SELECT version_num FROM alembic_version, patient, sitting LIMIT 1")
        if connection.execute("PRAGMA quick_check").fetchone() != ("ok",):
            raise sqlite3.DatabaseError("the file is damaged")
