"""What a clinician enters survives a lapsed session, and a record that changes meanwhile."""

import logging

import pyotp
import pytest
from sqlalchemy.exc import OperationalError

from bot.clinic import people
from bot.clinic.accounts import deaths, erasure, merging, passwords, patients, sessions
from bot.clinic.attention import log
from bot.store.access import SecondFactor
from bot.store.kept_forms import FormToken, KeptForm
from bot.store.people import Patient
from bot.store.records import Alert, Answer, LogEntry, Reply
from tests.channels.web.forms import Page
from tests.passwords import PASSWORD

SAVE = "Save the result"
RECORD = "/console/patients/1"
CALL = f"{RECORD}/enter?flow=phq9&who=patient"
CALM = {f"phq9:phq9_{n}": "1" for n in range(1, 9)} | {"phq9:phq9_9": "0"}
GRAVE = CALM | {"phq9:phq9_9": "3"}
SAFETY = {"phq9:safety-safe_now": "yes", "phq9:safety-has_company": "yes"}
NOTE = "Rang <her> son & he is with her"


@pytest.fixture(autouse=True)
def _staff(ward, doctor, phone):
    ward.add_clinician("other")
    with ward.work() as work:
        for handle in ("doctor", "other"):
            people.clinician_called(work, handle).password_hash = passwords.hash_password(PASSWORD)


def lapse(ward):
    ward.wait(minutes=31)


def sign_in(console, handle="doctor"):
    return console.press("Sign in", handle=handle, password=PASSWORD)


def urgent(ward):
    return ward.rows(Alert, Alert.kind == "self_harm")


def change(ward, what):
    """Do something to P1's record, as a colleague would in the middle of a call."""
    kept = ward.enrol("P2")
    with ward.work() as work:
        patient = people.patient_called(work, "P1")
        if what == "merge":
            merging.merge(work, kept.id, patient.id)
        elif what == "hand-over":
            patients.hand_over(work, patient, people.clinician_called(work, "other"))
        elif what == "erasure":
            erasure.erase(work, "P1")
        else:
            (deaths.record_death if what == "death" else patients.discharge)(work, patient)


def test_item_9_alerts_before_signing_in_again_and_the_call_goes_on(ward, doctor, console, caplog):
    caplog.set_level(logging.INFO)
    console.open(CALL)
    lapse(ward)
    page = console.press(SAVE, **GRAVE)
    ward.deliver()
    assert "URGENT" in doctor.everything
    assert "The alert has been raised" in page.text
    assert "Test Patient" not in page.text
    assert "Are you safe right now?" in sign_in(console).text
    console.press(SAVE, **SAFETY)
    [alert], [result] = urgent(ward), ward.results()
    assert (alert.figure, result.status, result.headline.value) == (3, "completed", 11)
    assert not ward.rows(KeptForm)
    assert "phq9_9" not in caplog.text


def test_calm_answers_wait_for_both_steps_of_signing_in(ward, console):
    app = pyotp.TOTP(pyotp.random_base32())
    with ward.work() as work:
        work.add(SecondFactor(clinician_id=1, secret=app.secret, last_step=0, recovery_hashes=[]))
    console.open(CALL)
    lapse(ward)
    assert "What you entered is kept" in console.press(SAVE, **CALM).text
    assert sign_in(console).path == "/console/code"
    assert not ward.rows(Answer)
    console.press("Sign in", code=app.at(ward.clock.now), after=0)
    console.press(SAVE)
    assert [(e.status, e.headline.value) for e in ward.results()] == [("completed", 8)]


@pytest.mark.parametrize(
    ("page", "button", "field"),
    [
        ("/console/alerts/1", "Close the alert", "note"),
        ("/console/alerts/1", "Send the message", "text"),
        ("/console/messages/1", "Send the message", "text"),
        (RECORD, "Spoke to the patient", "note"),
        (f"{RECORD}/edit", "Save", "communication"),
        ("/console/patients/new", "Enrol", "name"),
    ],
)
def test_a_form_comes_back_filled_in_and_does_nothing_by_itself(
    ward, phone, console, page, button, field
):
    phone.type("I want to kill myself")
    console.open(page)
    lapse(ward)
    assert "her" not in console.press(button, **{field: NOTE}).response.url.query.decode()
    back = sign_in(console)
    assert (back.path, back.status) == (page, 200)
    assert "has not been saved or sent yet" in back.text
    assert "Copy it" not in back.text
    assert "Rang &lt;her&gt; son &amp; he is with her" in back.response.text
    assert (urgent(ward)[0].closed_at, ward.rows(Reply), ward.rows(LogEntry)) == (None, [], [])
    assert not ward.rows(KeptForm)


