"""Classes that a release made public, as thin wrappers. The engine does not use them."""

import datetime as dt

from bot.conversation import actions, after_danger, notes, typed_words
from bot.conversation.events import NoteLeft
from bot.conversation.moves import Moves
from bot.conversation.risk_check import LateTap, ProposedWords, SafetyReply, Text


class Watchful(Moves):
    """Replaced by `RiskCheck` and `after_danger`."""

    def remember_screen(self) -> None:
        self.risk.remember_screen()

    def asked_on(self, screen: int | None = None) -> str | None:
        return self.risk.asked_on(screen)

    def may_be_misread(self, text: str) -> bool:
        return self.risk.may_be_misread(text)

    def check(self, text: str, *, screen: int | None = None, is_reply: bool = True) -> bool:
        """Advise and alert as these words require, and return whether it did."""
        return self.risk.check(Text(text, screen, is_reply))

    def check_for_concern(self, text: str) -> None:
        self.risk.check(ProposedWords(text))

    def leaves_doubt(self, text: str, screen: int | None = None) -> bool:
        """Whether this is "I don't know" about danger, or a second thought just after it."""
        return self.risk.is_ambiguous_risk_reply(text, screen)

    def check_late_tap(self, screen: int, action: str) -> None:
        self.risk.check(LateTap(screen, action))

    def leave_safety_questions(self) -> None:
        after_danger.leave_safety_questions(self)

    def note_safety_reply(self, phase: str, reply: str, words: str | None = None) -> None:
        self.risk.check(SafetyReply(phase, reply, words))

    @property
    def is_urgent(self) -> bool:
        return self.risk.is_urgent

    def go_on_after_danger(self) -> None:
        after_danger.go_on_after_danger(self)


class Actions(Watchful):
    """Replaced by `actions.act`."""

    def act(self, action: str) -> None:
        actions.act(self, action)


class TypedWords(Actions):
    """Replaced by `typed_words.take_words` and `notes.leave_note`."""

    def take_words(self, text: str, at: dt.datetime | None) -> None:
        typed_words.take_words(self, text, at)

    def leave_note(self, note: NoteLeft) -> None:
        notes.leave_note(self, note)
