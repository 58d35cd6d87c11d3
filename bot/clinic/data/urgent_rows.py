"""Names the paper forms with an urgent answer that an import does not store."""

from bot.conversation.risk.phrases import RiskPhrases
from bot.errors import RefusedError
from bot.instruments.model import Instrument
from bot.instruments.scoring import fired
from bot.language import N_
from bot.spreadsheets.choices import Understood, listed
from bot.spreadsheets.forms import FormReader
from bot.spreadsheets.records import name_in
from bot.spreadsheets.table import Row, Table
from bot.spreadsheets.upload import quotable

_REFUSED = N_(
    "Nothing is imported, so no alert is raised. These rows have an urgent answer, such as "
    "PHQ-9 item 9, and need attention now: {rows}."
)
_SKIPPED = N_(
    "A skipped row raises no alert. These rows have an urgent answer, such as "
    "PHQ-9 item 9, and need attention now: {rows}."
)
_UNREADABLE = N_(
    "These rows may have an urgent answer, in a cell that cannot be read, such as "
    "PHQ-9 item 9. Look at their forms now: {rows}."
)


def warn_of_urgent_rows(
    understood: Understood, instruments: list[Instrument], phrases: RiskPhrases, *, is_refused: bool
) -> None:
    """Warn of every row that has or may have an urgent answer, and is skipped or `is_refused`."""
    table = Table.as_far_as_read(understood)
    readers = [FormReader(table, each) for each in instruments]
    rows = [row for row in table.rows if is_refused or row.number in understood.skipped]
    urgent = {}
    unreadable = {}
    for row in rows:
        who = ", ".join(filter(None, (table.cell(row, "patient"), name_in(table, row))))
        words = f"{row.number} ({quotable(who)})" if who else str(row.number)
        if any(_is_urgent(reader, row, phrases) for reader in readers):
            urgent[row.number] = words
        elif any(_may_be_urgent(reader, row) for reader in readers):
            unreadable[row.number] = words
    not_stored = _REFUSED if is_refused else _SKIPPED
    for message, found in ((not_stored, urgent), (_UNREADABLE, unreadable)):
        understood.warn_of_rows(found, message, rows=listed(found.values(), len(found)))


def is_about_urgent_rows(warning: RefusedError) -> bool:
    """Whether a warning is one of those that `warn_of_urgent_rows` gives."""
    return warning.message in (_REFUSED, _SKIPPED, _UNREADABLE)


def _is_urgent(reader: FormReader, row: Row, phrases: RiskPhrases) -> bool:
    """Whether the row's words tell of danger, or its readable answers meet an urgent rule."""
    cells = [reader.table.cell(row, item.id) for item in reader.instrument.items if item.is_reading]
    if any(map(phrases.find, filter(None, cells))):
        return True
    met = fired(reader.instrument, reader.readable_values(row))
    return any(rule.kind != "flag" for rule, _figure in met)


def _may_be_urgent(reader: FormReader, row: Row) -> bool:
    """Whether an item that can raise an urgent alert has a cell that is no known answer."""
    items = {rule.item for rule in reader.instrument.alerts if rule.item and rule.kind != "flag"}
    filled = {item for item in items if reader.table.cell(row, item)}
    return bool(filled and filled - reader.readable_values(row).keys())
