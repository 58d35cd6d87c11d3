"""One table, saved in each format."""

import datetime as dt
import io
import zipfile

import pytest
import xlwt

from bot.errors import RefusedError
from bot.spreadsheets.dates import may_be_swapped, read_date
from bot.spreadsheets.table import read_table
from tests.spreadsheets.files import scored, upload, workbook
from tests.spreadsheets.test_table import HEADER, KNOWN, read, with_part

# In each, the ID is the number 7 in the format 000, merged over two rows, and a cell is an error.
SHOWN = [["007", "张三", "3"], ["007", "2026-03-05", "#N/A"]]


def xlsx():
    def edit(book):
        book["a"]["A2"].number_format = "000"
        book["a"].merge_cells("A2:A3")

    return workbook(edit, a=[HEADER, [7, "张三", 3], [None, dt.date(2026, 3, 5), "#N/A"]])


def strict_xlsx():
    def strict(xml):
        old, new = b"schemas.openxmlformats.org/", b"purl.oclc.org/ooxml/"
        for part in (b"spreadsheetml/2006/main", b"officeDocument/2006/relationships"):
            xml = xml.replace(old + part, new + part.replace(b"2006/", b""))
        return xml

    return with_part(xlsx(), "", strict)


def xls():
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("a")
    for place, heading in enumerate(HEADER):
        sheet.write(0, place, heading)
    sheet.write_merge(1, 2, 0, 0, 7, xlwt.easyxf(num_format_str="000"))
    sheet.write(1, 1, "张三")
    sheet.write(1, 2, 3)
    sheet.write(2, 1, dt.date(2026, 3, 5), xlwt.easyxf(num_format_str="d/m/yy"))
    sheet.row(2).set_cell_error(2, "#N/A!")
    book.save(file)
    return file.getvalue()


def ods(repeated=1):
    def cell(text, kind="string", more=""):
        start = f'<table:table-cell office:value-type="{kind}" {more}>'
        return f"{start}<text:p>{text}</text:p></table:table-cell>"

    seven = cell("007", "float", 'office:value="7" table:number-rows-spanned="2"')
    day = cell("5/3/26", "date", 'office:date-value="2026-03-05"')
    error = cell("#N/A", more='table:formula="NA()" office:string-value="" x:value-type="error"')
    rows = [
        ("".join(map(cell, HEADER)), 1),
        (seven + cell("张三") + cell(3, "float", 'office:value="3"'), 1),
        (f"<table:covered-table-cell/>{day}{error}", repeated),
    ]
    body = "".join(
        f'<table:table-row table:number-rows-repeated="{n}">{row}</table:table-row>'
        for row, n in rows
    )
    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text", "x"))
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        table = f'<table:table table:name="a">{body}</table:table>'
        content = f"<office:document-content {spaces}>{table}</office:document-content>"
        archive.writestr("content.xml", content)
    return file.getvalue()


def web_page():
    return (
        '<html><meta charset="gb2312"><style>td {}</style><h1>Ward 3</h1><table>'
        "<tr><th>id<th>name<th>pain<tr><td rowspan=2>007<td><b>张</b>三&nbsp;<td>3"
        "<tr><td>2026-03-05</td><td>#N/A</td></tr></table></html>"
    ).encode("gbk")


def excel_xml():
    def cell(text, kind="String", more=""):
        return f'<Cell {more}><Data ss:Type="{kind}">{text}</Data></Cell>'

    seven = cell(7, "Number", 'ss:StyleID="s" ss:MergeDown="1"')
    rows = ["".join(map(cell, HEADER)), seven + cell("张三") + cell(3, "Number")]
    rows += [cell("2026-03-05", more='ss:Index="2"') + cell("#N/A", "Error")]
    return (
        '<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?><Workbook><Styles>'
        '<Style ss:ID="s"><NumberFormat ss:Format="000"/></Style></Styles><Worksheet ss:Name="a">'
        f"<Table><Row>{'</Row><Row>'.join(rows)}</Row></Table></Worksheet></Workbook>"
    ).encode()


@pytest.mark.parametrize("saved", [xlsx, strict_xlsx, xls, ods, web_page, excel_xml])
def test_each_format_is_read_as_it_is_shown(saved):
    assert read(saved(), name="forms.xls") == SHOWN


@pytest.mark.parametrize("saved", [xls, web_page, excel_xml])
def test_a_file_that_broke_off_is_refused(saved):
    data = saved()
    with pytest.raises(RefusedError, match=r"damaged|cannot be read"):
        read(data[: len(data) // 4] if saved is xls else data[:-40])


@pytest.mark.parametrize(
    "data", [ods(repeated=200), "<table>" + "<tr><td>id" * 200, "id\n" + "1\n" * 11], ids=range(3)
)
def test_the_limit_on_rows_holds_in_each_format(data):
    with pytest.raises(RefusedError, match="limit of 10 rows"):
        read_table(upload(data), KNOWN, most_rows=10)


def test_far_cells_count_only_if_they_hold_something():
    def formatted(book):
        for row in range(1, 200):
            book["a"][f"XFD{row}"].number_format = "0.0"

    assert read(workbook(formatted, a=[HEADER, [1, "x", 3]])) == [["1", "x", "3"]]
    with pytest.raises(RefusedError, match="reaches too far"):
        read(workbook(lambda book: book["a"].cell(1_048_576, 16_384, "x"), a=[HEADER]))


@pytest.mark.parametrize("name", ["René", "Müller", "José García", "Lü Wei"])
def test_gbk_whose_only_sign_is_an_accent_is_not_taken_for_big5(name):
    assert read(f"id,name,pain\n1,{name},3".encode("gbk")) == [["1", name, "3"]]


@pytest.mark.parametrize(
    ("name", "stray"), [("René", b"Zo\xeb"), ("张三", b"Zo\xeb"), ("王小明", "李四".encode("gbk"))]
)
def test_a_row_in_another_encoding_is_named_and_garbles_no_other(name, stray):
    with pytest.raises(RefusedError, match="Row 3: This row is not UTF-8"):
        read(f"id,name\n1,{name}\n2,".encode() + stray)


@pytest.mark.parametrize(
    "cell", ["115/03/05", "民國115年3月5日", "1150305", "2026/03/05 2:15:07 下午 GMT+8"]
)
def test_dates_of_taiwan_and_of_survey_tools(cell):
    assert read_date(cell, "dmy") == dt.date(2026, 3, 5)


def test_dates_that_excel_may_have_swapped_are_those_beside_text():
    dates = {2: "2026-05-03", 3: "2026-05-20", 4: "2026-04-04", 5: ""}
    assert (may_be_swapped(dates), may_be_swapped(dates | {6: "14/03/2026"})) == ([], [2])


def test_a_workbook_with_a_password_is_called_so():
    locked = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1".ljust(1024, b"\0")
    with pytest.raises(RefusedError, match="has a password"):
        scored("pain", locked + "EncryptedPackage".encode("utf-16-le"))
