import datetime as dt

import pytest

from bot.clinic import people
from bot.clinic.outbox import stopped_addresses
from bot.links import hashed
from bot.store.people import MergedDetail, Patient

PAGE = "/console/patients/1/merge?other=P2"
OTHERS = ("139 0013 9000", "two@example.org", "aphasia: ring the son", "20 Feb 2026")


def change(ward, code, /, **details):
    with ward.work() as work:
        people.patient_called(work, code).sqlmodel_update(details)


@pytest.fixture(autouse=True)
def _two_records(ward, doctor):
    ward.enrol("P1", home_since=dt.date(2026, 2, 1))
    ward.enrol("P2", home_since=dt.date(2026, 2, 20))
    change(ward, "P1", phone="+8613800138000", email="one@example.org", communication="slowly")
    change(ward, "P2", phone="+8613900139000", email="two@example.org")
    change(ward, "P2", communication="aphasia: ring the son", notify_url="json://me:secret@host")
    change(ward, "P2", route_choices={"first": [], "off": ["sms"]})


def test_the_page_shows_both_records_and_no_password(console):
    page = console.open(PAGE)
    for value in (*OTHERS, "138 0013 8000", "one@example.org", "1 Feb 2026", "json://…"):
        assert value in page.text
    assert "secret" not in page.response.text


def test_a_post_that_makes_no_choice_leaves_both_values_on_the_patients_page(console):
    csrf = hashed(f"csrf:{console.client.cookies['rehabot_console']}")
    console.client.post("/console/patients/1/merge", data={"csrf": csrf, "other": 2, "same": "on"})
    page = console.open("/console/patients/1")
    for value in (*OTHERS, "138 0013 8000", "one@example.org", "slowly"):
        assert value in page.text
    assert "P1" in console.open("/console/patients?q=13900139000").text


def test_a_choice_is_followed_and_a_kept_value_can_be_removed_later(ward, console):
    choices = {"keep_phone": "other", "keep_home_since": "kept"}
    page = console.press("Merge the records", console.open(PAGE), same="on", **choices)
    assert "139 0013 9000" in page.text
    assert "138 0013 8000" not in page.text
    assert "20 Feb 2026" not in page.text
    assert "two@example.org" in page.text
    assert "two@example.org" not in console.press("Remove").text
    assert ward.rows(MergedDetail) == []


def test_a_refusal_keeps_the_choices(ward, console):
    console.press("Merge the records", console.open(PAGE), keep_phone="other")
    console.press("Merge the records", same="on")
    assert [each.phone for each in ward.rows(Patient)] == ["+8613900139000"]


def test_a_choice_does_not_discard_a_value_that_changed_after_it_was_shown(ward, console):
    page = console.open(PAGE)
    change(ward, "P2", phone="+8613700137000")
    page = console.press("Merge the records", page, same="on", keep_phone="kept")
    assert "compare them again" in page.text
    assert "137 0013 7000" in page.text
    assert len(ward.rows(Patient)) == 2
    assert page.button("Merge the records").form.fields["keep_phone"] == "both"


def test_the_patients_own_copy_has_the_other_values(ward, console, browser):
    phone = browser.another().join("P1")
    console.press("Merge the records", console.open(PAGE), same="on")
    assert "E-mail (P2): two@example.org" in phone.client.get("/chat/1/data").text


def test_the_page_marks_a_number_that_was_stopped_outside_these_records(ward, console):
    change(ward, "P2", route_choices=None)
    assert "Text messages or e-mail" not in console.open(PAGE).text
    with ward.work() as work:
        stopped_addresses.stop(work, stopped_addresses.key_of("+8613900139000"), "not_for_me")
    assert "Text messages or e-mail – Do not use" in console.open(PAGE).text


@pytest.mark.parametrize("typed", ["zeng", "曾", "p", "P1"])
def test_the_other_record_is_found_by_name_or_part_of_its_id_and_then_chosen(ward, console, typed):
    ward.add_clinician("other")
    ward.enrol("P12", "other", name="曾密")
    change(ward, "P1", name="曾明")
    change(ward, "P2", name="曾明", code="P1/b")
    page = console.open(f"/console/patients/1/merge?other={typed}")
    [choice] = [each for each in page.links if "?other=" in each]
    assert "Merge the records" not in page.labels
    assert "now one" in console.press("Merge the records", console.open(choice), same="on").text
    assert sorted(each.code for each in ward.rows(Patient)) == ["P1", "P12"]


def test_a_search_that_finds_no_other_record_says_so(console):
    assert "no patient 'nobody'" in console.open("/console/patients/1/merge?other=nobody").text
    assert "this same record" in console.open("/console/patients/1/merge?other=p1").text
