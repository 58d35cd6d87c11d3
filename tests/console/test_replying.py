"""Replies, the timeline and an alert's notes, in the console and the web chat."""

import re

from bot.clinic import people
from bot.clinic.attention import log
from bot.clinic.background.still_due import as_delivered
from bot.store.people import Patient
from bot.store.queues import Outbox
from bot.store.records import Alert, Answer, Note, Reply
from tests.clinic.follow_up.test_replies import MARKUP, QUESTION, waiting

SEND = "Send the message"
RECORD = "/console/patients/1"


def test_a_message_stays_on_today_until_it_is_answered(ward, console, phone):
    phone.type(QUESTION)
    console.open(RECORD)
    today = console.open("/console")
    assert QUESTION in today.text
    for _ in range(2):  # the second as after a lost answer
        console.press(SEND, today, text=MARKUP)
    assert len(ward.rows(Reply)) == 1
    assert QUESTION not in console.page.text
    assert "A reply is waiting" in console.page.text
    assert "You have a reply" in console.press("Copy reminder text").text
    assert "Not yet delivered or seen" in console.open(RECORD).text

    assert phone.open("/chat/1/replies").status == 200
    assert "&lt;b&gt;Sit" in phone.open("/chat").now
    assert "No one watches this chat live" in phone.page.now
    assert "Seen 5 Mar" in console.open(RECORD).text
    assert phone.type("thank you so much").text.count(MARKUP) == 1
    assert "Sit" not in phone.page.now
    assert phone.page.text.index(MARKUP) < phone.page.text.index("thank you so much")
    assert phone.open("/chat/1/replies").status == 204


def test_a_page_shown_before_the_reply_still_takes_its_answer(ward, console, phone):
    ward.assign("P1", "pain")
    phone.open("/chat")
    phone.tap("I am the patient")
    console.open(RECORD)
    console.press(SEND, text="Take your time")
    assert "Take your time" in phone.tap(3).now
    assert [answer.code for answer in ward.rows(Answer)] == ["3"]


def test_a_number_typed_under_a_reply_is_passed_on_and_confirmed(ward, console, phone):
    ward.assign("P1", "pain")
    phone.open("/chat")
    phone.tap("I am the patient")
    console.open(RECORD)
    console.press(SEND, text="How many tablets are left?")
    phone.open("/chat")
    ward.clock.advance(seconds=5)
    phone.type("3")
    assert ([note.text for note in ward.rows(Note)], ward.rows(Answer)) == (["3"], [])
    phone.tap("Yes")
    assert [answer.code for answer in ward.rows(Answer)] == ["3"]


def test_what_came_after_the_page_is_not_marked_handled(ward, console, phone):
    phone.type(QUESTION)
    console.open("/console")
    phone.type("and on tea")
    console.press("Mark as handled")
    assert waiting(ward) == ["and on tea"]


def test_a_browser_user_is_sent_a_link_until_they_have_looked(ward, console, phone):
    with ward.work() as work:
        work.get(Patient, 1).notify_url = "json://127.0.0.1:9/stand-in"
    console.open(RECORD)
    console.press(SEND, text="Stop the aspirin")
    [row] = ward.rows(Outbox, Outbox.channel == "apprise")
    with ward.work() as work:
        assert as_delivered(work, row)["text"][:-24] == (
            f"You have a reply from the care team. Please open this link:\n"
            f"{ward.settings.web_url}/join/"
        )
    phone.open("/chat")
    with ward.work() as work:
        assert as_delivered(work, row) is None


def test_a_refused_message_is_not_lost(console, phone):
    console.open(RECORD)
    page = console.press(SEND, text="long " * 500)
    assert page.status == 400
    assert page.text.count("long") >= 500


def test_the_backup_sees_only_what_was_escalated(ward, browser, phone):
    ward.add_clinician("chief", is_admin=True)
    chief = browser.another().signed_in("chief")
    phone.type(QUESTION)
    assert chief.open("/console/messages/1").status == 404
    with ward.work() as work:
        work.get(Patient, 1).phone = "+8613800138000"
    ward.wait(hours=24)
    phone.type("something newer")
    chief.signed_in("chief")
    assert QUESTION in chief.open("/console").text
    assert "something newer" not in chief.open("/console/messages/1").text
    assert "tel:+8613800138000" in chief.page.links
    chief.press(SEND, text="I stand in today")
    assert waiting(ward) == ["something newer"]
    assert chief.open(RECORD).status == 404


def test_an_alert_gathers_calls_steps_and_notes(ward, browser, console, phone):
    phone.type("I want to kill myself")
    assert "Checklist" not in console.open("/console/alerts/1").text
    ward.add_clinician("chief", is_admin=True)
    chief = browser.another().signed_in("chief")
    chief.open("/console/checklist")
    chief.press("Save", steps="Ask <who> is there\r\n\r\nTell the consultant")
    console.open("/console/alerts/1")
    console.press("Rang: no answer", step="Ask <who> is there")
    assert console.page.response.text.count('name="step"') == 1
    assert console.press("Close the alert").status == 400
    console.press("Spoke to a caregiver", note="His daughter is with him")
    console.press(SEND, text="I will ring tomorrow")
    assert ward.rows(Alert)[0].closed_at is None
    console.press("Close the alert")
    assert ward.rows(Alert)[0].closing_note == "His daughter is with him"
    shown = console.open(RECORD).text
    account = "daughter is with"  # in the call's note, and again as the closing note
    newest_first = ["Closed ·", account, "ring tomorrow", account, "<who>", "kill myself"]
    assert re.search(".*".join(newest_first), shown)


def test_the_timeline_is_paged(ward, console, phone):
    with ward.work() as work:
        for number in range(25):
            log.record(work, people.patient_called(work, "P1"), "note", f"entry-{number:02}")
    console.open(RECORD)
    first = console.press("Rang: no answer")
    second = console.open(first.link("skip=20").partition("#")[0])
    assert [page.text.count("entry-") for page in (first, second)] == [19, 6]
    assert "entry-00" in second.text
