"""The measures that are taken through Telegram. docs/maintainer/speed.md explains each."""

import shutil
import statistics
import tempfile
import time
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from http.client import HTTPConnection
from pathlib import Path

import psutil
from sqlmodel import update

from bot.clinic import people
from bot.clinic.accounts import sessions
from bot.store.people import Patient
from tests.databases import running_cluster
from tests.telegram.rules import Rates
from tools.bench import history
from tools.bench.crowd import (
    Tapper,
    answers_a_second,
    at_first_question,
    baseline,
    rehabot,
    until_stopped,
)
from tools.bench.figures import Line, processor_seconds

CALL = 0.05
CROWD = 200
CONCURRENCIES = (1, 8, 12, 16, 24, 32, 64, 256)
ALLOWED = 30  # messages a second


def _crowd_size(is_short):
    return 60 if is_short else CROWD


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


def tap(is_short):
    count = 2 if is_short else 10
    with rehabot(latency=CALL) as clinic, baseline(latency=CALL) as (telegram, _process):
        crowds = map(at_first_question, (_patients(clinic, count), _phones(telegram, count)))
        waits = [], []
        for pair in zip(*crowds, strict=True):
            for found, patient in zip(waits, pair, strict=True):
                found += _one_at_a_time(patient)
    ours, theirs = (1000 * statistics.median(each) for each in waits)
    calls = ours / (1000 * CALL)
    figure, is_met = f"{calls:.2f} calls: {ours:.1f} ms", calls <= 1.2 and ours <= theirs
    target = "1.2 calls, and the baseline's"
    yield Line("Tap to next question, median", figure, f"{theirs:.0f} ms", target, is_met)


def _baseline_rates(is_short):
    rates = {}
    for concurrency in (12,) if is_short else CONCURRENCIES:
        with baseline(concurrency, latency=CALL) as (telegram, _process):
            crowd = at_first_question(_phones(telegram, _crowd_size(is_short)))
            time.sleep(1)
            rates[concurrency] = answers_a_second(crowd)
    return rates


def _our_rates(is_short, **clinic):
    """Answers a second, turns a second over whole interviews, and an answer's processor time."""
    with rehabot(latency=CALL, **clinic) as clinic:
        phones, started = _patients(clinic, _crowd_size(is_short)), time.monotonic()
        crowd = at_first_question(phones)
        used = processor_seconds(server := clinic.servers[0].process)
        answers = answers_a_second(crowd, within=60)
        cost = (processor_seconds(server) - used) / sum(len(each.waits) for each in crowd)
        for patient in crowd:
            patient.answer()
        until_stopped(crowd)
        turns = sum(patient.turns + 1 for patient in crowd) / (time.monotonic() - started)
        assert all(len(clinic.codes(phone)) == 9 for phone in phones)
    return answers, turns, cost


def crowd(is_short):
    runs = [_our_rates(is_short) for _ in range(1 if is_short else 3)]
    ours, turns, cost = map(statistics.median, zip(*runs, strict=True))
    rates = _baseline_rates(is_short)
    best = max(rates, key=rates.get)
    title, times = f"Answers a second, {_crowd_size(is_short)} patients", ours / rates[best]
    figure = f"{times:.2f} times: {ours:.0f}"
    yield Line(title, figure, f"{rates[best]:.0f} at best", "2 times", times >= 2)
    if usual := rates.get(1):
        yield Line("", f"{ours:.0f}", f"{usual:.1f} by default", "10 times", ours >= 10 * usual)
    yield Line("  processor time for each", f"{1000 * cost:.1f} ms")
    sweep = ", ".join(f"{concurrency}: {rate:.0f}" for concurrency, rate in rates.items())
    yield Line("  each run, and each concurrency", ", ".join(f"{n:.0f}" for n, *_ in runs), sweep)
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


