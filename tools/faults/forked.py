"""Servers that are forked from a parent which has loaded the product, so that a start is cheap."""

import multiprocessing
import os

from tests.served import Server, environment

_PARENT = multiprocessing.get_context("forkserver")
_PARENT.set_forkserver_preload(["tools.faults.loaded"])


def _serve(folder, settings, log):
    from tools.faults import loaded

    os.chdir(folder)
    os.environ.clear()
    os.environ.update(settings)
    output = os.open(log, os.O_WRONLY | os.O_APPEND)
    for stream in (1, 2):
        os.dup2(output, stream)
    loaded.serve()


class _Process(_PARENT.Process):
    """With the methods of a subprocess."""

    def poll(self):
        return self.exitcode

    def wait(self, timeout=None):
        self.join(timeout)
        return self.exitcode

    def send_signal(self, number):
        os.kill(self.pid, number)


class ForkedServer(Server):
    def start(self):
        self._log.touch()
        self._started_at = self._log.stat().st_size
        arguments = (self._folder, environment() | self.settings, self._log)
        self.process = _Process(target=_serve, args=arguments, daemon=True)
        self.process.start()
        return self
