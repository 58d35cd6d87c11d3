"""A question accepts what it prints, and the verb in which it asks."""

import re
from functools import cache

import pytest

from bot.conversation.asking import Asking
from bot.conversation.reading.expected import Reading
from bot.conversation.reading.replies import read_reply
from bot.conversation.state import Form
from bot.instruments.describe import Describer
from bot.instruments.route import questions
from bot.language import Words
from tests.conversation.reading.test_replies import every_step
from tests.instruments.forms import LIBRARY

VERBS = {
    "需要.*吗": ("需要", "不需要", "不用"),
    "能[^？]*吗": ("能", "不能"),
    "是不是": ("是", "不是"),
    "有没有[^？]*？$": ("有", "没有", "冇"),
    "有没有.*多频繁": ("没有", "冇"),  # a bare 有 does not say how often
    "同意.*吗": ("同意", "不同意", "唔同意"),
    r"^(Can|Could|Are|Is|Have|Has) ": ("yes", "no"),
}


@cache
def askings(language):
    found = {}
    for instrument in LIBRARY.instruments(LIBRARY.paths):
        for item in instrument.items:
            who = next(w for w in ("clinician", "caregiver") if instrument.may_answer(item, w))
            describe = Describer(instrument, Words(language), who)
            for answers in every_step(item, item.id):
                for question in questions(instrument, item, answers):
                    found.setdefault(question.key, Asking(question, Form(), describe))
    return found


@pytest.mark.parametrize("language", ["en", "zh", "zh-hant"])
def test_every_option_is_accepted_as_it_is_printed(language):
    wrong = []
    for key, asking in askings(language).items():
        expected = asking.expected
        for button in asking.message([], ()).buttons if asking.question.options else ():
            score = re.findall(r"\[\d+\]$", button.meaning or "")
            for reply in filter(None, (button.label, button.meaning, *score)):
                if read_reply(reply, expected) != Reading("answer", button.action[2:]):
                    wrong.append((key, reply))
    assert wrong == []


def asked(asking):
    texts = (asking.describe.instrument.recall, asking.question.part.ask)
    return "\n".join(asking.describe.label(text) for text in texts if text)


@pytest.mark.parametrize("language", ["en", "zh"])
def test_every_question_understands_its_own_verb(language):
    tried = [
        (key, reply, read_reply(reply, asking.expected).code)
        for key, asking in askings(language).items()
        for verb, replies in VERBS.items()
        if asking.question.options and re.search(verb, asked(asking), re.M)
        for reply in replies
    ]
    assert len(tried) > 10
    assert [(key, reply) for key, reply, code in tried if code is None] == []


@pytest.mark.parametrize(
    ("key", "reply", "outcome", "code"),
    [
        ("barthel_4", "不需要", "answer", "5"),
        ("barthel_6", "不需要", "confirm", "10"),
        ("barthel_1", "能", "answer", "10"),
        ("barthel_9", "不能", "answer", "0"),
        ("phq9_1", "冇", "answer", "0"),
        ("phq9_1", "日日", "answer", "3"),
        ("icf17_b730.left_hip", "四级", "answer", "2"),
        ("icf17_b730.left_hip", "[4]", "answer", "4"),
        ("icf17_b730.left_hip", "4", "unclear", None),
        ("icf17_d410.mild", "3", "answer", "3"),
        ("icf30_b640", "9", "confirm", "9"),
        ("icf30_d770", "8", "confirm", "8"),
        ("icf30_d770", "9 out of 10", "answer", "9"),
        ("icf30_d770", "7", "answer", "7"),
        ("icf30_d850", "9", "answer", "not_applicable"),
    ],
)
def test_a_reply_is_taken_outright_only_if_it_has_one_meaning(key, reply, outcome, code):
    assert read_reply(reply, askings("zh")[key].expected) == Reading(outcome, code)
