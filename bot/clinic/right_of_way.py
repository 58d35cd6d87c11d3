"""Lets a page that someone is waiting for go ahead of a backlog of routine work.

A process's threads share Python's lock, so a page beside a backlog takes several times as long.
Routine work is put off to a later round and never waits, because the same thread repeats alerts.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_MOST_ROUNDS_PUT_OFF = 30  # in a row; rounds are at most a second apart


class RightOfWay:
    """Counts the pages in hand in this process, and how often work was put off for them."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._pages = 0
        self._rounds_put_off = 0

    @contextmanager
    def taken(self) -> Iterator[None]:
        """Have routine work put off during the block."""
        with self._lock:
            self._pages += 1
        try:
            yield
        finally:
            with self._lock:
                self._pages -= 1

    @property
    def must_give_way(self) -> bool:
        """Whether a page is in hand, and routine work has not been put off for too long."""
        return self._pages > 0 and self._rounds_put_off < _MOST_ROUNDS_PUT_OFF

    def end_round(self, *, gave_way: bool) -> None:
        """Count a round of the timers that put work off, or start counting anew."""
        self._rounds_put_off = self._rounds_put_off + 1 if gave_way else 0
