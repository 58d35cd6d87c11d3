"""The head of a unit goes from a ward's list and its paper forms to the meeting's PDF."""

from pathlib import Path

import pypdfium2
import pytest

from bot.language import Words
from tests.channels.web.forms import Browser
from tests.channels.web.test_in_chromium import RUN_AXE, WCAG, lend_cookies, with_axe

_ = Words("zh")
ITEMS = "进食,洗澡,修饰,穿衣,控制大便,控制小便,如厕,床椅转移,平地行走,上下楼梯"
TOTAL_20 = "5,0,0,0,5,5,0,5,0,0"
TOTAL_30 = "5,0,0,5,5,5,5,5,0,0"
TOTAL_70 = "10,0,5,5,10,10,5,10,10,5"


def write_tables():
    """Four patients are admitted with 20. Three leave with 70, and one with 30."""
    roster = ["住院号,姓名,病区,入院日期,出院日期"]
    forms = [f"住院号,日期,{ITEMS}"]
    for n, later in enumerate([TOTAL_70, TOTAL_70, TOTAL_70, TOTAL_30]):
        roster.append(f"Z{n}0{n},示例{n},康复一区,2026-02-02,2026-02-20")
        forms += [f"Z{n}0{n},2026-02-03,{TOTAL_20}", f"Z{n}0{n},2026-02-19,{later}"]
    Path("名单.csv").write_text("\n".join(roster), "gbk")
    Path("量表.csv").write_text("\n".join(forms), "gbk")


@pytest.mark.slow
def test_from_a_wards_list_to_the_meetings_pdf_in_twelve_clicks(ward, new_page):
    write_tables()
    ward.add_clinician(language="zh")
    page = with_axe(new_page(locale="zh-CN"))
    lend_cookies(page, Browser(ward).signed_in())
    clicks = []

    def click(role, words):
        page.get_by_role(role, name=_(words), exact=True).first.click()
        clicks.append(words)

    def upload(name):
        page.locator("#file").set_input_files(name)
        clicks.append("File")
        click("button", "Check the file")
        click("button", "Import now")

    page.goto("/console")
    click("link", "Import patients")
    upload("名单.csv")
    click("link", "Import paper forms")
    page.locator("#flow").select_option("barthel")
    clicks += ["Questionnaire", "Barthel"]  # to open the list, and to choose
    upload("量表.csv")
    click("link", "Outcomes")
    with page.expect_download() as download:
        click("link", "PDF for the meeting")
    assert len(clicks) <= 12

    [sheet] = pypdfium2.PdfDocument(download.value.path())
    text = sheet.get_textpage().get_text_range().replace(" ", "")
    for words in ("康复结局", "20.00(0.00)", "60.00(20.00)", "+40.00", "好转75%(3)", "各条目"):
        assert words in text
    page.get_by_text("各条目").click()
    _checked, violations = page.evaluate(RUN_AXE, {"runOnly": WCAG})
    assert violations == []
    assert page.evaluate("document.documentElement.scrollWidth") == 360
