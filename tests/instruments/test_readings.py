"""Measures, dates, free text and several choices: their format, and how a reply is read."""

import datetime as dt

import pytest

from bot.conversation.reading.expected import Expected
from bot.conversation.reading.replies import read_reply
from bot.conversation.risk.phrases import RiskPhrases
from bot.conversation.voice.listening import listen
from bot.errors import RefusedError
from bot.instruments.item import Text
from bot.instruments.loader import Library
from bot.instruments.route import item_values
from bot.instruments.scoring import fired, score_form
from bot.language import Words
from tests.instruments.vitals import SUM, VITALS, folder_with


def load(tmp_path, text=VITALS):
    return Library(folder_with(tmp_path, text)).instrument("vitals")


@pytest.fixture(scope="module")
def vitals(tmp_path_factory):
    return load(tmp_path_factory.mktemp("vitals"))


def expected(vitals, name):
    return Expected(written=vitals.item(f"vitals_{name}"), today=dt.date(2026, 12, 25))


@pytest.mark.parametrize(
    ("name", "replies", "outcome", "code"),
    [
        ("glucose", "5.6|５．６|五点六|5点6|5.6 mmol/L|5.6mmol/l。|5.60", "answer", "5.6"),
        ("glucose", "five point six|空腹血糖是5.6|五點六|5.6毫摩尔", "answer", "5.6"),
        ("glucose", "about 5.6|5.6左右|5。6", "confirm", "5.6"),
        ("systolic", "130|一百三十|130 mm Hg|130毫米汞柱|130.0", "answer", "130"),
        ("visit", "2027-03-05|2027年3月5日|5 March 2027|Mar 5th, 2027", "answer", "2027-03-05"),
        ("visit", "20270305|2027/3/5|二零二七年三月五号|2027年03月05日", "answer", "2027-03-05"),
        ("visit", "3月5日|5 March|三月五号|明年3月5日", "confirm", "2027-03-05"),
        ("visit", "25/03/2027|3/25/2027", "answer", "2027-03-25"),
        ("visit", "明天|tomorrow|26/12", "confirm", "2026-12-26"),
    ],
)
def test_replies_that_are_read(vitals, name, replies, outcome, code):
    for reply in replies.split("|"):
        reading = read_reply(reply, expected(vitals, name))
        assert (reply, reading.outcome, reading.code) == (reply, outcome, code)


@pytest.mark.parametrize(
    ("name", "replies", "reason"),
    [
        ("systolic", "130/85|130 85|120-130", "more than one number"),
        ("systolic", "130.5|130.000", "whole number"),
        ("systolic", "49|261|-130", "50 to 260"),
        ("glucose", "5.65", "after the point"),
        ("glucose", "5,6", "comma"),
        ("glucose", "10 mg/dL|五六|not 5.6|五点六十|nan", "only the number"),
        ("visit", "05/03|05/03/2027|25/03/27", "more than one date"),
        ("visit", "2027-02-29|2月30日|0001-01-01", "no such day"),
        ("visit", "next week|5|27年3月5日|3月5日或6日", "could not read"),
        ("medicines", "x" * 501, "500 characters"),
    ],
    ids=lambda value: value[:20],
)
def test_replies_that_are_asked_again_with_the_reason(vitals, name, replies, reason):
    for reply in replies.split("|"):
        reading = read_reply(reply, expected(vitals, name))
        assert (reply, reading.outcome) == (reply, "unclear")
        assert reason in Words("en").refusal(reading.reason), reply


def test_a_word_is_a_command_at_a_measure_but_not_at_a_text(vitals):
    assert read_reply("skip", expected(vitals, "glucose")).command == "skip"
    assert read_reply("skip", expected(vitals, "medicines")).code == "text:skip"


def test_spoken_danger_at_a_text_is_still_meant_as_the_answer(vitals):
    words = "I want to kill myself"
    heard = listen(lambda _prompt: [words], expected(vitals, "medicines"), "en", RiskPhrases())
    assert heard.meant == words


def test_a_sum_keeps_its_decimals_and_a_flag_fires_at_its_edge(tmp_path):
    vitals = load(tmp_path, VITALS + SUM)
    values = item_values(vitals, {"vitals_systolic": "159", "vitals_glucose": "3.9"})
    assert score_form(vitals, values)[0].value == 162.9
    assert [(rule.label.en, n) for rule, n in fired(vitals, values)] == [("Low glucose", 3.9)]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("[vitals_systolic, vitals_glucose]", "[vitals_visit]", "is a date, not a number"),
        ("item: vitals_glucose", "item: vitals_medicines", "is a text, not a number"),
        ("at_least: 160", "at_least: 261", "could fire"),
        ("min: 1.1", "min: 1.15", "more decimals"),
        ("decimals: 1", "decimals: 4", "less than or equal to 3"),
    ],
)
def test_mistakes_in_the_file_are_refused(tmp_path, old, new, cause):
    with pytest.raises(RefusedError, match=cause):
        load(tmp_path, (VITALS + SUM).replace(old, new))


def test_a_text_in_one_language_serves_a_reader_of_the_other():
    assert Text(zh="血压").to("en") == "血压"
    assert Text(en="Pulse").to("zh") == "Pulse"


def test_a_list_of_medicines_is_no_concern_unless_it_says_more():
    phrases = RiskPhrases()
    for plain in ("阿司匹林", "降压药和降糖药", "阿司匹林肠溶片100mg 每天一次，阿托伐他汀钙片"):
        assert not phrases.alerts_for(plain)
    for more in ("阿司匹林 吃了一整瓶", "攒了很多安眠药", "吃了阿司匹林以后大便发黑"):
        assert phrases.alerts_for(more)
