"""Empties one channel's outbox: many addresses at once, and each address in order.

Only the leading process runs a sender, so what is under way needs no mark in the database. A row
stays queued until its outcome is recorded; after a crash it is sent again, and is never lost.
A leader that has been silent neither sends nor records until it knows that it still leads.
"""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress

from bot.channels.pace import Unpaced
from bot.channels.worker import POLL_SECONDS, BackgroundTasks, Worker, database_fault, pause_after
from bot.clinic.background.delivery import Outcome, Parcel, next_parcels, settle
from bot.clinic.transaction import Clinic
from bot.store.coordination import may_have_lost_lead
from bot.store.queues import Outbox, Priority

log = logging.getLogger(__name__)

_ROUND = 64  # rows looked at in one read
_THROTTLED_EVERYWHERE = 3  # this many addresses in a row
_BETWEEN_ROWS = 1.0  # the most seconds for which one row's own failure holds its address


def _lane(row: Outbox) -> tuple[str, int]:
    """Return a row's address, and the priority from which its other rows must wait for it."""
    return str(row.address), Priority.REPLY if row.priority == Priority.ROUTINE else row.priority


class Sender:
    def __init__(
        self,
        clinic: Clinic,
        channel: str,
        carry: Callable[[Parcel], Awaitable[Outcome]],
        pace: Unpaced,
        at_once: int,
    ) -> None:
        """Make the workers that send a channel's outbox and record it, without starting them.

        `carry` sends one parcel, and at most `at_once` are under way together.
        """
        self._clinic = clinic
        self._channel = channel
        self._carry = carry
        self._pace = pace
        self._at_once = at_once
        self._since = clinic.clock()
        self._under_way: dict[int, tuple[str, int]] = {}  # by row, until its outcome is recorded
        self._held: dict[tuple[str, int], float] = {}  # until when, after a failure
        self._resting: dict[int, float] = {}  # the same, for a row that waits by itself
        self._throttled: set[str] = set()
        self._all_held_until = 0.0
        self._attempts: list[tuple[Parcel, Outcome]] = []
        self.is_closing = False
        self.errands = BackgroundTasks()
        self.dispatcher = Worker(f"Sending by {channel}", self._dispatch)
        self.recorder = Worker(f"Recording what {channel} was sent", self._record)

    @property
    def is_idle(self) -> bool:
        """Whether the dispatcher is resting and no message is under way."""
        return self.dispatcher.is_idle and not self._under_way

    async def _dispatch(self) -> float:
        """Start sending the rows that there is room for, and return the seconds to rest."""
        now = time.monotonic()
        self._resting = {row: until for row, until in self._resting.items() if until > now}
        if self._room(Priority.URGENT, now):
            lowest = max(priority for priority in Priority if self._room(priority, now))
            room = self._room(min(lowest, Priority.ROUTINE), now)
            closed = self._closed(now)
            resting = set(self._resting)
            parcels = await asyncio.to_thread(self._read, closed, resting, lowest, room)
            if sum(self._start(parcel) for parcel in parcels):
                return 0
        openings = [*self._pace.openings(), *self._held.values(), self._all_held_until]
        return min([at - time.monotonic() for at in openings if at > now] + [POLL_SECONDS])

    def _room(self, priority: int, now: float) -> int:
        """Return how many more rows of this priority may start now."""
        if self.is_closing or now < self._all_held_until:
            return 0
        paced = self._pace.room(priority, now)
        if priority == Priority.URGENT:  # one to each address, however many calls hang elsewhere
            return paced
        most = self._at_once // 2 if priority == Priority.COSMETIC else self._at_once
        taken = sum(level != Priority.URGENT for _address, level in self._under_way.values())
        return max(0, min(most - taken, paced))

    def _closed(self, now: float) -> dict[str, int]:
        """Return, for each busy, held or paced address, the priority from which rows must wait."""
        self._held = {lane: until for lane, until in self._held.items() if until > now}
        closed = self._pace.closed(now)
        for address, level in (*self._under_way.values(), *self._held):
            closed[address] = min(level, closed.get(address, level))
        return closed

    def _read(
        self, closed: dict[str, int], resting: set[int], lowest: Priority, room: int
    ) -> list[Parcel]:
        """Read from the outbox the next parcels that may be sent."""
        with self._clinic.work(read_only=True) as work:
            most = min(room, _ROUND)
            merges = self._pace.merges
            return next_parcels(work, self._channel, closed, lowest, most, merges, resting)

    def _start(self, parcel: Parcel) -> bool:
        """Start sending a parcel in the background if the limits allow; say whether it began."""
        row = parcel.row
        now = time.monotonic()
        if row.id in self._under_way or not self._room(row.priority, now):
            return False
        if parcel.instead is None:
            if not self._pace.admits(str(row.address), row.priority, now):
                return False
            self._pace.take(str(row.address), now)
        self._under_way[row.id] = _lane(row)
        self.errands.start(self._attempt(parcel))
        return True

    async def _attempt(self, parcel: Parcel) -> None:
        """Try once to send a parcel, apply any wait, and hand the outcome to the recorder.

        It first waits while this process may have lost the lead. An exception is logged and becomes
        a retry, or a failure after five tries.
        """
        while may_have_lost_lead(self._clinic.engine):  # noqa: ASYNC110  If it has, this is cancelled.
            await asyncio.sleep(POLL_SECONDS)
        try:
            outcome = parcel.instead or await self._carry(parcel)
        except Exception as error:
            log.exception("Outbox row %d could not be prepared", parcel.row.id)
            cause = type(error).__name__
            tries = parcel.row.attempts
            outcome = Outcome("again" if tries < 5 else "failed", cause, wait=pause_after(tries))
        self._hold(parcel.row, outcome)
        self._attempts.append((parcel, outcome))
        self.recorder.wake()

    def _hold(self, row: Outbox, outcome: Outcome) -> None:
        """Make the row, its address or the whole channel wait as long as the outcome asks."""
        (address, level) = _lane(row)
        until = time.monotonic() + outcome.wait
        if outcome.is_throttled and level != Priority.COSMETIC:
            level = Priority.URGENT
            self._throttled.add(address)
            if len(self._throttled) >= _THROTTLED_EVERYWHERE:
                self._all_held_until = until
        elif outcome.status == "sent":
            self._throttled.clear()
        if outcome.only_row_waits:
            self._resting[row.id] = until
            until = min(until, time.monotonic() + _BETWEEN_ROWS)
        if outcome.wait:
            self._held[address, level] = until

    async def _record(self) -> float:
        """Store the outcomes of finished attempts, and return the seconds to rest.

        If the batch fails and the database is not at fault, each is tried alone before the error is
        raised again.
        """
        attempts = self._attempts.copy()
        try:
            return 60 if not attempts or await self._record_together(attempts) else POLL_SECONDS
        except Exception as error:
            if len(attempts) > 1 and not database_fault(error):
                for attempt in attempts:  # so that one row's trouble holds up no other
                    with suppress(Exception):
                        await self._record_together([attempt])
            raise

    async def _record_together(self, attempts: list[tuple[Parcel, Outcome]]) -> bool:
        """Commit these outcomes and free their rows, or return False if the lead is in doubt."""
        if not await asyncio.to_thread(self._write, attempts):
            return False
        recorded = {parcel.row.id for parcel, _outcome in attempts}
        self._attempts = [each for each in self._attempts if each[0].row.id not in recorded]
        for row_id in recorded:
            del self._under_way[row_id]
        self.dispatcher.wake()
        return True

    def _write(self, attempts: list[tuple[Parcel, Outcome]]) -> bool:
        """Commit the outcomes, or return False if this process may no longer be the leader."""
        with self._clinic.work() as work:
            if may_have_lost_lead(self._clinic.engine):
                return False
            settle(work, attempts, self._since)
        return True
