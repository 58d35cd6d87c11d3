"""The web pages and Excel 2003 XML that hospital systems export under the name .xls."""

import email
import re
from dataclasses import replace
from html.parser import HTMLParser
from typing import Any

from bot.errors import RefusedError
from bot.language import N_
from bot.spreadsheets.decoding import decode
from bot.spreadsheets.formats.sheet import HEADER_ROWS, Sheet, UnsavedFormula
from bot.spreadsheets.upload import MAX_CELLS, Upload, too_long

_MARKUP = re.compile(r"\s*<(\?xml|!doctype|!--|html|head|meta|body|table|style|div|workbook)", re.I)
_DECLARED = re.compile(rb"""<(?:meta|\?xml)[^>]*(?:charset|encoding)=["']?(gb|big5)""", re.I)
_LAST_ROW = 1_048_576
_LAST_COLUMN = 16_384


def text_of(upload: Upload) -> str:
    """Return a file's text. Of a single-file web page (MHTML), only the HTML is returned.

    A Chinese code page that the markup declares is used, unless the bytes are valid UTF-8 or the
    user chose an encoding.
    """
    if upload.data[:13].lower() == b"mime-version:":
        parts = email.message_from_bytes(upload.data).walk()
        pages: list[Any] = [part for part in parts if part.get_content_type() == "text/html"]
        data = b"<html>" + b"".join(page.get_payload(decode=True) for page in pages)
        upload = replace(upload, data=data)
    if not upload.encoding and (declared := _DECLARED.search(upload.data[:2000])):
        try:
            upload.data.decode()  # a page's template often declares what its program does not write
        except UnicodeDecodeError:
            upload = replace(upload, encoding="gbk" if declared[1].lower() == b"gb" else "big5")
    return decode(upload)


def is_markup(text: str) -> bool:
    """Whether the text starts like a web page or an XML file."""
    return bool(_MARKUP.match(text))


def read_markup(text: str, most_rows: int) -> dict[str, Sheet]:
    """Return the sheets of a web page or an Excel 2003 XML file, by name.

    Refuse a file that is too long, is damaged or has no table.
    """
    if len(re.findall(r"<(?:tr|(?:ss:)?row)[\s>]", text, re.I)) > most_rows + HEADER_ROWS:
        raise too_long(most_rows)
    is_xml = bool(re.search(r"<(ss:)?Workbook[\s>]", text[:5000]))
    parser = _ExcelXml() if is_xml else _WebPage()
    try:
        parser.feed(text)
        parser.close()
    except (AssertionError, ValueError):
        raise _damaged() from None
    if parser.depth:  # a download that broke off may have lost rows
        raise _damaged()
    if not parser.cells:
        cause = N_("This is a web page or XML file without a table. Open it and save it as XLSX.")
        raise RefusedError(cause)
    return parser.sheets


def _damaged() -> RefusedError:
    """Return the refusal for a damaged web page or XML file."""
    return RefusedError(N_("This web page or XML file is damaged. Open it and save it as XLSX."))


class _Tables(HTMLParser):
    """Lays cells out on a sheet, around those that span several rows or columns."""

    def __init__(self) -> None:
        super().__init__()
        self.sheets: dict[str, Sheet] = {}
        self.sheet = Sheet()
        self.depth = self.cells = 0
        self.is_in_cell = self.is_mute = False
        self._column = 0
        self._covered: dict[int, int] = {}  # the last row that a span from above takes, by column

    def start_sheet(self, name: str) -> None:
        """Make the sheet of this name the one that is being filled, adding it if it is new."""
        self.sheet = self.sheets.setdefault(name, Sheet())
        self._covered = {}
        self.is_in_cell = False

    def start_row(self, number: int = 0) -> None:
        """Add a row, with empty ones before it if its `number`, from 1, lies further down."""
        if number > _LAST_ROW:
            raise too_long()
        added = max(1, number - len(self.sheet))
        self.sheet.extend([] for _ in range(added))
        self._column = 0
        self.is_in_cell = False
        self._count(added)

    def start_cell(self, down: int, across: int, number: int = 0) -> None:
        """Open a cell that spans `down` rows and `across` columns, in the next free column.

        `number`, from 1, puts it further to the right.
        """
        if not self.sheet:
            self.start_row()
        row = len(self.sheet) - 1
        column = max(self._column, min(number, _LAST_COLUMN) - 1)
        while self._covered.get(column, -1) >= row:
            column += 1
        self._column = column + min(max(across, 1), _LAST_COLUMN)
        self._count(self._column - len(self.sheet[-1]))
        self.sheet[-1] += [""] * (column + 1 - len(self.sheet[-1]))
        if down > 1 or across > 1:
            last = row + max(down, 1) - 1
            self.sheet.merges.append((row, column, last, self._column - 1))
            self._covered |= dict.fromkeys(range(column, self._column), last)
        self.is_in_cell = True

    def handle_data(self, data: str) -> None:
        """Append text to the open cell, if there is one, collapsing its white space."""
        if self.is_in_cell and not self.is_mute and (data.strip() or self.sheet[-1][-1]):
            self.sheet[-1][-1] = re.sub(r"\s+", " ", self.sheet[-1][-1][:10_000] + data)

    def _count(self, cells: int) -> None:
        """Add to the count of cells, and refuse the file once it passes the limit."""
        self.cells += cells
        if self.cells > MAX_CELLS:
            raise too_long()


