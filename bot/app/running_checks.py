"""The checks of a clinic at work: whether it hears, whom it reaches, and what is stuck.

No finding quotes a secret or names a patient.
"""

import datetime as dt
from collections import Counter
from collections.abc import Iterator

from sqlmodel import col, select

from bot.app import backup_schedule, heartbeat
from bot.channels.notify.addresses import NO_PERSON, is_email, reaches_a_person
from bot.channels.telegram import hearing
from bot.channels.wiring import Finding, wired_channels
from bot.clinic.background import health
from bot.clinic.transaction import Work
from bot.language import N_, Phrase
from bot.store.people import Clinician, Patient

_STUCK = 600  # seconds
_START = N_("Start `rehabot serve`; if it runs, its log gives the cause.")
_OTHERS = Phrase(N_("others"))
_WEEK = dt.timedelta(days=7)


def findings(work: Work, *, calls_outside: bool) -> Iterator[Finding]:
    """Report on the channels, on who can be reached, and on deliveries, heartbeat and backups."""
    yield from _hearing(work)
    for channel in wired_channels(work.clinic, also_off=True):
        if calls_outside or not channel.findings_call_outside:
            yield from channel.findings(work)
    yield from _addresses(work)
    yield from _clinicians(work)
    yield from list(_deliveries(work)) or [Finding("ok", N_("Deliveries"), N_("nothing is stuck"))]
    yield from heartbeat.findings(work)
    yield from backup_schedule.findings(work)


def webhook_failure(cause: str) -> Finding:
    """Return the fault that Telegram is polled because its webhook fails."""
    fix = N_("Fix REHABOT_PUBLIC_URL, or remove REHABOT_TELEGRAM_WEBHOOK_SECRET; then restart.")
    return Finding(
        "FAULT",
        "Telegram",
        Phrase(N_("polled, because the webhook fails: {cause}"), cause=cause),
        fix,
    )


def _hearing(work: Work) -> Iterator[Finding]:
    """Report when the server last heard from Telegram, and any webhook failure that it recorded.

    Nothing is reported if Telegram is off.
    """
    if (telegram := hearing.hearing(work)) is None:
        return
    from bot.channels.telegram.fetching import webhook_fault

    if telegram.no_webhook and telegram.no_webhook != webhook_fault(work.settings):
        yield webhook_failure(telegram.no_webhook)
    when = Phrase(N_("never heard"))
    if at := telegram.heard_at:
        ago = max(0, (work.now - at).total_seconds())
        span = (
            Phrase(N_("{n} seconds"), n=f"{ago:.0f}")
            if ago < 120
            else Phrase(N_("{n} minutes"), n=f"{ago / 60:,.0f}")
        )
        when = Phrase(
            N_("last heard {span} ago, at {time}"),
            span=span,
            time=f"{at.astimezone(work.settings.zone):%Y-%m-%d %H:%M}",
        )
    if telegram.is_disconnected:
        text = (
            Phrase(N_("{when}: {trouble}"), when=when, trouble=telegram.trouble)
            if telegram.trouble
            else when
        )
        yield Finding("FAULT", "Telegram", text, _START)
    else:
        yield Finding("ok", "Telegram", when) if at else Finding("warn", "Telegram", when, _START)


def _addresses(work: Work) -> Iterator[Finding]:
    """Report notification addresses that can reach no one."""
    staff = work.all(select(Clinician).where(col(Clinician.active)))
    patients = select(Patient).where(
        col(Patient.discharged_at).is_(None), col(Patient.notify_url).is_not(None)
    )
    whose = [(each.handle, each.notify_url) for each in staff]
    whose += [(Phrase(N_("a patient")), each.notify_url) for each in work.all(patients)]
    unusable = {
        (who, is_email(address))
        for who, address in whose
        if address and not reaches_a_person(address, work.settings)
    }
    for who, is_mail in sorted(unusable):
        if is_mail:
            text = Phrase(N_("{who} has an e-mail address, and there is no gateway"), who=who)
            yield Finding("FAULT", N_("Addresses"), text, N_("Set REHABOT_MAIL_URL."))
        else:
            yield Finding(
                "warn",
                N_("Addresses"),
                Phrase(N_("for {who}, {cause}"), who=who, cause=Phrase(NO_PERSON)),
                N_("Give another address."),
            )


