"""Rehabot's own exports, which hold the results of every instrument in one table."""

from bot.errors import RefusedError
from bot.language import N_
from bot.spreadsheets.formats.sheet import Sheet
from bot.spreadsheets.layout.blocks import cell_at

SITTING_COLUMNS = ("flow", "status", "respondent", "started")

_REDCAP_FORM = "redcap_repeat_instrument"


def as_wide(sheet: Sheet) -> None:
    """Add a result's own columns, such as flow and status, to a REDCap export, in place.

    In REDCap's table each instrument has its own such columns. Rehabot's export with a row for each
    answer is refused, and any other sheet is left as it is.
    """
    header = sheet[0] if sheet else []
    if {"sitting", "flow", "kind", "item", "value"} <= set(header):
        cause = N_("This export has a row for each answer. Export it again with --wide.")
        raise RefusedError(cause)
    if _REDCAP_FORM not in header or not any(name.endswith("_sitting") for name in header):
        return
    places = {name: place for place, name in enumerate(header)}
    wanted = (*SITTING_COLUMNS[1:], "time_point", "rater")
    own = [each for each in wanted if any(n.endswith(f"_{each}") for n in header)]
    for cells in sheet[1:]:
        if len(cells) == len(header):
            flow = cell_at(cells, places[_REDCAP_FORM])
            cells += [flow, *(cell_at(cells, places.get(f"{flow}_{n}", 1 << 30)) for n in own)]
    header += ["flow", *own]
