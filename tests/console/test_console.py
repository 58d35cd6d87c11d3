import re

from pydantic import SecretStr

from bot.app.web import first_words
from bot.channels.telegram.channel import remember_bot
from bot.clinic import people
from bot.clinic.data.paper_forms import import_forms
from bot.spreadsheets.upload import Upload
from bot.store.people import AuditEntry, Clinician, Conversation, Patient
from bot.store.queues import Outbox
from bot.store.records import Alert, Assignment
from tests.channels.web.forms import Browser
from tests.passwords import PASSWORD


def link_in(text):
    return re.search(r"http://\S+/(setup|password)/[0-9a-f]{32}", text)[0]


def as_administrator(ward, browser):
    browser.open(link_in(first_words(ward.clinic)))
    browser.press("Create the administrator", handle="doctor", password=PASSWORD)
    return browser


def test_the_first_link_creates_one_administrator_who_is_led_to_a_first_patient(ward, browser):
    spare = link_in(first_words(ward.clinic))
    page = as_administrator(ward, browser).page
    assert "Begin with your first patient" in page.text
    assert "Alerts reach you only on this page" in page.text
    assert browser.another().open(spare).status == 404
    assert first_words(ward.clinic) == "The console is at http://127.0.0.1:8080/console"


def test_signing_in_leads_back_to_the_page_that_was_wanted_and_to_no_other_site(ward, browser):
    as_administrator(ward, browser).press("Sign out")
    browser.open("/console/staff")
    refused = browser.press("Sign in", handle="doctor", password="not the password")
    assert (refused.status, "not the password" in refused.response.text) == (400, False)
    assert browser.press("Sign in", password=PASSWORD).path == "/console/staff"
    browser.open("/console/sign-in?next=//example.org/console")
    page = browser.press("Sign in", handle="doctor", password=PASSWORD)
    assert page.response.url == "http://127.0.0.1:8080/console"


def test_a_refused_form_keeps_what_was_typed_and_changes_nothing(ward, console):
    console.open("/console/patients/new")
    page = console.press("Enrol", code="P1", name="Test Patient", home_since="5 March")
    assert "Write the date like" in page.text
    page = console.press("Enrol", home_since="2026-03-01", timezone="Mars")
    assert ("Unknown time zone" in page.text, ward.rows(Patient)) == (True, [])
    page = console.press("Enrol", timezone="Asia/Tokyo")
    assert "1 Mar 2026" in page.text.partition("Stays and fields")[2]
    assert [(each.name, each.timezone) for each in ward.rows(Patient)] == [
        ("Test Patient", "Asia/Tokyo")
    ]


def test_an_alert_is_acknowledged_and_closed_with_a_note(ward, browser):
    console = as_administrator(ward, browser)
    ward.enrol("P1")
    browser.another().join().type("I want to kill myself")
    assert "Has reached no one" in console.open("/console").text
    console.open(console.page.link("/alerts/"))
    console.press("Acknowledge")
    assert "say what was done" in console.press("Close the alert", note=" ").text
    assert "No alert is open" in console.press("Close the alert", note="Phoned them").text
    assert ward.rows(Alert)[0].closing_note == "Phoned them"


def test_an_alert_and_its_record_open_for_an_administrator_once_it_is_escalated(ward, phone):
    ward.add_clinician("chief", is_admin=True)
    phone.type("I want to kill myself")
    for path in ("/console/alerts/1", "/console/patients/1"):
        assert phone.another().signed_in("chief").open(path).status == 404
    ward.wait(minutes=31)
    chief = phone.another().signed_in("chief")
    page = chief.open("/console/alerts/1")
    assert "kill myself" in page.text
    assert chief.open(page.link("/patients/")).status == 200
    assert chief.open("/console/patients/1/edit").status == 404


def test_a_result_shows_who_answered_what_was_typed_and_what_was_corrected(ward, phone, console):
    ward.assign("P1", "pain")
    phone.open("/chat")
    phone.tap("The patient, with help to tap", 3, "Back")
    phone.type("five")
    phone.finish()
    text = console.open(console.open("/console").link("/interviews/")).text
    for expected in ("5 out of 10", "Typed: “five”", "Was “3 out of 10”", "the patient, with help"):
        assert expected in text
    assert "No one needs you just now." in console.open("/console").text
    assert "view_result" in [entry.action for entry in ward.rows(AuditEntry)]


