"""Who gets which outcomes, and the patients behind each figure."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import ColumnElement, true
from sqlmodel import col, select

from bot.clinic import fields, people
from bot.clinic.outcomes.apart import read_apart
from bot.clinic.outcomes.counting import Outcomes, outcomes_of
from bot.clinic.outcomes.figures import Figure, Paired
from bot.clinic.outcomes.report import (
    FEWEST_FOR_OBSERVER,
    INDEPENDENT,
    RARE,
    Choice,
    Report,
    Series,
    series_in,
)
from bot.clinic.results import NOT_IN_ERROR
from bot.clinic.thresholds import own_thresholds
from bot.clinic.transaction import Clinic, Work
from bot.errors import RefusedError
from bot.instruments.model import Instrument
from bot.instruments.scoring import Number
from bot.language import N_
from bot.store.people import Clinician, Patient
from bot.store.records import Sitting

PAGE = 100  # patients in a list
_MOST_GROUPS = 50
_FIRST = ("mrs", "barthel", "icf17", "icf30", "phq9")  # what a unit's meeting asks about first
_GONE = N_("That figure has changed or gone. Open the outcomes again.")


@dataclass(frozen=True)
class Behind:
    """Names the patients behind one figure."""

    flow: str
    score: str
    view: str  # the point of view, or "" for the mRS
    group: str
    point: str
    part: str  # such as "missing" or "worse", or "in:" and a band or grade
    item: str = ""


class Listed(NamedTuple):
    """A patient behind a figure, with their own score and change if they have them."""

    patient: Patient
    value: Number | None
    change: Number | None


@dataclass(frozen=True)
class PatientsBehind:
    """A page of the patients behind a figure whom the reader may open."""

    series: Series
    page: list[Listed]
    total: int  # on all pages
    others: int  # whom the reader may not open


def _sees_whole_clinic(actor: Clinician | None) -> bool:
    """Whether this reader's outcomes are of every patient. The command line has no actor."""
    return actor is None or actor.is_admin or actor.is_observer


def _whose(work: Work) -> ColumnElement[bool]:
    """Return the condition that a patient counts in the actor's outcomes."""
    return true() if _sees_whole_clinic(work.actor) else people.visible(work)


def outcomes_report(
    clinic: Clinic, actor: Clinician | None, choice: Choice, ending: str = ""
) -> Report:
    """Return the actor's outcomes, and audit it: as a download, if a file's `ending` is given.

    Refuses an unknown flow or field, and dates out of order.
    """
    report = read_apart(clinic, actor, _whose, choice, _report)
    _audit(clinic, actor, "export_outcomes" if ending else "view_outcomes", choice, ending)
    return report


def patients_behind(
    clinic: Clinic, actor: Clinician, choice: Choice, behind: Behind, skip: int = 0
) -> PatientsBehind:
    """Return a page of the actor's own patients behind a figure, and audit the view.

    Refuses an observer, and a figure that is not there.
    """
    if actor.is_observer:
        raise RefusedError(N_("There is no such page."))
    choice = Choice((behind.flow,), choice.period, choice.by)
    found = read_apart(clinic, actor, _whose, choice, _patients, behind, skip)
    _audit(clinic, actor, "view_outcome_patients", choice)
    return found


def _audit(
    clinic: Clinic, actor: Clinician | None, action: str, choice: Choice, ending: str = ""
) -> None:
    """Audit a view or download of outcomes, with its kind of file, period and field."""
    since, until = choice.period.since, choice.period.until
    days = f"{since or ''}..{until or ''}" if since or until else ""
    detail = " ".join(filter(None, (ending, days, people.printable(choice.by)[:80])))
    with clinic.work() as work:
        work.actor = actor
        work.audit(action, detail=detail)


def _report(work: Work, choice: Choice) -> Report:
    """Work out the actor's report."""
    is_observer = work.actor is not None and work.actor.is_observer
    fewest = FEWEST_FOR_OBSERVER if is_observer else 1
    instruments = work.clinic.library.instruments(choice.flows) or _answered(work)
    groups = _groups(work, choice.by)
    series = []
    other_scale = 0
    for instrument in instruments:
        outcomes = outcomes_of(work, instrument, _whose(work), choice.period, groups)
        series += series_in(outcomes, own_thresholds(work), fewest)
        other_scale += outcomes.other_scale
    today = work.now.astimezone(work.settings.zone).date()
    return Report(choice, today, _sees_whole_clinic(work.actor), is_observer, series, other_scale)


