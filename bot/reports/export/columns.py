"""The columns of an export, with what a codebook says of each. Every table is made from these."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Generic, Literal, TypeVar

from bot.instruments.comparable import by_scale, same_scale
from bot.instruments.describe import RESPONDENTS, Describer
from bot.instruments.item import Item
from bot.instruments.kinds.base import kind_of
from bot.instruments.model import Instrument
from bot.instruments.scoring import band_of
from bot.language import LANGUAGES, N_
from bot.reports.export.dataset import OLDEST, Dataset, Record
from bot.reports.result import ORIGINS
from bot.reports.rules import rule_words, scale_of

Cell = str | int | float | dt.date | None
Labels = dict[str | float, str]
_Source = TypeVar("_Source")

# Words that SPSS or REDCap keep for themselves.
RESERVED = re.compile(r"all|and|by|eq|ge|gt|le|lt|ne|not|or|to|with|record_id|redcap_.*")
_LONGEST_NAME = 56


@dataclass(frozen=True)
class Column(Generic[_Source]):
    """A column of a table, which reads its cell from what the row is about."""

    name: str
    label: str
    kind: Literal["text", "integer", "decimal", "moment", "date"]
    read: Callable[[_Source], Cell]
    labels: Labels = field(default_factory=dict)
    scale: tuple[float, float] | None = None
    is_choice: bool = False  # every value that it can hold has a label
    unrated: tuple[int, ...] = ()
    note: str = ""
    decimals: int = 2  # that a decimal column shows


@dataclass(frozen=True)
class Form:
    """The editions of one flow that are on one scale, and so share their columns."""

    name: str
    instrument: Instrument
    columns: list[Column[Record]]
    editions: frozenset[str] = frozenset()

    def holds(self, record: Record) -> bool:
        """Whether this record's answers belong in this form's columns."""
        other = record.result.instrument
        if self.editions:
            return other.edition in self.editions
        return same_scale(other, self.instrument)


class Names:
    """Hands out names that Excel, SPSS and REDCap all accept, each once."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self.taken = set(taken)

    def take(self, wanted: str) -> str:
        """Reserve and return a column name like `wanted`: cut if long, and numbered if taken."""
        name = stem = re.sub("_+", "_", wanted)[:_LONGEST_NAME].rstrip("_")
        number = 1
        while name in self.taken:
            number += 1
            name = f"{stem}_{number}"
        self.taken.add(name)
        return name


def sitting_columns(dataset: Dataset) -> list[Column[Record]]:
    """Return the columns that every result has, such as its patient, status and dates."""
    _ = dataset.words

    def text(name: str, label: str, labels: Labels | None = None) -> Column[Record]:
        """Make a text column that reads the result's attribute of this name."""

        def read(record: Record) -> Cell:
            return str(getattr(record.result, name))

        return Column(name, label, "text", read, labels or {}, is_choice=bool(labels))

    def yes_or_no(name: str, label: str, read: Callable[[Record], bool]) -> Column[Record]:
        labels: Labels = {0: _("No"), 1: _("Yes")}
        return Column(name, label, "integer", lambda r: int(read(r)), labels, is_choice=True)

    def clock(at: dt.datetime | None) -> Cell:
        """Return the local time without its zone, or None."""
        return dataset.local(at).replace(tzinfo=None) if at else None

    zone = _("Time zone: {zone}", zone=dataset.zone)
    when: list[Column[Record]] = [
        Column("started", _("Started"), "moment", lambda r: clock(r.result.started_at), note=zone),
        Column("ended", _("Ended"), "moment", lambda r: clock(r.result.ended_at), note=zone),
    ]
    variant: Column[Record] = Column(
        "variant",
        _("Variant, where a flow changed without a new version"),
        "integer",
        lambda r: dataset.variants.get(r.result.instrument.edition),
    )
    consent: Column[Record] = Column(
        "consent_version",
        _("Version of the clinic’s consent text that was agreed to"),
        "integer",
        lambda r: r.consent_version,
    )
    statuses: Labels = {
        "completed": _("Finished and sent"),
        "in_progress": _("Not yet sent"),
        "incomplete": _("Closed as incomplete"),
    }
    return [
        Column("sitting", _("Response number"), "text", lambda r: dataset.sitting(r.result)),
        Column("interview", _("Interview"), "text", lambda r: dataset.interview(r.result)),
        text("patient", _("Patient")),
        Column("flow", _("Instrument"), "text", lambda r: r.result.instrument.id),
        Column("version", _("Version"), "integer", lambda r: r.result.instrument.version),
        *([variant] if dataset.variants else []),
        Column("wording", _("Wording"), "text", lambda r: r.wording),
        text("status", _("Status"), statuses),
        text("origin", _("Origin"), {k: _(name) for k, name in ORIGINS.items()}),
        text("respondent", _("Who answered"), {k: _(name) for k, name in RESPONDENTS.items()}),
        text("language", _("Language"), dict(LANGUAGES.items())),
        text("time_point", _("Time point")),
        Column(
            "day", _("Days since the patient’s first questionnaire"), "integer", lambda r: r.day
        ),
        *([] if dataset.deidentified else when),
        yes_or_no("prorated", _("Prorated"), lambda r: r.is_prorated),
        yes_or_no("pictures", _("Asked with pictures"), lambda r: r.result.pictures),
        text("rater", _("Rater")),
        *([consent] if dataset.has_consent_text else []),
    ]


