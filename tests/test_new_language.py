"""A further language is a catalogue folder, and a clinic's own file may have one language."""

import json
import re
import subprocess
import sys

import pytest

from bot.clinic.follow_up.protocols import Protocol
from bot.instruments.loader import Library, YamlFile, load_flow, yaml_files
from bot.language import Words
from bot.resources import FLOWS, LOCALES
from tests.instruments.test_loader import FLOW

POLISH = """
msgid ""
msgstr ""
"Language: pl\\n"
"Content-Type: text/plain; charset=utf-8\\n"

msgid "Help"
msgstr "Pomoc"

msgid "{n} week"
msgid_plural "{n} weeks"
msgstr[0] "{n} tydzień"
msgstr[1] "{n} tygodnie"
msgstr[2] "{n} tygodni"
"""
# Languages are found on import, so this runs in a process of its own.
WITH_POLISH = """
import json, pathlib, sys
import bot.resources
bot.resources.LOCALES = pathlib.Path("locales").resolve()
from bot.cli.main import main
from bot.instruments.loader import Library
from bot.language import LANGUAGES, Words, detect_language
_ = Words(detect_language("pl-PL"))
print(json.dumps({
    "name": LANGUAGES["pl"],
    "weeks": [_.plural("{n} week", "{n} weeks", n) for n in (1, 2, 5, 22)],
    "days": [_.plural("{n} day", "{n} days", n) for n in (1, 5)],
    "words": _.join([_("Help"), _("Back"), _.number(1.5)]),
    "definition": Library().instrument("phq9").definition,
}))
sys.argv = ["rehabot", "chat", "mine", "--lang", "pl"]
main()
"""


def test_a_catalogue_folder_adds_a_language(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = tmp_path / "locales" / "pl" / "LC_MESSAGES"
    folder.mkdir(parents=True)
    (folder / "messages.po").write_text(POLISH, encoding="utf-8")
    (tmp_path / "locales" / "zh").symlink_to(LOCALES / "zh")
    flow = FLOW.replace("zh: 跌倒过吗", "zh: 跌倒过吗, pl: Czy był upadek")
    (tmp_path / "mine.yaml").write_text(flow.replace("zh: 有", "zh: 有, pl: Tak"), encoding="utf-8")
    monkeypatch.setenv("REHABOT_FLOWS_DIR", str(tmp_path))
    done = subprocess.run(
        [sys.executable, "-c", WITH_POLISH],
        input="\n\n\ntak\n7\n\n\n",
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr
    facts, said = done.stdout.split("\n", 1)
    assert json.loads(facts) == {
        "name": "Polski",
        "weeks": ["1 tydzień", "2 tygodnie", "5 tygodni", "22 tygodnie"],
        "days": ["1 day", "5 days"],
        "words": "Pomoc, Back, 1,5",
        "definition": Library().instrument("phq9").definition,
    }
    assert "Czy był upadek" in said
    assert "How afraid" in said
    assert "Falls: 8 (0–11, lower is better)" in said
    assert not re.search("[一-鿿]", said.replace("语言 Language", ""))


@pytest.mark.parametrize(
    ("other", "asked"), [(r", zh: [^}]+", "Any fall"), (r"\ben: [^,]+, ", "跌倒过吗")]
)
def test_a_flow_in_one_language_is_asked_in_it(tmp_path, other, asked):
    path = tmp_path / "mine.yaml"
    path.write_text(re.sub(other, "", FLOW), encoding="utf-8")
    flow = load_flow(path)
    assert [flow.items[0].ask.to(language) for language in ("en", "zh")] == [asked, asked]
    assert type(flow).model_validate_json(flow.definition) == flow


def test_a_protocol_may_have_one_language(tmp_path):
    path = tmp_path / "mine.yaml"
    path.write_text("id: mine\ntitle: {zh: 随访}\nsteps: [{flows: [phq9], at: [1m]}]", "utf-8")
    assert YamlFile(path).parse(Protocol).title.to("en") == "随访"


def test_shipped_files_have_both_languages():
    """A file that uses a language anywhere is refused if any text lacks it."""
    for path in yaml_files(FLOWS) + yaml_files(FLOWS / "protocols"):
        assert set(YamlFile(path).data["title"]) >= {"en", "zh"}, path


def test_an_empty_message_is_not_the_catalogues_header():
    assert Words("zh")("") == ""
