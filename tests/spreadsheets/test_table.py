import datetime as dt
import io
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.errors import RefusedError
from bot.language import Words
from bot.spreadsheets.dates import order_shown, read_date
from bot.spreadsheets.table import headings, read_table
from bot.spreadsheets.upload import MAX_BYTES, MAX_ROWS, MAX_UNPACKED
from tests.spreadsheets.files import upload, workbook

KNOWN = headings(id="id|编号", name="name|姓名", pain="pain|疼痛")
CLEAN = "id,name,pain\n007,张三,3\n008,王小明,10\n"
ROWS = [["007", "张三", "3"], ["008", "王小明", "10"]]
HEADER = ["id", "name", "pain"]


def read(data, **options):
    table = read_table(upload(data, **options), KNOWN)
    return [[table.cell(row, column) for column in HEADER] for row in table.rows]


def with_part(data, name, change):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(packed, "w", 8, True, 1) as new:
        for part in old.namelist():
            new.writestr(part, change(old.read(part)) if part.endswith(name) else old.read(part))
    return packed.getvalue()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gbk"]
)
def test_an_encoding_is_found_from_the_file(encoding):
    assert read(CLEAN.encode(encoding)) == ROWS


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("張三", "big5"), ("陳大文", "big5"), ("李明", "gbk"), ("張三", "gbk"), ("Renée ©", "cp1252")],
)
def test_one_name_is_enough_to_tell_most_code_pages(name, encoding):
    assert read(f"id,name,pain\n1,{name},3".encode(encoding)) == [["1", name, "3"]]


def test_a_code_page_that_cannot_be_told_is_asked_for():
    data = "id,name,pain\n1,,3\n2,白兰,3".encode("gbk")
    with pytest.raises(RefusedError, match=r"Row 3: .*--encoding"):
        read(data)
    assert read(data, encoding="GBK")[1] == ["2", "白兰", "3"]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", "\t"),
        "sep=:\n" + CLEAN.replace(",", ":"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("张三", ' "张三" '),
        CLEAN.replace("\n", "\n\n,,\n"),
        CLEAN.replace(",", ",,").replace("\n", ",,\n"),
        "Pain\nWard 3, March\n\n" + CLEAN,
        "Pain, by patient\n" + CLEAN.replace(",", ";"),
        CLEAN + "Total,,13\n\nNote: from paper\n",
        CLEAN + "合计,,13\n制表人：某某\n",
        CLEAN.replace("008", "id,name,pain\n008"),
        CLEAN.replace("id,name,pain", "編號,姓 名,疼痛（0-10）"),
        CLEAN.replace("id,name,pain", "ＩＤ,Name,PAIN"),
        CLEAN.replace("007", '="007"').replace("008", "'008"),
    ],
)
def test_a_table_reads_the_same_however_it_is_laid_out(text):
    assert read(text) == ROWS


def test_rows_keep_their_numbers_and_those_left_out_are_named():
    table = read_table(upload("sep=,\nWard 3\n" + CLEAN + "\nTotal,,13\n"), KNOWN)
    assert ([row.number for row in table.rows], table.left_out) == ([4, 5], [7])


def test_a_patient_called_sum_is_not_a_total():
    assert read("name,pain\nSum,3\nLee,4\nSum,7") == [["", "Sum", "3"], ["", "Lee", "4"]]


def test_a_last_patient_with_nothing_filled_in_is_not_a_note():
    assert read(CLEAN + "009\n")[-1] == ["009", "", ""]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        ("a,b\n1,2", "No header"),
        ("id,pain,Pain\n1,2,3", "Row 1: Both 'pain' and 'Pain'"),
        ("id,name,pain\n1,Test, Patient,3", "Row 2: There are more cells"),
        ('id,name,pain\n1,a,2\n2,"Test,3\n3,b,4', "Row 3: A quotation mark"),
        (CLEAN + "9,\0,3", "Row 4: This is not utf-8"),
        (b"\xd0\xcf\x11\xe0" + bytes(500), "Save it as CSV or XLSX"),
        (workbook(a=[HEADER])[:-40], "Save it as CSV or XLSX"),
    ],
    ids=range(8),
)
def test_what_cannot_be_read_is_refused_with_its_cause(data, message):
    with pytest.raises(RefusedError, match=message):
        read(data)


