"""Files as people save them."""

import io

from openpyxl import Workbook

from bot.instruments.loader import Library
from bot.spreadsheets.scores import score_sheet
from bot.spreadsheets.upload import Upload

LIBRARY = Library()
PHQ9 = ",".join(f"phq9_{n}" for n in range(1, 10))


def upload(data, name="table.csv", **options):
    return Upload(name, data.encode() if isinstance(data, str) else data, **options)


def scored(flow, data, library=LIBRARY, **options):
    """The printed rows, each by its headings."""
    _table, (header, *rows) = score_sheet(upload(data, **options), library.instruments([flow]))
    return [dict(zip(header, row, strict=True)) for row in rows]


def workbook(edit=None, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
