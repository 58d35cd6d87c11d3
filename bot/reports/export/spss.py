"""An export as an SPSS file: the wide table, with variable and value labels."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any

from bot.reports.export.columns import Cell, Column
from bot.reports.export.csv_file import Row, one_line, wide_columns, wide_rows
from bot.reports.export.dataset import Dataset
from bot.reports.pdf.drawing_process import drawing_worker

_TYPES = {
    "text": "str",
    "integer": "float",
    "decimal": "float",
    "moment": "datetime64[ns]",
    "date": "datetime64[ns]",
}
_FORMATS = {"integer": "F8.0", "decimal": "F8.{decimals}", "date": "SDATE10"}
# The format's limits: bytes in a label, and values that can be declared missing.
_VARIABLE_LABEL = 255
_VALUE_LABEL = 120
_MISSING = 3


def write_sav(dataset: Dataset, file: IO[bytes]) -> None:
    """Write the wide table as an SPSS file."""
    write_table(wide_columns(dataset), wide_rows(dataset), file)


def write_table(columns: Sequence[Column[Any]], rows: Iterable[Row], file: IO[bytes]) -> None:
    """Write a table as an SPSS file, with its labels and missing-value codes.

    The whole table is held in memory, and the file is built in the worker process.
    """
    data: dict[str, list[Cell]] = {column.name: [] for column in columns}
    for row in rows:
        for column, cell in zip(columns, row, strict=True):
            is_text = column.kind == "text"
            data[column.name].append(("" if cell is None else str(cell)) if is_text else cell)
    options = {
        "column_labels": {each.name: _clip(each.label, _VARIABLE_LABEL) for each in columns},
        "variable_value_labels": {
            each.name: {key: _clip(label, _VALUE_LABEL) for key, label in labels.items()}
            for each in columns
            if (labels := _fitting(each, data[each.name]))
        },
        "missing_ranges": {c.name: list(c.unrated[:_MISSING]) for c in columns if c.unrated},
        "variable_format": {
            c.name: _FORMATS[c.kind].format(decimals=c.decimals)
            for c in columns
            if c.kind in _FORMATS
        },
        "variable_measure": {column.name: _measure(column) for column in columns},
    }
    types = {column.name: _TYPES[column.kind] for column in columns}
    file.write(drawing_worker.run(_pack, data, types, options))


def _fitting(column: Column[Any], cells: list[Cell]) -> dict[Any, str]:
    """Return the value labels that SPSS can hold for this column.

    A text variable is as wide as its longest value, and a longer one cannot have a label.
    """
    if column.kind != "text":
        return column.labels
    widest = max((len(str(cell)) for cell in cells), default=0)
    return {str(key): label for key, label in column.labels.items() if len(str(key)) <= widest}


def _measure(column: Column[Any]) -> str:
    """Return the column's SPSS level of measurement: "nominal" or "scale"."""
    return "nominal" if column.kind == "text" or column.is_choice else "scale"


def _clip(label: str, most: int) -> str:
    """Put a label on one line, and cut it to `most` bytes of UTF-8."""
    return one_line(label).encode()[:most].decode(errors="ignore")


def _pack(data: dict[str, list[Cell]], types: dict[str, str], options: dict[str, Any]) -> bytes:
    """Return the data as an SPSS file. This runs in the worker process."""
    import pandas
    import pyreadstat

    frame = pandas.DataFrame({name: pandas.Series(data[name], dtype=types[name]) for name in data})
    with TemporaryDirectory() as folder:
        path = Path(folder) / "export.sav"
        pyreadstat.write_sav(frame, path, row_compress=True, **options)
        return path.read_bytes()
