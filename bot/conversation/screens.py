"""The screen that each phase shows. It depends on the state alone, so it can always be repeated."""

from dataclasses import dataclass, replace

from markupsafe import Markup

from bot.conversation.asking import BUTTON_WIDTH, Asking, rows
from bot.conversation.expected import Choice, Expected
from bot.conversation.state import State, Surroundings
from bot.instruments.describe import RESPONDENTS, Describer
from bot.instruments.item import Item, Respondent
from bot.instruments.model import Instrument
from bot.instruments.route import Question, asked_items, route
from bot.language import LANGUAGES, Words
from bot.message import Button, Keyboard, Message, bold, lines, paragraphs, rich, shorten

UNCLEAR_LIMIT = 3
# What people type for a button on one screen and nowhere else.
_ALSO = {
    "asking": {"ticked": ["Done", "完成"]},
    "closing": {"skip": ["No", "Nothing", "That is all", "没有", "没了", "无"]},
    "safety": {"reply:yes": ["Safe", "I am safe", "安全"], "reply:no": ["Not safe", "不安全"]},
    "company": {"reply:yes": ["有", "有人"], "reply:no": ["Alone", "I am alone", "没人", "一个人"]},
}


@dataclass(frozen=True)
class Screens:
    state: State
    around: Surroundings

    @property
    def words(self) -> Words:
        return Words(self.state.language)

    @property
    def instruments(self) -> list[Instrument]:
        editions = self.state.request.editions if self.state.request else []
        return [self.around.instrument(edition) for edition in editions]

    @property
    def edition(self) -> str:
        assert self.state.request is not None
        return self.state.request.editions[self.state.place]

    @property
    def instrument(self) -> Instrument:
        return self.around.instrument(self.edition)

    @property
    def describe(self) -> Describer:
        state = self.state
        return Describer(self.instrument, self.words, state.respondent, state.form.reasons)

    @property
    def route(self) -> list[Question]:
        return route(self.instrument, self.state.form.answers, self.state.respondent)

    @property
    def items(self) -> list[Item]:
        return asked_items(self.instrument, self.state.form.answers, self.state.respondent)

    @property
    def asking(self) -> Asking:
        question = next(each for each in self.route if each.key == self.state.form.question)
        return Asking(question, self.state.form, self.describe)

    @property
    def for_other(self) -> bool:
        """Whether the person reading is someone other than the patient."""
        if self.state.request and self.state.underlying != "who":
            return self.state.respondent in ("caregiver", "clinician")
        return self.around.role != "patient"

    def current(self) -> Message:
        screen: Message = getattr(self, f"_{self.state.phase}")()
        return replace(screen, text=self.addressed(screen.text))

    def expected(self) -> Expected:
        """The typed replies that this screen accepts. Away from a question, each is an action."""
        if self.state.phase == "asking" and self.asking.question.step != "checklist":
            return self.asking.expected
        labels: dict[str, list[str]] = {}
        for language in ("en", "zh"):
            screen = Screens(self.state.model_copy(update={"language": language}), self.around)
            for button in screen.current().buttons:
                if button.role != "control":
                    labels.setdefault(button.action, []).append(button.label.lstrip("☐☑ "))
        for action, words in _ALSO.get(self.state.phase, {}).items():
            labels[action] += words
        choices = [
            Choice(action, action[5:] if action.startswith("item:") else None, tuple(words))
            for action, words in labels.items()
        ]
        return Expected(tuple(choices))

    def addressed(self, text: Markup) -> Markup:
        if self.around.role == "patient" and not self.around.names_patient:
            return text
        return lines([self.words.html("For **{patient}**", patient=self.around.patient), text])

    def _controls(self, *actions: str) -> Keyboard:
        _ = self.words
        labels = {"back": _("Back"), "skip": _("Skip"), "pause": _("Pause"), "help": _("Help")}
        labels["language"] = "语言 Language"  # readable by someone stuck in the wrong one
        return rows([Button(labels[action], action, "control") for action in actions], 3)

    def _language(self) -> Message:
        # The language in use comes first, as the usual way forward.
        codes = sorted(LANGUAGES, key=lambda code: code != self.state.language)
        buttons = [Button(LANGUAGES[code], f"language:{code}") for code in codes]
        return Message(lines(["请选择语言", "Please choose a language"]), rows(buttons, 1))

    def _consent(self) -> Message:
        """Any change of meaning here needs a new CONSENT_VERSION."""
        _ = self.words
        if self.around.role == "patient":
            purpose = _("Hello, I am Rehabot. I ask how you are doing at home, for your care team.")
        else:
            purpose = _("Hello, I am Rehabot. I ask how the patient is doing, for the care team.")
        terms = [
            _("The clinic stores what you answer or type, and the care team reads it."),
            _("If anything suggests danger, I alert the team at once."),
            _("You may skip any question, or stop, and care will not change."),
            _(
                "Telegram chats are not end-to-end encrypted, and I cannot delete a message "
                "there after 48 hours."
            ),
        ]
        text = paragraphs(
            purpose,
            lines(f"• {term}" for term in terms),
            self.around.crisis.disclaimer(_),
            _.html("**Do you agree** to take part?"),
        )
        answers = [Button(_("I agree"), "agree", "forward"), Button(_("No, thank you"), "decline")]
        return Message(text, (*rows(answers, 1), *self._controls("language")))

    def _declined(self) -> Message:
        _ = self.words
        text = _.html(
            "That is fine. I will ask no questions. You can change your mind at any time."
        )
        return Message(text, ((Button(_("Read it again"), "start", "forward"),),))

    def _withdrawing(self) -> Message:
        _ = self.words
        text = paragraphs(
            _.html("**Withdraw your consent?** I will ask nothing more, and care will not change."),
            _("The clinic keeps what you have sent, unless you ask them to erase it."),
        )
        buttons = [Button(_("Withdraw my consent"), "withdrawn"), Button(_("Do not withdraw"), "back")]
        return Message(text, rows(buttons, 1))

    def _stopped(self) -> Message:
        _ = self.words
        text = _.html("Stopped. I will send no questions or reminders until you start again.")
        return Message(text, ((Button(_("Start again"), "start", "forward"),),))

    def _done(self) -> Message:
        _ = self.words
        if self.around.role == "clinician":
            return Message(_.html("No assessment is open."))
        text = _.html(
            "No questions are waiting. You can start a short check-in whenever you like, "
            "or type a message for the care team."
        )
        start = Button(_("Start a check-in"), "checkin", "forward")
        return Message(text, ((start,), *self._controls("help", "language")))

    def _who(self) -> Message:
        _ = self.words
        labels: dict[Respondent, str]
        if self.around.role == "patient":
            labels = {
                "patient": _("I am the patient"),
                "assisted": _("The patient, with help to tap"),
                "caregiver": _("A caregiver, for the patient"),
            }
        else:
            labels = {
                "caregiver": _("I answer, from what I see"),
                "assisted": _("The patient answers, I tap"),
            }
        buttons = [
            Button(label, f"who:{respondent}")
            for respondent, label in labels.items()
            if any(instrument.is_for(respondent) for instrument in self.instruments)
        ]
        asked = self.state.request and self.state.request.assignment
        text = lines(
            [
                _("The care team has some questions.") if asked else None,
                _.html("**Who is answering** today?"),
            ]
        )
        later = Button(_("Later"), "pause", "control")
        return Message(text, (*rows(buttons, 1), (later, *self._controls("language")[0])))

    def _intro(self) -> Message:
        _, state, instrument = self.words, self.state, self.instrument
        opening = self._outline() if state.place == 0 and not state.is_last else None
        if state.place:
            opening = _.html(
                "Part {n} of {all}. **Rest first** if you like: nothing is lost.",
                n=state.place + 1,
                all=len(self.instruments),
            )
        about = None
        if not opening or len(self.items) > 1 or state.form.offers:
            size = self._size([instrument])
            title = bold(self.describe.label(instrument.title))
            about = lines([title, rich(self.describe.text(instrument.intro)), size])
        buttons = [Button(_("Continue") if state.place else _("Start"), "begin", "forward")]
        offered = None
        if state.form.offers and not state.form.answers:
            offered = lines([_.html("**Already answered:**"), *map(self._offer, self._offered)])
            buttons = [
                Button(_("Keep these answers"), "keep_all", "forward"),
                Button(_("Go through each"), "begin"),
            ]
        rest = Button(_("Take a rest") if state.place else _("Later"), "pause", "control")
        keyboard = (*rows(buttons, 1), (rest, *self._controls("language")[0]))
        return Message(paragraphs(opening, about, offered), keyboard)

    def _outline(self) -> Markup:
        _ = self.words
        titles = [self.describe.label(instrument.title) for instrument in self.instruments]
        return lines(
            [
                _.html("Today: **{topics}**.", topics=_.join(titles)),
                self._size(self.instruments),
                _("You can pause at any time, and go on later."),
            ]
        )

    def _size(self, instruments: list[Instrument]) -> str:
        _, respondent = self.words, self.state.respondent
        count, minutes = 0, 0.0
        for instrument in instruments:
            own = instrument.count(respondent)
            count += own
            minutes += instrument.minutes * own / max(own, instrument.count())
        time = _.plural("about {n} minute", "about {n} minutes", max(1, round(minutes)))
        return _.plural("{n} question, {time}.", "{n} questions, {time}.", count, time=time)

    @property
    def _offered(self) -> list[Item]:
        return [item for item in self.instrument.items if item.id in self.state.form.offers]

    def _offer(self, item: Item) -> Markup:
        _, offer = self.words, self.state.form.offers[item.id]
        return _.html(
            "{item}: **{answer}** (from {who}, {date})",
            item=self.describe.label(item.name),
            answer=self.describe.item(item, {item.id: offer.code}),
            who=_(RESPONDENTS[offer.respondent]),
            date=_.date(offer.at.astimezone(self.around.zone).date()),
        )

    def _asking(self) -> Message:
        _, asking, form = self.words, self.asking, self.state.form
        key = asking.question.key
        hints: list[str] = []
        keep: Keyboard = ()
        if key in form.offers:
            hints.append(self._offer(asking.question.item))
            keep = ((Button(_("Keep that answer"), "keep", "forward"),),)
        if key in form.answers:
            answer = self.describe.answer(asking.question, form.answers[key])
            hints.append(_.html("Your last answer: **{answer}**", answer=answer))
        screen = asking.message(hints, self._controls("back", "skip", "pause", "help", "language"))
        return replace(screen, keyboard=(*keep, *screen.keyboard))

    def _confirming(self) -> Message:
        _, proposal = self.words, self.state.form.proposal
        answer = self.describe.answer(self.asking.question, proposal[0] if proposal else "")
        buttons = [Button(_("Yes"), "confirm", "forward"), Button(_("No"), "back")]
        return Message(_.html("Did you mean **{answer}**?", answer=answer), rows(buttons, 1))

    def _safety(self) -> Message:
        _ = self.words
        if self.for_other:
            text = _.html("Is the patient **safe right now**?")
        else:
            text = _.html("Are you **safe right now**?")
        return self._yes_or_no(text, Button(_("Not sure"), "reply:unsure"))

    def _company(self) -> Message:
        _ = self.words
        if self.for_other:
            return self._yes_or_no(_.html("Is **someone with** the patient?"))
        return self._yes_or_no(_.html("Is **someone with you**?"))

    def _yes_or_no(self, text: Markup, *more: Button) -> Message:
        _ = self.words
        buttons = [Button(_("Yes"), "reply:yes"), Button(_("No"), "reply:no"), *more]
        return Message(text, (*rows(buttons, 1), *self._controls("back", "skip", "pause")))

    def _closing(self) -> Message:
        _ = self.words
        text = _.html("Is there **anything else** for your care team? If so, type it here.")
        nothing = Button(_("Nothing else"), "skip", "forward")
        return Message(text, ((nothing,), *self._controls("back", "pause")))

    def answer_sheet(self) -> Markup:
        _, describe = self.words, self.describe
        answers, items = self.state.form.answers, self.items
        return lines(
            _.html(
                "{name}: {value}",
                name=(f"{number}. " if len(items) > 1 else "") + describe.label(item.name),
                value=bold(describe.item(item, answers)),
            )
            for number, item in enumerate(items, 1)
        )

    def _review(self) -> Message:
        _, is_last = self.words, self.state.is_last
        buttons = [
            Button(_("Send") if is_last else _("Send and continue"), "send", "forward"),
            Button(_("Change an answer"), "change"),
        ]
        if not is_last:
            buttons.append(Button(_("Send and take a rest"), "send_and_rest"))
        text = paragraphs(_.html("Please **check**, then send."), self.answer_sheet())
        controls = (*self._controls("back", "pause"), *self._controls("language"))
        return Message(text, (*rows(buttons, 1), *controls))

    def _changing(self) -> Message:
        buttons = [
            Button(shorten(f"{n} {self.describe.label(item.name)}", BUTTON_WIDTH), f"item:{n}")
            for n, item in enumerate(self.items, 1)
        ]
        text = self.words.html("**Which answer** would you like to change?")
        return Message(text, (*rows(buttons, 1), *self._controls("back")))

    def _paused(self) -> Message:
        _ = self.words
        text = _.html("Paused. Your answers so far are saved. Go on whenever you are ready.")
        if not self.state.has_begun:
            text = _.html("No hurry. Go on whenever you are ready.")
        return Message(text, ((Button(_("Continue"), "start", "forward"),),))

    def help(self) -> Markup:
        _, about = self.words, None
        if self.state.phase in ("asking", "confirming"):
            texts = [item.help for item in self.asking.question.trail]
            about = paragraphs(*(rich(self.describe.text(text)) for text in texts if text))
        how = _("Tap a button to answer, or type what is on it.")
        commands = [
            _("/back: the question before"),
            _("/pause: take a break"),
            _("/language: 中文 or English"),
            _("/stop: no more questions or reminders"),
            _("/start: go on, or start a check-in"),
            _("/mydata: a copy of your own answers"),
            _("/withdraw: withdraw your consent"),
        ]
        general = about or lines([how, *commands])
        return paragraphs(general, self.around.crisis.disclaimer(_))

    def not_understood(self) -> Markup:
        _ = self.words
        if self.state.consent is None:
            return _.html("Please tap one of the buttons.")
        if self.around.role == "clinician":
            return _.html("That was not taken as an answer. It is kept as a note.")
        if self.state.unclear < UNCLEAR_LIMIT or self.state.phase != "asking":
            return _.html("I have kept that for the care team. To go on, please answer below.")
        return _.html(
            "I have kept that too. If this one is hard, tap **Skip**, "
            "or ask a caregiver to help you."
        )
