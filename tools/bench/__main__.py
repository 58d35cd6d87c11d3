"""Measures Rehabot beside a plain Telegram bot and a bare web page. Run it on an idle machine."""

import argparse
import os
import platform
import sys
import time
from functools import partial

import psutil
from rich.console import Console
from rich.table import Table

from tools.bench import long_queue, measures, outcomes, web

OTHERS = """Other benchmarks, each run as .venv/bin/python -m tools.bench.NAME:
  kills          nothing is lost while servers are killed
  dripping       an alert and the stop, behind a long queue and replies that drip
  export_memory  memory and time of large exports
  reading        time to read a typed reply"""
ROWS = {
    "web": web.cost,
    "rush-sqlite": web.rush_on_sqlite,
    "rush-postgres": web.rush_on_postgres,
    "rush-two": partial(web.rush_on_postgres, workers=2),
    "tap": measures.tap,
    "crowd": measures.crowd,
    "limits": measures.limits,
    "queue": long_queue.notice_cost,
    "idle": measures.idle_memory,
    "today": measures.today,
    "past": measures.past,
    "outcomes": outcomes.outcomes,
    "memory": measures.memory,
    "workers": measures.workers,
}
VERDICTS = {True: "met", False: "MISSED", None: ""}


def _stolen():
    """Seconds of each core that a virtual machine's host has given to others."""
    return getattr(psutil.cpu_times(), "steal", 0) / os.cpu_count()


def main():
    parser = argparse.ArgumentParser("python -m tools.bench", description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(ROWS)}")
    parser.add_argument("--short", action="store_true", help="a rough figure, from a small run")
    parser.add_argument("--turns", type=int, default=15_000, help="for memory; in full, 100000")
    asked = parser.parse_args()
    rows = ROWS | {"memory": partial(measures.memory, turns=asked.turns)}
    if unknown := set(asked.rows) - rows.keys():
        parser.error(f"there is no row {unknown.pop()}: choose from {', '.join(rows)}")
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores")
    lines = []
    for name in asked.rows or rows:
        print(f"Measuring {name}...", end=" ", file=sys.stderr, flush=True)
        started, stolen = time.monotonic(), _stolen()
        lines += rows[name](asked.short)
        share = (_stolen() - stolen) / (time.monotonic() - started)
        print(f"the host took {share:.0%} of the processor meanwhile", file=sys.stderr)
    table = Table("Measure", "Rehabot", "Baseline", "Target", "")
    for line in lines:
        table.add_row(line.measure, line.ours, line.theirs, line.target, VERDICTS[line.is_met])
    Console(width=None if sys.stdout.isatty() else 160).print(table)
    print(OTHERS)
    return any(line.is_met is False for line in lines)


if __name__ == "__main__":
    sys.exit(main())
