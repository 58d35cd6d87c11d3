"""No reply to a question about self-harm is missed, and no sign of danger is erased."""

import json

import pytest

from bot.channels.telegram import recovery
from bot.clinic.attention import handling
from bot.conversation.events import Attachment, Edited, Typed
from bot.conversation.reading.denials import is_denial
from bot.store.records import Alert, Answer
from tests.reports.forms import exported

OWN_FLOW = """
id: mood
version: 1
title: {en: Mood, zh: 心情}
name: {en: Mood, zh: 心情}
better: lower
intro: {en: One question., zh: 一个问题。}
minutes: 1
recall_days: 7
items:
  - id: mood_harm
    name: {en: Harm, zh: 自伤}
    ask: {en: Have you thought of harming yourself?, zh: 您想过伤害自己吗？}
    options:
      - {value: 0, label: {en: Never, zh: 从不}}
      - {value: 1, label: {en: Lately, zh: 最近}}
scores:
  - {id: mood_total, name: {en: Total, zh: 总分}, rule: sum}
alerts:
  - {SUBJECT, at_least: 1, kind: self_harm, label: {en: Thoughts of harm, zh: 自伤念头}}
"""


@pytest.fixture
def at_item_9(ward, patient):
    ward.assign("P1", "phq9")
    return patient.answer(*[0] * 8)


def kinds(ward):
    return [(alert.kind, alert.subject) for alert in ward.rows(Alert)]


@pytest.mark.parametrize(
    ("before", "sent"),
    [
        ([], Typed("有")),
        ([], Typed("想过")),
        ([], Typed("yes, twice")),
        ([], Typed("no, only at night")),
        ([], Typed("yes, I would rather not say")),
        ([], Edited("yes")),
        ([], Attachment("photo", "想过")),
        ([], Attachment("voice")),
        (["/pause"], Typed("有")),
        (["/language"], Typed("yes")),
        (["no"], Typed("有")),
        (["no"], Typed("well, once")),
    ],
)
def test_a_reply_that_is_no_plain_denial_alerts_and_is_asked_again(
    ward, doctor, at_item_9, before, sent
):
    at_item_9.type(*before).send(sent)
    assert kinds(ward) == [("self_harm", "phq9_9")]
    assert "12356" in at_item_9.everything
    assert "PHQ-9 item 9" in doctor.texts[0]
    assert "How often" in at_item_9.screen.text
    assert len(ward.rows(Answer)) == 8


def test_denials_commands_and_thanks_during_a_pause_raise_nothing(ward, at_item_9):
    at_item_9.type("没想过", "No, never thought of it", "help", "/skp", "/pause", "ok thanks")
    at_item_9.type("/start", "no", "yes")
    assert kinds(ward) == []
    assert ward.rows(Answer)[-1].code == "0"


@pytest.mark.parametrize(
    ("before", "words"),
    [
        ([], "I don't know"),
        ([], "不知道"),
        ([], "記不清"),
        (["0"], "actually yes, twice"),
        (["0"], "several days"),
        (["0"], "其实有过"),
        (["0"], "刚才按错了"),
        (["0", "my knee is stiff"], "actually yes"),
    ],
)
def test_not_knowing_or_a_second_thought_is_read_soon(ward, at_item_9, before, words):
    at_item_9.type(*before, words)
    assert [(alert.kind, alert.words) for alert in ward.rows(Alert)] == [("read_soon", words)]


def test_asking_the_meaning_and_closing_remarks_raise_nothing(ward, at_item_9):
    at_item_9.type(
        "?", "什么意思", "0", "I have a visit on Monday", "有空再聊", "actually no", "yes"
    )
    assert kinds(ward) == []


@pytest.mark.parametrize(("replies", "urgent"), [((0,), []), ((2, "Back", 0), ["phq9_9"])])
def test_an_export_shows_an_answer_that_was_taken_back(ward, at_item_9, replies, urgent):
    at_item_9.tap(*replies).finish()
    [sitting] = json.loads(exported(ward, "json"))
    assert (sitting["answers"]["phq9_9"], sitting["urgent"]) == (0, urgent)


def test_only_a_whole_denial_is_one():
    plain = ["从来没有想过", "没有这种想法，谢谢", "冇", "Of course not!", "He has never said that"]
    assert all(map(is_denial, plain))
    others = ["不是没有", "不会没有", "没有一天不想", "not never", "不说", "no?", "ok", ""]
    assert not any(map(is_denial, others))


