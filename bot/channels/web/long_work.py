"""Charts, exports and imports queue for threads of their own, so no answer waits behind them."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from fastapi import Response

_THREADS = ThreadPoolExecutor(4, "long-work")


async def apart(reply: Callable[[], Response]) -> Response:
    return await asyncio.wrap_future(_THREADS.submit(reply))
