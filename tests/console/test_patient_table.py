"""The list of patients as a table: its order, its links, and ticks that outlast a page."""

import re
from urllib.parse import parse_qsl

import pytest
from playwright.sync_api import expect

from bot.clinic import people
from bot.clinic.views import patient_list
from bot.clinic.views.patient_list import ListQuery
from bot.store.search_key import search_key
from tests.channels.web.test_in_chromium import RUN_AXE, WCAG, lend_cookies, with_axe


def enrol(ward, names):
    with ward.work() as work:
        doctor = people.clinician_called(work, "doctor")
        for code, name in names.items():
            people.enrol(work, code, doctor, "en", name)


def listed(ward, **asked):
    with ward.work(read_only=True) as work:
        return patient_list.patients_on_page(work, ListQuery(**asked))


def codes_on(page):
    return re.findall(r'class="id">([^<]+)', page.response.text)


def test_ids_sort_by_their_numbers_in_either_direction(ward, doctor):
    in_order = ["9", "10", "a1-2", "A1-10", "A2-1", "S2", "s003", "S10", "S10b", "S100", "SA1"]
    enrol(ward, dict.fromkeys(sorted(in_order), ""))
    for sort in ("code", "name"):
        assert [each.code for each in listed(ward, sort=sort)] == in_order
        assert [each.code for each in listed(ward, sort=sort, reverse=True)] == in_order[::-1]


def test_surnames_sort_as_surnames_are_read(ward, doctor):
    names = "Bea 单于明 李四 李子 梁安 万俟华 区明 朴一 乾隆 仇英 單芳 王2 王10 解放"
    in_order = [*names.split(), "尉迟恭", "乐毅", "曾明", "查良", "翟天", "张三", "长孙明", "Zoë"]
    enrol(ward, {f"P{n}": name for n, name in enumerate(sorted(in_order))})
    assert [each.name for each in listed(ward, sort="name")] == in_order


def test_a_changed_name_and_id_take_their_new_places(ward, doctor):
    enrol(ward, {"S1": "Ann", "S2": "Bea"})
    with ward.work() as work:
        people.patient_called(work, "S1").sqlmodel_update({"code": "S10", "name": "曾明"})
    for sort in ("code", "name"):
        assert [each.code for each in listed(ward, sort=sort)] == ["S2", "S10"]


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("王乾", "wangqian wanggan wq 王干"),
        ("万俟华", "moqihua wansihua"),
        ("能一", "naiyi nengyi xiongyi"),
        ("那那那那行", "nanananaxing nanananahang nanananaheng"),
    ],
)
def test_a_name_is_found_by_every_reading(name, spellings):
    assert set(spellings.split()) <= set(search_key(name, "P1").split())


def test_those_with_no_date_stand_where_they_mean(ward, patient):
    ward.enrol("P2")
    ward.assign("P1", "pain")
    patient.answer(2).finish()
    ward.assign("P1", "sleep")
    firsts = [
        listed(ward, sort=sort, reverse=reverse)[0].code
        for sort in ("answered", "due")
        for reverse in (False, True)
    ]
    assert firsts == ["P2", "P1", "P1", "P1"]


def test_a_query_is_read_back_from_its_address_and_nonsense_is_ignored():
    asked = ListQuery("张 & a=b", "overdue", "due", reverse=True, skip=50)
    assert ListQuery.read(dict(parse_qsl(asked.encoded))) == asked
    assert ListQuery.read({"show": "x", "sort": "y", "skip": "-1"}) == ListQuery()


def test_a_heading_sorts_one_way_and_then_the_other(ward, console):
    enrol(ward, {"S10": "", "S2": "", "S3": ""})
    page = console.open(console.open("/console/patients?q=S").link("sort=code"))
    assert codes_on(page) == ["S2", "S3", "S10"]
    assert re.findall(r'aria-sort="(\w+)"', page.response.text) == ["ascending"]
    page = console.open(page.link("sort=code"))
    assert codes_on(page) == ["S10", "S3", "S2"]
    assert re.findall(r'aria-sort="(\w+)"', page.response.text) == ["descending"]


def test_a_search_keeps_the_filter_and_the_order(ward, console):
    enrol(ward, {"S2": "", "S10": "", "S3": "", "S4": "", "T1": ""})
    ward.assign("S4", "pain")
    console.open("/console/patients?show=unplanned&sort=code&reverse=true&skip=25")
    assert codes_on(console.press("Search", q="s")) == ["S10", "S3", "S2"]
    assert codes_on(console.press("All matches")) == ["S10", "S4", "S3", "S2"]
    assert "Selected patients: 4" in console.press("Select all 4", q="not searched").text


def test_a_refused_selection_keeps_the_list_and_drops_only_others_ticks(ward, console):
    ward.add_clinician("other")
    enrol(ward, {"S1": "", "T1": ""})
    ward.enrol("S2", "other")
    console.open("/console/patients?q=S")
    page = console.press("Continue with those ticked", selected="2 3")
    assert "not one of your patients" in page.text
    assert codes_on(page) == ["S1"]
    assert "not on this page: 1" in page.text
    assert "Selected patients: 1" in console.press("Continue with those ticked").text


@pytest.mark.parametrize("has_script", [True, False])
def test_ticks_outlast_pages_sorting_and_searching(ward, console, new_page, has_script):
    enrol(ward, {f"S{n}": "" for n in range(1, 31)})
    page = new_page(java_script_enabled=has_script)
    lend_cookies(page, console)
    page.goto("/console/patients")

    def box(code):
        return page.get_by_role("checkbox", name=code, exact=True)

    def go(words):
        with page.expect_navigation():
            page.get_by_text(words, exact=True).locator("visible=true").click()

    box("S30").check()
    box("S29").check()
    go("Next page")
    go("Patient ID")
    box("S1").check()
    page.get_by_role("searchbox").fill("S29")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    expect(box("S29")).to_be_checked()
    box("S29").uncheck()
    go("Name")
    go("Continue with those ticked")
    assert page.locator("details.more p").first.text_content() == "S1, S30"
    go("‹ Patients")
    expect(page.get_by_role("searchbox")).to_have_value("S29")
    expect(page.get_by_text("not on this page: 2")).to_be_visible()
    go("Untick all")
    expect(page.get_by_text("not on this page")).to_have_count(0)


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "zh"])
def test_fifteen_rows_fit_a_laptop_and_none_overflows_a_phone(ward, browser, new_page, language):
    ward.clinician("doctor", language)
    for number in range(16):
        code = f"ZY2026{number:03}"
        ward.enrol(code, name="Margaret Wilson" if number % 2 else "欧阳建国")
        phone = ward.join(code)
        ward.assign(code, "checkin")
        phone.answer(3).answer(5).answer(number % 10).finish()
        ward.assign(code, "phq9")
    phone.type("I want to kill myself")
    page = with_axe(new_page())
    lend_cookies(page, browser.signed_in())
    for width, height in ((320, 640), (1210, 768), (1366, 768)):
        page.set_viewport_size({"width": width, "height": height})
        page.goto("/console/patients")
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.evaluate(RUN_AXE, {"runOnly": WCAG})[1] == []
    fifteenth = page.locator("tbody tr").nth(14).bounding_box()
    assert fifteenth["y"] + fifteenth["height"] <= 768
