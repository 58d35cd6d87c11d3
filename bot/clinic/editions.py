"""Instruments as the clinic words them today, and as they were worded when they were asked."""

import json
import logging
from collections.abc import Iterable
from functools import lru_cache

from sqlmodel import col, select

from bot.clinic.transaction import Work
from bot.conversation.state import Request
from bot.instruments.model import Instrument
from bot.instruments.wording.fitting import fitted
from bot.instruments.wording.texts import misfits, reword
from bot.store.records import Edition, Wording

log = logging.getLogger(__name__)


def current_instruments(work: Work, flows: Iterable[str]) -> list[Instrument]:
    """Return the instruments of these flows, worded as they would be asked now."""
    instruments = work.clinic.library.instruments(flows)
    theirs = select(Wording).where(col(Wording.flow).in_([each.id for each in instruments]))
    packs = {pack.flow: pack for pack in work.all(theirs)}
    return [worded(instrument, packs.get(instrument.id)) for instrument in instruments]


def worded(instrument: Instrument, pack: Wording | None, *, as_asked: bool = True) -> Instrument:
    """Return the instrument in the words of its wording pack.

    It is returned unchanged if there is no pack, or if the flow has since been edited so that the
    pack does not fit. With `as_asked`, help and recall texts that the new words make wrong are
    replaced too.
    """
    texts = json.dumps(pack.texts) if pack else ""
    return (pack and _reworded(instrument.definition, pack.name, texts, as_asked)) or instrument


@lru_cache(maxsize=64)
def _reworded(definition: str, name: str, packed: str, as_asked: bool) -> Instrument | None:
    """Apply a pack's texts to an instrument, both as JSON. Return None if they do not fit."""
    instrument = Instrument.model_validate_json(definition)
    texts = json.loads(packed)
    if any(misfits(instrument, texts)):
        log.warning("The wording pack of %s no longer fits the flow and is not used", instrument.id)
        return None
    reworded = reword(instrument, name, texts)
    return fitted(instrument, reworded) if as_asked else reworded


def keep_edition(work: Work, instrument: Instrument) -> str:
    """Store an instrument's current wording as an edition if it is new, and return its id."""
    work.add_if_new(
        Edition(id=instrument.edition, flow=instrument.id, definition=instrument.definition)
    )
    return edition_of(work, instrument)


def edition_of(work: Work, instrument: Instrument) -> str:
    """Cache the instrument in this process, and return its edition id. Nothing is stored."""
    work.clinic.editions.setdefault(instrument.edition, instrument)
    return instrument.edition


def keep_new_editions(work: Work, before: Request | None, after: Request | None) -> None:
    """Store the editions that the request `after` uses and `before` did not.

    So the turn that begins a request stores its editions, and looking at what waits does not.
    """
    new = set(after.editions if after else ()) - set(before.editions if before else ())
    for edition in sorted(new):  # in one order, or two workers could each wait for the other
        keep_edition(work, instrument_of(work, edition))


def instrument_of(work: Work, edition: str) -> Instrument:
    """Return the instrument as it was worded in this edition."""
    known = work.clinic.editions
    if edition not in known:
        known[edition] = Instrument.model_validate_json(work.get(Edition, edition).definition)
    return known[edition]


def missing_among(work: Work, flows: Iterable[str]) -> list[str]:
    """Return those of these flow ids that the library does not have."""
    return [flow for flow in flows if flow not in work.clinic.library.paths]


def asked_by(work: Work, flows: list[str]) -> set[str]:
    """Return the ids of the instruments in these flows. A missing flow stands for itself."""
    missing = set(missing_among(work, flows))
    known = work.clinic.library.instruments(flow for flow in flows if flow not in missing)
    return missing | {each.id for each in known}
