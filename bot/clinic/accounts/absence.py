"""Starts and ends a clinician's absence, and moves waiting results and alerts to match."""

import datetime as dt
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from sqlmodel import col, select

from bot import links
from bot.clinic import people
from bot.clinic.accounts import patients
from bot.clinic.attention import alerts
from bot.clinic.attention.care_team import told_for
from bot.clinic.attention.staff_changes import passing_alerts_on
from bot.clinic.attention.summaries import report_again
from bot.clinic.hours import digest_hours
from bot.clinic.outbox import notice_sources, notices, payloads, rows
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, Words
from bot.message import lines
from bot.store.people import Clinician, Conversation, Patient
from bot.store.queues import Outbox

_SETTINGS = "/console/settings"
_DAY = dt.timedelta(days=1)
_INSTANT = dt.timedelta(microseconds=1)


@dataclass(frozen=True)
class Absence:
    """A clinician's present or coming absence, in the clinic's days."""

    clinician: Clinician
    first_day: dt.date | None  # None once it has begun
    last_day: dt.date


def go_away(
    work: Work,
    clinician: Clinician,
    until: dt.date | None,
    cover: str,
    first_day: dt.date | None = None,
) -> None:
    """Mark a clinician as away, with a cover, from `first_day` or now to the end of `until`.

    The days are the clinic's. The cover is notified now, and is sent the waiting results and alerts
    when the absence begins. The change is audited. Refuses a last day that is past or over a year
    ahead, and a cover who is missing or whose own patients come to this clinician meanwhile.
    """
    people.require_self(work, clinician)
    people.refuse_observer(clinician)
    today = digest_hours(work).day_of(work.now)
    if until is None or not today <= until <= today + 366 * _DAY:
        raise RefusedError(N_("Give the last day away: today, or a day within a year."))
    if first_day and first_day > until:
        raise RefusedError(N_("The first day away cannot be after the last."))
    if not cover:
        raise RefusedError(N_("Choose who covers."))
    colleague = people.colleague_called(work, cover)
    # Lock both in id order, so that two who name each other as cover cannot both succeed.
    for each in sorted({clinician.id, colleague.id}):
        work.lock(Clinician, each)
    if colleague.id == clinician.id:
        raise RefusedError(N_("The cover must be someone else."))
    leaves_at = _start_of(work, first_day) if first_day and first_day > today else None
    back_at = _start_of(work, until + _DAY)
    if leaves_at and people.is_away(work, clinician):
        raise RefusedError(N_("You are away now. End this absence before you arrange a later one."))
    if _would_cover(work, clinician, colleague, leaves_at or work.now, back_at):
        cause = N_("{name} is away, and their patients come to you. Choose another cover.")
        raise RefusedError(cause, name=colleague.title)
    before = (clinician.leaves_at, clinician.back_at, clinician.cover_id)
    if before != (leaves_at, back_at, colleague.id):
        _change(work, clinician, back_at, colleague.id, leaves_at)
        _tell_cover(work, clinician)
        days = f"{first_day} {until}" if leaves_at else until
        work.audit("go_away", detail=f"{clinician.handle} {colleague.handle} {days}")


def _start_of(work: Work, day: dt.date) -> dt.datetime:
    """Return the moment at which this day begins in the clinic."""
    return dt.datetime.combine(day, dt.time(), work.settings.zone).astimezone(dt.UTC)


def _would_cover(
    work: Work, clinician: Clinician, colleague: Clinician, start: dt.datetime, end: dt.datetime
) -> bool:
    """Return whether the colleague's patients come to the clinician at any time in this period."""
    leaves_at = col(Clinician.leaves_at)
    departures = work.all(select(leaves_at).where(leaves_at > start, leaves_at < end))
    return any(
        clinician.id in [each.id for each in people.line_of_cover(replace(work, now=at), colleague)]
        for at in filter(None, (start, *departures))
    )


def begin_absence(work: Work, clinician_id: int) -> None:
    """Begin an absence whose first day has come, telling the cover and moving what waits to them.

    The cover's access has begun already, by the clock.
    """
    clinician = work.lock(Clinician, clinician_id)
    if clinician.leaves_at and clinician.leaves_at <= work.now:
        _change(work, clinician, clinician.back_at, clinician.cover_id)
        _tell_cover(work, clinician)


def come_back(work: Work, clinician: Clinician) -> None:
    """End or call off a clinician's absence, if they have one, and audit it.

    Open alerts, and results that have not reached the cover, go back to the clinician. Refuses any
    other clinician as the actor.
    """
    people.require_self(work, clinician)
    if work.lock(Clinician, clinician.id).back_at:
        _change(work, clinician, None, None)
        work.audit("come_back", detail=clinician.handle)


def end_absence(work: Work, clinician_id: int) -> None:
    """End an absence whose time is up, moving back what was left waiting.

    The cover's access has ended already, by the clock.
    """
    clinician = work.lock(Clinician, clinician_id)
    if clinician.back_at and clinician.back_at <= work.now:
        come_back(work, clinician)


def absence_of(work: Work, clinician: Clinician) -> Absence | None:
    """Return a clinician's present or coming absence, or None if they have none."""
    if clinician.back_at is None or clinician.back_at <= work.now:
        return None
    day_of = digest_hours(work).day_of
    leaves_at = None if people.is_away(work, clinician) else clinician.leaves_at
    first_day = day_of(leaves_at) if leaves_at else None
    return Absence(clinician, first_day, day_of(clinician.back_at - _INSTANT))


