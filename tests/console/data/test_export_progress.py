import json
import threading

from playwright.sync_api import expect

from bot.clinic import people
from bot.clinic.accounts import sessions
from bot.clinic.data.exports import Export
from bot.errors import RefusedError


def test_an_export_shows_its_progress_and_why_it_is_refused(ward, patient, new_page, monkeypatch):
    ward.assign("P1", "pain")
    patient.answer(3)
    write, may_end = Export.write, threading.Event()

    def slowly(job, file, progress):
        progress(1, 2)
        may_end.wait(20)
        write(job, file, progress)

    monkeypatch.setattr(Export, "write", slowly)
    with ward.work() as work:
        token = sessions.open_session(
            work, "console", people.clinician_called(work, "doctor").person_id
        )
    page = new_page()
    page.context.add_cookies(
        [{"name": "rehabot_console", "value": token, "url": ward.settings.web_url}]
    )
    page.goto("/console/export")
    page.get_by_text("For IT").click()
    page.check("[value=json]")
    status = page.locator("#export-status")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
        expect(status).to_contain_text("1 of 2", timeout=20_000)
        may_end.set()
    assert download.value.suggested_filename == "rehabot-2026-03-05.json"
    assert json.loads(download.value.path().read_bytes())[0]["answers"] == {"pain": 3}

    def refuse(job, file, progress):
        raise RefusedError("Too wide for this format.")

    monkeypatch.setattr(Export, "write", refuse)
    page.get_by_role("button", name="Download").click()
    expect(status).to_contain_text("Too wide", timeout=20_000)

    page.select_option("#flow", "phq9")
    page.get_by_role("button", name="Download").click()
    expect(status).to_contain_text("Nothing matches", timeout=20_000)
