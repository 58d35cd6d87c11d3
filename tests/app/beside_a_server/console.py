"""A use of every route, through the pages' own forms. Each step checks what its actions did."""

import datetime as dt
import json
import re

import pyotp

from bot.clinic import people
from bot.clinic.accounts import passwords
from bot.clinic.follow_up.protocols import Protocol, Step
from bot.instruments.loader import Library
from bot.store.access import LinkRequest, SecondFactor
from bot.store.people import Conversation, Share
from bot.store.records import Alert, Assignment, Interview, Note, Sitting
from tests.app.beside_a_server.commands import reworded
from tests.channels.web.forms import Page
from tests.channels.web.site import icf30_forms
from tests.passwords import PASSWORD

_SOUND = b"OggS and so on"
_PNG = b"\x89PNG"


def _day(days_from_now):
    return (dt.datetime.now(dt.UTC).date() + dt.timedelta(days=days_from_now)).isoformat()


def _enrol(walk, code, **details):
    """Return the doctor's browser, and the path of the new patient's page that it shows."""
    console = walk.console().at("/console/patients/new")
    console.send("/new", code=code, **details).sees("Enrolled.")
    return console, console.page.path


def _join(walk, console, record):
    """Return the browser of a patient who has taken a card from the console, and agreed."""
    card = console.at(record).send("/invite").page
    phone = walk.browser().at(re.search(r"/join/[\w-]+", card.text)[0])
    phone.forward(2)
    return phone


def _answer_to_the_end(walk, browser, code):
    def ended():
        return [each.id for each in walk.rows_about(code, Interview) if each.ended_at]

    before = ended()
    while ended() == before:
        browser.forward()


def _sign_in(browser, handle, password=PASSWORD):
    return browser.at("/console/sign-in").send("/sign-in", handle=handle, password=password)


def _recovery_codes(browser):
    return re.findall("<code>(.*?)</code>", browser.page.response.text)


def _turn_on_two_step(browser):
    """Return the recovery codes."""
    app = pyotp.parse_uri(browser.at("/console/settings/two-step").page.link("otpauth:"))
    return _recovery_codes(browser.send("/two-step", password=PASSWORD, code=app.now()))


def _add_colleague(walk, handle, **more):
    """Return the browser of a new colleague, who has set their password."""
    chief = walk.console("chief").at("/console/staff").send("/staff", handle=handle, **more)
    link = re.search(r"/console/password/\w+", chief.page.response.text)[0]
    colleague = walk.browser().at(link).send(link, password=PASSWORD)
    assert colleague.page.path == "/console"
    return colleague


def _moving(chief):
    """The fields that move patients to the latest version of the plan "Weekly pain"."""
    step = Step(flows=("pain",), every="1w", counts_from="discharge")
    version = Protocol(id="plan1", title={"en": "-", "zh": "-"}, steps=[step]).version
    return chief.page.button("Save").form.fields | {"plan": "plan1", "version": version}


def the_first_administrator_is_created(walk):
    link = re.search(r"/console/setup/\w+", walk.server.log)[0]
    chief = walk.browser().at(link).send(link, handle="chief", name="Chief", password=PASSWORD)
    assert walk.clinician("chief").is_admin
    assert chief.send("/sign-out").open("/console").path == "/console/sign-in"
    assert _sign_in(chief, "chief").page.path == "/console"
    chief.at("/console/clinic").send("/console/clinic", clinic_phone="010 5555 0100").sees("Saved.")
    chief.send("/check").sees("That was every check.")
    chief.at("/console/thresholds").send("/thresholds", **{"lf.lf_total": "12"}).sees("Saved.")
    plan = {"title": "Weekly pain", "step0-flows": "pain", "step0-every": "1w"}
    chief.at("/console/plans").at("/console/plans/edit").send("/plans/edit", **plan).sees("Saved.")
    chief.at("/console/plans").send("/plans/default", default="plan1").sees("For new patients")
    chief.page = Page(chief.client.post("/console/plans/move", data=_moving(chief)))
    chief.sees("Patients moved to the new version: 0.")
    chief.send("/plans/remove").sees("Removed from the choices")
    chief.at("/console/checklist").send("/checklist", steps="Ring the family").sees("Saved.")
    chief.sees("Ring the family").at("/console/audit").sees("Changed the checklist")


def a_colleague_is_managed(walk):
    _add_colleague(walk, "locum")
    page = f"/console/staff/{walk.clinician('locum').id}"
    chief = walk.console("chief")
    chief.at(page).send(page, name="Dr Locum")
    assert walk.clinician("locum").name == "Dr Locum"
    chief.at(page).send("/reset").sees("/console/password/")
    chief.at(page).send("/deactivate").sees("Their access has ended.")
    chief.at(page).send("/reactivate")
    assert walk.clinician("locum").active


