"""A practice interview in the terminal, through the same use cases as any other."""

from typing import TextIO

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.follow_up.assignments import assess, assign
from bot.clinic.interviews.turns import MAX_TEXT, Pressed, converse, live_screen, open_conversation
from bot.clinic.outbox import addresses
from bot.clinic.results import report_of
from bot.clinic.transaction import Clinic, Work
from bot.conversation.events import Event, InterviewEnded, Nudge, Turn, Typed
from bot.conversation.phases import SAFETY
from bot.instruments.item import Role
from bot.language import Language, Words
from bot.message import Button, Message, plain, storable
from bot.reports.summary import details, summary
from bot.store.people import Conversation, Person
from bot.store.records import Interview


class Terminal:
    def __init__(self, clinic: Clinic, replies: TextIO, out: TextIO) -> None:
        self.clinic = clinic
        self.replies = replies
        self.out = out

    def interview(self, flows: list[str], language: Language | None, role: Role) -> None:
        """Set up a demo patient, and run an interview until it or the input ends."""
        with self.clinic.work() as work:
            conversation = _set_up(work, flows, language, role)
            self._show(work, conversation, [])
        while line := self.replies.readline():
            with self.clinic.work() as work:
                conversation = work.get(Conversation, conversation.id)
                event = self._event(work, conversation, storable(line).strip()[:MAX_TEXT])
                turns = converse(work, conversation, event, "terminal")
                has_ended = any(isinstance(each, InterviewEnded) for each in turns[0].effects)
                if has_ended or conversation.phase in ("declined", "stopped"):
                    self._end(work, conversation, turns[0])
                    return
                self._show(work, conversation, turns)

    def _event(self, work: Work, conversation: Conversation, line: str) -> Event | Pressed:
        """Turn a typed line into a press of the button with that number, or else into typed words.

        An empty line skips a safety question. At any other question it only shows the screen
        again, and elsewhere it presses button 1.
        """
        numbered = _numbered(live_screen(work, conversation), conversation)
        if not line and conversation.phase in SAFETY:  # saying nothing is not "I am safe"
            return Typed("/skip")
        is_checklist = any(each.ticked is not None for each in numbered.values())
        button = numbered.get(line or ("" if is_checklist else "1"))
        if button:
            return Pressed(button.action, work.now)
        return Typed(line) if line else Nudge("opened")

    def _print(self, text: str) -> None:
        self.out.write(f"{text}\n\n")
        self.out.flush()

    def _show(self, work: Work, conversation: Conversation, turns: list[Turn]) -> None:
        """Print what the turns said, and then the live screen with its buttons."""
        for message in (message for turn in turns for message in turn.said):
            self._print(plain(message.text))
        screen = live_screen(work, conversation)
        numbers = {button: f"{n}) " for n, button in _numbered(screen, conversation).items()}
        rows = [
            "  ".join(f"[{numbers.get(button, '')}{_label(button)}]" for button in row)
            for row in screen.keyboard
        ]
        self._print("\n".join([plain(screen.text), *rows]))

    def _end(self, work: Work, conversation: Conversation, turn: Turn) -> None:
        """Print the last turn's messages, the result's details, and the clinician's summary."""
        for message in filter(None, [*turn.said, turn.screen]):
            self._print(plain(message.text))
        _ = Words(turn.state.language)
        if interview := work.first(select(Interview).order_by(col(Interview.id).desc())):
            report = report_of(work, interview, _)
            self._print("── " + _("Details") + " ──")
            self._print(plain(details(report, _)))
            self._print("── " + _("What the clinician receives") + " ──")
            self._print(plain(summary(report, _)))


def _set_up(work: Work, flows: list[str], language: Language | None, role: Role) -> Conversation:
    """Create a practice clinician and patient, assign the flows, and open a conversation."""
    spoken = language or work.settings.language
    clinician = people.add_clinician(work, "practice", spoken)
    addresses.attach(work, work.get(Person, clinician.person_id), "telegram", "0")  # never sent
    patient = people.enrol(work, "DEMO", clinician, spoken)
    if role == "clinician":
        work.actor = clinician
        return assess(work, patient, flows, "terminal")
    assign(work, patient, flows, role)
    person = work.add(Person(language=spoken))
    return open_conversation(work, person, patient, role, asks_language=language is None)


def _numbered(screen: Message, conversation: Conversation) -> dict[str, Button]:
    """Return the buttons that can be chosen by number, or none if a number could be an answer."""
    is_checklist = any(button.ticked is not None for button in screen.buttons)
    if conversation.phase in ("asking", "changing") and not is_checklist:
        return {}
    buttons = [button for button in screen.buttons if button.role != "control"]
    return {str(number): button for number, button in enumerate(buttons, 1)}


def _label(button: Button) -> str:
    """Return a button's label, led by the command to type if it is a control."""
    if button.role != "control":
        return button.label
    return f"/{button.action.rpartition(':')[2]} {button.label}"
