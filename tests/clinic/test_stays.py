"""Stays in hospital and the clinic's fields: from a roster, with a running plan, and in a merge."""

import datetime as dt

import pytest

from bot.clinic import fields, people, stays
from bot.clinic.accounts import erasure, merged_details, merging, patients
from bot.clinic.data.roster import import_roster
from bot.clinic.follow_up import protocol_runs, schedules, stay_changes
from bot.clinic.stays import StayDetails
from bot.errors import RefusedError
from bot.language import Words
from bot.store.people import AuditEntry, ClinicField, FieldValue, Patient, Stay
from tests.spreadsheets.files import upload

pytestmark = pytest.mark.usefixtures("doctor")

HEADER = "id,admission date,discharge date,ward\n"
FIRST = "A1,2026-01-05,2026-01-20,East\n"
SECOND = "A1,2026-02-10,2026-02-25,West\n"


def stay(admitted, discharged, ward=""):
    days = (each and dt.date.fromisoformat(f"2026-{each}") for each in (admitted, discharged))
    return StayDetails(*days, ward)


def load(ward, text, **options):
    return import_roster(ward.clinic, None, upload(text), clinician="doctor", **options)


def act(ward, action, *arguments, code="A1"):
    with ward.work() as work:
        return action(work, people.patient_called(work, code), *arguments)


def stays_of(ward, code="A1"):
    """Return a patient's stays, having checked that `home_since` is the latest discharge."""
    found = act(ward, stays.details_of, code=code)
    [patient] = ward.rows(Patient, Patient.code == code)
    assert patient.home_since == (found[-1].discharged_on if found else None)
    return found


def values_of(ward, code="A1"):
    return {field.name: value for field, value in act(ward, fields.values_of, code=code)}


def plan_starts(ward):
    return [f"{each.starts_on:%m-%d}" for each in act(ward, schedules.running)]


def save_details(work, patient, day):
    same = {"code": patient.code, "name": "", "language": "en", "timezone": None}
    patients.edit_patient(work, patient, home_since=day, **same)


@pytest.fixture
def on_a_plan(ward, doctor):
    load(ward, HEADER + FIRST)
    with ward.work() as work:
        name = next(
            n for n, it in schedules.protocols(work).items() if it.counts_from == "discharge"
        )
    act(ward, protocol_runs.follow_protocol, name)


def test_enrolling_and_editing_keep_the_discharge_in_one_stay(ward):
    with ward.work() as work:
        doctor = people.clinician_called(work, "doctor")
        people.enrol(work, "A1", doctor, "en", home_since=dt.date(2026, 1, 20))
    assert stays_of(ward) == [stay(None, "01-20")]
    act(ward, save_details, dt.date(2026, 1, 21))
    assert stays_of(ward) == [stay(None, "01-21")]
    act(ward, save_details, None)
    assert stays_of(ward) == []


@pytest.mark.parametrize(
    "header",
    [
        HEADER,
        "住院号,入院日期,出院日期,病区\n",
        "住院號,入院時間,出院時間,病房\n",
        "MRN,Admitted,Discharged,Ward\n",
    ],
)
def test_a_roster_has_a_row_for_each_stay_and_importing_it_twice_changes_nothing(ward, header):
    text = header + SECOND + FIRST + "A2,2026-02-20,,East\nA3,,,West\n"
    assert load(ward, text).new == 3
    trail = ward.rows(AuditEntry)
    again = load(ward, text, plan="stop")
    assert (again.new, again.updated, again.readmitted) == (0, 0, [])
    assert ward.rows(AuditEntry) == trail
    assert stays_of(ward) == [stay("01-05", "01-20", "East"), stay("02-10", "02-25", "West")]
    assert stays_of(ward, "A2") == [stay("02-20", None, "East")]
    assert stays_of(ward, "A3") == [stay(None, None, "West")]


def test_a_later_roster_fills_in_the_same_stay(ward):
    load(ward, HEADER + "A1,,2026-01-20,\nA2,2026-02-20,,\n")
    imported = load(ward, HEADER + FIRST + "A2,,2026-02-27,West\n")
    assert (imported.updated, imported.readmitted) == (2, [])
    assert stays_of(ward) == [stay("01-05", "01-20", "East")]
    assert stays_of(ward, "A2") == [stay("02-20", "02-27", "West")]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("A2,2026-02-10,2026-02-01,", "cannot be before the admission"),
        ("A2,2031-02-10,,", "in the future"),
        ("A2,soon,,", "soon"),
        ("A1,2026-01-15,2026-02-01,", "overlap"),
        ("A1,2026-01-05,2026-01-22,", "overlap"),
        ("A1,2026-01-01,,", "has no discharge"),
        ("A1,,2026-02-01,", "needs its admission day"),
        ("A2,,," + "x" * 201, "at most 200"),
    ],
)
def test_a_wrong_stay_is_refused_with_its_row_and_cause(ward, row, cause):
    load(ward, HEADER + FIRST)
    with pytest.raises(RefusedError, match=f"Row 3, column .*{cause}"):
        load(ward, f"{HEADER}A9,,,\n{row}\n")
    assert (len(ward.rows(Patient)), len(ward.rows(Stay))) == (1, 1)


@pytest.mark.usefixtures("on_a_plan")
@pytest.mark.parametrize(
    ("plan", "starts"), [("keep", ["01-20"]), ("restart", ["02-25"]), ("stop", [])]
)
def test_a_readmission_keeps_restarts_or_stops_the_plan(ward, plan, starts):
    assert load(ward, HEADER + SECOND, plan=plan, dry_run=True).readmitted == ["A1"]
    assert (len(stays_of(ward)), plan_starts(ward)) == (1, ["01-20"])
    load(ward, HEADER + SECOND, plan=plan)
    assert (len(stays_of(ward)), plan_starts(ward)) == (2, starts)
    assert load(ward, HEADER + FIRST, plan="stop").updated == 0
    act(ward, save_details, dt.date(2026, 2, 25))
    assert plan_starts(ward) == starts


