"""A survey tool's export is mapped, previewed and imported in a real browser."""

from playwright.sync_api import expect

from tests.channels.web.forms import Browser
from tests.channels.web.test_in_chromium import RUN_AXE, WCAG, lend_cookies, with_axe
from tests.spreadsheets.files import workbook
from tests.spreadsheets.test_guesses import ASKED

HEADER = ["序号", "提交答卷时间", "所用时间", "来源", "来自IP", "1、手环上的号码："]
HEADER += [f"{n}、{asked}" for n, asked in enumerate(ASKED, 2)] + ["总分"]


def test_a_wenjuanxing_export_is_mapped_previewed_and_imported(ward, doctor, new_page):
    ward.enrol("007")
    page = with_axe(new_page())
    lend_cookies(page, Browser(ward).signed_in())

    def check(day):
        answers = ["完全不会", "好几天", "常常", "几乎每天", *["完全不会"] * 4, "好几天"]
        row = [1, f"2026/3/{day} 14:15:07", "61秒", "微信", "192.0.2.1", "007", *answers, 16]
        file = {"name": "问卷.xlsx", "mimeType": "text/plain", "buffer": workbook(a=[HEADER, row])}
        page.goto("/console/import/forms")
        page.select_option("#flow", "phq9")
        page.set_input_files("#file", file)
        page.get_by_role("button", name="Check the file").click()

    check(1)
    expect(page.get_by_role("alert")).to_contain_text("no column for patient")
    page.get_by_label("手环上的号码").select_option(label="Patient ID")
    page.get_by_label("常常").select_option("3")
    page.get_by_role("button", name="Check again").click()
    cells = page.get_by_role("region", name="The first rows").get_by_role("cell")
    expect(cells).to_have_text(["2026-03-01", "007", *"013300001"])
    assert page.evaluate(RUN_AXE, {"runOnly": WCAG})[1] == []
    # A choice that was changed after the preview is shown before it is imported.
    page.get_by_label("常常").select_option("2")
    page.get_by_role("button", name="Import now").click()
    expect(cells).to_have_text(["2026-03-01", "007", *"012300001"])
    assert ward.results() == []
    page.get_by_role("button", name="Import now").click()
    expect(page.get_by_text("The file is imported.")).to_be_visible()

    check(2)
    expect(page.get_by_text("an earlier file")).to_be_visible()
    page.get_by_role("button", name="Import now").click()
    expect(page.get_by_text("The file is imported.")).to_be_visible()
    assert [result.headline.value for result in ward.results()] == [7, 7]