def last_day_away(work: Work, clinician: Clinician) -> dt.date | None:
    """Return the last day of a clinician's present absence, or None if they are not away."""
    absence = absence_of(work, clinician)
    return absence.last_day if absence and not absence.first_day else None


def covered_by(work: Work, cover: Clinician) -> list[Absence]:
    """Return the absences that a clinician covers now, and then those that they are to cover."""
    present = [work.get(Clinician, each) for each in people.acting_for(work, cover)[1:]]
    coming = select(Clinician).where(
        Clinician.cover_id == cover.id, col(Clinician.leaves_at) > work.now
    )
    away = present + work.all(coming.order_by(col(Clinician.leaves_at)))
    return [absence for absence in (absence_of(work, each) for each in away) if absence]


def covering_words(absence: Absence, _: Words) -> str:
    """Tell a cover for whom they cover, and when."""
    name = absence.clinician.title
    last = _.date(absence.last_day)
    if absence.first_day is None:
        return _("You are covering for {name} until {date}.", name=name, date=last)
    first = _.date(absence.first_day)
    return _("You will cover for {name} from {first} to {last}.", name=name, first=first, last=last)


def _tell_cover(work: Work, clinician: Clinician) -> None:
    """Notify whoever covers, or is to cover, for this clinician, if anyone does."""
    absence = absence_of(work, clinician)
    begun = replace(work, now=clinician.leaves_at or work.now)
    cover = people.line_of_cover(begun, clinician)[-1]
    if absence and cover.id != clinician.id:
        text = covering_words(absence, notices.words_for(work, cover))
        notices.notify(work, cover, notices.Notice(text, lines([text]), links.TODAY))


def _change(
    work: Work,
    clinician: Clinician,
    back_at: dt.datetime | None,
    cover_id: int | None,
    leaves_at: dt.datetime | None = None,
) -> None:
    """Set a clinician's absence and cover, and move unsent notices and alerts to match."""
    # The clock may have begun or ended the absence already, so compare with the time before that.
    turns = [at - _INSTANT for at in (clinician.leaves_at, clinician.back_at or work.now) if at]
    then = replace(work, now=min(work.now, *turns))
    line = people.line_of_cover(then, clinician)
    told = told_for(then, clinician)
    with passing_alerts_on(work, before=then):
        clinician.leaves_at = leaves_at
        clinician.back_at = back_at
        clinician.cover_id = cover_id
        owners = people.acting_for(work, clinician)
        now_told = told_for(work, clinician)
        for former in line:
            if former not in now_told:
                _end_duty(work, former, owners)
        for each in now_told:
            if each not in told:
                alerts.hand_on_alerts(work, each, owners)


@contextmanager
def losing_cover(work: Work, cover: Clinician) -> Iterator[None]:
    """Wrap the deactivation of a cover, so that the clinicians whom they covered lose nothing.

    Before the block, it drops the cover's unsent results and messages about those clinicians'
    patients. Afterwards it reports them again, and asks each clinician to choose another cover.
    """
    owners = people.acting_for(work, cover)[1:]
    relying = [each.clinician for each in covered_by(work, cover)]
    since = _drop_unsent(work, cover, owners)
    yield
    for patient_id, at in since.items():
        report_again(work, work.get(Patient, patient_id), at)
    for owner in relying:
        if owner.active:
            _ = notices.words_for(work, owner)
            text = _("{name} can no longer cover for you. Choose another cover.", name=cover.title)
            notices.notify(work, owner, notices.Notice(text, lines([text]), _SETTINGS))


def _end_duty(work: Work, former: Clinician, owners: list[int]) -> None:
    """Stop `former` from being responsible for the patients of the clinicians in `owners`.

    Results and messages that have not reached `former` go to whoever is notified now. Their own
    assessments of patients whom they can no longer see are ended.
    """
    theirs = select(Patient.id).where(col(Patient.clinician_id).in_(owners))
    for patient_id, at in _drop_unsent(work, former, owners).items():
        report_again(work, work.get(Patient, patient_id), at)
    assessed = select(Patient).join(Conversation).where(Conversation.person_id == former.person_id)
    is_lost = col(Patient.id).in_(theirs) & ~people.visible(replace(work, actor=former))
    for patient in work.all(assessed.where(Conversation.role == "clinician", is_lost)):
        patients.remove_clinician(work, patient, former)


def _tells_of_results_or_messages(row: Outbox) -> bool:
    """Return whether an outbox row is a clinician's notice of an interview or of messages."""
    payload = payloads.read(row)
    source = payload.source if isinstance(payload, payloads.ClinicianNotice) else None
    return isinstance(source, notice_sources.OfInterview | notice_sources.OfNotes)


def _drop_unsent(work: Work, former: Clinician, owners: list[int]) -> dict[int | None, dt.datetime]:
    """Drop a clinician's unsent notices of results and messages about the patients of `owners`.

    Return, by patient id, when the earliest dropped notice was queued. Alerts are not dropped.
    """
    theirs = select(Patient.id).where(col(Patient.clinician_id).in_(owners))
    is_unsent = (col(Outbox.person_id) == former.person_id) & rows.UNSENT
    is_routine = is_unsent & col(Outbox.patient_id).in_(theirs) & col(Outbox.alert_id).is_(None)
    unsent = work.all(select(Outbox).where(is_routine).order_by(col(Outbox.id).desc()))
    again = [each for each in unsent if _tells_of_results_or_messages(each)]
    since = {each.patient_id: each.created_at for each in again}
    rows.drop(work, col(Outbox.id).in_([each.id for each in again]))
    return since
