"""A query that gives what the session would: values, or rows that it holds and will save."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, Generic, TypeVar, overload

from sqlalchemy import Connection, inspect
from sqlalchemy.orm import Mapper, Session
from sqlalchemy.orm.attributes import instance_state, set_committed_value
from sqlmodel.sql.expression import Select, SelectOfScalar

from bot.store.prepared.statements import Compiled, Converter

_Found = TypeVar("_Found")
_First = TypeVar("_First")
_Second = TypeVar("_Second")
_Third = TypeVar("_Third")


class _Table:
    """Makes one table's row from its part of a result."""

    def __init__(self, mapper: Mapper[Any], start: int) -> None:
        self._mapper, self._names = mapper, mapper.local_table.columns.keys()
        self._part = slice(start, start + len(self._names))
        self._others = {*mapper.attrs.keys()} - {*self._names}  # which are read when first used
        [key] = mapper.primary_key
        self._key = start + self._names.index(key.name)

    def row(self, session: Session, values: list[Any], is_afresh: bool) -> Any:
        if values[self._key] is None:  # of an outer join
            return None
        identity = self._mapper.identity_key_from_primary_key((values[self._key],))
        columns = zip(self._names, values[self._part], strict=True)
        if (row := session.identity_map.get(identity)) is None:
            row = self._mapper.class_manager.new_instance()
            row.__dict__.update(columns)
            state = instance_state(row)
            state.key, state.session_id = identity, session.hash_key
            session.identity_map.add(state)
        elif is_afresh or instance_state(row).expired_attributes:
            if not self._others.isdisjoint(row.__dict__):
                session.expire(row)  # and with it the rows that it refers to
            for name, value in columns:
                if name not in row.__dict__ or row.__dict__[name] != value:
                    set_committed_value(row, name, value)
        return row


class Prepared(Generic[_Found]):
    """It selects whole tables or single columns, and takes no loader options."""

    @overload
    def __init__(self, query: SelectOfScalar[_Found], *, is_afresh: bool = False) -> None: ...

    @overload
    def __init__(
        self: "Prepared[tuple[_First, _Second]]", query: Select[_First, _Second]
    ) -> None: ...

    @overload
    def __init__(
        self: "Prepared[tuple[_First, _Second, _Third]]", query: Select[_First, _Second, _Third]
    ) -> None: ...

    def __init__(self, query: Any, *, is_afresh: bool = False) -> None:
        """With `is_afresh`, rows that the session holds already take the values just read."""
        self.query, self._is_afresh = query, is_afresh
        self._compiled: dict[str, Compiled] = {}
        self._converters: dict[str, list[tuple[int, Converter]]] = {}

    @cached_property
    def _selected(self) -> tuple[list[Any], list[_Table | int]]:
        """The columns, and for each thing selected its table or its place among them."""
        columns: list[Any] = []
        things: list[_Table | int] = []
        for each in self.query.column_descriptions:
            if isinstance(mapper := inspect(each["expr"]), Mapper):
                things.append(_Table(mapper, len(columns)))
                columns += [getattr(mapper.class_, own.key) for own in mapper.local_table.columns]
            else:
                things.append(len(columns))
                columns.append(each["expr"])
        return columns, things

    def all(self, session: Session, **parameters: object) -> list[_Found]:
        session.flush()
        connection, things = session.connection(), self._selected[1]
        found: list[Any] = [
            [
                row[each] if isinstance(each, int) else each.row(session, row, self._is_afresh)
                for each in things
            ]
            for row in self._values(connection, parameters)
        ]
        return [row[0] if len(things) == 1 else tuple(row) for row in found]  # type: ignore[misc]

    def _values(self, connection: Connection, parameters: dict[str, object]) -> list[list[Any]]:
        dialect, columns = connection.dialect, self._selected[0]
        if dialect.name not in self._compiled:
            plain = self.query.with_only_columns(*columns, maintain_column_froms=True)
            self._compiled[dialect.name] = Compiled(plain, dialect, ())
        compiled = self._compiled[dialect.name]
        cursor = compiled.run(connection, parameters)
        if dialect.name not in self._converters:
            self._converters[dialect.name] = _converters(connection, columns, cursor.description)
        rows = list(map(list, compiled.fetch(connection, cursor)))
        for place, convert in self._converters[dialect.name] if rows else ():
            for row in rows:
                if row[place] is not None:
                    row[place] = convert(row[place])
        return rows


def _converters(
    connection: Connection, columns: list[Any], described: Sequence[Any]
) -> list[tuple[int, Converter]]:
    dialect = connection.dialect
    found = (
        column.type.dialect_impl(dialect).result_processor(dialect, its[1])
        for column, its in zip(columns, described, strict=True)
    )
    return [(place, convert) for place, convert in enumerate(found) if convert]
