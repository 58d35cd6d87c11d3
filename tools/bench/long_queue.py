"""Measures whether a notice costs more when many are queued for its address."""

import statistics
import tempfile
import time
from contextlib import ExitStack, closing

from markupsafe import Markup

from bot.clinic import people
from bot.clinic.background.delivery import Outcome, next_parcels, settle
from bot.clinic.outbox.notices import Notice, notify
from bot.store.queues import Priority
from tests.ward import Ward
from tools.bench.figures import Line

SHORT, LONG = 500, 5_000


def _queue(ward, numbers):
    with ward.work() as work:
        doctor = people.clinician_called(work, "doctor")
        for number in numbers:
            notice = Notice(f"Notice {number}", Markup("Details %d") % number, "/console")
            notify(work, doctor, notice)


def _cost_of_a_notice(ward, number):
    """Return the processor seconds to queue a notice, pick the next, and record it as sent."""
    started = time.process_time()
    _queue(ward, [number])
    with ward.work(read_only=True) as work:
        [parcel] = next_parcels(work, "telegram", {}, Priority.COSMETIC, 30)
    assert parcel.instead is None
    with ward.work() as work:
        settle(work, [(parcel, Outcome("sent", at=work.now))], parcel.row.created_at)
    return time.process_time() - started


def notice_cost(is_short):
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        wards = []
        for length in (SHORT, LONG):
            ward = stack.enter_context(closing(Ward(f"sqlite:///{folder}/{length}.db")))
            ward.clinician()
            _queue(ward, range(length))
            wards.append(ward)
        numbers = range(LONG, LONG + (30 if is_short else 200))
        rounds = [[_cost_of_a_notice(ward, number) for ward in wards] for number in numbers]
    short, long = (1000 * statistics.median(each) for each in zip(*rounds, strict=True))
    title = f"A notice with {LONG:,} queued for its address, against {SHORT}"
    figure = f"{long / short:.2f} times: {long:.1f} ms, {short:.1f} ms"
    yield Line(title, figure, "", "1.5 times", long <= 1.5 * short)
