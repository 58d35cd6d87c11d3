"""Dates as people and spreadsheets write them. Day and month are never guessed."""

import datetime as dt
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress

from bot.errors import RefusedError
from bot.language import N_
from bot.spreadsheets.upload import DateOrder, quotable

_MONTHS = "january february march april may june july august september october november december"
_TIME = re.compile(
    r"[ t,]*(上午|下午)? ?(?<!\d)\d\d?:\d\d[\d:. ]*([ap]m|上午|下午)?"
    r" ?(z|utc|gmt|[a-z]{1,3}[sd]?t)?([-+][\d:]+)?$"
)
_WEEKDAY = re.compile(r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(星期|周|週)[一二三四五六日天]")
_NOISE = re.compile(r"(?<=\d)(st|nd|rd|th)\b|\bof\b|(中[华華])?民[国國]|[-/.,年月日号號()]")
_EXCEL_ZERO = dt.date(1899, 12, 30)
_REPUBLIC = 1911  # Taiwan counts years from here, so 115 is 2026
_YEARS = range(1980, 2100)  # outside these it is a slip, or a number that is no date
_BIRTH_YEARS = range(1900, 2100)
_OLDEST = 110  # a year of birth with two digits is the earliest that makes no one older
_OF_REPUBLIC = re.compile(r"民[国國]|^[01]\d\d ?[-/.年]|^[01]\d{6}$")


def order_shown(cells: Iterable[str]) -> DateOrder | None:
    """Return "dmy" or "mdy" if a day above 12 shows the order of these dates, or else None.

    Dates that show both orders give None too.
    """
    shown: set[DateOrder] = set()
    for parts in map(_parts, set(cells)):
        if [len(part) for part in parts[2:]] == [4] and all(map(str.isdecimal, parts)):
            first, second = int(parts[0]), int(parts[1])
            if min(first, second) <= 12 < max(first, second) <= 31:
                shown.add("dmy" if first > 12 else "mdy")
    return shown.pop() if len(shown) == 1 else None


def may_be_swapped(cells: dict[int, str]) -> list[int]:
    """Return the numbers of the rows whose day and month Excel may have swapped.

    Excel leaves 14/03 as text where it expects the month first, but turns 05/03 into 3 May. So rows
    are returned only if the column also has a date left as text.
    """
    split = {row: _parts(cell) for row, cell in cells.items() if cell}
    if not any(len(p) == 3 and len(p[0]) <= 2 and "".join(p).isdecimal() for p in split.values()):
        return []
    days = {}
    for row, parts in split.items():
        with suppress(RefusedError):
            if parts and len(parts[0]) in (4, 5):
                days[row] = read_date(cells[row], None)
    return [row for row, day in days.items() if day.month != day.day <= 12]


def shows_republic(cells: Iterable[str]) -> bool:
    """Whether any of these dates or headings is in the Republic of China's calendar."""
    return any(map(_OF_REPUBLIC.search, cells))


def has_short_year(cell: str) -> bool:
    """Whether a date's year has at most two digits, and is not marked as Taiwan's."""
    parts = _parts(cell)
    is_short = len(parts) == 3 and all(len(part) < 3 or part.isalpha() for part in parts)
    return is_short and not shows_republic([cell])


def may_begin_with_year(cell: str) -> bool:
    """Whether a date of three short figures, like 26/12/10, could have its year first."""
    figures = [int(part) for part in _parts(cell) if part.isdecimal() and len(part) < 3]
    return len(figures) == 3 and figures[1] <= 12 and figures[2] <= 31


def may_be_century_late(born: dt.date, today: dt.date) -> bool:
    """Whether a birth date is in the last ten years, and so may be a century too late.

    A spreadsheet reads the year 25 as 2025, though the patient may have been born in 1925.
    """
    return 0 <= today.year - born.year <= _OLDEST - 100


def read_date(
    cell: str,
    order: DateOrder | None,
    *,
    is_birth: bool = False,
    is_republic: bool = False,
    today: dt.date | None = None,
) -> dt.date:
    """Read a cell as a date, and refuse one that is implausible or can be read in two ways.

    `order` says whether the day or the month comes first. `is_birth` allows years back to 1900, and
    `is_republic` says that a leading year of two digits may be in Taiwan's calendar.
    """
    parts = _parts(cell)
    this_year = (today or dt.datetime.now(dt.UTC)).year
    earliest = this_year - (_OLDEST if is_birth else 98)
    try:
        if _has_short_republic_year(parts, cell, order, is_birth, is_republic):
            parts[0] = parts[0].zfill(3)
        day = _date(parts, order, cell, earliest)
    except (ValueError, OverflowError):
        day = None
    if day is None or day.year not in (_BIRTH_YEARS if is_birth else _YEARS):
        cause = N_("'{cell}' is not a date. Write it like 2026-03-05.")
        raise RefusedError(cause, cell=quotable(cell))
    return day


def _parts(cell: str) -> list[str]:
    """Split a date into its parts, without any weekday or time."""
    text = unicodedata.normalize("NFKC", cell[:60]).lower()
    if serial := re.fullmatch(r"(\d{5}|\d{7,8})([.,]\d+)?", text):
        return [serial[1]]
    return _NOISE.sub(" ", _TIME.sub("", _WEEKDAY.sub("", text).strip())).split()


def _has_short_republic_year(
    parts: list[str], cell: str, order: DateOrder | None, is_birth: bool, is_republic: bool
) -> bool:
    """Whether the first part is a year of one or two digits in Taiwan's calendar."""
    if len(parts) != 3 or not all(part.isdecimal() and len(part) < 3 for part in parts):
        return False
    year = int(parts[0])
    is_first = "年" in cell or year > 31 or (order is None and may_begin_with_year(cell))
    is_possible = is_birth or _REPUBLIC + year in _YEARS
    return shows_republic([cell]) or (is_republic and is_first and is_possible)


def _date(parts: list[str], order: DateOrder | None, cell: str, earliest: int) -> dt.date:
    """Build a date from an Excel serial number, a run of digits, or three parts.

    Refuse it if day and month could be swapped and no `order` is given, and raise ValueError if it
    is no date. A year of two digits falls on or after `earliest`.
    """
    if len(parts) == 1 and len(parts[0]) == 5:
        return _EXCEL_ZERO + dt.timedelta(days=int(parts[0]))
    if len(parts) == 1 and len(parts[0]) in (7, 8):
        parts = [parts[0][:-4], parts[0][-4:-2], parts[0][-2:]]
    first, second, last = parts
    if (len(first) in (3, 4) and first.isdecimal()) or "年" in cell:
        return dt.date(_year(first, earliest), _month(second), int(last))
    if first.isalpha() or second.isalpha():
        order = "mdy" if first.isalpha() else "dmy"
    elif order is None:
        day, month = int(first), int(second)
        if len(last) != 4 or (max(day, month) <= 12 and day != month):
            cause = N_(
                "'{cell}' can be read as more than one date. Write it like 2026-03-05, "
                "or give the order with --dates dmy or --dates mdy."
            )
            raise RefusedError(cause, cell=quotable(cell))
        order = "dmy" if day > 12 else "mdy"
    first, second = (first, second) if order == "dmy" else (second, first)
    return dt.date(_year(last, earliest), _month(second), int(first))


def _year(part: str, earliest: int) -> int:
    """Return the full year: two digits fall on or after `earliest`, and three are Taiwan's."""
    if len(part) == 2:
        return earliest + (int(part) - earliest) % 100
    return int(part) + (_REPUBLIC if len(part) == 3 else 0)


def _month(part: str) -> int:
    """Return a month's number from its figure, or from its English name or abbreviation."""
    named = (n for n, name in enumerate(_MONTHS.split(), 1) if part[2:] and name.startswith(part))
    return next(named, None) or int(part)
