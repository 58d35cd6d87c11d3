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

log = logging.getLogger(__name__)

_QUICK_VACUUM = 100_000_000  # bytes; rewriting more would hold up an alert for seconds


def scrub(engine: Engine) -> None:
    """Leave no copy of deleted rows in SQLite's file or its write-ahead log."""
    if engine.dialect.name != "sqlite":
        return
    path = Path(str(engine.url.database))
    try:
        with closing(sqlite3.connect(path, timeout=15)) as connection:
            if path.stat().st_size <= _QUICK_VACUUM:
                connection.execute("VACUUM")
            is_busy = connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]
    except sqlite3.OperationalError:
        is_busy = True
    if is_busy:
        log.warning("The database is busy: erased rows stay in its files until it is vacuumed")


def is_in_use(engine: Engine) -> bool:
    """Whether another program, such as a running server, has this database open."""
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
_ABANDONED = 3600  # seconds without a write


@contextmanager
def private_file(folder: Path) -> Iterator[Path]:
    """An empty file that is removed afterwards, unless it has been renamed."""
    with tempfile.TemporaryDirectory(dir=folder, prefix=_DRAFT) as own:
        draft = Path(own) / "backup.db"
        draft.touch(mode=0o600)
        yield draft


def remove_abandoned_drafts(folder: Path) -> None:
    """A process that was killed leaves its draft, which may be a plain copy of the clinic."""
    for own in folder.glob(f"{_DRAFT}*"):
        with suppress(OSError):  # it has just been finished, or is another user's
            written_at = max(each.stat().st_mtime for each in (own, *own.iterdir()))
            if time.time() - written_at > _ABANDONED:
                shutil.rmtree(own)


@contextmanager
def drafting(path: Path) -> Iterator[Path]:
    """An empty, private file to fill. It is then checked, and becomes `path`."""
    with private_file(path.parent) as draft:
        try:
            yield draft
            seal(draft)
        except sqlite3.DatabaseError as error:
            raise RefusedError(f"The backup failed: {error}.") from None
        publish(draft, path)


def publish(draft: Path, path: Path) -> None:
    with draft.open("rb") as file:
        os.fsync(file.fileno())
    draft.rename(path)


def snapshot(source: Path, target: Path) -> None:
    with closing(sqlite3.connect(f"{source.resolve().as_uri()}?mode=ro", uri=True)) as connection:
        connection.execute("VACUUM INTO ?", (str(target),))


def seal(path: Path) -> None:
    """Check that it is a clinic's whole database, and leave it as one file."""
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA journal_mode=DELETE")
        connection.execute("SELECT version_num FROM alembic_version, patient, sitting LIMIT 1")
        if connection.execute("PRAGMA quick_check").fetchone() != ("ok",):
            raise sqlite3.DatabaseError("the file is damaged")
