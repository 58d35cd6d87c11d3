"""Patients who tap the moment a screen arrives, at Rehabot or at the baseline."""

import random
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from tests.served import environment, served
from tests.telegram.phone import eventually
from tests.telegram.stand_in import TOKEN, StandIn


class Tapper:
    """Chooses answers at random, and elsewhere goes the usual way forward."""

    def __init__(self, phone):
        self.phone, self._random = phone, random.Random(phone.chat_id)
        self.turns = 0
        self.waits = []  # for each answer, the seconds until the next screen
        self.has_stopped = False
        self._screen, self._answered_at, self._most = None, None, 0
        phone.on_shown = self._read

    def answer(self, most=float("inf")):
        """Go on until this many answers are given in all and a screen waits, or to the end."""
        self._most, self.has_stopped = most, False
        self.phone.telegram.loop.call_soon_threadsafe(self._tap)

    def _read(self, shown):
        if "send /start" in shown.text:
            self.has_stopped, self._screen = True, None
        elif shown.buttons:
            if self._answered_at:
                self.waits.append(shown.at - self._answered_at)
            self._screen, self._answered_at = shown, None
            self._tap()

    def _tap(self):
        if (screen := self._screen) is None:
            return
        if len(self.waits) >= self._most and (screen.answers or self.waits):
            self.has_stopped = True
            return
        self._screen, self.turns = None, self.turns + 1
        self._answered_at = time.monotonic() if screen.answers else None
        self.phone.press(screen, self._random.choice(screen.answers or screen.buttons[:1])[1])


def until_stopped(crowd, within=300):
    eventually(lambda: all(each.has_stopped for each in crowd), "the patients", within)


def at_first_question(phones):
    crowd = [Tapper(phone) for phone in phones]
    for phone in phones:
        phone.type(f"/start {getattr(phone, 'invitation', '')}".strip())
    until_stopped(crowd)
    return crowd


def answers_a_second(crowd, each=9, within=15):
    """Until everyone has seen the screen after their last answer, or the time is up."""
    started = time.monotonic()
    for patient in crowd:
        patient.answer(each)
    while time.monotonic() - started < within and not all(p.has_stopped for p in crowd):
        time.sleep(0.02)
    return sum(len(patient.waits) for patient in crowd) / (time.monotonic() - started)


@contextmanager
def rehabot(database_url=None, workers=1, **stand_in):
    """A clinic whose `doctor` is on Telegram, on a new SQLite file unless told otherwise."""
    with (
        tempfile.TemporaryDirectory() as folder,
        served(Path(folder), database_url or f"sqlite:///{folder}/clinic.db", **stand_in) as clinic,
    ):
        for _ in range(workers):
            clinic.serve().until_health()
        clinic.doctor = clinic.clinician()
        yield clinic


@contextmanager
def baseline(concurrency=1, **stand_in):
    """Gives the stand-in, and the process of the baseline that polls it."""
    with StandIn(**stand_in) as telegram:
        process = subprocess.Popen(
            [sys.executable, "-m", "tools.bench.baseline", telegram.url, TOKEN, str(concurrency)],
            env=environment(),
            stderr=subprocess.DEVNULL,
        )
        try:
            eventually(lambda: telegram.made("getUpdates"), "the baseline to poll")
            yield telegram, process
        finally:
            process.kill()
            process.wait()