def own_settings_are_changed(walk):
    own = _add_colleague(walk, "therapist").at("/console/settings")
    own.send("/settings", phone="13800138002").sees("Saved.")
    own.send("/test")
    walk.until_texted("13800138002")
    code = re.search(r"start=([\w-]+)", own.send("/telegram").page.response.text)[1]
    walk.clinic.telegram.phone().type(f"/start {code}").sees("/enrol")
    own.send("/away", away_until=_day(3), cover="doctor").sees("Saved.")
    assert walk.clinician("therapist").cover_id == walk.clinician("doctor").id
    own.send("/password", old_password=PASSWORD, password=f"another {PASSWORD}")
    own.sees("Your password is changed.")
    token = own.page.button("Save").form.fields["csrf"]
    assert own.client.post("/console/in-use", data={"csrf": token}).status_code == 204


def two_step_sign_in_is_used(walk):
    deputy = _add_colleague(walk, "deputy", is_admin="on")
    first = _turn_on_two_step(deputy)
    deputy.at("/console/settings/two-step").send("/change", code=first[0])
    elsewhere = _sign_in(walk.browser(), "deputy")
    assert elsewhere.send("/code", code=_recovery_codes(deputy)[0]).page.path == "/console"
    deputy.at("/console/staff").send("/two-step", required="on").sees("Saved.")
    assert _sign_in(walk.browser(), "chief").page.path == "/console/code"
    deputy.send("/two-step", required="").sees("Saved.")
    page = f"/console/staff/{walk.clinician('deputy').id}"
    walk.console("chief").at(page).send("/reset-two-step")
    assert not walk.clinic.rows(SecondFactor)


def a_patient_answers_and_the_result_is_corrected(walk):
    walk.browser().at("/").sees("Rehabot")
    console, record = _enrol(walk, "HOME")
    phone = _join(walk, console, record)
    console.at(f"{record}/assign").send("/assign", flows="pain", every="2w")
    chat = phone.open("/chat").path
    phone.tap("I am the patient")
    _answer_to_the_end(walk, phone, "HOME")
    assert b"HOME" in phone.download(f"{chat}/data")
    assert b"BEGIN:VEVENT" in phone.download(f"{chat}/calendar")
    console.at("/console/refresh").sees("HOME").at("/console").send("/seen")
    assert not any(each.form.action == "/console/seen" for each in console.page.buttons)
    [interview] = walk.rows_about("HOME", Interview)
    console.at(f"/console/interviews/{interview.id}")
    console.send("/error", reason="A slip").sees("Marked as entered in error.")
    console.send("/restore").sees("The result counts again.")
    walk.clinic.enrol("NEIGHBOUR")
    console.send("/error", reason="The wrong patient").send("/move", patient="NEIGHBOUR")
    console.send("/move").sees("The answers are moved.")
    assert walk.rows_about("NEIGHBOUR", Sitting)
    console.at(record).send("/cancel").sees("Cancelled.")


def a_worse_result_is_marked_as_seen(walk):
    console, record = _enrol(walk, "WORSE")
    phone = _join(walk, console, record)
    for rating in (1, 5):
        console.at(f"{record}/assign").send("/assign", flows="pain")
        phone.open("/chat")
        phone.to_question()
        phone.tap(rating)
        _answer_to_the_end(walk, phone, "WORSE")
    _first, second = walk.rows_about("WORSE", Interview)
    console.at(f"/console/interviews/{second.id}").send("/reviewed")
    assert [bool(each.reviewed_at) for each in walk.rows_about("WORSE", Interview)] == [False, True]
    assert walk.is_audited("review_result", "WORSE")


def messages_are_read_and_answered(walk):
    console, record = _enrol(walk, "WRITER")
    phone = _join(walk, console, record)
    chat = phone.page.path
    phone.type("When is my next visit?")
    [note] = walk.rows_about("WRITER", Note)
    console.at(f"/console/messages/{note.id}").sees("When is my next visit?")
    console.send("/reply", text="On Monday")
    assert phone.client.get(f"{chat}/replies").status_code == 200
    phone.at(chat).sees("On Monday").send("/voice", upload=_SOUND)
    spoken = walk.rows_about("WRITER", Note)[-1]
    assert console.download(f"/console/messages/{spoken.id}/audio") == _SOUND
    assert console.download(f"/console/messages/{spoken.id}/audio/download") == _SOUND
    console.at(f"/console/messages/{spoken.id}").send("/handled").sees("Marked as handled.")
    console.at(record).send("/log", note="Rang the son").sees("Rang the son")
    console.send("/reply", text="Bring your tablets").sees("Bring your tablets")
    console.at("/console").send(f"{record}/pass-on").sees("/join/")
    console.send("/mark-sent").sees("Marked as sent.")
    [conversation] = walk.rows_about("WRITER", Conversation)
    console.at(record).send("/revoke", conversation=conversation.id)
    console.sees("Their access has ended.")
    console.at("/console").send("/undelivered-reply").sees("Marked as handled.")


