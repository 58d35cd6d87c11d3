"""Copies a whole clinic from one database to another, of either kind."""

import datetime as dt
import hashlib
import secrets
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from sqlalchemy import Connection, Engine, Row, Table, select, text

from bot.errors import RefusedError
from bot.store.schema import metadata
from bot.store.set_up import has_settings

Progress = Callable[[str, int], None]  # a table, and how many of its rows are done

EXPORT_KEY = "export_key"  # the name of the Fact from which exported ids are derived
IDS_PER_RESTORE = 10**10  # each restore moves on to the next range of ids of this size

_BATCH = 2000
_NOT_DATA = ("fact", "passwordlink")  # a server that has only been started writes these


def has_data(connection: Connection) -> bool:
    """Whether any table has a row, apart from those that merely starting a server fills."""
    tables = (table for table in metadata.sorted_tables if table.name not in _NOT_DATA)
    has_rows = any(connection.execute(select(table).limit(1)).first() for table in tables)
    return has_rows or has_settings(connection)


def copy_all(
    source: Engine,
    target: Engine,
    progress: Progress,
    *,
    unless_empty: str | None,
    is_restore: bool = False,
) -> int:
    """Replace all of the target's rows with a snapshot of the source's, and return their number.

    It is one transaction, so a failure changes nothing. If `unless_empty` is given, a target with
    data is refused with that message. With `is_restore`, new ids start in a fresh range.
    """
    snapshot: dict[str, Any] = {"read_only": True}
    if source.dialect.name == "postgresql":
        snapshot["isolation_level"] = "REPEATABLE READ"
    with source.connect().execution_options(**snapshot) as reader, target.begin() as writer:
        if unless_empty and has_data(writer):
            raise RefusedError(unless_empty)
        numbered = [
            each for each in metadata.sorted_tables if each.autoincrement_column is not None
        ]
        last = {each: max(_last_id(each, reader), _last_id(each, writer)) for each in numbered}
        for table in reversed(metadata.sorted_tables):
            writer.execute(table.delete())
        count = sum(_copy(table, reader, writer, progress) for table in metadata.sorted_tables)
        for table, last_id in last.items():
            _continue_ids(table, writer, _in_next_range(last_id) if is_restore else last_id)
        return count


def _in_next_range(last_id: int) -> int:
    """Return a random id in the range after this one's, from which a restore counts on.

    Ids handed out after a backup stand in exports, links and buttons, and are not known here.
    The place in the range is random because one backup may be restored more than once.
    """
    start = (last_id // IDS_PER_RESTORE + 1) * IDS_PER_RESTORE
    return start + secrets.randbelow(IDS_PER_RESTORE * 9 // 10)


def _copy(table: Table, reader: Connection, writer: Connection, progress: Progress) -> int:
    """Copy one table, refuse a copy whose checksum differs, and return the number of rows."""
    # A row may refer to a later one of its own table, as a clinician does to their backup.
    deferred = [key.parent.name for key in table.foreign_keys if key.column.table is table]
    links: list[tuple[int, dict[str, Any]]] = []
    count = total = 0
    for rows in _batches(table, reader):
        values = [row._asdict() for row in rows]
        if deferred:
            links += [(each["id"], {name: each.pop(name) for name in deferred}) for each in values]
        writer.execute(table.insert(), values)
        count += len(rows)
        total += _checksum(rows)
        progress(table.name, count)
    for row_id, columns in links:
        writer.execute(table.update().where(table.c.id == row_id).values(columns))
    if total != sum(map(_checksum, _batches(table, writer))):
        raise RefusedError(f"The copy of table {table.name} differs, so nothing was changed.")
    return count


def _batches(table: Table, connection: Connection) -> Iterator[Sequence[Row[Any]]]:
    """Yield all of a table's rows, a batch at a time."""
    size = 4 if table.name == "audio" else _BATCH  # each row may hold megabytes
    with connection.execute(select(table).execution_options(yield_per=size)) as result:
        yield from result.partitions(size)


def _checksum(rows: Sequence[Row[Any]]) -> int:
    """Return a checksum of the rows that is the same in any order.

    The two databases sort text differently.
    """
    plain = ([v.timestamp() if isinstance(v, dt.datetime) else v for v in row] for row in rows)
    return sum(int.from_bytes(hashlib.sha256(ascii(row).encode()).digest()) for row in plain)


def _last_id(table: Table, connection: Connection) -> int:
    """Return the highest id that the table has ever handed out.

    An erased row's id may still stand in a button or the audit.
    """
    query = "SELECT seq FROM sqlite_sequence WHERE name = :name"
    if connection.dialect.name == "postgresql":
        query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(:name, 'id'))"
    highest = connection.scalar(select(table.c.id).order_by(table.c.id.desc()).limit(1))
    return max(highest or 0, connection.scalar(text(query), {"name": table.name}) or 0)


def _continue_ids(table: Table, connection: Connection, last: int) -> None:
    """Set the table's counter so that new ids follow `last`. Do nothing if `last` is 0."""
    statements = ["SELECT setval(pg_get_serial_sequence(:name, 'id'), :last)"]
    if connection.dialect.name == "sqlite":
        statements = [
            "DELETE FROM sqlite_sequence WHERE name = :name",
            "INSERT INTO sqlite_sequence VALUES (:name, :last)",
        ]
    for statement in statements if last else ():
        connection.execute(text(statement), {"name": table.name, "last": last})
