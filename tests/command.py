"""Runs the `rehabot` command."""

import os
import subprocess
import sys
from pathlib import Path

REHABOT = str(Path(sys.executable).with_name("rehabot"))


def rehabot(*arguments, stdin="", check=True, **settings):
    """In a process of its own, in the test's folder, with these environment variables added."""
    done = subprocess.run(
        [REHABOT, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        env=os.environ | settings,
        timeout=120,
    )
    assert not check or done.returncode == 0, done.stderr
    return done
