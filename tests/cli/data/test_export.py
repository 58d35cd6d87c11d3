import os
import pty
import subprocess
from contextlib import suppress

import pytest
from typer.testing import CliRunner

from bot.cli.data.export import _saving, app
from bot.errors import RefusedError
from tests.command import REHABOT, rehabot
from tests.reports.forms import csv_rows, enrolled, store


@pytest.fixture(autouse=True)
def _a_result(ward, database_url, monkeypatch):
    store(enrolled(ward, "007"), "pain", {"pain": 7}, "007")
    monkeypatch.setenv("DATABASE_URL", database_url)


def test_text_goes_to_standard_output():
    filters = [
        "--patient",
        "007",
        "--flow",
        "checkin",
        "--from",
        "2026-03-01",
        "--to",
        "2026-03-09",
    ]
    done = rehabot("export", "--format", "csv", "--wide", *filters)
    (row,) = csv_rows(done.stdout.encode())
    assert (row["patient"], row["pain_band"], done.stderr) == ("007", "severe", "")


def test_files_are_private_and_redcap_unpacks_into_a_folder(tmp_path):
    (folder := tmp_path / "out").mkdir()
    for command in ("export --format redcap --out out", "report 007 --lang zh --out out/a.pdf"):
        assert CliRunner().invoke(app, command).exit_code == 0
    modes = {path.name: path.stat().st_mode & 0o777 for path in folder.iterdir()}
    assert modes == dict.fromkeys(["a.pdf", "data_dictionary.csv", "records.csv"], 0o600)
    assert (folder / "a.pdf").read_bytes().startswith(b"%PDF")


def test_a_binary_format_is_not_poured_into_a_terminal():
    ours, terminal = pty.openpty()
    command = [REHABOT, "export", "--format", "xlsx"]
    done = subprocess.run(command, stdout=terminal, stderr=subprocess.PIPE, text=True, timeout=60)
    os.close(ours)
    os.close(terminal)
    assert done.returncode == 1
    assert done.stderr == "rehabot: xlsx is not text: name a file with --out.\n"


def test_a_terminal_shows_progress_and_then_the_files_name():
    ours, terminal = pty.openpty()
    command = [REHABOT, "export", "--format", "json", "--out", "a.json"]
    subprocess.run(command, stderr=terminal, env=os.environ | {"TERM": "xterm"}, timeout=60)
    os.close(terminal)
    shown = b""
    with os.fdopen(ours, "rb", buffering=0) as screen, suppress(OSError):
        while more := screen.read(4096):
            shown += more
    assert b"100%" in shown
    assert shown.endswith(b"Wrote a.json.\r\n")


def test_a_failed_export_leaves_the_old_file_and_nothing_else(tmp_path):
    (folder := tmp_path / "out").mkdir()
    (folder / "a.csv").write_text("old")

    def fail(path):
        with _saving(path, "") as file:
            file.write(b"half")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fail(folder / "a.csv")
    with pytest.raises(RefusedError, match="cannot be written: No such file"):
        fail(folder / "absent" / "a.csv")
    assert [path.read_text() for path in folder.iterdir()] == ["old"]
