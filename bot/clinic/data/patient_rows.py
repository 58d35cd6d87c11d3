"""Reads a row for each patient: their fields, and how they stand at each time point."""

import datetime as dt
from collections.abc import Callable, Collection
from zoneinfo import ZoneInfo

from sqlalchemy import ColumnElement, func
from sqlmodel import col, select

from bot.clinic import fields
from bot.clinic.accounts.practice import is_practice
from bot.clinic.editions import asked_by, current_instruments, instrument_of
from bot.clinic.follow_up.windows import is_rankin
from bot.clinic.outcomes.participants import participants
from bot.clinic.outcomes.placing import (
    Answered,
    Participant,
    Placed,
    died_by_close,
    in_order,
    place,
)
from bot.clinic.results import NOT_A_TRIAL, NOT_IN_ERROR
from bot.clinic.transaction import Work
from bot.instruments.comparable import same_scale
from bot.instruments.model import Instrument
from bot.reports.export.dataset import Dataset
from bot.reports.export.patient_table import PatientRow, PatientTable, Scored, Standing, View
from bot.store.people import Consent, Conversation, Patient
from bot.store.records import Schedule, Sitting


def enrolled(work: Work, whose: ColumnElement[bool]) -> dict[int, str]:
    """Return the IDs of the patients who match `whose`, by id, without practice patients."""
    found = work.all(select(Patient.id, Patient.code).where(whose))
    return {number: code for number, code in found if not is_practice(code)}


def patient_table(
    work: Work,
    whose: ColumnElement[bool],
    flows: Collection[str],
    dataset: Dataset,
    tell: Callable[[], None],
) -> PatientTable:
    """Return a row for each patient who matches `whose`, on these flows or on all.

    `dataset` gives the language and the pseudonyms, and `tell` is called before each questionnaire.
    There is no access check.
    """
    rows = {
        number: PatientRow(dataset.pseudonym(number) if dataset.deidentified else code)
        for number, code in enrolled(work, whose).items()
    }
    names = _add_fields(work, rows, only_safe=dataset.deidentified)
    _add_consents(work, rows)
    instruments = [each for each in _instruments(work) if not flows or each.id in flows]
    starts = _starts(work, whose)
    today = work.now.astimezone(work.settings.zone).date()
    for instrument in instruments:
        tell()
        reader = _Reader(work, instrument, today)
        for number, who in participants(work, instrument, whose).items():
            if number in rows:  # or they were enrolled a moment ago
                for placed in place(who, today, is_rankin=reader.is_rankin):
                    standing = reader.standing(who, placed, starts.get(number))
                    rows[number].points.setdefault(placed.time_point, {})[instrument.id] = standing
    return PatientTable(
        # The order of enrolment would tell whose a pseudonym is.
        rows=sorted(rows.values(), key=lambda row: row.patient),
        fields=names,
        time_points=sorted({point for row in rows.values() for point in row.points}, key=in_order),
        instruments=instruments,
        words=dataset.words,
        has_dates=not dataset.deidentified,
        has_consent_text=work.clinic.consent_texts.current is not None,
    )


def _add_fields(work: Work, rows: dict[int, PatientRow], *, only_safe: bool) -> list[str]:
    """Give each row its fields and its ward, or only the safe fields, and return their names."""
    names = [each.name for each in fields.all_fields(work) if each.is_safe or not only_safe]
    by_name = {name: fields.values_by_patient(work, name) for name in names}
    if not (only_safe or fields.find_field(work, fields.WARD)):
        wards = fields.values_by_patient(work, fields.WARD)
        if any(wards.get(number) for number in rows):
            by_name[fields.WARD] = wards
    for number, row in rows.items():
        row.fields = {name: values[number] for name, values in by_name.items() if number in values}
    return list(by_name)


def _add_consents(work: Work, rows: dict[int, PatientRow]) -> None:
    """Give each row the newest version of the clinic's text that each role has agreed to."""
    whose = (col(Conversation.patient_id), col(Conversation.role))
    newest = (
        select(*whose, func.max(col(Consent.own_version)))
        .join(Consent, col(Consent.conversation_id) == Conversation.id)
        .where(col(Consent.given), col(Consent.own_version).is_not(None))
        .group_by(*whose)
    )
    for number, role, version in work.columns(newest):
        if number in rows:
            rows[number].consents[role] = version


