"""A step that is repeated for as long as the server runs, whatever goes wrong in it."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Coroutine
from contextlib import suppress

from bot.store.database import database_cause

log = logging.getLogger(__name__)

# How long a worker rests when nothing wakes it. Only work from another process on SQLite and
# retries wait for this.
POLL_SECONDS = 0.25


class UnreachableError(Exception):
    """Another service is at fault, not this server. The message is safe for a log."""


def pause_after(failures: int, longest: float = 5) -> float:
    """Return the seconds to wait, which double with each failure up to `longest`."""
    return min(longest, 0.25 * 2.0 ** min(failures, 20))


class Worker:
    """Repeats a step, which returns the seconds to rest before the next unless it is woken."""

    def __init__(self, name: str, step: Callable[[], Awaitable[float]]) -> None:
        """Tie the worker to the running event loop, which there must be, without starting it."""
        self.name = name
        self._step = step
        self.is_failing = False
        self._loop = asyncio.get_running_loop()
        self._woken = asyncio.Event()
        self._is_resting = False
        self._failures = 0
        self._cause = ""

    @property
    def is_idle(self) -> bool:
        """Whether the worker is resting, and nothing has woken it."""
        return self._is_resting and not self._woken.is_set()

    def wake(self) -> None:
        """Wake the worker. Any thread may call this."""
        self._loop.call_soon_threadsafe(self._woken.set)

    async def run(self) -> None:
        """Repeat the step until cancelled, resting in between and pausing after a failure."""
        while True:
            self._woken.clear()
            try:
                rest = await self._step()
            except Exception as error:  # noqa: BLE001
                await asyncio.sleep(self._note_failure(error))
                continue
            self.note_success()
            self._is_resting = rest > 0
            with suppress(TimeoutError):
                async with asyncio.timeout(rest):
                    await self._woken.wait()
            self._is_resting = False

    def note_success(self) -> None:
        """Clear the record of failures, and log the recovery if there were any."""
        if self._failures:
            log.info("%s works again", self.name)
        self._failures = 0
        self._cause = ""
        self.is_failing = False

    def _note_failure(self, error: Exception) -> float:
        """Count a failure, log it unless it is a repeat, and return the seconds to wait."""
        is_outside = isinstance(error, UnreachableError)
        cause = str(error) if is_outside else database_fault(error)
        if (cause or type(error).__name__) != self._cause or self._failures % 100 == 0:
            self._cause = cause or type(error).__name__
            trace = None if cause else error
            log.error("%s failed, and keeps trying: %s", self.name, self._cause, exc_info=trace)
        self._failures = self._failures + 1
        self.is_failing = not is_outside
        demanded: float = getattr(error, "retry_after", 0)
        return demanded or pause_after(self._failures - 1, 5 if is_outside else 1)


def database_fault(error: Exception) -> str | None:
    """Return a cause fit to log if the database is locked, full or gone, or else None.

    The words of other errors may quote a stored value.
    """
    # SQLAlchemy and both drivers each have a class of this name.
    is_operational = any(kind.__name__ == "OperationalError" for kind in type(error).__mro__)
    return f"database: {database_cause(error)}" if is_operational else None


class BackgroundTasks:
    """Tasks that no one waits for."""

    def __init__(self) -> None:
        self._running: set[asyncio.Task[None]] = set()

    def __len__(self) -> int:
        """Count the tasks that are still running, so that with none this is false."""
        return len(self._running)

    def start(self, errand: Coroutine[None, None, None]) -> None:
        """Run a coroutine as a task, and keep a reference to it until it ends."""
        task = asyncio.create_task(errand)
        self._running.add(task)
        task.add_done_callback(self._running.discard)

    async def cancel(self) -> None:
        """Cancel every running task, and wait until all have ended."""
        for task in self._running:
            task.cancel()
        await asyncio.gather(*self._running, return_exceptions=True)


# Released names.
Errands = BackgroundTasks
GLANCE = POLL_SECONDS
