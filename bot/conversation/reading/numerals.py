"""Whole numbers below a thousand, in digits, English or Chinese. All tokens must be the number."""

import re

from bot.conversation.reading.tokens import Tokens

_SMALL = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_ONES = {word: value for value, word in enumerate(_SMALL.split()) if 0 < value < 10}
_ENGLISH = {word: value for value, word in enumerate(_SMALL.split()) if value}
for _tens, _word in enumerate(_TENS.split(), start=2):
    _ENGLISH[_word] = 10 * _tens
    _ENGLISH |= {f"{_word} {word}": 10 * _tens + value for word, value in _ONES.items()}
_ZEROS = {"zero", "nought", "naught", "nil", "零", "〇"}

_PLAIN = str.maketrans("壹贰叁参肆伍陆柒捌玖拾佰〇", "一二三三四五六七八九十百零")
_CONTRACTED = str.maketrans({"廿": "二十", "卅": "三十"})
_DIGITS = {digit: value for value, digit in enumerate("一二三四五六七八九", start=1)}
_CHINESE = {**_DIGITS, "十": 10} | {"十" + digit: 10 + value for digit, value in _DIGITS.items()}
for _digit, _tens in _DIGITS.items():
    _CHINESE[_digit + "十"] = 10 * _tens
    _CHINESE |= {f"{_digit}十{digit}": 10 * _tens + value for digit, value in _DIGITS.items()}

_LONGEST = 6  # one hundred and twenty - two
_IN_DIGITS = re.compile("0|[1-9][0-9]{0,4}")


def whole_number(tokens: Tokens) -> int | None:
    """Return the whole number that the tokens spell, or None.

    七八 is "seven or eight", and "one twenty" may be two numbers, so neither is read.
    """
    if not 0 < len(tokens) <= _LONGEST:
        return None
    text = " ".join(tokens)
    if _IN_DIGITS.fullmatch(text):
        return int(text)
    if text in _ZEROS:
        return 0
    if text.isascii():
        return _english(text.replace("ty - ", "ty "))
    return _chinese("".join(tokens).translate(_PLAIN).translate(_CONTRACTED))


def _english(text: str) -> int | None:
    """Return the number that these English words spell, or None."""
    before, hundred, after = text.partition("hundred")
    if not hundred:
        return _ENGLISH.get(text)
    hundreds = _ONES.get(before.removesuffix(" ")) if before else 1
    rest = _ENGLISH.get(after.removeprefix(" and").removeprefix(" ")) if after else 0
    return None if hundreds is None or rest is None else 100 * hundreds + rest


def _chinese(text: str) -> int | None:
    """Return the number that these Chinese numerals spell, or None."""
    before, hundred, after = text.partition("百")
    if not hundred:
        return 2 if text == "两" else _CHINESE.get(text)
    hundreds = 2 if before == "两" else _DIGITS.get(before)
    if after in _DIGITS:  # 一百二 is 120
        after += "十"
    rest = (_DIGITS.get(after[1:]) if after[0] == "零" else _CHINESE.get(after)) if after else 0
    return None if hundreds is None or rest is None else 100 * hundreds + rest
