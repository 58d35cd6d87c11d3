"""Instruments as the clinic words them today, and as they were worded when they were asked."""

from collections.abc import Iterable

from bot.clinic.work import Work
from bot.instruments.model import Instrument
from bot.store.records import Edition


def current_instruments(work: Work, flows: Iterable[str]) -> list[Instrument]:
    """The instruments of these flows, as they would be asked now."""
    return work.clinic.library.instruments(flows)


def keep_edition(work: Work, instrument: Instrument) -> str:
    """Store the instrument as it stands, and give the id that finds it again."""
    work.add_if_new(
        Edition(id=instrument.edition, flow=instrument.id, definition=instrument.definition)
    )
    work.clinic.editions.setdefault(instrument.edition, instrument)
    return instrument.edition


def instrument_of(work: Work, edition: str) -> Instrument:
    known = work.clinic.editions
    if edition not in known:
        known[edition] = Instrument.model_validate_json(work.get(Edition, edition).definition)
    return known[edition]
