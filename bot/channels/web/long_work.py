"""Charts, exports and imports queue for threads of their own, so no answer waits behind them."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from fastapi import Response

_Result = TypeVar("_Result")
_THREADS = ThreadPoolExecutor(4, "long-work")


def begin(job: Callable[[], _Result]) -> asyncio.Future[_Result]:
    return asyncio.wrap_future(_THREADS.submit(job))


async def apart(reply: Callable[[], Response]) -> Response:
    return await begin(reply)
