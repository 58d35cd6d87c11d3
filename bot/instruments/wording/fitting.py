"""Keeps the texts around a pack's questions from contradicting them."""

import re
from collections.abc import Callable
from typing import get_args

from bot.instruments.item import Item, Role, Text
from bot.instruments.model import Instrument
from bot.instruments.wording.texts import LANGUAGES, scale_of

_NO_HELP = Text(
    en="Go by the question as it is written, and choose the nearest answer.",
    zh="请按题目的字面意思，选最接近的答案。",
)
_NO_RECALL = Text(en="Think of the time that the question names.", zh="请按题目所说的时间回答。")
_SPEAKS_TO_PATIENT = re.compile(r"\b(you|your|yourself|I|my)\b|[您你]|我(?!们)", re.IGNORECASE)
_PERIOD = re.compile(
    r"(?:\b(?:last|past|previous)\b|过去|最近|近)[\s的这]*"
    r"(?P<n>\d{1,3}|[a-z]+ |[一两二三四五六七])?"
    r"[\s个]*(?P<unit>day|week|fortnight|month|year|天|日|周|星期|月|年)"
)
_COUNTS = {
    word: n
    for words in ("one two three four five six seven", "一 二 三 四 五 六 七", "a 两")
    for n, word in enumerate(words.split(), 1)
}
_DAYS = {"day": 1, "week": 7, "fortnight": 14, "month": 30, "year": 365}
_DAYS |= {"天": 1, "日": 1, "周": 7, "星期": 7, "月": 30, "年": 365}


def days_named(words: str) -> int | None:
    """Return the days in a period such as "over the past two weeks", or None if none is named."""
    found = _PERIOD.search(words.replace("*", "").lower())
    if not found:
        return None
    count = (found["n"] or "1").strip()
    n = int(count) if count.isdecimal() else _COUNTS.get(count)
    return n and n * _DAYS[found["unit"]]


def names_other_period(words: str, own: Instrument, item: Item | None = None) -> bool:
    """Whether the words name a recall period other than the item's or the instrument's."""
    recall = item and item.recall
    return days_named(words) not in (None, days_named(recall.en) if recall else own.recall_days)


def fitted(own: Instrument, worded: Instrument) -> Instrument:
    """Return the reworded instrument, with any help or recall text that no longer fits replaced.

    `own` is the instrument before rewording. Its words are also kept where the pack's would address
    a caregiver or a clinician as the patient.
    """
    pairs = zip(own.items, worded.items, strict=True)
    changes = {
        "intro": _kept_for_others(own.intro, worded.intro, worded.items),
        "recall": _kept_for_others(own.recall, worded.recall, worded.items),
    }
    items = [_fitted_item(own, old, new, changes["recall"]) for old, new in pairs]
    return Instrument.model_validate(worded.model_dump() | changes | {"items": items})


def _fitted_item(own: Instrument, old: Item, new: Item, recall: Text | None) -> Item:
    """Return the reworded item, with neutral words for a help or recall text that is stale."""

    def differs(before: Text | None, after: Text | None, language: str, role: Role) -> bool:
        """Whether both texts exist, and read differently in this language and role."""
        return bool(before and after and before.to(language, role) != after.to(language, role))

    criteria = [] if scale_of(own) else list(zip(old.options, new.options, strict=True))
    asked = [(old.ask, new.ask), *((a.label, b.label) for a, b in criteria)]
    # The help of an item that raises an urgent alert says where to turn, so it always stays.
    is_urgent = any(rule.item == old.id and rule.kind != "flag" for rule in own.alerts)
    helping = _kept_for_others(old.help, new.help, (new,))

    def help_is_stale(language: str, role: Role) -> bool:
        """Whether the question was reworded and its help was not, unless the item is urgent."""
        is_reworded = any(differs(*pair, language, role) for pair in asked)
        return is_reworded and not is_urgent and not differs(old.help, helping, language, role)

    def recall_is_stale(language: str, role: Role) -> bool:
        """Whether the reworded question names a period other than the recall text above it."""
        days = days_named(new.ask.to(language, role))
        if not (above and days and differs(old.ask, new.ask, language, role)):
            return False
        return days != days_named(above.to(language, role))

    own_recall = _kept_for_others(old.recall, new.recall, (new,))
    above = own_recall or recall
    neutral = above and _replaced(above, _NO_RECALL, recall_is_stale)
    parts = (_fitted_item(own, *pair, None) for pair in zip(old.parts, new.parts, strict=True))
    return new.model_copy(
        update={
            "help": helping and _replaced(helping, _NO_HELP, help_is_stale),
            "recall": own_recall if neutral == above else neutral,
            "parts": tuple(parts),
        }
    )


def _kept_for_others(old: Text | None, new: Text | None, items: tuple[Item, ...]) -> Text | None:
    """Return the new text, but the old for a respondent who would be addressed as the patient.

    Words that a pack says to the patient must not reach someone who is asked about them.
    """
    if not (old and new):
        return new

    def is_misdirected(language: str, role: Role) -> bool:
        """Whether the new text says "you" or "I" to someone who is asked about the patient."""
        words = new.to(language, role)
        is_about = any(item.ask.to(language, role) != item.ask.to(language) for item in items)
        return is_about and words == new.to(language) and bool(_SPEAKS_TO_PATIENT.search(words))

    return _replaced(new, old, is_misdirected)


def _replaced(text: Text, other: Text, where: Callable[[str, Role], bool]) -> Text:
    """Return the text, with the other's words for each language and role where `where` holds."""
    data = text.model_dump()
    inherited = None
    for role in get_args(Role):
        words = {
            language: (other if where(language, role) else text).to(language, role)
            for language in LANGUAGES
        }
        if role == "patient":
            data |= words
        elif data[role] or words != inherited:
            data[role] = (data[role] or {}) | words
        inherited = words
    return Text.model_validate(data)
