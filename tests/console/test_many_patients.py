"""The list of patients, searching it, and one action for many of them."""

import datetime as dt
import re

import pytest
from playwright.sync_api import expect

from bot.clinic import people
from bot.clinic.data.roster import import_roster
from bot.clinic.views import patient_list
from bot.spreadsheets.upload import Upload
from bot.store.people import Caregiver, Clinician, FormerCode, Invitation, Patient
from bot.store.records import Assignment, Schedule
from tests.channels.web.forms import Browser
from tests.channels.web.test_in_chromium import lend_cookies, press


def codes(ward, search="", show="all", sort="code"):
    with ward.work(read_only=True) as work:
        return " ".join(row.patient.code for row in patient_list.page_of(work, search, show, sort))


def test_search_folds_what_people_vary(ward, doctor):
    ward.enrol("A-1", name="陳大文")
    roster = "id,name\nB2,José García\nC3,曾小吕\n".encode()
    import_roster(ward.clinic, None, Upload("list.csv", roster), clinician="doctor")
    ward.enrol("D4", name="Mistyped")
    with ward.work() as work:
        patient = people.patient_called(work, "D4")
        patient.name, patient.phone = "单芳", "+8613800138000"
        work.add(FormerCode(patient_id=patient.id, code="OLD-77"))
        work.add(Caregiver(patient_id=patient.id, phone="+442079460958"))
    for found, searches in {
        "A-1": ["陈大文", "陈 大文", "chen da wen", "Dawen CHEN", "cdw", "ａ１"],
        "B2": ["jose", "garcia  JOSÉ", "josegarcia"],
        "C3": ["zeng", "ceng", "zxl", "xiaolv", "xiaolü"],
        "D4": ["shan fang", "sf", "old-77", "138 0013 8000", "020 7946 0958"],
        "": ["mistyped", "%", "chen jose"],
    }.items():
        assert {each: codes(ward, each) for each in searches} == dict.fromkeys(searches, found)


def test_the_list_shows_filters_and_sorts_how_each_patient_stands(ward, console):
    for code, name in (("P1", "张三"), ("P2", "Bea"), ("P3", "李四")):
        ward.enrol(code, name=name)
    ward.assign("P3", "sleep")
    phone = ward.join("P2")
    ward.assign("P2", "pain")
    phone.answer(2).finish()
    phone.type("I want to kill myself")
    shown = [codes(ward, show=each) for each in ("alerts", "not_joined", "unplanned")]
    assert shown == ["P2", "P1 P3", "P1 P2"]
    orders = [codes(ward, sort=each) for each in ("name", "alerts", "due", "answered")]
    assert orders == ["P2 P3 P1", "P2 P3 P1", "P3 P2 P1", "P3 P1 P2"]
    text = console.open("/console/patients").text
    for words in ("Urgent alerts: 1", "Pain 2", "Has joined", "Not joined", "Due since"):
        assert words in text


@pytest.mark.parametrize(("every", "points"), [("", [""]), ("1w", ["0w", "1w"])])
def test_all_pages_are_scheduled_from_a_later_day(ward, console, every, points):
    for number in range(patient_list.PAGE + 1):
        ward.enrol(f"P{number}")
    console.open("/console/patients")
    console.press("Select all 26")
    starts = ward.clock().date() + dt.timedelta(days=3)
    page = console.press("Ask now", flows="pain", every=every, starts=str(starts))
    assert "Done for 26 of 26" in page.text
    assert "Next:" in console.open("/console/patients/1").text
    ward.wait(days=1)
    assert ward.rows(Assignment) == []
    ward.wait(days=10)
    assert [each.time_point for each in ward.rows(Assignment, Assignment.patient_id == 1)] == points


def test_only_ones_own_patients_are_handed_over(ward, console):
    ward.add_clinician("other")
    own, foreign = ward.enrol("P1"), ward.enrol("P2", "other", name="Secret")
    page = console.open("/console/patients")
    refused = console.press("Continue with those ticked", selected=f"{own.id} {foreign.id}")
    assert "not one of your patients" in refused.text
    assert "Secret" not in refused.text
    console.press("Continue with those ticked", page, selected=own.id)
    assert "Done for 1 of 1" in console.press("Hand over", colleague="other").text
    assert {each.clinician_id for each in ward.rows(Patient)} == {foreign.clinician_id}


@pytest.mark.slow
def test_sixty_patients_are_set_up_and_covered_in_fifteen_clicks(ward, new_page):
    ward.clinician("doctor", "zh")
    ward.clinician("other")
    page = new_page(locale="zh-CN")
    lend_cookies(page, Browser(ward).signed_in())
    page.goto("/console")
    roster = "住院号,姓名\n" + "".join(f"Z{n:03},示例{n}\n" for n in range(60))
    file = {"name": "名单.csv", "mimeType": "text/csv", "buffer": roster.encode()}
    downloads, last_day = [], ward.clock().date() + dt.timedelta(days=7)

    def print_cards():
        with page.expect_download() as download:
            press(page, "下载邀请卡（PDF）")
        downloads.append(download.value.path().read_bytes())

    clicks = [
        page.locator("header a[href='/console/export']").click,
        page.locator(".tabs a[href$='roster']").click,
        lambda: page.locator("#file").set_input_files(file),
        page.locator("main button.primary").click,
        page.locator("section button.primary").click,
        lambda: press(page, "邀请这些患者或安排随访"),
        print_cards,
        page.locator("[name=flows][value=checkin]").check,
        lambda: page.locator("#every").select_option("1w"),
        page.locator("[action$=assign] button").click,
        page.locator("header a[href$=settings]").click,
        lambda: page.locator("#away_until").fill(str(last_day)),
        lambda: page.locator("#cover").select_option("other"),
        lambda: press(page, "安排代班"),
    ]
    for click in clicks:
        click()
    expect(page.get_by_text("您不在岗至")).to_be_visible()
    assert len(clicks) <= 15
    assert len(re.findall(rb"/Type ?/Page\b", downloads[0])) == 30
    assert (
        len(ward.rows(Invitation, Invitation.role == "patient")) == len(ward.rows(Schedule)) == 60
    )
    assert len(ward.rows(Clinician, Clinician.back_at > ward.clock())) == 1
