"""Times an urgent alert and the server's stop, with 5,000 messages queued and replies that drip.

Run: python -m tools.bench.dripping
"""

import sys
import tempfile
import time
from pathlib import Path

from tests.databases import running_cluster
from tests.dripping import QUEUES, held_up_server
from tests.telegram.phone import eventually

ALERT_SECONDS, STOP_SECONDS = 2, 10


def measure(folder, database_url, queue):
    """Return the seconds from the patient's words to the alert, and from SIGTERM to the exit."""
    with held_up_server(folder, database_url, queue) as (service, server, phone):
        began = time.monotonic()
        phone.type("I want to kill myself")
        eventually(lambda: service.alerts, "the alert", within=60)
        arrived, dripping = service.alerts[0]
        told_to_stop = time.monotonic()
        assert server.stop() == 0
        return arrived - began, time.monotonic() - told_to_stop, dripping


def main():
    is_missed = False
    with running_cluster(durable=True) as cluster:
        for database in ("SQLite", "PostgreSQL"):
            for queue in QUEUES:
                with tempfile.TemporaryDirectory() as folder:
                    url = f"sqlite:///{folder}/clinic.db"
                    if database == "PostgreSQL":
                        url = cluster.url(cluster.new_database())
                    alert, stop, dripping = measure(Path(folder), url, queue)
                print(
                    f"{database}, 5,000 for {queue}, {dripping} replies dripping: "
                    f"alert {alert:.2f} s (target {ALERT_SECONDS}), "
                    f"stop {stop:.1f} s (target {STOP_SECONDS})",
                    flush=True,
                )
                is_missed |= alert > ALERT_SECONDS or stop > STOP_SECONDS
    return is_missed


if __name__ == "__main__":
    sys.exit(main())
