"""Which column holds which item: by its id, name, number, code or the key terms of its question."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

from bot.errors import RefusedError
from bot.instruments.item import Item
from bot.instruments.loader import YamlFile
from bot.instruments.model import Instrument
from bot.language import N_, folded
from bot.spreadsheets.choices import Understood, listed
from bot.spreadsheets.layout.headings import Headings, Rank
from bot.spreadsheets.upload import quotable

CUSTOMS = YamlFile(Path(__file__).with_name("forms.yaml")).data

_DIGITS = ["", *"一二三四五六七八九"]
# Such as "3、", "C3." or "Q5_3": what the items share, the item's number, and the rest.
_NUMBERED = re.compile(
    r"\W*(?P<stem>(?:[A-Za-z]{1,8}|第)?[ _]?(?:\d+[_.-](?=\d))?)(?P<n>\d{1,3})(?!\d)(?P<rest>.*)",
    re.DOTALL,
)
# Google Forms repeats a grid's question before each row.
_GRID_ROW = re.compile(r"^[^\[]+\[(.{9,})\]$")
_ANY_FORM = re.compile(r"(q|question|item|第)?\d*")
_END_OF_PREFIX = re.compile(r"[^A-Za-z0-9](?=[A-Za-z])")
_ICF_CODE = re.compile(r"(?<![a-z])[bd]\d{3}(?!\d)")


def customs_of(instrument: Instrument) -> dict[str, Any]:
    """Return what forms.yaml says of how this instrument is printed and headed."""
    found: dict[str, Any] = CUSTOMS["flows"].get(instrument.id, {})
    return found


def item_ranks(instruments: list[Instrument]) -> list[Rank]:
    """Return the ways to match a heading to an item, other than by id, the surest first."""
    alone = len(instruments) == 1
    singles = [each for each in instruments if len(each.items) == 1]
    names = [_unshared(group, alone=alone) for group in (singles, instruments)]
    # "PHQ9" is item 9 after PHQ8, but more often the total.
    totals = {each.id: names[1][each.id] for each in instruments if each.id in names[1]}
    names[1] = {text: item for text, item in names[1].items() if text not in totals}
    codes = unambiguous((item.icf or "", item.id) for each in instruments for item in each.items)
    grades = unambiguous(
        (heading, given.id)
        for each in instruments
        if (given := each.given_grade)
        for heading in customs_of(each).get("names", {}).get(given.id, ())
    )
    return [
        *names,
        grades,
        partial(_by_icf_code, codes),
        partial(_by_source_code, instruments, is_sure=True),
        partial(_by_terms, instruments),
        partial(_by_source_code, instruments, is_sure=False),
        totals,
        partial(_after_prefix, _full_numbers(instruments)),
    ]


def _full_numbers(instruments: list[Instrument]) -> Headings:
    """Map the headings that name both an instrument and one of its items to that item's id."""
    return unambiguous(
        (heading, item.id)
        for each in instruments
        if len(each.items) > 1
        for n, item in enumerate(each.scored_items, 1)
        for heading in (item.id, *(() if item.icf else (f"{each.id}q{n}", f"{each.id}item{n}")))
    )


def _after_prefix(known: Headings, heading: str) -> str | None:
    """Return the id of the item that a heading such as "t1_phq9_3" ends in, or None."""
    rests = (heading[start.end() :] for start in _END_OF_PREFIX.finditer(heading[:40]))
    return next(filter(None, (known.get(folded(rest)) for rest in rests)), None)


def _unshared(instruments: list[Instrument], *, alone: bool) -> Headings:
    """Map every heading that may name one of these instruments' items to that item's id.

    A heading that could mean two items is left out. `alone` says that the table is read for one
    instrument, so that a bare number can name an item.
    """
    claims = (
        (heading, item.id)
        for instrument in instruments
        for number, item in enumerate(instrument.scored_items, 1)
        for heading in _headings(instrument, item, number, alone=alone)
    )
    return unambiguous(claims)


