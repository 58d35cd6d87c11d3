"""The server's HTTP parser limits a request's headers, and not its body."""

import asyncio
import socket

import pytest
import uvicorn

from bot.app.http_protocol import LimitedHeaders
from bot.channels.deadlines import run_calls


async def _take_the_body(_scope, receive, send):
    while (await receive()).get("more_body"):
        pass
    await send({"type": "http.response.start", "status": 204})
    await send({"type": "http.response.body"})


async def _status_of(request):
    config = uvicorn.Config(_take_the_body, http=LimitedHeaders, lifespan="off", log_config=None)
    server = uvicorn.Server(config)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        serving = asyncio.create_task(server.serve([listener]))
        reader, writer = await asyncio.open_connection(*listener.getsockname())
        writer.write(request)
        async with asyncio.timeout(30):
            first_line = await reader.readline()
        writer.close()
        server.should_exit = True
        await serving
    return int(first_line.split()[1])


@pytest.mark.parametrize("start", [b"GET /", b"GET / HTTP/1.1\r\nCookie: "])
def test_a_path_or_header_that_does_not_end_is_refused(start):
    assert run_calls(_status_of(start.ljust(64 * 1024 + 1, b"a"))) == 400


def test_a_large_upload_is_taken():
    head = b"POST / HTTP/1.1\r\nHost: clinic\r\nContent-Length: 1000000\r\n\r\n"
    assert run_calls(_status_of(head + b"a" * 1_000_000)) == 204
