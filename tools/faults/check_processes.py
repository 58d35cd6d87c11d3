"""Faults of the database and of whole processes. They are slow, so `make faults` runs them."""

import os
import signal
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress

import psycopg
import pytest

from bot.store.queues import Outbox
from bot.store.records import Assignment
from tests.databases import running_cluster
from tests.mixed_ward import MixedWard, WebPatient, served_with_wechat, wrong
from tests.telegram.phone import eventually
from tools.faults.forked import ForkedServer

# Whether the process that leads has a transaction open in which it has written or locked a row.
_LEADER_HOLDS_ROWS = """
    SELECT 1 FROM pg_locks JOIN pg_stat_activity AS line USING (pid), pg_stat_activity AS other
    WHERE locktype = 'advisory' AND line.application_name = other.application_name || ' line'
    AND other.backend_xid IS NOT NULL AND other.state = 'idle in transaction'
"""


@contextmanager
def serving(folder, database_url, processes=2):
    with served_with_wechat(folder, database_url, latency=0.02) as clinic:
        clinic.server_type = ForkedServer
        for _ in range(processes):
            clinic.serve().until_health()
        yield clinic


def go_on(ward, steps):
    point = ward.steps + steps
    eventually(lambda: ward.write_replies() or ward.steps >= point or ward.is_done, within=90)


def finished(ward):
    """A page may say that the database is away, so those are not counted as wrong."""
    counts = ward.finish()
    del counts["error pages", "shown"]
    print({key: count for key, count in counts.items() if count})
    return counts


def test_postgres_stops_without_warning_and_starts_again(tmp_path):
    # Without fsync, which guards only against a power cut. With it, recovery writes all 1,200 files
    # to the disk, and deleting each then waits for a disk that discards freed blocks.
    with (
        running_cluster() as cluster,
        serving(tmp_path, cluster.url(cluster.new_database())) as clinic,
    ):
        ward = MixedWard(clinic, 3, seed=1, thinks=0.5)
        ward.start(reminders_apart=2)
        for _ in range(3):
            go_on(ward, 12)
            assert not ward.is_done
            cluster.stop()
            for server in clinic.servers:
                server.until_health(503)
            cluster.start()
        assert not wrong(finished(ward))
        for server in clinic.servers:
            server.until_health()


@pytest.fixture
def small_disk():
    with tempfile.TemporaryDirectory() as folder:
        mount = ["mount", "-t", "tmpfs", "-o", "size=150m", "tmpfs", folder]
        if subprocess.run(mount, capture_output=True, check=False).returncode:
            pytest.skip("This user may not mount a tmpfs")
        yield folder
        subprocess.run(["umount", "--lazy", folder], check=True)


def test_the_disk_of_postgres_fills_and_is_freed(tmp_path, small_disk):
    with (
        running_cluster(durable=True, inside=small_disk) as cluster,
        serving(tmp_path, cluster.url(cluster.new_database())) as clinic,
    ):
        ward = MixedWard(clinic, 3, seed=2, thinks=0.5)
        ward.start()
        go_on(ward, 12)
        ballast = cluster.folder / "ballast"
        with suppress(OSError), ballast.open("wb", buffering=0) as file:
            while True:
                file.write(bytes(65536))
        eventually(lambda: any("No space left" in each.log for each in clinic.servers), within=60)
        time.sleep(10)  # longer than an update that always fails is tried for
        assert not ward.is_done
        ballast.unlink()
        assert not wrong(finished(ward))
        for server in clinic.servers:
            server.until_health()


def test_a_silent_leader_is_replaced_and_sends_nothing_on_its_return(tmp_path, postgres_url):
    with serving(tmp_path, postgres_url) as clinic:
        eventually(lambda: any(each.leads for each in clinic.servers))
        other, leader = sorted(clinic.servers, key=lambda each: each.leads)
        ward = MixedWard(clinic, 3, seed=3, thinks=0.5)
        ward.start()
        go_on(ward, 20)
        with psycopg.connect(postgres_url, autocommit=True) as connection:

            def is_stopped_while_it_holds_rows():
                os.kill(leader.process.pid, signal.SIGSTOP)
                time.sleep(0.05)
                if connection.execute(_LEADER_HOLDS_ROWS).fetchone():
                    return True
                os.kill(leader.process.pid, signal.SIGCONT)
                return False

            eventually(is_stopped_while_it_holds_rows)
        stopped_at = time.monotonic()
        try:
            clinic.servers.remove(leader)
            eventually(lambda: other.leads)
            print(f"Replaced after {time.monotonic() - stopped_at:.1f} s")
            assert not wrong(counts := finished(ward))
        finally:
            clinic.servers.append(leader)
        steps, rows = ward.steps, clinic.rows(Outbox)
        os.kill(leader.process.pid, signal.SIGCONT)
        leader.logs("Electing a leader works again")
        time.sleep(2)
        leader.until_health()
        assert ward.steps == steps
        assert clinic.rows(Outbox) == rows
        assert finished(ward) == counts


@pytest.mark.parametrize("database_url", ["sqlite", "postgres"], indirect=True)
def test_three_processes_send_each_reminder_once(tmp_path, database_url):
    with serving(tmp_path, database_url, 3) as clinic:
        clinic.clinician()
        patients = [WebPatient(clinic, number) for number in range(30)]
        for patient in patients:
            patient.fall_due(["phq9"], after=3600)
        with clinic.work() as work:
            for each in clinic.rows(Assignment):
                work.get(Assignment, each.id).prompt_at = work.now
        eventually(lambda: all(each.reminders for each in patients), within=60)
        time.sleep(2)  # every process has run its timers again
        assert [len(each.reminders) for each in patients] == [1] * 30
        assert len(clinic.rows(Outbox, Outbox.channel == "wechat")) == 30
        # WeChat would hide a second call for the same row.
        assert clinic.wechat.calls.count("/cgi-bin/message/template/send") == 30
        assert {each.prompts for each in clinic.rows(Assignment)} == {2}
