"""The link in a reminder, the date of birth, and asking for a new link."""

import datetime as dt

import pytest
from pydantic import SecretStr

from bot.clinic import people
from bot.clinic.accounts import patients
from bot.clinic.background.still_due import as_delivered
from bot.clinic.follow_up import invitation_messages, invitations, reminders
from bot.clinic.outbox.routes import Recipient
from bot.store.access import SignInLink
from bot.store.people import Caregiver, Conversation, Patient
from bot.store.queues import Outbox
from bot.store.schema import metadata

PHONE, OTHER = "+8613800138000", "+8613900139000"
BORN = {"year": "1950", "month": "3", "day": "7"}


@pytest.fixture(autouse=True)
def patient(ward, doctor):
    ward.restart(sms_url=SecretStr("json://127.0.0.1:9/?to={to}"))  # no sender runs here
    ward.enrol("P1", name="Test Anna")
    on_file(ward, phone=PHONE)


def on_file(ward, code="P1", **details):
    with ward.work() as work:
        people.patient_called(work, code).sqlmodel_update(details)


def list_caregiver(ward, conversation_id, phone=OTHER):
    with ward.work() as work:
        patient_id = work.get(Conversation, conversation_id).patient_id
        work.add(Caregiver(patient_id=patient_id, phone=phone, conversation_id=conversation_id))


def sent(ward):
    return [row for row in ward.rows(Outbox) if "prompt" in row.payload]


def reminder(ward, code="P1", role=None):
    ward.assign(code, "pain", role=role)
    return sent(ward)[-1].payload["link"]


def everything(ward):
    with ward.work(read_only=True) as work:
        return [work.session.exec(table.select()).all() for table in metadata.sorted_tables]


def enter(browser, link, **typed):
    browser.open(link)
    return browser.press("Start", **typed)


def ask_anew(browser, link):
    browser.open(link)
    return browser.press("Send me a new link")


def test_a_link_outlives_previews_and_taps_and_then_expires(ward, browser):
    browser.join()
    link = reminder(ward)
    before = everything(ward)
    assert browser.another().client.head(link).status_code == 200
    assert "Anna" not in browser.another().open(link).text
    assert browser.client.get(link, follow_redirects=False).headers["location"] == "/chat/1"
    assert everything(ward) == before
    assert link[-24:] not in str(ward.rows(SignInLink)[0].model_dump())
    assert [enter(browser.another(), link).path for _ in range(2)] == ["/chat/1"] * 2
    ward.clock.advance(days=7)
    assert browser.another().open(link).status == 404
    assert browser.open(link).path == "/chat/1"


@pytest.mark.parametrize("end", ["revoked", "discharged", "withdrawn", "new number"])
def test_a_link_is_void_once(ward, browser, end):
    browser.join()
    stranger = browser.another()
    stranger.open(reminder(ward))
    if end == "withdrawn":
        browser.open("/chat")
        browser.type("/withdraw")
        browser.press("Withdraw my consent")
    with ward.work() as work:
        if end == "revoked":
            invitations.revoke(work, work.get(Conversation, 1))
        elif end == "discharged":
            patients.discharge(work, work.get(Patient, 1))
        elif end == "new number":
            work.get(Patient, 1).phone = OTHER
    assert stranger.press("Start").status == 404
    assert stranger.open("/chat").status == 403


def test_a_link_opens_only_one_of_a_caregivers_two_patients(ward, browser):
    ward.enrol("P2", name="Test Bo")
    browser.join("P1", "caregiver").open(f"/join/{ward.invite('P2', 'caregiver')}")
    browser.forward(1)
    list_caregiver(ward, 1)
    with ward.work() as work:
        passed_on = reminders.relay_reminder(work, 2).split()[-1]
    for link, own, other, name in (
        (passed_on, 2, 1, "Anna"),
        (reminder(ward, role="caregiver"), 1, 2, "Bo"),
    ):
        new = browser.another()
        assert name not in enter(new, link).text
        assert new.page.path == new.open("/chat").path == f"/chat/{own}"
        assert [new.open(f"/chat/{other}{end}").status for end in ("", "/data")] == [403, 403]
        assert name not in new.open(f"/join/{'0' * 24}").text
    assert "Anna" in enter(new, passed_on).text  # with both links, it has both chats


