"""What a clinic should know about a pack's words before patients are asked in them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from bot.instruments.item import Item, Text
from bot.instruments.loader import YamlFile
from bot.instruments.model import Instrument
from bot.instruments.wording.fitting import names_other_period
from bot.instruments.wording.names import was_shipped
from bot.instruments.wording.texts import Texts, scale_of, stem, texts_of
from bot.language import N_, Words, folded
from bot.spreadsheets.layout.items import customs_of
from bot.spreadsheets.pasted import item_meant

_OTHER_ITEM = N_("This reads like the question on “{name}”, but would be scored as this one.")
_URGENT = N_(
    "This item raises the urgent alert. Check that it still asks about death or self-harm."
)
_OTHER_PERIOD = N_("This names another period than the one for which the form is scored.")


@dataclass(frozen=True)
class WordingWarning:
    """A warning about one text of a pack, in one language."""

    about: str  # an item's id, or the flow's
    language: str
    text: Text
    changes_score: bool = False  # the words are known to be wrong, not just worth a look


def warnings_for(own: Instrument, texts: Texts) -> list[WordingWarning]:
    """Return the warnings about those texts that differ from the flow's original ones."""
    ours = texts_of(own)
    items = {item.id: item for item in own.items}
    found: list[WordingWarning] = []
    for text_id, phrase in texts.items():
        _flow, about, *path = stem(text_id).split(".")
        for language, words in phrase.items():
            if words == ours.get(text_id, {}).get(language) or was_shipped(words):
                continue
            if about == "recall" and names_other_period(words, own):
                found.append(WordingWarning(own.id, language, _in_both(_OTHER_PERIOD)))
            elif about in items and path[0] not in ("name", "help"):
                found += _at_item(own, items[about], path, language, words)
    grave = {(each.about, each.language, each.text) for each in found if each.changes_score}
    unique = dict.fromkeys((each.about, each.language, each.text) for each in found)
    return [WordingWarning(*key, changes_score=key in grave) for key in unique]


def _at_item(
    own: Instrument, item: Item, path: list[str], language: str, words: str
) -> Iterator[WordingWarning]:
    """Yield the warnings about one new text of one item.

    They are for a known problem in `rulings.yaml`, another recall period, words that read like
    another item, and a self-harm question that may no longer ask about it.
    """
    is_shared = path[0] == "options" and scale_of(own)
    for ruling in _rulings().get(own.id, ()):
        text = Text(en=ruling["en"], zh=ruling["zh"])
        if "items" not in ruling:
            yield WordingWarning(own.id, language, text)
        elif item.id in ruling["items"] and not is_shared and _applies(ruling, language, words):
            yield WordingWarning(item.id, language, text, "reverses" in ruling)
    if path in (["ask"], ["recall"]) and names_other_period(words, own, item):
        yield WordingWarning(item.id, language, _in_both(_OTHER_PERIOD))
    meant = item_meant(words, own) if path == ["ask"] else None
    if meant not in (None, item.id):
        name = own.item(str(meant)).name
        yield WordingWarning(item.id, language, _in_both(_OTHER_ITEM, name), changes_score=True)
    term = customs_of(own).get("terms", {}).get(item.id, "")
    is_urgent = any(rule.item == item.id and rule.kind == "self_harm" for rule in own.alerts)
    if path == ["ask"] and is_urgent and not re.search(term, folded(words)):
        yield WordingWarning(item.id, language, _in_both(_URGENT))


def _applies(ruling: dict[str, Any], language: str, words: str) -> bool:
    """Return whether a ruling applies to these words in this language."""
    if ruling.get("language", language) != language:
        return False
    if "reverses" in ruling:
        return bool(re.search(ruling["reverses"], folded(words)))
    return bool(re.search(ruling.get("when", ""), words, re.IGNORECASE))


def _in_both(message: str, name: Text | None = None) -> Text:
    """Return a message in English and Chinese."""
    en, zh = (Words(code)(message, name=name and name.to(code)) for code in ("en", "zh"))
    return Text(en=en, zh=zh)


@cache
def _rulings() -> dict[str, Any]:
    """Return the known problems of other wordings, by flow, from `rulings.yaml`."""
    return dict(YamlFile(Path(__file__).with_name("rulings.yaml")).data)
