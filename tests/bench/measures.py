"""The six measures. docs/maintainer/speed.md says what each counts."""

import shutil
import statistics
import tempfile
import time
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import cache, partial
from http.client import HTTPConnection
from pathlib import Path

import psutil
from sqlmodel import update

from bot.clinic import people
from bot.clinic.accounts import sessions
from bot.store.people import Patient
from tests.bench import history
from tests.bench.crowd import (
    Tapper,
    answers_a_second,
    at_first_question,
    baseline,
    rehabot,
    until_stopped,
)
from tests.databases import running_cluster
from tests.telegram.rules import Rates

CALL = 0.05
CROWD = 200
CONCURRENCIES = (1, 8, 12, 16, 24, 32, 64, 256)
ALLOWED = 30  # messages a second


@dataclass
class Line:
    measure: str
    ours: str
    theirs: str = ""
    target: str = ""
    is_met: bool | None = None


def _patients(clinic, count, flow="phq9"):
    return [clinic.patient(flow) for _ in range(count)]


def _phones(telegram, count):
    return [telegram.phone() for _ in range(count)]


def _one_at_a_time(patient):
    for count in range(1, 10):
        time.sleep(0.2)  # they read the question, and the bot comes to rest
        patient.answer(count)
        until_stopped([patient])
    return patient.waits[:8]


def tap():
    with rehabot(latency=CALL) as clinic, baseline(latency=CALL) as (telegram, _process):
        crowds = at_first_question(_patients(clinic, 5)), at_first_question(_phones(telegram, 5))
        waits = [], []
        for pair in zip(*crowds, strict=True):
            for found, patient in zip(waits, pair, strict=True):
                found += _one_at_a_time(patient)
    ours, theirs = (1000 * statistics.median(each) for each in waits)
    is_met = ours <= min(1.3 * 1000 * CALL, theirs)
    target = "at most 65 ms, and the baseline's"
    yield Line("Tap to next question, median", f"{ours:.0f} ms", f"{theirs:.0f} ms", target, is_met)


@cache
def _baseline_rates():
    rates = {}
    for concurrency in CONCURRENCIES:
        with baseline(concurrency, latency=CALL) as (telegram, _process):
            crowd = at_first_question(_phones(telegram, CROWD))
            time.sleep(1)
            rates[concurrency] = answers_a_second(crowd)
    return rates


def _our_rates(**clinic):
    """Answers a second, and then turns a second over the whole interviews."""
    with rehabot(latency=CALL, **clinic) as clinic:
        phones, started = _patients(clinic, CROWD), time.monotonic()
        crowd = at_first_question(phones)
        answers = answers_a_second(crowd, within=60)
        for patient in crowd:
            patient.answer()
        until_stopped(crowd)
        turns = sum(patient.turns + 1 for patient in crowd) / (time.monotonic() - started)
        assert all(len(clinic.codes(phone)) == 9 for phone in phones)
    return answers, turns


def crowd():
    runs = [_our_rates() for _ in range(3)]
    ours, turns = map(statistics.median, zip(*runs, strict=True))
    rates = _baseline_rates()
    best = max(rates, key=rates.get)
    title, figure = "Answers a second, 200 patients", f"{ours:.0f}"
    yield Line(title, figure, f"{rates[1]:.1f} by default", "10 times", ours >= 10 * rates[1])
    yield Line("", figure, f"{rates[best]:.0f} at best", "as many", ours >= rates[best])
    sweep = ", ".join(f"{concurrency}: {rate:.0f}" for concurrency, rate in rates.items())
    yield Line("  each run, and each concurrency", ", ".join(f"{n:.0f}" for n, _ in runs), sweep)
    yield Line("  turns a second, from joining to the end", f"{turns:.0f}")


def _under_limits(telegram, crowd, meanwhile):
    """The calls that sent something, leaving out two seconds to get going, and their seconds."""
    telegram.rates = Rates()
    for patient in crowd:
        patient.answer(8)
    time.sleep(2)
    started = time.monotonic()
    meanwhile()
    ended = time.monotonic()
    calls = telegram.made("sendMessage") + telegram.made("editMessageText")
    return [call for call in calls if started <= call.at < ended], ended - started


def limits():
    alerts = []

    def raise_alerts():
        for patient in everyone[CROWD:]:
            time.sleep(2.3)
            typed = time.monotonic()
            patient.phone.on_shown = None
            patient.phone.type("I want to kill myself")
            alerts.append(clinic.doctor.sees("kill myself", patient.phone.code).at - typed)

    with rehabot(latency=CALL) as clinic:
        everyone = at_first_question(_patients(clinic, CROWD + 8))
        clinic.until_quiet()
        clinic.servers[0].stop()
        clinic.serve(REHABOT_TELEGRAM_RATE_LIMIT="on").until_health()
        calls, seconds = _under_limits(clinic.telegram, everyone[:CROWD], raise_alerts)
    with baseline(16, latency=CALL) as (telegram, _process):
        theirs = at_first_question(_phones(telegram, CROWD))
        _under_limits(telegram, theirs, partial(time.sleep, 8))
        lost = sum(call.status == 429 for call in telegram.made("sendMessage"))
    taken = [call.method for call in calls if call.status == 200]
    used, edits = len(taken) / seconds / ALLOWED, taken.count("editMessageText")
    yield Line("With Telegram's limits: rate used", f"{used:.0%}", "", "90%", used >= 0.9)
    refused = f"{len(calls) - len(taken)}"
    yield Line("  messages refused with 429", refused, f"{lost}, never sent again")
    yield Line("  edits sent while questions waited", f"{edits}", "", "none", edits == 0)
    yield Line("  slowest of 8 alerts", f"{max(alerts):.2f} s", "", "2 s", max(alerts) <= 2)


