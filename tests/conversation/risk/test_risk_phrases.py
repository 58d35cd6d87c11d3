"""The format of a clinic's own phrases."""

import json
import re

import pytest

from bot.conversation.risk.phrases import RiskPhrases, find_risk
from bot.errors import RefusedError
from tests.shared import ROOT


def own(folder, content):
    (folder / "ours.yaml").write_text(content, "utf-8")
    return RiskPhrases(folder)


def rule(phrase):
    return f"emergency:\n  - phrases:\n      - red cord\n      - {json.dumps(phrase)}\n"


@pytest.mark.parametrize(
    ("phrase", "caught", "left"),
    [
        ("Pump's alarm", "the PUMPS alarm!", "pumps alarmed"),
        ("(tube|line) (is|) out", "her line out", "the tube was out"),
        ("block*", "it is blocked", "unblocked"),
        ("tube ... out", "tube has just come out", "tube is fine, going out"),
        ("tube ... out", "tube a b c d e f out", "tube a b c d e f g out"),
        ("tube ... out", "tube out", "tube is not out"),
        ("no ... urine", "no urine", "urine"),
        (". help .", "Oh, help!", "help with socks"),
        ("胃管 ... 脫落", "胃管好像脱落了", "胃管没有脱落"),
        ("(a b|c (d|)) dislodg*|e", "c dislodged", "a dislodged"),
        ("code 55", "ｃｏｄｅ ５５", "code 555"),
    ],
)
def test_each_mark_means_what_the_manual_says(tmp_path, phrase, caught, left):
    phrases = own(tmp_path, rule(phrase))
    assert phrases.find(caught) == ("emergency",)
    assert phrases.find(left) == ()


def test_the_example_in_the_manual_works(tmp_path):
    manual = (ROOT / "docs" / "maintainer" / "free-text.md").read_text("utf-8")
    phrases = own(tmp_path, re.search(r"```yaml\n(.*?)```", manual, re.DOTALL)[1])
    assert find_risk("his feeding tube came out") == ()
    assert phrases.find("his feeding tube came out") == ("emergency",)
    assert phrases.find("我想返去卖咸鸭蛋") == ("self_harm",)
    assert phrases.find("Off to the old quarry. No way back") == ("self_harm",)
    assert phrases.find("what if the catheter is blocked") == ()
    assert phrases.find("what if the catheter is blocked? The catheter is blocked") != ()


def test_an_exception_does_not_reach_past_a_turn_in_the_sentence(tmp_path):
    phrases = own(tmp_path, rule("rash") + "    unless: [last year ... _, _ ... last year]\n")
    assert phrases.find("last year I had a rash") == phrases.find("a rash late last year") == ()
    assert phrases.find("last year nothing but now a rash") == ("emergency",)
    assert phrases.find("a rash like last year") == ("emergency",)


def test_a_rule_may_ask_for_other_words_anywhere_in_the_message(tmp_path):
    phrases = own(tmp_path, rule("rash") + "    together_with: [fever]\n    unless: [no _]\n")
    assert phrases.find("A fever all night. Now I see a rash") == ("emergency",)
    assert phrases.find("a rash") == phrases.find("a fever") == ()
    assert phrases.find("a fever and no rash") == ()


def test_a_clinic_cannot_silence_the_shipped_phrases(tmp_path):
    phrases = own(tmp_path, rule("chest pain") + "    unless: [_]\n")
    assert phrases.find("chest pain") == ("emergency",)


def test_a_clinic_needs_no_folder(tmp_path):
    assert RiskPhrases(tmp_path / "absent").find("我想死") == ("self_harm",)


@pytest.mark.parametrize(
    ("phrase", "cause"),
    [
        ("(a|b", "brackets do not pair up"),
        ("a)(b", "brackets do not pair up"),
        ("(" * 500 + "a" + ")" * 500, "more than 10 deep"),
        ("<tube> out", "<tube> is not defined"),
        ("", "every message"),
        ("fit|", "every message"),
        ("...", "every message"),
        ("a.*b", "'*' has no meaning"),
        ("[ab]", "'[' has no meaning"),
        ("no _", "belongs under 'unless'"),
        ("a ... " * 7, "more than 6 gaps"),
        ("word " * 10_000, "too long"),
    ],
    ids=lambda value: value[:20],
)
def test_a_malformed_phrase_is_refused_at_once_by_file_and_line(tmp_path, phrase, cause):
    with pytest.raises(RefusedError, match=rf"ours\.yaml, line 4, .*{re.escape(cause)}"):
        own(tmp_path, rule(phrase))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("selfharm: []", "line 1, selfharm: unknown field"),
        ("words:\n  a: x\n  b: <c>\n  c: y", "line 3, words.b: <c> is not defined"),
        (rule("rash") + "    unless: [no rash]", r"line 5, .*write _ where"),
        (rule("rash") + "    together_with: [a|]", "line 5, .*every message"),
        ("emergency:\n  - rash", r"line 2, emergency\[0\]"),
    ],
)
def test_a_malformed_file_is_refused_at_once_by_line(tmp_path, content, cause):
    with pytest.raises(RefusedError, match=cause):
        own(tmp_path, content)
