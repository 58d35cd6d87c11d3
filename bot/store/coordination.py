"""How the processes on one database choose a leader, and tell each other of new work.

The lead is a lock that a connection holds, so it is free the moment its holder dies.
"""

import asyncio
import secrets
import sqlite3
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, closing
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal
from weakref import WeakKeyDictionary

from sqlalchemy import Engine, event, func, select
from sqlalchemy.orm import Session

from bot.store.locks import LockKey

if TYPE_CHECKING:
    from psycopg import AsyncConnection

_TAKE_LEAD = f"SELECT pg_try_advisory_lock({LockKey.LEADER})"
_CHANNEL = "rehabot"
_THIS_PROCESS = secrets.token_hex(8)
_BEAT = 0.5
# A leader that is cut off gives up before the server hands its lock to another.
_GIVES_UP = 8  # seconds
_IS_REPLACED = "10s"
_SURE_FOR = 3  # seconds after it last asked, for which a leader acts as one
_LOOKS_FOR_SILENT = 2  # seconds apart
# Ends the stalled transactions of processes whose listening connection (their "line") has timed
# out. They may still hold rows that a patient's turn needs.
_END_SILENT = f"""
    SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE datname = current_database() AND usename = current_user
    AND application_name ~ '^rehabot [0-9a-f]+$' AND state = 'idle in transaction'
    AND backend_xid IS NOT NULL AND xact_start < now() - interval '{_IS_REPLACED}'
    AND application_name || ' line' NOT IN
        (SELECT application_name FROM pg_stat_activity WHERE application_name IS NOT NULL)
"""
# When the lead was last confirmed, by the monotonic clock and by the wall clock. Only the wall
# clock counts a machine's sleep, and only the monotonic one cannot be set.
_confirmed_at: WeakKeyDictionary[Engine, tuple[float, float]] = WeakKeyDictionary()


def may_have_lost_lead(engine: Engine) -> bool:
    """Whether the lead was last confirmed too long ago for this process to act as leader.

    On SQLite a leader is never replaced, so this is false.
    """
    if (at := _confirmed_at.get(engine)) is None:
        return False
    return max(time.monotonic() - at[0], time.time() - at[1]) > _SURE_FOR


def announce(session: Session, queue: Literal["inbox", "outbox"]) -> None:
    """Tell the other processes, when this transaction commits, that the queue has new work.

    On SQLite this does nothing, because the processes poll.
    """
    if session.get_bind().dialect.name == "postgresql":
        session.connection().execute(select(func.pg_notify(_CHANNEL, f"{queue} {_THIS_PROCESS}")))


@dataclass
class _SqlitePeers:
    lock: sqlite3.Connection  # to an empty database, which is a file lock on every system

    async def leads(self) -> bool:
        """Take the lead if it is free, and return whether this process has it."""
        try:
            if not self.lock.in_transaction:
                self.lock.executescript("PRAGMA journal_mode=OFF; BEGIN IMMEDIATE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
        return self.lock.in_transaction

    async def listen(self, _hear: Callable[[str], None]) -> None:
        """Sleep for half a second, and never call `_hear`: SQLite carries no announcements."""
        await asyncio.sleep(_BEAT)


@dataclass
class _PostgresPeers:
    line: "AsyncConnection[Any]"
    engine: Engine
    has_lock: bool = False
    looked_at: float = 0

    async def leads(self) -> bool:
        """Take or confirm the lead, and return whether this process has it.

        The leader also ends the stalled transactions of processes that have gone silent.
        """
        # The leader asks too, which shows both sides that the line is alive.
        query = "SELECT true" if self.has_lock else _TAKE_LEAD
        asked_at = time.monotonic(), time.time()
        async with asyncio.timeout(_GIVES_UP):
            self.has_lock = await (await self.line.execute(query)).fetchone() == (True,)
            if self.has_lock:
                _confirmed_at[self.engine] = asked_at
            if self.has_lock and asked_at[0] - self.looked_at > _LOOKS_FOR_SILENT:
                self.looked_at = asked_at[0]
                await self.line.execute(_END_SILENT)
        return self.has_lock

    async def listen(self, hear: Callable[[str], None]) -> None:
        """Wait a moment, and call `hear` with each queue that another process announces."""
        async for news in self.line.notifies(timeout=_BEAT):
            queue, _, process = news.payload.partition(" ")
            if process != _THIS_PROCESS:
                hear(queue)


def _name_connection(connection: Any, _record: object) -> None:
    """Label a PostgreSQL connection as this process's, so that a leader can tell whose it is."""
    connection.execute(f"SET application_name = 'rehabot {_THIS_PROCESS}'")
    connection.commit()


def _lock_beside(database: Path) -> sqlite3.Connection:
    """Open the file beside the database that serves as the leader's lock, without locking it."""
    return sqlite3.connect(f"{database.resolve()}-leader", timeout=0)


@asynccontextmanager
async def join_peers(engine: Engine) -> AsyncIterator[_SqlitePeers | _PostgresPeers]:
    """Yield this process's link to the others on the database, and close it afterwards.

    `leads` takes the lead if it is free. `listen` waits a moment for what others announce.
    """
    if engine.dialect.name == "sqlite":
        with closing(_lock_beside(Path(str(engine.url.database)))) as lock:
            yield _SqlitePeers(lock)
        return
    from psycopg import AsyncConnection

    if not event.contains(engine, "connect", _name_connection):
        event.listen(engine, "connect", _name_connection)
        engine.dispose()  # those that are open have no name
    address = {
        **engine.dialect.create_connect_args(engine.url)[1],
        "application_name": f"rehabot {_THIS_PROCESS} line",
    }
    async with await AsyncConnection.connect(autocommit=True, **address) as line:
        await line.execute(
            "SELECT set_config(name, %s, false) FROM pg_settings"  # it is there since version 14
            " WHERE name = 'idle_session_timeout'",
            [_IS_REPLACED],
        )
        await line.execute(f"LISTEN {_CHANNEL}")
        yield _PostgresPeers(line, engine)