def forms_of(dataset: Dataset) -> list[Form]:
    """Return a form of item and score columns for each scale of each flow in the export.

    Columns take their item's or score's id, with the flow's or version's if it is shared.
    """
    # The newest of a flow's scales comes first, and keeps the plain names.
    scales = by_scale(dataset.editions)
    scales.sort(key=lambda s: (s[0].id, -s[0].version, -dataset.editions.index(s[-1])))
    found = [(same, _merged(dataset, same)) for same in scales]
    ids = {(same[0].id, column.name) for same, own in found for column in own}
    fixed = [column.name for column in sitting_columns(dataset)]
    uses = Counter([*(name for _flow, name in ids), *fixed])
    names = Names([*fixed, *(f"{same[0].id}_complete" for same in scales)])
    forms: list[Form] = []
    for same, own in found:
        flow = same[-1].id
        suffix = ""
        if any(form.instrument.id == flow for form in forms):
            variant = dataset.variants.get(same[-1].edition)
            suffix = f"_v{same[-1].version}" + (f"_{variant}" if variant else "")
        columns = []
        for column in own:
            is_shared = uses[column.name] > 1 and not f"{column.name}_".startswith(f"{flow}_")
            prefix = f"{flow}_" if is_shared or RESERVED.fullmatch(column.name) else ""
            label = " · ".join(filter(None, [column.label, dataset.variant_note(same[-1])]))
            name = names.take(prefix + column.name + suffix)
            columns.append(replace(column, name=name, label=label))
        editions = frozenset(each.edition for each in same)
        forms.append(Form(flow + suffix, same[-1], columns, editions))
    return forms


def _merged(dataset: Dataset, editions: list[Instrument]) -> list[Column[Record]]:
    """Return one list of item and score columns that covers all these editions of a flow.

    The newest edition's words win. Columns, values and ranges that only older ones had are added.
    """
    merged: dict[str, Column[Record]] = {}
    for instrument in reversed(editions):
        for old in _columns(dataset, instrument):
            new = merged.get(old.name, old)
            ends = [*(old.scale or ()), *(new.scale or ())]
            merged[old.name] = replace(
                new,
                kind=max(old.kind, new.kind, key=["integer", "decimal", "date", "text"].index),
                decimals=max(old.decimals, new.decimals),
                labels=new.labels | {k: v for k, v in old.labels.items() if k not in new.labels},
                scale=(min(ends), max(ends)) if ends else None,
                is_choice=old.is_choice and new.is_choice,
                unrated=tuple(sorted({*old.unrated, *new.unrated})),
            )
    return list(merged.values())