def test_a_clinician_assesses_in_the_console(ward, phone, console):
    console.open("/console/patients/1")
    console.press("One question at a time", flow="barthel")
    assert "The assessment is saved" in console.forward(12).text
    (result,) = ward.results()
    assert (result.respondent, result.status, len(result.answers)) == ("clinician", "completed", 10)


def test_a_profile_names_the_source_of_an_answer_that_the_clinician_kept(ward, phone, console):
    ward.assign("P1", "icf17")
    phone.open("/chat")
    phone.tap("I am the patient", 4, 2, 6, "Send")
    console.open("/console/interviews/1")
    console.tap("Assess", "Keep these answers")
    text = console.open("/console/interviews/2").text
    assert re.search(
        r"Sensory functions and pain b280 [^·]+ By the patient · 5 Mar 2026, conf", text
    )
    assert "Unfinished" in text


def test_a_paper_form_is_marked_as_such_with_its_wording(ward, phone, console):
    import_forms(
        ward.clinic, None, "pain", Upload("p.csv", b"patient,date,pain\nP1,2026-01-09,4\n")
    )
    assert "Paper form" in console.open("/console/patients/1").text
    text = console.open(console.page.link("/interviews/")).text
    for expected in ("Result of 9 Jan 2026", "Paper form", "4 out of 10", "Wording:"):
        assert expected in text


def test_the_bedside_takes_up_what_is_waiting_and_ends_with_the_password(ward, browser):
    console = as_administrator(ward, browser)
    ward.enrol("P1")
    ward.assign("P1", "pain")
    console.open("/console/patients/1")
    before = console.client.cookies["rehabot_console"]
    console.press("Answer on this device", role="caregiver")
    assert console.client.cookies["rehabot_console"] != before
    console.to_question()
    console.tap(4, "Send")
    assert console.open("/console/patients/1").path == "/console/unlock"
    assert console.press("Unlock", password="a wrong guess").path == "/console/unlock"
    assert console.press("Unlock", password=PASSWORD).path == "/console/patients/1"
    assert [(each.respondent, each.values) for each in ward.results()] == [
        ("caregiver", {"pain": 4})
    ]
    assert [each.status for each in ward.rows(Assignment)] == ["done"]
    assert ward.rows(Conversation)[0].revoked_at


def test_trying_it_as_the_patient_uses_a_made_up_one_and_needs_no_password(ward, console):
    for _ in range(2):
        console.open("/console/patients")
        console.press("Try it as the patient")
        assert "I am the patient" in console.forward().labels
        assert "Practice patient" in console.press("Back to the console").text
    assert len(ward.rows(Patient)) == 1
    assert [each.status for each in ward.rows(Assignment)] == ["cancelled"] * 2
    console.open("/console/patients/1/edit")
    assert "cannot become a real one" in console.press("Save", code="P1").text
    assert "Not a real patient" in console.open("/console/patients").text
    console.open("/console/patients/1")
    assert "Begin with your first patient" in console.press("Remove the practice patient").text
    assert ward.rows(Patient) == []


def test_a_real_patient_cannot_be_removed_as_a_practice_one(ward, phone, console):
    form = console.open("/console/patients/1/edit").button("Save").form
    assert "nor the reverse" in console.press("Save", code="PRACTICE-1").text
    reply = console.client.post("/console/patients/1/remove-practice", data=form.fields)
    assert (reply.status_code, [each.code for each in ward.rows(Patient)]) == (404, ["P1"])


def test_the_card_is_in_both_languages_and_invites_the_same_person_again(ward, phone, console):
    console.open("/console/patients/1")
    card = console.press("Invite again")
    assert "svg" in card.tags
    assert "For the patient · 患者本人使用" in card.text
    new_phone = phone.another()
    new_phone.open(card.link("/join/"))
    assert new_phone.press("Start").path == "/chat/1"
    console.open("/console/patients/1")
    console.press("Revoke access")
    assert [each.open("/chat").status for each in (phone, new_phone)] == [403, 403]


