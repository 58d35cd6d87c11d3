"""Gives each call to another service a whole deadline, and a thread that nothing else needs.

A socket's timeout starts again with every byte, so a reply that drips never meets it. A pool of
threads fills up with such calls, and Python waits for a pool's threads before it exits.
"""

import asyncio
import socket
import sys
import threading
from collections.abc import Callable, Coroutine
from concurrent.futures import Future
from contextlib import suppress
from contextvars import ContextVar
from functools import cache, partial, wraps
from typing import Any, ParamSpec, TypeVar

if sys.platform == "win32":
    from asyncio import ProactorEventLoop as _UsualLoop

    _Uvloop = _UsualLoop  # uvloop is not made for Windows
else:
    from asyncio import SelectorEventLoop as _UsualLoop

    from uvloop import Loop as _Uvloop

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_PAGES_AT_ONCE = 32  # of each kind


class _Connections:
    """The connections that one call has opened."""

    def __init__(self) -> None:
        self._copies: list[socket.socket] = []
        self._is_over = False
        self._lock = threading.Lock()

    def add(self, opened: socket.socket) -> None:
        """Keep a copy of a socket for `end` to shut, or raise TimeoutError if the call is over."""
        with self._lock:
            if self._is_over:
                raise TimeoutError("The call was given up.")
            # A copy, because TLS takes the descriptor away from the original.
            self._copies.append(socket.fromfd(opened.fileno(), opened.family, opened.type))

    def end(self) -> None:
        """Shut every connection, which wakes a thread waiting on one, and allow no more."""
        with self._lock:
            self._is_over = True
        for copy in self._copies:
            with copy, suppress(OSError):
                copy.shutdown(socket.SHUT_RDWR)


_connections: ContextVar[_Connections] = ContextVar("connections")


@cache
def _watch_connections() -> None:
    """Install, once, an audit hook that adds each new socket to the running call's connections.

    Apprise's plug-ins do not expose their sockets, so there is no other way to cut them.
    """

    def note(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "socket.connect" and (connections := _connections.get(None)):
            connections.add(arguments[0])

    sys.addaudithook(note)


def _start(call: Callable[[], _Result]) -> Future[_Result]:
    """Run a call in a new daemon thread, and return the future of its result."""
    future: Future[_Result] = Future()
    future.set_running_or_notify_cancel()

    def run() -> None:
        try:
            future.set_result(call())
        except Exception as error:  # noqa: BLE001  Whoever waits for it gets the error.
            future.set_exception(error)

    threading.Thread(target=run, name="outgoing call", daemon=True).start()
    return future


def call_within(seconds: float, call: Callable[[], _Result]) -> _Result:
    """Make a blocking call in a new thread, and return its result within `seconds`.

    If it takes longer, TimeoutError is raised. Either way, the sockets that it opened are shut.
    """
    _watch_connections()
    connections = _Connections()

    def watched() -> _Result:
        _connections.set(connections)
        return call()

    try:
        return _start(watched).result(seconds)
    finally:
        connections.end()


async def in_own_thread(call: Callable[[], _Result]) -> _Result:
    """Run a blocking call in a new daemon thread, and await its result.

    It takes no thread from a pool, and does not delay the exit.
    """
    return await asyncio.wrap_future(_start(call))


def in_own_threads(
    page: Callable[_Arguments, _Result],
) -> Callable[_Arguments, Coroutine[Any, Any, _Result]]:
    """Make a blocking page handler async, running each request in a new thread, 32 at most.

    A page that waits for another service then takes no thread from the other pages.
    """
    places = asyncio.Semaphore(_PAGES_AT_ONCE)

    @wraps(page)
    async def served(*arguments: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
        async with places:
            return await in_own_thread(partial(page, *arguments, **named))

    return served


class _OwnLookUps:
    async def getaddrinfo(self, host: Any, port: Any, **options: Any) -> Any:
        """Look a name up outside the loop's pool, which a silent name server would fill."""
        return await in_own_thread(partial(socket.getaddrinfo, host, port, **options))


class _Loop(_OwnLookUps, _UsualLoop):
    pass


class _FastLoop(_OwnLookUps, _Uvloop):  # type: ignore[misc]  # uvloop's own stubs disagree
    pass


def run_calls(calls: Coroutine[Any, Any, _Result], *, with_uvloop: bool = False) -> _Result:
    """Run a coroutine as `asyncio.run` does, in a loop whose DNS look-ups cannot delay the exit.

    uvloop is faster, but looks up a name given to `open_connection` in a pool of its own, which the
    exit waits for. aiohttp gives it only addresses, except for the name of a proxy.
    """
    with asyncio.Runner(loop_factory=_FastLoop if with_uvloop else _Loop) as runner:
        return runner.run(calls)
