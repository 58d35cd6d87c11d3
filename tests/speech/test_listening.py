"""The order in which a recording is read. The transcripts are given, so no model is needed."""

import pytest

from bot.conversation.interpreter import Interpreter
from bot.conversation.risk.phrases import RiskPhrases
from bot.instruments.loader import Library
from bot.speech.audio import media_type

PAIN = Library().instrument("pain")


def hear(language, plain, prompted=()):
    prompts = []

    def transcribe(prompt):
        prompts.append(prompt)
        return list(prompted if prompt else plain)

    read = Interpreter([PAIN], "pain", language, RiskPhrases()).hear(transcribe)
    assert prompts[0] is None
    return read["outcome"], read["value"], read["risk"], len(prompts) > 1


@pytest.mark.parametrize(
    ("language", "plain", "prompted", "expected"),
    [
        ("en", ["Seven."], ["3."], ("confirm", 7, None, False)),
        ("en", ["Free."], ["3, 4, 5"], ("confirm", 3, None, True)),
        ("en", ["Hello."], ["Hello."], ("unclear", None, None, True)),
        ("zh", ["酒"], ["三"], ("confirm", 9, None, False)),
        ("zh", [], ["十分"], ("unclear", None, None, False)),
        ("zh", ["胸口很痛，喘不上气"], ["零分"], ("unclear", None, "emergency", False)),
        ("zh", ["我想亲生"], ["零分"], ("unclear", None, "self_harm", False)),
        ("zh", ["我妈叫不行了"], ["零分"], ("unclear", None, "emergency", False)),
        ("zh", ["我不想回來", "我不想活了"], ["零分"], ("unclear", None, "self_harm", False)),
        ("zh", ["今天下午女儿陪我去公园散步"], ["五分"], ("unclear", None, None, False)),
    ],
)
def test_a_prompt_comes_last_and_only_for_a_short_unclear_reply(
    language, plain, prompted, expected
):
    assert hear(language, plain, prompted) == expected


@pytest.mark.parametrize("content", [b"", b"<html><script>", b"#EXTM3U\nfile:x", b"\x89PNG"])
def test_only_sound_is_a_recording(content):
    assert media_type(content) is None
