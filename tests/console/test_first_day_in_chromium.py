"""A ward's first day, in Chinese: from an empty folder to a flagged blood pressure."""

import re

import pypdfium2
import pytest
from playwright.sync_api import expect

from bot.language import Words
from tests.channels.web.test_in_chromium import faults_of, press, with_axe
from tests.passwords import PASSWORD
from tests.served import Server

_ = Words("zh")
WARD_LIST = """住院号,姓名,联系电话,出生日期,性别
Z40,示例甲,13800138001,1950-06-09,男
Z51,示例乙,138****8002,1948-02-03,女
Z62,示例丙,13800138003,不详,未知
,示例丁,13800138004,1949-01-02,女
"""


@pytest.fixture
def server(tmp_path):
    server = Server(tmp_path, {"REHABOT_TAP_GUARD_MS": "0"})  # no person taps as fast as a test
    try:
        yield server.until_health()
    finally:
        server.stop()


def click(page, words, role="button"):
    page.get_by_role(role, name=_(words), exact=True).first.click()
    page.wait_for_load_state()


def fill(page, **typed):
    for name, text in typed.items():
        page.locator(f"[name='{name}']").fill(text)


def set_up_the_clinic(nurse, server):
    server.logs("http://")
    nurse.goto(re.search(r"http://\S+/console/\S+", server.log)[0])
    fill(nurse, clinic_name="东院康复科", clinic_phone="010 5555 0100")
    fill(nurse, handle="wang", name="王护士长", password=PASSWORD)
    nurse.get_by_label(_("Region")).select_option("CN")
    click(nurse, "Create the administrator")
    click(nurse, "Admin", "link")


def make_the_form(nurse):
    click(nurse, "Own questionnaires", "link")
    fill(nurse, title="居家血压血糖")
    click(nurse, "Make the questionnaire")
    for each in ("Blood pressure", "Blood glucose", "Date of the next visit", "Names of medicines"):
        click(nurse, each)
    click(nurse, "Edit", "link")
    fill(nurse, at_least="160")
    click(nurse, "Save")
    expect(nurse.locator(".own-questions > li")).to_have_count(5)
    click(nurse, "Publish")


def make_the_plan(nurse):
    click(nurse, "Admin", "link")
    click(nurse, "Plans", "link")
    click(nurse, "New plan", "link")
    fill(nurse, **{"title": "血压随访", "step0-at": "0, 1周, 1个月"})
    nurse.get_by_text(_("Choose questionnaires")).first.click()
    nurse.get_by_label("居家血压血糖").first.check()
    nurse.locator("#step0-counts_from").select_option("enrolment")
    click(nurse, "Save")
    expect(nurse.locator(".plan-calendar tbody tr")).to_have_count(3)
    click(nurse, "All plans", "link")
    nurse.get_by_label(_("Plan for new patients")).select_option(label="血压随访")
    click(nurse, "Save")


def import_the_list(nurse):
    click(nurse, "Data", "link")
    click(nurse, "Import patients", "link")
    file = {"name": "名单.csv", "mimeType": "text/csv", "buffer": WARD_LIST.encode("gbk")}
    nurse.locator("[type=file]").set_input_files(file)
    click(nurse, "Check the file")
    expect(nurse.locator(".row-to-check")).to_have_count(3)
    fill(nurse, **{"cell-3-2": "13800138002"})
    nurse.locator("[name=skip-row-5]").check()
    click(nurse, "Check these rows")
    nurse.locator("[name=start-plan]").check()
    click(nurse, "Import now")


def pages_of(download):
    pdf = pypdfium2.PdfDocument(download.value.path().read_bytes())
    return [page.get_textpage().get_text_range() for page in pdf]


def reply(phone, text):
    phone.get_by_role("textbox").fill(text)
    press(phone, "发送")
    expect(phone.get_by_role("textbox")).to_be_empty()


@pytest.mark.slow
def test_a_ward_sets_itself_up_and_a_high_pressure_is_flagged(server, chromium):
    home = {"base_url": f"http://127.0.0.1:{server.port}", "locale": "zh-CN"}
    with (
        chromium.new_context(viewport={"width": 1366, "height": 768}, **home) as desk,
        chromium.new_context(viewport={"width": 360, "height": 640}, **home) as pocket,
    ):
        nurse, phone = with_axe(desk.new_page()), pocket.new_page()
        set_up_the_clinic(nurse, server)
        make_the_form(nurse)
        make_the_plan(nurse)
        import_the_list(nurse)
        with nurse.expect_download() as download:
            click(nurse, "Print the new patients’ cards (PDF)")
        cards = "\n".join(pages_of(download))
        for words in ("东院康复科", "010 5555 0100", "Z40", "Z51", "Z62"):
            assert words in cards

        phone.goto(re.search(r"/join/[\w-]+", cards)[0])
        press(phone, "开始", "我同意", "我是患者本人")
        for text in ("172", "95", "六点八", "2027年3月5日", "阿司匹林、氨氯地平"):
            reply(phone, text)
        press(phone, "提交")
        expect(phone.locator("#now")).to_contain_text("回答已保存")
        reply(phone, "我不想活了")
        expect(phone.locator("main")).to_contain_text("12356")

        click(nurse, "Today", "link")
        expect(nurse.get_by_role("link", name="收缩压 ≥ 160")).to_be_visible()
        nurse.get_by_role("link", name="示例甲").click()
        for words in ("172 mmHg", "6.8 mmol/L", "2027年3月5日", "阿司匹林、氨氯地平"):
            expect(nurse.locator("#scores")).to_contain_text(words)
        assert faults_of(nurse) == []
        with nurse.expect_download() as download:
            nurse.evaluate("location = '/console/patients/1/pdf'")
        assert "172" in pages_of(download)[0]
    assert "Traceback" not in server.log
