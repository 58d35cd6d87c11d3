"""A clinic's own settings, questionnaire, plan and consent text, used together."""

import csv
import io
import zipfile
from contextlib import closing, contextmanager

import httpx
import openpyxl
import pypdfium2
import pytest

from bot.clinic import people
from bot.clinic.accounts import merging, patients
from bot.clinic.data.exports import Selection, begin_export
from bot.clinic.transaction import utc_now
from bot.settings import Settings
from bot.store.people import Patient
from bot.store.records import Assignment, Schedule
from tests.channels.web.forms import Browser
from tests.command import rehabot
from tests.served import Server
from tests.ward import Ward

FORM = "/console/questionnaires/ward_check"
PLAN = {
    "title": "Pressure",
    "step0-flows": "ward_check",
    "step0-every": "1w",
    "step0-counts_from": "enrolment",
    "rule0-flows": "pain",
    "rule0-subject": "ward_check.item.ward_check_systolic",
    "rule0-at_least": "160",
    "rule0-at_most_every": "2w",
}
TERMS = "We keep records for fifteen years."
ODD = "=1+1 <b>**{x}**"


def save(chief, path, **typed):
    chief.open(path)
    page = chief.press("Save", **typed)
    assert page.status == 200, page.text
    return page


def publish_form(chief):
    chief.open(FORM)
    assert chief.press("Publish").status == 200


def publish_terms(chief, text=TERMS, again="no"):
    chief.open("/console/consent")
    assert "is published" in chief.press("Publish version", text_en=text, ask_again=again).text


def set_up(ward, browser):
    ward.add_clinician("chief", is_admin=True)
    chief = browser.signed_in("chief")
    chief.open("/console/questionnaires")
    chief.press("Make the questionnaire", title="Ward check")
    chief.tap("Blood pressure", "Publish")
    assert "ward_check.item.ward_check_systolic" in chief.open("/console/plans/edit").response.text
    save(chief, "/console/plans/edit", **PLAN)
    save(chief, "/console/plans", default="plan1")
    return chief


@pytest.fixture
def chief(ward, browser):
    return set_up(ward, browser.another())


@pytest.fixture
def on_plan(ward, doctor, chief):
    """The Telegram chat of P1, who was enrolled in Telegram and so is on the default plan."""
    doctor.type("/enrol P1")
    assert "Pressure" in doctor.everything
    return ward.join("P1")


def at_pressure(phone):
    for _ in range(5):
        if "Type a number" not in phone.screen.text:
            phone.forward()
    return phone


def measure(ward, phone, upper, code="P1"):
    ward.assign(code, "ward_check")
    return at_pressure(phone).type(upper, "90").tap("Send")


def caused(ward):
    return [(each.flows, each.status) for each in ward.rows(Assignment) if each.caused_by]


def test_a_step_depends_on_an_own_questionnaires_value(ward, on_plan):
    measure(ward, on_plan, "159")
    assert caused(ward) == []
    measure(ward, on_plan, "160").answer(3).finish()
    assert caused(ward) == [(["pain"], "done")]


def test_a_later_day_is_named_only_when_no_further_questions_follow(ward, on_plan):
    later = "The next questions come on"
    assert later not in measure(ward, on_plan, "170").everything
    assert later in on_plan.answer(3).finish().texts[-1]
    assert later in measure(ward, on_plan, "170").texts[-1]  # the step rests for a fortnight


def test_the_record_leads_with_the_readings_and_calls_the_words_the_clinics(ward, on_plan, console):
    measure(ward, on_plan, "130")
    page = console.open("/console/patients/1")
    assert "130 mmHg" in page.response.text.partition('id="scores"')[2].partition("</section>")[0]
    assert "No answers yet" not in page.text
    assert "Wording: the clinic’s own" in console.open("/console/interviews/1").text


def test_withdrawal_ends_what_a_value_asked_for(ward, on_plan):
    measure(ward, on_plan, "170").type("/withdraw")
    on_plan.forward()
    assert caused(ward) == [(["pain"], "cancelled")]
    heard = len(on_plan.texts)
    ward.wait(days=8)
    assert on_plan.texts[heard:] == []


def test_discharge_ends_what_a_value_asked_for(ward, on_plan):
    measure(ward, on_plan, "170")
    with ward.work() as work:
        patients.discharge(work, people.patient_called(work, "P1"))
    assert caused(ward) == [(["pain"], "cancelled")]
    assert not any(each.next_at for each in ward.rows(Schedule))