def _columns(dataset: Dataset, instrument: Instrument) -> Iterator[Column[Record]]:
    """Yield a column for each of the instrument's scored items, scores and scores' bands."""
    _ = dataset.words
    describe = Describer(instrument, _, "clinician")
    name = describe.label(instrument.name)

    def scored(key: str) -> Callable[[Record], Cell]:
        return lambda record: record.scores.get(key)

    for item in instrument.scored_items:
        if not dataset.withholds(item):
            yield from _item_columns(dataset, describe, item)
    for score in instrument.scores:
        label = f"{name} · {describe.label(score.name)}"
        decimals = instrument.decimals_of(score)
        yield Column(
            score.id,
            label,
            "decimal" if decimals else "integer",
            scored(score.id),
            scale=scale_of(instrument, score),
            note=rule_words(instrument, score, _),
            decimals=decimals,
        )
        if score.band_id:
            bands: Labels = {band.id: describe.label(band.label) for band in score.bands}
            label = _("{score} (band)", score=label)
            yield Column(score.band_id, label, "text", scored(score.band_id), bands, is_choice=True)


def _item_columns(dataset: Dataset, describe: Describer, item: Item) -> list[Column[Record]]:
    """Return an item's column. Several choices also have one for each option: 1 if ticked."""
    _ = dataset.words
    instrument = describe.instrument
    names = [describe.label(instrument.name), item.icf, describe.label(item.name)]
    label = " · ".join(dict.fromkeys(filter(None, names)))
    note = item.ask.to(_.language).replace("**", "")
    column: Column[Record] = Column(item.id, label, "text", lambda r: r.cell(item.id), note=note)
    match item.kind:
        case "text":
            return [column]
        case "date":
            return [replace(column, kind="date", read=partial(_date_cell, item))]
        case "several":
            options = {each.code: describe.label(each.label) for each in item.options}
            ticks: list[Column[Record]] = [
                Column(
                    f"{item.id}__{code.replace('-', 'minus')}",
                    f"{label} · {words}",
                    "integer",
                    partial(_tick_cell, item, code),
                    {0: _("No"), 1: _("Yes")},
                    is_choice=True,
                )
                for code, words in options.items()
            ]
            return [replace(column, labels=dict(options.items())), *ticks]
        case "measure":
            unit = f" ({describe.label(item.unit_label)})" if item.unit_label else ""
            column = replace(column, label=label + unit, scale=(item.min, item.max))
            kind: Literal["decimal", "integer"] = "decimal" if item.decimals else "integer"
            return [replace(column, kind=kind, decimals=item.decimals)]
    labels = value_labels(dataset, instrument, item)
    return [
        replace(
            column,
            kind="integer",
            labels=dict(labels.items()),
            scale=(item.values[0], item.values[-1]),
            is_choice=all(value in labels for value in item.values),
            unrated=tuple(option.value for option in instrument.unrated),
        )
    ]


def _date_cell(item: Item, record: Record) -> Cell:
    """Return the date that was given for an item, or None."""
    written = record.result.written.get(item.id)
    return dt.date.fromisoformat(written) if written else None


def _tick_cell(item: Item, code: str, record: Record) -> Cell:
    """Return 1 if this option was ticked, 0 if it was not, and None if there is no answer."""
    ticks = record.answers.get(item.id)
    return int(code in ticks) if isinstance(ticks, list) else None


def value_labels(dataset: Dataset, instrument: Instrument, item: Item) -> dict[float, str]:
    """Return the codebook's label for each of the item's values that has one."""
    describe = Describer(instrument, dataset.words, "clinician")
    texts = {option.value: option.label for option in item.options} | kind_of(item).value_labels()
    if instrument.item_bands and not item.options:
        bands = {value: band_of(instrument.item_bands, value) for value in item.values}
        texts = {value: band.label for value, band in bands.items() if band}
    texts |= {option.value: option.label for option in instrument.unrated}
    labels = {value: describe.label(text) for value, text in sorted(texts.items())}
    if dataset.is_grouped(item):
        labels[OLDEST] = dataset.words(N_("{n} or over"), n=OLDEST)
    return labels
