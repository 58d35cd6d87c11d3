"""The fields in which a clinician says what a table's columns and labels mean."""

import hashlib
import json
from dataclasses import dataclass, replace

from bot.channels.web.visit import Visit
from bot.instruments.describe import RESPONDENTS
from bot.instruments.item import Item
from bot.instruments.model import Instrument
from bot.language import N_, Words
from bot.spreadsheets.choices import UNANSWERED, Choices, Understood, key_of
from bot.spreadsheets.upload import Upload, quotable

_COLUMNS = {
    "id": N_("Patient ID"),
    "patient": N_("Patient ID"),
    "name": N_("Name"),
    "surname": N_("Surname"),
    "given_name": N_("Given name"),
    "clinician": N_("Clinician"),
    "language": N_("Language"),
    "timezone": N_("Time zone"),
    "admitted": N_("Admission date"),
    "ward": N_("Ward"),
    "discharged": N_("Discharge date"),
    "died": N_("Date of death"),
    "phone": N_("Telephone"),
    "mobile": N_("Mobile number"),
    "email": N_("E-mail"),
    "born": N_("Date of birth"),
    "sex": N_("Sex"),
    "stroke": N_("Date of stroke"),
    "communication": N_("Communication"),
    "caregiver": N_("Caregiver"),
    "caregiver_relationship": N_("Caregiver’s relationship"),
    "caregiver_phone": N_("Caregiver’s telephone"),
    "caregiver_email": N_("Caregiver’s e-mail"),
    "second_caregiver": N_("Second caregiver"),
    "second_caregiver_relationship": N_("Second caregiver’s relationship"),
    "second_caregiver_phone": N_("Second caregiver’s telephone"),
    "date": N_("Date"),
    "respondent": N_("Answered by"),
    "time_point": N_("Time point"),
    "rater": N_("Rater"),
}
_ORDERS = {"bowels-first": N_("Bowels first"), "feeding-first": N_("Feeding first")}
_POSITIONS = {"position": True, "value": False}


@dataclass(frozen=True)
class Label:
    """A cell's text that the clinician can map to one of an item's options."""

    cell: str
    key: str
    options: list[tuple[str, str]]


def with_choices(visit: Visit, upload: Upload) -> Upload:
    """Return the upload with the choices that were made on its preview, if any.

    The preview's form holds every choice, the remembered ones too.
    """
    if not visit.text("previewed"):
        return upload

    def fields(prefix: str) -> dict[str, str]:
        """Return the filled fields with this prefix, by the rest of their names."""
        names = (name for name in visit.form if name.startswith(prefix) and visit.text(name))
        return {name.removeprefix(prefix): visit.text(name) for name in names}

    by_position = _POSITIONS.get(visit.text("figures"))
    order = visit.text("order") or None
    choices = Choices(fields("column-"), fields("label-"), by_position, order)
    # Until a sheet is chosen, no headings are known by which choices could have been recalled.
    is_whole = visit.text("shown-sheet") == visit.text("sheet") and bool(
        visit.text("shown-columns")
    )
    is_whole &= all(map(visit.text, visit.texts("unconfirmed")))
    header_row = visit.number("header-row") or None
    return replace(upload, choices=choices, forget=is_whole, header_row=header_row)


def fingerprint(upload: Upload, choices: Choices) -> str:
    """Return a hash of the settings with which a file is read.

    Comparing it tells whether the settings have changed since the preview.
    """
    settled = [upload.encoding, upload.sheet, upload.dates, upload.header_row, choices.as_json()]
    rows = [upload.corrections, sorted(upload.skipped)]
    # Not `key_of`, to which a corrected capital or space would be no change.
    return hashlib.sha256(json.dumps([settled, rows], sort_keys=True).encode()).hexdigest()


def preview_context(
    understood: Understood, instruments: list[Instrument], _: Words
) -> dict[str, object]:
    """Return the names and options that the preview's drop-down lists offer."""
    items = {item.id: item for instrument in instruments for item in instrument.items}
    names = {name: _(_COLUMNS[name]) if name in _COLUMNS else name for name in understood.meanings}
    for instrument in instruments:
        flow = f"{instrument.name.to(_.language, 'clinician')} " * (len(instruments) > 1)
        for number, item in enumerate(instrument.scored_items, 1):
            name = item.name.to(_.language, "clinician")
            is_single = len(instrument.items) == 1
            names[item.id] = name if is_single else f"{flow}{item.icf or f'{number}.'} {name}"
        if instrument.given_grade:
            names[instrument.given_grade.id] = flow + instrument.given_grade.name.to(_.language)
    labels = [
        Label(quotable(cell), key_of(cell), _options(items[item_id], _))
        for cell, item_id in understood.labels.items()
        if item_id in items
    ]
    return {
        "names": names,
        "labels": list({label.key: label for label in labels}.values()),
        "orders": [(name, _(_ORDERS.get(name, name))) for name in understood.orders],
        "respondents": {name: _(words) for name, words in RESPONDENTS.items()},
    }


def _options(item: Item, _: Words) -> list[tuple[str, str]]:
    """Return the (value, label) pairs to which a cell of this item can be mapped."""
    words: dict[float, str] = {option.value: option.label.to(_.language) for option in item.options}
    values = [(str(value), f"{value} {words.get(value, '')}".strip()) for value in item.values]
    return [("", _("Choose…")), *values, (UNANSWERED, _("Unanswered"))]
