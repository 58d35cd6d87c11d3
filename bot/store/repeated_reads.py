"""Lets a transaction reuse what it has read, for as long as it has done nothing but read."""

from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Connection, Engine, event

_KEY = "known"


@dataclass
class Known:
    found: dict[object, list[Any]] = field(default_factory=dict)  # by query and parameters
    locked: dict[object, Any] = field(default_factory=dict)  # rows, by table and key


def start_knowing(connection: Connection) -> Known:
    """For a transaction that has just begun."""
    known = connection.info[_KEY] = Known()
    return known


def forget_on_change(engine: Engine) -> None:
    @event.listens_for(engine, "before_cursor_execute")
    def forget(connection: Connection, _cursor: object, statement: str, *_rest: object) -> None:
        if known := connection.info.get(_KEY):
            if not statement.startswith("SELECT"):
                known.found.clear()
                known.locked.clear()
            elif " FOR " in statement or "_lock(" in statement:  # its holder may have written
                known.found.clear()

    @event.listens_for(engine, "checkin")
    def end(_connection: object, record: Any) -> None:
        record.info.pop(_KEY, None)
