"""Works out one questionnaire's outcomes for a set of patients."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from sqlalchemy import ColumnElement

from bot.clinic.editions import instrument_of
from bot.clinic.follow_up.windows import is_rankin
from bot.clinic.outcomes.figures import Direction, Figure, ItemFigure, Paired, Recovery
from bot.clinic.outcomes.participants import participants
from bot.clinic.outcomes.placing import (
    ADMISSION,
    DISCHARGE,
    Participant,
    Placed,
    died_by_close,
    in_order,
    place,
)
from bot.clinic.thresholds import own_thresholds
from bot.clinic.transaction import Work
from bot.instruments.comparable import same_scale
from bot.instruments.item import Role
from bot.instruments.model import Instrument, Score
from bot.instruments.scoring import Number, score_on
from bot.instruments.thresholds import OwnThresholds, threshold_of

_ROLES: tuple[Role, ...] = ("patient", "caregiver", "clinician")
_Rated = dict[str, float]
_Value = tuple[Number, _Rated]


@dataclass(frozen=True)
class Period:
    """The days whose time points are counted. Both ends count, and either may be open."""

    since: dt.date | None = None
    until: dt.date | None = None

    def holds(self, day: dt.date) -> bool:
        """Whether the day is within the period."""
        return (self.since is None or day >= self.since) and (
            self.until is None or day <= self.until
        )


@dataclass(frozen=True)
class Outcomes:
    """One questionnaire's figures, in the order of score, point of view, group and time."""

    instrument: Instrument
    figures: list[Figure]  # with those at which someone was due and no one answered
    items: list[ItemFigure]
    other_scale: int  # results left out, because the options or scoring have changed since


@dataclass
class _Tally:
    """What is known of one score from one point of view, by time point and then by patient."""

    values: dict[str, dict[int, _Value]] = field(default_factory=lambda: defaultdict(dict))
    counted: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))  # in period
    missing: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    late: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))


def outcomes_of(
    work: Work,
    instrument: Instrument,
    whose: ColumnElement[bool],
    period: Period,
    groups: Mapping[int, str] | None = None,
) -> Outcomes:
    """Return a questionnaire's outcomes for the patients who match `whose`, with no access check.

    `groups` gives each patient's group by their id. A result counts if its day is in the period,
    and a missing one if the day on which it was due is. The first time point, from which change
    is measured, may lie before the period.
    """
    has_items = instrument.is_for("clinician") and not instrument.is_graded
    needs_items = has_items or any(each.missing == "rated" for each in instrument.scores)
    everyone = participants(work, instrument, whose, with_items=needs_items)
    other_scale = _drop_other_scales(work, instrument, everyone)
    today = work.now.astimezone(work.settings.zone).date()
    scores = [each for each in instrument.scores if each.rule != "count"]
    is_graded = is_rankin(instrument)
    tallies: dict[tuple[str, Role | None], _Tally] = defaultdict(_Tally)
    for who in everyone.values():
        for placed in place(who, today, is_rankin=is_graded):
            for score in scores:
                _count(tallies, score, who, placed, period, today)
    thresholds = own_thresholds(work)
    figures: list[Figure] = []
    items: list[ItemFigure] = []
    for score in scores:
        for role in _views_to_show(tallies, score):
            tally = tallies[score.id, role]
            figures += _figures(_Judge(instrument, score, thresholds), role, tally, groups)
            if has_items and role and score is instrument.headline:
                items += _item_figures(instrument, role, tally, groups)
    return Outcomes(instrument, figures, items, other_scale)


def _drop_other_scales(work: Work, instrument: Instrument, everyone: dict[int, Participant]) -> int:
    """Remove the results that are not on the questionnaire's present scale, and return how many."""
    editions = {result.edition for who in everyone.values() for result in who.results}
    other = {e for e in editions if not same_scale(instrument, instrument_of(work, e))}
    dropped = 0
    for who in everyone.values() if other else ():
        kept = [result for result in who.results if result.edition not in other]
        dropped += len(who.results) - len(kept)
        who.results = kept
    return dropped


def _count(
    tallies: dict[tuple[str, Role | None], _Tally],
    score: Score,
    who: Participant,
    placed: Placed,
    period: Period,
    today: dt.date,
) -> None:
    """Add one patient's time point to a score's tallies: as a value, as missing, or not at all."""
    point = placed.time_point
    is_rankin_grade = score.on_death is not None
    answered = set()
    for role, result in placed.on_time.items():
        value = result.scores.get(score.id)
        if value is not None:
            answered.add(role)
            tally = tallies[score.id, None if is_rankin_grade else role]
            tally.values[point][who.patient_id] = (value, result.rated)
            if period.holds(result.day):
                tally.counted[point].append(who.patient_id)
    due = placed.due
    if due is None or today <= due.window.closes or not answered.isdisjoint(due.roles):
        return
    is_in_period = period.holds(due.window.day)
    has_died = died_by_close(who, due, today)
    if has_died and score.on_death is not None:
        tally = tallies[score.id, None]
        tally.values[point][who.patient_id] = (score.on_death, {})
        tally.counted[point] += [who.patient_id] if is_in_period else []
    elif is_in_period and not (has_died or placed.status == "stopped"):
        for view in [None] if is_rankin_grade else due.roles:
            tallies[score.id, view].missing[point].append(who.patient_id)
            if placed.status == "late":
                tallies[score.id, view].late[point].append(who.patient_id)


