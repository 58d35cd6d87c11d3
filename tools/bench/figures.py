"""A line of the benchmark's table, and the processor time that a server has used."""

from dataclasses import dataclass

import psutil


@dataclass
class Line:
    measure: str
    ours: str
    theirs: str = ""
    target: str = ""
    is_met: bool | None = None


def processor_seconds(process):
    times = psutil.Process(process.pid).cpu_times()
    return times.user + times.system
