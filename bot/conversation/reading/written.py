"""Reads a reply to a measure, a date or a text. What is in doubt is confirmed or asked again."""

import datetime as dt
import re
from contextlib import suppress

from bot.conversation.reading.expected import Reading
from bot.conversation.reading.numerals import whole_number
from bot.conversation.reading.tokens import tokenise
from bot.errors import RefusedError
from bot.instruments.item import Item
from bot.instruments.kinds.date import YEARS
from bot.instruments.kinds.measure import Measure, plain_form
from bot.instruments.kinds.text import text_code
from bot.language import N_

_LEAD = re.compile(r"^(?:it['’]?s |it is |it was |is |was |on |the |是|为|:| )+")
_HEDGE = re.compile(r"^(?:about|around|roughly|maybe|大概|大约|约|差不多|好像)是? ?|(?:左右|吧)$")
_POINT = re.compile(r" point |点")
_END = ".。! "

_MONTHS = "january february march april may june july august september october november december"
_DAYS_AHEAD = {"yesterday": -1, "today": 0, "tomorrow": 1}
_DAYS_AHEAD |= {"前天": -2, "昨天": -1, "今天": 0, "明天": 1, "后天": 2}
_YEARS_AHEAD = {"去": -1, "今": 0, "明": 1}
_CHINESE_DATE = re.compile(r"(?:(?P<year>\w+?)年)?(?P<month>\w+?)月(?P<day>\w+?)[日号]?")
_YEAR_FIRST = re.compile(r"([0-9]{4})(?:[-/. ]([0-9]{1,2})[-/. ]([0-9]{1,2})|([0-9]{2})([0-9]{2}))")
_YEAR_LAST = re.compile(r"([0-9]{1,2})[-/. ]([0-9]{1,2})(?:[-/. ]([0-9]{4}|[0-9]{2}))?")
_DAY = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?"
_MONTH = r"(?P<month>[a-z]{3,9})\.?"
_YEAR = r"(?:[-, ]+(?P<year>[0-9]{4}))?"
_NAMED_MONTH = (
    re.compile(rf"{_DAY}(?: of)?[- ]?{_MONTH}{_YEAR}"),
    re.compile(rf"{_MONTH} ?(?:the )?{_DAY}{_YEAR}"),
)
_NO_DATE = N_("I could not read that as a date. Please write it like 2027-03-05.")
_TWO_DATES = N_("That could be more than one date. Please put the year first, like 2027-03-05.")


def read_written(text: str, item: Item, today: dt.date | None) -> Reading:
    """Read a reply to a measure, date or text. An unclear reading has its reason.

    Without `today`, a date needs its year.
    """
    try:
        if item.kind == "text":
            return Reading("answer", text_code(text))
        core, is_hedged = _core(text, item)
        code, is_sure = _measure(core, item) if item.kind == "measure" else _date(core, today)
    except RefusedError as reason:
        return Reading("unclear", reason=reason)
    return Reading("answer" if is_sure and not is_hedged else "confirm", code)


def _core(text: str, item: Item) -> tuple[str, bool]:
    """Return a reply without the item's name and fillers, and whether it was hedged."""
    core = plain_form(text).rstrip(_END)
    for name in item.name.wordings:
        core = core.removeprefix(plain_form(name))
    core, hedges = _HEDGE.subn("", _LEAD.sub("", core))
    return core.strip(), bool(hedges)


def _measure(core: str, item: Item) -> tuple[str, bool]:
    """Return a measure's code and whether it is sure, or refuse the reply."""
    kind = Measure(item)
    number = kind.without_unit(core)
    # A Chinese keyboard gives 。 for the point.
    pointed = re.sub("(?<=[0-9])。(?=[0-9])", ".", number)
    return kind.read(_in_digits(pointed) or pointed), pointed == number


def _in_digits(words: str) -> str | None:
    """Return a number such as 五点六 or "five point six" in digits, or None."""
    before, *after = _POINT.split(words)
    whole = whole_number(tokenise(before))
    if whole is None or len(after) > 1:
        return None
    if not after:
        return str(whole)
    decimals = _digit_by_digit(after[0])
    return f"{whole}.{decimals}" if decimals else None


def _digit_by_digit(words: str) -> str | None:
    """Return digits that are said one at a time, as in 二零二七, or None."""
    found = [whole_number((each,)) for each in re.findall(r"[a-z]+|\S", words)]
    if any(digit is None or digit > 9 for digit in found):
        return None
    return "".join(map(str, found))


def _date(core: str, today: dt.date | None) -> tuple[str, bool]:
    """Return a date's code and whether it is sure, or refuse the reply.

    Without a year it is the nearest such day, which is not sure.
    """
    if today and core in _DAYS_AHEAD:
        return (today + dt.timedelta(days=_DAYS_AHEAD[core])).isoformat(), False
    year, month, day = _date_parts(core)
    if year.isdigit():
        years = [int(year)]
    elif today is None:
        raise RefusedError(N_("Please give the year too, like 2027-03-05."))
    else:
        ahead = [_YEARS_AHEAD[year]] if year else list(_YEARS_AHEAD.values())
        years = [today.year + each for each in ahead]
    days = []
    for each in years:
        with suppress(ValueError):
            days += [dt.date(each, month, day)] if each in YEARS else []
    if not days:
        raise RefusedError(N_("There is no such day. Please check the date."))
    return min(days, key=lambda each: abs(each - (today or each))).isoformat(), year.isdigit()


def _date_parts(core: str) -> tuple[str, int, int]:
    """Return a date's year, month and day. The year is digits, a key of `_YEARS_AHEAD`, or "".

    Refuses what is no date, and figures that could be read as two different dates.
    """
    if found := _YEAR_FIRST.fullmatch(core):
        year, month, day = filter(None, found.groups())
        return year, int(month), int(day)
    if found := _YEAR_LAST.fullmatch(core):
        low, high = sorted((int(found[1]), int(found[2])))
        if len(found[3] or "") == 2 or low < high <= 12:
            raise RefusedError(_TWO_DATES)
        return found[3] or "", low, high
    for found in filter(None, (pattern.fullmatch(core) for pattern in _NAMED_MONTH)):
        for number, name in enumerate(_MONTHS.split(), 1):
            if name.startswith(found["month"]):
                return found["year"] or "", number, int(found["day"])
    if found := _CHINESE_DATE.fullmatch(core.replace(" ", "")):
        return _chinese_date_parts(found)
    raise RefusedError(_NO_DATE)


def _chinese_date_parts(found: re.Match[str]) -> tuple[str, int, int]:
    """Return the year, month and day of a date such as 2027年3月5日 or 明年三月五号.

    Refuses a number that cannot be read, and a year in figures that has not four of them.
    """
    month = whole_number(tokenise(found["month"].lstrip("0")))
    day = whole_number(tokenise(found["day"].lstrip("0")))
    year = found["year"] or ""
    if year and year not in _YEARS_AHEAD:
        year = _digit_by_digit(year) or ""
        if len(year) != 4:
            raise RefusedError(_NO_DATE)
    if month is None or day is None:
        raise RefusedError(_NO_DATE)
    return year, month, day
