"""The locks that cover a whole database, and how long anyone waits for a lock."""

import sqlite3
import threading
import time
from collections.abc import Callable
from enum import IntEnum, unique
from typing import Any

from sqlalchemy import Connection, Engine, bindparam, event, func, select, text
from sqlalchemy.exc import OperationalError

WAIT_SECONDS = 15

_LOCK_NOT_AVAILABLE = "55P03"  # PostgreSQL's code for a wait that met `lock_timeout`
_IS_WRITER = "is_writer"
# New writers queue behind each try of `exclude_writers`, so its tries begin short.
_FIRST_TRY_MS = 500
_LONGEST_TRY_MS = 4000
_FROZEN_AFTER_MS = 30_000
_SQLITE_RETRY_SECONDS = 0.001
_SQLITE_RUN_SECONDS = 0.25  # of writing without a pause
_SQLITE_PAUSE_SECONDS = 0.005


@unique
class LockKey(IntEnum):
    """Every advisory lock that Rehabot takes in PostgreSQL."""

    UPGRADE = 7_340_001
    LEADER = 7_340_002
    IMPORT = 7_340_003
    WRITERS = 7_340_004


# Held by the connection, because a transaction's own lock cannot be given up early. Two writers
# who both wanted to exclude the rest would then wait for each other.
_JOIN_WRITERS = f"SELECT pg_advisory_lock_shared({LockKey.WRITERS})"
_LEAVE_WRITERS = f"SELECT pg_advisory_unlock_shared({LockKey.WRITERS})"
_WAIT_LIMIT = text("SELECT setting::int FROM pg_settings WHERE name = 'lock_timeout'")
_SET_WAIT_LIMIT = select(func.set_config("lock_timeout", bindparam("limit"), True))


