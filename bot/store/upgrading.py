"""What keeps a clinic's data safe while its schema is changed."""

import filecmp
import itertools
import logging
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import Connection, Engine, Table, event, text

from bot.errors import RefusedError
from bot.store.locks import LockKey, take_lock
from bot.store.upkeep import drafting, snapshot

log = logging.getLogger(__name__)

_PATIENCE_MS = 600_000  # another process may be copying and upgrading a large file


@contextmanager
def upgrading(engine: Engine) -> Iterator[Connection]:
    """Yield a connection in the transaction for a schema change, one process at a time.

    On SQLite foreign keys are off meanwhile, and a change that leaves orphaned rows is refused.
    """
    with engine.connect() as connection:
        if engine.dialect.name == "postgresql":
            with connection.begin():
                take_lock(connection, LockKey.UPGRADE, wait_ms=_PATIENCE_MS)
                yield connection
            return
        # SQLite changes a table by dropping it, which would delete every row that refers to it.
        # Foreign keys can only be turned off before a transaction begins.
        cursor = connection.connection.cursor()
        cursor.execute("PRAGMA foreign_keys=OFF")
        cursor.execute(f"PRAGMA busy_timeout={_PATIENCE_MS}")
        cursor.close()
        try:
            with connection.begin(), _keeping_ids(connection):
                orphans = _orphans(connection)
                yield connection
                if _orphans(connection) > orphans:
                    raise RefusedError("it would leave rows that refer to nothing")
        finally:
            connection.invalidate()  # so that no one else gets it without foreign keys


def _orphans(connection: Connection) -> int:
    """Count the references in a SQLite database that lead to no row."""
    return len(connection.execute(text("PRAGMA foreign_key_check")).all())


@contextmanager
def _keeping_ids(connection: Connection) -> Iterator[None]:
    """Keep SQLite's id counters as they are through the schema changes made inside.

    A table that Alembic rebuilds would lose AUTOINCREMENT, and the highest id it ever gave.
    """
    query = text("SELECT name FROM sqlite_master WHERE type='table' AND sql LIKE '%AUTOINCREMENT%'")
    counted = set(connection.scalars(query))
    last_ids = connection.execute(text("SELECT * FROM sqlite_sequence")).all() if counted else []

    def keep_counting(table: Table, creator: Connection, **_options: object) -> None:
        """Give a table AUTOINCREMENT again as it is rebuilt, if it had it before."""
        if creator is connection and table.name.removeprefix("_alembic_tmp_") in counted:
            table.dialect_options["sqlite"]["autoincrement"] = True

    event.listen(Table, "before_create", keep_counting)
    try:
        yield
    finally:
        event.remove(Table, "before_create", keep_counting)
    for name, last in last_ids:
        for statement in (
            "DELETE FROM sqlite_sequence WHERE name = :name AND seq < :last",
            "INSERT INTO sqlite_sequence SELECT name, :last FROM sqlite_master"
            " WHERE name = :name AND name NOT IN (SELECT name FROM sqlite_sequence)",
        ):
            connection.execute(text(statement), {"name": name, "last": last})


def back_up_first(path: Path, revision: str) -> None:
    """Copy the SQLite file to one beside it before an upgrade, and log where it is.

    The caller holds the write lock, so the copy lacks nothing. No earlier copy is replaced, and the
    new one is dropped if it is the same as the last.
    """
    stem = f"{path.stem}-before-upgrade-{revision}"
    earlier = None
    for number in itertools.count(1):
        copy = path.with_name(f"{stem}.db" if number == 1 else f"{stem}-{number}.db")
        if not copy.exists():
            break
        earlier = copy
    # Always the same folder, so that a killed upgrade leaves no hidden copy for good.
    (drafts := path.with_name(f".{path.name}-upgrade")).mkdir(mode=0o700, exist_ok=True)
    try:
        with drafting(drafts / copy.name) as draft:
            snapshot(path, draft)
        (drafts / copy.name).rename(copy)
    finally:
        shutil.rmtree(drafts)
    if earlier and filecmp.cmp(earlier, copy, shallow=False):
        copy.unlink()  # or a service that keeps failing and restarting would fill the disk
        copy = earlier
    log.warning(
        "The database was backed up to %s before its upgrade. Erasure does not reach that file: "
        "delete it once all is well.",
        copy,
    )
