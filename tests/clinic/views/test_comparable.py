"""Results are compared, drawn and exported together only if they are on one scale."""

import json

import pytest

from bot.clinic import people
from bot.clinic.results import report_of
from bot.clinic.views import today
from bot.instruments.comparable import same_scale
from bot.instruments.model import Instrument
from bot.instruments.wording.texts import reword
from bot.language import Words
from bot.reports.pdf.charts import trend_of
from bot.reports.result_words import RESCALED
from bot.reports.summary import summary
from bot.store.records import Interview
from tests.channels.web.forms import Browser
from tests.reports.forms import csv_rows, exported, own_flow, store

FIRST = own_flow(item="mood", labels=("Never", "Sometimes"))


def edited(old, new):
    assert old in FIRST.definition
    return Instrument.model_validate_json(FIRST.definition.replace(old, new))


@pytest.mark.parametrize(
    ("other", "is_same"),
    [
        (edited("Well?", "How are you?"), True),
        (edited('"en":"Sometimes"', '"en":"Somtimes"'), True),
        (reword(FIRST, "Ours", {"mood.mood.options.1": {"en": "At times", "zh": "有时"}}), True),
        (edited('"en":"Sometimes"', '"en":"Always"'), False),
        (edited('"value":1', '"value":5'), False),
        (edited('"rule":"sum"', '"rule":"mean"'), False),
        (edited('"better":"lower"', '"better":"higher"'), False),
        (own_flow(item="mood", labels=("Sometimes", "Never")), False),
        (own_flow(item="mood", labels=("Never", "Sometimes", "Often")), False),
    ],
)
def test_an_edit_changes_the_scale_only_if_an_answer_could_mean_something_else(other, is_same):
    assert same_scale(FIRST, other) is same_scale(other, FIRST) is is_same


def test_options_changed_without_a_new_version_are_kept_apart_and_said_so(ward, patient):
    store(ward, FIRST, {"mood": 1})
    second = own_flow(item="mood", labels=("None", "Slight", "Bad", "Awful"))
    interview = store(ward, second, {"mood": 3}, day=1)
    _ = Words("en")
    with ward.work(read_only=True) as work:
        said = summary(report_of(work, work.get(Interview, interview), _), _)
    assert "Not compared, because the scoring has changed: Own 3" in said
    assert "Worse" not in said
    console = Browser(ward).signed_in()
    assert RESCALED in console.open("/console/patients/1").text
    assert RESCALED in console.open(f"/console/interviews/{interview}").text
    assert trend_of(ward.results(), "mood_total", _, ward.settings.zone).points[1].is_break
    wide = csv_rows(exported(ward, "wide"))
    assert [(row["variant"], row["mood_v1_1"], row["mood"]) for row in wide] == [
        ("1", "1", ""),
        ("2", "", "3"),
    ]
    assert [each["variant"] for each in json.loads(exported(ward, "json"))] == [1, 2]
    resources = [each["resource"] for each in json.loads(exported(ward, "fhir"))["entry"]]
    codings = [r["code"]["coding"][-1] for r in resources if r["resourceType"] == "Observation"]
    assert [each["version"] for each in codings] == [FIRST.edition, second.edition]


def worse(ward):
    with ward.work(read_only=True) as work:
        work.actor = people.clinician_called(work, "doctor")
        return len(today.today(work, Words("en")).worse)


def test_a_result_got_worse_until_a_later_one_can_be_compared_with_it(ward, patient):
    for pain in (1, 9):
        ward.assign("P1", "checkin")
        patient.answer(2, pain, 2).finish()
    store(ward, "pain", {"pain": 1}, day=1, respondent="caregiver")
    store(ward, "pain", {"pain": "skip"}, day=2)
    store(ward, "pain", {"pain": 1}, day=3, status="incomplete")
    assert worse(ward) == 1
    store(ward, "pain", {"pain": 1}, day=4, respondent="assisted")
    assert worse(ward) == 0
