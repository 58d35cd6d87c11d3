"""Copies of a SQLite database as one file, which has its name only once it is whole."""

import os
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from bot.errors import RefusedError


@contextmanager
def drafting(path: Path) -> Iterator[Path]:
    """An empty, private file to fill. It is then checked, and becomes `path`."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
        draft = Path(folder) / "backup.db"
        draft.touch(mode=0o600)
        try:
            yield draft
            seal(draft)
        except sqlite3.DatabaseError as error:
            raise RefusedError(f"The backup failed: {error}.") from None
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
