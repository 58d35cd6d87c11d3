"""The preview and the choices on the command line, and Rehabot's own exports coming back."""

from pathlib import Path

import pytest
from openpyxl import load_workbook
from sqlmodel import select

from bot.clinic import people
from bot.errors import RefusedError
from bot.store.people import Patient
from bot.store.records import TableChoices
from tests.cli.data.test_imports import rehabot  # noqa: F401
from tests.spreadsheets.files import PHQ9
from tests.spreadsheets.test_scores import TWELVE

pytestmark = pytest.mark.usefixtures("doctor")


@pytest.fixture
def run(rehabot):  # noqa: F811
    return rehabot


def remembered(ward):
    with ward.work() as work:
        return [each.model_dump() for each in work.all(select(TableChoices))]


def test_choices_are_previewed_and_then_remembered_without_the_files_words(ward, run):
    ward.enrol("P1")
    header = "Ward 3\nSubject,Seen,Ache,\n"
    Path("a.csv").write_text(header + "P1,2026-02-01,Ann says awful,x\nTotal,,9")
    said = ["--column", "Subject=patient", "--column", "Seen=date", "--column", "#C=pain"]
    said += ["--label", "Ann says awful=9"]
    preview = run("import", "forms", "pain", "a.csv", "--dry-run", *said).stderr
    for line in (
        "#C Ache -> pain",
        "#D  -> not read",
        "Row 3: patient=P1, date=2026-02-01, pain=9",
    ):
        assert line in preview
    assert "Row 1 is left out: Ward 3\nRow 4 is left out: Total, 9" in preview
    assert remembered(ward) == []
    run("import", "forms", "pain", "a.csv", *said)
    (kept,) = remembered(ward)
    assert not any(word in str(kept).lower() for word in ("ann", "subject", "ache"))
    Path("b.csv").write_text(header + "P1,2026-02-02,ann says AWFUL,")
    assert "earlier file" in run("import", "forms", "pain", "b.csv").stderr
    assert [result.headline.value for result in ward.results()] == [9, 9]
    assert ",9,severe" in run("score", "pain", "b.csv").stdout
    with pytest.raises(RefusedError, match="No header"):
        run("import", "forms", "pain", "b.csv", "--forget")


def test_score_knows_a_wording_pack_and_writes_files_for_excel(run):
    table = run("wording", "export", "pain").stdout
    Path("ward.csv").write_text(table.replace("No pain,", "Pain free,"), encoding="utf-8")
    run("wording", "import", "ward.csv")
    Path("a.csv").write_text("id,name,pain\n007,=张\x01三,Pain free", encoding="utf-8")
    for name in ("out.csv", "out.xlsx"):
        assert run("score", "pain", "a.csv", "--out", name).stdout == ""
    assert Path("out.csv").read_text("utf-8") == "\ufeff" + run("score", "pain", "a.csv").stdout
    cells = load_workbook("out.xlsx").active[2][:4]
    assert [cell.value for cell in cells] == ["007", "=张 三", "Pain free", 0]
    assert cells[1].data_type == "s"
    with pytest.raises(RefusedError, match="overwrite"):
        run("score", "pain", "a.csv", "--out", "a.csv")


@pytest.mark.parametrize("kind", [("csv", "--wide"), ("xlsx",), ("redcap",)], ids=lambda k: k[0])
def test_an_export_imports_again_with_equal_scores(ward, patient, run, kind):
    def results():
        return sorted(
            (r.instrument.id, r.started_at.replace(microsecond=0), r.respondent, r.headline.value)
            for r in ward.results()
            if r.patient == code and r.status == "completed"
        )

    code = "P1"
    Path("a.csv").write_text(f"id,date,who,{PHQ9}\nP1,2026-02-01,carer,{TWELVE[:-1]}")
    run("import", "forms", "phq9", "a.csv")
    for rating in ("4", "6"):  # two on one day
        ward.wait(minutes=10)
        ward.assign("P1", "pain")
        patient.to_question().answer(rating).finish()
    before = results()
    assert len(before) == 3
    run("export", "--format", *kind, "--out", "export.dat")
    assert "Imported 0 forms; 2 already" in run("import", "forms", "pain", "export.dat").stderr
    with ward.work() as work:
        people.patient_called(work, "P1").code = "P0"
    ward.enrol("P1")
    assert results() == []
    for flow in ("phq9", "pain"):
        run("import", "forms", flow, "export.dat")
    assert results() == before


def test_the_long_export_says_how_to_get_the_wide_one(run):
    run("export", "--format", "csv", "--out", "long.csv")
    with pytest.raises(RefusedError, match="--wide"):
        run("score", "phq9", "long.csv")


def test_ids_that_a_spreadsheet_has_changed_are_refused(run):
    Path("a.csv").write_text("id\np01\nP01\n007\n7\n9.90101E+17")
    faults = run("import", "roster", "a.csv", "--clinician", "doctor").stderr.splitlines()
    causes = ["may be patient 'p01'", "may be patient '007'", "Excel has rounded"]
    assert [cause in fault for cause, fault in zip(causes, faults, strict=True)] == [True] * 3


def test_a_name_keeps_its_rare_characters_and_joiners(ward, run):
    names = ["王\ue863", "李\U00031350", "علی\u200cرضا"]
    rows = [f"P{n},{name}" for n, name in enumerate(names)]
    Path("a.csv").write_text("\n".join(["id,name", *rows]), encoding="utf-8")
    run("import", "roster", "a.csv", "--clinician", "doctor")
    assert [patient.name for patient in ward.rows(Patient)] == names
