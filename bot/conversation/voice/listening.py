"""The order in which a recording is read: as it is, for risk, and only then as an answer.

A prompt that lists the answers helps with a single word, but can turn an emergency into a number.
"""

import re
from collections.abc import Callable, Iterator

from bot.conversation.events import Heard
from bot.conversation.reading.expected import Expected
from bot.conversation.reading.replies import read_reply
from bot.conversation.risk.phrases import RiskPhrases
from bot.conversation.voice.sounds import respellings, sound_of
from bot.language import Language, simplified

# Given a prompt or none, it gives the likeliest transcripts, best first, or none for silence.
Transcribe = Callable[[str | None], list[str]]

_NUMERALS = "零一二三四五六七八九十"
_HAN = re.compile("[\u3400-\u9fff]")
_SHORT = 7  # words or characters: anything longer is a sentence, and is never pressed for an answer
_LONGEST_PROMPT = 150


def listen(
    transcribe: Transcribe, expected: Expected, language: Language, phrases: RiskPhrases
) -> Heard:
    """Transcribe a recording, look in it for risk, and only then for an answer to confirm.

    A short, unclear transcript is matched to the answers by sound, and then transcribed again with
    them as a prompt. A risk in another possible hearing is added to the text, after ≈.
    """
    if not (guesses := transcribe(None)):
        return Heard("")
    text = guesses[0]
    meant = text if expected.takes_text else ""  # free text is the answer, whatever it tells of
    if phrases.find(text):
        return Heard(text, meant)
    if not meant and _is_clear(text, expected):
        return Heard(text, text)
    if danger := next(filter(phrases.find, _otherwise_heard(guesses)), None):
        return Heard(f"{text} (≈ {danger})", meant)
    if meant or len(sound_of(text).split()) > _SHORT or phrases.has_concern(text):
        return Heard(text, meant)
    answers = _answers(expected, language)
    alike = [each for listed in answers for each in listed if sound_of(each) == sound_of(text)]
    if len({read_reply(each, expected).code for each in alike}) == 1:
        return Heard(text, alike[0])
    for prompt in _prompts(answers, language):
        again = next(iter(transcribe(prompt)), "")
        if phrases.find(again):
            return Heard(f"{text} (≈ {again})")
        first = re.split("[,，]", again)[0]  # it may go on to recite the prompt
        if read_reply(first, expected).code:
            return Heard(text, first)
    return Heard(text)


def _is_clear(text: str, expected: Expected) -> bool:
    """Whether the text reads as an answer, a guess to confirm or a command."""
    return read_reply(text, expected).outcome != "unclear"


def _otherwise_heard(guesses: list[str]) -> Iterator[str]:
    """Yield the runner-up transcripts, then like-sounding respellings of a Chinese one."""
    yield from guesses[1:]
    if _HAN.search(guesses[0]):
        yield from respellings(guesses[0])


def _answers(expected: Expected, language: Language) -> list[list[str]]:
    """Return lists of the accepted answers as spoken in this language: numbers, or else labels.

    Chinese numbers give two lists, without and with 分.
    """
    is_chinese = language.startswith("zh")
    if expected.numbers and expected.numbers[-1] < len(_NUMERALS):
        if not is_chinese:
            return [list(map(str, expected.numbers))]
        numerals = [_NUMERALS[number] for number in expected.numbers]
        return [numerals, [f"{each}分" for each in numerals]]
    labels = (label for choice in expected.choices for label in choice.labels)
    own = (simplified(label) for label in labels if bool(_HAN.search(label)) == is_chinese)
    return [list(dict.fromkeys(own))]


def _prompts(answers: list[list[str]], language: Language) -> list[str]:
    """Join each list of answers into a prompt for the transcriber, unless it is too long."""
    comma, stop = ("，", "。") if language.startswith("zh") else (", ", ".")
    prompts = [comma.join(listed) + stop for listed in answers if listed]
    return [prompt for prompt in prompts if len(prompt) <= _LONGEST_PROMPT]
