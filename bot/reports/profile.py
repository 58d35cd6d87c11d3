"""An ICF result as a profile: its categories, by chapter."""

from bot.instruments.item import Item
from bot.language import N_, Words
from bot.reports.result import Result

_CHAPTERS = {
    "b1": N_("Mental functions"),
    "b2": N_("Sensory functions and pain"),
    "b4": N_("Cardiovascular and respiratory functions"),
    "b6": N_("Genitourinary and reproductive functions"),
    "b7": N_("Movement-related functions"),
    "d2": N_("General tasks and demands"),
    "d4": N_("Mobility"),
    "d5": N_("Self-care"),
    "d6": N_("Domestic life"),
    "d7": N_("Interpersonal relationships"),
    "d8": N_("Major life areas"),
    "d9": N_("Community, social and civic life"),
}


def has_profile(result: Result) -> bool:
    """Whether the result has several items, and all of them are ICF categories."""
    items = result.instrument.scored_items
    return len(items) > 1 and all(item.icf and not item.is_reading for item in items)


def chapters(result: Result, _: Words) -> dict[str, list[Item]]:
    """Group the result's items under their ICF chapters' translated names, in order of code."""
    found: dict[str, list[Item]] = {}
    for item in sorted(result.items, key=lambda item: item.icf or ""):
        chapter = (item.icf or "")[:2]
        found.setdefault(_(_CHAPTERS.get(chapter, chapter)), []).append(item)
    return found