def is_lock_timeout(error: BaseException) -> bool:
    """Whether the error is a timeout in waiting for a lock, on SQLite or PostgreSQL."""
    cause = getattr(error, "orig", error)
    if getattr(cause, "sqlstate", None) == _LOCK_NOT_AVAILABLE:
        return True
    return getattr(cause, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_BUSY


def prepare_postgres_locks(engine: Engine) -> None:
    """Make the engine's connections limit lock waits, and free the writers' lock after use."""

    @event.listens_for(engine, "connect")
    def limit_waits(connection: Any, _record: object) -> None:
        """Give a new connection a `lock_timeout`, unless the operator has set one."""
        connection.execute(
            f"SELECT set_config('lock_timeout', '{WAIT_SECONDS}s', false)"
            " WHERE current_setting('lock_timeout') = '0'"  # an operator's own limit stays
        )
        connection.commit()

    @event.listens_for(engine, "checkin")
    def leave_writers(connection: Any, record: Any) -> None:
        """Free the writers' lock as a connection returns to the pool, or else discard it."""
        if not record.info.pop(_IS_WRITER, False) or connection is None:
            return
        try:
            # Asked of libpq, since the driver would wrap it in a transaction of its own.
            has_left = connection.pgconn.exec_(_LEAVE_WRITERS.encode()).ntuples == 1
        except engine.dialect.loaded_dbapi.Error:
            has_left = False
        if not has_left:
            record.invalidate()


def join_writers(connection: Connection) -> None:
    """Take the shared writers' lock on PostgreSQL. Do nothing on SQLite.

    This waits for any transaction that called `exclude_writers`, and makes the next such call wait
    until this connection goes back to the pool.
    """
    if connection.dialect.name == "postgresql":
        connection.info[_IS_WRITER] = True
        connection.exec_driver_sql(_JOIN_WRITERS).close()


def _leave_writers(connection: Connection) -> bool:
    """Give up the writers' lock, and return whether it was held."""
    if not connection.info.get(_IS_WRITER):
        return False
    connection.execute(text(_LEAVE_WRITERS))
    del connection.info[_IS_WRITER]
    return True


def exclude_writers(connection: Connection) -> None:
    """Wait until this is the only transaction that writes, and keep it so until it ends.

    It takes the import lock and then the writers' lock, and raises OperationalError if the wait is
    too long. On SQLite it does nothing.
    """
    if connection.dialect.name != "postgresql":  # SQLite has one writer at a time
        return
    _leave_writers(connection)
    take_lock(connection, LockKey.IMPORT)  # an import is long, and this wait holds up no turn
    try_ms = _FIRST_TRY_MS
    limit_ms = connection.execute(_WAIT_LIMIT).scalar_one()
    until = time.monotonic() + limit_ms / 1000
    while True:
        try:
            with connection.begin_nested():
                take_lock(connection, LockKey.WRITERS, wait_ms=min(limit_ms, try_ms))
        except OperationalError as error:
            if not is_lock_timeout(error) or time.monotonic() > until:
                raise
            try_ms = min(2 * try_ms, _LONGEST_TRY_MS)
        else:
            break
    # A process that froze now would stop the whole clinic.
    connection.execute(text(f"SET LOCAL idle_in_transaction_session_timeout={_FROZEN_AFTER_MS}"))


def take_lock(connection: Connection, key: LockKey, *, wait_ms: int | None = None) -> None:
    """Take a PostgreSQL advisory lock until the transaction ends. Do nothing on SQLite.

    Call it before reading or changing any row, because the shared writers' lock is given up during
    the wait. A wait past `wait_ms`, or else the usual limit, raises OperationalError.
    """
    if connection.dialect.name != "postgresql":  # SQLite has one writer at a time
        return
    was_writer = _leave_writers(connection)  # the lock's holder may need to exclude the writers
    usual_ms = connection.execute(_WAIT_LIMIT).scalar_one()
    connection.execute(_SET_WAIT_LIMIT, {"limit": str(wait_ms or usual_ms)})
    connection.execute(select(func.pg_advisory_xact_lock(key.value)))
    connection.execute(_SET_WAIT_LIMIT, {"limit": str(usual_ms)})
    if was_writer:
        join_writers(connection)


def take_sqlite_lock(
    driver: sqlite3.Connection, take: Callable[[], object], *, since: float | None = None
) -> None:
    """Call `take`, retrying while SQLite is busy, and raise its error after the busy timeout.

    SQLite's own wait tries only ten times a second, and so misses a busy server's short pauses.
    `since` is the monotonic time at which the wait began, if that was before this call.
    """
    [limit_ms] = driver.execute("PRAGMA busy_timeout").fetchone()
    until = (since or time.monotonic()) + limit_ms / 1000
    driver.execute("PRAGMA busy_timeout=0")
    try:
        while True:
            try:
                take()
            except (OperationalError, sqlite3.OperationalError) as error:
                if not is_lock_timeout(error) or time.monotonic() > until:
                    raise
                time.sleep(_SQLITE_RETRY_SECONDS)
            else:
                return
    finally:
        driver.execute(f"PRAGMA busy_timeout={limit_ms}")


class SqliteWriters:
    """Lets the threads of one process write in turn, with pauses in which other processes can."""

    def __init__(self) -> None:
        self._turn = threading.Lock()
        self._run_began = 0.0
        self._last_ended = 0.0

    def wait_for_turn(self) -> bool:
        """Take this process's turn to write, or return False after waiting `WAIT_SECONDS`.

        After a long run of writes it first pauses briefly, so that other processes can write.
        """
        if not self._turn.acquire(timeout=WAIT_SECONDS):
            return False
        now = time.monotonic()
        if now - self._last_ended >= _SQLITE_PAUSE_SECONDS:
            self._run_began = now
        elif now - self._run_began >= _SQLITE_RUN_SECONDS:
            time.sleep(_SQLITE_PAUSE_SECONDS)
            self._run_began = time.monotonic()
        return True

    def end_turn(self) -> None:
        """Let the next thread write, and note the time at which this turn ended."""
        self._last_ended = time.monotonic()
        self._turn.release()
