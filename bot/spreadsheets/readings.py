"""Reads a paper form's cell as a measure, a date, a text or several choices."""

import re

from bot.errors import RefusedError
from bot.instruments.item import NONE_TICKED, Item
from bot.instruments.kinds.measure import Measure
from bot.instruments.kinds.text import text_code
from bot.language import N_, folded
from bot.spreadsheets.choices import listed
from bot.spreadsheets.dates import read_date
from bot.spreadsheets.layout.items import unambiguous
from bot.spreadsheets.upload import DateOrder, quotable

_BETWEEN_TICKS = re.compile("[,;|┋，；、\n]")
_NO_TICKS = (NONE_TICKED, "None of these", "无", "都没有", "以上都没有")


def read_cell(item: Item, cell: str, order: DateOrder | None) -> str:
    """Return the answer code of a cell, or refuse it. `order` is that of a date's day and month."""
    if item.kind == "text":
        return text_code(cell)
    if item.kind == "measure":
        return Measure(item).read(cell)
    if item.kind == "date":
        # Two digits would be taken for a year that is past, but the day may be still to come.
        if re.fullmatch(r"\d\d?\D+(\d\d?|[^\W\d_]+)\D+\d\d?\D*", cell[:60]):
            raise RefusedError(N_("Please give the year too, like 2027-03-05."))
        return read_date(cell, order, is_birth=True).isoformat()
    return _ticks(item, cell)


def _ticks(item: Item, cell: str) -> str:
    """Return the code of several choices that a cell names by code or label, or refuse it."""
    codes = [option.code for option in item.options]
    known = unambiguous(
        (label, option.code)
        for option in item.options
        for label in (option.code, *option.label.wordings, *option.also)
    )
    whole = folded(cell[:2000])
    parts = [each for each in map(folded, _BETWEEN_TICKS.split(cell[:2000])) if each]
    if parts and all(each in known for each in parts):
        chosen = {known[each] for each in parts}
        return ",".join(code for code in codes if code in chosen)
    if whole in known and not whole.isdigit():  # a label with a comma in it
        return known[whole]
    if whole in map(folded, _NO_TICKS):
        return NONE_TICKED
    cause = N_("'{cell}' is not an answer. Use any of {values}, with ; between them, or 'none'.")
    raise RefusedError(cause, cell=quotable(cell), values=listed(codes, len(codes)))
