"""Rewords what names a command's flag, to name the control that the page has for it."""

from bot.errors import RefusedError
from bot.language import N_
from bot.spreadsheets.upload import FaultsError

# By a part of the message that names a flag. The first that fits is used.
_WITHOUT_FLAG = {
    "too: choose --by-position": N_(
        "In an earlier file with these headings, 1 was the first option. That changes the "
        "scores, so say it for this file too, under “What the numbers are” below."
    ),
    "too: choose with --order.": N_(
        "An earlier file with these headings had its items in another order. "
        "Say it for this file too, under “Order of the items” below."
    ),
    "--missing, or choose --forget": N_(
        "An earlier file with these headings was read with {choices}, which changes the "
        "results. Keep or change that below, and press “Check again”."
    ),
    "(--forget)": N_("The choices made for an earlier file with these headings are used."),
    "If so, choose with --column": N_(
        "Column {column} seems to say who answered. If so, choose that below."
    ),
    "another with --sheet": N_(
        "Only sheet '{name}' is read. Not read: {names}. You can choose another below."
    ),
    "--order": N_(
        "The numbered items are read in the order {order}. The form is printed in other "
        "orders too: check “Order of the items” below."
    ),
    "--by-position, and otherwise": N_(
        "No answer to {flow} is 0, though its scale starts there. If 1 stands for the "
        "first option, the scores are wrong: choose under “What the numbers are” below."
    ),
    "has no column for": N_(
        "The header has no column for {names}. If it has, choose it under “What each column is” "
        "below."
    ),
    "No header was found": N_(
        "No header was found, with columns such as {names}. Choose under “What each column is” "
        "below."
    ),
    "Choose one with --column": N_(
        "Both '{one}' and '{other}' could be {name}. Choose one under “What each column is” below."
    ),
    "Choose one with --sheet": N_(
        "Several sheets could be meant: {names}. Choose one under “Sheet” below."
    ),
    "--encoding": N_(
        "The file's encoding cannot be told from this text. Save it as UTF-8, or choose under "
        "“Encoding” below."
    ),
    "--dates": N_(
        "'{cell}' can be read as more than one date. Write it like 2026-03-05, or choose under "
        "“Order of dates” below."
    ),
    "with --label or --missing": N_(
        "'{cell}' is not an answer. Use {values}, or leave it empty if unanswered; or explain it "
        "under “What these answers mean” below."
    ),
    "or choose --by-value": N_(
        "'{cell}' is no option’s position. Use 1-{n}, or change “What the numbers are” below."
    ),
    "position, choose --by-position": N_(
        "In '{cell}' the number and the words disagree: the words mean {value}. If the number is "
        "the option’s position, say so under “What the numbers are” below."
    ),
    "--wide": N_("This export has a row for each answer. Export it again as “CSV, wide”."),
}


def for_console(warning: RefusedError) -> RefusedError:
    """Return a refusal or warning that names no flag, in itself or in those that it holds."""
    if isinstance(warning, FaultsError):
        return FaultsError([for_console(each) for each in warning.faults])
    reworded = (message for part, message in _WITHOUT_FLAG.items() if part in warning.message)
    values = {
        name: for_console(value) if isinstance(value, RefusedError) else value
        for name, value in warning.values.items()
    }
    return RefusedError(next(reworded, warning.message), **values)
