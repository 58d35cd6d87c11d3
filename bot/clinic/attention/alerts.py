"""An alert, from raising through its repeats to escalation."""

import datetime as dt
import logging
from dataclasses import replace

from sqlalchemy import ColumnElement
from sqlmodel import col, select
from sqlmodel.sql.expression import SelectOfScalar

from bot.clinic.alert_news import news_of
from bot.clinic.alert_quotes import add_quote
from bot.clinic.attention.alert_notices import alert_notice as alert_notice
from bot.clinic.attention.care_team import alerted_about, told_about
from bot.clinic.hours import digest_hours
from bot.clinic.outbox import addresses, notice_sources, notices, rows
from bot.clinic.people import escalated_alerts, is_away, visible
from bot.clinic.results import concern_of
from bot.clinic.transaction import Work
from bot.conversation.events import RiskFound, SafetyAnswered
from bot.instruments.item import Respondent
from bot.language import N_
from bot.reports.concerns import URGENT, gravest
from bot.store.people import Clinician, Conversation, Patient
from bot.store.queues import Outbox, Priority
from bot.store.records import Alert, LogEntry, Note, Reply, Sitting

log = logging.getLogger(__name__)

UPDATE = N_("Update to an alert")
LEFT = N_("Still open: the colleague who had this in hand no longer has it")
_MAX_WORDS = 4096  # then further words open a new alert


def raise_alert(
    work: Work,
    conversation: Conversation,
    respondent: Respondent,
    risk: RiskFound,
    sitting_id: int | None = None,
    *,
    message_key: str | None = None,
) -> None:
    """Raise and send an alert from a conversation, or add to its open one for the same cause.

    `message_key` names the message that the alert quotes.
    """
    source = (conversation.patient_id, conversation.id, sitting_id or conversation.sitting_id)
    _raise(work, source, respondent, risk, message_key)


def raise_entered_alert(work: Work, sitting: Sitting, risk: RiskFound) -> None:
    """Raise and send an alert for an answer that a clinician entered, outside any conversation.

    If the sitting has an open alert for the same cause, that one is updated instead.
    """
    _raise(work, (sitting.patient_id, None, sitting.id), sitting.respondent, risk, None)


def _raise(
    work: Work,
    source: tuple[int, int | None, int | None],
    respondent: Respondent,
    risk: RiskFound,
    message_key: str | None,
) -> None:
    """Create an alert, or add to the open one for the same cause, and send it to the clinicians.

    `source` holds the ids of the patient, conversation and sitting. A score or answer that is no
    worse than the open alert's does not sound it again: any words go out as an update.
    """
    patient_id, conversation_id, sitting_id = source
    same = select(Alert).where(
        Alert.conversation_id == conversation_id,
        Alert.kind == risk.kind,
        Alert.subject == risk.subject,
        Alert.sitting_id == sitting_id,
        col(Alert.closed_at).is_(None),
    )
    if risk.kind == "read_soon":  # once one has been opened, the next waits its own time
        same = same.where(col(Alert.acknowledged_at).is_(None))
    alert = work.first(same.order_by(col(Alert.id).desc()).with_for_update(key_share=True))
    if alert is None or len(alert.words or "") + len(risk.words or "") > _MAX_WORDS:
        alert = work.add(
            Alert(
                patient_id=patient_id,
                conversation_id=conversation_id,
                sitting_id=sitting_id,
                kind=risk.kind,
                respondent=respondent,
                edition=risk.edition,
                subject=risk.subject,
                raised_at=work.now,
            )
        )
    elif risk.figure is not None and not _is_graver(work, alert, risk.figure):
        add_quote(work, alert, risk.words, message_key)
        if risk.words:
            _send_news_of(work, alert)
        return
    alert.figure = alert.figure if risk.figure is None else risk.figure
    add_quote(work, alert, risk.words, message_key)
    _sound(work, alert)
    _send_news_of(work, alert)


def _is_graver(work: Work, alert: Alert, figure: float) -> bool:
    """Return whether a score or answer is worse than the alert's own, or the alert has none.

    Worse is further the way that a rule which it meets points. A rule with two limits points
    neither way: then any other value of a measure counts, and otherwise the instrument decides.
    """
    instrument = concern_of(work, alert).instrument
    if alert.figure is None or instrument is None:
        return alert.figure is None or figure > alert.figure
    is_lower = figure < alert.figure
    is_higher = figure > alert.figure
    for rule in instrument.alerts:
        is_own = alert.subject in (rule.item, rule.score) and rule.kind == alert.kind
        if not (is_own and rule.fires_at(figure)):
            continue
        if rule.at_least is None:
            is_worse = is_lower
        elif rule.at_most is None:
            is_worse = is_higher
        elif rule.item and instrument.item(rule.item).kind == "measure":
            is_worse = is_lower or is_higher
        else:
            is_worse = is_lower if instrument.better == "higher" else is_higher
        if is_worse:
            return True
    return False


