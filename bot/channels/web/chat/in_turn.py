"""Patients' requests wait in order for a few threads, so a rush never empties the database's pool.

More threads would only fight over Python's lock and SQLite's.
"""

import asyncio
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial, wraps
from typing import Any

from fastapi import Response

from bot.channels.web.visit import Visit

_THREADS = {"sqlite": 1, "postgresql": 3}


@cache
def _queue(database: str, *, has_words: bool) -> ThreadPoolExecutor:
    """Typed words may tell of danger, so they do not wait behind taps and pages."""
    return ThreadPoolExecutor(_THREADS[database], "words" if has_words else "chat")


def in_turn(route: Callable[..., Response]) -> Callable[..., Awaitable[Response]]:
    @wraps(route)
    async def queued(visit: Visit, **arguments: Any) -> Response:
        queue = _queue(visit.clinic.engine.dialect.name, has_words="text" in visit.form)
        reply = partial(route, visit, **arguments)
        return await asyncio.get_running_loop().run_in_executor(queue, reply)

    return queued
