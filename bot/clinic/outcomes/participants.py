"""Reads what places each patient's results at time points: plans, stays, endings and scores."""

import datetime as dt
import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import ColumnElement, Select, String, cast, func, null
from sqlalchemy import select as select_columns
from sqlmodel import col

from bot.clinic.accounts.practice import is_practice
from bot.clinic.editions import asked_by
from bot.clinic.follow_up.protocols import Step
from bot.clinic.follow_up.windows import (
    NINETY_DAYS,
    Window,
    is_rankin,
    point_name,
    rankin_window,
    windows_of,
)
from bot.clinic.outcomes.placing import ADMISSION, DISCHARGE, Answered, Due, Participant, name_alike
from bot.clinic.results import NOT_IN_ERROR, stream_results
from bot.clinic.stored_scores import IS_CURRENT, derived_from
from bot.clinic.transaction import Work
from bot.instruments.item import Role
from bot.instruments.model import Instrument
from bot.reports.result import series_of
from bot.store.people import Conversation, Patient, Stay
from bot.store.records import Assignment, Interview, Schedule, Sitting, SittingScores

_AT_HOME: tuple[Role, ...] = ("patient", "caregiver")
_ANYONE: tuple[Role, ...] = (*_AT_HOME, "clinician")
_BATCH = 500
_DAY = dt.timedelta(days=1)


def participants(
    work: Work, instrument: Instrument, whose: ColumnElement[bool], *, with_items: bool = False
) -> dict[int, Participant]:
    """Return, by id, the patients who match `whose`, each with their plan and results on a flow.

    Practice patients and results in error are left out. The caller checks who may see them.
    """
    found: dict[int, Participant] = {}
    zones: dict[int, dt.tzinfo] = {}
    strokes: dict[int, dt.date] = {}
    usual_zone = work.settings.zone
    columns = Patient.id, Patient.code, Patient.timezone, Patient.died_on, Patient.stroke_on
    for number, code, zone, died_on, stroke_on in _rows(work, columns, whose):
        if not is_practice(code):
            found[number] = Participant(number, died_on)
            zones[number] = ZoneInfo(zone) if zone else usual_zone
            if stroke_on:
                strokes[number] = stroke_on
    _add_plans(work, instrument, whose, found)
    if is_rankin(instrument):
        for number, stroke_on in strokes.items():
            others = [e for e in found[number].due if e.window.time_point != NINETY_DAYS]
            found[number].due = [*others, Due(rankin_window(stroke_on), _ANYONE, start=stroke_on)]
    if instrument.is_for("clinician"):
        _add_stays(work, whose, found)
    _add_readmissions(work, whose, found)
    _add_endings(work, whose, found, zones)
    _add_results(work, instrument, whose, found, zones, with_items=with_items)
    name_alike(found.values())
    return found


def _rows(
    work: Work, columns: Sequence[Any], *conditions: Any, order: Sequence[Any] = ()
) -> Iterator[Any]:
    """Return rows of these columns of one table, joined to their patient."""
    query: Select[Any] = select_columns(*columns)
    if columns[0].class_ is not Patient:
        query = query.join(Patient, col(Patient.id) == columns[0])
    work.session.flush()
    return iter(work.session.connection().execute(query.where(*conditions).order_by(*order)))


def _add_plans(
    work: Work, instrument: Instrument, whose: ColumnElement[bool], found: dict[int, Participant]
) -> None:
    """Give each patient the time points of their protocols. Only a protocol's last run counts."""
    today = work.now.astimezone(work.settings.zone).date()

    @cache
    def steps_in(stored: str) -> list[Step]:
        """Return those of a schedule's steps that ask for the instrument."""
        steps = map(Step.model_validate, json.loads(stored))
        return [each for each in steps if instrument.id in asked_by(work, list(each.flows))]

    @cache  # many patients share a protocol and a day
    def due_in(
        stored: str, start: dt.date, counts_from: str | None, role: Role | None
    ) -> list[Due]:
        """Return the time points of one run of a protocol."""
        roles = _ANYONE if is_rankin(instrument) else (role,) if role else _AT_HOME
        windows = windows_of(steps_in(stored), start, today)
        named = (
            e._replace(time_point=point_name(e.time_point, counts_from, role)) for e in windows
        )
        return [Due(each, roles, start=start if each.is_known else None) for each in named]

    columns = (
        *(Schedule.patient_id, Schedule.protocol, Schedule.counts_from, Schedule.role),
        *(cast(Schedule.steps, String), Schedule.starts_on, Schedule.next_on),
        col(Schedule.next_at).is_(None),
    )
    runs: dict[tuple[int, str, str | None, Role | None], list[Due]] = {}
    is_protocol = col(Schedule.protocol).is_not(None) & ~col(Schedule.is_replaced)
    for row in _rows(work, columns, whose, is_protocol, order=[Schedule.id]):
        number, protocol, counts_from, role, stored, start, next_on, has_ended = row
        due = due_in(stored, start, counts_from, role)
        if has_ended:
            due = [e._replace(is_stopped=True) if e.window.day >= next_on else e for e in due]
        runs[number, protocol, counts_from, role] = due
    for (number, *_run), due in runs.items():
        if number in found:
            found[number].due = _joined(found[number].due, due) if found[number].due else due


