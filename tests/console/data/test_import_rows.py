"""A file with a few odd rows gets through, by correcting or skipping them."""

import datetime as dt
import re
from pathlib import Path

import pytest

import bot.spreadsheets
from bot.console.without_flags import for_console
from bot.errors import RefusedError
from bot.language import Words
from bot.store.people import Patient
from tests.catalogues import translations
from tests.console.data.test_import_preview import check
from tests.spreadsheets.files import PHQ9

ODD = """住院号,姓名,联系电话,出生日期,性别
Z41,示例甲,+8613800138001,1950-06-09,男
Z42,示例乙,138****8002,不详,未知
,示例丙,+8613800138003,1949-01-02,女
"""


def test_wrong_rows_are_corrected_or_skipped_and_the_cards_are_one_press_away(ward, console):
    page = check(console, "roster", ODD)
    assert "Some digits of '138****8002' are masked" in page.text
    assert "Row 4, column 住院号: The patient’s ID is missing." in page.text
    assert "Import now" not in page.labels
    page = console.press("Check these rows", **{"skip-row-4": "1", "cell-3-2": "+8613800138002"})
    assert "Column 性别 is left empty where it is not known: row 3." in page.text
    assert ward.rows(Patient) == []
    assert "Rows skipped · 1" in console.press("Import now").text
    assert [(p.code, p.phone, p.born_on, p.sex) for p in ward.rows(Patient)] == [
        ("Z41", "+8613800138001", dt.date(1950, 6, 9), "male"),
        ("Z42", "+8613800138002", None, None),
    ]
    form = console.page.button("Print the new patients’ cards (PDF)").form
    assert console.client.post(form.action, data=form.fields).content.startswith(b"%PDF")


def test_a_cell_changed_after_the_preview_is_shown_before_it_is_stored(ward, console):
    check(console, "roster", "id,name,sex\nZ1,ann,unknown\n")
    assert "Nothing is stored yet" in console.press("Import now", **{"cell-2-1": "Ann"}).text
    console.press("Import now")
    assert [each.name for each in ward.rows(Patient)] == ["Ann"]


def test_many_wrong_rows_are_paged_and_corrections_outlast_their_page(ward, console):
    check(console, "roster", "id,sex\n" + "".join(f"Z{n},x\n" for n in range(100, 160)))
    assert "Rows to check · 60" in console.page.text
    page = console.press("Later rows", **{"cell-2-1": "f"})
    assert "Row 28 · Has a mistake" in page.text
    assert "Row 27 ·" not in page.text
    console.press("Skip every row with a mistake", **{"cell-30-1": "m"})
    console.press("Import now")
    assert [(p.code, p.sex) for p in ward.rows(Patient)] == [("Z100", "female"), ("Z128", "male")]


def test_a_skipped_form_with_a_positive_item_9_is_named_before_and_after(ward, console):
    ward.enrol("P1")
    rows = "P1,2026-02-01,0,0,0,0,0,0,0,0,0\nP9,2026-02-01,0,0,0,0,0,0,0,0,2\n"
    first = check(console, "forms", f"id,date,{PHQ9}\n{rows}", flow="phq9")
    skipped = console.press("Skip every row with a mistake")
    for page in (first, skipped, console.press("Import now")):
        assert "need attention now: 3 (P9)." in page.text
    assert len(ward.results()) == 1


@pytest.mark.parametrize("row", ["P1,01/02/2026,0,0,0,0,0,0,0,0,0", "P1,2026-02-01,often,0"])
def test_a_refusal_names_a_control_of_the_page(ward, console, row):
    ward.enrol("P1")
    page = check(console, "forms", f"id,date,{PHQ9}\n{row}\n", flow="phq9")
    assert "” below." in page.text
    assert "--" not in page.text


def test_no_message_about_a_table_keeps_its_flag_in_the_console():
    source = "".join(p.read_text() for p in Path(bot.spreadsheets.__file__).parent.rglob("*.py"))
    flagged = [each for each in translations() if re.search("--[a-z]", each)]
    messages = [each for each in flagged if each[:30] in source]
    assert len(messages) > 15
    for message in messages:
        values = dict.fromkeys(re.findall(r"{(\w+)}", message), "x")
        reworded = for_console(RefusedError(message, **values))
        assert "--" not in str(reworded) + Words("zh").refusal(reworded)


def test_enrolling_the_same_person_under_a_new_id_is_asked_about(ward, console):
    check(console, "roster", "id,name,phone,born\nZ1,Ann Lee,+8613800138001,1950-06-09\n")
    console.press("Import now")
    console.open("/console/patients/new")
    same = {"name": "ann lee", "phone": "+8613800138001", "born_on": "1950-06-09"}
    assert "phone number as 'Z1'" in console.press("Enrol", code="K7", **same).text
    assert len(ward.rows(Patient)) == 1
    console.press("Enrol", different="K7")
    assert len(ward.rows(Patient)) == 2