def add_safety_reply(
    work: Work, conversation: Conversation, reply: SafetyAnswered, *, message_key: str | None = None
) -> None:
    """Add a safety reply to the conversation's latest alert from a self-harm item, if any.

    The reply may sound that alert again or send an update: see `note_safety_reply`.
    """
    asked_for = select(Alert).where(
        Alert.conversation_id == conversation.id,
        Alert.kind == "self_harm",
        col(Alert.subject).is_not(None),
    )
    alert = work.first(asked_for.order_by(col(Alert.id).desc()).with_for_update(key_share=True))
    if alert:
        note_safety_reply(work, alert, reply, message_key=message_key)


def note_safety_reply(
    work: Work, alert: Alert, reply: SafetyAnswered, *, message_key: str | None = None
) -> None:
    """Store a reply to a safety question on an alert, and tell the clinicians if it matters.

    The alert sounds again if the person is not safe or unsure, or the reply is unclear. Otherwise
    an update is sent if the reply says whether they have company, or has words of its own.
    """
    before = getattr(alert, reply.question)
    earlier = alert.safety_replies or ([[reply.question, before]] if before else [])
    alert.safety_replies = [*earlier, [reply.question, reply.reply]]
    setattr(alert, reply.question, gravest(before, reply.reply))
    if len(alert.words or "") <= _MAX_WORDS:
        add_quote(work, alert, reply.words, message_key)
    is_unsafe = reply.question == "safe_now" and reply.reply in ("no", "unsure")
    if is_unsafe or reply.reply == "unclear":
        _sound(work, alert)
    elif reply.question == "has_company":
        _send(work, alert, UPDATE)
    elif not reply.words:
        return
    _send_news_of(work, alert)


def send_message_to_holders(work: Work, note: Note) -> None:
    """Send an update of the patient's open alerts to their clinicians when a message comes in.

    It is also called when a transcript is ready. If an urgent alert's update reaches the usual
    readers of the patient's messages, the note is marked as reported so that it is not sent twice.
    """
    query = _open_alerts_of(note.patient_id).where(Alert.raised_at <= note.at)
    # The alerts are locked, so that none is closed without this message. A message that has gone
    # to an alert has locked that one already, and locking the others after it could deadlock.
    open_then = work.all(query if note.reported_at else query.with_for_update(key_share=True))
    if not open_then:
        return
    usual = told_about(work, note.patient_id)
    is_reached = all(addresses.is_reachable(work, each) for each in usual)
    for alert in _urgent_first(open_then):
        readers = _readers_of_news(work, alert)
        if alert.kind in URGENT and readers and is_reached:
            note.reported_at = note.reported_at or work.now  # the usual readers are among them
        elif note.interview_id is None and note.reported_at is None:
            readers = [each for each in readers if each not in usual]  # who are sent it anyway
        _send_update(work, alert, readers)


def _send_news_of(work: Work, changed: Alert) -> None:
    """Queue updates after an alert has changed, for the clinicians who follow the patient's alerts.

    The changed alert is sent if it is urgent. So is each other open alert of the patient that lists
    the changed one among its news.
    """
    for alert in _urgent_first(work.all(_open_alerts_of(changed.patient_id))):
        if alert.id == changed.id:
            is_news = alert.kind in URGENT  # a message to read soon waits for its own time
        else:
            is_news = changed in news_of(work, alert).alerts
        if is_news:
            _send_update(work, alert, _readers_of_news(work, alert))


def _open_alerts_of(patient_id: int) -> SelectOfScalar[Alert]:
    """Return a query for a patient's open alerts, oldest first, leaving out routine flags."""
    query = select(Alert).where(Alert.patient_id == patient_id, Alert.kind != "flag")
    return query.where(col(Alert.closed_at).is_(None)).order_by(col(Alert.id))


def _urgent_first(found: list[Alert]) -> list[Alert]:
    """Sort alerts with the urgent ones first and, within each group, those that still repeat."""
    return sorted(found, key=lambda alert: (alert.kind not in URGENT, alert.repeat_at is None))


