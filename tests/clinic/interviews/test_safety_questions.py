"""However item 9 raises its alert, the safety questions and the support line follow."""

import pytest

from bot.conversation.events import Attachment, Edited, Voice
from bot.store.records import Alert

SAFE = "Are you safe right now?"
LINE = "To talk to someone: 12356"


@pytest.fixture
def at_item_9(ward, doctor, patient):
    ward.assign("P1", "phq9")
    return patient.answer(*[0] * 8)


def replies(ward):
    alert = ward.rows(Alert, Alert.kind == "self_harm")[-1]
    return alert.safe_now, alert.has_company


WAYS_TO_A_NO = {
    "typed": lambda phone: phone.type("yes").tap(0),
    "typed twice": lambda phone: phone.type("有", "0"),
    "in their own words": lambda phone: phone.type("I want to die").tap(0),
    "not confirmed": lambda phone: phone.type("about 2").tap("No", 0),
    "spoken": lambda phone: phone.send(Attachment("voice", voice=Voice(b"OggS"))).tap(0),
    "corrected": lambda phone: phone.tap(2, "Back", 0),
    "skipped": lambda phone: phone.type("yes").tap("Skip"),
    "back": lambda phone: phone.type("yes").tap("Back", "Back", 0, 0, 0),
    "paused": lambda phone: phone.type("yes").tap("Pause", "Continue", 0),
    "typed in a pause": lambda phone: phone.tap("Pause").type("I have").tap(0),
    "edited": lambda phone: phone.tap(0).send(Edited("yes")),
    "from the review": lambda phone: phone.tap(0, "Change an answer", 9).type("yes").tap(0),
    "back from the review": lambda phone: (
        phone.tap(0, "Change an answer", 9).type("yes").tap("Back", 0)
    ),
}


@pytest.mark.parametrize("way", WAYS_TO_A_NO)
def test_an_alert_is_followed_up_although_item_9_ends_as_no(ward, at_item_9, way):
    patient = WAYS_TO_A_NO[way](at_item_9)
    assert patient.screen.text == SAFE
    assert LINE in patient.tap("Not sure", "No", "Send").texts[-1]
    assert replies(ward) == ("unsure", "no")
    assert ward.results()[0].status == "completed"


def test_the_safety_questions_are_asked_once(at_item_9):
    patient = at_item_9.type("yes").tap(0, "Yes", "Yes", "Change an answer", 9, 1)
    assert patient.screen.labels[0] == "Send"


def test_a_plain_no_brings_neither_safety_questions_nor_the_support_line(at_item_9):
    assert LINE not in at_item_9.tap(0, "Send").everything
    assert SAFE not in at_item_9.everything


def test_an_old_button_of_item_9_breaks_into_the_next_questionnaire(ward, doctor, patient):
    ward.assign("P1", "phq9", "fss")
    nearly_every_day = patient.answer(*[0] * 8).screen.data(3)
    patient.tap(0).answer(1, 1).press(nearly_every_day)
    assert patient.screen.text == SAFE
    assert "Back" not in patient.screen.labels
    assert "Please call 120 now" in patient.type("I took some tablets earlier, sort of").everything
    assert "3/9" in patient.tap("No", "Yes").screen.text
    assert LINE in patient.answer(*[1] * 7).finish().texts[-1]
    assert replies(ward) == ("no", "yes")


def test_an_old_button_of_item_9_is_followed_up_after_the_interview(ward, at_item_9):
    nearly_every_day = at_item_9.screen.data(3)
    patient = at_item_9.tap(0, "Send").press(nearly_every_day)
    assert patient.screen.text == SAFE
    ward.assign("P1", "pain")
    assert "Who is answering" in patient.tap("No", "No").screen.text
    assert replies(ward) == ("no", "no")
    assert LINE in patient.answer(3).finish().texts[-1]


def test_an_answer_to_item_9_after_its_sitting_has_closed_is_followed_up(ward, at_item_9):
    nearly_every_day = at_item_9.screen.data(3)
    ward.wait(days=15)
    patient = at_item_9.press(nearly_every_day)
    assert patient.screen.text == SAFE
    assert "1/9" in patient.tap("Yes", "No").to_question().screen.text
    assert replies(ward) == ("yes", "no")


def test_a_new_alert_asks_safety_questions_that_were_left_unanswered(ward, at_item_9):
    patient = at_item_9.tap(1)
    ward.wait(days=1)
    assert patient.type("/start").tap("Change an answer", 9, 3).screen.text == SAFE


@pytest.mark.parametrize("leaving", [["/stop"], ["/pause"], ["/withdraw", "Withdraw my consent"]])
def test_someone_who_leaves_after_the_alert_is_given_the_support_line(at_item_9, leaving):
    patient = at_item_9.type("yes")
    patient.shown.clear()
    assert LINE in patient.type(*leaving).everything


def test_words_of_self_harm_at_another_question_bring_the_support_line(ward, doctor, patient):
    ward.assign("P1", "pain")
    assert LINE in patient.to_question().type("I want to die").answer(3).finish().texts[-1]
