"""`rehabot outcomes`, with the expected figures worked out by hand."""

import json
from pathlib import Path

import pypdfium2
import pytest
from openpyxl import load_workbook
from typer.testing import CliRunner

from bot.cli.main import app
from bot.errors import RefusedError
from bot.store.people import AuditEntry
from tests.clinic.outcomes.trial import run_trial
from tests.reports.forms import store


@pytest.fixture
def outcomes(ward, doctor, database_url, monkeypatch):
    run_trial(ward)
    monkeypatch.setenv("DATABASE_URL", database_url)
    return lambda line: (
        CliRunner().invoke(app, ["outcomes", *line.split()], catch_exceptions=False).stdout
    )


def test_json_has_an_object_for_each_group_and_time_point(ward, outcomes):
    found = {(e["group"], e["time_point"]): e for e in json.loads(outcomes("phq9 --by Arm --json"))}
    assert len(found) == 4
    assert found["active", "0d"]["change"] is None
    assert found["active", "4w"] == {
        "score": "phq9_total",
        "respondent": "patient",
        "group": "active",
        "time_point": "4w",
        "n": 5,
        "missing": 0,
        "mean": 8,
        "sd": 3.81,
        "median": 7,
        "counts": {"minimal": 1, "mild": 3, "moderate": 1, "moderately_severe": 0, "severe": 0},
        "change": {"n": 5, "mean": -5, "better": 3, "same": 1, "worse": 1},
    }
    assert [e.detail for e in ward.rows(AuditEntry, AuditEntry.action == "view_outcomes")] == [
        "Arm"
    ]


def test_a_battery_gives_each_of_its_questionnaires_and_a_period_narrows_them(ward, outcomes):
    store(ward, "pain", {"pain": 3}, "A1", -12, time_point="4w")
    found = json.loads(outcomes("full --from 2026-02-10 --json"))
    assert [(e["score"], e["group"], e["time_point"], e["n"]) for e in found] == [
        ("pain_score", None, "4w", 1),
        ("phq9_total", None, "4w", 6),
    ]
    assert json.loads(outcomes("fss --json")) == []


def test_the_table_and_each_kind_of_file_have_the_figures(outcomes):
    table = outcomes("phq9 --by arm --lang en")
    for words in ("4 weeks · [b]=sham", "8.00 (3.81)", "Better 60% (3)", "75% (3/4)", "25% (1/4)"):
        assert words in table
    for ending in ("json", "xlsx", "pdf"):
        assert outcomes(f"phq9 --by arm --lang en --out o.{ending}") == ""
    assert Path("o.json").read_text() == outcomes("phq9 --by arm --json")
    headings, *rows = load_workbook("o.xlsx")["Scores"].values
    last = dict(zip(headings, rows[-1], strict=True))
    assert (last["Group"], last["Mean"], last["Response"]) == ("active", 8, 3)
    [page] = pypdfium2.PdfDocument("o.pdf")
    assert "8.00 (3.81)" in page.get_textpage().get_text_range()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("nothing", "'nothing'"),
        ("phq9 --by team", "no field 'team'. Choose from: arm, ward"),
        ("phq9 --from 2026-03-02 --to 2026-03-01", "first day is after the last"),
        ("phq9 --out o.csv", "must end in .xlsx, .pdf or .json"),
    ],
)
def test_a_mistake_is_refused_with_its_cause(outcomes, line, cause):
    with pytest.raises(RefusedError, match=cause):
        outcomes(line)