def holders_of(work: Work, alert: Alert) -> list[Clinician]:
    """Return the clinicians who have an alert in hand, if they are active and may still see it.

    They are those who acknowledged it, logged something on it, or replied to the patient about it
    or since it was raised.
    """
    is_about_it = col(Reply.alert_id) == alert.id
    if alert.sounded_at:  # a paper form's may be dated long ago
        is_about_it |= col(Reply.at) >= alert.raised_at
    wrote = select(Reply.clinician_id).where(Reply.patient_id == alert.patient_id, is_about_it)
    noted = select(LogEntry.clinician_id).where(LogEntry.alert_id == alert.id)
    ids = {alert.acknowledged_by, *work.session.exec(wrote), *work.session.exec(noted)}
    found = [work.get(Clinician, each) for each in sorted(filter(None, ids))]
    return [each for each in found if each.active and may_see(replace(work, actor=each), alert)]


def _readers_of_news(work: Work, alert: Alert) -> list[Clinician]:
    """Return the clinicians who are sent updates to an alert, starting with those who hold it.

    An urgent alert adds the patient's clinician, or all its recipients if it still repeats or no
    holder is present and reachable. One that no one holds and that never sounded has no readers.
    """
    holders = holders_of(work, alert)
    if alert.kind not in URGENT:
        return holders
    if not (holders or alert.repeat_at or alert.acknowledged_at):  # such as an old paper form's
        return []
    is_attended = alert.repeat_at is None and any(
        addresses.is_reachable(work, each) and not is_away(work, each) for each in holders
    )
    return holders + (
        told_about(work, alert.patient_id) if is_attended else _recipients(work, alert)
    )


def _send_update(work: Work, alert: Alert, readers: list[Clinician]) -> None:
    """Queue an alert as an update for each reader, replacing their copies that wait for an address.

    A reader is skipped if this transaction has already queued them an alert about the patient. For
    an urgent alert, only another urgent one counts.
    """
    # One notice is enough for someone who has several of the patient's alerts.
    has_it = col(Outbox.patient_id) == alert.patient_id
    if alert.kind in URGENT:
        has_it &= col(Outbox.priority) == Priority.URGENT
    for clinician in readers:
        if not _is_just_queued(work, clinician, has_it):
            is_theirs = Outbox.person_id == clinician.person_id
            rows.drop(work, Outbox.alert_id == alert.id, is_theirs, Outbox.status == "waiting")
            _notify(work, alert, clinician, UPDATE)


def notify_once(work: Work, alert: Alert, clinician: Clinician, heading: str | None = None) -> None:
    """Send an alert to a clinician, unless this transaction has done so already."""
    if not _is_just_queued(work, clinician, col(Outbox.alert_id) == alert.id):
        _notify(work, alert, clinician, heading)


def _is_just_queued(work: Work, clinician: Clinician, about: ColumnElement[bool]) -> bool:
    """Return whether an alert that matches `about` was queued for a clinician just now."""
    queued = select(Outbox.id).where(
        Outbox.person_id == clinician.person_id,
        Outbox.created_at == work.now,
        col(Outbox.alert_id).is_not(None),
        rows.UNSENT,
        about,
    )
    return work.first(queued) is not None


def sound_again(work: Work, alert: Alert) -> None:
    """Send an alert again and restart its repeats, clearing its acknowledgement and any closing."""
    _sound(work, alert)


def send_to_new_recipients(work: Work, alert: Alert, had_it: set[int], *, escalate: bool) -> None:
    """Send an unacknowledged alert to those of its recipients whose ids are not in `had_it`.

    It is first escalated if `escalate` is set or it can reach no one. Nothing is sent if its repeat
    is due anyway, or if it is a read-soon alert in the quiet hours.
    """
    if escalate or not _can_reach_anyone(work, alert):
        alert.escalated_at = alert.escalated_at or work.now
    is_about_to_repeat = alert.repeat_at is not None and alert.repeat_at <= work.now
    if is_about_to_repeat or _must_wait(work, alert):
        return
    for clinician in _recipients(work, alert):
        if clinician.id not in had_it:
            notify_once(work, alert, clinician)


