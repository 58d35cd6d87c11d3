"""A state seen with its surroundings: which instrument, question and reader it stands at."""

from dataclasses import dataclass
from functools import cache

from markupsafe import Markup

from bot.conversation.asking import Asking, rows
from bot.conversation.state import Form, State, Surroundings
from bot.instruments.describe import Describer
from bot.instruments.item import Item
from bot.instruments.kinds.base import Question
from bot.instruments.model import Instrument
from bot.instruments.route import asked_items, questions, route
from bot.language import Language, Words
from bot.message import Button, Keyboard, as_text
from bot.message.parts import Addressee, Paragraph, Parts


@dataclass(frozen=True)
class Position:
    state: State
    around: Surroundings

    @property
    def words(self) -> Words:
        """Return the translator for the conversation's language."""
        return Words(self.state.language)

    @property
    def must_agree_again(self) -> bool:
        """Whether the clinic asks this person to agree to a newer text before a new interview."""
        has_agreed = self.state.consent is not None
        return has_agreed and self.around.consent_texts.asks_again_after(self.state.own_consent)

    @property
    def instruments(self) -> list[Instrument]:
        """Return the open interview's instruments in order, or [] if no interview is open."""
        editions = self.state.request.editions if self.state.request else []
        return [self.around.instrument(edition) for edition in editions]

    @property
    def edition(self) -> str:
        """Return the edition's id for the questionnaire in hand. A request must be open."""
        assert self.state.request is not None
        return self.state.request.editions[self.state.place]

    @property
    def instrument(self) -> Instrument:
        return self.around.instrument(self.edition)

    @property
    def describe(self) -> Describer:
        """Return the `Describer` that words this questionnaire for this respondent."""
        state = self.state
        return Describer(self.instrument, self.words, state.respondent, state.form.reasons)

    @property
    def route(self) -> list[Question]:
        """Return the questions to ask in order, given the answers so far."""
        return route(self.instrument, self.state.form.answers, self.state.respondent)

    @property
    def items(self) -> list[Item]:
        """Return the items that this respondent is asked, given the answers so far."""
        return asked_items(self.instrument, self.state.form.answers, self.state.respondent)

    @property
    def asking(self) -> Asking:
        """Return the open question, ready to be shown or to have a reply read."""
        form = self.state.form
        instrument = self.instrument
        item = instrument.item(str(form.question).partition(".")[0])
        question = next(
            e for e in questions(instrument, item, form.answers) if e.key == form.question
        )
        return Asking(question, form, self.describe, self.state.pictures, self.around.today)

    def part(self, place: int) -> "Position":
        """Return a `Position` at the interview's questionnaire with this index."""
        state = self.state
        form = state.form if place == state.place else state.forms.get(place, Form())
        return Position(state.model_copy(update={"place": place, "form": form}), self.around)

    @property
    def is_single(self) -> bool:
        """Whether the questionnaire in hand has only one item for this respondent."""
        return self.instrument.count(self.state.respondent) == len(self.items) == 1

    @property
    def reviewed(self) -> list[tuple["Position", Item]]:
        """The rows of the review: each item, with the position of its questionnaire.

        One-item questionnaires that follow one another are reviewed together.
        """
        first = self.state.place
        while self.is_single and first - 1 in self.state.forms and self.part(first - 1).is_single:
            first -= 1
        parts = map(self.part, range(first, self.state.place + 1))
        return [(part, item) for part in parts for item in part.items]

    @property
    def earlier_parts(self) -> list["Position"]:
        """The positions of the questionnaires that were sent before those under review.

        There are none while an earlier questionnaire is being corrected.
        """
        first = self.reviewed[0][0].state.place if self.state.return_to is None else 0
        return [self.part(place) for place in range(first) if place in self.state.forms]

    @property
    def invites_words(self) -> bool:
        """Whether this review invites a message: a patient's or caregiver's last review does."""
        return self.state.is_last and self.around.role != "clinician"

    @property
    def offers_stop_for_today(self) -> bool:
        """Whether the review offers to leave the remaining questionnaires for another day.

        It does so after a patient or caregiver has told of self-harm.
        """
        is_patients_side = self.around.role != "clinician"
        return is_patients_side and self.state.has_told_of_self_harm and not self.state.is_last

    def support_line(self) -> Markup | None:
        """Return whom to call if a patient or caregiver has told of self-harm, or else None."""
        is_due = self.state.has_told_of_self_harm and self.around.role != "clinician"
        return self.around.crisis.talk(self.words) if is_due else None

    @property
    def for_other(self) -> bool:
        """Whether the person reading is someone other than the patient."""
        if self.state.request and self.state.underlying != "who":
            return self.state.respondent in ("caregiver", "clinician")
        return self.around.role != "patient"

    @property
    def keeps_words(self) -> bool:
        """Whether what this person types may be stored.

        That needs consent, which a clinician is not asked for.
        """
        return self.state.consent is not None or self.around.role == "clinician"

    @property
    def addressee(self) -> Parts:
        """The message part "For <patient>", or () for a patient who answers only for themselves."""
        if self.around.role == "patient" and not self.around.names_patient:
            return ()
        return (Addressee(self.words.html("For **{patient}**", patient=self.around.patient)),)

    def addressed(self, text: Markup) -> Markup:
        """Put the patient's name above a text, if this reader needs it."""
        addressee = self.addressee
        return as_text([*addressee, Paragraph(text)]) if addressee else text

    def controls(self, *actions: str) -> Keyboard:
        """Return rows of the named control buttons, such as Back and Pause."""
        return _controls(self.state.language, actions)


@cache
def _controls(language: Language, actions: tuple[str, ...]) -> Keyboard:
    """Return the named control buttons in this language, three in a row."""
    _ = Words(language)
    labels = {"back": _("Back"), "skip": _("Skip"), "pause": _("Pause"), "help": _("Help")}
    labels["language"] = "语言 Language"  # readable by someone stuck in the wrong one
    return rows([Button(labels[action], action, "control") for action in actions], 3)