def _instruments(work: Work) -> list[Instrument]:
    """Return every questionnaire. One whose file has gone is as it was last asked."""
    paths = list(work.clinic.library.paths)
    current = current_instruments(work, sorted(asked_by(work, paths)))
    last = select(func.max(Sitting.id)).where(col(Sitting.flow).not_in(paths), NOT_A_TRIAL)
    is_last = col(Sitting.id).in_(last.group_by(Sitting.flow).correlate(None))
    retired = work.all(select(Sitting.edition).where(is_last).order_by(Sitting.flow))
    return [*current, *(instrument_of(work, edition) for edition in retired)]


def _starts(work: Work, whose: ColumnElement[bool]) -> dict[int, dt.date]:
    """Return the day from which each patient's unplanned results are counted, by their id.

    That is the start of their latest protocol, or else the day of their first result.
    """
    firsts = (
        select(col(Patient.id), col(Patient.timezone), func.min(col(Sitting.ended_at)))
        .join(Sitting, col(Sitting.patient_id) == Patient.id)
        .where(whose, NOT_IN_ERROR, Sitting.status == "completed")
        .group_by(col(Patient.id), col(Patient.timezone))
    )
    found = {
        number: at.astimezone(ZoneInfo(zone) if zone else work.settings.zone).date()
        for number, zone, at in work.session.exec(firsts)
        if at
    }
    plans = (
        select(col(Schedule.patient_id), col(Schedule.starts_on))
        .join(Patient, col(Patient.id) == Schedule.patient_id)
        .where(whose, col(Schedule.protocol).is_not(None))
    )
    return found | dict(work.all(plans.order_by(col(Schedule.id))))


class _Reader:
    """Turns one questionnaire's placed results into what a row holds of them."""

    def __init__(self, work: Work, instrument: Instrument, today: dt.date) -> None:
        self.is_rankin = is_rankin(instrument)
        self._work = work
        self._instrument = instrument
        self._today = today
        self._is_on_scale: dict[str, bool] = {}  # by edition

    def standing(self, who: Participant, placed: Placed, start: dt.date | None) -> Standing:
        """Return a patient's status and scores at a time point.

        `start` serves if the time point has no plan. An answer outside the window is given only if
        the status says so.
        """
        due = placed.due
        start = due.start if due and due.start else start
        answers = dict(placed.on_time)
        if placed.status == "late" and placed.late:
            answers[placed.late.series] = placed.late
        scored = {role: self._scored(result, start) for role, result in answers.items()}
        awaited = [each for role, each in scored.items() if due is None or role in due.roles]
        deciding = min(awaited, key=lambda each: each.date or dt.date.max, default=None)
        views: dict[View, Scored | None] = {due.roles[0]: None} if due else {}
        views.update(scored.items())
        if self.is_rankin:
            views = {None: self._grade(who, placed, deciding)}
        status = "withdrawn" if placed.status == "stopped" else placed.status
        return Standing(status, views, deciding)

    def _grade(self, who: Participant, placed: Placed, answer: Scored | None) -> Scored | None:
        """Return the one mRS of a time point: the answer's, or with no grade that of a death."""
        score = self._instrument.headline
        assert score is not None
        assert score.on_death is not None
        has_grade = answer is not None and score.id in answer.scores
        if not has_grade and died_by_close(who, placed.due, self._today):
            return Scored({score.id: score.on_death})
        return answer

    def _scored(self, result: Answered, start: dt.date | None) -> Scored:
        """Return a result's day, with its scores if they are on the present scale."""
        if result.edition not in self._is_on_scale:
            asked = instrument_of(self._work, result.edition)
            self._is_on_scale[result.edition] = same_scale(self._instrument, asked)
        scores = result.scores if self._is_on_scale[result.edition] else {}
        return Scored(scores, result.day, (result.day - start).days if start else None)