def _views_to_show(
    tallies: dict[tuple[str, Role | None], _Tally], score: Score
) -> list[Role | None]:
    """Return the points of view that have something to show.

    Where a patient or a caregiver may answer, those who did not are missing for both. The
    caregivers' view is then shown only if one has answered, or if it has someone missing whom the
    patients' view has not.
    """
    views = [role for role in (None, *_ROLES) if (score.id, role) in tallies]
    if "patient" in views and "caregiver" in views and not tallies[score.id, "caregiver"].values:
        patients = tallies[score.id, "patient"].missing
        caregivers = tallies[score.id, "caregiver"].missing
        if all(set(ids) <= set(patients.get(point, ())) for point, ids in caregivers.items()):
            views.remove("caregiver")
    return views


class _Judge:
    """Applies the one rule of change to a score's pairs of values."""

    def __init__(self, instrument: Instrument, score: Score, thresholds: OwnThresholds) -> None:
        """Look up each item's lowest value once, for all the results that are judged."""
        self.instrument = instrument
        self.score = score
        self._thresholds = thresholds
        self._lowest = {item.id: item.values[0] for item in instrument.items_of(score)}
        self._points: dict[frozenset[str], Decimal] = {}

    @property
    def grades(self) -> range | None:
        """Every grade of the score, that of death included, or None if it is not a grade."""
        if self.score.rule != "grade":
            return None
        low, high = score_on(self.instrument, self.score, {}, set()).scale
        return range(int(low), max(int(high), self.score.on_death or 0) + 1)

    def add(self, paired: Paired, patient_id: int, first: _Value, later: _Value) -> None:
        """Count a patient's change, on the items that both have if the score covers any rated."""
        before, after = first[0], later[0]
        shared: frozenset[str] = frozenset()
        if self.score.missing == "rated":
            shared = frozenset(first[1].keys() & later[1].keys() & self._lowest.keys())
            if not shared:
                return
            if first[1].keys() != later[1].keys():
                paired.has_shared_items = True
                before, after = (self._on_items(each[1], shared) for each in (first, later))
        amount = Decimal(str(after)) - Decimal(str(before))
        direction: Direction = "same"
        if abs(amount) >= self._threshold(shared):
            direction = _direction(self.instrument, amount)
        paired.add(patient_id, float(amount), direction)

    def _on_items(self, rated: _Rated, items: frozenset[str]) -> Number:
        """Return the score over these rated items alone."""
        return score_on(self.instrument, self.score, dict(rated), set(items)).value or 0

    def _threshold(self, items: frozenset[str]) -> Decimal:
        """Return the threshold for a score over these items. A strict score needs none given."""
        if items not in self._points:
            scored = score_on(self.instrument, self.score, dict(self._lowest), set(items))
            threshold = threshold_of(self.instrument, scored, self._thresholds)
            assert threshold is not None  # only a count has none
            self._points[items] = threshold.points
        return self._points[items]


def _direction(instrument: Instrument, amount: Decimal | float) -> Direction:
    """Return which way an amount of change goes on this questionnaire."""
    if not amount:
        return "same"
    return "better" if (amount < 0) == (instrument.better == "lower") else "worse"


def _figures(
    judge: _Judge, role: Role | None, tally: _Tally, groups: Mapping[int, str] | None
) -> list[Figure]:
    """Return a score's figures from one point of view, by group and then by time point."""
    score = judge.score
    grades = judge.grades
    first_point = min(tally.values, key=in_order, default=None)
    first = tally.values[first_point] if first_point else {}
    found: dict[tuple[str | None, str], Figure] = {}

    def figure_of(patient_id: int, point: str) -> Figure:
        """Return the figure of this patient's group at a time point, making it if it is new."""
        group = None if groups is None else groups.get(patient_id, "")
        if (group, point) not in found:
            figure = found[group, point] = Figure(score, role, group, point, grades)
            figure.first_point = first_point or point
            if first_point and in_order(point) > in_order(first_point):
                figure.change = Paired()
                figure.recovery = Recovery() if score.id == "phq9_total" else None
        return found[group, point]

    for point, patients in tally.counted.items():
        for patient_id in patients:
            figure = figure_of(patient_id, point)
            later = tally.values[point][patient_id]
            figure.values[patient_id] = later[0]
            if figure.change and patient_id in first:
                judge.add(figure.change, patient_id, first[patient_id], later)
                if figure.recovery:
                    figure.recovery.add(patient_id, first[patient_id][0], later[0])
    for point, patients in tally.missing.items():
        for patient_id in patients:
            figure_of(patient_id, point).missing.append(patient_id)
    for point, patients in tally.late.items():
        for patient_id in patients:
            figure_of(patient_id, point).late.append(patient_id)
    return sorted(found.values(), key=lambda e: (*_group_order(e.group), in_order(e.time_point)))


def _group_order(group: str | None) -> tuple[bool, str]:
    """Return the sort key of a group, which puts those without a value last."""
    return not group, group or ""


def _item_figures(
    instrument: Instrument, role: Role, tally: _Tally, groups: Mapping[int, str] | None
) -> Iterator[ItemFigure]:
    """Yield each item at admission against discharge, for each group.

    Readings are left out, and so is an item that no one in the group has at both times.
    """
    admitted = tally.values.get(ADMISSION, {})
    by_group: dict[str | None, list[int]] = defaultdict(list)
    for patient_id in tally.counted.get(DISCHARGE, ()):
        if patient_id in admitted:
            by_group[None if groups is None else groups.get(patient_id, "")].append(patient_id)
    for group in sorted(by_group, key=_group_order):
        for item in (each for each in instrument.scored_items if not each.is_reading):
            figure = ItemFigure(item, role, group)
            for patient_id in by_group[group]:
                before = admitted[patient_id][1].get(item.id)
                after = tally.values[DISCHARGE][patient_id][1].get(item.id)
                if before is not None and after is not None:
                    figure.at_admission.append(before)
                    figure.at_discharge.append(after)
                    amount = after - before
                    figure.change.add(patient_id, amount, _direction(instrument, amount))
            if figure.change.n:
                yield figure