def test_a_patient_is_asked_shared_discharged_and_handed_over(ward, phone, console):
    ward.add_clinician("other")
    console.open("/console/patients/1/assign")
    assert "Choose at least one" in console.press("Ask now").text
    assert "Waiting for answers" in console.press("Ask now", flows=["pain", "fss"]).text
    assert "Waiting for answers" not in console.press("Cancel").text
    console.open("/console/patients/1/edit")
    console.press("Share", colleague="other")
    other = phone.another().signed_in("other")
    assert "Shared with you" in other.open("/console/patients").text
    console.tap("Stop sharing", "Discharge", "Undo the discharge")
    assert (other.open("/console/patients/1").status, phone.open("/chat").status) == (404, 403)
    console.open("/console/patients/1/edit")
    console.press("Save", name="New Name")
    console.open("/console/patients/1/edit")
    assert "No patient found" in console.press("Hand over", successor="other").text
    assert "New Name" in other.open("/console/patients/1").text


def test_a_notification_address_is_checked_kept_and_never_shown_again(ward, console):
    address = "wecombot://hunter2"
    console.open("/console/settings")
    assert "cannot send e-mail yet" in console.press("Save", notify_url="nurse@example.org").text
    assert "hunter2" not in console.press("Save", notify_url=address).response.text
    assert "已保存" in console.press("Save", language="zh", digest="on").text
    assert [(each.notify_url, each.digest) for each in ward.rows(Clinician)] == [(address, True)]
    console.press("保存", forget_address="on")
    assert ward.rows(Clinician)[0].notify_url is None


def test_a_clinician_changes_their_password_and_links_their_telegram(ward):
    ward.restart(telegram_bot_token=SecretStr("1:test"))
    with ward.work() as work:
        remember_bot(work, "test_bot")
    console = as_administrator(ward, Browser(ward))
    console.open("/console/settings")
    page = console.press("Change password", old_password=PASSWORD, password="the second password")
    assert "Your password is changed" in page.text
    code = console.press("Link Telegram").link("t.me/test_bot").partition("=")[2]
    ward.phone().type(f"/start {code}")
    assert "Telegram Linked" in console.open("/console/settings").text
    assert "Alerts reach you only" not in console.open("/console").text


def test_the_first_page_warns_of_failed_deliveries_and_a_missing_region(ward, phone, console):
    assert "could not be delivered" not in console.open("/console").text
    phone.type("My knee is stiff")
    with ward.work() as work:
        work.get(Outbox, ward.rows(Outbox)[-1].id).status = "failed"
    ward.restart(region=None)
    console.app.state.clinic = ward.clinic
    text = console.open("/console").text
    assert "1 message could not be delivered" in text
    assert "No region is set" in text


def test_an_administrator_adds_and_deactivates_a_colleague_and_reads_the_trail(ward, browser):
    admin, nurse = as_administrator(ward, browser), browser.another()
    admin.open("/console/staff")
    nurse.open(link_in(admin.press("Add", handle="nurse").text))
    nurse.press("Save and sign in", password=PASSWORD)
    ward.enrol("P1", "nurse")
    nurse.open("/console/patients/1")
    assert "nurse Viewed a patient Patient no. 1" in admin.open("/console/audit?patient=P1").text
    admin.open("/console/staff/2")
    assert "Choose who takes over" in admin.press("Deactivate").text
    admin.press("Deactivate", successor="doctor")
    assert nurse.open("/console").path == "/console/sign-in"
    assert admin.open("/console/patients/1").status == 200


def test_paging_reaches_every_patient_once(ward, console):
    with ward.work() as work:
        for number in range(30):
            people.enrol(work, f"Q{number}", people.clinician_called(work, "doctor"), "en")
    first = console.open("/console/patients?q=q")
    second = console.open(first.link("skip="))
    listed = [dict.fromkeys(re.findall(r"Q(\d+)", page.text)) for page in (first, second)]
    assert sorted(int(number) for page in listed for number in page) == list(range(30))