def test_a_refusal_is_translated_whole():
    with pytest.raises(RefusedError) as refused:
        read("id,pain\n1,2,3")
    assert Words("zh").refusal(refused.value).startswith("第 2 行：单元格比表头多")


def test_a_workbook_is_read_as_it_is_shown_whatever_it_is_called():
    def pad(book):
        book["forms"]["B4"].number_format = "000"

    rows = [["Ward 3"], [], [None, *HEADER], [None, 7, dt.date(2026, 3, 5), 3.0]]
    data = workbook(pad, cover=[["Pain"], ["Read me"]], forms=rows)
    assert read(data, name="forms.csv") == [["007", "2026-03-05", "3"]]


def test_of_two_sheets_with_forms_one_must_be_chosen():
    data = workbook(March=[HEADER, ROWS[0]], April=[HEADER, ROWS[1]], May=[HEADER])
    with pytest.raises(RefusedError, match=r"March, April\. Choose one with --sheet"):
        read(data)
    with pytest.raises(RefusedError, match="no sheet 'June'"):
        read(data, sheet="June")
    assert read(data, sheet="April") == ROWS[1:]


def test_a_formula_gives_its_saved_result_and_is_never_read_as_empty():
    data = workbook(a=[HEADER, ["1", "x", "=1+2"]])
    with pytest.raises(RefusedError, match="Row 2, column pain: This formula"):
        read(data)

    def saved(xml):
        return xml.replace(b"<v />", b"<v>3</v>").replace(b"<v></v>", b"<v>3</v>")

    assert read(with_part(data, "sheet1.xml", saved)) == [["1", "x", "3"]]


def test_a_file_past_a_limit_is_refused():
    with pytest.raises(RefusedError, match="10 MB"):
        read(bytes(MAX_BYTES + 1))
    with pytest.raises(RefusedError, match="100,000 rows"):
        read("pain\n" + "1\n" * (MAX_ROWS + 100))
    bomb = with_part(workbook(a=[HEADER]), "sheet1.xml", lambda xml: xml + b" " * MAX_UNPACKED)
    with pytest.raises(RefusedError, match="unpacks to more than"):
        read(bomb)


@settings(max_examples=150)
@given(st.binary(max_size=30) | st.text("\",;\n\r ='1a", max_size=20).map(str.encode))
def test_any_bytes_after_a_header_are_read_or_refused_in_one_line(tail):
    try:
        lines = [len(row) // 3 for row in read(b"id,name,pain\n" + tail)]
    except RefusedError as error:
        lines = [len(str(error).splitlines())]
    assert set(lines) <= {1}


@pytest.mark.parametrize(
    "cell",
    [
        *("2026-03-05", "2026/3/5", "2026.3.5", "20260305", "46086", "46086.5"),
        *("2026年3月5日", "２０２６年３月５号", "26年3月5日", "2026/3/5 下午 2:30"),
        *("5 March 2026", "Mar 5th, 2026", "05-Mar-26", "Thu 5 Mar 2026"),
        *("2026-03-05T23:30:00+08:00", "2026-03-05 00:00:00"),
    ],
)
def test_a_date_is_read_as_people_write_it(cell):
    assert read_date(cell, None) == dt.date(2026, 3, 5)


@pytest.mark.parametrize("cell", ["2026-02-30", "3/5", "0226-03-05", "12", "March 2026", "soon"])
def test_what_is_no_date_is_refused(cell):
    with pytest.raises(RefusedError, match="is not a date"):
        read_date(cell, "dmy")


def test_day_and_month_are_told_by_the_column_or_the_user_and_never_guessed():
    for cell in ("01/02/2026", "26/03/05"):
        with pytest.raises(RefusedError, match="--dates"):
            read_date(cell, None)
    assert read_date("01/02/2026", "dmy") == dt.date(2026, 2, 1)
    assert read_date("01/02/2026", "mdy") == dt.date(2026, 1, 2)
    assert read_date("13.02.2026", None) == dt.date(2026, 2, 13)
    assert order_shown(["01/02/2026", "13/02/2026", "2026-01-20"]) == "dmy"
    assert order_shown(["13/02/2026", "02/14/2026"]) is None
