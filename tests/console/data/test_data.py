"""Exports, imports, wording packs and erasure, in the console."""

import re
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import anyio.to_thread
import pytest

import bot
from bot.clinic.data.exports import Export
from bot.console.admin.staff import ACTIONS
from bot.store.people import AuditEntry, Patient
from bot.store.queues import Outbox

FORMS = b"patient,date,pain\nP1,2026-01-09,4\nP1,2026-02-09,5\nP2,2026-02-09,6\n"


@pytest.fixture
def chief(ward, browser):
    ward.add_clinician("chief", is_admin=True)
    return browser.another().signed_in("chief")


def test_a_roster_is_checked_and_then_imported_with_the_headings_that_the_page_names(ward, console):
    for table in (
        "Patient ID,Name,Language,Discharge date,Time zone\nP1,Test,en,2026-03-01,Asia/Tokyo",
        "患者编号,姓名,语言,出院日期,时区\n007,测试患者,zh,2026年3月1日,Asia/Tokyo",
    ):
        before = len(ward.rows(Patient))
        console.open("/console/import/roster")
        text = console.press("Check the file", upload=table.encode("gbk"), encoding="gbk").text
        assert ("New patients1" in text, "not read" in text) == (True, False)
        assert len(ward.rows(Patient)) == before
        assert "The file is imported" in console.press("Import now").text
    assert [(each.code, each.name) for each in ward.rows(Patient)] == [
        ("P1", "Test"),
        ("007", "测试患者"),
    ]


def test_a_warning_in_the_preview_names_no_flag(phone, console):
    console.open("/console/import/forms")
    table = b"patient,date,pain,xyz\nP1,2026-01-02,4,caregiver\n"
    text = console.press("Check the file", flow="pain", upload=table).text
    assert "seems to say who answered. If so, choose that below." in text


def test_faults_are_listed_by_row_and_a_doubt_is_settled_in_the_form(ward, phone, console):
    console.open("/console/import/forms")
    assert "Choose a file" in console.press("Check the file", flow="pain").text
    table = b"patient,date,pain\nP1,01/02/2026,4\n"
    page = console.press("Check the file", upload=table + b"<b>,2026-01-09,11\n")
    faults = re.findall(r"Row (\d), column (\w+)", page.text)
    assert faults == [("2", "date"), ("3", "patient"), ("3", "pain")]
    assert ("'<b>'" in page.text, "Import now" in page.labels) == (True, False)
    checked = console.press("Check the file", upload=table, dates="dmy")
    console.press("Import now")
    assert "Already stored1" in console.press("Import now", checked).text
    assert [str(each.at.date()) for each in ward.results()] == ["2026-02-01"]


def test_an_upload_has_a_limit_of_its_own(console):
    console.open("/console/import/roster")
    long_notes = "id,notes\n" + "".join(f"P{n},{'x' * 9000}\n" for n in range(100))
    console.press("Check the file", upload=long_notes.encode())
    assert "The file is imported" in console.press("Import now").text
    assert "limit of 10 MB" in console.press("Check the file", upload=bytes(10_000_001)).text
    assert console.press("Check the file", upload=bytes(14_000_000)).status == 413


def test_an_export_follows_its_filters(ward, phone, console):
    ward.enrol("P2")
    console.open("/console/import/forms")
    console.press("Check the file", flow="pain", upload=FORMS)
    console.press("Import now")
    form = console.open("/console/export")

    def exported(**chosen):
        sittings = console.press("Download", form, format="json", **chosen).response.json()
        return [(each["patient"], each["answers"]["pain"]) for each in sittings]

    assert exported() == [("P1", 4), ("P1", 5), ("P2", 6)]
    assert exported(patients="P1", first_day="2026-02-01") == [("P1", 5)]
    assert exported(patients="P2 P1", last_day="2026-01-31") == [("P1", 4)]
    assert exported(flow="phq9") == []
    assert not {code for code, _pain in exported(deidentify="on")} & {"P1", "P2"}
    assert "no patient 'P3'" in console.press("Download", form, patients="P3").text
    reply = console.press("Download", form, format="csv", language="zh").response
    assert reply.headers["content-disposition"].endswith("rehabot-2026-03-05.csv")
    assert "疼痛" in reply.text


def test_a_patient_is_answered_while_an_export_is_being_written(ward, phone, console, monkeypatch):
    began, answered = threading.Event(), threading.Event()

    def write_until_answered(_export, file):
        began.set()
        file.write(b"answered meanwhile" if answered.wait(20) else b"kept waiting")

    monkeypatch.setattr(Export, "write", write_until_answered)
    console.open("/console/export")

    def leave_one_thread():
        anyio.to_thread.current_default_thread_limiter().total_tokens = 1

    with console.client, ThreadPoolExecutor() as pool:
        console.client.portal.call(leave_one_thread)
        phone.client.portal = console.client.portal  # one event loop, as in the server
        download = pool.submit(console.press, "Download")
        assert began.wait(20)
        phone.type("My knee is stiff")
        answered.set()
        assert download.result().response.content == b"answered meanwhile"
    assert any("knee" in str(row.payload) for row in ward.rows(Outbox))


def test_a_wording_is_downloaded_changed_imported_and_reset(chief):
    table = chief.client.get(chief.open("/console/wording").link("/pain").split("?")[0]).content
    changed = table.replace(b"No pain", b"Nothing hurts")
    assert "a name of its own" in chief.press("Import now", upload=changed, name="paper form").text
    text = chief.press("Import now", upload=changed, name="Ward 3").text
    assert "Pain: 1 text changed. Its wording is “Ward 3”" in text
    assert "Nothing hurts" in chief.client.get("/console/wording/pain").text
    assert "Ward 3" not in chief.press("Reset").text
    assert chief.client.get("/console/wording/pain").content == table


def test_an_administrator_erases_a_patient_by_typing_the_id_twice(ward, phone, chief):
    chief.open("/console/erase")
    chief.press("Show who would be erased", code="P1")
    assert "nothing was erased" in chief.press("Erase for ever", code="P1", code_again="P2").text
    assert len(ward.rows(Patient)) == 1
    assert "The patient is erased" in chief.press("Erase for ever", code_again="P1").text
    assert (ward.rows(Patient), phone.open("/chat").status) == ([], 403)
    assert ward.rows(AuditEntry)[-1].action == "erase"
    assert "chief Erased a patient" in chief.open("/console/audit").text


def test_every_action_in_the_audit_trail_has_words():
    start = (
        r"(?:\.audit\(|\b_audit\([\w, ]+|audit_each\(work, |_(?:viewing|audited_audio)\([\w, ]+)"
    )
    call = re.compile(start + r'"(\w+)"(?: if [\w .]+ else "(\w+)")?')
    sources = Path(bot.__file__).parent.rglob("*.py")
    found = (name for path in sources for pair in call.findall(path.read_text()) for name in pair)
    assert set(filter(None, found)) == set(ACTIONS)