def _answered(work: Work) -> list[Instrument]:
    """Return the scored questionnaires that someone in the actor's outcomes has completed."""
    query = select(Sitting.flow).join(Patient, col(Patient.id) == Sitting.patient_id).distinct()
    flows = set(work.all(query.where(Sitting.status == "completed", NOT_IN_ERROR, _whose(work))))
    library = work.clinic.library
    known = [each for each in (*_FIRST, *library.paths) if each in flows and each in library.paths]
    return [each for each in library.instruments(known) if each.scores]


def _groups(work: Work, name: str) -> dict[int, str] | None:
    """Return each patient's group by their id, or None with no field. Refuse too many groups.

    A field that is not marked as safe may be a name or a number. So where its value is rare, the
    patients whom the reader may not open share one group without a value.
    """
    if not name:
        return None
    groups = fields.values_by_patient(work, name)
    if work.actor is None:
        return groups
    own = set(work.all(select(Patient.id).where(people.visible(work))))
    field = fields.find_field(work, name)
    if not _sees_whole_clinic(work.actor):
        groups = {key: value for key, value in groups.items() if key in own}
    elif field and not field.is_safe:
        holders = Counter(groups.values())
        fewest = FEWEST_FOR_OBSERVER if work.actor.is_observer else 2
        groups |= {
            k: RARE for k, value in groups.items() if holders[value] < fewest and k not in own
        }
    if len(set(groups.values())) > _MOST_GROUPS:
        refusal = N_("The field '{name}' has more than {n} values, which is too many to group by.")
        raise RefusedError(refusal, name=people.printable(name), n=_MOST_GROUPS)
    return groups


def _patients(work: Work, choice: Choice, behind: Behind, skip: int) -> PatientsBehind:
    """Work out a figure again, and return a page of those of its patients who are the actor's."""
    instrument = work.clinic.library.instrument(behind.flow)
    outcomes = outcomes_of(work, instrument, _whose(work), choice.period, _groups(work, choice.by))
    values, paired, parts = _parts(outcomes, behind)
    shown = series_in(outcomes, own_thresholds(work), 1)
    wanted = behind.score, behind.view
    series = next((e for e in shown if (e.score.id, e.respondent or "") == wanted), None)
    if series is None or behind.part not in parts:
        raise RefusedError(_GONE)
    everyone = set(parts[behind.part])
    visible = select(Patient.id).where(people.visible(work)).order_by(col(Patient.code))
    own = [key for key in work.all(visible) if key in everyone]
    page = [
        Listed(work.get(Patient, key), values.get(key), paired.amounts.get(key))
        for key in own[skip : skip + PAGE]
    ]
    return PatientsBehind(series, page, len(own), len(everyone) - len(own))


def _parts(
    outcomes: Outcomes, behind: Behind
) -> tuple[dict[int, Number], Paired, dict[str, list[int]]]:
    """Return a figure's values, its paired change, and the patients in each of its parts."""
    for item in outcomes.items if behind.item else ():
        key = item.item.id, item.respondent, item.group or ""
        if key == (behind.item, behind.view, behind.group):
            values: dict[int, Number] = dict(
                zip(item.change.amounts, item.at_discharge, strict=True)
            )
            return values, item.change, _parts_of_change(item.change)
    for figure in () if behind.item else outcomes.figures:
        place = figure.score.id, figure.respondent or "", figure.group or "", figure.time_point
        if place == (behind.score, behind.view, behind.group, behind.point):
            paired = figure.change or Paired()
            return figure.values, paired, _parts_of_figure(figure) | _parts_of_change(paired)
    raise RefusedError(_GONE)


def _parts_of_change(paired: Paired) -> dict[str, list[int]]:
    """Return the patients who have both scores, and those who went each way."""
    ways = {"better": paired.better, "same": paired.same, "worse": paired.worse}
    return {"paired": list(paired.amounts), **ways}


def _parts_of_figure(figure: Figure) -> dict[str, list[int]]:
    """Return the patients who answered or did not, and those in each band or grade."""
    parts = {"answered": list(figure.values), "missing": figure.missing, "late": figure.late}
    categories = {key: figure.category_of(value) for key, value in figure.values.items()}
    for name in figure.counts:
        parts[f"in:{name}"] = [key for key, own in categories.items() if own == name]
    parts["independent"] = [key for key, own in categories.items() if own in INDEPENDENT]
    if figure.recovery:
        parts |= {"responded": figure.recovery.responded, "remitted": figure.recovery.remitted}
    return parts
