from contextlib import suppress

import pytest

from bot.cli.main import main
from bot.clinic.accounts.similar_ids import similar_pairs
from bot.clinic.data.roster import import_roster
from bot.store.people import Patient
from tests.spreadsheets.files import upload


def codes(ward):
    return [each.code for each in ward.rows(Patient)]


def test_which_ids_are_alike(ward, doctor):
    ward.enrol("A007")
    ward.enrol("0042")
    with ward.work() as work:
        found = similar_pairs(work, ["a007", "A-7", "AOO7", "42", "420", "4-2", "B007", "A070"])
    assert found == [("a007", "A007"), ("A-7", "A007"), ("AOO7", "A007"), ("42", "0042")]


def test_the_console_asks_when_enrolling_and_when_editing(ward, console):
    ward.enrol("A007")
    console.open("/console/patients/new")
    assert "looks like the ID 'A007'" in console.press("Enrol", code="a007").text
    assert "This is a different patient" in console.page.text
    console.press("Enrol", code="a07", different="a007")
    assert codes(ward) == ["A007"]
    console.press("Enrol", different="a07")
    editing = f"/console/patients/{ward.rows(Patient)[1].id}/edit"
    console.open(editing)
    assert "Saved" in console.press("Save", name="Test Name").text
    console.open(editing)
    assert "looks like the ID 'A007'" in console.press("Save", code="A7").text
    assert codes(ward) == ["A007", "a07"]
    console.press("Save", different="A7")
    assert codes(ward) == ["A007", "A7"]


def test_telegram_warns_but_never_of_anothers_patient(ward, doctor):
    ward.enrol("0042")
    assert "looks like" not in ward.clinician("other").type("/enrol 042").everything
    assert "'42' looks like the ID '0042'" in doctor.type("/enrol 42").texts[-1]
    assert codes(ward) == ["0042", "042", "42"]


def test_the_command_warns_and_enrols(ward, doctor, database_url, monkeypatch, capsys):
    ward.enrol("A007")
    monkeypatch.setenv("DATABASE_URL", database_url)
    monkeypatch.setattr("sys.argv", ["rehabot", "patient", "add", "a007", "--clinician", "doctor"])
    with suppress(SystemExit):
        main()
    assert "Warning: 'a007' looks like the ID 'A007'" in capsys.readouterr().err
    assert codes(ward) == ["A007", "a007"]


def test_a_roster_warns_of_its_own_rows_too(ward, console):
    console.open("/console/import/roster")
    assert (
        "'A42' looks like the ID 'A0042'"
        in console.press("Check the file", upload=b"id\nA0042\nA42").text
    )
    imported = import_roster(ward.clinic, None, upload("id\nB1\nB-1"), clinician="doctor")
    assert (imported.new, imported.similar) == (2, [("B-1", "B1")])


@pytest.mark.parametrize("rare", ["\ue863", "\U0002ebf0", "\U0002bc21"])
def test_a_rare_character_stays_in_a_name_and_can_be_searched_for(ward, doctor, rare):
    assert ward.enrol("P1", name=f"王{rare}明\u202e").name == f"王{rare}明"
    ward.enrol("P2", name="王明")
    assert doctor.type(f"/patients {rare}").screen.labels == [f"王{rare}明 (P1)"]