def unambiguous(claims: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Map each folded text of these (text, meaning) pairs to its meaning, if it has only one."""
    meanings: dict[str, set[str]] = defaultdict(set)
    for text, meaning in claims:
        meanings[folded(text)].add(meaning)
    return {text: min(found) for text, found in meanings.items() if text and len(found) == 1}


def _headings(instrument: Instrument, item: Item, n: int, *, alone: bool) -> Iterator[str]:
    """Yield every heading that may stand for this item, the instrument's `n`th."""
    names = [item.name.en, item.name.zh, item.name.to("zh-hant")]
    names += customs_of(instrument).get("names", {}).get(item.id, ())
    yield from (*names, *item.ask.wordings, item.loinc or "")
    yield item.id.removeprefix(f"{instrument.id}_") if not item.id[-1].isdigit() else ""
    if len(instrument.items) == 1:
        yield from (name + word for name in names for word in ("rating", "score", "评分"))
    if item.icf:  # the ICF forms are printed in more than one order, so a number names no item
        yield from (item.icf + name for name in ["", *names])
        return
    yield from _numbers(instrument, n, alone=alone)
    if alone and len(instrument.items) > 1:
        yield from (number + name for number in _bare_numbers(n) for name in names)


def _bare_numbers(n: int) -> list[str]:
    """Return the ways to write "question n" without naming the instrument."""
    tens, units = divmod(n % 100, 10)
    chinese = (_DIGITS[tens] * (tens > 1) + "十") * (tens > 0) + _DIGITS[units]
    words = ["", "q", "item", "question", "题", "题目", "问题", "条目"]
    numbers = [f"{word}{figure}" for word in words for figure in (n, f"{n:02}")]
    return [*numbers, f"第{n}题", f"第{n}项", f"第{chinese}题"]


def _numbers(instrument: Instrument, n: int, *, alone: bool) -> list[str]:
    """Return the headings that name the instrument's `n`th item by number."""
    flows = [instrument.id, stem_of(instrument), instrument.name.en, instrument.name.zh]
    flows += [""] * (alone and len(instrument.items) > 1)
    return [flow + number for flow in flows for number in _bare_numbers(n)]


def stem_of(instrument: Instrument) -> str:
    """Return the instrument's id without its trailing digits: "phq" for "phq9"."""
    return instrument.id.rstrip("0123456789")


def _by_icf_code(codes: Headings, heading: str) -> str | None:
    """Return the id of the item whose ICF code is the only one in the heading, or None."""
    found = set(_ICF_CODE.findall(heading.lower()))
    return codes.get(found.pop()) if len(found) == 1 else None


@cache
def _terms(flow: str) -> dict[str, re.Pattern[str]]:
    """Return the pattern of each item's key terms in this flow, by item id."""
    terms = CUSTOMS["flows"].get(flow, {}).get("terms", {})
    return {item: re.compile(pattern) for item, pattern in terms.items()}


def _fitting(flow: str, heading: str) -> list[str]:
    """Return the ids of the flow's items whose key terms are in the heading."""
    text = folded(heading)
    return [item for item, terms in _terms(flow).items() if terms.search(text)]


def _by_terms(instruments: list[Instrument], heading: str) -> str | None:
    """Return the id of the one item whose key terms are in the heading, or None."""
    if len(heading) < 4 or (heading.isascii() and len(heading) < 9):
        return None
    fits = [item for instrument in instruments for item in _fitting(instrument.id, heading)]
    ids = (item.id for instrument in instruments for item in instrument.items)
    return fits[0] if len(fits) == 1 and fits[0] in ids else None


def _by_source_code(instruments: list[Instrument], heading: str, *, is_sure: bool) -> str | None:
    """Return the id of the item that a heading names by a code such as "C3", or None.

    Words after the code that fit only other items rule it out. With `is_sure`, any words after the
    code must fit this item.
    """
    if not (found := _NUMBERED.fullmatch(heading)):
        return None
    for instrument in instruments:
        items = instrument.scored_items
        n = int(found["n"])
        if folded(found["stem"]) == customs_of(instrument).get("letter") and 0 < n <= len(items):
            fits = _fitting(instrument.id, found["rest"])
            item = items[n - 1].id
            is_right = item in fits or not folded(found["rest"])
            return item if is_right or not (is_sure or fits) else None
    return None


def settle_items(
    instruments: list[Instrument],
    understood: Understood,
    header: list[str],
    columns: dict[str, int],
    chosen: set[int],
) -> dict[str, int]:
    """Return the items' column places, corrected by what only the whole header shows.

    Missing items are found in a run of numbered headings, and numbered items are put in the form's
    printed order. Guesses add a warning to `understood`. Places in `chosen` stay as they are.
    """
    columns = dict(columns)
    numbered = {}
    for instrument in instruments:
        if len(instruments) == 1:
            numbered = _numbered_run(instrument, header, columns, chosen)
            columns |= numbered
        guessed = [
            quotable(_GRID_ROW.sub(r"\1", header[place]))[:24]
            for item in instrument.items
            if (place := columns.get(item.id)) is not None and place not in chosen
            if item.id in numbered or _is_guessed(instrument, item, header[place])
        ]
        if guessed:
            message = N_(
                "These headings were matched by a number or key words; check them: {names}."
            )
            understood.warn(message, names=listed(guessed, 4))
        by_number = {
            n: columns[item.id]
            for n, item in enumerate(instrument.scored_items)
            if item.id in columns and columns[item.id] not in chosen
            if item.id in numbered or _is_number(instrument, n + 1, header[columns[item.id]])
        }
        columns |= _in_order(instrument, by_number, understood)
    return columns


def _is_guessed(instrument: Instrument, item: Item, heading: str) -> bool:
    """Whether the heading matches the item by key terms or a code, and not by its own words."""
    own = map(folded, (item.name.en, item.name.zh, *item.ask.wordings))
    by_terms = _by_terms([instrument], heading)
    found = by_terms or _by_source_code([instrument], heading, is_sure=False)
    return found == item.id and not any(text in folded(heading) for text in own)


def _is_number(instrument: Instrument, n: int, heading: str) -> bool:
    """Whether the heading names the item only by number, on a form printed in several orders.

    Rehabot's own ids name an item, though they hold a number.
    """
    if "orders" not in customs_of(instrument) or heading == instrument.scored_items[n - 1].id:
        return False
    return folded(heading) in map(folded, _numbers(instrument, n, alone=True))


def _in_order(
    instrument: Instrument, by_number: dict[int, int], understood: Understood
) -> dict[str, int]:
    """Return the column place of each item, for a form that is printed in several orders.

    `by_number` maps each printed position, from 0, to its column. The user's chosen order is used,
    or else the first with a warning, and an unknown one is refused. Return {} if the form has one
    order, or if not all of its items are numbered.
    """
    orders = customs_of(instrument).get("orders", {})
    items = instrument.scored_items
    if not orders or len(by_number) != len(items):
        return {}
    understood.orders = list(orders)
    name = understood.choices.order or next(iter(orders))
    if name not in orders:
        cause = N_("'{cell}' is not one of {values}.")
        raise RefusedError(cause, cell=quotable(name), values=", ".join(orders))
    if not understood.choices.order:
        message = N_(
            "The numbered items are read in the order {order}. The form is printed in other "
            "orders too: choose with --order {names}."
        )
        understood.warn(message, order=name, names=" / ".join(orders))
    return {items[int(number) - 1].id: by_number[n] for n, number in enumerate(orders[name])}


def _numbered_run(
    instrument: Instrument, header: list[str], columns: dict[str, int], chosen: set[int]
) -> dict[str, int]:
    """Return column places for the unrecognised items, from a run of numbered headings.

    The run need not start at 1, since a survey tool numbers other questions first. Return {} unless
    exactly one run fits and it is safe to guess.
    """
    items = [item.id for item in instrument.scored_items]
    missing = [item for item in items if item not in columns]
    if not missing or len(items) < 3 or any(item.icf for item in instrument.items):
        return {}
    known = {columns[item]: n for n, item in enumerate(items) if item in columns}
    if _is_unsafe_to_guess(instrument, missing):
        return {}
    taken = (chosen | set(columns.values())) - set(known)
    runs = _numbered_headings(header, taken)
    fits = [
        places
        for stem, run in runs.items()
        if (places := _placed(run, known, len(items)))
        if known or _ANY_FORM.fullmatch(stem)
        if not _is_another_form(instrument, [header[place] for place in places])
    ]
    return {item: fits[0][items.index(item)] for item in missing} if len(fits) == 1 else {}


def _is_unsafe_to_guess(instrument: Instrument, missing: list[str]) -> bool:
    """Whether an item that raises an urgent alert is missing, though most were recognised.

    An unrelated question must not then pass for it.
    """
    urgent = {rule.item for rule in instrument.alerts if rule.kind != "flag"}
    return len(missing) * 2 < len(instrument.scored_items) and not urgent.isdisjoint(missing)


def _numbered_headings(header: list[str], taken: set[int]) -> dict[str, list[tuple[int, int]]]:
    """Group the numbered headings by prefix, as (number, place), except at `taken` places."""
    runs: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for place, heading in enumerate(header):
        found = _NUMBERED.fullmatch(heading)
        if found and place not in taken:
            runs[folded(found["stem"])].append((int(found["n"]), place))
    return runs


def _placed(run: list[tuple[int, int]], known: dict[int, int], count: int) -> list[int]:
    """Return the column place of each of `count` items, from a run of (number, place) pairs.

    `known` maps the places already recognised to their items' indexes. Return [] if the run
    disagrees with them, repeats or lacks a number, or is too long to align.
    """
    by_number = dict(run)
    starts = {number - known[place] for number, place in run if place in known}
    if len(by_number) != len(run) or (len(run) != count and len(known) * 2 < count):
        return []
    start = min(starts or by_number)
    places = [by_number[number] for number in range(start, start + count) if number in by_number]
    agrees = len(places) == count and all(places[n] == place for place, n in known.items())
    return places if agrees else []


def _is_another_form(instrument: Instrument, headings: list[str]) -> bool:
    """Whether most of these headings fit another instrument."""
    others = set(CUSTOMS["flows"]) - {instrument.id}
    counts = (sum(bool(_fitting(flow, heading)) for heading in headings) for flow in others)
    return max(counts) * 2 > len(headings)