def test_a_page_left_open_over_another_sign_in_keeps_its_note(ward, console):
    old = console.open(RECORD)
    lapse(ward)
    console.open("/console")
    sign_in(console)
    assert NOTE in console.press("Add the note", old, note=NOTE).text
    assert not ward.rows(LogEntry)


def test_a_kept_form_is_shown_to_its_sender_alone(ward, console):
    with ward.work() as work:
        other = people.clinician_called(work, "other")
        patients.share(work, people.patient_called(work, "P1"), other)
    old = console.open(RECORD)
    lapse(ward)
    console.press("Add the note", note=NOTE)
    page = sign_in(console, "other")
    assert (page.path, NOTE in page.text, "not been saved" in page.text) == (RECORD, False, False)
    refused = console.press("Add the note", old, note=NOTE)
    assert (refused.status, NOTE in refused.text, ward.rows(LogEntry)) == (403, False, [])
    own = console.another().signed_in()
    assert "has not been saved yet" in own.open("/console").text
    assert NOTE in own.open(RECORD).text


@pytest.mark.parametrize("fault", ["token", "site", "sign-out", "new password", "old", "erasure"])
def test_a_form_that_is_not_a_lapsed_sessions_own_is_not_kept(ward, console, fault):
    page, wrong = console.open(CALL), {}
    if fault == "token":
        wrong = {"csrf": "0" * 64}
    elif fault == "site":
        console.client.headers["Sec-Fetch-Site"] = "cross-site"
    elif fault == "sign-out":
        console.press("Sign out")
    elif fault == "new password":
        with ward.work() as work:
            sessions.sign_out_everywhere(work, people.clinician_called(work, "doctor").person_id)
    elif fault == "old":
        ward.clock.advance(days=3)
    else:
        change(ward, "erasure")
    lapse(ward)
    assert console.press(SAVE, page, **GRAVE | wrong).status < 500
    assert (ward.rows(KeptForm), ward.rows(Answer), urgent(ward)) == ([], [], [])


def test_a_lapsed_session_stores_nothing_from_a_page_that_it_never_opened(ward, console):
    form = console.open(CALL).button(SAVE).form
    other = ward.enrol("P2")
    lapse(ward)
    console.client.post(form.action.replace("/1/", f"/{other.id}/"), data=form.fields | GRAVE)
    console.another().client.post(form.action, data=form.fields | GRAVE)
    assert (ward.rows(Answer), urgent(ward)) == ([], [])


def test_a_password_is_never_kept(ward, console):
    token = console.open("/console/settings").button("Sign out").form.fields
    lapse(ward)
    console.client.post("/console/settings/password", data=token | {"password": PASSWORD})
    assert not ward.rows(KeptForm)


def test_kept_forms_go_with_an_erasure_or_after_three_days(ward, console):
    record, enrolment = console.open(RECORD), console.open("/console/patients/new")
    lapse(ward)
    console.press("Add the note", record, note=NOTE)
    console.press("Enrol", enrolment, code="P9", name="Test Patient")
    console.press("Enrol", enrolment, code="P8", name="Someone Else")
    change(ward, "erasure")
    assert [dict(each.fields)["code"] for each in ward.rows(KeptForm)] == ["P8"]
    ward.wait(days=3, hours=1)
    assert (ward.rows(KeptForm), ward.rows(FormToken)) == ([], [])


def test_typing_counts_as_use_but_revives_no_session(ward, console):
    token = console.open(RECORD).button("Sign out").form.fields
    for minutes, path in (
        (20, "/console/in-use"),
        (20, "/console/in-use"),
        (31, "/console/sign-in"),
    ):
        ward.wait(minutes=minutes)
        assert console.client.post("/console/in-use", data=token).url.path == path


@pytest.mark.parametrize("has_lapsed", [False, True])
@pytest.mark.parametrize("what", ["merge", "discharge", "death", "hand-over"])
def test_a_call_is_finished_whatever_happens_to_the_record(ward, console, what, has_lapsed):
    console.open(CALL)
    change(ward, what)
    if has_lapsed:
        lapse(ward)
    page = console.press(SAVE, **GRAVE)
    [alert] = urgent(ward)
    assert alert.patient_id == (2 if what == "merge" else 1)
    page = sign_in(console) if has_lapsed else page
    assert ("Test Patient" in page.text) == (what != "hand-over")
    assert "The answers are saved" in console.press(SAVE, **SAFETY).text
    assert [(e.status, e.headline.value) for e in ward.results()] == [("completed", 11)]


