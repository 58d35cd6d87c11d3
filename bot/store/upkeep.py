"""What only the database itself can tell or do."""

import logging
import sqlite3
from contextlib import closing
from pathlib import Path

from sqlalchemy import Engine, text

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
