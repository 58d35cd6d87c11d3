"""Deaths, short years, impossible dates and totals in a roster."""

import datetime as dt

import pytest

from bot.clinic import people
from bot.clinic.accounts import deaths
from bot.clinic.data.roster import import_roster
from bot.spreadsheets.choices import Choices, key_of
from bot.spreadsheets.upload import FaultsError
from bot.store.people import AuditEntry, Patient
from bot.store.records import Assignment
from tests.spreadsheets.files import upload

pytestmark = pytest.mark.usefixtures("doctor")


def load(ward, text, dry_run=False, **options):
    """Return what was imported, and the warnings."""
    file = upload(text, **options)
    imported = import_roster(ward.clinic, None, file, clinician="doctor", dry_run=dry_run)
    return imported, " ".join(map(str, file.understood.warnings))


def faults(ward, text):
    before = ward.rows(Patient)
    with pytest.raises(FaultsError) as refused:
        load(ward, text)
    assert ward.rows(Patient) == before
    return " ".join(map(str, refused.value.faults))


@pytest.mark.parametrize("heading", ["死亡日期", "Date of death", "去世時間", "Deceased"])
def test_a_date_of_death_is_recorded_and_the_patient_is_not_offered_for_inviting(ward, heading):
    text = f"id,{heading}\nA1,2026-02-01\nA2,\nA3,无\n"
    imported, _warnings = load(ward, text)
    dead, *living = ward.rows(Patient)
    assert (dead.died_on, bool(dead.discharged_at)) == (dt.date(2026, 2, 1), True)
    assert (imported.deaths, imported.patient_ids) == (1, [each.id for each in living])
    assert load(ward, text)[0].deaths == 0
    assert len(ward.rows(AuditEntry, AuditEntry.action == "record_death")) == 1
    with ward.work() as work:
        deaths.undo_death(work, people.patient_called(work, "A1"))
    assert not any(each.discharged_at for each in ward.rows(Patient))


def test_the_death_of_an_enrolled_patient_stops_their_questions(ward, patient):
    ward.assign("P1", "pain")
    text = "id,date of death\nP1,2026-03-01\n"
    assert load(ward, text, dry_run=True)[0].deaths == 1
    assert ward.rows(Patient)[0].died_on is None
    load(ward, text)
    assert [each.status for each in ward.rows(Assignment)] == ["cancelled"]
    assert "with something else" in faults(ward, "id,date of death\nP1,2026-03-02\n")


@pytest.mark.parametrize(
    "text",
    [
        "id,转归\nA1,死亡\n",
        "id,status\nA1,Deceased\n",
        "id,是否死亡\nA1,是\n",
        "id,转归\nA1,抢救无效死亡\n",
        "id,离院方式\nA1,5.死亡\n",
        "id,离院方式\nA1,5\n",
        "id,status\nA1,Expired\n",
        "id,是否存活\nA1,否\n",
        "id,DOD\nA1,2026-01-02\n",
        "id,deceased,date of death\nA1,yes,\n",
    ],
)
def test_a_death_without_a_date_is_not_enrolled_as_a_living_patient(ward, text):
    assert "says that the patient has died" in faults(ward, text)


def test_columns_that_could_tell_of_a_death_and_do_not_are_accepted(ward):
    text = "id,离院方式,alive,DOD,死亡原因,insurance\nA1,1,yes,,无,expired\n"
    assert load(ward, text)[0].new == 1


def test_a_remark_on_a_death_is_named_and_a_column_can_be_ignored(ward):
    assert "Row 2, column 备注: '丈夫去年去世'" in load(ward, "id,备注\nA1,丈夫去年去世\n")[1]
    load(ward, "id,配偶\nA2,已故\n", choices=Choices({key_of("配偶"): "-"}))
    assert [each.died_on for each in ward.rows(Patient)] == [None, None]


