"""A use of every command. Each step has its own patients, and checks what the command did."""

import json
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

from bot.clinic import people
from bot.clinic.accounts import second_factor
from bot.speech.installing import has_extra
from bot.store.access import SecondFactor
from bot.store.queues import Outbox
from bot.store.records import Sitting
from tests.command import REHABOT, rehabot
from tests.served import environment, free_port
from tests.telegram.phone import eventually

_DEMO_LOG = Path("demo.log")


def _enrol_with_result(walk, code):
    walk.run(f"patient add {code} --clinician doctor")
    Path("forms.csv").write_text(f"patient,date,pain\n{code},2026-01-09,7\n")
    assert "Imported 1 form" in walk.run("import forms pain forms.csv")


def _is_two_step_required(walk):
    with walk.clinic.work(read_only=True) as work:
        return second_factor.is_required(work)


def a_backup_is_made_but_not_restored_or_moved(walk):
    walk.run("backup saved.db")
    with closing(sqlite3.connect("saved.db")) as saved:
        assert ("doctor",) in saved.execute("SELECT handle FROM clinician").fetchall()
    walk.clinic.close()  # so that only the server has the database in use
    assert "Stop `rehabot serve` first" in walk.refusal_of("restore saved.db --replace")
    nowhere = f"postgresql://test@/none?host={Path.cwd()}"
    assert "Stop `rehabot serve` first" in walk.refusal_of(f"move-to-postgres {nowhere}")
    assert "already has data" in walk.refusal_of("restore saved.db")


def a_clinician_is_added_and_reached(walk):
    walk.run("clinician add nurse")
    code = json.loads(walk.run("clinician invite nurse --json"))["code"]
    walk.clinic.telegram.phone().type(f"/start {code}").sees("/enrol")
    walk.run("clinician set nurse --phone 13800138001 --backup doctor")
    assert walk.clinician("nurse").backup_id == walk.clinician("doctor").id
    assert "FAILED" not in walk.run("clinician test nurse")
    walk.until_texted("13800138001")
    link = walk.run("clinician reset nurse").split()[0]
    walk.browser().at(link).sees("nurse")


def two_step_sign_in_is_required_and_reset(walk):
    with walk.clinic.work() as work:
        guard = people.add_clinician(work, "guard", "en")
        work.add(SecondFactor(clinician_id=guard.id, secret="A", last_step=0, recovery_hashes=[]))
    walk.run("clinician reset-two-step guard")
    assert not walk.clinic.rows(SecondFactor, SecondFactor.clinician_id == guard.id)
    walk.run("clinician require-two-step")
    assert _is_two_step_required(walk)
    walk.run("clinician require-two-step --off")
    assert not _is_two_step_required(walk)


def a_patient_is_invited_asked_and_written_to(walk):
    walk.run("patient add ASKED --clinician doctor")
    code = json.loads(walk.run("invite ASKED --json"))["code"]
    walk.run("assign ASKED pain --every 2w")
    phone = walk.clinic.telegram.phone().type(f"/start {code}")
    phone.to_question()
    assert "pain" in walk.run("assignments ASKED")
    walk.run("unassign ASKED")
    assert "Nothing is assigned" in walk.run("assignments ASKED")
    walk.run("message ASKED 'Come on Monday' --clinician doctor")
    phone.sees("Come on Monday")


def a_roster_is_imported_and_its_records_are_ended(walk):
    Path("roster.csv").write_text("id,name\nKEPT,Ann Lee\nTWIN,Ann Lee\n")
    assert "Imported 2 patients" in walk.run("import roster roster.csv --clinician doctor")
    walk.run("patient merge KEPT TWIN --yes")
    assert walk.patient("TWIN") is None
    walk.run("patient died KEPT")
    assert walk.patient("KEPT").died_on
    walk.run("patient erase KEPT --yes")
    assert walk.patient("KEPT") is None