def _how_to_reach(handle: str, work: Work) -> str:
    """Return the command to run so that alerts can reach this clinician."""
    if work.settings.telegram_bot_token is None:
        return Phrase(N_("Run: rehabot clinician set {handle} --notify URL"), handle=handle)
    return Phrase(
        N_(
            "Run: rehabot clinician invite {handle} (or unblock the bot), "
            "or: rehabot clinician set {handle} --notify URL"
        ),
        handle=handle,
    )


def _clinicians(work: Work) -> Iterator[Finding]:
    """Report whether alerts can reach each patient's clinician, and an administrator."""
    unreachable = health.unreachable_clinicians(work)
    for each in unreachable:
        cause = Phrase(N_("{handle} has patients, and no alert can reach them"), handle=each.handle)
        yield Finding("FAULT", N_("Clinicians"), cause, _how_to_reach(each.handle, work))
    if not unreachable:
        yield Finding("ok", N_("Clinicians"), N_("every patient's clinician can be reached"))
    admins = select(Clinician.handle).where(col(Clinician.is_admin), col(Clinician.active))
    if reached := work.all(admins.where(health.is_reachable(work))):
        yield Finding(
            "ok",
            N_("Escalation"),
            Phrase(N_("unacknowledged alerts go to {handles}"), handles=", ".join(reached)),
        )
        return
    handle = work.first(admins)
    fix = _how_to_reach(handle, work) if handle else N_("Run: rehabot clinician add HANDLE --admin")
    yield Finding("warn", N_("Escalation"), N_("no administrator can be reached"), fix)


def _deliveries(work: Work) -> Iterator[Finding]:
    """Report stuck queues, late timers, failing contact methods and the last week's failures."""
    backlogs = health.backlogs(work)
    subject = N_("Deliveries")
    for wording, age in (
        (N_("a message has waited to be sent for {n} minutes"), backlogs["outbox_queued"].age),
        (N_("an update has waited to be handled for {n} minutes"), backlogs["inbox_queued"].age),
        (N_("a reminder or alert has been due for {n} minutes"), health.timer_lag(work)),
    ):
        if age > _STUCK:
            yield Finding("FAULT", subject, Phrase(wording, n=f"{age / 60:,.0f}"), _START)
    for route in health.failing_routes(work):
        what = Phrase(
            N_("{count} to {whom} by {channel} cannot be delivered: {cause}"),
            count=route.count,
            whom=route.handle or _OTHERS,
            channel=route.channel,
            cause=Phrase(route.cause),
        )
        fix: str = Phrase(
            N_("Fix that contact method, then run: rehabot clinician test {handle}"),
            handle=route.handle or "HANDLE",
        )
        yield Finding("FAULT" if route.handle else "warn", subject, what, fix)
    failed, set_aside = health.recent_failures(work, _WEEK)
    staff = {each.person_id: each.handle for each in work.all(select(Clinician))}
    causes = Counter((staff.get(each.person_id or 0), each.channel, each.error) for each in failed)
    for (handle, channel, cause), count in causes.items():
        what = Phrase(
            N_("{count} to {whom} by {channel} failed in the last week: {cause}"),
            count=count,
            whom=handle or _OTHERS,
            channel=channel,
            cause=Phrase(str(cause)),
        )
        fix = N_("Check their address, then see `rehabot failed list` and `rehabot failed retry`.")
        yield Finding("FAULT", subject, what, fix) if handle else Finding("warn", subject, what)
    if set_aside:
        rows = ", ".join(map(str, set_aside[:10]))
        what = Phrase(
            N_("{n} from Telegram could not be handled in the last week"), n=len(set_aside)
        )
        fix = Phrase(
            N_("Look for inbox rows {rows} in the server's log, then see `rehabot failed list`."),
            rows=rows,
        )
        yield Finding("FAULT", subject, what, fix)
