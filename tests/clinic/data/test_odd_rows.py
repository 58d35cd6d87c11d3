"""Skipped rows, an administrator's roster, and headings, names and files of unusual kinds."""

import datetime as dt
from dataclasses import replace

import pandas
import pyreadstat
import pytest

from bot.clinic import people
from bot.clinic.data.paper_forms import import_forms
from bot.clinic.data.roster import import_roster
from bot.errors import RefusedError
from bot.spreadsheets.scores import score_sheet
from bot.spreadsheets.upload import Upload
from bot.store.people import Clinician, Patient
from tests.clinic.data.test_imports import faults, roster
from tests.spreadsheets.files import LIBRARY, PHQ9, upload

ANN = "Ann Lee,+8613800138001,1950-06-09"


def warnings(file):
    return [str(each) for each in file.understood.warnings]


@pytest.fixture
def admin(ward, doctor):
    with ward.work() as work:
        people.add_clinician(work, "wang", "zh", "王医生")
        people.add_clinician(work, "li1", "zh", "李明")
        people.add_clinician(work, "li2", "zh", "李明")
        people.add_clinician(work, "head", "zh", "赵主任", is_observer=True)
        return people.add_clinician(work, "boss", "en", is_admin=True)


def test_every_wrong_row_is_skipped_and_named(ward, doctor):
    wrong = "".join(f"B{n},x,,\n" for n in range(30))
    text = f"id,sex,born,died\nA1,f,05/03/1950,\nA2,x,14/03/1950,2026-01-02\n{wrong}"
    file = replace(upload(text), skip_wrong=True)
    assert import_roster(ward.clinic, None, file, clinician="doctor").new == 1
    assert [(p.code, p.born_on) for p in ward.rows(Patient)] == [("A1", dt.date(1950, 3, 5))]
    assert sorted(file.understood.faults) == list(range(3, 34))
    assert warnings(file) == [
        "A skipped row tells of a death, which is not recorded from it: row 3."
    ]


@pytest.mark.parametrize("skip_wrong", [False, True])
def test_urgent_rows_are_named_however_early_they_fail(ward, patient, skip_wrong):
    rows = "P1,2026-02-01,0,0,0,0,0,0,0,0,3,extra\nP1,2026-02-02,0,0,0,0,0,0,0,0,often\n"
    file = replace(upload(f"id,date,{PHQ9}\n{rows}"), skip_wrong=skip_wrong)
    if skip_wrong:
        assert import_forms(ward.clinic, None, "phq9", file).new == 0
    else:
        assert faults(import_forms, ward.clinic, None, "phq9", file)
    assert warnings(file)[-2].endswith("need attention now: 2 (P1).")
    assert warnings(file)[-1].endswith("Look at their forms now: 3 (P1).")


def test_an_administrator_enrols_for_colleagues_and_sees_none_of_them(ward, admin):
    text = "id,主管医生,died,ward\nA1,王 医生,,East\nA2,LI2,2026-01-02,\nA3,,,\n"
    imported = roster(ward, text, admin)
    handles = {each.id: each.handle for each in ward.rows(Clinician)}
    patients = ward.rows(Patient)
    assert [handles[each.clinician_id] for each in patients] == ["wang", "li2", "boss"]
    assert patients[1].died_on == dt.date(2026, 1, 2)
    assert imported.patient_ids == imported.new_ids == [patients[2].id]
    assert imported.for_colleagues == 2


def test_an_unknown_or_shared_name_and_an_observer_are_wrong_rows(ward, admin):
    found = faults(roster, ward, "id,clinician\nA1,李明\nA2,孙医生\nA3,赵主任\nA4,head\n", admin)
    assert "Write one of these instead: li1, li2." in found[0]
    assert "There is no clinician '孙医生'" in found[1]
    assert ["is an observer" in each for each in found[2:]] == [True, True]