def an_alert_is_dealt_with(walk):
    console, record = _enrol(walk, "DANGER")
    phone = _join(walk, console, record)
    phone.type("I want to kill myself")
    [alert] = walk.rows_about("DANGER", Alert)
    console.at("/console/lists/alerts").sees("DANGER").at(f"/console/alerts/{alert.id}")
    token = console.page.button("Acknowledge").form.fields["csrf"]
    # The page's own button posts to /close, so no form leads to this route.
    console.client.post(f"/console/alerts/{alert.id}/acknowledge", data={"csrf": token})
    assert walk.rows_about("DANGER", Alert)[0].acknowledged_at
    console.at(f"/console/alerts/{alert.id}").send("/reply", text="I am ringing you now")
    assert "I am ringing you now" in phone.open("/chat").text
    console.send("/close", note="Safe with her son").sees("The alert is closed.")


def a_patient_is_reached_by_text_message(walk):
    console, record = _enrol(walk, "MOBILE", phone="13800138003")
    console.send("/send-invitation").sees("The invitation is on its way.")
    walk.until_texted("13800138003")
    console.send("/route", choice="off").sees("Saved.")
    assert walk.is_audited("choose_route", "MOBILE")
    with walk.clinic.work() as work:
        patient_id = int(record.rpartition("/")[2])
        work.add(LinkRequest(patient_id=patient_id, role="patient", cause="asked", at=work.now))
    console.at("/console").send(f"{record}/link-given")
    assert not walk.rows_about("MOBILE", LinkRequest)
    console.at(f"{record}/assign").send("/protocol", protocol="stroke", home_since=_day(-1))
    console.sees("The plan is scheduled.")


def a_clinician_takes_the_answers(walk):
    console, record = _enrol(walk, "WARD")
    console.open(f"{record}/enter?flow=pain")
    console.send("/no-answer").sees("Noted: no answer.")
    console.open(f"{record}/enter?flow=pain")
    console.press("Save the result", **{"who": "patient", "pain:pain": "4"})
    console.sees("The answers are saved.")
    console.at(record).send("/assess", flow="barthel")
    _answer_to_the_end(walk, console, "WARD")
    assert [each.flow for each in walk.rows_about("WARD", Sitting)] == ["pain", "barthel"]


def the_device_is_lent(walk):
    with walk.clinic.work() as work:
        doctor = people.clinician_called(work, "doctor")
        doctor.password_hash = passwords.hash_password(PASSWORD)
    console, record = _enrol(walk, "BED")
    console.send("/bedside", flow="sleep")
    _answer_to_the_end(walk, console, "BED")
    assert walk.rows_about("BED", Sitting)
    assert console.at("/console/unlock").send("/unlock", password=PASSWORD).page.path == record
    console.at("/console/patients").send("/practice").send("/unlock")
    console.send("/remove-practice").sees("The practice patient is removed.")


def a_record_is_edited_merged_and_erased(walk):
    walk.clinic.enrol("SECOND", name="Anne Lee")
    console, record = _enrol(walk, "FIRST")
    edit = f"{record}/edit"
    console.at(edit).send("/edit", name="Ann Lee")
    assert walk.patient("FIRST").name == "Ann Lee"
    fields = walk.console("chief").at("/console/fields")
    fields.press("Add the field", new_name="Team")
    console.at(f"{record}/stays").press("Add the stay", admitted_on="2025-01-05", ward="East")
    console.sees("Still in hospital")
    console.at(f"{record}/stays").send("/fields").sees("Saved.")
    console.at(f"{record}/stays").send("/remove-stay").sees("Add a stay in hospital")
    fields.send("/delete").sees("The field is deleted.")
    console.at(f"{record}/merge?other=SECOND").press("Merge the records", same="on", keep_name="")
    console.sees("The two records are now one.").sees("Anne Lee")
    assert "Anne Lee" not in console.send("/remove-merged-detail").page.text
    console.at(edit).send("/share", colleague="chief")
    assert walk.rows_about("FIRST", Share)
    console.send("/unshare")
    assert not walk.rows_about("FIRST", Share)
    console.send("/discharge")
    assert walk.patient("FIRST").discharged_at
    console.send("/readmit").sees("Back in follow-up.")
    console.at(edit).send("/hand-over", successor="chief").sees("Handed over to Chief.")
    chief = walk.console("chief").at("/console/erase")
    chief.send("/erase", code="FIRST").send("/erase", code_again="FIRST")
    assert walk.patient("FIRST") is None


