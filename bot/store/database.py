"""Opens the database, brings its schema up to date, and makes its transactions safe."""

import sqlite3
import time
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic_core import from_json, to_json
from sqlalchemy import URL, Connection, Engine, create_engine, event, inspect, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError, InvalidatePoolError, OperationalError

from bot.errors import RefusedError
from bot.store import locks
from bot.store.old_sqlite import require_usable_sqlite
from bot.store.upgrading import back_up_first, upgrading

if TYPE_CHECKING:
    from alembic.config import Config

MIGRATIONS = Path(__file__).parent / "migrations"
# Without these, a machine that vanishes holds its locks, or its callers, for hours.
_KEEP_ALIVE = {"keepalives_idle": 5, "keepalives_interval": 2, "keepalives_count": 3}
_TIMEOUTS = {"connect_timeout": 5, "tcp_user_timeout": 15_000, **_KEEP_ALIVE}


class NewerDatabaseError(RefusedError):
    def __init__(self) -> None:
        super().__init__("The database was written by a newer Rehabot. Upgrade Rehabot.")


def parse_url(address: str) -> URL:
    """Parse a SQLite file's or PostgreSQL's address, and refuse any other."""
    try:
        url = make_url(address)
    except (ArgumentError, ValueError):
        url = None
    if url and url.get_backend_name() in ("postgresql", "postgres"):
        return url.set(drivername="postgresql+psycopg")
    if url and url.drivername == "sqlite" and url.database not in (None, "", ":memory:"):
        return url
    raise RefusedError("DATABASE_URL must be sqlite:///PATH or postgresql://...")


def database_exists(address: str) -> bool:
    """Whether the SQLite file exists, taking any PostgreSQL database to exist."""
    url = parse_url(address)
    return url.drivername != "sqlite" or Path(str(url.database)).exists()


def open_database(address: str, *, is_copy: bool = False) -> Engine:
    """Return an engine on the database, after creating its schema or bringing it up to date.

    A missing SQLite file is made. One that needs an upgrade is backed up first, unless `is_copy`.
    """
    url = parse_url(address)
    try:
        engine = _engine(url)
    except (ArgumentError, ValueError, TypeError):  # whose words may quote the password
        raise RefusedError("DATABASE_URL has an option that cannot be read.") from None
    try:
        if url.drivername == "sqlite":
            _prepare_sqlite(engine, Path(str(url.database)).absolute())
        else:
            _prepare_postgres(engine)
            locks.prepare_postgres_locks(engine)
        _migrate(engine, is_copy=is_copy)
    except RefusedError:
        engine.dispose()
        raise
    except (OSError, UnicodeError, DBAPIError) as error:
        engine.dispose()
        raise RefusedError(f"The database cannot be opened: {database_cause(error)}") from None
    return engine


def _engine(url: URL) -> Engine:
    """Create an engine with our pool and timeouts, without connecting yet."""
    if url.drivername != "sqlite":
        url = url.update_query_dict({k: str(v) for k, v in _TIMEOUTS.items() if k not in url.query})
    return create_engine(
        url,
        pool_size=8,
        max_overflow=12,
        pool_use_lifo=True,  # the connection last used has the pages and statements at hand
        hide_parameters=True,  # an error would otherwise quote a patient's answers
        json_serializer=lambda value: to_json(value).decode(),
        json_deserializer=from_json,
    )


def database_cause(error: Exception) -> str:
    """Return a database error's cause for a log or a person, without quoting any row.

    It is the driver's first line, or plain words if a lock timed out.
    """
    if locks.is_lock_timeout(error):
        return "the database is locked by other work, which did not end in time. Try again."
    return (str(getattr(error, "orig", error)).splitlines() or [type(error).__name__])[0]


def _only_reads(connection: Connection) -> bool:
    """Return whether the connection was opened with the option `read_only`."""
    return bool(connection.get_execution_options().get("read_only"))


def _prepare_postgres(engine: Engine) -> None:
    """Make connections insist on UTF-8, honour `read_only`, and be replaced when dead."""

    @event.listens_for(engine, "do_connect")
    def connect(dialect: Any, _record: object, arguments: Any, options: Any) -> Any:
        """Connect, and refuse a database or connection whose encoding will not do."""
        connection = dialect.connect(*arguments, **options)
        # Asked of libpq, since the driver cannot decode text in every encoding.
        stored, sent = (
            connection.pgconn.parameter_status(name).decode()
            for name in (b"server_encoding", b"client_encoding")
        )
        if stored in ("UTF8", "SQL_ASCII") and sent == "UTF8":
            return connection
        connection.close()
        if stored == "UTF8":
            raise RefusedError(f"The database connection uses {sent}. Set client_encoding to UTF8.")
        raise RefusedError(
            f"The database's encoding is {stored}, and Rehabot needs UTF8. "
            "Make one with: createdb --encoding=UTF8 --template=template0 NAME"
        )

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        """Make the driver's transaction read-only if the connection asks for that."""
        driver: Any = connection.connection.dbapi_connection
        if driver.read_only != (only_reads := _only_reads(connection) or None):
            driver.read_only = only_reads

    @event.listens_for(engine, "checkout")
    def replace_if_dead(connection: Any, _record: object, _proxy: object) -> None:
        """Have the pool replace a connection that the server has closed.

        A server that has closed the line has said so, which takes no round trip to hear.
        """
        try:
            connection.pgconn.consume_input()
            connection.pgconn.consume_input()  # the first reads its reason, and this one the end
        except engine.dialect.loaded_dbapi.Error:
            raise InvalidatePoolError from None

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _record: object) -> None:
        """Have the server send keep-alives, so that it notices a client that has vanished."""
        connection.execute(";".join(f"SET tcp_{name}={n}" for name, n in _KEEP_ALIVE.items()))
        connection.commit()


