"""A wording pack: other words for an instrument's texts, and never other values.

A text's id is its place in the flow, such as `phq9.phq9_1.ask` or `phq9.phq9_1.options.2`, with
`.caregiver` or `.clinician` added for their words.
"""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any, get_args

from bot.errors import RefusedError
from bot.instruments.item import Option, Role, Text
from bot.instruments.model import Instrument
from bot.language import N_, WRITTEN, folded

LANGUAGES = ("en", "zh")  # those that a pack can reword
VARIANTS = ("caregiver", "clinician")
MAX_TEXT = 2000
FROM = "_from"  # after a language: the name of the earlier pack that gave those words

Texts = Mapping[str, Mapping[str, str]]  # by id, then by language
Node = dict[str, Any]


@dataclass(frozen=True)
class Slot:
    """One text of a flow that a pack can reword, with its id."""

    id: str
    text: Node
    group: str | None  # the texts that must not change places, such as one item's options
    option: Node | None

    def words(self) -> set[str]:
        """Return the text's English and Chinese wordings, for every respondent."""
        phrases = [self.text, *(self.text[role] for role in VARIANTS if role in self.text)]
        return {phrase[language] for phrase in phrases for language in LANGUAGES}


def texts_of(instrument: Instrument) -> dict[str, dict[str, str]]:
    """Return every text that a pack can reword, by id and then by language."""
    found: dict[str, dict[str, str]] = {}
    for slot in _slots(json.loads(instrument.definition)):
        variants = {f"{slot.id}.{role}": slot.text[role] for role in VARIANTS if role in slot.text}
        found |= {slot.id: {language: slot.text[language] for language in LANGUAGES}, **variants}
    return found


def option_lists(instrument: Instrument) -> list[list[str]]:
    """Return the text ids of each list of options, levels or sites."""
    lists: dict[str, list[str]] = defaultdict(list)
    for slot in _slots(json.loads(instrument.definition)):
        if slot.group and slot.id.rpartition(".")[0] == slot.group:
            lists[slot.group].append(slot.id)
    return list(lists.values())


def scale_of(instrument: Instrument) -> tuple[Option, ...]:
    """Return the options that every item shares, or () if they differ or there is only one item."""
    scales = {tuple((o.code, o.label) for o in item.options) for item in instrument.items}
    return instrument.items[0].options if len(scales) == 1 < len(instrument.items) else ()


def scale_ids(instrument: Instrument) -> dict[str, list[str]]:
    """Map each shared option's id, such as `phq9.options.2`, to its ids at every item."""
    flow = instrument.id
    items = instrument.items
    return {
        f"{flow}.options.{option.code}": [f"{flow}.{i.id}.options.{option.code}" for i in items]
        for option in scale_of(instrument)
    }


def is_question(text_id: str) -> bool:
    """Whether this text id names a question's own words, and not a label, title or help."""
    return stem(text_id).endswith(".ask")


def stem(text_id: str) -> str:
    """Return a text id without its `.caregiver` or `.clinician` ending."""
    before, _dot, last = text_id.rpartition(".")
    return before if last in VARIANTS else text_id


def reword(instrument: Instrument, name: str, texts: Texts) -> Instrument:
    """Return the instrument with a pack's texts in place of its own, under the wording `name`.

    Questions that the pack leaves unchanged keep their earlier wording's name, in `unworded`. An
    option's old labels are still accepted when typed.
    """
    data = json.loads(instrument.definition)
    before = _slots(json.loads(instrument.definition))
    after = _slots(data)
    for slot in after:
        _fill(slot, texts)
    for slots, olds in _groups(after, before):
        taken = {folded(words) for slot in slots for words in slot.words()}
        for slot, old in zip(slots, olds, strict=True):
            if slot.option:  # a label that people know is still understood when they type it
                known = [*slot.option.get("also", ()), *sorted(old.words())]
                slot.option["also"] = [label for label in known if folded(label) not in taken]
    data["wording"] = name
    data["unworded"] = []
    asks = [(old, new) for old, new in zip(before, after, strict=True) if is_question(old.id)]
    for language, role in product(WRITTEN, get_args(Role)):
        names = {
            new.id: _named(old, new, texts, language, role, instrument.wording) or name
            for old, new in asks
        }
        kept = [(language, role, each, text_id) for text_id, each in names.items() if each != name]
        is_whole = len(set(names.values())) == 1
        data["unworded"] += [each[:3] for each in kept[:1]] if is_whole else kept
    return Instrument.model_validate(data)


