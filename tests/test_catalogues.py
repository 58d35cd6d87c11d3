import ast
import datetime as dt
import re

import pytest

from bot.language import Words, detect_language
from tests.catalogues import translations, used_messages
from tests.shared import ROOT

USED = used_messages()
CHINESE = list(translations().items())


def test_every_message_has_its_chinese():
    translated = {message for message, chinese in CHINESE if chinese}
    assert {message: place for message, place in USED.items() if message not in translated} == {}


def test_no_translation_is_left_over():
    assert [message for message, _chinese in CHINESE if message not in USED] == []


def test_placeholders_commands_and_stars_match():
    def marks(text):
        return set(re.findall(r"\{[^}]*\}|(?<![\w/])/[a-z]+", text, re.ASCII)), text.count("**") % 2

    assert [pair for pair in CHINESE if marks(pair[0]) != marks(pair[1])] == []


def test_values_stay_text_and_are_not_converted():
    said = Words("zh-hant").html("For **{patient}**", patient="<i>**张**{x}")
    assert said == "患者：<b>&lt;i&gt;**张**{x}</b>"


def test_traditional_chinese_is_derived():
    assert Words("zh-hant")("Pause") == "暫停"


def test_dates_and_numbers_follow_the_locale():
    day = dt.date(2026, 3, 5)
    assert (Words("en").date(day), Words("zh").date(day)) == ("5 Mar 2026", "2026年3月5日")
    assert Words("en").number(1234.5, 2) == "1,234.50"


@pytest.mark.parametrize(
    ("tag", "language"),
    [
        *[(tag, "zh") for tag in ("zh", "zh-hans", "zh-hans-raw", "zh_CN", "zh-Hans-HK")],
        *[(tag, "zh-hant") for tag in ("zh-hant", "zh-hant-tw", "zh-TW", "zh-hk")],
        ("en-US", "en"),
        ("fr", None),
        (None, None),
    ],
)
def test_a_phones_language_is_recognised(tag, language):
    assert detect_language(tag) == language


def test_a_message_given_straight_to_words_is_marked_for_extraction():
    """The extractor sees neither `x.words("…")` nor `Words(language)("…")` without `N_`."""
    unmarked = [
        f"{path.name}:{node.lineno}"
        for path in (ROOT / "bot").rglob("*.py")
        if re.search(r'(words|\))\(\s*"', source := path.read_text(encoding="utf-8"))
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Call) and node.args and isinstance(node.args[0], ast.Constant)
        if re.search(r"(\bwords|Words\(.*\))$", ast.unparse(node.func))
        if node.args[0].value not in USED
    ]
    assert unmarked == []