@pytest.mark.parametrize(
    ("heading", "cells", "years", "is_warned"),
    [
        ("dob", ["14-Jun-24", "14-Jun-49", "14-Jun-05"], [1924, 1949, 2005], True),
        ("dob", ["18/12/1950", "14/06/49"], [1950, 1949], True),
        ("出生日期", ["38年6月14日"], [1938], True),
        ("出生日期", ["民國38年6月14日", "民國9年6月14日", "0380614"], [1949, 1920, 1949], False),
        ("出生日期(民國)", ["38/06/14", "24/06/14"], [1949, 1935], True),
        ("出院日期,出生日期", ["115/02/01,38/06/14"], [1949], True),
    ],
)
def test_a_short_year_of_birth_gets_its_century(ward, heading, cells, years, is_warned):
    rows = "".join(f"A{n},{cell}\n" for n, cell in enumerate(cells))
    _imported, warnings = load(ward, f"id,{heading}\n{rows}")
    assert [each.born_on.year for each in ward.rows(Patient)] == years
    assert ("years of two digits" in warnings) == is_warned


def test_in_taiwan_a_short_year_that_comes_first_is_the_republics(ward):
    ward.restart(region="TW")
    load(ward, "id,dob,stroke date\nA1,38/06/14,99年3月5日\nA2,14-Jun-49,26年3月1日\n")
    years = [(each.born_on.year, each.stroke_on.year) for each in ward.rows(Patient)]
    assert years == [(1949, 2010), (1949, 2026)]


def test_a_birth_that_a_spreadsheet_put_in_this_century_is_named(ward):
    assert "century of birth: row 2." in load(ward, "id,dob\nA1,2024-06-14\nA2,1949-06-14\n")[1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,dob,stroke date\nA1,2026-02-01,2025-12-01", "stroke date: The stroke (2025-12-01)"),
        ("id,discharged\nA1,2062-11-20", "check the day of discharge: 2062-11-20"),
        ("id,discharged,died\nA1,2026-02-01,2026-01-01", "cannot be before the discharge"),
        ("id,died\nA1,2027-01-01", "is in the future"),
        ("id,dob\nA1,1900-01-01", "leave it empty"),
        ("id,discharged\nA1,25/12/10\nA2,18/12/2025", "'25/12/10' can be read as more than one"),
    ],
)
def test_an_impossible_date_is_refused_by_its_row(ward, text, message):
    said = faults(ward, text)
    assert said.startswith("Row 2, column")
    assert message in said


def test_a_row_is_checked_with_the_stored_dates_but_is_not_blamed_for_them(ward):
    load(ward, "id,stroke date\nA1,2025-12-01\n")
    assert "before the birth" in faults(ward, "id,dob\nA1,2026-02-01\n")
    with ward.work() as work:
        people.patient_called(work, "A1").home_since = dt.date(2062, 1, 1)
    assert load(ward, "id,discharged,sex\nA1,2062-01-01,f\n")[0].completed == 1


def test_a_discharge_before_the_stroke_is_named(ward):
    _imported, warnings = load(ward, "id,stroke date,discharged\nA1,2026-02-01,2026-01-01\n")
    assert "Row 2: The discharge (2026-01-01) is before the stroke" in warnings


@pytest.mark.parametrize(
    "last",
    [
        "本页小计,2,",
        "本頁合計：,2,",
        "一病区小计,2人,",
        "Page total,2,",
        ",2,累计",
        "以上,2,",
        "Count,2,",
    ],
)
def test_a_row_of_totals_is_no_patient(ward, last):
    imported, _warnings = load(ward, f"序号,住院号,姓名\n1,Z31,甲\n2,Z32,乙\n{last}\n")
    assert (imported.new, imported.left_out) == (2, [4])


@pytest.mark.parametrize(
    "last", ["全院合计（含转科）,350", "合计人次,12", "出院人数,40", "本月出院,2", "N =,2"]
)
def test_a_count_under_the_ids_is_no_patient(ward, last):
    imported, _warnings = load(ward, f"姓名,住院号\n甲,100231\n乙,100232\n{last}\n")
    assert (imported.new, imported.left_out) == (2, [4])


def test_patients_with_small_numbers_or_odd_names_are_not_taken_for_totals(ward):
    assert load(ward, "姓名,住院号\n张三,1\n李四,2\n张小计,Z3\n")[0].new == 3
