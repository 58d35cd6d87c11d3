"""An instrument as plain lines, for someone who checks a flow or lays out a table for it."""

from collections.abc import Iterator

from bot.instruments.item import Item, Text
from bot.instruments.kinds.base import kind_of
from bot.instruments.model import Band, Instrument
from bot.language import Language


def outline(instrument: Instrument, language: Language) -> Iterator[str]:
    """Yield the lines that describe an instrument's items, scores and alerts."""
    name = _plain(instrument.name, language)
    yield f"{instrument.id}: {name}, version {instrument.version}, wording: {instrument.wording}"
    yield f"Answered by: {', '.join(instrument.respondents)}. Minutes: {instrument.minutes}."
    if instrument.recall:
        yield _plain(instrument.recall, language)
    for item in instrument.items:
        yield ""
        yield from _item(item, language)
    yield ""
    for option in instrument.unrated:
        yield f"Offered with every item: {option.value} {_plain(option.label, language)}"
    for score in instrument.scores:
        items = ", ".join(score.items) or "all items"
        yield f"Score {score.id}: {score.rule} of {items}; missing answers: {score.missing}"
        if score.bands:
            yield f"  {score.band_id}: {', '.join(map(_band, score.bands))}"
    if instrument.better:
        yield f"{instrument.better.capitalize()} is better."
    for rule in instrument.alerts:
        edges = [(">=", rule.at_least), ("<=", rule.at_most)]
        when = " and ".join(f"{sign} {edge:g}" for sign, edge in edges if edge is not None)
        yield f"Alert ({rule.kind}) if {rule.item or rule.score} {when}"


def _item(item: Item, language: Language) -> Iterator[str]:
    """Yield the lines that describe one item: its range, condition, question and options."""
    when = item.when
    only = f", only if {when.item} is {' or '.join(map(str, when.values))}" if when else ""
    only += f", only for a {' or '.join(item.respondents)}" if item.respondents else ""
    span = f", {item.values[0]}-{item.values[-1]}" if item.has_value else ""
    span += f" {_plain(item.unit_label, language)}" if item.unit_label else ""
    span += f", decimals: {item.decimals}" if item.decimals else ""
    yield f"{item.id} ({item.kind}{span}{only})"
    yield f"  {_plain(item.ask, language)}"
    options = kind_of(item).options()
    entries: list[tuple[object, Text | None]] = [(each.value, each.label) for each in options]
    entries += [(item.min, item.low), (item.max, item.high)]
    entries += [("-", text) for text in kind_of(item).entries().values() if not options]
    yield from (f"    {mark} {_plain(text, language)}" for mark, text in entries if text)
    yield from (f"  {o.value} ends in grade {o.grade}" for o in options if o.grade is not None)


def _band(band: Band) -> str:
    """Describe a band by its id and its lower edge."""
    return f"{band.id} from {band.at_least:g}"


def _plain(text: Text, language: Language) -> str:
    """Return the text in this language on one line, without its marks for bold."""
    return " ".join(text.to(language).replace("**", "").split())
