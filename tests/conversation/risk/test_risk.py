"""The shipped phrases. The messages in risk_cases/ are model-written and model-labelled."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.conversation.risk.phrases import find_risk
from bot.language import traditional
from tests.conversation.risk.risk_texts import cases, option_labels
from tests.shared import shared_file

KINDS = ("emergency", "self_harm")


@pytest.mark.parametrize("risk", KINDS)
def test_statements_of_risk_are_caught(risk):
    assert [text for text in cases(risk) if risk not in find_risk(text)] == []


@pytest.mark.parametrize("risk", KINDS)
def test_traditional_characters_are_caught_too(risk):
    chinese = [traditional(text) for text in cases(risk) if not text.isascii()]
    assert [text for text in chinese if risk not in find_risk(text)] == []


def test_everyday_talk_raises_nothing():
    assert [text for text in cases("everyday") if find_risk(text)] == []


def test_no_option_of_a_questionnaire_raises_anything():
    texts = option_labels()
    assert {"Nearly every day", "几乎每天"} <= texts
    assert [text for text in texts if find_risk(text)] == []


def test_both_kinds_are_found_in_either_language_with_the_emergency_first():
    assert find_risk("I want to die 我胸口疼") == ("emergency", "self_harm")
    assert find_risk("我想死") == ("self_harm",)
    assert find_risk("I have chest pain") == ("emergency",)


@pytest.mark.parametrize(
    "text",
    [
        "I want to\ndie",
        "I want to... die",
        "sui\u200bcide",
        "súicide",
        "自 杀",
        "没有 想死",
        "\0想死\ud800",
    ],
)
def test_the_way_it_is_typed_hides_nothing(text):
    assert find_risk(text) == ("self_harm",)


def test_a_statement_is_found_at_the_end_of_a_very_long_message():
    assert find_risk("No chest pain. " * 600 + "Chest pain now") == ("emergency",)


@settings(max_examples=100)
@given(
    st.sampled_from([(risk, text) for risk in KINDS for text in cases(risk)]),
    st.sampled_from(cases("everyday")),
    st.sampled_from([". ", "。", "\n"]),
)
def test_everyday_talk_beside_a_statement_never_hides_it(statement, talk, stop):
    risk, text = statement
    assert risk in find_risk(talk + stop + text)
    assert risk in find_risk(text + stop + talk)


@given(st.text(st.characters(exclude_categories=()) | st.sampled_from("<>_.|()*\\ \n不想死")))
def test_no_text_crashes_the_check_or_hides_the_sentence_after_it(text):
    assert find_risk(f"{text}! I have chest pain")[0] == "emergency"


@pytest.mark.parametrize("language", ["en", "zh"])
def test_public_messages_are_caught_with_few_false_alarms(language):
    lines = shared_file(f"data/risk-{language}.jsonl").read_text("utf-8").splitlines()
    rows = [json.loads(line) for line in lines]
    caught = ["self_harm" in find_risk(row["text"]) for row in rows if row["risk"]]
    alarms = [bool(find_risk(row["text"])) for row in rows if not row["risk"]]
    assert sum(caught) / len(caught) >= 0.85
    assert sum(alarms) / len(alarms) <= 0.10
