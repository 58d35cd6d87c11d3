import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from bot.reports.pdf.drawing_process import WorkerProcess


@pytest.fixture
def worker():
    worker = WorkerProcess(idle_seconds=60)
    yield worker
    worker.close()


def test_each_thread_gets_its_own_reply(worker):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda n: worker.run(abs, -n), range(40))) == list(range(40))


def test_the_process_ends_when_idle_and_starts_again_when_needed(worker):
    first = worker.run(os.getpid)
    process, worker.idle_seconds = worker.process, 0.01
    assert worker.run(os.getpid) == first
    process.wait(timeout=30)
    assert worker.run(os.getpid) not in (first, os.getpid())


def test_a_fault_quotes_no_data_and_a_crash_spoils_no_later_job(worker):
    with pytest.raises(RuntimeError, match="ValueError") as caught:
        worker.run(int, "private")
    assert "private" not in str(caught.value)
    with pytest.raises(EOFError):
        worker.run(os._exit, 1)
    assert worker.run(abs, -1) == 1


def test_the_server_loads_no_heavy_library():
    script = (
        "import sys, bot.clinic.data.charts, bot.clinic.data.exports\n"
        "print({'matplotlib', 'numpy', 'openpyxl', 'pandas', 'typst'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