def test_a_clinician_cannot_enrol_for_a_colleague_by_name(ward, admin):
    [li] = ward.rows(Clinician, Clinician.handle == "li1")
    assert "only your own" in faults(roster, ward, "id,clinician\nA1,王医生\n", li)[0]


def test_a_guess_about_an_unseen_patient_gets_one_answer_right_or_wrong(ward, admin):
    roster(ward, f"id,name,phone,born\nA1,{ANN}\n", clinician="wang")
    for guess in (ANN, "Bob,+8613800138002,1960-01-01"):
        file = upload(f"id,name,phone,born,clinician\nA1,{guess},wang\n")
        found = faults(import_roster, ward.clinic, admin, file)
        assert (found, warnings(file)) == (["Row 2, column id: The ID 'A1' is already in use."], [])


def test_the_same_person_is_pointed_out_and_named_only_to_those_who_see_them(ward, admin):
    roster(ward, f"id,name,phone,born\nA1,{ANN}\n", clinician="wang")
    [wang] = ward.rows(Clinician, Clinician.handle == "wang")
    text = f"id,name,phone,born\nK7,{ANN}\nK8,Bob Lee,+8613800138001,1950-06-09\n"
    for actor, is_named in ((wang, True), (admin, False)):
        file = upload(text)
        import_roster(ward.clinic, actor, file, dry_run=True)
        [warning] = warnings(file)
        assert warning.startswith("Row 2: 'K7'")
        assert ("A1" in warning) == is_named


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("id,姓,名\nA1,王,小明", "王小明"),
        ("id,姓,名字\nA1,王,小明", "王小明"),
        ("id,姓,姓名\nA1,王,王小明", "王小明"),
        ("id,Last name,First name\nA1,Lee,Ann", "Ann Lee"),
        ("id,Name,Surname\nA1,Ann,Lee", "Ann Lee"),
        ("基本信息-住院号,基本信息-姓名,基本信息-性别\nA1,王小明,男", "王小明"),
        ("i\u200bd,name\n\u202aA\ufeff1\u202c,王\u200d小\u200e明", "王小明"),
    ],
)
def test_a_name_is_read_however_it_is_laid_out(ward, doctor, text, name):
    roster(ward, text, clinician="doctor")
    assert [(each.code, each.name) for each in ward.rows(Patient)] == [("A1", name)]


def test_items_are_known_after_a_prefix_but_two_visits_are_not_mixed():
    first, second = (",".join(f"{t}phq9_{n}" for n in range(1, 10)) for t in ("t1_", "随访"))
    phq9 = LIBRARY.instruments(["phq9"])
    for header in (first, second):
        _table, rows = score_sheet(upload(f"id,{header}\nP1,0,1,2,3,0,1,2,3,0\n"), phq9)
        assert rows[1][10:12] == ["12", "moderate"]
    with pytest.raises(RefusedError, match="Both 't1_phq9_1' and '随访phq9_1'"):
        score_sheet(upload(f"id,{first},{second}\nP1{',0' * 18}\n"), phq9)


def test_an_spss_file_is_read_by_its_labels_or_called_one(ward, doctor, tmp_path):
    born = [dt.date(1950, 6, 9), None]
    frame = pandas.DataFrame({"id": [41.0, 42.0], "sex": [2.0, None], "dob": born})
    path = tmp_path / "ward.sav"
    pyreadstat.write_sav(frame, str(path), variable_value_labels={"sex": {1: "男", 2: "女"}})
    import_roster(ward.clinic, None, Upload("ward.sav", path.read_bytes()), clinician="doctor")
    assert [(p.code, p.sex, p.born_on) for p in ward.rows(Patient)] == [
        ("41", "female", born[0]),
        ("42", None, None),
    ]
    with pytest.raises(RefusedError, match="This SPSS file cannot be read"):
        import_roster(ward.clinic, None, Upload("cut.sav", path.read_bytes()[:200]))
