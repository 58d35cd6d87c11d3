"""A session that saves a new row, or a change to one row's columns, by a prepared statement.

Whatever is unusual is left to SQLAlchemy's own flush. So is all work inside a savepoint, which
learns from that flush which rows to forget if it is rolled back.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any

from sqlalchemy import ClauseElement, bindparam, insert, update
from sqlalchemy.orm import Mapper, make_transient_to_detached
from sqlalchemy.orm.attributes import instance_state
from sqlmodel import Session

from bot.store.prepared.statements import PreparedWrite


@cache
def _change(mapper: Mapper[Any]) -> tuple[PreparedWrite, set[str]]:
    """The update, and the columns that it may set: none, if a listener must hear of the change."""
    [key], table = mapper.primary_key, mapper.local_table
    plain = set() if mapper.dispatch.before_update else {*table.columns.keys()} - {key.name}
    return PreparedWrite(update(table).where(key == bindparam("row"))), plain  # type: ignore[arg-type]


@cache
def _insertion(mapper: Mapper[Any]) -> tuple[PreparedWrite, dict[str, bool]] | None:
    """The insert, and for each of its columns whether None would stand for a default."""
    table: Any = mapper.local_table
    if mapper.relationships or "id" not in table.columns or table.autoincrement_column is None:
        return None
    columns = {e.key: bool(e.default or e.server_default) for e in table.columns if e.key != "id"}
    return PreparedWrite(insert(table).returning(table.c.id)), columns


def add_now(session: Session, row: Any) -> None:
    """Add a row and give it its id."""
    session.flush()
    state = instance_state(row)
    found, given = _insertion(state.mapper), state.dict
    is_plain = state.transient and not session.in_nested_transaction()
    if found and is_plain and row.id is None and session.connection().dialect.insert_returning:
        insertion, has_default = found
        values = {name: given.get(name) for name in has_default}
        if not any(value is None and has_default[name] for name, value in values.items()):
            row.id = insertion.returned(session.connection(), values)
            make_transient_to_detached(row)
    session.add(row)
    session.flush()


class QuickSession(Session):
    def flush(self, objects: Sequence[Any] | None = None) -> None:
        if self.identity_map.check_modified() and not self.in_nested_transaction():
            changed = self.dirty
            if len(changed) == 1 and not (self.new or self.deleted):
                self._save(*changed)
        super().flush(objects)

    def _save(self, row: Any) -> None:
        state = instance_state(row)
        (change, plain), before, now = _change(state.mapper), state.committed_state, state.dict
        if not (plain.issuperset(before) and now.keys() >= before.keys() and state.identity):
            return
        if any(isinstance(now[name], ClauseElement) for name in before):
            return
        values = {name: now[name] for name in sorted(before) if now[name] != before[name]}
        if not values or change.run(self.connection(), {**values, "row": state.identity[0]}):
            state._commit_all(now, self.identity_map)
