"""The guide to a clinic's own flows, followed as it is written."""

import os
import re
import subprocess
import sys

import pytest

from bot.instruments import item, model
from bot.instruments.loader import Library
from bot.instruments.route import item_values, route
from bot.instruments.scoring import fired, score_form, score_table
from tests.shared import ROOT

GUIDE = (ROOT / "docs" / "operator" / "own-flows.md").read_text(encoding="utf-8")


@pytest.fixture
def folder(tmp_path):
    (example,) = re.findall(r"```yaml\n(.*?)```", GUIDE, re.DOTALL)
    folder = tmp_path / "my-flows"
    folder.mkdir()
    (folder / "falls.yaml").write_text(example, encoding="utf-8")
    return folder


def test_the_example_scores_as_the_guide_says(folder):
    falls = Library(folder).instrument("falls")
    values = item_values(falls, {"falls_fell": "1", "falls_times": "2", "falls_worry": "7"})
    assert score_table(score_form(falls, values)) == {"falls_fear": 7, "falls_band": "high"}
    assert [rule.label.en for rule, _figure in fired(falls, values)] == ["Repeated falls"]


def test_the_example_asks_how_many_falls_only_after_yes(folder):
    falls = Library(folder).instrument("falls")
    asked = {
        fell: [question.key for question in route(falls, {"falls_fell": fell}, "patient")]
        for fell in "01"
    }
    assert asked["0"] == ["falls_fell", "falls_worry"]
    assert asked["1"] == ["falls_fell", "falls_times", "falls_worry"]


def test_the_example_runs_in_the_terminal_and_ends_with_the_summary(folder):
    # An empty line takes the usual way forward: agree, I am the patient, start; nothing else, send.
    replies = ["", "", "", "Yes", "2", "7", "", ""]
    program = "from bot.cli.main import main; main()"
    chat = subprocess.run(
        [sys.executable, "-c", program, "chat", "falls", "--lang", "en"],
        input="\n".join(replies) + "\n",
        cwd=folder.parent,
        env={**os.environ, "PYTHONPATH": str(ROOT), "REHABOT_FLOWS_DIR": "my-flows"},
        capture_output=True,
        encoding="utf-8",
        timeout=60,
        check=False,
    )
    assert chat.returncode == 0, chat.stderr
    assert "Have you had a fall?" in chat.stdout
    assert re.search(r"Falls check\b.* 7\b.*\bhigh\b", chat.stdout)
    assert "Repeated falls" in chat.stdout


def test_the_reference_names_every_field_of_the_format():
    shapes = [*item.Frozen.__subclasses__(), item.Text]
    formats = [each for each in shapes if each.__module__ in (item.__name__, model.__name__)]
    fields = {name for each in formats for name in each.model_fields}
    named = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", GUIDE))))
    assert model.Instrument in formats
    assert fields - named == set()
