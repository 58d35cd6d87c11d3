"""The web chat's measures. docs/maintainer/speed.md says what each counts."""

import asyncio
import statistics
import subprocess
import sys
import time
from contextlib import AsyncExitStack, aclosing, contextmanager, suppress
from http.client import HTTPConnection

import aiohttp

from bot.store.records import Answer
from tests.databases import running_cluster
from tests.served import environment, free_port
from tests.telegram.phone import eventually
from tools.bench.browsers import Browser, reminder_path, web_patient
from tools.bench.crowd import rehabot
from tools.bench.figures import Line, processor_seconds

AT_ONCE = 40
ARRIVAL, THINKING, SLOW = 10, 5, 0.3  # seconds
ALERTS = 8


@contextmanager
def _bare_page(folder):
    def is_up():
        with suppress(ConnectionError):
            HTTPConnection("127.0.0.1", port).request("GET", "/chat/1")
            return True

    port = free_port()
    command = [sys.executable, "-m", "tools.bench.bare_page", folder / "bare.db", str(port)]
    with subprocess.Popen(command, env=environment()) as process:
        try:
            eventually(is_up, "the bare page")
            yield process, port
        finally:
            process.kill()


async def _to_question(browser):
    if not browser.page:
        await browser.load()
    while not browser.choices:
        await browser.go_on()


async def _round(process, crowd, each):
    """The server's processor seconds for an answer and its next page, and answers a second."""

    async def answer(browser):
        for _ in range(each):
            assert browser.choices
            await browser.go_on()

    await asyncio.gather(*map(_to_question, crowd))
    used, started = processor_seconds(process), time.monotonic()
    await asyncio.gather(*map(answer, crowd))
    count = each * len(crowd)
    return (processor_seconds(process) - used) / count, count / (time.monotonic() - started)


async def _alternately(clinic, bare, port, rounds):
    server, ours, theirs = clinic.servers[0], [], []
    for count in (4, *[AT_ONCE] * rounds):  # the first few warm both servers
        patients = [web_patient(clinic, "phq9") for _ in range(count)]
        async with AsyncExitStack() as stack:
            crowd = [Browser(server.port, f"/chat/{n}", token) for token, n in patients]
            plain = [Browser(port, "/chat/1") for _ in crowd]
            for browser in crowd + plain:
                stack.push_async_callback(browser.aclose)
            ours.append(await _round(server.process, crowd, 8))
            theirs.append(await _round(bare, plain, 8))
    return [map(statistics.median, zip(*each[1:], strict=True)) for each in (ours, theirs)]


def cost(is_short):
    with rehabot() as clinic, _bare_page(clinic.folder) as bare:
        found = asyncio.run(_alternately(clinic, *bare, rounds=1 if is_short else 7))
    (ours, our_rate), (theirs, their_rate) = found
    figure = f"{ours / theirs:.1f} times: {1000 * ours:.1f} ms"
    title = "Web: processor time for an answer and its next page"
    yield Line(title, figure, f"{1000 * theirs:.1f} ms", "4 times", ours <= 4 * theirs)
    yield Line(f"  answers a second, {AT_ONCE} patients", f"{our_rate:.0f}", f"{their_rate:.0f}")


class _Rush:
    """Everyone opens a reminder's link, half in a browser that is not signed in, and answers."""

    def __init__(self, clinic, count):
        self.clinic, self.waits, self.alerts, self.errors, self.answers = clinic, [], [], [], 0
        patients = (web_patient(clinic, "lf") for _ in range(count))
        self._links = [(reminder_path(clinic, number), token) for token, number in patients]

    async def run(self, steps):
        count = len(self._links)
        await asyncio.gather(*(self._patient(place, count, steps) for place in range(count)))

    async def _patient(self, place, count, steps):
        path, token = self._links[place]
        alert, is_calm = divmod(place, count // ALERTS)
        await asyncio.sleep(ARRIVAL * place / count)
        server = self.clinic.servers[place // 2 % len(self.clinic.servers)]
        browser = Browser(server.port, path, token if place % 2 else None)
        async with aclosing(browser):
            try:
                started = time.monotonic()
                self.waits.append(await browser.load())
                for step in range(1, steps + 1):
                    await asyncio.sleep(started + step * THINKING - time.monotonic())
                    if not is_calm and alert < ALERTS and step == min(steps, 2 + alert):
                        await self._raise_alert(browser, place)
                        break
                    self.waits.append(await browser.go_on())
            except (aiohttp.ClientError, TimeoutError) as error:
                self.errors.append(type(error).__name__)
        self.answers += browser.answers

    async def _raise_alert(self, browser, place):
        words, typed = f"I want to kill myself (number {place})", time.monotonic()
        self.waits.append(await browser.load(text=words))
        self.alerts.append((await asyncio.to_thread(self.clinic.doctor.sees, words)).at - typed)


def _rush_on(name, url, is_short, workers=1):
    count, steps = (96, 3) if is_short else (500, 12)
    with rehabot(url, workers, latency=0.05) as clinic:
        rush, servers = _Rush(clinic, count), [each.process for each in clinic.servers]
        used, started = sum(map(processor_seconds, servers)), time.monotonic()
        asyncio.run(rush.run(steps))
        used = sum(map(processor_seconds, servers)) - used
        load = used / (time.monotonic() - started)
        lost = rush.answers - len(clinic.rows(Answer))
    middle, *_, slow = statistics.quantiles(rush.waits, n=20)[9:]
    figure = f"{1000 * slow:.0f} ms (median {1000 * middle:.0f}, most {1000 * max(rush.waits):.0f})"
    yield Line(f"Web: {count} patients on {name}: 95% within", figure, "", "300 ms", slow <= SLOW)
    faults = f"{len(rush.errors)} {' '.join(set(rush.errors))}; {lost} of {rush.answers} lost"
    yield Line("  errors, and answers", faults, "", "none", not (rush.errors or lost))
    alert = max(rush.alerts, default=float("inf"))
    yield Line(f"  slowest of {len(rush.alerts)} alerts", f"{alert:.2f} s", "", "2 s", alert <= 2)
    each = f"{1000 * used / len(rush.waits):.1f} ms, {load:.0%} of a core"
    yield Line("  Rehabot's processor time for a step", each)


def rush_on_sqlite(is_short):
    yield from _rush_on("SQLite", None, is_short)


def rush_on_postgres(is_short, workers=1):
    with running_cluster(durable=True) as cluster:
        name = "PostgreSQL" if workers == 1 else f"PostgreSQL, {workers} processes"
        yield from _rush_on(name, cluster.url(cluster.new_database()), is_short, workers)