def limits(is_short):
    alerts, size, raised = [], _crowd_size(is_short), 2 if is_short else 8

    def raise_alerts():
        for patient in everyone[size:]:
            time.sleep(2.3)
            typed = time.monotonic()
            patient.phone.on_shown = None
            patient.phone.type("I want to kill myself")
            alerts.append(clinic.doctor.sees("kill myself", patient.phone.code).at - typed)

    with rehabot(latency=CALL) as clinic:
        everyone = at_first_question(_patients(clinic, size + raised))
        clinic.until_quiet()
        clinic.servers[0].stop()
        clinic.serve(REHABOT_TELEGRAM_RATE_LIMIT="on").until_health()
        calls, seconds = _under_limits(clinic.telegram, everyone[:size], raise_alerts)
    with baseline(16, latency=CALL) as (telegram, _process):
        theirs = at_first_question(_phones(telegram, size))
        _under_limits(telegram, theirs, partial(time.sleep, raised))
        lost = sum(call.status == 429 for call in telegram.made("sendMessage"))
    taken = [call.method for call in calls if call.status == 200]
    used, edits = len(taken) / seconds / ALLOWED, taken.count("editMessageText")
    yield Line("With Telegram's limits: rate used", f"{used:.0%}", "", "90%", used >= 0.9)
    refused = f"{len(calls) - len(taken)}"
    yield Line("  messages refused with 429", refused, f"{lost}, never sent again")
    yield Line("  edits sent while questions waited", f"{edits}", "", "none", edits == 0)
    yield Line(f"  slowest of {raised} alerts", f"{max(alerts):.2f} s", "", "2 s", max(alerts) <= 2)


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


def today(is_short):
    """Today in a large clinic, at rest and then sending reminders, against a small one at rest."""
    large, due, times = (5_000, 2_000, 10) if is_short else (50_000, 5_000, 30)
    with _small_and_large(large) as clinics:
        pages = [_console(clinic) for clinic in clinics]
        yield _compared(f"Today, {large:,} patients against 1,000", pages, times)
        with clinics[1].work() as work:
            history.make_reminders_due(work, due)
        time.sleep(2)  # for the timers to notice
        waits = _compared(f"  while {due:,} reminders are due in the large one", pages, times)
        # The backlog takes a core from the small clinic too, which flatters the ratio of waits.
        costs = [partial(_processor_time, *pair) for pair in zip(clinics, pages, strict=True)]
        cost = _compared("  the server's processor time during that wait", costs, times)
        with clinics[1].work(read_only=True) as work:
            left = history.reminders_due(work)
        assert 0 < left < due, "the reminders must be going out all the while"
        yield from (waits, cost)


def _processor_time(clinic, load):
    """All that the server uses while a page is awaited, including what it spends on other work."""
    server = clinic.servers[0].process
    before = processor_seconds(server)
    load()
    return processor_seconds(server) - before


@contextmanager
def _small_and_large(large):
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        history.live_through(seed := Path(folder, "seed.db"))
        clinics = []
        for patients in (1_000, large):
            history.multiply(path := shutil.copy(seed, f"{folder}/{patients}.db"), patients)
            clinics.append(stack.enter_context(rehabot(f"sqlite:///{path}")))
        yield clinics


def past(is_short):
    large, share = (5_000, 4) if is_short else (50_000, 1)
    with _small_and_large(large) as clinics:
        pages = [_console(clinic) for clinic in clinics]
        for title, query in _LISTS.items():
            lists = [_console(each, f"/console/patients{query}", b'"selected"') for each in clinics]
            yield _compared(f"{large:,} against 1,000: {title}", lists, 20 // share)
        yield _compared("  a turn", [_turn(clinic) for clinic in clinics], 8 // share)
        for clinic in clinics:
            with clinic.work() as work:
                own = people.clinician_called(work, history.CLINICIAN).id
                work.session.exec(update(Patient).values(clinician_id=own))
        line = _compared("  Today, were all one clinician's", pages, 10 // share)
        yield Line(line.measure, line.ours)


def _megabytes(process):
    return psutil.Process(process.pid).memory_info().rss / 1e6


def idle_memory(_is_short):
    with baseline() as (_telegram, process):
        theirs = _megabytes(process)
    with rehabot(keeps_calls=False) as clinic:
        time.sleep(3)
        idle = _megabytes(clinic.servers[0].process)
    yield Line("Memory, idle", f"{idle:.0f} MB", f"{theirs:.0f} MB", "160 MB", idle <= 160)


def memory(is_short, turns=15_000):
    turns, at_once = (900, 4) if is_short else (turns, 28)
    with rehabot(keeps_calls=False) as clinic:
        server = clinic.servers[0].process
        sizes = []
        taken = 0
        regulars = at_first_question(_patients(clinic, 2, "full"))  # their results come with charts
        while taken < turns:
            crowd = at_first_question(_patients(clinic, at_once, "full")) + regulars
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
    yield Line(f"Memory over {taken:,} turns", f"{figure} MB", "", "flat: 5% once warm", is_flat)


def workers(is_short):
    with running_cluster(durable=True) as cluster:
        one, two = (
            _our_rates(is_short, database_url=cluster.url(cluster.new_database()), workers=count)[0]
            for count in (1, 2)
        )
    figure = f"{two / one:.2f} times: {two:.0f}, {one:.0f}"
    yield Line("PostgreSQL, two workers against one: answers a second", figure)
