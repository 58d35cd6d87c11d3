"""Writes the table with a row for each patient as CSV, as a workbook or for SPSS."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import IO

from bot.errors import RefusedError
from bot.language import N_
from bot.message import width
from bot.reports.export import spss, xlsx_file
from bot.reports.export.columns import RESERVED, Column, Names
from bot.reports.export.csv_file import Row, cells, one_line, write_csv
from bot.reports.export.patient_table import (
    STATUSES,
    PatientRow,
    PatientTable,
    consent_columns,
    field_columns,
    time_point_columns,
)

_MOST_COLUMNS = 16_384  # Excel's limit
_Columns = list[Column[PatientRow]]


def _columns(table: PatientTable, *, for_spss: bool = False) -> _Columns:
    """Return the table's columns. A field whose name is another column's gets a number."""
    _ = table.words
    patient: Column[PatientRow] = Column("patient", _("Patient"), "text", lambda row: row.patient)
    timed = time_point_columns(table)
    consents = consent_columns(table)
    names = Names(column.name.lower() for column in (patient, *timed, *consents))
    fields = []
    for place, column in enumerate(field_columns(table), 1):
        wanted = _spss_name(column.name, place) if for_spss else one_line(column.name)
        free = names.take(wanted.lower())  # to SPSS, Arm and arm are one name
        fields.append(replace(column, name=wanted if free == wanted.lower() else free))
    return [patient, *fields, *timed, *consents]


def _spss_name(name: str, place: int) -> str:
    """Return a field's name as SPSS takes it in any locale, or else one made from its place."""
    joined = "_".join(name.replace("-", " ").split())
    is_valid = re.fullmatch("[A-Za-z][A-Za-z0-9_]*", joined)
    return joined if is_valid and not RESERVED.fullmatch(joined.lower()) else f"field_{place}"


def _rows(table: PatientTable, columns: _Columns) -> Iterator[Row]:
    """Yield each patient's cells."""
    return (cells(columns, row) for row in table.rows)


def _write_csv(table: PatientTable, file: IO[bytes]) -> None:
    """Write the table as CSV."""
    columns = _columns(table)
    write_csv([column.name for column in columns], _rows(table, columns), file)


def _write_sav(table: PatientTable, file: IO[bytes]) -> None:
    """Write the table as an SPSS file."""
    columns = _columns(table, for_spss=True)
    spss.write_table(columns, _rows(table, columns), file)


def _write_xlsx(table: PatientTable, file: IO[bytes]) -> None:
    """Write a workbook of the table, the flow of participants and a codebook.

    Refuses a table with more columns than Excel holds.
    """
    from openpyxl import Workbook

    _ = table.words
    columns = _columns(table)
    if len(columns) > _MOST_COLUMNS:
        raise RefusedError(
            N_("Too many columns for Excel: choose one questionnaire, or export as CSV.")
        )
    book = Workbook(write_only=True)
    xlsx_file.add_data(book, columns, _rows(table, columns))
    headings = [
        _("Time point"),
        _("Patients enrolled"),
        *map(_, STATUSES.values()),
        _("Not planned"),
    ]
    xlsx_file.add_sheet(book, "flow", {each: width(each) + 3 for each in headings}, _flow(table))
    xlsx_file.add_codebook(book, columns, _)
    book.save(file)


def _flow(table: PatientTable) -> Iterator[Row]:
    """Yield, for each time point, how many are enrolled and how many stand in each status."""
    if not table.time_points:
        yield None, len(table.rows)
    for point in table.time_points:
        standings = (row.standing(point) for row in table.rows)
        counts = Counter(each.status if each else None for each in standings)
        yield point, len(table.rows), *(counts[status] for status in STATUSES), counts[None]


WRITERS: dict[str, Callable[[PatientTable, IO[bytes]], None]] = {
    "csv": _write_csv,
    "wide": _write_csv,
    "xlsx": _write_xlsx,
    "sav": _write_sav,
}