def _prepare_sqlite(engine: Engine, path: Path) -> None:
    """Create the file if it is missing, and set up its connections and their write locking."""
    require_usable_sqlite()
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not path.exists():
        path.touch(mode=0o600)
    writers = _queue_writers(engine)

    @event.listens_for(engine, "do_connect")
    def connect(*_arguments: object) -> sqlite3.Connection:
        # If the file goes, no empty one may take its place.
        return sqlite3.connect(f"{path.as_uri()}?mode=rw", uri=True, check_same_thread=False)

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _record: object) -> None:
        """Set a new connection's pragmas and WAL mode, and turn off the driver's own BEGIN."""
        connection.isolation_level = None  # the driver would begin too late to prevent lost updates
        for pragma in (
            f"busy_timeout={locks.WAIT_SECONDS * 1000}",
            "synchronous=FULL",
            "foreign_keys=ON",
            "secure_delete=ON",
        ):
            connection.execute(f"PRAGMA {pragma}")
        # When two processes switch a file at once, SQLite fails one of them without waiting.
        locks.take_sqlite_lock(connection, lambda: connection.execute("PRAGMA journal_mode=WAL"))

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        """Begin a transaction, and for a writer first wait for its turn and the write lock.

        Raise `OperationalError` if the database's file is gone.
        """
        if not path.exists():  # SQLite would go on writing where no one can read
            raise OperationalError(None, None, sqlite3.OperationalError("its file is gone"))
        if _only_reads(connection):
            connection.exec_driver_sql("BEGIN")
            return
        asked_at = time.monotonic()
        # The turn comes first, or this thread could hold the lock that the turn's holder needs.
        info = connection.info
        info["has_turn"] = info.get("has_turn") or writers.wait_for_turn()
        driver: Any = connection.connection.dbapi_connection
        begin_writing = partial(connection.exec_driver_sql, "BEGIN IMMEDIATE")
        locks.take_sqlite_lock(driver, begin_writing, since=asked_at)

    @event.listens_for(engine, "before_cursor_execute")
    def keep_readers_from_writing(
        connection: Connection, cursor: sqlite3.Cursor, statement: str, *_rest: object
    ) -> None:
        """Set `query_only` to match the connection, before a statement that may write.

        It is set only when it could matter, since SQLite then prepares every statement anew.
        """
        if statement == "BEGIN" or statement.startswith("SELECT"):
            return
        if connection.info.get("only_reads", False) != (only_reads := _only_reads(connection)):
            cursor.execute(f"PRAGMA query_only={only_reads}")
            connection.info["only_reads"] = only_reads


def _queue_writers(engine: Engine) -> locks.SqliteWriters:
    """Return a queue of writers, in which a turn ends when its connection is given back.

    SQLite makes a waiting writer sleep and retry, so a busy thread would starve the others.
    """
    writers = locks.SqliteWriters()

    @event.listens_for(engine, "checkin")
    @event.listens_for(engine, "invalidate")
    def pass_on(_connection: object, record: Any, _error: object = None) -> None:
        """End this connection's turn to write, if it has one."""
        if record.info.pop("has_turn", False):
            writers.end_turn()

    return writers


def alembic_config(connection: Connection) -> "Config":
    """Return the settings with which Alembic runs our migrations on this connection."""
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


def _migrate(engine: Engine, *, is_copy: bool) -> None:
    """Upgrade the schema if it is behind, first backing up a SQLite file that is not a copy.

    An empty database is given the schema. A failed upgrade is undone and refused.
    """
    # Each migration's file begins with its revision, so a start-up need not import Alembic.
    known = sorted(path.name[:4] for path in (MIGRATIONS / "versions").glob("[0-9]*.py"))
    with engine.connect().execution_options(read_only=True) as connection:
        if (current := _revision(connection, known)) == known[-1]:
            return
    from alembic import command

    try:
        with upgrading(engine) as connection:
            current = _revision(connection, known)  # another process may have been first
            if current not in (None, known[-1]) and engine.dialect.name == "sqlite" and not is_copy:
                back_up_first(Path(str(engine.url.database)).absolute(), known[-1])
            command.upgrade(alembic_config(connection), "head")
    except Exception as error:
        if current is None or isinstance(error, NewerDatabaseError):
            raise
        cause = database_cause(error)
        raise RefusedError(f"The upgrade failed, and the database is as it was: {cause}") from None


def _revision(connection: Connection, known: list[str]) -> str | None:
    """Return the schema's revision or None, and refuse a newer or foreign database."""
    tables = inspect(connection).get_table_names()
    if "alembic_version" not in tables:
        return None
    current: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    if current is None or (current in known and {"patient", "sitting"} <= set(tables)):
        return current
    if len(current) == len(known[-1]) and current.isdigit() and current > known[-1]:
        raise NewerDatabaseError
    raise RefusedError("That database is not Rehabot's, or has lost tables. Check DATABASE_URL.")