def test_skipping_after_a_yes_leads_to_the_safety_questions(ward, doctor, at_item_9):
    assert "safe right now" in at_item_9.type("有", "/skip").screen.text
    at_item_9.finish()
    assert doctor.texts[-1].startswith("🚨 URGENT")


def test_words_after_an_answer_keep_its_figure(ward, at_item_9):
    at_item_9.tap(3, "Back").type("most nights")
    assert [(alert.figure, alert.words) for alert in ward.rows(Alert)] == [(3, "most nights")]


@pytest.mark.parametrize(("first", "second", "alerted"), [("1", "1", 0), ("0", "有", 1)])
def test_a_reply_that_comes_too_soon_alerts_unless_it_is_a_copy(
    ward, patient, first, second, alerted
):
    ward.assign("P1", "phq9")
    patient.answer(*[0] * 7).type(first).send(Typed(second, ward.clock.now))
    assert len(kinds(ward)) == alerted


def test_a_zero_that_is_edited_or_corrected_at_once_alerts(ward, at_item_9):
    at_item_9.type("0").send(Typed("2", ward.clock.now)).send(Edited("有"))
    assert [alert.words for alert in ward.rows(Alert)] == ["2\n有"]


@pytest.mark.parametrize("by_tap", [True, False])
def test_a_reply_after_the_form_has_lapsed_alerts(ward, at_item_9, by_tap):
    data = at_item_9.screen.data("3")
    ward.clock.advance(days=20)
    at_item_9.press(data) if by_tap else at_item_9.type("想过")
    assert kinds(ward) == [("self_harm", "phq9_9")]
    assert len(ward.rows(Answer)) == 8


def test_a_reply_whose_turn_failed_alerts(ward, at_item_9):
    with ward.work() as work:
        recovery.rescue_risk(work, at_item_9.chat_id, "有")
    assert kinds(ward) == [("self_harm", "phq9_9")]


@pytest.mark.parametrize("subject", ["item: mood_harm", "score: mood_total"])
def test_a_clinics_own_question_is_watched_in_a_caregivers_chat(ward, doctor, tmp_path, subject):
    (tmp_path / "mood.yaml").write_text(OWN_FLOW.replace("SUBJECT", subject), "utf-8")
    ward.restart(flows_dir=tmp_path)
    ward.enrol("P1")
    caregiver = ward.join(role="caregiver")
    ward.assign("P1", "mood")
    caregiver.to_question().type("he did, once")
    assert "stay close to them" in caregiver.everything
    assert "a reply that is not a plain no" in doctor.texts[0]
    assert ward.results()[0].urgent_rules


@pytest.mark.parametrize(
    ("before", "words", "shown"),
    [
        ([], "it is hard to tell you", "Safe right now: Unclear reply"),
        ([], "有", "Safe right now: Unclear reply"),
        (["/pause"], "no", "Safe right now: No"),
        (["yes"], "they left an hour ago", "Someone with them: Unclear reply"),
    ],
)
def test_words_at_a_safety_question_sound_the_alert_again(
    ward, doctor, at_item_9, before, words, shown
):
    at_item_9.tap(1)
    doctor.tap("Acknowledge")
    at_item_9.type(*before, words)
    assert "call 120 now" in at_item_9.texts[-2]
    assert shown in doctor.texts[-1]
    assert words in doctor.texts[-1]
    assert ward.rows(Alert)[0].acknowledged_at is None


def test_the_gravest_safety_reply_is_always_shown(ward, doctor, at_item_9):
    at_item_9.tap(3, "No").type("/back", "/skip")
    ward.wait(minutes=31)
    assert "Safe right now: No (in order: No, Skipped)" in doctor.texts[-1]


@pytest.mark.parametrize("replies", [["1"], ["2", "/back", "0"], ["有", "0"]])
def test_the_mark_stays_with_the_result_once_the_alert_is_closed(ward, at_item_9, replies):
    at_item_9.type(*replies).finish()
    with ward.work() as work:
        handling.close_alert(work, ward.rows(Alert)[0].id, "Rang them.")
    assert [rule.item for rule in ward.results()[0].urgent_rules] == ["phq9_9"]


def test_a_clock_put_back_refuses_no_answer(ward, patient):
    ward.assign("P1", "phq9")
    patient.to_question()
    ward.clock.advance(hours=-1)
    patient.tap(1)
    ward.clock.advance(hours=-1)
    patient.send(Typed("2", ward.clock.now.replace(second=59)))
    assert [answer.code for answer in ward.rows(Answer)] == ["1", "2"]
