"""A script that reads a workbook from standard input, and writes its sheets as JSON.

calamine makes room for every cell up to the farthest one, and aborts its process where it cannot.
So it runs apart from the server, with a limit on its memory, and imports nothing of Rehabot.

It gives an error such as #N/A and a formula without a result as empty, and 007 as 7. Those cells
are looked up beside it.
"""

import datetime as dt
import io
import json
import os
import re
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any

from defusedxml import ElementTree

_MEMORY = 1_200_000_000
_AREA = 20_000_000  # cells, empty ones included
_USUAL_WIDTH = 256
_PADDED = re.compile(r'((?:"[^"]*"|\\.)*)(0+)')

Place = tuple[int, int]


@dataclass
class _Missed:
    """What calamine does not tell of a sheet."""

    texts: dict[Place, str] = field(default_factory=dict)
    formats: dict[Place, str] = field(default_factory=dict)
    unsaved: list[Place] = field(default_factory=list)
    merges: list[tuple[int, ...]] = field(default_factory=list)


def _sheets(data: bytes, most_rows: int, most_cells: int, top: int) -> Iterator[tuple[str, Any]]:
    """Yield each worksheet's name with a dict of its rows, merges and other facts.

    A sheet past `most_rows` or `most_cells` is cut to its `top` rows, and marked as cut. One that
    reaches too far raises MemoryError.
    """
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        height, width = (end + 1 for end in sheet.end or (0, 0))
        if height * width > _AREA:
            raise MemoryError
        values = list(map(_trimmed, sheet.to_python(skip_empty_area=False)))
        cells = sum(map(len, values))
        titles = sum(len(row) == 1 for row in values[:top]) if width > 1 else 0
        is_cut = sum(map(bool, values)) - titles > most_rows or cells > most_cells
        most_cells -= 0 if is_cut else cells
        rows = [list(map(_text, row)) for row in (values[:top] if is_cut else values)]
        missed = _Missed() if is_cut else _missed(data, about.name)
        _put_back(rows, missed)
        merges = [(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
        read = {"rows": rows, "merges": merges + missed.merges, "unsaved": missed.unsaved}
        yield (
            about.name,
            read | {"hidden": about.visible != SheetVisibleEnum.Visible, "cut": is_cut},
        )


def _spss(data: bytes, most_rows: int, most_cells: int, top: int) -> Iterator[tuple[str, Any]]:
    """Yield an SPSS file as one sheet, headed by its variables' names, as `_sheets` does.

    A value that has a label is given as the label, since 1 may stand for any option.
    """
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # each thread would reserve memory
    import pyreadstat

    read = partial(pyreadstat.read_sav, output_format="dict")
    width = len(read(io.BytesIO(data), metadataonly=True)[1].column_names)
    most = min(most_rows, most_cells // width)
    columns, about = read(io.BytesIO(data), row_limit=most + 1)
    texts = []
    for name, values in columns.items():
        labels = about.variable_value_labels.get(name, {})
        cells = ("" if each is None else _text(labels.get(each, each)) for each in values)
        texts.append([name, *cells])
    rows = list(zip(*texts, strict=True))
    is_cut = len(rows) > most + 1
    sheet = {"rows": rows[:top] if is_cut else rows, "merges": [], "unsaved": []}
    yield "SPSS", sheet | {"hidden": False, "cut": is_cut}


def _trimmed(row: list[Any]) -> list[Any]:
    """Remove the empty cells at the end of a row in place, and return the row."""
    if len(row) > _USUAL_WIDTH and row[_USUAL_WIDTH:].count("") == len(row) - _USUAL_WIDTH:
        del row[_USUAL_WIDTH:]
    while row and row[-1] == "":
        row.pop()
    return row


@lru_cache(maxsize=4096, typed=True)
def _text(value: object) -> str:
    """Return a cell as the spreadsheet shows it, but with dates in ISO format."""
    if isinstance(value, dt.datetime):
        rounded = value + dt.timedelta(milliseconds=500)
        return rounded.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def _put_back(rows: list[list[str]], missed: _Missed) -> None:
    """Write the errors, formulas and leading zeros that calamine dropped into the rows."""
    for (row, column), text in missed.texts.items():
        rows += ([] for _ in range(row + 1 - len(rows)))
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text
    for (row, column), code in missed.formats.items():
        padded = _PADDED.fullmatch(code)
        shown = "".join(rows[row][column:][:1]) if row < len(rows) else ""
        if padded and shown.isdigit():
            rows[row][column] = re.sub(r'["\\]', "", padded[1]) + shown.zfill(len(padded[2]))


def _missed(data: bytes, name: str) -> _Missed:
    """Return the named sheet's details that calamine drops, from an XLS, XLSX or ODS file.

    They are error cells, formulas without a result, leading zeros and, in ODS, merged ranges.
    """
    if not data.startswith(b"PK"):
        return _missed_in_xls(data, name)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            return _missed_in_ods(archive.read("content.xml"), name)
        return _missed_in_xlsx(archive, name)


def _plain(element: Any) -> dict[str, str]:
    """Return an element's attributes without their namespaces, which differ in strict XLSX."""
    return {key.rpartition("}")[2]: value for key, value in element.items()}


def _missed_in_xlsx(archive: zipfile.ZipFile, name: str) -> _Missed:
    """Find an XLSX sheet's error cells, formulas without a result, and zero-padded formats."""

    def part(ending: str) -> bytes:
        """Return the archive's first file whose path has this ending, or an empty element."""
        paths = (path for path in archive.namelist() if path.lower().endswith(ending.lower()))
        return next(map(archive.read, paths), b"<none/>")

    def found(ending: str, path: str) -> list[dict[str, str]]:
        """Return the attributes of each element at `path` in the file with this ending."""
        return list(map(_plain, ElementTree.fromstring(part(ending)).iterfind(path)))

    (link,) = (s["id"] for s in found("/workbook.xml", ".//{*}sheet") if s["name"] == name)
    (target,) = (r["Target"] for r in found("/workbook.xml.rels", "*") if r["Id"] == link)
    codes = {f["numFmtId"]: f["formatCode"] for f in found("/styles.xml", "{*}numFmts/*")}
    styles = (codes.get(xf.get("numFmtId", ""), "") for xf in found("/styles.xml", "{*}cellXfs/*"))
    padded = {str(n): code for n, code in enumerate(styles) if _PADDED.fullmatch(code)}
    xml = part(target.lstrip("/"))
    missed = _Missed()
    row = -1
    if not padded and not re.search(rb"""[<:]f[ >/]|t=["']e["']""", xml):
        return missed
    for _event, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.endswith("}row"):
            row = int(element.get("r", row + 2)) - 1
            column = -1
            for cell in element:
                column = _column(cell.get("r")) if cell.get("r") else column + 1
                _xlsx_cell(cell, (row, column), padded, missed)
            element.clear()
    return missed


def _xlsx_cell(cell: Any, place: Place, padded: dict[str, str], missed: _Missed) -> None:
    """Add to `missed` what calamine drops from one XLSX cell. `padded` holds formats by style."""
    inside = {child.tag.rpartition("}")[2]: child.text or "" for child in cell}
    if cell.get("t") == "e":
        missed.texts[place] = inside.get("v") or "#N/A"
    elif cell.get("t", "n") != "n":
        return
    elif "f" in inside and not inside.get("v"):
        missed.texts[place] = "=" + inside["f"]
        missed.unsaved.append(place)
    elif cell.get("s") in padded:
        missed.formats[place] = padded[cell.get("s")]


def _column(reference: str) -> int:
    """Return the column of a reference such as "C7", from 0."""
    number = 0
    for letter in reference.rstrip("0123456789").upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


@lru_cache(maxsize=1)
def _xls(data: bytes) -> Any:
    """Open an XLS workbook with xlrd, reusing the last one if the bytes are the same."""
    import xlrd

    return xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )


def _missed_in_xls(data: bytes, name: str) -> _Missed:
    """Find an XLS sheet's error cells and number formats."""
    import xlrd

    book = _xls(data)
    missed = _Missed()
    for row, cells in enumerate(book.sheet_by_name(name).get_rows()):
        for column, cell in enumerate(cells):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                missed.texts[row, column] = xlrd.error_text_from_code.get(cell.value, "#N/A")
            elif cell.ctype == xlrd.XL_CELL_NUMBER:
                with suppress(LookupError):
                    code = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
                    missed.formats[row, column] = code or ""
    return missed


def _missed_in_ods(xml: bytes, name: str) -> _Missed:
    """Find an ODS sheet's merges, errors, formulas without a result, and padded numbers.

    An ODS file holds each cell as it is shown, beside its value.
    """
    missed = _Missed()
    row = 0
    is_ours = False
    if not re.search(rb"-spanned=|:formula=|p>[A-Za-z-]*0\d|p>[A-Za-z-]+\d+<", xml):
        return missed
    for event, element in ElementTree.iterparse(io.BytesIO(xml), ("start", "end")):
        if event == "start" and element.tag.endswith("}table"):
            is_ours = _plain(element).get("name") == name
            row = 0
        elif event == "end" and element.tag.endswith("}table-row"):
            rows = range(row, row + int(_plain(element).get("number-rows-repeated", 1)))
            if is_ours:
                _ods_row(element, rows, missed)
            row = rows.stop
            element.clear()
    return missed


def _ods_row(element: Any, rows: range, missed: _Missed) -> None:
    """Add to `missed` what calamine drops from one ODS row, which may repeat over `rows`."""
    column = 0
    for cell in element:
        about = _plain(cell)
        columns = range(column, column + int(about.get("number-columns-repeated", 1)))
        down, across = (int(about.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            missed.merges.append((rows[0], column, rows[0] + down - 1, column + across - 1))
        shown = "".join(text for line in cell.iterfind("{*}p") for text in line.itertext())
        is_padded = "value" in about and re.fullmatch(r"0\d+|[A-Za-z][A-Za-z-]*\d+", shown)
        is_unsaved = "formula" in about and "value-type" not in about and cell.find("{*}p") is None
        if is_padded or is_unsaved or about.get("value-type") == "error":
            places = [(row, each) for row in rows for each in columns]
            missed.texts |= dict.fromkeys(places, shown or "=")
            missed.unsaved += places if is_unsaved else []
        column = columns.stop


if __name__ == "__main__":
    with suppress(ImportError, ValueError, OSError):  # not every system has such a limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    given = sys.stdin.buffer.read()
    reader = _spss if given.startswith(b"$FL") else _sheets
    sheets = dict(reader(given, *map(int, sys.argv[1:])))
    sys.stdout.write(json.dumps(sheets))
