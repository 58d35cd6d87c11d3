"""Calls an outside monitor while alerts can flow, so that silence tells it of any trouble."""

import asyncio
import datetime as dt
import logging
from collections.abc import Awaitable, Callable, Iterator

from sqlalchemy.orm import aliased
from sqlmodel import col, select

from bot.channels.telegram.hearing import hearing
from bot.channels.wiring import Finding
from bot.channels.worker import Worker
from bot.clinic.background import health
from bot.clinic.outbox import rows
from bot.clinic.transaction import Clinic, Work
from bot.language import N_, Phrase
from bot.reports.concerns import URGENT
from bot.store.people import Clinician
from bot.store.queues import Fact, Inbox, Outbox, Priority
from bot.store.records import Alert

log = logging.getLogger(__name__)

STATE = "heartbeat"  # the name of a Fact: why the last one was not given, or "" if it was
_STUCK = dt.timedelta(minutes=5)
_TIMEOUT = 10


def obstacle(work: Work) -> str | None:
    """Say what keeps alerts from being delivered, as far as the database shows, or None."""
    since = work.now - _STUCK
    if (telegram := hearing(work)) and (telegram.is_disconnected or telegram.heard_at is None):
        return N_("Telegram is not being heard")
    if health.timer_lag(work) > _STUCK.total_seconds():
        return N_("the timers are late")
    if work.first(select(Inbox.id).where(Inbox.status == "queued", Inbox.received_at < since)):
        return N_("updates are not being handled")
    sent = select(Outbox.id).where(Outbox.alert_id == Alert.id, rows.CONFIRMED)
    unheeded = select(Alert.id).where(
        col(Alert.closed_at).is_(None),
        col(Alert.repeat_at).is_not(None),
        col(Alert.kind).in_(URGENT),
        col(Alert.sounded_at) < since,
    )
    if work.first(unheeded.where(~sent.where(col(Outbox.sent_at) >= Alert.sounded_at).exists())):
        return N_("an urgent alert has reached no one")
    return _undelivered(work, since)


def _undelivered(work: Work, since: dt.datetime) -> str | None:
    """Describe an urgent alert queued before `since` that has not reached a clinician, or None.

    Acknowledging the alert does not clear this, as it fixes no contact method. A later alert that
    gets through to that clinician does.
    """
    other = aliased(Outbox)
    got_through = select(other.id).where(
        other.person_id == Outbox.person_id,
        col(other.alert_id).is_not(None),
        col(other.error).is_(None),
        col(other.sent_at) >= Outbox.created_at,
    )
    unsent = (
        select(Alert.id, Clinician.handle)
        .join(Outbox, col(Outbox.alert_id) == Alert.id)
        .join(Clinician, col(Clinician.person_id) == Outbox.person_id)
        .where(col(Outbox.status).in_(("queued", "failed")), Outbox.priority == Priority.URGENT)
        .where((col(Outbox.status) == "queued") | col(Alert.closed_at).is_(None))
        .where(Outbox.created_at < since, ~got_through.exists())
    )
    found = work.session.exec(unsent.limit(1)).first()
    return "urgent alert {} cannot be delivered to {}".format(*found) if found else None


class Heartbeat:
    """Calls the outside monitor at intervals, as long as nothing is wrong."""

    def __init__(self, clinic: Clinic, url: str, is_healthy: Callable[[], Awaitable[bool]]) -> None:
        """Make the worker that gives the heartbeat at `url`, without starting it."""
        self._clinic = clinic
        self._url = url
        self._is_healthy = is_healthy
        self._trouble = ""
        self.worker = Worker("Giving the heartbeat", self.beat)

    async def beat(self) -> float:
        """Call the monitor if all is well, record the outcome, and return the seconds to wait."""
        found = await asyncio.to_thread(self._examine)
        if not found and not await self._is_healthy():
            found = "a worker is failing"
        trouble = found or await self._call()
        if trouble != self._trouble:
            self._trouble = trouble
            log.warning("The heartbeat %s", f"is not given: {trouble}" if trouble else "is back")
        await asyncio.to_thread(self._record)
        every = self._clinic.settings.heartbeat_seconds
        return min(every, 10) if trouble else every

    def _record(self) -> None:
        """Store why the last heartbeat was not given, or "" if it was."""
        with self._clinic.work() as work:
            work.session.merge(Fact(name=STATE, value=self._trouble))

    def _examine(self) -> str | None:
        """Store the time of this try, and return what keeps alerts from flowing, or None."""
        with self._clinic.work() as work:  # a full disk can still be read, so this writes
            work.session.merge(Fact(name=f"{STATE}_tried_at", value=work.now.isoformat()))
        with self._clinic.work(read_only=True) as work:
            return obstacle(work)

    async def _call(self) -> str:
        """Call the monitor. Return "" or what went wrong, without the address, which is secret."""
        import aiohttp

        timeout = aiohttp.ClientTimeout(_TIMEOUT)
        try:
            async with (
                aiohttp.ClientSession(timeout=timeout, trust_env=True) as session,
                session.get(self._url, allow_redirects=False) as reply,
            ):
                return "" if reply.status < 300 else f"the monitor answered {reply.status}"
        except (aiohttp.ClientError, TimeoutError, ValueError) as error:
            return f"the monitor cannot be reached ({type(error).__name__})"


def findings(work: Work) -> Iterator[Finding]:
    """Report to `rehabot doctor` whether the heartbeat is being given."""
    if work.settings.heartbeat_url is None:
        return
    state = work.find(Fact, STATE)
    if state is None:
        yield Finding(
            "warn", N_("Heartbeat"), N_("none has been given yet"), N_("Start `rehabot serve`.")
        )
    elif trouble := obstacle(work):
        yield Finding(
            "FAULT",
            N_("Heartbeat"),
            Phrase(N_("it is not given: {cause}"), cause=Phrase(trouble)),
            N_("Fix that."),
        )
    elif state.value:
        fix = N_("Fix that, or check REHABOT_HEARTBEAT_URL. It is tried again every 10 seconds.")
        yield Finding(
            "FAULT",
            N_("Heartbeat"),
            Phrase(N_("the last one was not given: {cause}"), cause=state.value),
            fix,
        )
    else:
        at = dt.datetime.fromisoformat(work.get(Fact, f"{STATE}_tried_at").value)
        ago = (work.now - at).total_seconds()
        if ago > 2 * work.settings.heartbeat_seconds + _TIMEOUT:
            text = Phrase(N_("none for {n} minutes"), n=f"{ago / 60:,.0f}")
            yield Finding("FAULT", N_("Heartbeat"), text, N_("Start `rehabot serve`."))
        else:
            yield Finding("ok", N_("Heartbeat"), N_("the monitor took the last one"))
