"""Keeps every open alert with someone while clinicians leave, go away or pass a patient on."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from sqlalchemy import ColumnElement
from sqlmodel import col, select

from bot.clinic.attention import alerts
from bot.clinic.attention.care_team import alerted_about, backups_for, told_about
from bot.clinic.outbox import addresses
from bot.clinic.people import is_away
from bot.clinic.transaction import Work
from bot.reports.concerns import URGENT
from bot.store.access import WebSession
from bot.store.people import Clinician, Person
from bot.store.records import Alert


@dataclass(frozen=True)
class _Team:
    """Who has one alert, by their ids."""

    alerted: set[int]  # with those to whom it was escalated
    told: set[int]  # the patient's clinician, or their cover
    holders: set[int]  # those who have it in hand, and are not away


@contextmanager
def passing_alerts_on(
    work: Work, *among: ColumnElement[bool], before: Work | None = None
) -> Iterator[None]:
    """Wrap a staff change, and afterwards hand over each open alert whose clinicians it changed.

    `among` narrows the alerts. `before` is the transaction at an earlier time, for a change that
    the clock has made already.
    """
    is_open = select(Alert).where(col(Alert.closed_at).is_(None), Alert.kind != "flag", *among)
    teams = {each.id: _team(before or work, each) for each in work.all(is_open)}
    yield
    for alert_id, team in sorted(teams.items()):
        alert = work.lock(Alert, alert_id)
        if alert.closed_at is None and _team(work, alert) != team:
            _hand_over(work, alert, team)


def can_open_alerts(work: Work, clinician: Clinician) -> bool:
    """Return whether a clinician has a password, console session or chat to act on alerts in."""
    if clinician.password_hash or addresses.chat_of(work, work.get(Person, clinician.person_id)):
        return True
    sessions = select(WebSession.id).where(
        WebSession.person_id == clinician.person_id, WebSession.kind == "console"
    )
    return work.first(sessions) is not None


def _team(work: Work, alert: Alert) -> _Team:
    """Return who is now sent an alert, who is told about its patient, and who has it in hand."""
    alerted = alerted_about(work, alert.patient_id, is_escalated=alert.escalated_at is not None)
    return _Team(
        {each.id for each in alerted},
        {each.id for each in told_about(work, alert.patient_id)},
        {each.id for each in alerts.holders_of(work, alert) if not is_away(work, each)},
    )


def _hand_over(work: Work, alert: Alert, before: _Team) -> None:
    """Pass an open alert on after a staff change, escalating it if its team cannot open it."""
    team = alerted_about(work, alert.patient_id, is_escalated=False)
    is_unseen = not any(can_open_alerts(work, each) for each in team)
    if alert.repeat_at:
        alerts.send_to_new_recipients(work, alert, before.alerted, escalate=is_unseen)
        return
    if is_unseen:  # which puts it on the first page of the backup and the administrators
        alert.escalated_at = alert.escalated_at or work.now
    if alert.acknowledged_at and alert.kind in URGENT:
        _hand_over_acknowledged(work, alert, before, is_unseen=is_unseen)


def _hand_over_acknowledged(work: Work, alert: Alert, before: _Team, *, is_unseen: bool) -> None:
    """Tell the right clinicians of an acknowledged urgent alert after a staff change.

    If someone still holds it, or no one did and the team can open it, only the patient's new
    clinician is told. Otherwise the whole team is told that no one has it, or it sounds again if
    none of them can be reached or open it.
    """
    if _team(work, alert).holders or not (before.holders or is_unseen):
        for clinician in told_about(work, alert.patient_id):
            if clinician.id not in before.told:
                alerts.notify_once(work, alert, clinician)
        return
    team = alerted_about(work, alert.patient_id, is_escalated=False)
    if alert.escalated_at:
        team += backups_for(work, alert.patient_id)
    present = [each for each in team if not is_away(work, each)]
    if is_unseen or not any(addresses.is_reachable(work, each) for each in present):
        alerts.sound_again(work, alert)
        return
    for clinician in team:
        alerts.notify_once(work, alert, clinician, alerts.LEFT)
