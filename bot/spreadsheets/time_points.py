"""Reads the time point that a paper form names, such as "3 months" or 入院."""

import re
import unicodedata

from bot.errors import RefusedError
from bot.language import N_, folded, simplified
from bot.spreadsheets.table import Table, headings
from bot.spreadsheets.upload import quotable

_NAMED = headings(
    admission="admission|at admission|on admission|入院|入院时|入院评定|入院评估|入科",
    discharge="discharge|at discharge|on discharge|出院|出院时|出院前|出院评定|出院评估|出科",
) | dict.fromkeys(
    map(folded, ("baseline", "at baseline", "enrolment", "enrollment", "基线", "入组", "入组时")),
    "0d",
)
_UNITS = headings(
    d="d|day|days|天|日",
    w="w|wk|wks|week|weeks|周|星期|个星期",
    m="m|mo|mos|mth|mths|month|months|月|个月",
    y="y|yr|yrs|year|years|年",
)
_ENGLISH = "one two three four five six seven eight nine ten eleven twelve"
_CHINESE = "一二三四五六七八九"
_NUMBERS = (
    {word: n for n, word in enumerate(_ENGLISH.split(), 1)}
    | {
        f"{tens}{unit}": 10 * t + u
        for t, tens in enumerate(["", "十", *(f"{each}十" for each in _CHINESE[1:])])
        for u, unit in enumerate(["", *_CHINESE])
        if t or u
    }
    | {"两": 2}
)
_NUMBER = rf"(?P<n>[0-9]{{1,3}}|{'|'.join(_NUMBERS)})"
_UNIT = rf"(?P<unit>{'|'.join(_UNITS)})"
_BEFORE = r"(?:at |随访|(?:出院|入院|入组|发病|卒中|中风|治疗)后)? ?第?"
_AFTER = r" ?(?:follow[- ]?up|visit|随访|后|时|(?:after|post)[- ](?:discharge|stroke|admission))?"
_PERIODS = [
    re.compile(f"{_BEFORE}{middle}{_AFTER}")
    for middle in (f"{_NUMBER}[ _-]?{_UNIT}", f"{_UNIT}[ _]?{_NUMBER}")
]
_LONGEST = 999  # as in a protocol


def read_time_point(cell: str) -> str:
    """Return a cell's time point as it is stored, such as `4w` or `admission`, or refuse it."""
    if found := _time_point(cell):
        return found
    if cell.strip().isdecimal():
        cause = N_("The time point '{cell}' has no unit. Write days, weeks or months, such as 4w.")
    else:
        cause = N_(
            "'{cell}' is not a time point. Write admission, discharge, baseline, or a whole "
            "number of days, weeks or months, such as 90d, 4w or 3m."
        )
    raise RefusedError(cause, cell=quotable(cell))


def warn_of_time_points(table: Table) -> None:
    """Warn if an unread column seems to hold time points, which outcomes would then lack."""
    if "time_point" in table.columns:
        return
    for place, column in enumerate(table.understood.columns):
        cells = set() if column.meaning else {row.cells[place] for row in table.rows} - {""}
        if cells and all(map(_time_point, cells)):
            message = N_("Column {column} seems to hold time points. If so, head it “time point”.")
            table.understood.warn(message, column=quotable(column.heading) or f"#{column.letter}")


def _time_point(cell: str) -> str | None:
    """Return the time point that a cell names, or None."""
    if named := _NAMED.get(folded(cell[:60])):
        return named
    # Punctuation counts here: "3-6 months" is not 36 months.
    text = " ".join(simplified(unicodedata.normalize("NFKC", cell[:60])).lower().split())
    text = text.replace("半年", "6个月")
    found = next(filter(None, (each.fullmatch(text) for each in _PERIODS)), None)
    if found is None:
        return None
    n = _NUMBERS.get(found["n"]) or int(found["n"])
    unit = _UNITS[found["unit"]]
    if unit == "y":
        n, unit = 12 * n, "m"
    if n > _LONGEST:
        return None
    return f"{n}{unit}" if n else "0d"
