import csv
import io
import json
import sqlite3
from contextlib import closing
from zipfile import ZipFile

import pytest

from bot.store.backups import back_up, restore
from bot.store.records import Alert
from tests.reports.forms import exported, store
from tests.ward import Ward
from tools.make_release import RELEASED


def quiet(_table, _rows):
    pass


def ids(ward):
    resources = [each["resource"] for each in json.loads(exported(ward, "fhir"))["entry"]]
    found = {each["id"] for each in resources if each["resourceType"] != "Questionnaire"}
    found |= {each["patient"] for each in json.loads(exported(ward, "json", deidentify=True))}
    with ZipFile(io.BytesIO(exported(ward, "redcap"))) as archive:
        rows = list(csv.reader(io.StringIO(archive.read("records.csv").decode())))[1:]
    return found | {tuple(row[:3]) for row in rows}


def go_on(ward, code):
    store(ward, "pain", {"pain": "2"}, day=1)
    ward.enrol(code)
    phone = ward.join(code)
    ward.assign(code, "pain")
    phone.answer(3).finish().type("I want to kill myself")


@pytest.mark.parametrize("is_fresh", [False, True])
def test_exported_ids_stay_and_none_is_given_to_a_new_row(
    ward, doctor, patient, tmp_path, is_fresh
):
    store(ward, "pain", {"pain": "1"})
    back_up(ward.clinic.engine, tmp_path / "saved.db", quiet)  # before the first export
    kept = ids(ward)
    go_on(ward, "A")
    lost, old_button = ids(ward) - kept, doctor.screen.data("Acknowledge")
    url = f"sqlite:///{tmp_path}/fresh.db"
    with closing(Ward(url) if is_fresh else ward) as restored:
        restore(restored.clinic.engine, tmp_path / "saved.db", quiet, replace=not is_fresh)
        restored.phones, restored.clock.now, doctor.ward = ward.phones, ward.clock.now, restored
        assert ids(restored) == kept
        go_on(restored, "B")
        new = ids(restored) - kept
        assert (len(new), new & lost) == (len(lost), set())
        assert "not one of your alerts" in doctor.press(old_button).texts[-1]
        assert [each.acknowledged_at for each in restored.rows(Alert)] == [None]


def test_a_backup_older_than_the_key_keeps_only_its_own_clinics_ids(ward, patient, tmp_path):
    for name in ("saved.db", "live.db"):
        with closing(sqlite3.connect(tmp_path / name)) as connection:
            connection.executescript((RELEASED / "0001.sql").read_text(encoding="utf-8"))
            connection.executescript("DELETE FROM fact WHERE name = 'export_key'")
    store(ward, "pain", {"pain": "1"})
    with closing(Ward(f"sqlite:///{tmp_path}/live.db")) as own:
        for clinic, is_same in ((own, True), (ward, False)):
            before = {each for each in ids(clinic) if isinstance(each, str)}
            restore(clinic.clinic.engine, tmp_path / "saved.db", quiet, replace=True)
            assert before & ids(clinic) == (before if is_same else set())