def test_a_shared_number_signs_no_one_in_and_leads_each_to_their_own_chat(ward, browser):
    both = [browser.another().join("P1", "caregiver") for _ in range(2)]
    for number in (1, 2):
        list_caregiver(ward, number)
    link = reminder(ward, role="caregiver")
    assert [each.open(link).path for each in both] == ["/chat/1", "/chat/2"]
    assert browser.open(link).status == 404


def test_a_notification_address_signs_in_only_with_a_date_of_birth(ward, browser):
    on_file(ward, phone=None, notify_url="json://127.0.0.1:9/family")
    browser.join()
    link = reminder(ward)
    assert browser.another().open(link).status == 404
    on_file(ward, born_on=dt.date(1950, 3, 7))
    assert enter(browser.another(), link, **BORN).path == "/chat/1"
    browser.another().join("P1", "caregiver")
    assert browser.another().open(link).status == 404


def test_a_browser_that_is_someone_elses_is_warned_and_changes_hands(ward, browser):
    browser.another().join()
    ward.enrol("P2")
    assert "Someone else is signed in" in browser.join("P2").open(reminder(ward)).text
    assert browser.press("Start").path == "/chat/1"
    assert browser.open("/chat/2").status == 403


def test_a_sent_invitation_asks_each_new_browser_for_the_date_of_birth_once(ward, browser):
    on_file(ward, born_on=dt.date(1950, 3, 7))
    with ward.work() as work:
        invited = invitation_messages.send(work, Recipient(work.get(Patient, 1)))
    assert "in a browser" in ward.phone().type(f"/start {invited.code}").texts[-1]
    assert enter(browser, invited.web_link).status == 400
    assert "not the date" in browser.press("Start", **BORN | {"day": "8"}).text
    assert ward.rows(Conversation) == []
    assert browser.press("Start", year="５０", month="03月", day=" 7").path == "/chat/1"
    assert browser.open(invited.web_link).path == "/chat/1"
    assert enter(browser.another(), invited.web_link).status == 400
    assert enter(browser.another(), invited.web_link, **BORN).path == "/chat/1"


def test_five_wrong_dates_close_every_link_to_that_number_and_tell_the_clinic(ward, browser):
    on_file(ward, born_on=dt.date(1950, 3, 7))
    browser.join()
    link, late = reminder(ward), browser.another()
    late.open(link)
    tries = [enter(browser.another(), link, **BORN | {"year": "1951"}) for _ in range(5)]
    assert [each.status for each in tries] == [400] * 4 + [403]
    assert late.press("Start", **BORN).status == 403
    ward.clock.advance(hours=1)
    assert late.open(reminder(ward)).status == 403
    console = browser.another().signed_in()
    assert "Too many wrong dates" in console.open("/console").text
    on_file(ward, born_on=dt.date(1951, 3, 7))
    assert enter(late, link, **BORN | {"year": "1951"}).path == "/chat/1"
    assert "Too many wrong dates" not in console.open("/console").text


def test_a_used_card_sends_a_few_new_links_and_then_tells_the_clinic(ward, browser):
    card = f"/join/{ward.invite()}"
    browser.open(card)
    browser.forward(2)
    ward.wait(days=30)
    new, counts = browser.another(), []
    unknown = ask_anew(new, "/join/" + "0" * 24).text
    for minutes in (0, 1, 15, 15, 15):
        ward.clock.advance(minutes=minutes)
        assert ask_anew(new, card).text == unknown
        counts.append(len(sent(ward)))
    assert counts == [1, 1, 2, 3, 3]
    assert "Asked for a new link" in browser.another().signed_in().open("/console").text
    with ward.work() as work:
        due = as_delivered(work, row := sent(ward)[-1])
    assert row.address == PHONE
    assert enter(new, due["link"]).path == "/chat/1"


@pytest.mark.parametrize(("role", "count"), [("patient", 1), ("caregiver", 0)])
def test_an_expired_card_is_sent_anew_or_put_on_today(ward, browser, role, count):
    card = f"/join/{ward.invite('P1', role)}"
    ward.wait(days=30)
    for _ in range(2):
        ask_anew(browser, card)
    console = browser.another().signed_in()
    assert len(sent(ward)) == count
    assert console.open("/console").text.count("Asked for a new link") == 1 - count
    if count:
        assert enter(browser, sent(ward)[0].payload["link"]).path == "/chat/1"
    else:
        assert "Asked for a new link" not in console.press("Mark as handled").text


def test_the_first_page_speaks_to_a_patient(browser):
    page = browser.open("/")
    assert (page.path, page.labels) == ("/", [])
    assert "scan your card" in page.text
