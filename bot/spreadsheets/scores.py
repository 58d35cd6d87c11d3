"""A table of paper forms, with each form's scores beside it."""

from collections.abc import Callable, Iterator, Sequence

from bot.instruments.model import Instrument
from bot.instruments.route import Values, item_values
from bot.instruments.scoring import Number, Scored, score_form
from bot.spreadsheets.forms import read_forms
from bot.spreadsheets.table import Table
from bot.spreadsheets.upload import Faults, Upload

NOTES = "score_notes"


def score_sheet(
    upload: Upload,
    instruments: list[Instrument],
    alerts_for: Callable[[str], Sequence[str]] | None = None,
) -> tuple[Table, list[list[str]]]:
    """Score a table of forms. Return it as read, and its rows with scores and notes added.

    The first of those rows is the header. The file is refused unless every row can be scored.
    `alerts_for` names the kinds of danger in a free text, for the notes.
    """
    table, readers = read_forms(upload, instruments)
    names = [name for instrument in instruments for name in instrument.score_ids]
    sheet = [[*table.header.cells, *names, NOTES]]
    faults = Faults()
    for row in upload.track(table.rows, "Scoring"):
        figures: list[str] = []
        notes: list[str] = []
        for reader in readers:
            values = item_values(reader.instrument, reader.answers(row, faults))
            notes += _risks(reader.instrument, values)
            for item, text in reader.free_texts(row).items():
                kinds = alerts_for(text) if alerts_for else ()
                notes += [f"{item} words: {kind.replace('_', ' ')}" for kind in kinds]
            for scored in score_form(reader.instrument, values):
                figures.append(_figure(scored, scored.value))
                if scored.score.band_id:
                    figures.append(scored.band.id if scored.band else "")
                notes += _gaps(scored)
            notes += _unrated(reader.instrument, values)
        sheet.append([*row.cells, *figures, "; ".join(notes)])
    faults.refuse_if_any()
    return table, sheet


def _figure(scored: Scored, value: Number | None) -> str:
    """Format a score for its cell: two decimals for a mean, and "" for no value."""
    if value is None:
        return ""
    return f"{value:.2f}" if scored.score.rule == "mean" else str(value)


def _risks(instrument: Instrument, values: Values) -> Iterator[str]:
    """Yield a note for each item with an urgent alert rule that meets it or is unanswered."""
    unrated = {option.value for option in instrument.unrated}
    for rule in instrument.alerts:
        if rule.item and rule.item in values and rule.kind != "flag":
            value = values[rule.item]
            if value is None:
                yield f"{rule.item} unanswered"
            elif rule.fires_at(value) and value not in unrated:
                yield f"{rule.item} positive"


def _unrated(instrument: Instrument, values: Values) -> Iterator[str]:
    """Yield a note for each item that has a code such as "not applicable"."""
    for option in instrument.unrated:
        words = option.code.replace("_", " ")
        yield from (f"{item} {words}" for item, value in values.items() if value == option.value)


def _gaps(scored: Scored) -> Iterator[str]:
    """Yield a note if the score is prorated, or its possible range if it cannot be given."""
    if scored.prorated:
        yield f"{scored.score.id} prorated from {len(scored.rated)} answers"
    elif scored.value is None and scored.rated:
        low, high = (_figure(scored, end) for end in scored.possible)
        yield f"{scored.score.id} between {low} and {high}"