def _console(clinic, path="/console", shown=b"/console/interviews/"):
    """Signs the first caseload's clinician in. Gives a function that times a page of theirs."""
    with clinic.work() as work:
        person = people.clinician_called(work, history.CLINICIAN).person_id
        cookie = {"Cookie": f"rehabot_console={sessions.open_session(work, 'console', person)}"}

    def load():
        with closing(HTTPConnection("127.0.0.1", clinic.servers[0].port)) as connection:
            started = time.monotonic()
            connection.request("GET", path, headers=cookie)
            assert shown in connection.getresponse().read()
            return time.monotonic() - started

    return load


def _turn(clinic):
    """Gives a function that times a whole PHQ-9 of one more patient with a past, for each turn."""
    phones = [clinic.telegram.phone() for _ in range(history.CASELOAD)]
    returning = iter([number for number in range(history.CASELOAD) if number % 10])

    def interview():
        number = next(returning)
        clinic.assign(f"H{number}", "phq9")
        phone = phones[number]
        phone.screen  # noqa: B018  It waits for the invitation.
        patient, started = Tapper(phone), time.monotonic()
        patient.answer()
        phone.forward()
        ended = phone.sees("send /start").at
        clinic.until_quiet()
        return (ended - started) / (patient.turns + 1)

    return interview


def _compared(title, timers, times):
    """The two clinics take turns, so that whatever else the machine does falls on both."""
    rounds = [[timer() for timer in timers] for _ in range(times + 1)][1:]
    small, large = (1000 * statistics.median(each) for each in zip(*rounds, strict=True))
    figure = f"{large / small:.2f} times: {large:.1f} ms, {small:.1f} ms"
    return Line(title, figure, "", "1.5 times", large <= 1.5 * small)


_LISTS = {
    "the list of patients": "",
    "the list, with alerts, by next due": "?show=alerts&sort=due",
    "a search by ID": "?q=h1",
    "a search by pinyin": "?q=li+shi",
}


def past():
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        history.live_through(seed := Path(folder, "seed.db"))
        clinics = []
        for patients in (1_000, 50_000):
            history.multiply(path := shutil.copy(seed, f"{folder}/{patients}.db"), patients)
            clinics.append(stack.enter_context(rehabot(f"sqlite:///{path}")))
        pages = [_console(clinic) for clinic in clinics]
        yield _compared("50,000 patients against 1,000: first page", pages, 40)
        for title, query in _LISTS.items():
            lists = [_console(each, f"/console/patients{query}", b'"selected"') for each in clinics]
            yield _compared(f"  {title}", lists, 20)
        yield _compared("  a turn", [_turn(clinic) for clinic in clinics], 8)
        for clinic in clinics:
            with clinic.work() as work:
                own = people.clinician_called(work, history.CLINICIAN).id
                work.session.exec(update(Patient).values(clinician_id=own))
        line = _compared("  first page, were all one clinician's", pages, 10)
        yield Line(line.measure, line.ours)


def _megabytes(process):
    return psutil.Process(process.pid).memory_info().rss / 1e6


def memory(turns):
    with baseline() as (_telegram, process):
        theirs = _megabytes(process)
    with rehabot(keeps_calls=False) as clinic:
        time.sleep(3)
        server = clinic.servers[0].process
        idle, sizes, taken = _megabytes(server), [], 0
        yield Line("Memory, idle", f"{idle:.0f} MB", f"{theirs:.0f} MB", "150 MB", idle < 150)
        regulars = at_first_question(_patients(clinic, 2, "full"))  # their results come with charts
        while taken < turns:
            crowd = at_first_question(_patients(clinic, 28, "full")) + regulars
            for patient in crowd:
                patient.answer()
            until_stopped(crowd)
            sizes.append(_megabytes(server))
            for patient in crowd:
                taken, patient.turns = taken + patient.turns, 0
            for patient in regulars:
                clinic.assign(patient.phone.code, "full")
    warm = sizes[max(1, len(sizes) // 10)]
    figure = " ".join(f"{sizes[(len(sizes) - 1) * n // 5]:.0f}" for n in range(6))
    is_flat = sizes[-1] <= 1.05 * warm
    yield Line(f"  over {taken:,} turns", f"{figure} MB", "", "flat: 5% once warm", is_flat)


def workers():
    with running_cluster(durable=True) as cluster:
        one, two = (
            _our_rates(database_url=cluster.url(cluster.new_database()), workers=count)[0]
            for count in (1, 2)
        )
    figure = f"{two / one:.2f} times: {two:.0f}, {one:.0f}"
    yield Line("PostgreSQL, two workers against one: answers a second", figure)