@pytest.mark.parametrize(("kept", "other"), [("P1", "Q22"), ("Q22", "P1")])
def test_a_merge_keeps_the_step_and_its_rest(ward, doctor, on_plan, kept, other):
    doctor.type("/enrol Q22")
    measure(ward, on_plan, "170")
    with ward.work() as work:
        merging.merge(work, *(people.patient_called(work, c).id for c in (kept, other)), None)
    ward.deliver()
    on_plan.answer(3).finish()
    measure(ward, on_plan, "170", kept)
    assert caused(ward) == [(["pain"], "done")]
    ward.wait(days=15)
    at_pressure(on_plan).type("170", "90").tap("Send")
    assert caused(ward) == [(["pain"], "done"), (["pain"], "open")]


def test_an_import_for_colleagues_starts_the_default_plan(ward, doctor, chief):
    chief.open("/console/import/roster")
    chief.press("Check the file", upload=b"id,clinician\nA1,doctor\nB22,\n")
    assert chief.press("Import now", **{"start-plan": "plan1"}).status == 200
    theirs, own = ward.rows(Patient)
    assert {each.patient_id for each in ward.rows(Schedule)} == {theirs.id, own.id}
    assert chief.open(f"/console/patients/{theirs.id}").status in (403, 404)


def test_a_form_republished_half_way_still_leads_to_its_step(ward, chief, on_plan):
    ward.assign("P1", "ward_check")
    at_pressure(on_plan).type("170")
    chief.open(FORM)
    chief.tap("Blood glucose", "Publish")
    on_plan.type("90").tap("Send")
    assert caused(ward) == [(["pain"], "open")]
    on_plan.answer(3).finish()
    assert [each.status for each in ward.rows(Assignment)] == ["done", "done"]


def test_new_terms_come_before_a_plans_waiting_request_and_its_step(ward, chief, on_plan):
    ward.wait(days=7, hours=6)
    publish_terms(chief.signed_in("chief"), again="yes")
    assert TERMS in on_plan.forward().screen.text
    at_pressure(on_plan.agree()).type("170")
    publish_terms(chief, "Newer terms.", again="yes")
    on_plan.type("90").tap("Send")
    assert "Newer terms." in on_plan.screen.text
    on_plan.agree().answer(3).finish()
    assert [each.status for each in ward.rows(Assignment)] == ["done", "done"]


@pytest.mark.parametrize(
    ("path", "button", "typed"),
    [
        ("/console/clinic", "Save", {"clinic_name": "Typed late"}),
        ("/console/consent", "Publish version", {"text_en": "Typed late", "ask_again": "no"}),
        ("/console/plans/edit", "Save", PLAN | {"title": "Typed late"}),
        ("/console/plans/edit?plan=plan1", "Save", PLAN | {"title": "Typed late"}),
        ("/console/plans/edit?copy=plan1", "Save", PLAN | {"title": "Typed late"}),
        (f"{FORM}/details", "Save", {"title_en": "Typed late"}),
        ("/console/questionnaires", "Make the questionnaire", {"title": "Typed late"}),
    ],
)
def test_each_editor_keeps_what_was_sent_after_the_session_lapsed(chief, path, button, typed):
    chief.open(path)
    chief.press(button, after=3600, **typed)
    page = chief.signed_in("chief").open(path)
    assert "Typed late" in page.response.text
    fields = page.button(button).form.fields
    assert {name: fields[name] for name in typed if name != "text_en"}.items() <= typed.items()


def test_a_lapsed_session_does_not_hide_a_colleagues_new_terms(ward, chief):
    late = chief.open("/console/consent")
    publish_terms(chief)
    chief.press("Publish version", late, after=3600, text_en="Typed late", ask_again="no")
    chief.signed_in("chief").open("/console/consent")
    assert "published meanwhile" in chief.press("Publish version", text_en="Typed late").text


