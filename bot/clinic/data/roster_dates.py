"""The columns of a roster that hold a patient's dates, and the rows that tell of a death."""

import datetime as dt
import re

from bot.clinic.data.imports import dates_in
from bot.clinic.patient_dates import Dates, discharge_doubt, new_mistakes
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, folded
from bot.spreadsheets.choices import NOT_READ, listed
from bot.spreadsheets.dates import may_be_century_late
from bot.spreadsheets.layout.blocks import Row
from bot.spreadsheets.records import ROSTER_ELSE, says_no
from bot.spreadsheets.table import Table
from bot.spreadsheets.upload import Faults, Upload, placed, quotable

# A Patient's fields, each with its column.
DATE_COLUMNS = {
    "born_on": "born",
    "stroke_on": "stroke",
    "home_since": "discharged",
    "died_on": "died",
}
_YES = ("1", "y", "yes", "true", "是")
_DEAD = re.compile(
    r"\d?(患者|病人|院内|院外|自动出院后|出院后|经?抢救无效)*已?(死亡|去世|过世|离世|病故|身故|往生|已故)"
    r"|\b\d{0,2}(patient ?)?(deceased|dead|died|death|passed ?away)\b",
    re.IGNORECASE,
)
# Folded headings, each with the folded cells that tell of a death under it.
_DEAD_UNDER = {
    r"(patient|vital|discharge)?(status|outcome|disposition)": r"\d*expired|rip",
    r"(is|still)?(alive|living)|(是否)?(存活|健在|在世|生存)": r"0|n|no|false|否",
    r"离院方式": r"5",  # the code for a death on the mainland's front sheet
}
# DOD may also be the date of discharge, so it is not read as either.
_ABOUT_DEATH = re.compile(r"dod|(deceased|death)date\w+|causeofdeath|死亡原因|死因")


def read_dates(
    work: Work, upload: Upload, table: Table, faults: Faults
) -> dict[int, dict[str, dt.date]]:
    """Return the dates that each row gives, by row number and then by the Patient's field.

    An unreadable date, or a death with no day, is added to `faults`. A birth that may be a century
    late gets a warning.
    """
    found: dict[int, dict[str, dt.date]] = {row.number: {} for row in table.rows}
    for row in table.rows:
        cell = table.cell(row, "died")
        if folded(cell) in _YES or _DEAD.fullmatch(folded(cell)):
            faults.add(_undated_death(cell), row.number, table.heading("died"))
    for name, column in DATE_COLUMNS.items():
        for number, day in dates_in(upload, table, column, faults, work=work).items():
            found[number][name] = day
    young = [
        number
        for number, dates in found.items()
        if "born_on" in dates and may_be_century_late(dates["born_on"], work.now.date())
    ]
    message = N_("These patients would be children. Check the century of birth: row {rows}.")
    table.understood.warn_of_rows(young, message, rows=listed(young, len(young)))
    return found


def check_dates(
    work: Work, table: Table, number: int, stored: Dates, given: Dates, faults: Faults
) -> None:
    """Add a fault if a row's dates are impossible, and a warning if its discharge is doubtful.

    The `given` dates are judged together with those already `stored` for the patient.
    """
    dates = {**stored, **given}
    for mistake in new_mistakes(work, stored, dates)[:1]:
        name = [each for each in mistake.fields if each in given][-1]
        faults.add(mistake.cause, number, table.heading(DATE_COLUMNS[name]))
    doubt = discharge_doubt(dates)
    if doubt and dates != stored:
        table.understood.warn_of_row(number, placed(doubt, number))


def warn_of_skipped_deaths(table: Table) -> None:
    """Warn of the skipped rows that tell of a death, since messages to those patients go on."""
    understood = table.understood
    headings = [folded(column.heading) for column in understood.columns]
    died = table.columns.get("died")
    numbers = [
        number
        for number in understood.skipped
        if any(
            not says_no(cell) if place == died else _tells_of_death(headings[place], folded(cell))
            for place, cell in enumerate(understood.cells[number])
            if cell
        )
    ]
    message = N_("A skipped row tells of a death, which is not recorded from it: row {rows}.")
    understood.warn_of_rows(numbers, message, rows=listed(numbers, len(numbers)))


def _undated_death(cell: str) -> RefusedError:
    """Return the refusal of a cell that tells of a death without its day."""
    cause = N_(
        "'{cell}' says that the patient has died. Give the day in a column "
        "“date of death”, or delete the row."
    )
    return RefusedError(cause, cell=quotable(cell))


def _tells_of_death(heading: str, cell: str) -> bool:
    """Return whether a cell says that its patient is dead. Both arguments are folded."""
    if _DEAD.fullmatch(cell):
        return True
    if ROSTER_ELSE.get(heading) == "died" or _ABOUT_DEATH.fullmatch(heading):
        return not says_no(cell)
    return any(
        re.fullmatch(headings, heading) and re.fullmatch(cells, cell)
        for headings, cells in _DEAD_UNDER.items()
    )


def check_undated_death(table: Table, row: Row, faults: Faults) -> None:
    """Add a fault if another column says that the patient has died, or warn if it may.

    This keeps a dead patient from being enrolled as living.
    """
    understood = table.understood
    for column, cell in zip(understood.columns, row.cells, strict=True):
        is_ignored = understood.choices.columns.get(column.key) == NOT_READ
        if not cell or is_ignored or column.meaning not in (None, "name", "communication"):
            continue
        heading = column.heading or f"#{column.letter}"
        if _tells_of_death(folded(column.heading), folded(cell)):
            faults.add(_undated_death(cell), row.number, heading)
            return
        if _DEAD.search(cell):
            message = N_("'{cell}' speaks of a death. No death is recorded from it.")
            doubt = RefusedError(message, cell=quotable(cell))
            understood.warn_of_row(row.number, placed(doubt, row.number, heading))
