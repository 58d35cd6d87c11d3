"""The clinic's own text of consent: its page, its screen, and the record of who agreed to which."""

import io
import json

import pytest

from bot.app import practice_clinic
from bot.channels.telegram.text import pieces
from bot.channels.terminal import Terminal
from bot.clinic.accounts import own_consent
from bot.clinic.data.exports import Selection, begin_export
from bot.clinic.data.own_data import own_data
from bot.clinic.interviews.turns import nudge
from bot.conversation.consent_texts import OwnTerms
from bot.conversation.events import Nudge
from bot.language import LANGUAGES
from bot.store.people import AuditEntry, Consent, Conversation
from bot.store.records import Alert, Note
from tests.reports.forms import csv_rows, exported
from tests.ward import Ward

FIRST = "We keep **records** for {years} <b>years</b>."
SECOND = "Researchers may see figures without names."


def publish(ward, text=FIRST, *, again=False, language="en"):
    with ward.work() as work:
        own_consent.publish(work, {language: text}, asks_again=again)


def decisions(ward):
    return [(each.given, each.own_version) for each in ward.rows(Consent)]


def is_asked(phone):
    return "I agree" in phone.shown[-1].labels


@pytest.fixture
def chief(ward, browser):
    ward.add_clinician("chief", is_admin=True)
    chief = browser.another().signed_in("chief")
    chief.open("/console/consent")
    return chief


@pytest.fixture
def invited(ward, doctor):
    """A Telegram chat that is at the consent screen of version 1."""
    ward.restart(clinic_name="East Ward")
    ward.enrol("P1")
    publish(ward)
    return ward.phone().type(f"/start {ward.invite()}")


def test_a_text_is_previewed_published_and_kept(ward, chief):
    both = {"text_en": FIRST, "text_zh": "病历保存十五年。"}
    page = chief.press("See it as the patient will", **both)
    assert "病历保存十五年。</textarea>" in page.response.text
    assert "not published yet" in page.text
    assert "（第 1 版）\n病历保存十五年。" in page.response.text.replace("</b>", "")
    assert ward.clinic.consent_texts.current is None
    assert "Choose whether" in chief.press("Publish version 1", **both).text
    assert "Version 1 is published" in chief.press("Publish version 1", ask_again="no", **both).text
    assert "the same as version 1" in chief.press("Publish version 2", ask_again="no", **both).text
    page = chief.press("Publish version 2", text_en=SECOND, ask_again="yes")
    assert (FIRST in page.text, SECOND in page.text) == (True, True)
    trail = ward.rows(AuditEntry, AuditEntry.action == "publish_consent")
    assert [(each.actor, each.detail) for each in trail] == [("chief", "1"), ("chief", "2")]


@pytest.mark.parametrize(
    ("text", "cause"), [(" \u200b\n", "at least one language"), ("x" * 3001, "limit is 3000")]
)
def test_a_bad_text_is_refused_beside_its_field(chief, text, cause):
    page = chief.press("Publish version 1", text_en=text, ask_again="no")
    assert (page.status, cause in page.text) == (400, True)
    assert 'id="text_en-fault"' in page.response.text
    assert f"{text}</textarea>" in page.response.text


def test_a_colleagues_new_version_is_not_replaced_unread(ward, chief):
    publish(ward)
    chief.press("See it as the patient will", text_en=SECOND)
    page = chief.press("Publish version 2", text_en=SECOND, ask_again="no")
    assert "Version 1 was published meanwhile" in page.text
    assert "Version 2 is published" in chief.press("Publish version 2", text_en=SECOND).text


def test_it_stands_after_ours_under_the_clinics_name_as_plain_text(ward, invited):
    ours, theirs = invited.screen.text.split("From East Ward (version 1)")
    assert "I am Rehabot" in ours
    assert theirs == f"\n{FIRST}\n\nDo you agree to take part?"
    invited.agree()
    assert decisions(ward) == [(True, 1)]


def test_a_reader_of_traditional_chinese_gets_the_chinese_text_before_the_english():
    terms = OwnTerms(1, {"en": FIRST, "zh": "病历保存十五年。"})
    assert [terms.text(each) for each in LANGUAGES].count("病历保存十五年。") == 2


def test_the_longest_text_fits_one_telegram_message(ward, invited):
    publish(ward, "字" * own_consent.MAX_TEXT, language="zh")
    screen = invited.type("/start").screen
    assert ("字" * own_consent.MAX_TEXT in screen.text, len(pieces(screen.html))) == (True, 1)


@pytest.mark.parametrize("again", [False, True])
def test_a_version_published_under_an_open_screen_is_not_agreed_to_unseen(
    ward, doctor, browser, again
):
    ward.enrol("P1")
    ward.assign("P1", "pain")
    publish(ward)
    browser.open(f"/join/{ward.invite()}")
    while "I agree" not in browser.page.labels:
        browser.forward()
    assert FIRST in browser.page.text
    publish(ward, SECOND, again=again)
    page = browser.press("I agree")
    assert decisions(ward) == [(True, 1)]
    assert (SECOND in page.text, "I agree" in page.labels) == (again, again)


