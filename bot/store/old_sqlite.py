"""Works with an older SQLite where that is possible, and refuses one that is too old.

Python uses the system's SQLite. RHEL 9 and Debian 11 have 3.34, which lacks `RETURNING`.
"""

import sqlite3
from typing import Any

from sqlalchemy import Delete, Table, Update, insert
from sqlalchemy.orm import Mapped
from sqlmodel import Session, select

from bot.errors import RefusedError

_OLDEST = (3, 32)  # before it, a statement takes only 999 values


def require_usable_sqlite() -> None:
    """Raise `RefusedError` if Python's SQLite is older than the oldest that Rehabot can use."""
    if sqlite3.sqlite_version_info < _OLDEST:
        found, needed = (
            ".".join(map(str, each)) for each in (sqlite3.sqlite_version_info, _OLDEST)
        )
        raise RefusedError(
            f"This Python uses SQLite {found}, and Rehabot needs {needed} or later. "
            "Install Rehabot with a Python that brings its own SQLite, such as conda-forge's."
        )


def change_returning(
    session: Session, statement: Update | Delete, column: Mapped[Any]
) -> list[Any]:
    """Run an update or delete, and return `column` from each row that it affected.

    The statement must not set that column, because an old SQLite has to read it beforehand.
    """
    if session.connection().dialect.delete_returning:
        return list(session.scalars(statement.returning(column)))
    # SQLite has one writer at a time, so no row can change between the two statements.
    assert statement.whereclause is not None
    found: list[Any] = list(session.scalars(select(column).where(statement.whereclause)))
    session.exec(statement)
    return found


def insert_returning_ids(session: Session, table: Table, rows: list[dict[str, Any]]) -> list[int]:
    """Insert rows, and return their ids in the same order."""
    connection = session.connection()
    if not rows:
        return []
    if connection.dialect.name != "sqlite":
        statement = insert(table).returning(table.c.id, sort_by_parameter_order=True)
        return list(connection.scalars(statement, rows))
    # SQLite has one writer at a time and gives rising ids, so the highest are those of these rows.
    connection.execute(insert(table), rows)
    return sorted(
        connection.scalars(select(table.c.id).order_by(table.c.id.desc()).limit(len(rows)))
    )
