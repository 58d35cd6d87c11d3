"""The outcomes page in a clinic whose patients each have PHQ-9 at four time points."""

import datetime as dt
import random
import statistics
import tempfile
import threading
import time
from pathlib import Path

from sqlalchemy import insert

from bot.clinic.editions import keep_edition
from bot.clinic.outcomes.apart import counting_worker
from bot.clinic.transaction import utc_now
from bot.store.people import ClinicField, FieldValue, Patient
from bot.store.records import Answer, Interview, Schedule, Sitting, SittingScores
from tests.channels.web.forms import Browser
from tests.ward import Ward
from tools.bench.figures import Line, processor_seconds

WEEKS = (0, 4, 12, 24)
_BATCH = 1000
_FIRST_ID = 100


def _fill(ward, doctor_id, patients):
    """Add patients in three arms, who finished a protocol, with their answers and stored scores."""
    chance = random.Random(1)
    steps = [{"flows": ["phq9"], "at": [f"{n}w" for n in WEEKS]}]
    by = {"respondent": "patient", "language": "en"}
    with ward.work() as work:
        phq9 = ward.clinic.library.instrument("phq9")
        edition = keep_edition(work, phq9)
        form = {"flow": "phq9", "edition": edition, "status": "completed", **by}
        arm = work.add(ClinicField(name="arm", is_safe=True))
        tables = Patient, FieldValue, Schedule, Interview, Sitting, Answer, SittingScores
        rows = {table: [] for table in tables}
        for n in range(_FIRST_ID, _FIRST_ID + patients):
            start = work.now - dt.timedelta(days=220 + n % 700)
            own = {"code": f"T{n}", "clinician_id": doctor_id, "language": "en"}
            rows[Patient].append({"id": n, "enrolled_at": start, **own})
            rows[FieldValue].append({"patient_id": n, "field_id": arm.id, "value": "ABC"[n % 3]})
            days = {"starts_on": start.date(), "next_on": work.now.date()}
            rows[Schedule].append({"patient_id": n, "protocol": "trial", "steps": steps, **days})
            for key, weeks in enumerate(WEEKS, n * len(WEEKS)):
                at = start + dt.timedelta(weeks=weeks, days=chance.randrange(5))
                when = {"id": key, "patient_id": n, "started_at": at, "ended_at": at}
                rows[Interview].append(when | {"editions": [edition]})
                rows[Sitting].append(when | form | {"interview_id": key})
                rated = {item.id: chance.randrange(4) for item in phq9.items}
                given = {"sitting_id": key, "at": at, "channel": "web", **by}
                rows[Answer] += [given | {"question": i, "code": str(v)} for i, v in rated.items()]
                scores = {"scores": {"phq9_total": sum(rated.values())}, "rated": rated}
                rows[SittingScores].append({"sitting_id": key, "answers": 9, **scores})
            if len(rows[Patient]) == _BATCH or n == _FIRST_ID + patients - 1:
                for table, waiting in rows.items():
                    work.write_each(insert(table), waiting)
                    waiting.clear()


def _turns(phone, is_over):
    """Return the seconds of each turn of a patient who answers and goes back, until it is over."""
    waits = []
    while not is_over(waits):
        for label in ("1", "Back"):
            started = time.perf_counter()
            phone.tap(label)
            waits.append(time.perf_counter() - started)
            time.sleep(0.05)
    return waits


def _measure(patients):
    """Return the page's processor seconds, its worker's peak MB, and turns alone and beside it."""
    with tempfile.TemporaryDirectory() as folder:
        ward = Ward(f"sqlite:///{folder}/clinic.db")
        ward.clock.now = utc_now()
        ward.add_clinician(is_admin=True)
        ward.enrol("P1")
        ward.assign("P1", "phq9")
        _fill(ward, 1, patients)
        console = Browser(ward).signed_in()
        phone = console.another().join()
        phone.to_question()

        def view():
            assert f"n = {patients // 3:,}" in console.open("/console/outcomes?by=arm").text

        view()  # which starts the second process
        worker = counting_worker.process
        seconds = []
        for _time in range(3):
            before = time.process_time() + processor_seconds(worker)
            view()
            seconds.append(time.process_time() + processor_seconds(worker) - before)
        alone = _turns(phone, lambda waits: len(waits) >= 20)
        viewing = threading.Thread(target=view)
        viewing.start()
        beside = _turns(phone, lambda _waits: not viewing.is_alive())
        with Path(f"/proc/{worker.pid}/status").open() as status:
            peak = next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024
        counting_worker.close()
        ward.close()
    return statistics.median(seconds), peak, alone, beside


def outcomes(is_short):
    few = 500 if is_short else 5000
    small, *_rest = _measure(few)
    large, peak, alone, beside = _measure(10 * few)
    usual, busy = (1000 * statistics.median(each) for each in (alone, beside))
    return [
        Line(f"Outcomes of {few:,} patients", f"{small:.2f} s", "", "1 s", small <= 1),
        Line(
            f"Outcomes of {10 * few:,} patients",
            f"{large:.1f} s, {large / small:.1f} times",
            target="12 times",
            is_met=large <= 12 * small,
        ),
        Line("Their process at its largest", f"{peak:.0f} MB", "", "500 MB", peak < 500),
        Line(
            "A patient's turn meanwhile: median, slowest",
            f"{busy:.0f} ms, {1000 * max(beside):.0f} ms",
            f"{usual:.0f} ms, {1000 * max(alone):.0f} ms alone",
        ),
    ]
