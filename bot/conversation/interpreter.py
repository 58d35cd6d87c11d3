"""How a typed line would be read as a reply to one item, outside any conversation."""

import datetime as dt

from bot.conversation.asking import Asking
from bot.conversation.engine import parse_command
from bot.conversation.reading.expected import Reading
from bot.conversation.reading.replies import read_reply
from bot.conversation.risk.phrases import RiskPhrases
from bot.conversation.state import Form
from bot.conversation.voice.listening import Transcribe, listen
from bot.errors import RefusedError
from bot.instruments.describe import Describer
from bot.instruments.kinds.base import kind_of
from bot.instruments.model import Instrument
from bot.instruments.route import item_value, questions
from bot.language import Language, Words


class Interpreter:
    def __init__(
        self, instruments: list[Instrument], item_id: str, language: Language, phrases: RiskPhrases
    ) -> None:
        """Prepare the first question of the item with this id, or refuse an unknown id."""
        found = [(each, i) for each in instruments for i in each.items if i.id == item_id.lower()]
        if not found:
            raise RefusedError(f"Unknown item '{item_id}': `rehabot flows show FLOW` lists them.")
        self.instrument, self.item = found[0]
        self.phrases = phrases
        self.language = language
        is_own = self.instrument.may_answer(self.item, "patient")
        describe = Describer(self.instrument, Words(language), "patient" if is_own else "clinician")
        question = questions(self.instrument, self.item, {})[0]
        today = dt.datetime.now(dt.UTC).astimezone().date()
        self.asking = Asking(question, Form(), describe, today=today)

    def read(self, text: str) -> dict[str, str | float | None]:
        """Return how a typed line is read: its outcome, value, risk, concern and command."""
        risks = self.phrases.find(text)
        command = parse_command(text)
        is_unread = command or (risks and not self.asking.question.takes_text)
        reading = Reading("unclear") if is_unread else read_reply(text, self.asking.expected)
        is_text_answer = bool(self.asking.question.takes_text and reading.code)
        read: dict[str, str | float | None] = {
            "outcome": "command" if command else reading.outcome,
            "value": self._value(reading.code) if reading.code else None,
            "risk": next(iter(risks), None),
            "concern": "read_soon" in self.phrases.alerts_for(text, is_answer=is_text_answer),
            "command": command[0] if command else reading.command,
        }
        if reading.reason:
            read["reason"] = Words(self.language).refusal(reading.reason)
        return read

    def hear(self, transcribe: Transcribe) -> dict[str, str | float | None]:
        """Transcribe a recording, and return how it is read and what was heard.

        Speech is only ever offered for confirmation.
        """
        heard = listen(transcribe, self.asking.expected, self.language, self.phrases)
        read = self.read(heard.meant or heard.text)
        outcome = "confirm" if read["outcome"] == "answer" else read["outcome"]
        return read | {"outcome": outcome, "heard": heard.text}

    def _value(self, code: str) -> str | float | None:
        """Return the figure, item value, date or text that this answer's code stands for."""
        if not self.item.has_value:
            return kind_of(self.item).written(code)
        if self.asking.question.takes_figure and code.isdigit():
            return int(code)  # the figure that is stored, before any banding
        return item_value(self.instrument, self.item, {self.item.id: self.asking.code_for(code)})