def forms_are_imported_scored_and_given_out(walk):
    _enrol_with_result(walk, "PAPER")
    assert len(walk.rows_about("PAPER", Sitting)) == 1
    assert "7" in walk.run("score pain forms.csv").splitlines()[-1].split(",")
    walk.run("export --format json --patient PAPER --out answers.json")
    [exported] = json.loads(Path("answers.json").read_text())
    assert exported["answers"] == {"pain": 7}
    walk.run("export --format csv --per-patient --out patients.csv")
    assert "PAPER" in Path("patients.csv").read_text(encoding="utf-8-sig")
    walk.run("clinician add head --observer")
    walk.run("report PAPER --out record.pdf")
    assert Path("record.pdf").read_bytes().startswith(b"%PDF")
    Path("timed.csv").write_text("patient,date,time_point,sleep\nPAPER,2026-01-09,77d,4\n")
    walk.run("import forms sleep timed.csv")
    figures = json.loads(walk.run("outcomes sleep --json"))
    assert [each["mean"] for each in figures if each["time_point"] == "77d"] == [4]
    walk.run("fhir send --patient PAPER")
    assert any(name.startswith("QuestionnaireResponse/") for name in walk.fhir.stored)


def reworded(table):
    """Return the exported wording of `sleep` with other words for its question."""
    assert b"**sleep**" in table
    return table.replace(b"**sleep**", b"**slumber**")


def a_flow_is_shown_and_reworded(walk):
    assert "phq9" in walk.run("flows list")
    assert "flows are valid" in walk.run("flows check")
    walk.run("wording export sleep --out wording.csv")
    Path("wording.csv").write_bytes(reworded(Path("wording.csv").read_bytes()))
    walk.run("wording import wording.csv --name Ours")
    assert "slumber" in walk.run("flows show sleep")
    walk.run("wording reset sleep")
    assert "slumber" not in walk.run("flows show sleep")


def replies_are_tried_out(walk):
    assert "Pain: 8" in walk.run("chat pain --as caregiver", stdin="\n\n\neight\n\n\n")
    walk.note_command("interpret")  # it needs a real standard input, so it gets its own process
    read = rehabot("interpret", "pain", stdin="seven\n", **walk.server.settings)
    assert json.loads(read.stdout)["value"] == 7


def a_failed_message_is_sent_again(walk):
    phone = walk.clinic.at_question("pain")
    walk.clinic.until_quiet()
    walk.clinic.telegram.fail(400, "sendMessage", times=2)  # the second try is without its markup
    walk.run(f"message {phone.code} 'Bring your tablets' --clinician doctor")
    [row] = eventually(lambda: walk.clinic.rows(Outbox, Outbox.status == "failed"), "a failure")
    assert f"outbox:{row.id}" in walk.run("failed list")
    assert "Queued again: 1" in walk.run(f"failed retry outbox:{row.id}")
    phone.sees("Bring your tablets")


def the_clinic_is_examined(walk):
    assert "Database" in walk.run("doctor")


def a_folder_without_a_speech_model_is_refused(walk):
    """A real model takes a download, so tests/speech installs one. No database is involved."""
    Path("model").mkdir()
    reason = "must hold" if has_extra() else "needs the extra"
    assert reason in walk.refusal_of("speech install model")


def a_second_server_serves_without_leading(walk):
    walk.note_command("serve")
    second = walk.clinic.serve(**walk.server.settings | {"REHABOT_PORT": str(free_port())})
    second.until_health()
    assert second.request("/console/sign-in") == 200
    assert second.stop() == 0
    assert not second.leads


def start_demo(walk):
    """Start `rehabot demo`, which makes up its history while the other steps run."""
    settings = walk.server.settings | {"REHABOT_PORT": str(free_port())}
    with _DEMO_LOG.open("wb") as log:
        demo = subprocess.Popen([REHABOT, "demo"], env=environment() | settings, stderr=log)
    walk.at_end.callback(demo.wait, 30)
    walk.at_end.callback(demo.terminate)
    walk.note_command("demo")


def the_demo_leaves_the_clinic_alone(walk):
    eventually(lambda: b"The demo is at" in _DEMO_LOG.read_bytes(), _DEMO_LOG.read_bytes, 120)
    with walk.clinic.work(read_only=True) as work:
        assert people.find_clinician(work, "demo") is None


STEPS = (
    a_backup_is_made_but_not_restored_or_moved,
    a_clinician_is_added_and_reached,
    two_step_sign_in_is_required_and_reset,
    a_patient_is_invited_asked_and_written_to,
    a_roster_is_imported_and_its_records_are_ended,
    forms_are_imported_scored_and_given_out,
    a_flow_is_shown_and_reworded,
    replies_are_tried_out,
    the_clinic_is_examined,
    a_failed_message_is_sent_again,
    a_folder_without_a_speech_model_is_refused,
    a_second_server_serves_without_leading,
    the_demo_leaves_the_clinic_alone,
)
