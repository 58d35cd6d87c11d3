"""The table with a row for each patient: what a row holds, and its columns."""

import datetime as dt
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from bot.instruments.describe import RESPONDENTS, Describer
from bot.instruments.item import Role
from bot.instruments.model import Instrument
from bot.instruments.scoring import Number
from bot.language import N_, Words
from bot.reports.export.columns import Cell, Column, Labels, Names
from bot.reports.rules import rule_words, scale_of

Status = Literal["done", "late", "missed", "declined", "withdrawn", "died", "not_yet_due"]
View = Role | None  # a point of view. The mRS counts once, and so has none

STATUSES: dict[Status, str] = {
    "done": N_("Answered on time"),
    "late": N_("Answered outside the window"),
    "missed": N_("Not answered"),
    "declined": N_("Declined to answer"),
    "withdrawn": N_("Withdrew, or the plan was stopped"),
    "died": N_("Died"),
    "not_yet_due": N_("Not yet due"),
}
# A time point has the first of these that any of its questionnaires has.
_PRECEDENCE = ("done", "late", "died", "not_yet_due", "withdrawn", "declined", "missed")
_ROLES: tuple[Role, ...] = ("patient", "caregiver", "clinician")


class Scored(NamedTuple):
    """The scores that count at a time point. The grade of a death has no date and no day."""

    scores: Mapping[str, Number]
    date: dt.date | None = None
    day: int | None = None  # since the plan's start


class Standing(NamedTuple):
    """How a patient stands on one questionnaire at one time point."""

    status: Status
    views: dict[View, Scored | None]  # None for the view that was due, if it has no answer
    deciding: Scored | None  # the answer that makes it done or late


@dataclass(slots=True)
class PatientRow:
    """One patient's fields and time points."""

    patient: str  # their ID, or its pseudonym
    fields: dict[str, str] = field(default_factory=dict)
    points: dict[str, dict[str, Standing]] = field(default_factory=dict)  # and then by flow
    consents: dict[Role, int] = field(default_factory=dict)  # the newest version that was agreed to

    def standing(self, point: str, flow: str | None = None) -> Standing | None:
        """Return how they stand on a flow or, with none, on the one that decides the time point."""
        by_flow = self.points.get(point, {})
        return by_flow.get(flow) if flow else min(by_flow.values(), key=_precedence, default=None)


def _precedence(standing: Standing) -> tuple[int, dt.date]:
    """Return the sort key that puts first the questionnaire that decides a time point."""
    date = standing.deciding.date if standing.deciding else None
    return _PRECEDENCE.index(standing.status), date or dt.date.max


@dataclass(frozen=True)
class PatientTable:
    """Everything that an export with a row for each patient holds."""

    rows: list[PatientRow]
    fields: list[str]
    time_points: list[str]  # in order
    instruments: list[Instrument]
    words: Words
    has_dates: bool
    has_consent_text: bool = False


def field_columns(table: PatientTable) -> list[Column[PatientRow]]:
    """Return a column for each of the clinic's fields, under the field's own name."""

    def reader(name: str) -> Callable[[PatientRow], Cell]:
        return lambda row: row.fields.get(name)

    return [Column(name, name, "text", reader(name)) for name in table.fields]


def consent_columns(table: PatientTable) -> list[Column[PatientRow]]:
    """Return the versions of the clinic's consent text that were agreed to, if it has one."""
    _ = table.words
    label = _("Version of the clinic’s consent text that was agreed to")

    def column(name: str, role: Role) -> Column[PatientRow]:
        whose = f"{label} · {_(RESPONDENTS[role])}"
        return Column(name, whose, "integer", lambda row: row.consents.get(role))

    both = [column("consent_version", "patient"), column("consent_version_caregiver", "caregiver")]
    return both if table.has_consent_text else []


def time_point_columns(table: PatientTable) -> list[Column[PatientRow]]:
    """Return each time point's status and day, and then its questionnaires' columns."""
    in_use = {
        (point, flow, view)
        for row in table.rows
        for point, by_flow in row.points.items()
        for flow, standing in by_flow.items()
        for view in standing.views
    }
    uses = Counter(score.id for each in table.instruments for score in each.scores)
    shared = {name for name, n in uses.items() if n > 1}
    found: list[Column[PatientRow]] = []
    for point in table.time_points:
        found += _overall_columns(table, point)
        for instrument in table.instruments:
            views = [view for view in (None, *_ROLES) if (point, instrument.id, view) in in_use]
            found += _flow_columns(table, point, instrument, views, shared) if views else ()
    names = Names()
    return [replace(column, name=names.take(column.name)) for column in found]


