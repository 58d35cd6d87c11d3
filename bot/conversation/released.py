"""Classes that a release made public, as thin wrappers. The engine does not use them."""

import datetime as dt

from bot.conversation import actions, after_danger, notes, typed_words
from bot.conversation.events import NoteLeft
from bot.conversation.moves import Moves
from bot.conversation.risk_check import LateTap, ProposedWords, SafetyReply, Text


class Watchful(Moves):
    """Replaced by `RiskCheck` and `after_danger`."""

    def remember_screen(self) -> None:
        """Record the live screen if it asks about danger, so that a late reply can be checked."""
        self.risk.remember_screen()

    def asked_on(self, screen: int | None = None) -> str | None:
        """Return the phase of that screen (or the live one) if it asked about danger, or None."""
        return self.risk.asked_on(screen)

    def may_be_misread(self, text: str) -> bool:
        """Whether the text is a yes about self-harm that would be read as something else."""
        return self.risk.may_be_misread(text)

    def check(self, text: str, *, screen: int | None = None, is_reply: bool = True) -> bool:
        """Advise and alert as these words require, and return whether it did."""
        return self.risk.check(Text(text, screen, is_reply))

    def check_for_concern(self, text: str) -> None:
        """Flag worrying words to be read soon, unless a clinician wrote them."""
        self.risk.check(ProposedWords(text))

    def leaves_doubt(self, text: str, screen: int | None = None) -> bool:
        """Whether this is "I don't know" about danger, or a second thought just after it."""
        return self.risk.is_ambiguous_risk_reply(text, screen)

    def check_late_tap(self, screen: int, action: str) -> None:
        """Alert and advise if a tap on a screen that has gone tells of danger."""
        self.risk.check(LateTap(screen, action))

    def leave_safety_questions(self) -> None:
        """Drop the unanswered safety questions, give the numbers to call, and go on."""
        after_danger.leave_safety_questions(self)

    def note_safety_reply(self, phase: str, reply: str, words: str | None = None) -> None:
        """Record a safety reply, and say to call now if it is unclear or tells of danger."""
        self.risk.check(SafetyReply(phase, reply, words))

    @property
    def is_urgent(self) -> bool:
        """Whether this turn has given urgent advice, or else has found no risk at all."""
        return self.risk.is_urgent

    def go_on_after_danger(self) -> None:
        """Move the interview on after crisis advice: pause it, or return to its question."""
        after_danger.go_on_after_danger(self)


class Actions(Watchful):
    """Replaced by `actions.act`."""

    def act(self, action: str) -> None:
        """Do what a button of the live screen, or a command, asks."""
        actions.act(self, action)


class TypedWords(Actions):
    """Replaced by `typed_words.take_words` and `notes.leave_note`."""

    def take_words(self, text: str, at: dt.datetime | None) -> None:
        """Take a typed line as a reply if that is safe, or else check it for danger and keep it."""
        typed_words.take_words(self, text, at)

    def leave_note(self, note: NoteLeft) -> None:
        """Add the effect that stores a note, if there is consent to keep it."""
        notes.leave_note(self, note)