def _named(old: Slot, new: Slot, texts: Texts, language: str, role: Role, own: str) -> str | None:
    """Return the name of the wording in which a question is asked in this language and role.

    It is `own` if the words are unchanged, an earlier pack's name if they came from that pack, and
    None if they are the latest pack's.
    """
    if Text(**new.text).to(language, role) == Text(**old.text).to(language, role):
        return own
    voices = [f"{new.id}.{each}" for each in VARIANTS[: get_args(Role).index(role)]]
    phrases = (texts.get(text_id, {}) for text_id in (*reversed(voices), new.id))
    return next((each.get(language + FROM) for each in phrases if language in each), None)


def misfits(instrument: Instrument, texts: Texts) -> Iterator[tuple[str, RefusedError]]:
    """Yield the id of each text that a pack may not use, with the reason.

    Such a text is unknown, is too long, or would change what an answer means.
    """
    before, after = (_slots(json.loads(instrument.definition)) for _ in range(2))
    known = {slot.id for slot in before}
    for text_id, phrase in texts.items():
        if stem(text_id) not in known:
            yield text_id, RefusedError(N_("There is no text with this id."))
        elif max(map(len, phrase.values()), default=0) > MAX_TEXT:
            yield text_id, RefusedError(N_("A text has at most {n} characters."), n=MAX_TEXT)
    for slot in after:
        _fill(slot, texts)
    for slots, olds in _groups(after, before):
        yield from _moved(slots, olds)


def _moved(slots: list[Slot], olds: list[Slot]) -> Iterator[tuple[str, RefusedError]]:
    """Yield a refusal for each text that takes or repeats the words of another in its group."""
    had = [set(map(folded, [*old.words(), *(old.option or {}).get("also", ())])) for old in olds]
    has = [set(map(folded, slot.words())) - {""} for slot in slots]
    fresh = [now - then for now, then in zip(has, had, strict=True)]
    others = [(n, m) for n in range(len(slots)) for m in range(len(slots)) if n != m and fresh[n]]
    moves = [(n, m) for n, m in others if fresh[n] & had[m]]
    # A published scale may use one of our labels for the next option: "Agree" for 5, not 6.
    if len(moves) == 1 and abs(moves[0][0] - moves[0][1]) == 1 and slots[0].option and olds[2:]:
        moves = []
    for n, m in moves:
        cause = N_("These are the words of {other}. A pack cannot change the order.")
        yield slots[n].id, RefusedError(cause, other=slots[m].id)
    for n, m in () if moves else others:
        if fresh[n] & has[m]:
            yield slots[n].id, RefusedError(N_("{other} has the same words."), other=slots[m].id)


def _fill(slot: Slot, texts: Texts) -> None:
    """Write the pack's words for this slot into it."""

    def words(text_id: str) -> dict[str, str]:
        return {key: each for key, each in texts.get(text_id, {}).items() if not key.endswith(FROM)}

    slot.text.update(words(slot.id))
    inherited = {language: slot.text[language] for language in LANGUAGES}
    for role in VARIANTS:
        inherited = slot.text.get(role, inherited)
        if given := words(f"{slot.id}.{role}"):
            inherited = slot.text[role] = {**inherited, **given}


def _groups(new: list[Slot], old: list[Slot]) -> Iterator[tuple[list[Slot], list[Slot]]]:
    """Yield the new and the old slots of each group of texts, such as one item's options."""
    places: dict[str, list[int]] = defaultdict(list)
    for place, slot in enumerate(new):
        if slot.group:
            places[slot.group].append(place)
    for members in places.values():
        yield [new[place] for place in members], [old[place] for place in members]


def _slots(data: Node) -> list[Slot]:
    """List every text that a pack can reword in a flow's definition."""
    return list(_walk(data, data["id"], ""))


def _walk(node: Node, path: str, within: str) -> Iterator[Slot]:
    """Yield a slot for every text under this node. `within` names the list that holds this node."""
    for field, value in node.items():
        if isinstance(value, dict) and "en" in value:
            if field == "label":
                is_answer = "code" in node
                option = node if "value" in node else None
                yield Slot(path, value, within if is_answer else None, option)
            else:
                groups = {"low": f"{path}.end", "high": f"{path}.end", "ask": f"{within}.ask"}
                yield Slot(f"{path}.{field}", value, groups.get(field), None)
        elif isinstance(value, list) and field != "unworded":
            inner = path if field == "items" else f"{path}.{field}"
            for number, entry in enumerate(value, 1):
                if isinstance(entry, dict):
                    key = entry.get("id") or entry.get("code") or number
                    yield from _walk(entry, f"{inner}.{key}", inner)
