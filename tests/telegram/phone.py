"""One chat with the stand-in, as its user sees and uses it."""

import time
from dataclasses import dataclass

from tests.telegram.rules import bad_request

SURNAME = "Fictitious"


def eventually(find, what="", within=30):
    """The first true value that `find` gives."""
    started = time.monotonic()
    while not (found := find()):
        waited = time.monotonic() - started
        assert waited < within, f"waited in vain: {what() if callable(what) else what}"
        time.sleep(min(0.05, 0.002 + waited / 10))
    return found


@dataclass
class Shown:
    id: int
    text: str
    buttons: list  # pairs of label and data
    at: float
    file: bytes | None = None

    @property
    def answers(self):
        return [(label, data) for label, data in self.buttons if ":a:" in data]

    def data(self, label):
        """Of the button whose label is, or begins with, this word."""
        found = [data for text, data in self.buttons if f"{text} ".startswith(f"{label} ")]
        assert found, f"no button {label!r} among {self.buttons} under {self.text!r}"
        return found[0]


class Phone:
    def __init__(self, telegram, chat_id, language=None):
        self.telegram, self.chat_id = telegram, chat_id
        self.chat = {"id": chat_id, "type": "private" if chat_id > 0 else "supergroup"}
        self.user = {"id": abs(chat_id), "is_bot": False, "first_name": "A", "last_name": SURNAME}
        self.user |= {"language_code": language} if language else {}
        self.shown, self.toasts = [], []
        self.has_blocked = False
        self.on_shown = None  # called in the stand-in's thread, for a patient who answers alone
        self._read = 0  # how many messages there were when the user last did something

    # The bot's side

    def show(self, shown):
        self.shown.append(shown)
        if self.on_shown:
            self.on_shown(shown)
        return shown

    def edit(self, message_id, text, buttons):
        shown = next((each for each in reversed(self.shown) if each.id == message_id), None)
        if shown is None:
            raise bad_request("message to edit not found")
        if (shown.text, shown.buttons) == (text, buttons):
            raise bad_request("message is not modified")
        shown.text, shown.buttons = text, buttons
        return shown

    # The user's side

    def send(self, kind="message", **content):
        self._read = len(self.shown)
        head = {"message_id": next(self.telegram.numbers), "date": int(time.time())}
        self.telegram.push(**{kind: head | {"chat": self.chat, "from": self.user} | content})
        return self

    def type(self, text):
        command = {"type": "bot_command", "offset": 0, "length": len(text.partition(" ")[0])}
        return self.send(text=text, **({"entities": [command]} if text.startswith("/") else {}))

    def press(self, shown, data):
        self._read = len(self.shown)
        message = {"message_id": shown.id, "date": int(time.time()), "chat": self.chat}
        tap = {"id": str(next(self.telegram.numbers)), "from": self.user, "chat_instance": "1"}
        tap |= {"message": message | {"text": shown.text}, "data": data}
        self.telegram.push(callback_query=tap)
        return self

    def block(self, *, blocked=True):
        self.has_blocked = blocked
        member = {"status": "member", "user": self.user}
        kicked = {"status": "kicked", "user": self.user, "until_date": 0}
        old, new = (member, kicked) if blocked else (kicked, member)
        change = {"chat": self.chat, "from": self.user, "date": int(time.time())}
        self.telegram.push(my_chat_member=change | {"old_chat_member": old, "new_chat_member": new})

    def tap(self, label):
        screen = self.screen
        return self.press(screen, screen.data(label))

    def details(self, summary):
        """Tap Details under this summary, and give the text that comes."""
        self.press(summary, summary.buttons[0][1])
        patient = summary.text.partition(" · ")[0]
        found = self._wait(lambda: [e for e in self.news if f"{patient}\n" in e.text], "details")
        return found[0].text

    def forward(self):
        screen = self.screen
        return self.press(screen, screen.buttons[0][1])

    def to_question(self):
        """Go the usual way forward, and give the question that this leads to."""
        while not self.screen.answers:
            self.forward()
        return self.screen

    def answer(self, *labels):
        for label in labels:
            self.to_question()
            self.tap(label)
        return self

    # What they see. Each waits for it.

    @property
    def news(self):
        return self.shown[self._read :]

    @property
    def screen(self):
        """The newest message with buttons since the user last did something."""
        return self._wait(lambda: [each for each in self.news if each.buttons], "buttons")[-1]

    def sees(self, *words):
        """The first message of all that holds these words."""
        return self._wait(lambda: self.holding(*words), words)[0]

    def holding(self, *words):
        return [each for each in self.shown if all(word in each.text for word in words)]

    def _wait(self, find, what):
        return eventually(find, lambda: f"{what} after {[each.text for each in self.shown[-3:]]}")