@pytest.mark.parametrize("what", ["discharge", "hand-over"])
def test_no_new_call_begins_after_it(ward, console, what):
    form = console.open(CALL).button(SAVE).form
    change(ward, what)
    action = f"{CALL}&key={'0' * 16}"
    assert console.client.post(action, data=form.fields | GRAVE).status_code in (400, 404)
    assert console.open(action).status == 404
    assert not ward.rows(Answer)


def test_item_9_on_a_page_that_was_already_saved_still_alerts(ward, console):
    page = console.open(CALL)
    console.press(SAVE, **CALM)
    assert "Are you safe right now?" in console.press(SAVE, page, **GRAVE).text
    console.press(SAVE, **SAFETY)
    assert [(each.figure, each.safe_now) for each in urgent(ward)] == [(3, "yes")]
    assert ward.results()[0].headline.value == 8


def test_answers_on_a_page_that_was_closed_meanwhile_become_a_new_result(ward, console):
    console.open(CALL)
    page = console.press("Update", **{"phq9:phq9_1": "1"})
    ward.wait(hours=1)
    ward.wait(days=1)
    console.press(SAVE, page, **CALM)
    assert "already been sent" in sign_in(console).text
    console.press("Go on with these as a new result")
    console.press(SAVE)
    assert [each.status for each in ward.results()] == ["incomplete", "completed"]


def test_links_and_notes_follow_a_merge_and_an_edit_is_shown_again(ward, console):
    record, edit = console.open(RECORD), console.open(f"{RECORD}/edit")
    change(ward, "merge")
    assert console.open(RECORD).path == "/console/patients/2"
    assert console.another().signed_in("other").open(RECORD).path == RECORD
    console.press("Add the note", record, note=NOTE)
    assert [(each.patient_id, each.text) for each in ward.rows(LogEntry)] == [(2, NOTE)]
    assert "merged into P2" in console.press("Save", edit, communication="Ring the son").text
    assert not ward.rows(Patient)[0].communication
    console.press("Save")
    assert [(e.code, e.communication) for e in ward.rows(Patient)] == [("P2", "Ring the son")]


@pytest.mark.parametrize("what", ["discharge", "death", "hand-over", "erasure"])
def test_a_refused_message_comes_back(ward, console, what):
    console.open(RECORD)
    change(ward, what)
    assert console.press("Send the message", text=NOTE).text.count(NOTE) == 1
    assert not ward.rows(Reply)


def test_a_form_that_met_a_busy_database_can_be_sent_again(ward, console, monkeypatch):
    def fail(*_arguments, **_options):
        raise OperationalError("", None, Exception("database is locked"))

    console.open(RECORD)
    with monkeypatch.context() as patch:
        patch.setattr(log, "record", fail)
        assert console.press("Add the note", note=NOTE).status == 503
    console.press("Send it again")
    assert [each.text for each in ward.rows(LogEntry)] == [NOTE]


@pytest.mark.parametrize("what", ["lapse", "discharge", "merge"])
def test_words_of_danger_at_the_bedside_alert_after_the_visit_has_ended(ward, console, what):
    console.open(RECORD)
    console.press("Answer on this device")
    if what == "lapse":
        ward.wait(hours=5)
    else:
        change(ward, what)
    assert "Test Patient" not in console.type("I want to kill myself").text
    assert len(urgent(ward)) == 1


def test_a_tap_on_item_9_at_the_bedside_alerts_after_the_session_has_lapsed(ward, console):
    console.open(RECORD)
    console.press("Answer on this device", flow="phq9")
    console.to_question()
    console.tap(*[0] * 8)
    ward.wait(hours=5)
    console.press(3)
    assert [each.figure for each in urgent(ward)] == [3]


def test_words_in_a_clinicians_assessment_are_checked_and_come_back(ward, console):
    token = console.open(RECORD).button("Sign out").form.fields
    begun = console.client.post(f"{RECORD}/assess", data=token | {"flow": "barthel"})
    lapse(ward)
    console.type("Walks with a frame", Page(begun))
    assert 'value="Walks with a frame"' in sign_in(console).response.text
    change(ward, "hand-over")
    console.type("He says he wants to kill himself")
    assert len(urgent(ward)) == 1


