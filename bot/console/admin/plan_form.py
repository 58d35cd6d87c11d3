"""The plan editor's form: its rows as they were typed, and the steps that they stand for."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields, replace
from decimal import Decimal
from typing import Any, Self, get_args

from bot.channels.web.visit import Visit
from bot.clinic import people
from bot.clinic.editions import asked_by
from bot.clinic.follow_up.assignments import checked_flows
from bot.clinic.follow_up.protocols import (
    Leeway,
    Protocol,
    Start,
    Step,
    can_be_met,
    clean_period,
    in_days,
    length_in_days,
    period_words,
)
from bot.clinic.interviews.further_questions import When
from bot.clinic.transaction import Work
from bot.errors import FieldError, RefusedError
from bot.instruments.item import Role, Text
from bot.language import N_, Language, Words, written_as

MAX_ROWS = 20  # in each of the two tables
MAX_POINTS = 24
MAX_TITLE = 60
MAX_YEARS = 10
_ROLES: dict[str, Role] = {role: role for role in get_args(Role)}
_STARTS: dict[str, Start] = {start: start for start in get_args(Start)}


@dataclass(frozen=True)
class Row:
    """One row of either table, as text. Its fields are sent as `step3-every`, `rule0-subject`."""

    flows: tuple[str, ...] = ()
    by: str = ""
    counts_from: str = ""
    at: str = ""
    every: str = ""
    until: str = ""
    before: str = ""
    after: str = ""
    subject: str = ""  # of a condition, such as emotion.score.emotion_score
    at_least: str = ""
    at_most: str = ""
    at_most_every: str = ""

    @property
    def is_blank(self) -> bool:
        """Whether nothing is filled in but the lists that always have a choice."""
        return replace(self, by="", counts_from="") == Row()

    @classmethod
    def of(cls, step: Step, protocol: Protocol, _: Words) -> Self:
        """Return the row that shows a step."""
        when = step.when

        def worded(period: str | None) -> str:
            """Return a period in words that can be typed back, or "" for none."""
            return period_words(period, _) if period else ""

        kind = "score" if when and when.score else "item"
        return cls(
            flows=step.flows,
            by=step.by or "",
            counts_from=step.counts_from or protocol.counts_from,
            at=", ".join(map(worded, step.at)),
            every=worded(step.every),
            until=worded(step.until),
            before=worded(step.window.before) if step.window else "",
            after=worded(step.window.after) if step.window else "",
            subject=f"{when.flow}.{kind}.{when.score or when.item}" if when else "",
            at_least=_shown(when.at_least if when else None),
            at_most=_shown(when.at_most if when else None),
            at_most_every=worded(step.at_most_every),
        )


def _shown(number: float | None) -> str:
    """Write a number for its box, with no exponent or trailing zeros. None is ""."""
    return "" if number is None else f"{Decimal(str(number)).normalize():f}"


@dataclass(frozen=True)
class PlanForm:
    """A plan as it stands in the editor. `title` is in the editor's own language."""

    title: str = ""
    other_title: str = ""
    steps: tuple[Row, ...] = ()
    rules: tuple[Row, ...] = ()

    @classmethod
    def of(cls, protocol: Protocol, _: Words) -> Self:
        """Return the form that shows a plan."""
        title = protocol.title.to(_.language)
        other = protocol.title.en if written_as(_.language) == "zh" else protocol.title.zh
        rows = [Row.of(step, protocol, _) for step in protocol.steps]
        return cls(
            title,
            "" if protocol.title.en == protocol.title.zh else other,
            tuple(each for each in rows if not each.subject),
            tuple(each for each in rows if each.subject),
        )

    @classmethod
    def sent_in(cls, visit: Visit) -> Self:
        """Return the form as it was sent, without its blank rows and those marked for removal."""
        steps = tuple(_rows(visit, "step"))
        rules = tuple(_rows(visit, "rule"))
        return cls(visit.text("title"), visit.text("other_title"), steps, rules)

    def checked_title(self, language: Language) -> Text:
        """Return the plan's name, which serves both languages if there is only one. Refuse none."""
        own = _name("title", self.title)
        other = _name("other_title", self.other_title)
        if not (own or other):
            raise FieldError("title", N_("Give the plan a name."))
        en, zh = (other, own) if written_as(language) == "zh" else (own, other)
        return Text(en=en or zh, zh=zh or en)

    def checked_steps(self, work: Work) -> list[Step]:
        """Return the steps of both tables, or refuse and name the field at fault."""
        for table, rows in (("step", self.steps), ("rule", self.rules)):
            if len(rows) > MAX_ROWS:
                cause = N_("A table has at most {n} rows.")
                raise FieldError(f"{table}{MAX_ROWS}-flows", cause, n=MAX_ROWS)
        steps = [_dated(work, row, f"step{n}-") for n, row in enumerate(self.steps)]
        steps += [_conditional(work, row, f"rule{n}-") for n, row in enumerate(self.rules)]
        if not steps:
            raise FieldError("step0-flows", N_("Choose at least one questionnaire."))
        return steps


