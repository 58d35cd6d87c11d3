import datetime as dt
import io
import json
import re
from zipfile import ZipFile

import pytest

from bot.clinic import people
from bot.clinic.data import charts, exports
from bot.errors import RefusedError
from bot.store.people import AuditEntry
from tests.reports.forms import enrolled, exported, own_flow, store


def sittings(ward, **options):
    return json.loads(exported(ward, "json", **options))


def audited(ward, action):
    entries = ward.rows(AuditEntry, AuditEntry.action == action)
    return [(entry.actor, entry.patient_id, entry.detail) for entry in entries]


def test_json_has_each_sitting_finished_or_not_with_its_last_answers(ward, patient):
    ward.assign("P1", "checkin")
    patient.answer(2).tap("Back").answer(3, "Skip", 8)
    sleep, pain, emotion = sittings(ward)
    assert [sleep[key] for key in ("patient", "flow", "status", "respondent", "language")] == [
        "P1",
        "sleep",
        "completed",
        "patient",
        "en",
    ]
    assert sleep["answers"] == {"sleep": 3}
    assert sleep["scores"] == {"sleep_score": 3, "sleep_band": "mild"}
    assert [given["code"] for given in sleep["history"]] == ["2", "3"]
    assert (pain["answers"], pain["scores"]["pain_score"]) == ({"pain": None}, None)
    assert (emotion["status"], emotion["answers"]) == ("in_progress", {"emotion": 8})


def test_filters_choose_by_patient_flow_and_the_clinics_own_days(ward, monkeypatch):
    monkeypatch.setattr(exports, "_BATCH", 2)
    enrolled(ward, "P1", "P2")
    store(ward, "pain", {"pain": 1}, day=13.9 / 24)  # just before midnight in Shanghai
    store(ward, "pain", {"pain": 2}, day=14 / 24)
    store(ward, "sleep", {"sleep": 3}, "P2", day=5)
    store(ward, own_flow("retired"), {"phq9_1": 0}, "P2", day=9)

    def chosen(**selection):
        return [n for each in sittings(ward, **selection) for n in each["answers"].values()]

    assert chosen(patients=("P2",)) == [3, 0]
    assert chosen(flows=("checkin",)) == [1, 2, 3]
    assert chosen(flows=("retired", "sleep")) == [3, 0]
    assert chosen(until=dt.date(2026, 3, 5)) == [1]
    assert chosen(since=dt.date(2026, 3, 6), until=dt.date(2026, 3, 10)) == [2, 3]
    for selection, cause in [
        ({"patients": ("P9",)}, "no patient 'P9'"),
        ({"flows": ("phq",)}, "phq"),
        ({"since": dt.date(2026, 3, 6), "until": dt.date(2026, 3, 5)}, "after the last day"),
        ({"since": dt.date.min}, "1900"),
    ]:
        with pytest.raises(RefusedError, match=cause):
            chosen(**selection)


def test_a_clinician_gets_only_their_own_patients_and_each_view_is_audited(ward):
    enrolled(ward).add_clinician("other", is_admin=True)
    theirs = ward.enrol("P2", "other")
    for code in ("P1", "P2"):
        store(ward, "pain", {"pain": 1}, code)
        store(ward, "icf30", {"icf30_b130": "=1"}, code)
    assert {each["patient"] for each in sittings(ward, actor="other")} == {"P2"}
    with pytest.raises(RefusedError, match="no patient 'P1'"):
        sittings(ward, actor="other", patients=("P1",))
    assert audited(ward, "export") == [("other", None, "json")]
    with ward.work(read_only=True) as work:
        other = people.clinician_called(work, "other")
    for view, *arguments in [
        (charts.trend_chart, "pain", "pain_score"),
        (charts.profile_chart, "icf30", "patient"),
        (charts.patient_pdf,),
    ]:
        with pytest.raises(RefusedError, match="not one of your patients"):
            view(ward.clinic, other, theirs.id - 1, *arguments, "en")
    assert (
        charts.trend_chart(ward.clinic, other, theirs.id, "pain", "pain_score", "zh")[1:4] == b"PNG"
    )
    assert audited(ward, "view_chart") == [("other", theirs.id, "")]
    with pytest.raises(RefusedError, match="no result to draw"):
        charts.trend_chart(ward.clinic, other, theirs.id, "pain", "phq9_total", "en")
    drawn = charts.drawable(ward.results()[2:])
    assert [(each.scores[0].id, each.profiles) for each in drawn] == [
        ("pain_score", []),
        ("icf30_sum", ["patient"]),
    ]


def test_a_deidentified_export_holds_no_code_name_words_date_or_great_age(ward):
    enrolled(ward, "MRN-77", "MRN-78", name="Test Name")
    reason = {"pain": "na", "pain.reason": "other"}
    store(ward, "pain", reason, "MRN-77", typed={"pain.reason": "Elm Road"}, respondent="caregiver")
    store(ward, "background", {"background_age": 103}, "MRN-77", day=40)
    store(ward, "background", {"background_age": "=89"}, "MRN-78")
    telling = re.compile(r"MRN|Test Name|Elm Road|2026-0|(?<![\w-])103\b")
    for kind in ("json", "csv", "wide", "fhir", "redcap"):
        plain, hidden = (exported(ward, kind, deidentify=flag) for flag in (False, True))
        if kind == "redcap":
            plain, hidden = (ZipFile(io.BytesIO(z)).read("records.csv") for z in (plain, hidden))
        assert telling.search(plain.decode())
        assert not telling.search(hidden.decode())
    pain, old, young = sittings(ward, deidentify=True)
    assert (old["answers"], young["answers"]) == ({"background_age": 90}, {"background_age": 89})
    assert pain["patient"] == old["patient"] != young["patient"]
    assert (pain["day"], old["day"]) == (0, 40)
    assert sittings(ward, deidentify=True, flows=("background",)) == [old, young]
    assert b"90 or over" in exported(ward, "csv", deidentify=True)


def test_an_interviews_chart_starts_with_the_second_result_and_ignores_later_ones(ward):
    enrolled(ward)
    first, second = (store(ward, "pain", {"pain": n}, day=n) for n in (1, 2))

    def chart(interview):
        with ward.work(read_only=True) as work:
            return charts.interview_chart(work, interview, "zh")

    before = chart(second)
    third = store(ward, "pain", {"pain": 9}, day=3)
    assert before[1:4] == b"PNG"
    assert chart(second) == before
    assert chart(first) is None
    assert chart(third + 1) is None
