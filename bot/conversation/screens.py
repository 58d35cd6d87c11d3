"""The screen that each phase shows. It depends on the state alone, so it can always be repeated."""

from collections.abc import Callable
from dataclasses import replace

from markupsafe import Markup, escape

from bot.conversation import introduction, review, taking_part
from bot.conversation.asking import Asking, rows
from bot.conversation.phases import SAFETY, Phase
from bot.conversation.position import Position
from bot.conversation.reading.expected import Choice, Expected
from bot.conversation.reading.vocabulary import BUTTONS
from bot.message import Button, Keyboard, Message, bold, lines, paragraphs, rich
from bot.message.parts import Chosen, Paragraph, Parts

UNCLEAR_LIMIT = 3
# Buttons that an earlier release showed, and that are still in people's chats.
_RETIRED: dict[Phase, tuple[str, ...]] = {"done": ("checkin",), "review": ("change",)}


def with_choice(screen: Message, button: Button) -> Parts:
    """Return a screen's parts with the tapped button's label added, for the chat's record."""
    return (*screen.parts, Chosen(escape(button.label)))


class Screens(Position):
    def current(self) -> Message:
        """Return the screen of the state's phase."""
        screen = _SCREENS[self.state.phase](self)
        addressee = self.addressee
        return Message.of([*addressee, *screen.parts], screen.keyboard) if addressee else screen

    def answered(self, asking: Asking, answer: str) -> Parts:
        """Return the parts that replace an answered question: its wording, and then the answer."""
        return (*self.addressee, *asking.question_parts, Chosen(bold(answer)))

    def saved(self) -> Parts:
        """Return the parts that replace a sent review: "Saved:", and then the answers."""
        sheet = lines([self.words.html("**Saved:**"), self.answer_sheet()])
        return (*self.addressee, Paragraph(sheet))

    def button_for(self, action: str, screen: Message) -> Button | None:
        """Return the screen's button with this action, or None if it has none.

        A button that an earlier release showed in this phase is also found.
        """
        retired = [Button("", each, "control") for each in _RETIRED.get(self.state.phase, ())]
        return next((each for each in (*screen.buttons, *retired) if each.action == action), None)

    def expected(self) -> Expected:
        """Return the typed replies that the live screen accepts.

        At a question they are its answers. At a checklist or any other screen they are the buttons'
        labels, in English or Chinese, and each one's code is its button's action.
        """
        if self.state.phase == "asking" and not self.asking.question.takes_ticks:
            return self.asking.expected
        labels: dict[str, list[str]] = {}
        for language in ("en", "zh"):
            screen = Screens(self.state.model_copy(update={"language": language}), self.around)
            for button in screen.current().buttons:
                if button.role != "control":
                    labels.setdefault(button.action, []).append(button.label.lstrip("☐☑ "))
        for action, words in BUTTONS.get(self.state.phase, {}).items():
            labels[action] += map(str.strip, words.splitlines())
        numbers = review.numbers(self) if self.state.phase == "changing" else []
        keys = {f"item:{line}": number for line, number in enumerate(numbers, 1) if number}
        choices = [
            Choice(action, keys.get(action), tuple(words)) for action, words in labels.items()
        ]
        return Expected(tuple(choices))

    def _asking(self) -> Message:
        """Return the open question's screen, with any earlier answer and the controls."""
        _ = self.words
        asking = self.asking
        form = self.state.form
        key = asking.question.key
        hints: list[str] = []
        keep: Keyboard = ()
        if key in form.offers:
            hints.append(introduction.offer_line(self, asking.question.item))
            keep = ((Button(_("Keep that answer"), "keep", "forward"),),)
        if key in form.answers:
            answer = self.describe.answer(asking.question, form.answers[key])
            hints.append(_.html("Your last answer: **{answer}**", answer=answer))
        screen = asking.message(hints, self.controls("back", "skip", "pause", "help", "language"))
        return replace(screen, keyboard=(*keep, *screen.keyboard)) if keep else screen

    def _confirming(self) -> Message:
        """Return the screen that asks whether they meant the proposed answer."""
        _ = self.words
        proposal = self.state.form.proposal
        answer = self.describe.answer(self.asking.question, proposal[0] if proposal else "")
        buttons = [Button(_("Yes"), "confirm", "forward"), Button(_("No"), "back")]
        return Message(_.html("Did you mean **{answer}**?", answer=answer), rows(buttons, 1))

    def _safety(self) -> Message:
        """Return the screen that asks whether the patient is safe right now."""
        _ = self.words
        if self.for_other:
            text = _.html("Is the patient **safe right now**?")
        else:
            text = _.html("Are you **safe right now**?")
        return self._yes_or_no(text, Button(_("Not sure"), "reply:unsure"))

    def _company(self) -> Message:
        """Return the screen that asks whether someone is with the patient."""
        _ = self.words
        if self.for_other:
            return self._yes_or_no(_.html("Is **someone with** the patient?"))
        return self._yes_or_no(_.html("Is **someone with you**?"))

    def _yes_or_no(self, text: Markup, *more: Button) -> Message:
        """Return a safety question's screen, with Yes, No, any more buttons and the controls."""
        _ = self.words
        buttons = [Button(_("Yes"), "reply:yes"), Button(_("No"), "reply:no"), *more]
        is_first = self.state.phase == "safety" and self.state.after_safety
        controls = ("skip", "pause") if is_first else ("back", "skip", "pause")
        return Message(text, (*rows(buttons, 1), *self.controls(*controls)))

    def answer_sheet(self) -> Markup:
        """Write the answers under review, and for a clinician the scores."""
        return review.answer_sheet(self)

    def _paused(self) -> Message:
        """Return the screen of a pause, with its Continue button."""
        _ = self.words
        text = _.html("No hurry. Go on whenever you are ready.")
        if self.state.has_begun:
            text = lines([_.html("Paused. Your answers so far are saved."), self._open_until()])
        keyboard = ((Button(_("Continue"), "start", "forward"),),)
        return Message(paragraphs(text, self.support_line()), keyboard)

    def _open_until(self) -> Markup | None:
        """Write until when a paused interview can be continued, or return None if unlimited."""
        _ = self.words
        form = self.state.form
        expires_at = self.around.expires_at or self.around.expiry_of(self.edition)
        if expires_at is None:
            return None
        time = _.moment(expires_at, self.around.zone)
        until = _.html("You can go on from here until **{time}**.", time=time)
        again = _("After that, this questionnaire would start from the beginning.")
        return lines([until, again if form.answers and not form.is_sent else None])

    def too_quick(self) -> str:
        """Return the reply to a tap that came too soon. It must not invite the same tap again."""
        _ = self.words
        state = self.state
        if state.form.answers and state.phase in ("asking", *SAFETY):
            return _("Your last answer is saved. This is a new question: please read it first.")
        return _("That extra tap was very quick, so I ignored it. Please read this message first.")

    def help(self) -> Markup:
        """Write the open question's help, or else the list of commands.

        The clinic's contact details and the emergency number follow.
        """
        _ = self.words
        about = None
        if self.state.phase in ("asking", "confirming"):
            texts = [item.help for item in self.asking.question.trail]
            about = paragraphs(*(rich(self.describe.text(text)) for text in texts if text))
        how = _("Tap a button to answer, or type what is on it.")
        commands = [
            _("/back: the question before"),
            _("/pause: take a break"),
            _("/language: 中文 or English"),
            _("/pictures: pictures on or off"),
            _("/stop: no more questions or reminders"),
            _("/start: go on, or start a check-in"),
            _("/mydata: a copy of your own answers"),
            _("/withdraw: withdraw your consent"),
        ]
        general = about or lines([how, *commands])
        return paragraphs(general, self.around.crisis.clinic(_), self.around.crisis.disclaimer(_))

    def not_understood(self) -> Markup:
        """Return the reply to words that were no answer, which says whether they were kept."""
        _ = self.words
        if not self.keeps_words:
            return taking_part.not_taking_part(self)
        if self.around.role == "clinician":
            return _.html("That was not taken as an answer. It is kept as a note.")
        if self.state.unclear < UNCLEAR_LIMIT or self.state.phase != "asking":
            return _.html("I have kept that for the care team. To go on, please answer below.")
        return _.html(
            "I have kept that too. If this one is hard, tap **Skip**, "
            "or ask a caregiver to help you."
        )


_SCREENS: dict[Phase, Callable[[Screens], Message]] = {
    "language": taking_part.language,
    "consent": taking_part.consent,
    "declined": taking_part.declined,
    "withdrawing": taking_part.withdrawing,
    "stopping": taking_part.stopping,
    "stopped": taking_part.stopped,
    "done": taking_part.done,
    "who": introduction.who,
    "intro": introduction.intro,
    "asking": Screens._asking,
    "confirming": Screens._confirming,
    "safety": Screens._safety,
    "company": Screens._company,
    "closing": review.closing,
    "review": review.review,
    "changing": review.changing,
    "paused": Screens._paused,
}