def _sound(work: Work, alert: Alert) -> None:
    """Send an alert to all its recipients and start its repeats, reopening it if it was dealt with.

    It is escalated at once if it can reach no one. A read-soon alert goes by `_send_read_soon`.
    """
    if alert.kind == "read_soon":
        _send_read_soon(work, alert)
        return
    alert.acknowledged_at = alert.acknowledged_by = alert.closed_at = alert.closed_by = None
    is_heard = _can_reach_anyone(work, alert)
    if not is_heard:
        alert.escalated_at = alert.escalated_at or work.now
    if alert.repeat_at is None:
        alert.sounded_at = work.now
        _schedule(work, alert)
    _send(work, alert, None)
    if not (is_heard or _can_reach_anyone(work, alert)):
        log.error("Urgent alert %d can reach no clinician: it shows only in the console", alert.id)


def _send_read_soon(work: Work, alert: Alert) -> None:
    """Send a read-soon alert and set its next repeat, or in quiet hours put it off until they end.

    It is escalated if it has stayed unopened for too long, or can reach no one.
    """
    hours = digest_hours(work)
    wait = dt.timedelta(hours=work.settings.read_soon_hours)
    if _must_wait(work, alert):
        alert.repeat_at = hours.after_quiet(work.now)
        return
    alert.sounded_at = alert.sounded_at or work.now
    due = hours.after_waking(alert.raised_at, wait)
    if work.now >= due or not _can_reach_anyone(work, alert):
        alert.escalated_at = alert.escalated_at or work.now
    _send(work, alert, N_("Escalated: no one has opened this") if work.now >= due else None)
    alert.repeat_at = due if due > work.now else hours.after_waking(work.now, wait)


def _must_wait(work: Work, alert: Alert) -> bool:
    """Return whether this is a read-soon alert and the clinic is in its quiet hours."""
    return alert.kind == "read_soon" and digest_hours(work).after_quiet(work.now) > work.now


def escalate_if_unreachable(work: Work, alert_id: int) -> None:
    """Escalate an unacknowledged alert and send it again, if no recipient can be reached."""
    alert = work.lock(Alert, alert_id)
    if alert.acknowledged_at is None and not _can_reach_anyone(work, alert):
        _sound(work, alert)


def escalate_if_undelivered(work: Work, alert_id: int) -> None:
    """Escalate a repeating alert and send it again, if every copy was tried and none arrived.

    An alert that is already escalated is left alone.
    """
    alert = work.lock(Alert, alert_id)
    untried = select(Outbox.id).where(
        Outbox.alert_id == alert.id, Outbox.status == "queued", Outbox.attempts == 0
    )
    is_waiting = alert.repeat_at and not alert.escalated_at
    if is_waiting and not has_reached_anyone(work, alert) and not work.first(untried):
        alert.escalated_at = work.now
        _send(work, alert, None)


def send_open_alerts(
    work: Work, clinician: Clinician, *among: ColumnElement[bool], only: str | None = None
) -> None:
    """Send a clinician the unacknowledged alerts of which they are a recipient.

    `among` narrows the alerts, and `only` names the one channel to use. An alert that can reach no
    one is escalated and sent to everyone instead. Read-soon alerts are not sent in quiet hours.
    """
    sounding = select(Alert.id).where(col(Alert.repeat_at).is_not(None), *among)
    theirs = sounding.join(Patient).where(visible_alerts(replace(work, actor=clinician)))
    for alert_id in work.all(theirs.order_by(col(Alert.id))):
        alert = work.lock(Alert, alert_id)
        if not alert.escalated_at and not _can_reach_anyone(work, alert):
            _sound(work, alert)
        elif clinician in _recipients(work, alert) and not _must_wait(work, alert):
            _notify(work, alert, clinician, None, only)


def hand_on_alerts(work: Work, clinician: Clinician, owners: list[int]) -> None:
    """Send a stand-in the open alerts of the clinicians whose ids are in `owners`.

    That covers unacknowledged alerts, also of those whom the owners back up, and urgent alerts that
    are acknowledged but not yet closed.
    """
    is_theirs = col(Patient.clinician_id).in_(owners)
    backed_up = select(Clinician.id).where(col(Clinician.backup_id).in_(owners))
    send_open_alerts(work, clinician, is_theirs | col(Patient.clinician_id).in_(backed_up))
    in_hand = select(Alert).join(Patient).where(is_theirs, col(Alert.kind).in_(URGENT))
    in_hand = in_hand.where(col(Alert.closed_at).is_(None), col(Alert.acknowledged_at).is_not(None))
    for alert in work.all(in_hand.order_by(col(Alert.id))):
        _notify(work, alert, clinician, None)


def send_escalated_alerts(work: Work, administrator: Clinician) -> None:
    """Send a new administrator the escalated alerts of other clinicians' patients."""
    is_new = ~visible(replace(work, actor=administrator))
    send_open_alerts(work, administrator, is_new)