def _rows(visit: Visit, table: str) -> Iterator[Row]:
    """Yield the filled rows of one table. A copied file may have as many as a protocol can."""
    for n in range(100):
        prefix = f"{table}{n}-"
        typed: dict[str, Any] = {e.name: visit.text(prefix + e.name).strip() for e in fields(Row)}
        typed["flows"] = tuple(visit.texts(prefix + "flows"))
        row = Row(**typed)
        if not (row.is_blank or visit.text(prefix + "remove")):
            yield row


@contextmanager
def _beside(field: str) -> Iterator[None]:
    """Make a refusal in the block show beside this field."""
    try:
        yield
    except RefusedError as error:
        raise FieldError(field, error.message, **error.values) from None


def _name(field: str, typed: str) -> str:
    """Return a typed name on one line, or refuse one that is too long."""
    name = people.one_line(typed[: 10 * MAX_TITLE])
    if len(name) > MAX_TITLE or len(typed) > 10 * MAX_TITLE:
        raise FieldError(field, N_("A name has at most {n} characters."), n=MAX_TITLE)
    return name


def _period(field: str, typed: str, least: int = 1) -> str | None:
    """Return a typed period, or None if it is empty. A bare 0 needs no unit."""
    if not typed:
        return None
    with _beside(field):
        period = clean_period("0d" if typed == "0" else typed, least)
        if length_in_days(period) > 366 * MAX_YEARS:
            raise RefusedError(N_("A period is at most {n} years."), n=MAX_YEARS)
    return period


def _flows(work: Work, row: Row, prefix: str) -> tuple[str, ...]:
    """Return a row's questionnaires, or refuse any that its respondent cannot be asked."""
    with _beside(prefix + "flows"):
        if any(flow not in work.clinic.library.paths for flow in row.flows):
            raise RefusedError(N_("The clinic no longer has one of these questionnaires."))
        return tuple(checked_flows(work, list(row.flows), _ROLES.get(row.by)))


def _dated(work: Work, row: Row, prefix: str) -> Step:
    """Return the step of a row that is asked on certain days, or refuse the field at fault.

    A row has either time points or a period, and only one with a period may have an end.
    """
    flows = _flows(work, row, prefix)
    typed = [each.strip() for each in re.split("[,，、;；]", row.at, maxsplit=2 * MAX_POINTS)]
    if len(list(filter(None, typed))) > MAX_POINTS:
        raise FieldError(prefix + "at", N_("A step has at most {n} time points."), n=MAX_POINTS)
    points = filter(None, (_period(prefix + "at", each, 0) for each in typed))
    at = tuple({in_days(each): each for each in points}.values())
    every = _period(prefix + "every", row.every)
    until = _period(prefix + "until", row.until)
    if bool(at) == bool(every):
        raise FieldError(prefix + "at", N_("Fill in either the time points or how often."))
    if until and not every:
        raise FieldError(prefix + "until", N_("Only a step that repeats has an end."))
    if until and every and length_in_days(until) < length_in_days(every):
        raise FieldError(prefix + "until", N_("It would end before it is first asked."))
    before = _period(prefix + "before", row.before, 0)
    after = _period(prefix + "after", row.after, 0)
    return Step(
        flows=flows,
        at=at,
        every=every,
        until=until,
        window=Leeway(before=before or "0d", after=after or "0d") if before or after else None,
        counts_from=_STARTS.get(row.counts_from, "discharge"),
        by=_ROLES.get(row.by),
    )


def _number(field: str, typed: str) -> float | None:
    """Return a typed number, or None if it is empty."""
    text = unicodedata.normalize("NFKC", typed[:40])
    if text and not re.fullmatch(r"-?[0-9]{1,9}(\.[0-9]{1,4})?", text):
        raise FieldError(field, N_("Write a number, such as 7 or 4.5."))
    return float(text) if text else None


def _conditional(work: Work, row: Row, prefix: str) -> Step:
    """Return the step of a row that depends on a result, or refuse the field at fault.

    It refuses a condition that no result can meet, and a step that only asks the same people the
    same flow again.
    """
    subject = re.fullmatch(
        r"([a-z][a-z0-9_]{,39})\.(score|item)\.([a-z][a-z0-9_]{,39})", row.subject
    )
    if subject is None:
        raise FieldError(prefix + "subject", N_("Choose the result that it depends on."))
    at_least = _number(prefix + "at_least", row.at_least)
    at_most = _number(prefix + "at_most", row.at_most)
    if at_least is None and at_most is None:
        raise FieldError(prefix + "at_least", N_("Give a lowest value, a highest, or both."))
    never = FieldError(prefix + "at_least", N_("No result can have such a value."))
    if at_least is not None and at_most is not None and at_least > at_most:
        raise never
    flow, kind, name = subject.groups()
    when = When.model_validate({"flow": flow, kind: name, "at_least": at_least, "at_most": at_most})
    if not can_be_met(when, work.clinic.library):
        raise never
    flows = _flows(work, row, prefix)
    if asked_by(work, list(flows)) == {flow} and not row.by:
        raise FieldError(prefix + "flows", N_("That has just been answered. Choose another."))
    rest = _period(prefix + "at_most_every", row.at_most_every)
    return Step(flows=flows, by=_ROLES.get(row.by), when=when, at_most_every=rest)
