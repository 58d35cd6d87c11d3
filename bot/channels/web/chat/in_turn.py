"""Patients' requests wait in order for a few threads, so a rush never empties the database's pool.

More threads would only fight over Python's lock and SQLite's.
"""

import asyncio
from collections.abc import Awaitable, Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache, partial, wraps
from itertools import count
from queue import PriorityQueue
from typing import Any

from fastapi import Response

from bot.channels.web.visit import Visit

_THREADS = {"sqlite": 1, "postgresql": 2}

Reply = Callable[[], Response]


class _Queue:
    """Answers requests in order, but forms before pages, since a tap may raise an alert."""

    def __init__(self, threads: int, name: str) -> None:
        """Make an empty queue with a pool of `threads` threads of its own."""
        self._threads = ThreadPoolExecutor(threads, name)
        self._places = count()
        self._waiting = PriorityQueue[tuple[bool, int, Reply, Future[Response]]]()

    def add(self, reply: Reply, *, is_page: bool) -> Future[Response]:
        """Queue a request behind any waiting forms, and return the future of its response."""
        outcome = Future[Response]()
        self._waiting.put((is_page, next(self._places), reply, outcome))
        self._threads.submit(self._answer_first)
        return outcome

    def _answer_first(self) -> None:
        """Run the request at the head of the queue, and set its future's result."""
        *_order, reply, outcome = self._waiting.get()
        if outcome.set_running_or_notify_cancel():
            try:
                outcome.set_result(reply())
            except BaseException as error:  # noqa: BLE001  It is raised where it is awaited.
                outcome.set_exception(error)


@cache
def _queue(database: str, *, has_words: bool) -> _Queue:
    """Return the queue for a request. Typed words have their own, since they may tell of danger."""
    return _Queue(_THREADS[database], "words" if has_words else "chat")


def in_turn(route: Callable[..., Response]) -> Callable[..., Awaitable[Response]]:
    """Wrap a route so that it waits its turn for one of the chat's few threads."""

    @wraps(route)
    async def queued(visit: Visit, **arguments: Any) -> Response:
        queue = _queue(visit.clinic.engine.dialect.name, has_words=bool(visit.text("text")))
        reply = partial(route, visit, **arguments)
        return await asyncio.wrap_future(queue.add(reply, is_page=visit.request.method != "POST"))

    return queued