def a_roster_is_imported_and_worked_on_at_once(walk):
    console = walk.console().at("/console/import/roster")
    console.send("/roster", upload=b"id,phone\nLIST-A,13800138004\nLIST-B,13800138005\n")
    console.press("Import now")
    console.at("/console/patients").send("/keep", q="LIST-").sees("Select all 2")
    console.send("/selection", all="on")
    selection = console.page
    ids = [walk.patient(code).id for code in ("LIST-A", "LIST-B")]
    assert console.send("/cards", selected=ids).page.response.content.startswith(b"%PDF")
    console.page = selection
    for action, fields in {
        "/send-invitations": {},
        "/assign": {"flows": "pain"},
        "/protocol": {"protocol": "stroke", "home_since": _day(-1)},
        "/colleague": {"colleague": "chief"},
    }.items():
        console.send(action, selected=ids, **fields).sees("Done for 2 of 2 selected.")
    walk.until_texted("13800138005")
    assert walk.rows_about("LIST-B", Assignment)
    assert walk.rows_about("LIST-B", Share)


def forms_are_imported_drawn_and_exported(walk):
    console, record = _enrol(walk, "CHART")
    forms = icf30_forms("CHART", {"2026-01-09": 3, "2026-02-09": 1})
    console.at("/console/import/forms").send("/forms", upload=forms, flow="icf30")
    console.press("Import now")
    assert len(walk.rows_about("CHART", Sitting)) == 2
    score = Library().instrument("icf30").headline.id
    assert console.download(f"{record}/trend/icf30/{score}").startswith(_PNG)
    assert console.download(f"{record}/profile/icf30/clinician").startswith(_PNG)
    assert console.download(f"{record}/pdf").startswith(b"%PDF")
    console.at("/console/export").send("/export", format="json", patients="CHART")
    assert len(json.loads(console.page.response.content)) == 2
    console.at("/console/overview").sees("Outcomes")
    console.at("/console/outcomes").sees("Outcomes")
    assert console.open("/console/outcomes/patients").path == "/console/outcomes"
    assert console.download("/console/outcomes/workbook").startswith(b"PK")
    assert console.download("/console/outcomes/pdf").startswith(b"%PDF")


def a_questionnaire_is_made_tried_and_deleted(walk):
    console = walk.console("chief").at("/console/questionnaires")
    console.press("Make the questionnaire", title="Walk", written="en")
    own = console.page.path
    console.press("Blood pressure")
    console.at(f"{own}/questions/walk_systolic").send("/walk_systolic", at_least="200")
    console.at(f"{own}/details").send("/details", title_en="A walk").sees("A walk")
    console.send("/try").send("/unlock").send("/publish").sees("It is published.")
    console.send("/import", upload=console.download(f"{own}/yaml")).sees("The draft is saved.")
    console.send("/delete").sees("The questionnaire is deleted.")


def a_flow_is_reworded(walk):
    chief = walk.console("chief")
    table = reworded(chief.download("/console/wording/sleep"))
    chief.at("/console/wording").send("/wording", upload=table, name="Ward words")
    assert b"slumber" in chief.download("/console/wording/sleep")
    chief.send("/sleep/reset").sees("It is asked in its own words again.")


def a_consent_text_is_published(walk):
    chief = walk.console("chief").at("/console/consent")
    chief.press("Publish version 1", text_en="We keep records for 15 years.", ask_again="no")
    chief.sees("Version 1 is published.")


STEPS = (
    the_first_administrator_is_created,
    a_colleague_is_managed,
    own_settings_are_changed,
    two_step_sign_in_is_used,
    a_patient_answers_and_the_result_is_corrected,
    a_worse_result_is_marked_as_seen,
    messages_are_read_and_answered,
    an_alert_is_dealt_with,
    a_patient_is_reached_by_text_message,
    a_clinician_takes_the_answers,
    the_device_is_lent,
    a_record_is_edited_merged_and_erased,
    a_roster_is_imported_and_worked_on_at_once,
    forms_are_imported_drawn_and_exported,
    a_flow_is_reworded,
    a_consent_text_is_published,
    a_questionnaire_is_made_tried_and_deleted,
)