def _numbers(attrs: list[tuple[str, str | None]]) -> dict[str, int]:
    """Return the attributes that are whole numbers, without their namespaces."""
    named = ((key.rpartition(":")[2], (value or "").strip()) for key, value in attrs)
    return {key: int(value[:9]) for key, value in named if value.isdecimal()}


class _WebPage(_Tables):
    """Reads a web page as one sheet.

    Its tables stand one under another, as they do when Excel opens it.
    """

    def __init__(self) -> None:
        """Begin the one sheet, named HTML, that a web page is read into."""
        super().__init__()
        self.start_sheet("HTML")

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        """Start a cell, row or table, turn a line break into a space, or mute a script or style."""
        if tag in ("td", "th"):
            spans = _numbers(attrs)
            self.start_cell(spans.get("rowspan", 1), spans.get("colspan", 1))
        elif tag == "tr":
            self.start_row()
        elif tag == "table":
            self.depth += 1
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")
        self.is_mute = tag in ("script", "style")

    def handle_endtag(self, tag: str) -> None:
        """End the open cell or table if this tag closes it, and stop muting text."""
        self.is_mute = False
        self.is_in_cell &= tag not in ("td", "th", "tr", "table")
        self.depth -= tag == "table" and self.depth > 0

    def handle_data(self, data: str) -> None:
        """Append text to the open cell. Text outside any cell gets a row of its own."""
        if not self.is_in_cell and not self.is_mute and data.strip():  # a line around the table
            self.start_row()
            self.start_cell(1, 1)
        super().handle_data(data)


class _ExcelXml(_Tables):
    """Reads the worksheets of an Excel 2003 XML file."""

    def __init__(self) -> None:
        super().__init__()
        self._formats: dict[str, str] = {}
        self._style = self._formula = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        """Start a sheet, row or cell, note a number format or formula, or mute a comment."""
        named = {key.rpartition(":")[2]: value or "" for key, value in attrs}
        numbers = _numbers(attrs)
        match tag.rpartition(":")[2]:
            case "style":
                self._style = named.get("id", "")
            case "numberformat":
                self._formats[self._style] = named.get("format", "")
            case "worksheet":
                self.start_sheet(named.get("name") or "Sheet")
                self.depth += 1
            case "row":
                self.start_row(numbers.get("index", 0))
            case "cell":
                down, across = (numbers.get(way, 0) + 1 for way in ("mergedown", "mergeacross"))
                self.start_cell(down, across, numbers.get("index", 0))
                self._style = named.get("styleid", "")
                self._formula = named.get("formula", "")
            case "data" if not self.is_mute:
                self._formula = ""
                self._style = self._style if named.get("type") == "Number" else ""
            case "comment":
                self.is_mute = True

    def set_cdata_mode(self, *_tag: Any, **_how: Any) -> None:
        """Do nothing: here a Style or Title element holds elements, unlike its namesake in HTML."""

    def unknown_decl(self, data: str) -> None:
        """Take a CDATA section as text of the open cell."""
        self.handle_data(data.removeprefix("CDATA["))

    def handle_endtag(self, tag: str) -> None:
        """End a sheet, comment or cell.

        A cell gets the leading zeros of its format, or is marked as a formula without a result.
        """
        match tag.rpartition(":")[2]:
            case "worksheet":
                self.depth -= 1
            case "comment":
                self.is_mute = False
            case "cell" if self.is_in_cell:
                text = self.sheet[-1][-1].strip()
                code = self._formats.get(self._style, "")
                text = text.zfill(len(code)) if text.isdigit() and not code.strip("0") else text
                self.sheet[-1][-1] = UnsavedFormula(self._formula) if self._formula else text
                self.is_in_cell = False