def _joined(earlier: list[Due], later: list[Due]) -> list[Due]:
    """Return two plans' time points, each once. One that still runs, or else the later, holds."""
    by_name = {each.window.time_point: each for each in earlier}
    for each in later:
        held = by_name.get(each.window.time_point)
        if held is None or held.is_stopped or not each.is_stopped:
            by_name[each.window.time_point] = each
    return list(by_name.values())


def _add_stays(work: Work, whose: ColumnElement[bool], found: dict[int, Participant]) -> None:
    """Let each patient's latest finished stay place the assessments that were made during it.

    Its first half is the admission's window, and its second the discharge's.
    """
    columns = Stay.patient_id, Stay.admitted_on, Stay.discharged_on
    is_finished = col(Stay.admitted_on) < col(Stay.discharged_on)
    for number, first, last in _rows(work, columns, whose, is_finished, order=[Stay.admitted_on]):
        if number in found:
            middle = first + (last - first).days // 2 * _DAY
            found[number].stay_windows = [
                Window(ADMISSION, first, first, middle),
                Window(DISCHARGE, last, middle + _DAY, last),
            ]


def _add_readmissions(
    work: Work, whose: ColumnElement[bool], found: dict[int, Participant]
) -> None:
    """Note the latest admission of each patient who has had more than one stay."""
    query = (
        select_columns(col(Stay.patient_id), func.max(Stay.admitted_on))
        .join(Patient, col(Patient.id) == Stay.patient_id)
        .where(whose)
        .group_by(col(Stay.patient_id))
        .having(func.count() > 1)
    )
    for number, day in work.session.connection().execute(query):
        if number in found:
            found[number].readmitted_on = day


def _add_endings(
    work: Work,
    whose: ColumnElement[bool],
    found: dict[int, Participant],
    zones: dict[int, dt.tzinfo],
) -> None:
    """Note the day on which a patient withdrew, or the last of their respondents declined."""
    columns = (
        *(Conversation.patient_id, Conversation.role, Conversation.phase, Conversation.active_at),
        *(Conversation.withdrawn_at, col(Conversation.revoked_at).is_(None)),
    )
    is_at_home = (col(Conversation.role) != "clinician") & ~col(Conversation.bedside)
    declined: dict[int, list[dt.datetime | None]] = defaultdict(list)
    for number, role, phase, active_at, withdrawn_at, is_live in _rows(
        work, columns, whose, is_at_home
    ):
        if number in found and role == "patient" and withdrawn_at:
            found[number].withdrawn_on = withdrawn_at.astimezone(zones[number]).date()
        if number in found and is_live:
            declined[number].append(active_at if phase in ("stopped", "declined") else None)
    for number, times in declined.items():
        if all(times):
            found[number].declined_on = max(filter(None, times)).astimezone(zones[number]).date()


def _add_results(
    work: Work,
    instrument: Instrument,
    whose: ColumnElement[bool],
    found: dict[int, Participant],
    zones: dict[int, dt.tzinfo],
    *,
    with_items: bool,
) -> None:
    """Give each patient their completed results, scoring afresh those with no current scores."""
    columns: list[Any] = [Sitting.id, Sitting.patient_id, Sitting.interview_id, Sitting.ended_at]
    columns += [Sitting.respondent, Sitting.time_point, Assignment.time_point, Sitting.edition]
    columns += [SittingScores.scores, SittingScores.rated if with_items else null()]
    columns += [Schedule.counts_from, Schedule.role]
    query = (
        select_columns(*columns)
        .join(Patient, col(Patient.id) == Sitting.patient_id)
        .join(Interview, col(Interview.id) == Sitting.interview_id)
        .outerjoin(Assignment, col(Assignment.id) == Interview.assignment_id)
        .outerjoin(Schedule, col(Schedule.id) == Assignment.schedule_id)
        .outerjoin(SittingScores, (col(SittingScores.sitting_id) == Sitting.id) & IS_CURRENT)
        .where(col(Sitting.flow) == instrument.id, col(Sitting.status) == "completed")
        .where(NOT_IN_ERROR, whose)
    )
    unscored: dict[int, Answered] = {}
    for row in work.session.connection().execute(query):
        key, number, interview, at, respondent, own, asked, edition, scores, rated, *run = row
        if number in found:
            day = at.astimezone(zones[number]).date()
            series = series_of(respondent)
            result = Answered(
                key,
                interview,
                day,
                series,
                own or "",
                point_name(asked or "", *run),
                edition,
                scores or {},
                rated or {},
            )
            found[number].results.append(result)
            if scores is None:
                unscored[key] = result
    _score_afresh(work, unscored, with_items=with_items)


def _score_afresh(work: Work, unscored: dict[int, Answered], *, with_items: bool) -> None:
    """Fill in these results' scores, and if asked their items, from their answers."""
    ids = list(unscored)
    for start in range(0, len(ids), _BATCH):
        for result in stream_results(work, col(Sitting.id).in_(ids[start : start + _BATCH])):
            derived = derived_from(result)
            unscored[result.id].scores.update(derived.scores)
            unscored[result.id].rated.update(derived.rated if with_items else {})