@pytest.fixture
def page(ward, new_page):
    """Chromium, signed in as the doctor."""
    opened = new_page()
    opened.goto("/console")
    sign_in_at(opened)
    opened.wait_for_url("**/console")
    return opened


def sign_in_at(page):
    page.fill("[name=handle]", "doctor")
    page.fill("[name=password]", PASSWORD)
    page.keyboard.press("Enter")


def choose(page, number, value):
    page.check(f"[name='phq9:phq9_{number}'][value='{value}']")


def test_in_chromium_a_call_outlasts_its_session(ward, page):
    page.goto(CALL)
    lapse(ward)
    choose(page, 1, 2)
    page.get_by_text("What you entered is kept").wait_for()
    choose(page, 9, 3)
    page.get_by_text("The alert has been raised").wait_for()
    assert len(urgent(ward)) == 1
    page.click("#unsaved a")
    sign_in_at(page)
    page.get_by_text("safe right now").wait_for()
    assert page.is_checked("[name='phq9:phq9_1'][value='2']")


def test_in_chromium_a_call_goes_on_after_signing_in_in_another_tab(ward, page):
    page.goto(CALL)
    lapse(ward)
    tab = page.context.new_page()
    tab.goto("/console")
    sign_in_at(tab)
    tab.wait_for_url("**/console")
    choose(page, 9, 3)
    page.get_by_text("safe right now").wait_for()
    page.click("[value=stop]")
    page.wait_for_url("**/interviews/*")
    assert len(urgent(ward)) == 1


def test_in_chromium_answers_are_sent_again_after_a_cut_and_leaving_asks_first(ward, page):
    page.clock.install()
    page.goto(CALL)
    page.route("**/enter?*", lambda route: route.abort())
    choose(page, 9, 3)
    page.get_by_text("it keeps trying").wait_for()
    page.unroute("**/enter?*")
    page.clock.run_for(3000)
    page.get_by_text("safe right now").wait_for()
    assert len(urgent(ward)) == 1
    with page.expect_event("dialog") as asked:
        page.evaluate("setTimeout(() => location.assign('/console'))")
    assert asked.value.type == "beforeunload"
    asked.value.dismiss()
    page.context.set_offline(True)
    page.click("[value=stop]")
    page.get_by_text("it keeps trying").wait_for()
    page.context.set_offline(False)
    page.wait_for_url("**/interviews/*")


def test_in_chromium_a_note_waits_for_the_network_and_a_second_draft_for_the_sign_in(
    ward, phone, page
):
    phone.type("I want to kill myself")
    page.clock.install()
    page.goto("/console/alerts/1")
    page.fill("[name=text]", "I will ring you")
    page.fill("[name=note]", NOTE)
    page.context.set_offline(True)
    page.click("text=Close the alert")
    page.get_by_text("cannot be reached").wait_for()
    lapse(ward)
    page.context.set_offline(False)
    page.clock.run_for(3000)
    page.wait_for_url("**/sign-in?*")
    sign_in_at(page)
    page.wait_for_url("**/alerts/1")
    assert page.input_value("[name=note]") == NOTE
    assert page.input_value("[name=text]") == "I will ring you"
    page.click("text=Close the alert")
    page.wait_for_url("**/console")
    assert urgent(ward)[0].closing_note == NOTE


def test_in_chromium_back_brings_a_note_whose_sending_failed(ward, phone, page):
    phone.type("I want to kill myself")
    page.goto("/console/alerts/1")
    page.fill("[name=note]", NOTE)
    page.route("**/close", lambda route: route.abort())
    with page.expect_event("load"):  # of the browser's own page for a failure
        page.click("text=Close the alert")
    with page.expect_event("load"):
        page.evaluate("setTimeout(() => history.back())")
    assert page.input_value("[name=note]") == NOTE


def test_in_chromium_a_reply_begun_on_today_can_be_sent_after_the_session_lapses(ward, phone, page):
    phone.type("May I go swimming?")
    page.clock.install()
    page.goto("/console")
    page.click("text=Reply…")
    page.fill("[name=text]", "Yes, with someone beside you")
    lapse(ward)
    page.clock.run_for(30000)
    page.get_by_text("You are signed out").wait_for()
    assert "Test Patient" not in page.content()
    page.click("text=Send the message")
    sign_in_at(page)
    page.wait_for_url("**/messages/1")
    assert page.input_value("[name=text]") == "Yes, with someone beside you"
