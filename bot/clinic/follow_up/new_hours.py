"""Moves everything that is waiting when the clinic's time zone or quiet hours change."""

from sqlalchemy import bindparam, update
from sqlmodel import col, select

from bot.clinic.hours import Hours, patient_hours, staff_hours
from bot.clinic.transaction import Work
from bot.reports.concerns import URGENT
from bot.settings import Settings
from bot.store.people import Patient
from bot.store.records import Alert, Assignment, Interview, Schedule


def follow_clinic_hours(work: Work, before: Settings, after: Settings) -> None:
    """Move every schedule, reminder and digest to the new hours, keeping each on its day.

    It is `schedules.follow_time_zone` for the whole clinic, in a few statements however many
    patients there are. The caller must have locked out other writers.
    """
    if staff_hours(before) == staff_hours(after):
        return
    zones = work.all(select(Patient.timezone).distinct())
    for zone in zones:
        old = patient_hours(before, zone)
        new = patient_hours(after, zone)
        if old != new:
            _move_schedules(work, zone, new)
            _move_reminders(work, zone, old, new)
    _move_staff_messages(work, staff_hours(after))


def _move_schedules(work: Work, zone: str | None, new: Hours) -> None:
    """Move the running schedules of the patients whose own time zone is `zone`."""
    running = select(col(Schedule.id), col(Schedule.next_on)).where(
        col(Schedule.next_at).is_not(None),
        Schedule.patient_id == Patient.id,
        Patient.timezone == zone,
    )
    moved = [{"key": key, "next_at": new.on(day)} for key, day in work.columns(running)]
    work.write_each(update(Schedule).where(col(Schedule.id) == bindparam("key")), moved)


def _move_reminders(work: Work, zone: str | None, old: Hours, new: Hours) -> None:
    """Move the coming prompts of the patients whose own time zone is `zone`."""
    coming = select(Assignment.id, Assignment.prompt_at, Assignment.retract_at).where(
        col(Assignment.prompt_at) > work.now,
        Assignment.patient_id == Patient.id,
        Patient.timezone == zone,
    )
    night = new.next_quiet(work.now)
    moved = []
    for key, prompt_at, retract_at in work.columns(coming):
        at = new.on(old.day_of(prompt_at))
        moved.append({"key": key, "prompt_at": at, "retract_at": retract_at and min(night, at)})
    work.write_each(update(Assignment).where(col(Assignment.id) == bindparam("key")), moved)


def _move_staff_messages(work: Work, new: Hours) -> None:
    """Move the next digest, and look again at each alert that waits for the quiet hours to end."""
    for table in (Assignment, Interview):
        waiting = update(table).where(col(table.digest_at) > work.now)
        work.session.exec(waiting.values(digest_at=new.next_usual(work.now)))
    put_off = update(Alert).where(
        col(Alert.repeat_at) > work.now,
        col(Alert.sounded_at).is_(None),
        col(Alert.kind).not_in(URGENT),
    )
    work.session.exec(put_off.values(repeat_at=work.now))
