"""Golden conversations. `pytest tests/test_transcripts.py --update-transcripts` rewrites them.

In a transcript, `$` lines are the clinic's doing and `name>` lines a person's: a [button] or typed
text. The indented lines are what each phone is then shown.
"""

import textwrap
from pathlib import Path

import pytest

from bot.conversation.events import Attachment

TRANSCRIPTS = sorted((Path(__file__).parent / "transcripts").glob("*.txt"))


class Play:
    def __init__(self, ward):
        self.ward = ward
        self.phones = {}
        self.read = {}

    def clinic(self, verb, *words):
        if verb == "clinician":
            self.phones["clinician"] = self.ward.clinician(language=words[0])
        elif verb == "enrol":
            self.ward.enrol("P1", language=words[0], name=" ".join(words[1:]))
        elif verb == "invite":
            self.phones[words[0]] = self.ward.phone().type(
                f"/start {self.ward.invite(role=words[0])}"
            )
        elif verb == "assign":
            self.ward.assign("P1", *words)
        else:
            assert verb == "wait"
            self.ward.wait(**{words[1]: int(words[0])})

    def person(self, name, action):
        phone = self.phones[name]
        if action == "(a voice message)":
            phone.send(Attachment("voice"))
        elif action.startswith("["):
            phone.tap(action[1:-1])
        else:
            phone.type(action)

    def news(self):
        for name, phone in self.phones.items():
            for shown in phone.shown[self.read.get(name, 0) :]:
                rows = [" ".join(f"[{label}]" for label, _data in row) for row in shown.buttons]
                yield f"  to the {name}:"
                yield textwrap.indent("\n".join([shown.text, *rows]), "    ")
            self.read[name] = len(phone.shown)

    def perform(self, script):
        for line in script.splitlines():
            if line.startswith("#"):
                yield line
            elif line and not line.startswith(" "):
                if line.startswith("$ "):
                    self.clinic(*line.split()[1:])
                else:
                    self.person(*line.split("> ", 1))
                yield from ("", line, *self.news())


@pytest.mark.parametrize("path", TRANSCRIPTS, ids=lambda path: path.stem)
def test_the_conversation_reads_as_its_transcript(ward, path, request):
    played = "\n".join(Play(ward).perform(path.read_text(encoding="utf-8"))) + "\n"
    if request.config.getoption("--update-transcripts"):
        path.write_text(played, encoding="utf-8")
    assert played == path.read_text(encoding="utf-8")
