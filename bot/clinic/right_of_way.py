"""Lets a page that someone is waiting for go ahead of a backlog of routine work.

A process's threads share Python's lock, so a page beside a backlog takes several times as long.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class RightOfWay:
    """Counts the pages in hand in this process, for which routine work waits."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._pages = 0

    @contextmanager
    def taken(self) -> Iterator[None]:
        """Have routine work wait during the block."""
        with self._changed:
            self._pages += 1
        try:
            yield
        finally:
            with self._changed:
                self._pages -= 1
                self._changed.notify_all()

    def give(self, seconds: float) -> float:
        """Wait until no page is in hand, for at most so many seconds, and return those left.

        The caller must have no transaction open, since the page may need its locks.
        """
        started = time.monotonic()
        with self._changed:
            self._changed.wait_for(lambda: not self._pages, seconds)
        return max(0.0, seconds - (time.monotonic() - started))
