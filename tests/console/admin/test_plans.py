"""The pages on which an administrator makes plans."""

import re

import pytest

from bot.clinic.follow_up import schedules
from bot.language import detect_language
from bot.store.records import Assignment, OwnPlan, Schedule
from tests.console.patient.test_entry import SAVE

EDIT = "/console/plans/edit"
WEEKLY = {"title": "<b>Weekly</b> {x}", "step0-flows": "checkin", "step0-every": "1周"}
MOOD = {
    "rule0-flows": "phq9",
    "rule0-subject": "emotion.score.emotion_score",
    "rule0-at_least": "７",
    "rule0-at_most_every": "2w",
}


@pytest.fixture
def chief(ward, browser):
    ward.add_clinician("chief", is_admin=True)
    return browser.another().signed_in("chief")


def _save(chief, **typed):
    chief.open(EDIT)
    return chief.press("Save", **typed)


def test_a_copy_of_a_shipped_plan_is_shown_as_a_calendar(ward, chief):
    page = chief.open(f"{EDIT}?copy=stroke")
    assert "Six months after discharge (copy)" in page.response.text
    assert page.response.text.count("On time from") == 7  # four weeks, and three full interviews
    page = chief.press("Show the calendar", **MOOD)
    assert "is 7 or more: PHQ-9" in page.text
    assert "not saved yet" in page.text
    assert ward.rows(OwnPlan) == []
    assert "Saved." in chief.press("Save").text
    assert len(ward.rows(OwnPlan)[0].definition["steps"]) == 3


@pytest.mark.parametrize(
    ("field", "typed"),
    [
        ("title", "x" * 61),
        ("title", "A stay on the ward"),
        ("step0-every", "often"),
        ("step0-at", "1m"),
        ("step0-until", "3d"),
        ("step0-after", "999m"),
        ("step0-flows", "icf30x"),
        ("rule0-at_least", "11"),
        ("rule0-at_least", "nan"),
        ("rule0-flows", "emotion"),
    ],
)
def test_a_mistake_is_refused_beside_its_field_and_kept(ward, chief, field, typed):
    page = _save(chief, **WEEKLY | MOOD | {field: typed})
    assert page.status == 400
    assert f'id="{field}-fault"' in page.response.text
    assert page.button("Save").form.fields[field] == typed
    assert ward.rows(OwnPlan) == []


def test_two_editors_do_not_overwrite_each_other_unseen(ward, chief):
    stale = _save(chief, **WEEKLY)
    chief.press("Save", **{"step0-every": "2w"})
    page = chief.press("Save", stale, **{"step0-every": "3w"})
    assert "Someone else has changed this plan" in page.text
    assert "every 2 weeks" in page.text
    chief.press("Save")
    assert ward.rows(OwnPlan)[0].definition["steps"][0]["every"] == "3w"


def test_the_default_plan_starts_and_changes_only_when_asked(ward, chief):
    _save(chief, **WEEKLY | MOOD | {"step0-counts_from": "enrolment"})
    chief.open("/console/plans")
    chief.press("Save", default="plan1")
    chief.open("/console/patients/new")
    record = chief.press(chief.page.labels[0], code="N1")
    assert WEEKLY["title"] in record.text
    assert "is 7 or more" in record.text
    assert "is 7 or more" in chief.open(f"{record.path}/assign").text
    chief.open(f"{EDIT}?plan=plan1")
    assert "earlier version: 1." in chief.press("Save", **{"step0-every": "2w"}).text
    assert [each.steps[0]["every"] for each in ward.rows(Schedule) if each.next_at] == ["1w"]
    assert "new version: 1." in chief.press("Move them to this version").text
    assert "For new patients" not in chief.press("Remove from the choices").text
    assert [each.steps[0]["every"] for each in ward.rows(Schedule) if each.next_at] == ["2w"]
    assert WEEKLY["title"] in chief.open(record.path).text
    assert 'value="plan1"' not in chief.open(f"{record.path}/assign").response.text


def test_a_telephone_result_causes_a_request_that_waits_for_the_morning(ward, chief):
    _save(chief, title="Mood", **MOOD)
    chief.open("/console/plans")
    chief.press("Save", default="plan1")
    chief.open("/console/patients/new")
    path = chief.press(chief.page.labels[0], code="N1").path
    patient = ward.join("N1")
    ward.clock.now = ward.clock().replace(hour=23)
    chief.signed_in("chief").open(f"{path}/enter?flow=emotion")
    chief.press(SAVE, who="patient", **{"emotion:emotion": 8})
    heard = len(patient.texts)
    ward.wait(minutes=5)
    assert [each.flows for each in ward.rows(Assignment)] == [["phq9"]]
    assert len(patient.texts) == heard
    ward.wait(hours=12)
    assert len(patient.texts) > heard
    for page in (path, "/console/patients", "/console/outcomes?flow=phq9"):
        assert chief.signed_in("chief").open(page).status == 200
        assert "3000" not in chief.page.text


@pytest.mark.parametrize("ticked", [{}, {"start-plan": "stroke"}])
def test_an_import_starts_the_default_plan_only_if_that_is_ticked(ward, chief, ticked):
    chief.open("/console/plans")
    chief.press("Save", default="stroke")
    chief.open("/console/import/roster")
    roster = b"id,date of death\nA1,\nB22,\nC333,2026-02-01\n"
    assert "as their questions fall due: 2." in chief.press("Check the file", upload=roster).text
    chief.press("Import now", **ticked)
    assert len(ward.rows(Schedule)) == 2 * len(ticked)


@pytest.mark.parametrize("language", ["en", "zh", "zh-hant"])
def test_each_shipped_plan_is_saved_as_it_was_copied(ward, browser, language):
    ward.add_clinician("chief", detect_language(language), is_admin=True)
    chief = browser.another().signed_in("chief")
    for name in ("stroke", "three_months", "ward"):
        chief.open(f"{EDIT}?copy={name}")
        ticked = re.findall(
            r'name="(step\d-flows)" value="(\w+)" checked', chief.page.response.text
        )
        flows = {field: [flow for each, flow in ticked if each == field] for field, _flow in ticked}
        chief.press(chief.page.labels[0], **flows)
    with ward.work() as work:
        parts = [each.parts() for each in schedules.protocols(work).values()]
    assert parts[:3] == parts[3:]
