"""Protocols: which flows are asked on which days, counted from a first day."""

import calendar
import datetime as dt
import hashlib
import heapq
import itertools
import re
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import AfterValidator, Field, model_validator

from bot.clinic.interviews.further_questions import Rule, When
from bot.errors import RefusedError
from bot.instruments.item import Frozen, Id, Role, Text
from bot.instruments.loader import Library, YamlFile, yaml_files
from bot.language import N_, Words, simplified
from bot.resources import FLOWS

Start = Literal["discharge", "stroke", "admission", "enrolment"]

_PERIOD = re.compile(r"([0-9]{1,3}) ?(d|days?|w|weeks?|m|months?|天|周|个月)")
_CHINESE_UNITS = {"天": "d", "周": "w", "个月": "m"}


def clean_period(text: str, least: int = 1) -> str:
    """Return a typed period as it is stored, such as `10d`, `2w` or `3m`, or refuse it."""
    found = _PERIOD.fullmatch(simplified(unicodedata.normalize("NFKC", text[:40])).strip().lower())
    if found is None or int(found[1]) < least:
        raise RefusedError(N_("Write a period as days, weeks or months, such as 10d, 2w or 3m."))
    return f"{int(found[1])}{_CHINESE_UNITS.get(found[2], found[2][0])}"


def period_words(period: str, _: Words) -> str:
    """Return a stored period in words, such as "2 weeks"."""
    n = int(period[:-1])
    unit = period[-1]
    if unit == "m":
        return _.plural("{n} month", "{n} months", n)
    if unit == "w":
        return _.plural("{n} week", "{n} weeks", n)
    return _.plural("{n} day", "{n} days", n)


def in_days(time_point: str) -> str:
    """Return a time point with its weeks as days, so that `4w` and `28d` compare as equal."""
    if time_point.endswith("w"):
        return f"{7 * int(time_point[:-1])}d"
    return "0d" if time_point == "0m" else time_point


def day_after(start: dt.date, period: str, sign: int = 1) -> dt.date:
    """Return the day that is one period after `start`, or with a `sign` of -1, before it.

    Months are the calendar's: a month after 31 January is the last day of February.
    """
    n = sign * int(period[:-1])
    unit = period[-1]
    if unit != "m":
        return start + dt.timedelta(days=n * 7 if unit == "w" else n)
    year, month = divmod(start.year * 12 + start.month - 1 + n, 12)
    return dt.date(year, month + 1, min(start.day, calendar.monthrange(year, month + 1)[1]))


def length_in_days(period: str) -> int:
    """Return the length of a period that has no first day. A month counts as 30 days."""
    return int(period[:-1]) * {"d": 1, "w": 7, "m": 30}[period[-1]]


def _period(least: int) -> AfterValidator:
    """Return a validator that cleans a period of at least this many units."""

    def check(text: str) -> str:
        """Return the period cleaned, or raise `ValueError` if it is not valid."""
        try:
            return clean_period(text, least)
        except RefusedError as error:
            raise ValueError(str(error)) from None

    return AfterValidator(check)


class Occurrence(NamedTuple):
    """One day on which a schedule asks for some flows."""

    day: dt.date
    time_point: str
    flows: tuple[str, ...]


class Leeway(Frozen):
    """How long before and after its day a time point's window is open."""

    before: Annotated[str, _period(0)] = "0d"
    after: Annotated[str, _period(0)] = "0d"


class Step(Frozen):
    """Flows to ask `at` some time points, `every` period, or `when` a result is in a range."""

    flows: tuple[Id, ...] = Field(min_length=1)
    at: tuple[Annotated[str, _period(0)], ...] = ()
    every: Annotated[str, _period(1)] | None = None
    until: Annotated[str, _period(1)] | None = None
    window: Leeway | None = None  # else it reaches half-way to each neighbour
    counts_from: Start | None = None  # else the protocol's
    by: Role | None = None  # else whoever is chosen when the protocol is started
    when: When | None = None
    at_most_every: Annotated[str, _period(1)] | None = None  # with `when`; else once a day

    @model_validator(mode="after")
    def _says_when(self) -> Self:
        """Refuse a step unless it has `at`, `every` with or without `until`, or `when`."""
        if self.when:
            if self.at or self.every or self.until or self.window or self.counts_from:
                raise ValueError("a step with 'when' takes only flows, by and at_most_every")
        elif self.at_most_every:
            raise ValueError("'at_most_every' goes with 'when'")
        elif bool(self.at) == bool(self.every) or (self.until and not self.every):
            raise ValueError("give either 'at', or 'every' with or without 'until'")
        return self

    @classmethod
    def of_rule(cls, rule: Rule) -> "Step":
        """Return the step that a running schedule's rule stands for."""
        rest = f"{rule.rest_days}d" if rule.rest_days % 7 else f"{rule.rest_days // 7}w"
        return cls.model_construct(
            flows=rule.flows, by=rule.role, when=rule.when, at_most_every=rest
        )

    def occurrences(self, start: dt.date) -> Iterator[Occurrence]:
        """Yield the days on which this step asks, in order, counted from `start`."""
        points: Iterable[str] = sorted(self.at, key=lambda point: day_after(start, point))
        every = self.every
        if every:
            points = (f"{int(every[:-1]) * times}{every[-1]}" for times in itertools.count(1))
        for point in points:
            day = day_after(start, point)
            if self.until and day > day_after(start, self.until):
                return
            yield Occurrence(day, point, self.flows)