def send_to_new_address(work: Work, clinician: Clinician, channel: str) -> None:
    """Send a clinician's unacknowledged alerts by a channel in which they have a new address.

    Alerts already queued for them in that channel are skipped. This is needed because no copy is
    held for a future address while the clinician has another one, even a failing one.
    """
    on_its_way = select(Outbox.id).where(
        Outbox.alert_id == Alert.id,
        Outbox.person_id == clinician.person_id,
        Outbox.channel == channel,
        Outbox.status == "queued",
    )
    send_open_alerts(work, clinician, ~on_its_way.exists(), only=channel)


def _can_reach_anyone(work: Work, alert: Alert) -> bool:
    """Return whether any recipient of an alert has a usable address.

    A recipient who is away counts only once the alert is escalated.
    """
    told = _recipients(work, alert)
    counted = [each for each in told if alert.escalated_at or not is_away(work, each)]
    return any(addresses.is_reachable(work, each) for each in counted)


def _escalates_at(work: Work, alert: Alert) -> dt.datetime:
    """Return when an alert is due to be escalated if no one acknowledges it."""
    wait = dt.timedelta(minutes=work.settings.alert_escalate_minutes)
    return (alert.sounded_at or alert.raised_at) + wait


def _schedule(work: Work, alert: Alert) -> None:
    """Set when an alert next repeats, which is no later than a pending escalation."""
    alert.repeat_at = work.now + dt.timedelta(minutes=work.settings.alert_repeat_minutes)
    if alert.escalated_at is None:
        alert.repeat_at = min(alert.repeat_at, _escalates_at(work, alert))


def repeat_alert(work: Work, alert_id: int) -> None:
    """Send an unacknowledged alert again if its repeat is due, and set the next repeat.

    It is escalated once it has waited too long, or can reach no one.
    """
    alert = work.lock(Alert, alert_id)
    if alert.repeat_at is None or alert.repeat_at > work.now:
        return
    if alert.kind == "read_soon":
        _send_read_soon(work, alert)
        return
    if not has_reached_anyone(work, alert):
        log.error("Urgent alert %d has reached no clinician", alert.id)
    is_due = work.now >= _escalates_at(work, alert) or not _can_reach_anyone(work, alert)
    if alert.escalated_at is None and is_due:
        alert.escalated_at = work.now
    heading = N_("Escalated: no one has acknowledged this")
    _send(work, alert, heading if alert.escalated_at else N_("Not yet acknowledged"))
    _schedule(work, alert)


def has_reached_anyone(work: Work, alert: Alert) -> bool:
    """Return whether an alert was delivered to any current recipient since it last sounded."""
    sent = select(Outbox.id).where(
        Outbox.alert_id == alert.id,
        rows.CONFIRMED,
        col(Outbox.sent_at) >= (alert.sounded_at or alert.raised_at),
        col(Outbox.person_id).in_([each.person_id for each in _recipients(work, alert)]),
    )
    return work.first(sent) is not None


def _recipients(work: Work, alert: Alert) -> list[Clinician]:
    """Return the clinicians who are sent this alert, including any it was escalated to."""
    return alerted_about(work, alert.patient_id, is_escalated=alert.escalated_at is not None)


def _send(work: Work, alert: Alert, heading: str | None) -> None:
    """Queue an alert for all its recipients, dropping copies that still wait for an address."""
    # Each notice holds the whole alert, so it replaces any that still waits for a chat.
    rows.drop(work, Outbox.alert_id == alert.id, Outbox.status == "waiting")
    for clinician in _recipients(work, alert):
        _notify(work, alert, clinician, heading)


def _notify(
    work: Work, alert: Alert, clinician: Clinician, heading: str | None, only: str | None = None
) -> None:
    """Queue an alert for one clinician, by all their routes or by the channel `only`."""
    _ = notices.words_for(work, clinician)
    notice = alert_notice(work, alert, _, heading and _(heading))
    source = notice_sources.OfAlert(alert.id, heading).stored()
    notices.notify(work, clinician, replace(notice, source=source), only)


def visible_alerts(work: Work) -> ColumnElement[bool]:
    """Return the condition for the actor's patients' alerts and those escalated to them.

    Join Patient to use it.
    """
    return visible(work) | escalated_alerts(work)


def may_see(work: Work, alert: Alert) -> bool:
    """Say whether the actor may see this alert and act on it."""
    query = select(Alert.id).join(Patient).where(Alert.id == alert.id, visible_alerts(work))
    return work.first(query) is not None