def exported(ward, kind, **options):
    with ward.work() as work:
        job = begin_export(work, kind, Selection(), "en", **options)
    job.write(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.slow
def test_the_clinics_words_stay_text_everywhere(ward, doctor, chief, browser):
    def has(text, *places):
        for place in places:
            assert f"{ODD}{place}" in text.replace("\u2060", ""), (place, text)

    save(chief, "/console/clinic", clinic_name=f"{ODD}C")
    save(chief, f"{FORM}/details", title_en=f"{ODD}T")
    words = {"ask_en": f"{ODD}Q", "name_en": f"{ODD}N", "unit_en": f"{ODD}U"}
    save(chief, f"{FORM}/questions/ward_check_systolic", at_least="160", **words)
    publish_form(chief)
    save(chief, "/console/plans/edit?plan=plan1", title=f"{ODD}P")
    publish_terms(chief, f"{ODD}S")
    doctor.type("/enrol P1", "/enrol Q22")
    phone = measure(ward, ward.join("P1"), "170")
    has(phone.everything, *"CSTQU")
    has(doctor.everything, *"PTNU")
    has(doctor.details(), *"NU")

    ward.assign("Q22", "ward_check")
    seen = browser.open(f"/join/{ward.invite('Q22')}").text
    while "Type a number" not in browser.page.now:
        seen += browser.forward().text
    has(seen, *"CSTQU")
    browser.type("170")
    has(browser.type("90").text, *"NU")

    console = browser.another().signed_in()
    has(console.open("/console").text, *"NU")
    has(console.open("/console/patients/1").text, *"PTNU")
    has(console.open("/console/interviews/1").text, *"TNU")
    pdf = pypdfium2.PdfDocument(console.client.get("/console/patients/1/pdf").content)
    has(" ".join(" ".join(p.get_textpage().get_text_range() for p in pdf).split()), *"TNU")

    redcap = zipfile.ZipFile(io.BytesIO(exported(ward, "redcap")))
    tables = [exported(ward, "csv"), exported(ward, "wide"), *map(redcap.read, redcap.namelist())]
    for table in (*tables, exported(ward, "csv", per_patient=True)):
        rows = csv.reader(io.StringIO(table.decode("utf-8-sig")))
        assert [cell for row in rows for cell in row if cell.startswith("=")] == []
    for options in ({}, {"per_patient": True}):
        book = openpyxl.load_workbook(io.BytesIO(exported(ward, "xlsx", **options)))
        assert "f" not in {cell.data_type for sheet in book for row in sheet.rows for cell in row}
    has(exported(ward, "fhir").decode(), "U")
    assert exported(ward, "sav").startswith(b"$FL")


@pytest.mark.slow
def test_it_reaches_a_second_process_on_postgresql_and_survives_a_backup(
    postgres_url, cluster, tmp_path
):
    def check(ward, server, code):
        """Enrol a patient at this server, and answer there."""
        chief = at(ward, server).signed_in("chief")
        chief.open("/console/patients/new")
        assert "Pressure" in chief.press("Enrol", code=code).text
        ward.assign(code, "ward_check")
        phone = at(ward, server)
        phone.open(f"/join/{ward.invite(code)}")
        page = phone.forward()
        assert ("East Ward" in page.text, TERMS in page.text) == (True, True)
        while "Type a number" not in phone.page.now:
            phone.forward()
        phone.type("170")
        phone.type("90")
        phone.press("Send")
        assert caused(ward)[-1] == (["pain"], "open")
        assert "18111" in phone.type("I want to kill myself").text

    with running(postgres_url, tmp_path) as (ward, second):
        chief = set_up(ward, Browser(ward))
        save(chief, "/console/clinic", clinic_name="East Ward", region="HK")
        publish_terms(chief)
        check(ward, second, "A1")
        rehabot("backup", tmp_path / "saved.db", DATABASE_URL=postgres_url)
    restored_url = cluster.url(cluster.new_database())
    rehabot("restore", tmp_path / "saved.db", DATABASE_URL=restored_url)
    with running(restored_url, tmp_path) as (ward, server):
        check(ward, server, "B22")
        assert len(caused(ward)) == 2


@contextmanager
def running(url, folder):
    """A clinic with no `.env` in this process, and a real server on the same database."""
    server = Server(folder, {"DATABASE_URL": url, "REHABOT_TAP_GUARD_MS": "0"})
    try:
        server.until_health()
        with closing(Ward(url)) as ward:
            ward.settings, ward.clock.now = Settings(database_url=url), utc_now()
            ward.restart()
            ward.clinic.clock = utc_now
            yield ward, server
    finally:
        server.stop()


def at(ward, server):
    browser = Browser(ward)
    browser.client = httpx.Client(base_url=f"http://127.0.0.1:{server.port}", follow_redirects=True)
    return browser
