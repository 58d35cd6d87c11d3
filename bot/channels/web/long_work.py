"""Charts, exports and imports queue for threads of their own, so no answer waits behind them."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from fastapi import HTTPException, Response

_Result = TypeVar("_Result")
_THREADS = ThreadPoolExecutor(4, "long-work")
_WAIT_SECONDS = 60  # for a thread


def begin(job: Callable[[], _Result]) -> asyncio.Future[_Result]:
    """Start a job on a thread kept for long work, and return its future."""
    return asyncio.wrap_future(_THREADS.submit(job))


async def apart(reply: Callable[[], Response]) -> Response:
    """Make a reply on a thread kept for long work, or raise 503 if none comes free in a minute."""
    job = _THREADS.submit(reply)
    replying = asyncio.wrap_future(job)
    try:
        await asyncio.wait([replying], timeout=_WAIT_SECONDS)
    finally:
        job.cancel()  # which does nothing once it has begun
    if job.cancelled():
        raise HTTPException(503)
    return await replying
