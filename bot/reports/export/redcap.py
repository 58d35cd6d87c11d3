"""An export for REDCap: a record for each patient, and a repeating instrument for each flow."""

from collections.abc import Iterator
from dataclasses import replace
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from bot.instruments.kinds.measure import digits
from bot.language import N_
from bot.reports.export.columns import Column, Form, Names, forms_of, sitting_columns
from bot.reports.export.csv_file import Row, form_cells, one_line, write_csv
from bot.reports.export.dataset import Dataset, Record

_DICTIONARY = [
    "Variable / Field Name",
    "Form Name",
    "Section Header",
    "Field Type",
    "Field Label",
    "Choices, Calculations, OR Slider Labels",
    "Field Note",
    "Text Validation Type OR Show Slider Number",
    "Text Validation Min",
    "Text Validation Max",
    "Identifier?",
    "Branching Logic (Show field only if...)",
    "Required Field?",
    "Custom Alignment",
    "Question Number (surveys only)",
    "Matrix Group Name",
    "Matrix Ranking?",
    "Field Annotation",
]
_VALIDATION = {
    "integer": "integer",
    "decimal": "number",
    "moment": "datetime_seconds_ymd",
    "date": "date_ymd",
}
_FIRST_FORM = "patient"  # holds the record id, which cannot be in a repeating instrument


def write_redcap(dataset: Dataset, file: IO[bytes]) -> None:
    """Write a ZIP of REDCap's data dictionary and records."""
    forms = _forms(dataset)
    fields = [column.name for form in forms for column in _with_status(form).columns]
    header = ["record_id", "redcap_repeat_instrument", "redcap_repeat_instance", *fields]
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        with archive.open("data_dictionary.csv", "w") as member:
            write_csv(_DICTIONARY, _dictionary(dataset, forms), member)
        with archive.open("records.csv", "w", force_zip64=True) as member:
            write_csv(header, _records(dataset, forms), member)


def _forms(dataset: Dataset) -> list[Form]:
    """Return the export's forms, with names that REDCap accepts.

    A field belongs to one instrument, so each has its own copy of the sitting's columns.
    """
    shared = [c for c in sitting_columns(dataset) if c.name not in ("patient", "flow", "version")]
    titles = Names([_FIRST_FORM])
    forms = [replace(form, name=titles.take(form.name)) for form in forms_of(dataset)]
    names = Names(f"{title}_complete" for title in titles.taken)
    own = [[replace(c, name=names.take(c.name)) for c in form.columns] for form in forms]
    return [
        replace(
            form,
            columns=[replace(c, name=names.take(f"{form.name}_{c.name}")) for c in shared] + items,
        )
        for form, items in zip(forms, own, strict=True)
    ]


def _with_status(form: Form) -> Form:
    """Return the form with REDCap's `_complete` column added."""

    def status(record: Record) -> int:
        """Return REDCap's code for the form: 2 if it is complete, and otherwise 0."""
        return 2 if record.result.status == "completed" else 0

    complete = Column(f"{form.name}_complete", "", "integer", status)
    return replace(form, columns=[*form.columns, complete])


def _dictionary(dataset: Dataset, forms: list[Form]) -> Iterator[Row]:
    """Yield the rows of REDCap's data dictionary: the record id, then each form's fields."""
    label = dataset.words(N_("Patient"))
    is_identifier = "" if dataset.deidentified else "y"
    yield ["record_id", _FIRST_FORM, "", "text", label, *[""] * 5, is_identifier, *[""] * 7]
    for form in forms:
        for column in form.columns:
            yield [column.name, form.name, "", *_field(column), *[""] * 8]


def _field(column: Column[Record]) -> Row:
    """Return a column's dictionary cells: type, label, choices, note, validation and limits."""
    label = one_line(column.label)
    note = one_line(column.note)
    labels = {key: one_line(text).replace("|", "/") for key, text in column.labels.items()}
    if column.is_choice:
        choices = " | ".join(f"{key}, {text}" for key, text in labels.items())
        # REDCap ignores a leading space, and a spreadsheet then sees no formula in "-1, ...".
        return "radio", label, f" {choices}" if choices[0] == "-" else choices, note, "", "", ""
    note = " ".join([note, *(f"{key} = {text};" for key, text in labels.items())]).strip(" ;")
    ends = [*(column.scale or ()), *column.unrated]
    low, high = (digits(min(ends)), digits(max(ends))) if ends else ("", "")
    return "text", label, "", note, _VALIDATION.get(column.kind, ""), low, high


def _records(dataset: Dataset, forms: list[Form]) -> Iterator[Row]:
    """Yield the rows of REDCap's records.csv, one for each result.

    A row that holds only the patient's id comes before each patient's first result.
    """
    forms = [_with_status(form) for form in forms]
    blank = [None] * sum(len(form.columns) for form in forms)
    seen = set()
    for record in dataset:
        patient = record.result.patient
        if patient not in seen:
            seen.add(patient)
            yield [patient, None, None, *blank]
        name = next(form.name for form in forms if form.holds(record))
        yield [patient, name, record.instance, *form_cells(forms, record)]
