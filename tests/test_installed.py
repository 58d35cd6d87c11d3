"""Rehabot installed outside the checkout. Its dependencies are borrowed, so nothing is fetched."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.shared import ROOT

PACKAGED = ["bot", "flows", "locales", "hatch_build.py", "pyproject.toml", "README.md"]
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def from_wheel(folder):
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", folder, ROOT)
    [wheel] = folder.glob("*.whl")
    names = zipfile.ZipFile(wheel).namelist()
    assert {name.split("/")[0] for name in names if ".dist-info" not in name} == {"bot"}
    assert any(name.endswith(".mo") for name in names)
    assert "bot/locales/zh/traditional.txt" in names
    return wheel


def from_git(folder):
    source = folder / "source"
    source.mkdir()
    for name in [*PACKAGED, ".gitignore"]:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / name)
    git = ["git", "-C", source, "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for arguments in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Test"]):
        run(*git, *arguments)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("build", [from_wheel, from_git])
@pytest.mark.slow
def test_an_installed_copy_runs_an_interview_in_chinese(tmp_path, build):
    site = tmp_path / "site"
    run(*PIP, "install", *OFFLINE, "--no-compile", "--target", site, build(tmp_path))
    only_there = os.environ | {"PYTHONPATH": str(site)}
    where = run(sys.executable, "-c", "import bot; print(bot.__file__)", env=only_there)
    assert where.startswith(str(site))
    replies = "\n\n\n" + "2\n" * 8 + "0\n\n\n"
    said = run(site / "bin/rehabot", "chat", "phq9", "--lang", "zh", input=replies, env=only_there)
    assert "PHQ-9：16（0–27，越低越好） · 中重度" in said
