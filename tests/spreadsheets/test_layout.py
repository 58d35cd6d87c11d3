"""Blocks, sheets and merges: each filled cell is read or reported."""

from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.errors import RefusedError
from bot.spreadsheets.choices import letter_of
from bot.spreadsheets.records import ROSTER_RANKS
from bot.spreadsheets.table import read_table
from tests.spreadsheets.files import PHQ9, scored, upload, workbook
from tests.spreadsheets.test_table import KNOWN

OTHERS = st.lists(st.sampled_from(["name", "pain", "bed", ""]), unique=True, min_size=1)
BLOCK = st.fixed_dictionaries(
    {
        "before": st.lists(st.sampled_from(["", "Ward 3", "Note: from paper", "row"]), max_size=2),
        "headings": OTHERS.flatmap(lambda others: st.permutations(["id", *others])),
        "margin": st.integers(0, 1),
        "two_rows": st.booleans(),
        "rows": st.integers(0, 3),
        "merged": st.booleans(),
    }
)
SHEETS = st.lists(st.lists(BLOCK, min_size=1, max_size=3), min_size=1, max_size=2)


def laid_out(blocks, ids):
    """The rows, the merges, and each cell's row and heading. No two cells are alike."""
    rows, merges, cells = [], [], {}
    for block in blocks:
        margin, headings = [""] * block["margin"], block["headings"]
        for line in block["before"]:
            rows.append([f"x{next(ids)}" for _ in range(2)] if line == "row" else [line])
            cells |= dict.fromkeys(rows[-1] if line == "row" else (), (len(rows), None))
        key = len(margin) + headings.index("id")
        if block["two_rows"]:
            rows.append(margin + ["id" if each == "id" else "" for each in headings])
            merges.append((len(rows) - 1, key, len(rows), key))
        rows.append(margin + ["" if block["two_rows"] and h == "id" else h for h in headings])
        for n in range(block["rows"]):
            rows.append(margin + [f"x{next(ids)}" for _ in headings])
            if block["merged"] and n == 1:
                rows[-1][key] = ""
                merges.append((len(rows) - 2, key, len(rows) - 1, key))
            pairs = zip(rows[-1][len(margin) :], headings, strict=True)
            cells |= {cell: (len(rows), heading) for cell, heading in pairs if cell}
    return rows, merges, cells


def as_excel_xml(sheets):
    text = "<?xml version='1.0'?><Workbook>"
    for name, (rows, merges, _cells) in sheets.items():
        tops = {(top, left) for top, left, _bottom, _right in merges}
        text += f"<Worksheet Name='{name}'><Table>"
        for n, row in enumerate(rows):
            text += "<Row>"
            for place, cell in filter(lambda pair: pair[1], enumerate(row)):
                down = int((n, place) in tops)
                text += f"<Cell Index='{place + 1}' MergeDown='{down}'><Data>{cell}</Data></Cell>"
            text += "</Row>"
        text += "</Table></Worksheet>"
    return text + "</Workbook>"


def as_xlsx(sheets):
    def merge(book):
        for name, (_rows, merges, _cells) in sheets.items():
            for top, left, bottom, right in merges:
                book[name].merge_cells(f"{letter_of(left)}{top + 1}:{letter_of(right)}{bottom + 1}")

    return workbook(merge, **{name: rows for name, (rows, *_more) in sheets.items()})


def check_nothing_is_lost(layouts, saved):
    ids = count()
    sheets = {f"sheet{n}": laid_out(blocks, ids) for n, blocks in enumerate(layouts)}
    file = upload(saved(sheets), sheet="sheet0")
    table, understood = read_table(file, KNOWN), file.understood
    rows = {row.number: row for row in table.rows}
    for cell, (number, heading) in sheets["sheet0"][2].items():
        if number in understood.left_out:
            assert heading is None, cell
        elif heading in KNOWN:
            assert table.cell(rows[number], heading) == cell
        else:
            column = understood.columns[rows[number].cells.index(cell)]
            name = column.heading or f"#{column.letter}"
            assert name in table.unread or (heading is None and column.meaning), cell
    for number, row in enumerate(sheets["sheet0"][0], 1):
        assert not any(row) or number in (*rows, *understood.left_out, *understood.header_rows)
    assert ("Not read: sheet1" in str(understood.warnings)) == (len(sheets) > 1)


@settings(max_examples=100, report_multiple_bugs=False)
@given(SHEETS)
def test_in_any_layout_each_filled_cell_is_read_under_its_heading_or_reported(layouts):
    check_nothing_is_lost(layouts, as_excel_xml)


@settings(max_examples=5)
@given(SHEETS)
def test_the_same_holds_in_a_workbook(layouts):
    check_nothing_is_lost(layouts, as_xlsx)


def test_a_block_above_a_wider_one_is_read_by_its_own_header():
    backwards = ",".join(f"q{n}" for n in range(9, 0, -1))
    text = f"id,{PHQ9}\nA,1,1,1,1,1,1,1,1,3\n\nApril\nid,ward,{backwards}\nB,x,2,0,0,0,0,0,0,0,1"
    rows = scored("phq9", text)
    assert [(row["id"], row["phq9_9"], row["phq9_total"]) for row in rows] == [
        ("A", "3", "11"),
        ("B", "2", "3"),
    ]


def test_a_block_that_lacks_an_item_is_refused_at_its_own_header():
    with pytest.raises(RefusedError, match="Row 3: The header has no column for phq9_9"):
        scored("phq9", f"{PHQ9}\n1,1,1,1,1,1,1,1,3\n{PHQ9[:-7]}\n1,1,1,1,1,1,1,1")


def test_a_title_over_numbers_tells_two_instruments_apart():
    numbers = "1,2,3,4,5,6,7,8,9"
    text = f"id,FSS,,,,,,,,,PHQ-9,,,,,,,,\n,{numbers},{numbers}\nA{',7' * 9}{',1' * 8},0"
    assert scored("phq9", text)[0]["phq9_total"] == "8"
    assert scored("fss", text)[0]["fss_sum"] == "63"


def test_an_answer_merged_across_items_is_refused():
    data = f"<table><tr><td>{PHQ9.replace(',', '<td>')}<tr><td colspan=9>1</table>"
    with pytest.raises(RefusedError, match="Row 2, column phq9_1: This cell is merged"):
        scored("phq9", data)


@pytest.mark.parametrize(
    "line",
    [
        "二病区,",
        "神经内科",
        "Ward 7B",
        "共 2 人",
        "合计：2人",
        "审核人,王五",
        "Printed by,Ann",
        "第1页",
    ],
)
def test_a_ward_a_count_or_a_signature_is_no_patient(line):
    table = read_table(upload(f"住院号,姓名\nZ1,张三\n{line}\nZ2,李四"), *ROSTER_RANKS)
    assert ([table.cell(row, "id") for row in table.rows], table.left_out) == (["Z1", "Z2"], [3])


@pytest.mark.parametrize("header", ["编号,住院号", "患者,登记号", "ID,2、请输入您的住院号："])
def test_the_hospitals_number_is_the_id(header):
    table = read_table(upload(f"{header}\n1,Z1"), *ROSTER_RANKS)
    assert table.cell(table.rows[0], "id") == "Z1"


def test_a_patient_whose_cells_are_also_headings_is_no_header():
    table = read_table(upload("住院号,关系,沟通方式\nZ1,家属,电话"), *ROSTER_RANKS)
    assert [table.cell(row, "id") for row in table.rows] == ["Z1"]
