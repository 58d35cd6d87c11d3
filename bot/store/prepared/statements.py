"""A statement that SQLAlchemy has compiled once for each database, and how it is run."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, cast

from sqlalchemy import ClauseElement, Connection, Dialect, TextClause, UpdateBase
from sqlalchemy.exc import DBAPIError
from sqlalchemy.sql.compiler import SQLCompiler

Values = Mapping[str, Any]
Converter = Callable[[Any], Any]


class Compiled:
    """Types convert their values, listeners hear of it and errors are wrapped, all as usual."""

    def __init__(self, statement: ClauseElement, dialect: Dialect, names: Sequence[str]) -> None:
        compiled = cast("SQLCompiler", statement.compile(dialect=dialect, column_keys=list(names)))
        binds = {name: bind for bind, name in compiled.bind_names.items()}
        self._fixed = {name: bind.value for name, bind in binds.items() if not bind.required}
        defaults = {each.key: cast("Any", each).default for each in compiled.prefetch}
        self._fixed |= {name: default.arg for name, default in defaults.items()}
        self.has_plain_defaults = all(each.is_scalar for each in defaults.values())
        self._converters = {
            name: convert
            for name, bind in binds.items()
            if (convert := bind.type.dialect_impl(dialect).bind_processor(dialect))
        }
        self._compiled, self._names = compiled, compiled.positiontup or list(binds)

    def run(self, connection: Connection, *rows: Values) -> Any:
        """Once for each of `rows`. Gives the cursor, which has the result."""
        is_many = len(rows) != 1
        arguments = self._bound(rows[0])
        if is_many:
            arguments = arguments[0], [self._bound(row)[1] for row in rows]
        driver = connection.dialect.loaded_dbapi
        try:
            # psycopg's cursor remembers how to convert the values of its last statement.
            if (cursor := connection.info.get(self)) is None:
                cursor = connection.info[self] = connection.connection.cursor()
            for hear in connection.dispatch.before_cursor_execute:
                hear(connection, cursor, *arguments, None, is_many)
            (cursor.executemany if is_many else cursor.execute)(*arguments)
        except driver.Error as error:
            raise self._wrapped(connection, error) from error
        return cursor

    def fetch(self, connection: Connection, cursor: Any) -> list[Sequence[Any]]:
        try:
            found: list[Sequence[Any]] = cursor.fetchall()
        except connection.dialect.loaded_dbapi.Error as error:
            raise self._wrapped(connection, error) from error
        return found

    def _bound(self, given: Values) -> tuple[str, Any]:
        compiled, values = self._compiled, {**self._fixed, **given}
        sql, names, converters = compiled.string, self._names, self._converters
        if compiled.post_compile_params:  # a list takes one mark for each of its values
            expanded = compiled.construct_expanded_state(values)
            sql, values = expanded.statement, dict(expanded.parameters)
            names = list(expanded.positiontup or values)
            converters = {**converters, **expanded.processors}
        sent = [converters[n](values[n]) if n in converters else values[n] for n in names]
        return sql, sent if compiled.positional else dict(zip(names, sent, strict=True))

    def _wrapped(self, connection: Connection, error: Exception) -> Exception:
        dialect = connection.dialect
        if dialect.is_disconnect(error, connection.connection, None):  # type: ignore[arg-type]
            connection.invalidate(error)
        base = dialect.loaded_dbapi.Error
        return DBAPIError.instance(self._compiled.string, None, error, base, True, dialect=dialect)


class PreparedWrite:
    """An insert, update or delete. The first two set the columns that their values name."""

    def __init__(self, statement: UpdateBase | TextClause) -> None:
        self._statement = statement
        self._compiled: dict[tuple[str, ...], Compiled] = {}

    def run(self, connection: Connection, *rows: Values) -> int:
        """All of `rows` name the same columns. Gives how many rows of the table it changed."""
        if not rows:
            return 0
        if not (compiled := self._for(connection, rows[0])).has_plain_defaults:
            return connection.execute(self._statement, rows).rowcount  # which can work them out
        return int(compiled.run(connection, *rows).rowcount)

    def returned(self, connection: Connection, row: Values) -> Any:
        """Runs a statement that returns one number."""
        compiled = self._for(connection, row)
        [[number]] = compiled.fetch(connection, compiled.run(connection, row))
        return number

    def _for(self, connection: Connection, row: Values) -> Compiled:
        key = connection.dialect.name, *row
        if key not in self._compiled:
            self._compiled[key] = Compiled(self._statement, connection.dialect, key[1:])
        return self._compiled[key]
