"""The second tier: what pages no one, but should be read soon."""

import csv
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.conversation.interpreter import Interpreter
from bot.conversation.risk import model
from bot.conversation.risk.phrases import RiskPhrases
from bot.errors import RefusedError
from bot.instruments.loader import Library
from bot.instruments.model import Instrument
from bot.language import traditional
from tests.conversation.risk.risk_texts import cases, labelled, option_labels
from tests.shared import shared_file
from tools import train_risk_model

PHRASES = RiskPhrases()
ANSWERS = [
    "",
    "7",
    "7/10",
    "好几天",
    "yes",
    "no",
    "有",
    "thanks",
    "seven and a quarter, maybe eight",
    "right arm and right leg",
    "就那么两三次吧",
    "not at all",
    "谢谢",
    "👍",
    "/skip",
]


def is_flagged(text):
    return bool(PHRASES.find(text)) or PHRASES.has_concern(text)


def share(check, texts):
    return sum(bool(check(text)) for text in texts) / len(texts)


def assert_indirect_messages_are_noticed(rows):
    def flagged(kind):
        return share(is_flagged, [text for label, text in rows if label == kind])

    assert flagged("self_harm") >= 0.70
    assert flagged("emergency") >= 0.85
    assert flagged("harmless") <= 0.20


def test_a_doubt_or_a_health_problem_is_read_soon_and_pages_no_one():
    texts = cases("read_soon") + [traditional(text) for text in cases("read_soon")]
    assert [text for text in texts if PHRASES.find(text) or not PHRASES.has_concern(text)] == []


def test_ordinary_answers_are_not_flagged():
    answers = ANSWERS + [text for _, text in labelled("train.answers")]
    assert [text for text in answers if is_flagged(text)] == []


def test_of_the_options_only_those_that_report_choking_are_flagged():
    flagged = [text for text in option_labels() if is_flagged(text)]
    assert [text for text in flagged if "chokes" not in text and "呛咳" not in text] == []


def test_everyday_talk_is_seldom_flagged():
    assert share(is_flagged, cases("everyday")) <= 0.01


@pytest.mark.parametrize("is_english", [True, False])
def test_indirect_messages_outside_the_training_set_are_noticed(is_english):
    rows = [row for row in labelled("tuning") if row[1].isascii() == is_english]
    assert not {text for _, text in rows} & set(train_risk_model.examples())
    assert_indirect_messages_are_noticed(rows)


def test_long_talk_does_not_drown_a_statement():
    talk = "We had soup for lunch and watched the snooker with the neighbours. " * 30
    assert not model.sounds_worrying(talk.lower())
    statement = "He keeps saying he will not be here much longer and has hidden his tablets. " * 3
    assert model.sounds_worrying((talk + statement + talk).lower())


@given(st.text(st.characters(exclude_categories=()) | st.sampled_from("<>_.#\n不想死")))
def test_no_text_crashes_the_check_or_hides_the_sentence_after_it(text):
    assert PHRASES.has_concern(f"{text}! Today he has a fever")


def test_the_training_script_learns_what_tells_examples_apart():
    samples = [(["rope", "the"], True), (["soup", "the"], False)] * 20
    weights = train_risk_model.learn(samples)
    assert weights["rope"] > 1
    assert weights["soup"] < -1
    assert "the" not in weights


def test_missing_weights_are_named(monkeypatch, tmp_path):
    monkeypatch.setattr(model, "WEIGHTS", tmp_path / "read-soon.json")
    with pytest.raises(RefusedError, match=r"read-soon\.json is missing"):
        model._model.__wrapped__()


def test_a_clinic_may_add_its_own(tmp_path):
    (tmp_path / "ours.yaml").write_text("read_soon:\n  - phrases: [splint]\n", "utf-8")
    ours = RiskPhrases(tmp_path)
    assert not PHRASES.has_concern("the splint")
    assert ours.has_concern("the splint")
    assert ours.find("the splint") == ()


def test_interpret_shows_one_tier_at_most():
    instruments = [flow for flow in Library().all() if isinstance(flow, Instrument)]
    interpreter = Interpreter(instruments, "pain", "en", PHRASES)
    read = map(interpreter.read, ["7", "/skip", "he has a fever", "a fever and chest pain"])
    assert [(each["risk"], each["concern"]) for each in read] == [
        (None, False),
        (None, False),
        (None, True),
        ("emergency", False),
    ]


def test_hard_messages_from_rehabilitation_are_noticed():
    lines = shared_file("data/risk-rehab.tsv").read_text("utf-8").splitlines()
    rows = csv.DictReader(lines, delimiter="\t")
    assert_indirect_messages_are_noticed([(r["expect"] or "harmless", r["text"]) for r in rows])


def test_further_public_messages_page_few_and_miss_few():
    lines = shared_file("data/risk-zh-more.jsonl").read_text("utf-8").splitlines()
    rows = [json.loads(line) for line in lines]
    suicidal = [row["text"] for row in rows if row["risk"]]
    assert share(PHRASES.find, suicidal) >= 0.88
    assert share(is_flagged, suicidal) >= 0.96
    assert share(PHRASES.find, [row["text"] for row in rows if not row["risk"]]) <= 0.04
