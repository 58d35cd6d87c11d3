"""Keeps the released names of `store.prepared` and `store.repeated_reads` working.

Each is a thin wrapper over SQLAlchemy. New code uses SQLAlchemy itself.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from sqlalchemy import Connection, CursorResult, Dialect, Engine, Executable, Row
from sqlmodel import Session

Values = Mapping[str, Any]
Converter = Callable[[Any], Any]
QuickSession = Session

_Found = TypeVar("_Found")


class Prepared(Generic[_Found]):
    """A query. With `is_afresh`, rows that the session already holds take the values just read."""

    def __init__(self, query: Any, *, is_afresh: bool = False) -> None:
        """Keep a query to run again. With `is_afresh`, its rows overwrite those already loaded."""
        self.query = query
        self._statement = query.execution_options(populate_existing=is_afresh)

    def all(self, session: Session, **parameters: object) -> list[_Found]:
        """Flush the session, run the query with these parameters, and return all its results."""
        session.flush()
        found = session.exec(self._statement, params=parameters)
        values: list[Any] = [tuple(each) if isinstance(each, Row) else each for each in found]
        return values


class PreparedWrite:
    """An insert, update or delete."""

    def __init__(self, statement: Executable) -> None:
        self._statement = statement

    def run(self, connection: Connection, *rows: Values) -> int:
        """Run the statement for each set of values, and return how many rows it changed."""
        return connection.execute(self._statement, rows).rowcount if rows else 0

    def returned(self, connection: Connection, row: Values) -> Any:
        """Run the statement, and return the one value that it gives."""
        return connection.execute(self._statement, row).scalar_one()


class Compiled:
    """A statement whose result is fetched separately. SQLAlchemy compiles it when it is run."""

    def __init__(self, statement: Executable, dialect: Dialect, names: Sequence[str]) -> None:
        self._statement = statement

    def run(self, connection: Connection, *rows: Values) -> CursorResult[Any]:
        """Run the statement for each set of values, and return the result."""
        return connection.execute(self._statement, rows)

    def fetch(self, connection: Connection, cursor: CursorResult[Any]) -> list[Sequence[Any]]:
        """Return the rows of a result that `run` gave."""
        return list(cursor)


def add_now(session: Session, row: Any) -> None:
    """Add a row to the session and flush, so that the row has its id."""
    session.flush()
    session.add(row)
    session.flush()


@dataclass
class Known:
    """A place to keep what a transaction has read. Rehabot keeps nothing in it."""

    found: dict[object, list[Any]] = field(default_factory=dict)
    locked: dict[object, Any] = field(default_factory=dict)


def start_knowing(connection: Connection) -> Known:
    """Return an empty `Known`."""
    return Known()


def forget_on_change(engine: Engine) -> None:
    """Do nothing, since no query's result is kept."""