class Part(NamedTuple):
    """The steps of a protocol that share a starting day and a role. They make one schedule."""

    counts_from: Start
    role: Role | None
    steps: list[Step]


class Protocol(Frozen):
    """A named plan of steps, each counted from a day in the patient's record."""

    id: Id
    title: Text
    counts_from: Start = "discharge"
    steps: tuple[Step, ...] = Field(min_length=1, max_length=100)

    def parts(self, role: Role | None = None) -> list[Part]:
        """Return the steps by starting day and role. `role` is for those that name none.

        Steps that depend on a result are left out. If there are no others, one part has no steps.
        """
        found: dict[tuple[Start, Role | None], list[Step]] = {}
        for step in (each for each in self.steps if not each.when):
            key = step.counts_from or self.counts_from, step.by or role
            plain = step.model_copy(update={"counts_from": None, "by": None})
            found.setdefault(key, []).append(plain)
        parts = [Part(start, by, steps) for (start, by), steps in found.items()]
        return parts or [Part("enrolment", role, [])]

    def rules(self, role: Role | None = None) -> list[Rule]:
        """Return the steps that depend on a result. `role` is for those that name none."""
        return [
            Rule(
                when=step.when,
                flows=step.flows,
                role=step.by or role,
                rest_days=length_in_days(step.at_most_every or "1d"),
            )
            for step in self.steps
            if step.when
        ]

    @property
    def version(self) -> str:
        """A hash of what it asks and when. Its title is no part of that."""
        asked = self.model_dump_json(include={"counts_from", "steps"}, exclude_defaults=True)
        return hashlib.sha256(asked.encode()).hexdigest()[:16]


def occurrences(steps: Iterable[Step], start: dt.date, since: dt.date) -> Iterator[Occurrence]:
    """Return the steps' occurrences on or after `since`, in order. The iterator may be endless."""
    merged = heapq.merge(*(step.occurrences(start) for step in steps), key=lambda each: each.day)
    return (each for each in merged if each.day >= since)


def all_protocols(library: Library, own_folder: Path | None) -> dict[str, Protocol]:
    """Load and check the shipped protocols and a clinic's own, and return them by id."""
    found: dict[str, Protocol] = {}
    for folder in filter(None, (FLOWS, own_folder)):
        for path in yaml_files(folder / "protocols"):
            if path.stem in found:
                raise RefusedError(f"{path}: there is already a protocol called '{path.stem}'")
            found[path.stem] = load_protocol(path, library)
    return found


def can_be_met(when: When, library: Library) -> bool:
    """Return whether a condition names a known instrument, some result of which meets it."""
    known = library.instruments([when.flow]) if when.flow in library.paths else []
    return any(each.id == when.flow and when.can_hold(each) for each in known)


def load_protocol(path: Path, library: Library) -> Protocol:
    """Load a protocol's file, refusing a wrong id or a flow that its step cannot ask."""
    file = YamlFile(path)
    protocol = file.parse(Protocol)
    if protocol.id != path.stem:
        cause = f"the file of protocol '{protocol.id}' must be called {protocol.id}.yaml"
        raise file.refusal(("id",), cause)
    for number, step in enumerate(protocol.steps):
        if step.when and not can_be_met(step.when, library):
            cause = f"no result of '{step.when.flow}' could meet this: check the ids and the range"
            raise file.refusal(("steps", number, "when"), cause)
        for index, flow in enumerate(step.flows):
            place = ("steps", number, "flows", index)
            if flow not in library.paths:
                raise file.refusal(place, f"'{flow}' is not a known flow")
            for each in library.instruments([flow]):
                if step.by and not each.is_for(step.by):
                    raise file.refusal(place, f"'{each.id}' has no questions for a {step.by}")
                if not (step.by or each.is_for("patient") or each.is_for("caregiver")):
                    cause = f"'{each.id}' is for clinicians alone: give its step 'by: clinician'"
                    raise file.refusal(place, cause)
    return protocol
