"""Writes the dump of a fictional clinic that every later release must open whole.

Run it once for each released schema: python -m tools.make_release
"""

import datetime as dt
import json
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from bot.clinic import people
from bot.clinic.accounts.preferences import set_preferences
from bot.clinic.attention import handling
from bot.clinic.data.wording import packs
from bot.clinic.follow_up import schedules
from bot.spreadsheets.upload import Upload
from bot.store.records import Alert
from tests.ward import Ward

RELEASED = Path(__file__).parent.parent / "tests" / "store" / "released"
PACK = "id,en,zh\npain.pain.ask,How much has it hurt?,有多疼？\n"


def populate(ward):
    doctor = ward.clinician(name="Dr Example")
    ward.clinician("head", "zh", is_admin=True)
    ward.enrol("DEMO-1", name="Fictional One")
    ward.enrol("DEMO-2", language="zh", name="虚构患者", timezone="America/New_York")
    one, two = ward.join("DEMO-1"), ward.join("DEMO-2")
    caregiver = ward.join("DEMO-1", "caregiver")
    with ward.work() as work:
        set_preferences(work, people.clinician_called(work, "doctor"), backup="head")
        pack = packs.read_wording(work, Upload("pack.csv", PACK.encode()))
        packs.import_wording(work, pack, "Example wording")
        first, second = (people.patient_called(work, f"DEMO-{n}") for n in (1, 2))
        schedules.repeat(work, first, ["pain"], "2w")
        schedules.follow_protocol(work, second, "stroke", dt.date(2026, 3, 1))
    ward.deliver()
    one.answer(2).tap("Back").type("eight", "My shoulder aches").finish()
    ward.assign("DEMO-2", "phq9")
    two.answer(1, 2, 1, 2, 1, 2, 1, 1, 1).finish()
    with ward.work() as work:
        alert = ward.rows(Alert, Alert.kind == "self_harm")[0]
        handling.close_alert(work, alert.id, "Rang them; seen the same day.")
    ward.assign("DEMO-1", "barthel", role="caregiver")
    caregiver.answer(*"ABABABABAB").finish()
    doctor.type("/assess DEMO-2 barthel").answer("A", "B").type("/stop")
    caregiver.type("He has chest pain")
    ward.assign("DEMO-1", "fss", role="patient")
    one.answer(7, 6, 5)
    return one


def facts(ward):
    """What a later release must still find."""
    results = [
        [
            *(each.patient, each.instrument.id, each.status, each.respondent, each.time_point),
            each.at.isoformat(),
            list(each.wordings),
            each.values,
            {scored.score.id: scored.value for scored in each.scores},
        ]
        for each in ward.results()
    ]
    raised = [[each.kind, each.words, each.closing_note] for each in ward.rows(Alert)]
    return {"results": results, "alerts": raised}


def main():
    with tempfile.TemporaryDirectory() as folder:
        ward = Ward(f"sqlite:///{folder}/clinic.db")
        answering = populate(ward)
        expected = facts(ward) | {
            "now": ward.clock.now.isoformat(),
            "chats": list(ward.phones),
            "next_tap": [answering.chat_id, answering.screen.data("4")],
        }
        ward.close()
        with closing(sqlite3.connect(f"{folder}/clinic.db")) as connection:
            [revision] = connection.execute("SELECT version_num FROM alembic_version").fetchone()
            dump = "\n".join(connection.iterdump())
    (RELEASED / f"{revision}.sql").write_text(dump + "\n", encoding="utf-8")
    (RELEASED / f"{revision}.json").write_text(json.dumps(expected) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
