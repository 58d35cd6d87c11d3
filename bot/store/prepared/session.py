"""A session that saves the usual change of a turn, to one row's columns, by a prepared update."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from sqlalchemy import ClauseElement, bindparam, update
from sqlalchemy.orm import Mapper
from sqlalchemy.orm.attributes import instance_state
from sqlmodel import Session

from bot.store.prepared.statements import PreparedWrite


@cache
def _change(mapper: Mapper[Any]) -> tuple[PreparedWrite, set[str]]:
    """The update, and the columns that it may set: none, if a listener must hear of the change."""
    [key], table = mapper.primary_key, mapper.local_table
    plain = set() if mapper.dispatch.before_update else {*table.columns.keys()} - {key.name}
    return PreparedWrite(update(table).where(key == bindparam("row"))), plain  # type: ignore[arg-type]


class QuickSession(Session):
    def flush(self, objects: Sequence[Any] | None = None) -> None:
        # A savepoint must learn from the usual flush which rows to forget if it is rolled back.
        if self.identity_map.check_modified() and not self.in_nested_transaction():
            changed = self.dirty
            if len(changed) == 1 and not (self.new or self.deleted):
                self._save(*changed)
        super().flush(objects)

    def _save(self, row: Any) -> None:
        """Whatever is unusual is left unsaved, for the usual flush."""
        state = instance_state(row)
        (change, plain), before, now = _change(state.mapper), state.committed_state, state.dict
        if not (plain.issuperset(before) and now.keys() >= before.keys() and state.identity):
            return
        if any(isinstance(now[name], ClauseElement) for name in before):
            return
        values = {name: now[name] for name in sorted(before) if now[name] != before[name]}
        if not values or change.run(self.connection(), {**values, "row": state.identity[0]}):
            state._commit_all(now, self.identity_map)
