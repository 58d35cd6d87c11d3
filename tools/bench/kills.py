"""The long kill test: python -m tools.bench.kills [KILLS [SEED [sqlite|postgres [SECONDS]]]]

Each batch has a new clinic, and prints the counts so far. After SECONDS, no more are killed.
"""

import itertools
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from tests.databases import running_cluster
from tests.mixed_ward import kill_test, served_with_wechat, wrong
from tools.faults.forked import ForkedServer

_BATCH = 100


def run(name, new_database, workers, kills, first_seed, until):
    """Gives whether all was right."""
    started, counts, made = time.monotonic(), Counter(), 0
    for seed in itertools.count(first_seed):
        with (
            tempfile.TemporaryDirectory() as folder,
            served_with_wechat(Path(folder), new_database(folder), latency=0.02) as clinic,
        ):
            clinic.server_type = ForkedServer
            most = min(_BATCH, kills - made)
            sizes = {"each": 3, "kills": most, "workers": workers, "until": until}
            found, more = kill_test(clinic, seed=seed, flows=("phq9", "fss"), thinks=1, **sizes)
            if wrong(found):
                print(f"WRONG with seed {seed}: {wrong(found)}", *(s.log for s in clinic.servers))
        counts.update(found)
        made += more
        print(f"{name}: {made} kills in {time.monotonic() - started:.0f} s")
        for kind, rows in itertools.groupby(sorted(counts.items()), lambda row: row[0][0]):
            print(f"  {kind}:", ", ".join(f"{n} {what}" for (_, what), n in rows), flush=True)
        if made >= kills or time.monotonic() > until:
            return not wrong(counts)
    return False


def main(kills=100, seed=1, only=None, seconds="inf"):
    """The kills are shared between the databases, unless one is named."""
    until = time.monotonic() + float(seconds)
    sizes, results = (int(kills) // (1 if only else 2), int(seed), until), []
    if only != "postgres":
        results.append(run("SQLite", lambda folder: f"sqlite:///{folder}/clinic.db", 1, *sizes))
    if only != "sqlite":
        with running_cluster(durable=True) as cluster:
            name = "PostgreSQL, two processes"
            results.append(run(name, lambda _: cluster.url(cluster.new_database()), 2, *sizes))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
