"""Copies of a SQLite database as one file, which has its name only once it is whole."""

import os
import shutil
import sqlite3
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from bot.errors import RefusedError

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
