"""The rows of Rehabot's own wide export, read as forms again."""

import datetime as dt

from bot.language import N_
from bot.spreadsheets.choices import listed
from bot.spreadsheets.layout.own_exports import SITTING_COLUMNS
from bot.spreadsheets.table import Table


def is_own_export(header: list[str]) -> bool:
    """Whether the header has the columns that mark Rehabot's own wide export."""
    return set(SITTING_COLUMNS) <= set(header)


def sent_forms_of(table: Table, flows: list[str]) -> Table:
    """Return an exported table with only the completed questionnaires of these flows.

    The other rows are shown as left out in the preview, and unfinished ones get a warning.
    """
    flow, status = map(table.header.cells.index, ("flow", "status"))
    others = [row for row in table.rows if row.cells[flow] not in flows]
    unsent = [r for r in table.rows if r.cells[flow] in flows and r.cells[status] != "completed"]
    if unsent:
        message = N_("Questionnaires that were never finished are not imported: row {rows}.")
        table.understood.warn(message, rows=listed(row.number for row in unsent))
    return table.without([*others, *unsent])


def started_at(cell: str, zone: dt.tzinfo) -> dt.datetime | None:
    """Read an exported local time as UTC. Return None if it is not in ISO format."""
    try:
        return dt.datetime.fromisoformat(cell).replace(tzinfo=zone).astimezone(dt.UTC)
    except ValueError:  # a spreadsheet has written the time its own way
        return None
