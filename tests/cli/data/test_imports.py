"""The commands that keep what a file says, and those that show flows."""

import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from bot.cli.main import app
from bot.errors import RefusedError
from bot.resources import FLOWS
from tests.spreadsheets.files import PHQ9


@pytest.fixture
def rehabot(ward):
    runner = CliRunner(env={"DATABASE_URL": ward.settings.database_url.get_secret_value()})
    return lambda *arguments: runner.invoke(app, arguments, catch_exceptions=False)


def test_a_roster_keeps_fields_and_says_what_becomes_of_a_readmissions_plan(doctor, rehabot):
    command = ("import", "roster", "roster.csv", "--clinician", "doctor", "--field", "诊断")
    for month in (1, 2):
        row = f"007,2025-0{month}-01,2025-0{month}-09,脑梗死"
        Path("roster.csv").write_text(f"住院号,入院日期,出院日期,诊断\n{row}\n", encoding="utf-8")
        said = rehabot(*command).stderr
    assert "Columns kept as fields: 诊断." in said
    assert "Readmitted to hospital: 007.\nNo running plan is changed." in said
    assert "Readmitted" not in rehabot(*command, "--on-readmission", "stop").stderr


def test_a_roster_and_its_forms_go_in_by_command(ward, doctor, rehabot):
    Path("roster.csv").write_text("编号;姓名;床号\n007;测试患者;1\n", encoding="gbk")
    Path("forms.csv").write_text(f"id,date,{PHQ9}\n007,01/02/2025,0,0,0,0,0,0,0,0,1\n")
    said = rehabot("import", "roster", "roster.csv", "--clinician", "doctor").stderr
    assert said == "Columns not read: 床号.\nImported 1 patient; 0 already there.\n"
    said = rehabot("import", "forms", "phq9", "forms.csv", "--dates", "dmy").stderr
    assert "PHQ-9 item 9: 1" in said
    assert str(ward.results()[0].at.date()) == "2025-02-01"


def test_an_edited_export_changes_what_is_shown(rehabot):
    table = rehabot("wording", "export", "pain").stdout
    Path("ward.csv").write_text(table.replace("No pain,", "Pain free,"), encoding="utf-8")
    assert "1 text changed" in rehabot("wording", "import", "ward.csv").stderr
    shown = rehabot("flows", "show", "pain").stdout
    assert "wording: ward" in shown
    assert "0 Pain free" in shown


def test_a_flow_file_is_checked_wherever_it_is_and_the_flows_are_listed(rehabot):
    Path("mine.yaml").write_text(
        json.dumps({"id": "mine", "title": {"en": "a", "zh": "b"}, "flows": ["pain", "pian"]})
    )
    with pytest.raises(RefusedError, match=r"mine.yaml, line 1, .* 'pian' is not a known flow"):
        rehabot("flows", "check", "mine.yaml")
    listed = [line.split()[:2] for line in rehabot("flows", "list").stdout.splitlines()]
    assert ["full", "58"] in listed
    assert len(listed) == len(list(FLOWS.glob("*.yaml")))


def test_wrong_rows_are_skipped_only_when_asked(ward, patient, rehabot):
    rows = "P1,2025-02-01,0,0,0,0,0,0,0,0,0\nP9,2025-02-01,0,0,0,0,0,0,0,0,2\n"
    Path("forms.csv").write_text(f"id,date,{PHQ9}\n{rows}")
    assert rehabot("import", "forms", "phq9", "forms.csv").exit_code == 1
    assert ward.results() == []
    done = rehabot("import", "forms", "phq9", "forms.csv", "--skip-wrong")
    assert done.exit_code == 0
    assert "Skipped: Row 3, column id: There is no patient 'P9'." in done.stderr
    assert "need attention now: 3 (P9)." in done.stderr
    assert len(ward.results()) == 1
