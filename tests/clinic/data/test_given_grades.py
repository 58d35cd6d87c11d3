"""An mRS grade that is given outright, in a table or by a clinician."""

import datetime as dt
import json

import pytest

from bot.clinic import people
from bot.clinic.accounts.deaths import record_death
from bot.clinic.data.paper_forms import import_forms
from bot.clinic.results import results_where
from bot.errors import RefusedError
from bot.reports.export.formats import FORMATS
from bot.reports.result import compare
from bot.spreadsheets.scores import score_sheet
from bot.store.records import Answer, Sitting
from tests.reports.forms import csv_rows, exported, store
from tests.spreadsheets.files import upload

TREE = "mrs_1,mrs_2,mrs_3,mrs_4,mrs_5"


def load(ward, *rows, header="patient,date,mrs_grade"):
    file = upload("\n".join([header, *rows]))
    return import_forms(ward.clinic, None, "mrs", file), file


def grades(ward):
    with ward.work(read_only=True) as work:
        return [(each.respondent, each.headline.value) for each in results_where(work)]


@pytest.mark.parametrize("heading", ["mrs_grade", "mRS", "mRS评分"])
def test_a_grade_alone_is_a_clinicians_and_answers_no_question(ward, patient, heading):
    load(ward, "P1,2026-01-05,0", "P1,2026-01-06,4级", header=f"patient,date,{heading}")
    assert grades(ward) == [("clinician", 0), ("clinician", 4)]
    assert {each.question for each in ward.rows(Answer)} == {"mrs_grade"}


def test_a_grade_beside_answers_must_agree_with_them(ward, patient):
    header = f"patient,date,{TREE},mrs_grade"
    with pytest.raises(RefusedError, match="grade is 3, but the row’s answers lead to 2"):
        load(ward, "P1,2026-01-05,1,0,,,,3", header=header)
    load(ward, "P1,2026-01-05,1,0,,,,2", "P1,2026-01-06,,,,,,5", header=header)
    assert grades(ward) == [("patient", 2), ("clinician", 5)]


@pytest.mark.parametrize("cell", ["yes", "7", "2.5", "2-3"])
def test_what_is_no_grade_is_refused(ward, patient, cell):
    with pytest.raises(RefusedError, match="Use 0-5"):
        load(ward, f"P1,2026-01-05,{cell}")


@pytest.mark.parametrize("cell", ["6", "死亡"])
def test_grade_6_needs_the_death_on_record_and_is_then_left_out(ward, patient, cell):
    with pytest.raises(RefusedError, match=r"Row 2.*Record the death"):
        load(ward, f"P1,2026-01-05,{cell}")
    with ward.work() as work:
        record_death(work, people.patient_called(work, "P1"), None)
    imported, file = load(ward, f"P1,2026-01-05,{cell}")
    assert (imported.new, imported.left_out, ward.rows(Sitting)) == (0, [2], [])
    assert "death is on record" in " ".join(map(str, file.understood.warnings))


def test_a_table_of_grades_is_scored(ward):
    _table, sheet = score_sheet(
        upload("id,mRS\na,0\nb,5\n"), [ward.clinic.library.instrument("mrs")]
    )
    assert [row[2] for row in sheet] == ["mrs_grade", "0", "5"]


def test_a_given_grade_is_compared_with_one_of_an_edition_that_had_none(ward, patient):
    now = ward.clinic.library.instrument("mrs").model_dump()
    old = type(ward.clinic.library.instrument("mrs")).model_validate(
        now | {"items": now["items"][:5]}
    )
    store(ward, old, {"mrs_1": 1, "mrs_2": 0}, day=-90)
    day = ward.clock.now.date() - dt.timedelta(days=2)
    load(ward, f"P1,{day},4,patient", header="patient,date,mrs_grade,respondent")
    with ward.work(read_only=True) as work:
        earlier, later = results_where(work)
    change = compare(later, [earlier])
    assert (change.amount, change.needs_attention) == (2, True)


def test_every_export_has_the_grade_and_only_an_identified_one_names_the_rater(ward, patient):
    load(ward, "P1,2026-01-05,3,Dr Wu,90d", header="patient,date,mrs_grade,rater,time_point")
    [result] = json.loads(exported(ward, "json"))
    assert (result["scores"], result["answers"]) == ({"mrs_grade": 3}, {"mrs_grade": 3})
    [row] = csv_rows(exported(ward, "wide"))
    assert [row[n] for n in ("mrs_grade", "mrs_1", "rater", "time_point")] == [
        "3",
        "",
        "Dr Wu",
        "90d",
    ]
    assert b"Dr Wu" in exported(ward, "fhir")
    for kind in FORMATS:
        assert b"self-reported" not in exported(ward, kind)
        assert b"Dr Wu" not in exported(ward, kind, deidentify=True)
    assert json.loads(exported(ward, "json", deidentify=True))[0]["rater"].startswith("C")
    again = upload(exported(ward, "wide").decode("utf-8-sig"))
    assert import_forms(ward.clinic, None, "mrs", again).known == 1


def test_an_export_is_not_taken_for_numbered_options(ward, patient):
    store(ward, "phq9", {f"phq9_{n}": 1 for n in range(1, 10)})
    file = upload(exported(ward, "wide").decode("utf-8-sig"))
    import_forms(ward.clinic, None, "phq9", file)
    assert "--by-position" not in " ".join(map(str, file.understood.warnings))
