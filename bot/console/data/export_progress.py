"""Streams an export with its progress every second, so that no proxy times it out.

It is one reply, which `static/export.js` reads: lines of JSON, then the file. So nothing is left on
the server, and it does not matter which of several workers is asked.
"""

import asyncio
import json
import tempfile
from collections.abc import AsyncIterator
from dataclasses import dataclass
from typing import IO

from fastapi import Response
from fastapi.responses import StreamingResponse

from bot.channels.web.long_work import begin
from bot.clinic.data.exports import Export
from bot.errors import RefusedError
from bot.language import Words

MEDIA_TYPE = "application/vnd.rehabot.progress"
_EVERY = 1.0  # seconds


@dataclass
class _Progress:
    done: int = 0
    total: int = 0
    is_abandoned: bool = False

    def note(self, done: int, total: int) -> None:
        """Record the writer's progress, or stop it with an error if the browser has gone."""
        if self.is_abandoned:
            raise ConnectionAbortedError
        self.done = done
        self.total = total


def with_progress(job: Export, _: Words) -> Response:
    """Return a response that streams the export's progress and then its file."""
    unbuffered = {"X-Accel-Buffering": "no"}  # for nginx
    return StreamingResponse(_reply(job, _), headers=unbuffered, media_type=MEDIA_TYPE)


def _line(**fields: object) -> bytes:
    """Encode the fields as one line of JSON."""
    return json.dumps(fields).encode() + b"\n"


async def _reply(job: Export, _: Words) -> AsyncIterator[bytes]:
    """Write the export in the background, yielding progress and then the file or a refusal."""
    if job.is_empty:
        yield _line(refusal=_("Nothing matches what you chose, so no file was made."))
        return
    progress = _Progress()
    file: IO[bytes] = tempfile.TemporaryFile()  # noqa: SIM115  Closed once its writer has ended.
    writing = begin(lambda: job.write(file, progress.note))
    try:
        while not writing.done():
            done = progress.done
            total = progress.total
            words = _("Results read: {done} of {total}.", done=done, total=total)
            yield _line(done=done, total=total, words=words if done else _("Preparing the file…"))
            await asyncio.wait([writing], timeout=_EVERY)
        refusal = writing.exception()
        if isinstance(refusal, RefusedError):
            yield _line(refusal=_.refusal(refusal))
            return
        writing.result()
        yield _line(filename=job.filename, type=job.format.media_type, size=file.seek(0, 2))
        file.seek(0)
        while chunk := await asyncio.to_thread(file.read, 256 * 1024):
            yield chunk
    finally:
        progress.is_abandoned = True
        writing.add_done_callback(lambda ended: (ended.exception(), file.close()))