@pytest.mark.usefixtures("on_a_plan")
def test_a_plan_starts_again_only_once_the_discharge_is_known(ward):
    load(ward, HEADER + "A1,2026-02-10,,West\n", plan="restart")
    assert (stays_of(ward)[-1], plan_starts(ward)) == (stay("02-10", None, "West"), ["01-20"])
    assert load(ward, HEADER + SECOND, plan="restart").readmitted == ["A1"]
    assert plan_starts(ward) == ["02-25"]


@pytest.mark.usefixtures("on_a_plan")
def test_a_kept_plan_moves_with_its_own_stay_and_no_other(ward):
    first, second = stay("01-05", "01-20", "East"), stay("02-10", "02-25")
    with pytest.raises(RefusedError, match="Choose what becomes of the plan"):
        act(ward, stay_changes.add_stay, second)
    act(ward, stay_changes.add_stay, second, "keep")
    act(ward, save_details, dt.date(2026, 2, 26))
    assert plan_starts(ward) == ["01-20"]
    with pytest.raises(RefusedError, match="just been changed"):
        act(ward, stay_changes.remove_stay, second)
    with pytest.raises(RefusedError, match="counts from 2026-01-20"):
        act(ward, stay_changes.remove_stay, first)
    act(ward, stay_changes.correct_stay, first, stay("01-05", "01-22"))
    assert plan_starts(ward) == ["01-22"]
    act(ward, stay_changes.remove_stay, stay("02-10", "02-26"))
    assert stays_of(ward) == [stay("01-05", "01-22")]


def test_columns_are_kept_as_fields_and_a_replaced_value_is_named(ward):
    text = "id,Study arm,诊断,bed\nA1,control,脑梗死,4\nA2,,脑出血,5\n"
    imported = load(ward, text, keep=["study ARM", "诊断"])
    assert (imported.fields, imported.unread) == (["Study arm", "诊断"], ["bed"])
    assert values_of(ward) == {"Study arm": "control", "诊断": "脑梗死"}
    assert load(ward, text, keep=None).updated == 0
    file = upload("id,study arm,诊断\nA1,robot,\n")
    assert import_roster(ward.clinic, None, file, clinician="doctor", keep=None).updated == 1
    assert "replaced by the file’s for: A1" in str(*file.understood.warnings)
    assert values_of(ward) == {"Study arm": "robot", "诊断": "脑梗死"}
    assert not [each for each in ward.rows(AuditEntry) if "robot" in each.detail]


@pytest.mark.parametrize(
    ("text", "keep", "cause"),
    [
        ("id,team\nA1,x\n", ["arm"], "no column 'arm'.*id, team"),
        ("id,team,Team\nA1,x,y\n", ["team"], "Several columns"),
        (f"id,team\nA1,{'x' * 201}\n", ["team"], "Row 2, column team: .*200"),
        (f"id,{'x' * 41}\nA1,x\n", ["x" * 41], "1 to 40"),
        (
            "id" + "".join(f",f{n}" for n in range(31)) + "\nA1" + ",x" * 31,
            [f"f{n}" for n in range(31)],
            "at most 30 fields",
        ),
    ],
    ids=["unknown", "twice", "long value", "long name", "too many"],
)
def test_a_field_that_cannot_be_kept_is_refused(ward, text, keep, cause):
    with pytest.raises(RefusedError, match=cause):
        load(ward, text, keep=keep)
    assert ward.rows(Patient) == ward.rows(ClinicField) == []


def merge(ward, choices=None):
    """Merge A2 into A1, and return the second values that are shown."""
    with ward.work() as work:
        ids = (people.patient_called(work, code).id for code in ("A1", "A2"))
        kept = merging.merge(work, *ids, choices)
        return [each.value for each in merged_details.other_values(work, kept, Words("en"))]


@pytest.mark.usefixtures("on_a_plan")
def test_a_merge_keeps_each_stay_once_and_moves_no_plan_to_a_readmission(ward):
    load(ward, HEADER + "A2,,2026-01-20,\n" + SECOND.replace("A1", "A2"))
    assert merge(ward) == []
    assert stays_of(ward) == [stay("01-05", "01-20", "East"), stay("02-10", "02-25", "West")]
    assert plan_starts(ward) == ["01-20"]


def test_a_stay_that_contradicts_the_kept_record_is_shown(ward):
    load(ward, HEADER + FIRST + "A2,2026-01-05,2026-01-20,West\n")
    [shown] = merge(ward)
    assert "West" in shown
    assert stays_of(ward) == [stay("01-05", "01-20", "East")]


@pytest.mark.parametrize(
    ("choice", "team", "shown"),
    [("both", "red", ["blue"]), ("kept", "red", []), ("other", "blue", [])],
)
def test_a_merge_discards_no_value_unasked_and_erasure_leaves_none(ward, choice, team, shown):
    load(ward, "id,team,arm,ward\nA1,red,,East\nA2,blue,control,\n", keep=["team", "arm"])
    assert merge(ward, {fields.detail_name(ward.rows(ClinicField)[0]): choice}) == shown
    assert values_of(ward) == {"team": team, "arm": "control"}
    with ward.work() as work:
        erasure.erase(work, "A1")
    assert ward.rows(FieldValue) == ward.rows(Stay) == []