def _overall_columns(table: PatientTable, point: str) -> Iterator[Column[PatientRow]]:
    """Yield the columns that speak for a whole time point."""
    _ = table.words

    def deciding(row: PatientRow) -> Scored | None:
        standing = row.standing(point)
        return standing.deciding if standing else None

    note = _(
        "The first of these that any questionnaire of the time point has: {statuses}. "
        "Empty if nothing was planned or answered.",
        statuses=", ".join(_PRECEDENCE),
    )
    yield replace(_status_column(_, point, None, point), note=note)
    yield from _day_columns(table, "", point, point, deciding)


def _flow_columns(
    table: PatientTable, point: str, instrument: Instrument, views: list[View], shared: set[str]
) -> Iterator[Column[PatientRow]]:
    """Yield a questionnaire's status at a time point, and each point of view's scores and day.

    A score whose id is in `shared` is named after its flow too.
    """
    _ = table.words
    flow = instrument.id
    describe = Describer(instrument, _, "clinician")
    about = f"{point} · {describe.label(instrument.name)}"
    plain = next((role for role in _ROLES if instrument.is_for(role)), None)

    def answer(view: View) -> Callable[[PatientRow], Scored | None]:
        return lambda row: found.views.get(view) if (found := row.standing(point, flow)) else None

    def scored(view: View, key: str) -> Callable[[PatientRow], Cell]:
        read = answer(view)
        return lambda row: found.scores.get(key) if (found := read(row)) else None

    yield _status_column(_, point, flow, about)
    for view in views:
        ending = point if view in (None, plain) else f"{point}_{view}"
        whose = f"{about} · {_(RESPONDENTS[view])}" if view else about
        for score in instrument.scores:
            yield Column(
                f"{flow}_{score.id}_{ending}" if score.id in shared else f"{score.id}_{ending}",
                f"{whose} · {describe.label(score.name)}",
                "decimal" if instrument.decimals_of(score) else "integer",
                scored(view, score.id),
                {} if score.on_death is None else {score.on_death: _("Died")},
                scale=_with_death(scale_of(instrument, score), score.on_death),
                note=rule_words(instrument, score, _),
                decimals=instrument.decimals_of(score),
            )
        yield from _day_columns(table, f"{flow}_", ending, whose, answer(view))


def _with_death(scale: tuple[float, float] | None, grade: int | None) -> tuple[float, float] | None:
    """Return a score's range, widened to the grade of a death if it has one."""
    return (scale[0], max(scale[1], grade)) if scale and grade else scale


def _status_column(_: Words, point: str, flow: str | None, about: str) -> Column[PatientRow]:
    """Make the column of a time point's status, on one flow or on all."""

    def read(row: PatientRow) -> Cell:
        standing = row.standing(point, flow)
        return standing.status if standing else None

    name = f"{flow}_status_{point}" if flow else f"status_{point}"
    labels: Labels = {status: _(words) for status, words in STATUSES.items()}
    label = _("Status")
    return Column(name, f"{about} · {label}", "text", read, labels, is_choice=True)


def _day_columns(
    table: PatientTable,
    prefix: str,
    ending: str,
    about: str,
    answer: Callable[[PatientRow], Scored | None],
) -> Iterator[Column[PatientRow]]:
    """Yield the column of an answer's day and, unless the table is de-identified, of its date."""
    _ = table.words

    def day(row: PatientRow) -> Cell:
        found = answer(row)
        return found.day if found else None

    def date(row: PatientRow) -> Cell:
        found = answer(row)
        return found.date.isoformat() if found and found.date else None

    label = _("Days from the plan’s start")
    note = _("With no plan, from the patient’s first result. For the 90-day mRS, from the stroke.")
    yield Column(f"{prefix}day_{ending}", f"{about} · {label}", "integer", day, note=note)
    if table.has_dates:
        label = _("Date")
        yield Column(f"{prefix}date_{ending}", f"{about} · {label}", "text", date)
