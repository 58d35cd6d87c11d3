"""Runs drawing and typesetting in a second process, which ends when it has been idle a while.

Their libraries would more than double the server's memory, and Python never unloads a library.
ProcessPoolExecutor is not used: it never ends an idle worker, and its errors may quote an answer.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from io import BufferedReader
from typing import ParamSpec, TypeVar, cast

_Arguments = ParamSpec("_Arguments")
_Made = TypeVar("_Made")


class WorkerProcess:
    """Runs jobs in a second process, one at a time, from any thread."""

    def __init__(self, idle_seconds: float) -> None:
        """Start no process yet. One that is started later ends after `idle_seconds` unused."""
        self.idle_seconds = idle_seconds
        self.process: subprocess.Popen[bytes] | None = None
        self._lock = threading.RLock()
        self._timer: threading.Timer | None = None

    def run(
        self, job: Callable[_Arguments, _Made], *args: _Arguments.args, **kwargs: _Arguments.kwargs
    ) -> _Made:
        """Run `job` in the second process, which is started if need be, and return its result.

        Raise RuntimeError if the job fails. The process ends after `idle_seconds` without a job.
        """
        request = pickle.dumps((job, args, kwargs))
        with self._lock:
            try:
                made, fault = self._ask(request)
            except BaseException:
                self.close()  # or this job's reply could be taken for the next one's
                raise
            if self._timer:
                self._timer.cancel()
            self._timer = threading.Timer(self.idle_seconds, self.close)
            self._timer.daemon = True
            self._timer.start()
        if fault:
            raise RuntimeError(f"{job.__name__} failed:\n{fault}")
        return cast(_Made, made)

    def close(self) -> None:
        """Kill the second process, if there is one. The next job starts another."""
        with self._lock:
            if self.process:
                with suppress(BrokenPipeError), self.process:
                    self.process.kill()
            self.process = None

    def _ask(self, request: bytes) -> tuple[object, str | None]:
        """Send a job, starting the process if need be. Return its result and any traceback."""
        if self.process is None or self.process.poll() is not None:
            self.close()
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,  # a warning about a glyph would quote a patient's name
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            )
        assert self.process.stdin
        assert self.process.stdout
        self.process.stdin.write(request)
        self.process.stdin.flush()
        return cast(tuple[object, str | None], pickle.load(self.process.stdout))


drawing_worker = WorkerProcess(idle_seconds=20)
atexit.register(drawing_worker.close)

# Released names.
Workshop = WorkerProcess
workshop = drawing_worker


def _serve() -> None:
    """Run each pickled job from standard input, and pickle its result to standard output.

    A job that fails is answered with its traceback. The loop ends when the input closes.
    """
    requests = cast(BufferedReader, sys.stdin.buffer)
    replies = sys.stdout.buffer
    sys.stdout = sys.stderr
    while requests.peek(1):
        reply: tuple[object, str | None]
        try:
            job, args, kwargs = pickle.load(requests)
            reply = job(*args, **kwargs), None
        except Exception as error:  # noqa: BLE001
            # Without the error's own words, which may quote an answer.
            reply = None, "".join(traceback.format_tb(error.__traceback__)) + type(error).__name__
        pickle.dump(reply, replies)
        replies.flush()


if __name__ == "__main__":
    _serve()
