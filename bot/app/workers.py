"""The background workers of one process.

Every process handles Telegram's updates and runs timers. The leader also polls and sends.
"""

import asyncio
import logging
import time
from collections.abc import AsyncIterator, Callable
from contextlib import AsyncExitStack, asynccontextmanager
from functools import partial
from typing import TYPE_CHECKING

from sqlmodel import select

from bot.app.backup_schedule import BackupSchedule
from bot.app.heartbeat import Heartbeat
from bot.channels.pace import TelegramPace, Unpaced
from bot.channels.sender import Sender
from bot.channels.telegram.hearing import hearing
from bot.channels.transcriber import Transcriber
from bot.channels.wiring import wired_channels
from bot.channels.worker import Worker
from bot.clinic.background.timers import run_timers
from bot.clinic.transaction import Clinic
from bot.store.coordination import join_peers
from bot.store.queues import Fact

if TYPE_CHECKING:
    from bot.channels.telegram.inbox import Receiver

log = logging.getLogger(__name__)

# Seconds, when told to stop. With the web server's three, the stop takes less than ten.
_FOR_QUEUED = 2
_FOR_UNDER_WAY = 3


class Workers:
    """The background workers of one server process."""

    def __init__(self, clinic: Clinic, receiver: "Receiver | None") -> None:
        """Make the workers of the election and the timers, without starting any."""
        self._clinic = clinic
        self._receiver = receiver
        self._tasks: dict[Worker, asyncio.Task[None]] = {}
        self._election = Worker("Electing a leader", self._seek_lead)
        self._timers = Worker("Running timers", self._run_timers)
        self._senders: list[Sender] = []
        # Sends to Telegram, while this process leads.
        self._telegram_dispatcher: Worker | None = None
        self._intake: Worker | None = None
        self._is_stopping = False

    @asynccontextmanager
    async def at_work(self) -> AsyncIterator[None]:
        """Run the workers during the block, and let them finish what is in hand after it."""
        turns = [self._receiver.worker] if self._receiver else []
        wake = partial(self._wake_queue, "outbox")
        self._clinic.on_post.append(wake)
        async with self._running(self._election, self._timers, *turns):
            yield
            await self._finish()
        self._clinic.on_post.remove(wake)

    async def is_healthy(self) -> bool:
        """Whether every worker is running without failing, and the database answers."""
        if any(task.done() or worker.is_failing for worker, task in self._tasks.items()):
            return False
        try:
            await asyncio.wait_for(asyncio.to_thread(self._touch_database), 3)
        except Exception:  # noqa: BLE001  The workers log why.
            return False
        return True

    def is_disconnected(self) -> bool:
        """Whether messages from Telegram have stopped arriving.

        It goes by what the leader last recorded, so that every process says the same.
        """
        with self._clinic.work(read_only=True) as work:
            telegram = hearing(work)
        return telegram is not None and telegram.is_deaf

    is_deaf = is_disconnected  # a released name

    def _touch_database(self) -> None:
        """Run a small query, which raises if the database does not answer."""
        with self._clinic.work(read_only=True) as work:
            work.first(select(Fact.name))

    @asynccontextmanager
    async def _running(self, *workers: Worker) -> AsyncIterator[None]:
        """Run these workers during the block, then cancel them and wait for them to end."""
        self._tasks |= {worker: asyncio.create_task(worker.run()) for worker in workers}
        try:
            yield
        finally:
            tasks = [self._tasks.pop(worker) for worker in workers]
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks)

    async def _run_timers(self) -> float:
        """Run the timers that are due, unless stopping, and return the seconds to wait."""
        if self._is_stopping:
            return 1
        return 0.1 if await asyncio.to_thread(run_timers, self._clinic) else 1

    def _wake_queue(self, queue: str) -> None:
        """Wake the worker of the queue that has a new row."""
        worker = (
            self._telegram_dispatcher
            if queue == "outbox"
            else self._receiver and self._receiver.worker
        )
        if worker:
            worker.wake()

    async def _seek_lead(self) -> float:
        """Keep trying to become the leader, start its workers on success, and listen for new rows.

        Other processes' new rows wake this one's queues. It ends only when it is cancelled or the
        database is lost, and the leader's workers then stop.
        """
        async with join_peers(self._clinic.engine) as peers, AsyncExitStack() as duties:
            while True:
                if await peers.leads() and not self._senders and not self._is_stopping:
                    log.info("This process now leads: it sends all messages")
                    await self._start_leader_workers(duties)
                self._election.note_success()
                await peers.listen(self._wake_queue)

    async def _start_leader_workers(self, duties: AsyncExitStack) -> None:
        """Start the workers that only the leader runs. They stop when `duties` closes."""
        clinic = self._clinic
        workers = []
        duties.callback(self._step_down)
        self._senders = [own for each in wired_channels(clinic) if (own := each.sender(clinic))]
        if self._receiver:
            from bot.channels.telegram.fetching import Intake
            from bot.channels.telegram.menus import Menus
            from bot.channels.telegram.sending import Carrier
            from bot.channels.telegram.voice_notes import VoiceNotes

            client = self._receiver.client
            pace = TelegramPace() if clinic.settings.telegram_rate_limit else Unpaced()
            sender = Sender(clinic, "telegram", Carrier(clinic, client).carry, pace, at_once=256)
            intake = Intake(clinic, client, self._receiver)
            self._senders.append(sender)
            self._telegram_dispatcher = sender.dispatcher
            self._intake = intake.worker
            workers = [intake.worker, intake.watcher, Menus(clinic, client).worker]
            workers.append(VoiceNotes(clinic, client).worker)
        if folder := clinic.settings.backup_dir:
            workers.append(BackupSchedule(clinic, folder).worker)
        if url := clinic.settings.heartbeat_url:
            workers.append(Heartbeat(clinic, url.get_secret_value(), self.is_healthy).worker)
        transcriber = Transcriber(clinic)
        workers.append(transcriber.worker)
        duties.callback(transcriber.stop)
        for sender in self._senders:
            workers += [sender.dispatcher, sender.recorder]
            duties.push_async_callback(sender.errands.cancel)
        await duties.enter_async_context(self._running(*workers))

    def _step_down(self) -> None:
        """Forget the senders and the intake that this process had as leader."""
        self._senders = []
        self._telegram_dispatcher = None
        self._intake = None

    async def _finish(self) -> None:
        """Stop the timers and Telegram polling, and give queued work a few seconds to finish."""
        self._is_stopping = True
        if self._intake:
            self._tasks[self._intake].cancel()
        await _until(
            lambda: self._has_sent_all() and (not self._receiver or self._receiver.is_idle),
            _FOR_QUEUED,
        )
        for sender in self._senders:
            sender.is_closing = True
        await _until(self._has_sent_all, _FOR_UNDER_WAY)

    def _has_sent_all(self) -> bool:
        return all(sender.is_idle for sender in self._senders)


Crew = Workers  # a released name


async def _until(is_done: Callable[[], bool], seconds: float) -> None:
    """Wait until `is_done`, for at most this many seconds."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        await asyncio.sleep(0.02)
        if is_done():
            return
