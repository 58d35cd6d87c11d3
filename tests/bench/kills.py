"""The long kill test: python -m tests.bench.kills [PATIENTS [KILLS [SEED]]]"""

import sys
import tempfile
import time
from pathlib import Path

from tests.databases import running_cluster
from tests.served import served
from tests.telegram.patients import kill_test


def run(name, database_url, folder, workers, patients=50, kills=50, seed=1):
    started = time.monotonic()
    with served(folder, database_url, latency=0.02) as clinic:
        counts = kill_test(
            clinic,
            patients=patients,
            kills=kills,
            workers=workers,
            seed=seed,
            flows=("phq9", "fss", "ssqol", "lf"),
            thinks=1,
        )
    figures = ", ".join(f"{what} {count}" for what, count in counts.items())
    print(f"{name}: all right after {kills} kills in {time.monotonic() - started:.0f} s: {figures}")


if __name__ == "__main__":
    sizes = [int(argument) for argument in sys.argv[1:]]
    with tempfile.TemporaryDirectory() as name:
        run("SQLite", f"sqlite:///{name}/clinic.db", Path(name), 1, *sizes)
        with running_cluster(durable=True) as cluster:
            url = cluster.url(cluster.new_database())
            run("PostgreSQL, two workers", url, Path(name), 2, *sizes)