def test_a_button_under_an_older_text_agrees_to_nothing(ward, invited):
    old = invited.screen.data("I agree")
    publish(ward, SECOND)
    invited.tap("Tell me more").press(old)
    assert (decisions(ward), SECOND in invited.screen.text) == ([], True)
    invited.type("I agree")
    assert decisions(ward) == [(True, 2)]


def test_a_typed_yes_does_not_agree_to_a_text_that_was_never_sent(ward, invited):
    publish(ward, SECOND)
    with ward.work() as work:
        nudge(work, work.get(Conversation, 1), Nudge("opened"), in_chat=False)
    invited.type("I agree")
    assert (decisions(ward), SECOND in invited.screen.text) == ([], True)


def test_consent_is_asked_again_before_the_next_interview_and_not_within_one(ward, invited):
    invited.agree()
    ward.assign("P1", "checkin")
    invited.answer(2)
    publish(ward, SECOND, again=True)
    publish(ward, f"{SECOND} Thank you.")  # a later version does not undo the asking
    invited.answer(3, 4).finish()
    assert SECOND not in invited.everything
    ward.assign("P1", "pain")
    assert (is_asked(invited), "new terms" in invited.screen.text) == (True, True)
    invited.agree().answer(5).finish()
    sittings = json.loads(exported(ward, "json"))
    assert [each["consent_version"] for each in sittings] == [1, 1, 1, 3]
    assert [row["consent_version"] for row in csv_rows(exported(ward, "wide"))] == list("1113")
    with ward.work() as work:
        job = begin_export(work, "csv", Selection(), "en", per_patient=True)
        own = own_data(work, work.get(Conversation, 1))[1].decode()
    job.write(file := io.BytesIO())
    [row] = csv_rows(file.getvalue())
    assert (row["consent_version"], row["consent_version_caregiver"]) == ("3", "")
    assert f"version 1\n    {FIRST}" in own
    assert "version 3" in own
    assert all(exported(ward, kind) for kind in ("csv", "xlsx", "sav", "redcap"))


@pytest.mark.parametrize("again", [False, True])
@pytest.mark.parametrize("is_assigned", [False, True])
def test_the_clinic_chooses_whether_an_interview_waits_for_consent(
    ward, patient, again, is_assigned
):
    if is_assigned:
        ward.assign("P1", "pain")
    publish(ward, again=again)
    patient.forward()
    assert is_asked(patient) == again
    if again:
        patient.agree()
    patient.answer(4)
    assert [each["consent_version"] for each in json.loads(exported(ward, "json"))] == [
        1 if again else None
    ]


def test_danger_is_heard_while_consent_is_asked_again(ward, patient):
    ward.assign("P1", "phq9")
    patient.answer(*[0] * 8)
    late = patient.screen.data("2")
    patient.answer(0).finish()
    publish(ward, again=True)
    ward.assign("P1", "pain")
    patient.press(late)
    assert "safe right now" in patient.screen.text
    patient.tap("Yes", "Yes")
    assert is_asked(patient)
    patient.type("I want to kill myself")
    assert {each.kind for each in ward.rows(Alert)} == {"self_harm"}
    assert [each.text for each in ward.rows(Note)] == ["I want to kill myself"]


def test_declining_a_new_version_stops_the_questions_and_keeps_the_answers(ward, patient):
    ward.assign("P1", "pain")
    patient.answer(4).finish()
    publish(ward, again=True)
    ward.assign("P1", "sleep")
    assert "I will ask no questions" in patient.tap("No, thank you").screen.text
    assert decisions(ward) == [(True, None), (False, 1)]
    assert [each.values for each in ward.results()] == [{"pain": 4}]
    patient.forward().agree().answer(1).finish()
    assert len(ward.results()) == 2


def test_it_is_shown_at_the_bedside(ward, console):
    patient = ward.enrol("P1")
    ward.assign("P1", "pain")
    publish(ward)
    token = console.open("/console/settings").button("Save").form.fields["csrf"]
    sent = {"csrf": token, "role": "patient", "flows": "pain"}
    console.client.post(f"/console/patients/{patient.id}/bedside", data=sent)
    assert FIRST in console.open("/console/bedside").text
    console.press("I agree")
    assert decisions(ward) == [(True, 1)]


def test_another_process_and_the_terminal_show_it(ward, database_url, tmp_path):
    other = Ward(database_url)
    publish(other)
    other.close()
    with ward.work(read_only=True):
        assert ward.clinic.consent_texts.current == 1
    practice = practice_clinic(ward.settings, str(tmp_path))
    Terminal(practice, io.StringIO(), out := io.StringIO()).interview(["pain"], "zh", "patient")
    practice.engine.dispose()
    assert FIRST in out.getvalue()
