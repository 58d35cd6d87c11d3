"""Peak memory and time of `rehabot export` with 100,000 answers and with 1,000,000.

Run: python -m tools.bench.export_memory [FORMAT...]
"""

import datetime as dt
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from sqlalchemy import insert

from bot.clinic import people
from bot.clinic.editions import keep_edition
from bot.store.people import Patient
from bot.store.records import Answer, Interview, Sitting
from tests.command import REHABOT
from tests.ward import START, Ward

SIZES = (100_000, 1_000_000)
SITTINGS_EACH = 10
MOST_GROWTH = 1.5
# A child's peak starts from its parent's size, so a small process stands between.
PEAK = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_maxrss / 1024, used.ru_utime + used.ru_stime)"""


def fill(url, answers):
    """Fictional patients, each with ten PHQ-9s."""
    ward, chance = Ward(url), random.Random(1)
    with ward.work() as work:
        phq9 = ward.clinic.library.instrument("phq9")
        edition = keep_edition(work, phq9)
        own = {"clinician_id": people.add_clinician(work, "doctor", "en").id, "language": "en"}
        by = {"respondent": "patient", "language": "en"}

        def add(table, rows):
            work.session.connection().execute(insert(table), rows)

        for patient in range(1, answers // (9 * SITTINGS_EACH) + 2):
            add(Patient, [{"id": patient, "code": f"T{patient}", "enrolled_at": START, **own}])
            ids = range(patient * SITTINGS_EACH, (patient + 1) * SITTINGS_EACH)
            times = {n: START + dt.timedelta(hours=n) for n in ids}
            rows = [{"id": n, "patient_id": patient, "started_at": at} for n, at in times.items()]
            add(Interview, [row | {"editions": [edition]} for row in rows])
            form = {"flow": "phq9", "edition": edition, "status": "completed", **by}
            add(Sitting, [row | form | {"interview_id": row["id"]} for row in rows])
            given = [
                {"sitting_id": n, "question": item.id, "code": str(chance.randrange(4)), "at": at}
                for n, at in times.items()
                for item in phq9.items
            ]
            add(Answer, [row | by | {"channel": "web"} for row in given])
    ward.close()


def measure(url, kind, folder):
    """Megabytes, and seconds of processor time."""
    command = [REHABOT, "export", "--format", kind, "--out", str(folder / "export")]
    done = subprocess.run(
        [sys.executable, "-c", PEAK, *command],
        env=os.environ | {"DATABASE_URL": url},
        cwd=folder,
        capture_output=True,
        check=True,
    )
    return map(float, done.stdout.split())


def main(kinds):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        urls = [f"sqlite:///{folder}/{size}.db" for size in SIZES]
        for url, size in zip(urls, SIZES, strict=True):
            fill(url, size)
        growths = []
        for kind in kinds:
            (small, quick), (large, slow) = (measure(url, kind, folder) for url in urls)
            growths.append(large / small)
            print(f"{kind}: {small:.0f} MB in {quick:.0f} s, then {large:.0f} MB in {slow:.0f} s")
    print(f"Greatest growth: {max(growths):.2f} times (at most {MOST_GROWTH})")
    return max(growths) > MOST_GROWTH


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or ["csv", "json"]))
