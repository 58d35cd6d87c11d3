"""The moves of an interview: beginning, answering, going back, sending, pausing and ending."""

from collections.abc import Callable
from dataclasses import replace
from typing import cast

from markupsafe import Markup

from bot.conversation import introduction
from bot.conversation.events import (
    Answered,
    FormSent,
    InterviewEnded,
    Postponed,
    RestLeftDue,
    Turn,
)
from bot.conversation.guards import Guards
from bot.conversation.phases import INTERVIEW, choose, move
from bot.conversation.risk_check import Answer, RiskCheck, SafetyReply, Text, TextAnswer
from bot.conversation.screens import Screens
from bot.conversation.state import Form, Offer, Request, State, Surroundings
from bot.instruments.describe import OTHER_REASON
from bot.instruments.item import NONE_TICKED, Respondent
from bot.instruments.kinds.base import Question, ticked
from bot.instruments.kinds.text import text_in
from bot.message import Message, lines, paragraphs


class Moves:
    """One turn in progress, which changes its own copy of the state and fills in `turn`."""

    def __init__(self, state: State, around: Surroundings) -> None:
        """Begin a turn on a deep copy of `state`, so that the caller's is never changed."""
        self.state = State.model_validate(state.model_dump())  # quicker than a deep copy
        self.around = around
        self.screens = Screens(self.state, around)
        self.turn = Turn(self.state)
        self.risk = RiskCheck(self.screens, self.turn)
        self.has_new_screen = False  # a new screen is live
        self.sends_screen = False  # the live screen is to be sent

    def go(self, trigger: str, *, tells_of_self_harm: bool = False) -> None:
        """Fire a trigger of the table in `phases.py`: change the phase, and run the row's action.

        A trigger that the table does not allow in this phase raises `MachineError`.
        """
        guards = Guards(self.state, self.around, tells_of_self_harm)
        row = choose(self.state.phase, trigger, guards)
        if row.next_phase:
            self.state.phase = row.next_phase
            self.has_new_screen = self.sends_screen = True
        if row.action:
            self._actions(guards)[row.action]()

    def _actions(self, guards: Guards) -> dict[str, Callable[[], None]]:
        """Return the table's actions by name."""
        return {
            "ask_again": lambda: self.ask(self.screens.asking.question),
            "ask_first": self.ask_first,
            "ask_last": self._ask_last,
            "ask_next": lambda: self.ask(guards.questions_to_come[0]),
            "ask_previous": lambda: self.ask(guards.questions_before[-1]),
            "begin_waiting": lambda: self.begin(cast(Request, guards.waiting)),
            "change_only_answer": lambda: self.change(len(self.screens.reviewed)),
            "end_safety_questions": lambda: self.end_safety_questions(is_answered=True),
            "leave_rest_for_later": self._leave_rest_for_later,
            "open_assessment": lambda: self._set_respondent("clinician"),
            "open_next_form": lambda: self._open_next_form(is_introduced=True),
            "refuse_back": self._refuse_back,
            "reopen_previous_form": self._reopen_previous_form,
            "return_to_review": self._return_to_review,
            "send_unreviewed": self._send_unreviewed,
            "tell_of_lapse": self.tell_of_lapse,
            "thank": self._thank,
        }

    @property
    def is_checklist(self) -> bool:
        """Whether the open question is answered by ticking entries."""
        return self.screens.asking.question.takes_ticks

    @property
    def takes_text(self) -> bool:
        """Whether the open question is answered in free text."""
        return self.screens.asking.question.takes_text

    def say(self, text: Markup) -> None:
        """Add a message to those that this turn sends before its screen."""
        self.turn.said.append(Message(text))

    def interrupt(self, trigger: str) -> None:
        """Go to a screen such as Pause, and remember where to return."""
        left = self.state.phase
        self.go(trigger)
        if left != self.state.phase:
            self.state.interrupted.append(left)

    def resume(self) -> None:
        """Return to the phase that was last interrupted."""
        self.state.phase = move(self.state.phase, "resume", self.state.interrupted.pop())
        self.has_new_screen = self.sends_screen = True

    def pause(self) -> None:
        """Pause an interview that is under way, and add a `Postponed` effect.

        An open choice of language, or of whether to stop, is closed first. With no interview under
        way, the live screen is only shown again.
        """
        while self.state.phase in ("language", "stopping") and self.state.interrupted:
            self.resume()
        if self.state.phase in INTERVIEW:
            self.interrupt("pause")
            self.turn.effects.append(Postponed())
        self.sends_screen = True

    def open(self) -> None:
        """Undo any pause or other interruption, and show the screen beneath it.

        With no interview open, ask for consent if it is needed, or begin any waiting questions.
        """
        while self.state.interrupted:
            self.resume()
        self.sends_screen = True
        if self.state.phase in ("declined", "stopped", "done"):
            self.go_idle()

    def go_idle(self) -> None:
        """Ask for consent if it is needed, else begin any waiting questions, else go to `done`."""
        self.go("idle")

    def tell_of_lapse(self) -> None:
        """Say that unfinished questions were closed, if that has not been said."""
        if self.state.lapsed:
            _ = self.screens.words
            self.say(
                _.html("Those questions are no longer needed. What you have answered is kept.")
                if self.state.unwanted
                else _.html("Some time has passed, so I closed the unfinished questions.")
            )
            self.state.lapsed = self.state.unwanted = False

    def begin(self, request: Request) -> None:
        """End any interview in hand, and begin this one."""
        self.end("finish")
        self.tell_of_lapse()
        self.state.request = request
        self.go("begin")

    def end(self, trigger: str, *, finished: bool = False) -> None:
        """Fire this trigger, and clear the interview from the state.

        An interview that had begun also gets an `InterviewEnded` effect.
        """
        if self.state.has_begun:
            self.turn.effects.append(InterviewEnded(finished))
        self.go(trigger)
        state = self.state
        state.request = None
        state.place = 0
        state.form = Form()
        state.interrupted = []
        state.forms = {}
        state.return_to = None
        state.needs_support_line = state.safety_due = False
        state.after_safety = None

    def answer_as(self, respondent: Respondent, *, is_introduced: bool = True) -> None:
        """Set who is answering, drop questionnaires not meant for them, and start the first left.

        `is_introduced` says that a screen has already described the first questionnaire.
        """
        first = self.screens.edition
        self._set_respondent(respondent)
        if respondent == "clinician":
            self.go("introduce")
        else:
            self._enter(is_introduced=is_introduced and first == self.screens.edition)

    def _set_respondent(self, respondent: Respondent) -> None:
        """Set who answers, drop questionnaires not meant for them, and open a new sitting."""
        self.state.respondent = respondent
        self._request.editions = [
            edition
            for edition in self._request.editions
            if self.around.instrument(edition).is_for(respondent)
        ]
        self._open_form()

    def _enter(self, *, is_introduced: bool) -> None:
        """Open the questionnaire in hand, at its first question or its offer of recent answers.

        Its introduction is said before a first question, unless it was already introduced, has one
        item or has answers.
        """
        self.go("open_form")
        is_known = is_introduced or self.screens.is_single or self.state.form.answers
        if self.state.phase == "asking" and not is_known:
            self.say(self.screens.addressed(introduction.about(self.screens)))

    def _open_next_form(self, *, is_introduced: bool) -> None:
        """Put the sitting in hand aside, and start the interview's next questionnaire."""
        self._turn_to(self.state.place + 1)
        self._enter(is_introduced=is_introduced)

    def _turn_to(self, place: int) -> None:
        """Put the sitting in hand aside, and resume or open the one at this index."""
        state = self.state
        state.forms[state.place] = state.form
        state.place = place
        if place in state.forms:
            state.form = state.forms.pop(place)
            state.form.changing = False
        else:
            self._open_form()

    @property
    def _request(self) -> Request:
        """The request that is being answered, which there must be."""
        assert self.state.request is not None
        return self.state.request

    def _open_form(self) -> None:
        """Replace the sitting in hand with an empty one, with any recent answers on offer."""
        offers = self.around.offers(self.screens.instrument, self.state.respondent)
        self.state.form = Form(offers=offers)

    def ask(self, question: Question) -> None:
        """Make this the open question, dropping any proposed answer and restoring earlier ticks."""
        form = self.state.form
        form.question = question.key
        form.proposal = None
        earlier = ticked(form.answers.get(question.key)) if question.takes_ticks else []
        form.ticks = [code for code in earlier if code in self.screens.describe.entries(question)]
        self.go("ask")

    def ask_first(self) -> None:
        """Ask the questionnaire's first question, and stop passing over kept answers."""
        self.state.form.kept = []
        self.ask(self.screens.route[0])

    def keep_offers(self) -> None:
        """Store all the recent answers on offer, check them for danger, and go on."""
        form = self.state.form
        form.kept = list(form.offers)
        form.question = None
        for key, offer in form.offers.items():
            self._store(key, offer.code, None, offer)
        self._after_answer()

    def tick(self, code: str, *, on: bool) -> None:
        """Tick or untick one entry of the checklist, and redraw the screen."""
        form = self.state.form
        entries = self.screens.describe.entries(self.screens.asking.question)
        chosen = {*form.ticks, code} if on else set(form.ticks) - {code}
        form.ticks = [entry for entry in entries if entry in chosen]
        self.sends_screen = self.turn.redraw = True

    def answer_checklist(self) -> None:
        """Answer the open checklist with the ticked entries, or with "none", and go on."""
        self.answer(",".join(self.state.form.ticks) or NONE_TICKED)

    def answer(self, code: str, raw: str | None = None, source: Offer | None = None) -> None:
        """Store an answer to the open question, check it for danger, and go on.

        `raw` is the words from which it was read, and `source` is the earlier answer that was kept.
        A typed answer, or a correction to an earlier questionnaire, is repeated to the person.
        """
        asking = self.screens.asking
        form = self.state.form
        key = asking.question.key
        if asking.question.takes_reason:
            form.reasons.pop(key, None)
            form.reasons |= {key: raw} if raw and code == OTHER_REASON else {}
        self._store(key, code, raw, source)
        words = text_in(code)
        if words and self.state.phase == "asking":  # a proposal was checked when it was made
            self.risk.check(TextAnswer(words))
        answer = self.screens.describe.answer(asking.question, code)
        self.turn.set_record(self.screens.answered(asking, answer))
        _ = self.screens.words
        if self.state.return_to is not None:  # the review that follows is of another instrument
            name = self.screens.describe.label(asking.question.item.name)
            self.say(_.html("Changed. {name}: **{answer}**", name=name, answer=answer))
        elif raw is not None and self.state.phase == "asking":
            self.say(_.html("Noted: **{answer}**", answer=answer))
        self._after_answer()

    def propose(self, code: str, raw: str) -> None:
        """Ask the person to confirm that the words `raw` meant the answer `code`.

        The answer is not stored yet, but any urgent alert that it would raise is raised now.
        """
        form = self.state.form
        # The alert must not depend on a tap that may never come.
        self.risk.check(Answer({**form.answers, self.screens.asking.question.key: code}, raw))
        if text_in(code):
            self.risk.check(Text(raw))
        form.proposal = (code, raw)
        self.go("propose")

    def _store(self, key: str, code: str, raw: str | None, source: Offer | None) -> None:
        """Put an answer in the sitting, and add the `Answered` effect that has it saved.

        In a sitting that was already sent, the effects wait until every step of the item is
        answered. Other sittings' offers of the old answer are then withdrawn.
        """
        form = self.state.form
        edition = self.screens.edition
        form.answers[key] = code
        if not form.is_sent:
            self.turn.effects.append(Answered(edition, key, code, raw, source))
            return
        # Half of a stepwise item would take the place of a whole answer.
        form.held.append((key, code, raw))
        item = key.partition(".")[0]
        steps = [each.key for each in self.screens.route if each.key.partition(".")[0] == item]
        if all(each in form.answers for each in steps):
            self.turn.effects += [Answered(edition, *each) for each in form.held[:-1]]
            self.turn.effects.append(Answered(edition, key, code, raw, source))
            form.held = []
            self._drop_offers_of(item)

    def _drop_offers_of(self, corrected: str) -> None:
        """Withdraw the other sittings' offers of an answer that has now been corrected."""
        for place, form in self.state.forms.items():
            for item in self.screens.part(place).instrument.items:
                if item.same_as == corrected:
                    form.offers.pop(item.id, None)

    def _after_answer(self) -> None:
        """Check the sitting's answers for danger, and go on to whatever follows."""
        tells_of_self_harm = self.risk.check(Answer(self.state.form.answers))
        self.go("proceed", tells_of_self_harm=tells_of_self_harm)

    def reply_on_safety(self, reply: str) -> None:
        """Record a reply to the open safety question, advise a call if it is unsafe, and go on."""
        self.risk.check(SafetyReply(self.state.phase, reply))
        self.go("reply")

    def end_safety_questions(self, *, is_answered: bool) -> None:
        """Mark the safety questions as over, and go on with what they followed or interrupted.

        If they were not answered, a new alert in the same sitting asks them again.
        """
        state = self.state
        back_to = state.after_safety
        form = state.form_of(state.watched.edition) if back_to and state.watched else state.form
        # An alert about a closed sitting says nothing of a new one of the same instrument.
        if form and (back_to is None or form.answers):
            form.safety_checked = True
            form.safety_dropped = not is_answered
        state.safety_due = False
        state.after_safety = None
        if back_to is None:
            self.proceed()
            return
        state.interrupted.append(back_to)
        self.resume()
        if back_to == "done":
            self.go_idle()
            state.needs_support_line = state.request is not None

    def proceed(self) -> None:
        """Go to whatever follows the question last answered."""
        self.go("proceed")

    def _send_unreviewed(self) -> None:
        """Send the sitting in hand without a review, and open the next questionnaire."""
        self._send_form()
        self._open_next_form(is_introduced=False)

    def _return_to_review(self) -> None:
        """Take up again the sitting whose review was left to correct an earlier one, if any."""
        if self.state.return_to is not None:
            self._turn_to(self.state.return_to)
        self.state.return_to = None

    def change(self, number: int) -> None:
        """Ask again the item on this line of the review, counted from 1, to change its answer."""
        part, item = self.screens.reviewed[number - 1]
        self._leave_review_for(part.state.place)
        self.state.form.changing = True
        self.ask(next(question for question in self.screens.route if question.item is item))

    def change_part(self, place: int) -> None:
        """Turn to the questionnaire at this index, and ask which of its answers to change.

        If it has only one item, that item is asked at once.
        """
        self._leave_review_for(place)
        self.go("change_part")

    def _leave_review_for(self, place: int) -> None:
        """Turn to the sitting at this place, and remember the review to return to."""
        if place != self.state.place:
            self.state.return_to = self.state.place
            self._turn_to(place)

    def back(self) -> None:
        """Undo an interruption, or else go to the screen before this one."""
        self.sends_screen = True
        if self.state.interrupted:
            self.resume()
        else:
            self.go("back")

    def _ask_last(self) -> None:
        """Ask the questionnaire's last question again, and end any change begun from the review."""
        self.state.form.changing = False
        self.ask(self.screens.route[-1])

    def _reopen_previous_form(self) -> None:
        """Turn back to the previous questionnaire, and ask its last question again."""
        self._turn_to(self.state.place - 1)
        self.ask(self.screens.route[-1])

    def _refuse_back(self) -> None:
        """Say that there is no question to go back to."""
        self.say(self.screens.words.html("There is no question to go back to."))

    def send(self, *, rest: bool, stop: bool = False) -> None:
        """Send the reviewed answers. Then go on, pause (`rest`) or end for today (`stop`)."""
        state = self.state
        self._send_form()
        self.turn.set_record(self.screens.saved())
        self.go("send_and_stop" if stop else "send")
        if rest and not stop and state.request:
            # Sending has moved the expiry, which the pause is about to name.
            expires_at = self.around.expiry_of(self.screens.edition)
            self.screens = Screens(state, replace(self.around, expires_at=expires_at))
            self.pause()

    def _leave_rest_for_later(self) -> None:
        """Thank the person, end this interview, and open its remaining questionnaires as a new one.

        The new interview is paused at once, and a `RestLeftDue` effect keeps the request due.
        """
        _ = self.screens.words
        assignment = self._request.assignment
        assert assignment is not None
        later = _("The other questions can wait for another day.")
        thanks = paragraphs(self._receipt(), later, self.around.crisis.disclaimer(_))
        self.say(self.screens.addressed(thanks))
        left = self._request.editions[self.state.place + 1 :]
        self.begin(Request(editions=left, assignment=assignment))
        self.state.needs_support_line = True
        self.pause()
        self.turn.effects.append(RestLeftDue(assignment))

    def _send_form(self) -> None:
        """Mark the sitting as sent, and add a `FormSent` effect the first time."""
        if not self.state.form.is_sent:
            self.turn.effects.append(FormSent())
        self.state.form.is_sent = True

    def _receipt(self) -> Markup:
        """Write the thanks that says the answers are saved and on their way."""
        _ = self.screens.words
        sent = _.html("**Thank you.** The answers are saved, and on their way to the care team.")
        return lines([sent, _("They will get in touch if needed.")])

    def _thank(self) -> None:
        """Say that the answers are saved, and end the interview as finished, with no new screen."""
        _ = self.screens.words
        if self.around.role == "clinician":
            thanks = _.html("The assessment is saved.")
        else:
            thanks = paragraphs(
                self._receipt(),
                self.screens.support_line(),
                self.around.ending(self.state.respondent, _),
                _("To check in again at any time, send /start.")
                if self.around.has_commands
                else None,
                self.around.crisis.disclaimer(_),
            )
        self.say(self.screens.addressed(thanks))
        self.end("finish", finished=True)
        self.sends_screen = False
