"""A row for each patient, and an administrator's export of everyone.

The windows are worked out by hand: 0d is days -13 to 14, 4w is 15 to 56, and 12w is 57 to 112.
"""

import datetime as dt
import io
import json

import openpyxl
import pyreadstat
import pytest

from bot.clinic import people
from bot.clinic.data.exports import Selection, begin_export
from bot.errors import RefusedError
from bot.store.people import AuditEntry, ClinicField, FieldValue, Stay
from bot.store.records import Schedule
from tests.channels.web.forms import Browser
from tests.reports.forms import csv_rows, exported, numbered, store
from tests.ward import START

FIELDS = {"组别": True, "Study arm": True, "status_4w": True, "TO": True, "=床号": False}


def day(n):
    return START.date() + dt.timedelta(days=n)


def phq9(total):
    return numbered("phq9", *(min(3, max(0, total - 3 * n)) for n in range(9)))


@pytest.fixture
def study(ward):
    ward.add_clinician()
    ward.add_clinician("chief", is_admin=True)
    for code in ("DONE", "LATE", "MISSED", "DIED", "STOPPED", "NO-PLAN", "PRACTICE-1"):
        ward.enrol(code)
    with ward.work() as work:
        for code in ("DONE", "LATE", "MISSED", "DIED", "STOPPED"):
            patient = people.patient_called(work, code)
            patient.stroke_on = day(-30)
            patient.died_on = day(40) if code == "DIED" else None
            plan = Schedule(
                patient_id=patient.id,
                protocol="study",
                steps=[{"flows": ["phq9", "pain"], "at": ["0d", "4w", "12w"]}],
                starts_on=day(0),
                next_on=day(28 if code == "STOPPED" else 84),
                next_at=None if code == "STOPPED" else START + dt.timedelta(days=84),
            )
            work.add(plan)
        for name, is_safe in FIELDS.items():
            field = work.add(ClinicField(name=name, is_safe=is_safe))
            work.add(
                FieldValue(patient_id=1, field_id=field.id, value="=1+1" if is_safe else "12床")
            )
        work.add(Stay(patient_id=1, ward="East"))
    store(ward, "phq9", phq9(14), "DONE", 30)
    store(ward, "phq9", phq9(20), "DONE", 33, respondent="caregiver")
    store(ward, "mrs", {"mrs_1": 1, "mrs_2": 0}, "DONE", 60)
    store(ward, "phq9", phq9(9), "LATE", 70, time_point="4w")
    store(ward, "phq9", phq9(3), "MISSED", 28, error_at=START)
    store(ward, "phq9", phq9(5), "NO-PLAN", 2, time_point="0d")
    store(ward, "phq9", phq9(6), "NO-PLAN", 29, time_point="4w")
    ward.clock.now = START + dt.timedelta(days=80)
    return ward


def written(ward, kind, actor=None, deidentify=False, language="en", **selection):
    with ward.work() as work:
        work.actor = people.clinician_called(work, actor) if actor else None
        chosen = Selection(**selection)
        job = begin_export(work, kind, chosen, language, deidentify=deidentify, per_patient=True)
    file = io.BytesIO()
    job.write(file)
    return file.getvalue()


def test_everyone_enrolled_has_a_status_scores_and_a_day_at_each_time_point(study):
    study.enrol("NOTHING")
    rows = {row["patient"]: row for row in csv_rows(written(study, "csv"))}
    columns = "status_4w", "phq9_total_4w", "day_4w", "status_12w", "mrs_grade_90d", "status_90d"
    assert {code: [row[name] for name in columns] for code, row in rows.items()} == {
        "DONE": ["done", "14", "30", "not_yet_due", "2", "done"],
        "LATE": ["late", "9", "70", "not_yet_due", "", "missed"],
        "MISSED": ["missed", "", "", "not_yet_due", "", "missed"],
        "DIED": ["died", "", "", "died", "6", "died"],
        "STOPPED": ["withdrawn", "", "", "withdrawn", "", "missed"],
        "NO-PLAN": ["done", "6", "27", "", "", ""],
        "NOTHING": [""] * 6,
    }
    expected = {
        "phq9_status_4w": "done",
        "pain_status_4w": "missed",
        "phq9_total_4w_caregiver": "20",
        "phq9_day_4w_caregiver": "33",
        "date_4w": str(day(30)),
        "mrs_day_90d": "90",
        "组别": "'=1+1",
        "'=床号": "12床",
        "status_4w_2": "'=1+1",
        "ward": "East",
    }
    assert {name: rows["DONE"][name] for name in expected} == expected


def test_the_workbook_has_the_flow_of_participants_a_codebook_and_no_formula(study):
    book = openpyxl.load_workbook(io.BytesIO(written(study, "xlsx")))
    flow = {row[0]: row[1:] for row in book["flow"].values}
    assert flow["4w"] == (6, 2, 1, 1, 0, 1, 1, 0, 0)
    assert flow["12w"] == (6, 0, 0, 0, 0, 1, 1, 3, 1)
    assert [row[0] for row in book["codebook"].values][1:] == list(next(book["data"].values))
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


def test_spss_gets_valid_names_and_the_fields_own_as_labels(study, tmp_path):
    path = tmp_path / "study.sav"
    path.write_bytes(written(study, "sav", language="zh"))
    frame, about = pyreadstat.read_sav(path)
    names = ["field_1", "Study_arm", "status_4w_2", "field_4", "field_5"]
    assert [about.column_names_to_labels[name] for name in names] == list(FIELDS)
    done = frame.set_index("patient").loc["DONE"]
    assert (done["phq9_total_4w"], done["field_5"]) == (14, "12床")
    assert about.variable_value_labels["status_4w"]["done"] == "按时完成"


def test_an_administrator_gets_everyone_only_de_identified_and_unnamed(study):
    data = written(study, "csv", "chief", deidentify=True)
    rows = csv_rows(data)
    assert len(rows) == 6
    assert "组别" in rows[0]
    assert not [word for word in ("床", "East", "DONE", "2026", "date_") if word in data.decode()]
    sittings = json.loads(exported(study, "json", actor="chief", deidentify=True))
    assert len(sittings) == 6
    assert {each["patient"] for each in sittings} <= {row["patient"] for row in rows}
    assert study.rows(AuditEntry)[-1].detail == "json, de-identified, whole clinic"
    assert csv_rows(written(study, "csv", "chief")) == []
    with pytest.raises(RefusedError, match="no patient 'DONE'"):
        written(study, "csv", "chief", deidentify=True, patients=("DONE",))
    study.add_clinician("other")
    assert csv_rows(written(study, "csv", "other", deidentify=True)) == []
    study.add_clinician("head", is_observer=True)
    with pytest.raises(RefusedError, match="An observer"):
        written(study, "csv", "head", deidentify=True)


@pytest.mark.parametrize("kind", ["xlsx", "sav"])
def test_a_clinic_with_no_patient_still_gets_a_file(ward, kind):
    assert written(ward, kind)[:2] in (b"PK", b"$F")


def test_the_console_gives_it_under_its_own_name_and_says_what_it_cannot_be(study):
    console = Browser(study).signed_in()
    form = console.open("/console/export")

    def download(**chosen):
        return console.press("Download", form, per_patient="on", **chosen)

    reply = download(format="csv", flow="pain", deidentify="on").response
    assert reply.headers["content-disposition"].endswith("-per-patient-de-identified.csv")
    assert "pain_score_4w" in reply.text
    assert "phq9" not in reply.text
    assert "not as json" in download(format="json").text
    assert "give no first or last day" in download(first_day="2026-01-01").text
