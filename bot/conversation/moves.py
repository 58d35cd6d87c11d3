"""The moves of an interview: beginning, answering, going back, sending, pausing and ending."""

from dataclasses import replace

from markupsafe import Markup

from bot.conversation import introduction
from bot.conversation.events import (
    Answered,
    FormSent,
    InterviewEnded,
    Postponed,
    RestLeftDue,
    RiskFound,
    Turn,
)
from bot.conversation.phases import INTERVIEW, move
from bot.conversation.screens import Screens
from bot.conversation.state import Form, Offer, Request, State, Surroundings
from bot.instruments.describe import OTHER_REASON
from bot.instruments.item import NONE_TICKED, Respondent
from bot.instruments.kinds.base import Answers, Question, ticked
from bot.instruments.route import item_values
from bot.instruments.scoring import fired
from bot.message import Message, lines, paragraphs


class Moves:
    """Changes its own copy of the state, and collects in `turn` what must follow."""

    def __init__(self, state: State, around: Surroundings) -> None:
        self.state = State.model_validate(state.model_dump())  # quicker than a deep copy
        self.around = around
        self.screens = Screens(self.state, around)
        self.turn = Turn(self.state)
        self.moved = False  # a new screen is live
        self.shows = False  # the live screen is to be sent

    def go(self, trigger: str) -> None:
        self.state.phase = move(self.state.phase, trigger)
        self.moved = self.shows = True

    def say(self, text: Markup) -> None:
        self.turn.said.append(Message(text))

    def interrupt(self, trigger: str) -> None:
        left = self.state.phase
        self.go(trigger)
        if left != self.state.phase:
            self.state.interrupted.append(left)

    def resume(self) -> None:
        self.state.phase = move(self.state.phase, "resume", self.state.interrupted.pop())
        self.moved = self.shows = True

    def pause(self) -> None:
        while self.state.phase in ("language", "stopping") and self.state.interrupted:
            self.resume()
        if self.state.phase in INTERVIEW:
            self.interrupt("pause")
            self.turn.effects.append(Postponed())
        self.shows = True

    def open(self) -> None:
        """Go on from wherever the conversation was left."""
        while self.state.interrupted:
            self.resume()
        self.shows = True
        if self.state.phase in ("declined", "stopped", "done"):
            self.go_idle()

    def go_idle(self) -> None:
        if self.state.consent is None and self.around.role != "clinician":
            self.go("ask_consent")
        elif request := self.around.waiting():
            self.begin(request)
        else:
            self.tell_of_lapse()
            if self.state.phase != "done":
                self.go("finish")

    def tell_of_lapse(self) -> None:
        if self.state.lapsed:
            _ = self.screens.words
            self.say(
                _.html("Those questions are no longer needed. What you have answered is kept.")
                if self.state.unwanted
                else _.html("Some time has passed, so I closed the unfinished questions.")
            )
            self.state.lapsed = self.state.unwanted = False

    def begin(self, request: Request) -> None:
        self.end("finish")
        self.tell_of_lapse()
        self.state.request = request
        if self.around.role == "clinician":
            self.answer_as("clinician")
        else:
            self.go("ask_who")

    def end(self, trigger: str, *, finished: bool = False) -> None:
        if self.state.has_begun:
            self.turn.effects.append(InterviewEnded(finished))
        self.go(trigger)
        state = self.state
        state.request, state.place, state.form, state.interrupted = None, 0, Form(), []
        state.forms, state.return_to = {}, None
        state.needs_support_line = state.safety_due = False
        state.after_safety = None

    def answer_as(self, respondent: Respondent, *, is_introduced: bool = True) -> None:
        first, self.state.respondent = self.screens.edition, respondent
        self._request.editions = [
            edition
            for edition in self._request.editions
            if self.around.instrument(edition).is_for(respondent)
        ]
        self._open_form()
        if respondent == "clinician":
            self.go("introduce")
        else:
            self._enter(is_introduced=is_introduced and first == self.screens.edition)

    def _enter(self, *, is_introduced: bool) -> None:
        """Start the instrument in hand. Only earlier answers to keep need a screen first."""
        form = self.state.form
        if form.offers and not form.answers:
            self.go("introduce")
            return
        if not (is_introduced or self.screens.is_single or form.answers):
            self.say(self.screens.addressed(introduction.about(self.screens)))
        self.ask_first()

    def _turn_to(self, place: int) -> None:
        state = self.state
        state.forms[state.place], state.place = state.form, place
        if place in state.forms:
            state.form = state.forms.pop(place)
            state.form.changing = False
        else:
            self._open_form()

    @property
    def _request(self) -> Request:
        assert self.state.request is not None
        return self.state.request

    def _open_form(self) -> None:
        offers = self.around.offers(self.screens.instrument, self.state.respondent)
        self.state.form = Form(offers=offers)

    def ask(self, question: Question) -> None:
        form = self.state.form
        form.question, form.proposal = question.key, None
        earlier = ticked(form.answers.get(question.key)) if question.takes_ticks else []
        form.ticks = [code for code in earlier if code in self.screens.describe.entries(question)]
        self.go("ask")

    def ask_first(self) -> None:
        self.state.form.kept = []
        self.ask(self.screens.route[0])

    def keep_offers(self) -> None:
        form = self.state.form
        form.kept = list(form.offers)
        form.question = None
        for key, offer in form.offers.items():
            self._store(key, offer.code, None, offer)
        self._after_answer()

    def tick(self, code: str, *, on: bool) -> None:
        form, entries = self.state.form, self.screens.describe.entries(self.screens.asking.question)
        chosen = {*form.ticks, code} if on else set(form.ticks) - {code}
        form.ticks = [entry for entry in entries if entry in chosen]
        self.shows = self.turn.redraw = True

    def answer_checklist(self) -> None:
        self.answer(",".join(self.state.form.ticks) or NONE_TICKED)

    def answer(self, code: str, raw: str | None = None, source: Offer | None = None) -> None:
        asking, form = self.screens.asking, self.state.form
        key = asking.question.key
        if asking.question.takes_reason:
            form.reasons.pop(key, None)
            form.reasons |= {key: raw} if raw and code == OTHER_REASON else {}
        self._store(key, code, raw, source)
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
        form = self.state.form
        # The alert must not depend on a tap that may never come.
        self._check_rules({**form.answers, self.screens.asking.question.key: code}, raw)
        form.proposal = (code, raw)
        self.go("propose")

    def _store(self, key: str, code: str, raw: str | None, source: Offer | None) -> None:
        form, edition = self.state.form, self.screens.edition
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
        for place, form in self.state.forms.items():
            for item in self.screens.part(place).instrument.items:
                if item.same_as == corrected:
                    form.offers.pop(item.id, None)

    def _after_answer(self) -> None:
        form = self.state.form
        if (self._check_rules(form.answers) or self._has_alerted()) and not form.safety_checked:
            self.go("check_safety")
        else:
            self.proceed()

    def _has_alerted(self) -> bool:
        """Whether this item has raised a self-harm alert, whatever its answer is now."""
        form = self.state.form
        item = (form.question or "").partition(".")[0]
        rules = self.screens.instrument.alerts
        is_watched = any(rule.item == item and rule.kind == "self_harm" for rule in rules)
        return is_watched and (item in form.disclosed or item in form.alerted)

    def require_safety_questions(self, form: Form | None) -> None:
        """Make the safety questions due, unless this sitting has had them answered."""
        if form and form.safety_dropped:
            form.safety_checked = form.safety_dropped = False
        self.state.safety_due |= form is None or not form.safety_checked
        self.state.needs_support_line |= self.state.request is not None

    def end_safety_questions(self, *, is_answered: bool) -> None:
        """Go on with whatever the safety questions followed or broke into."""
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

    def _check_rules(self, answers: Answers, words: str | None = None) -> bool:
        """Raise the urgent alerts that are due. True if this answer tells of self-harm."""
        instrument, form = self.screens.instrument, self.state.form
        if all(rule.kind == "flag" for rule in instrument.alerts):
            return False
        item = (form.question or "").partition(".")[0]
        is_self_harm = False
        for rule, figure in fired(instrument, item_values(instrument, answers), only_urgent=True):
            subject = rule.item or rule.score or ""
            is_new = subject not in form.alerted
            if rule.kind == "flag" or not (is_new or subject == item):
                continue
            if form.alerted.get(subject) != figure:
                form.alerted[subject] = figure
                found = RiskFound(rule.kind, words, self.screens.edition, subject, figure)
                self.turn.effects.append(found)
                if rule.kind == "self_harm":
                    self.require_safety_questions(form)
            _, for_other = self.screens.words, self.screens.for_other
            self.turn.said.append(self.around.crisis.advice(_, rule.kind, for_other=for_other))
            is_self_harm |= rule.kind == "self_harm"
        return is_self_harm

    def proceed(self) -> None:
        """Go to whatever follows the question last answered."""
        form, route = self.state.form, self.screens.route
        keys = [question.key for question in route]
        later = route[keys.index(form.question) + 1 :] if form.question in keys else []
        if form.changing:
            later = [question for question in later[:1] if not question.opens_item]
        later = [question for question in later if question.key not in form.kept]
        later += [question for question in route if question.key not in form.answers]
        if later:
            self.ask(later[0])
        elif self.state.return_to is not None:
            self._return_to_review()
        elif not form.changing and self._needs_no_review():
            self._send_form()
            self._turn_to(self.state.place + 1)
            self._enter(is_introduced=False)
        else:
            self.go("review")

    def _needs_no_review(self) -> bool:
        """A single rating is checked with those beside it, and never by itself."""
        state, screens = self.state, self.screens
        if state.is_last or not screens.is_single or state.form.safety_checked:
            return False
        following = screens.part(state.place + 1)
        # An answer can be offered again only from the turn after the one that stores it.
        if any(item.same_as in state.form.answers for item in following.instrument.items):
            return False
        return following.is_single or len(screens.reviewed) == 1

    def _return_to_review(self) -> None:
        if self.state.return_to is not None:
            self._turn_to(self.state.return_to)
        self.state.return_to = None
        self.go("review")

    def change(self, number: int) -> None:
        part, item = self.screens.reviewed[number - 1]
        self._leave_review_for(part.state.place)
        self.state.form.changing = True
        self.ask(next(question for question in self.screens.route if question.item is item))

    def change_part(self, place: int) -> None:
        self._leave_review_for(place)
        if self.screens.is_single:
            self.change(len(self.screens.reviewed))
        else:
            self.go("change")

    def _leave_review_for(self, place: int) -> None:
        if place != self.state.place:
            self.state.return_to = self.state.place
            self._turn_to(place)

    def back(self) -> None:
        state, phase = self.state, self.state.phase
        self.shows = True
        if state.interrupted:
            self.resume()
        elif phase == "safety" and state.after_safety:
            self._cannot_go_back()
        elif phase == "asking":
            route = self.screens.route
            at = [question.key for question in route].index(self.screens.asking.question.key)
            self.ask(route[at - 1]) if at else self._back_out_of_form()
        elif phase in ("confirming", "safety") and state.form.question:
            self.ask(self.screens.asking.question)
        elif phase in ("closing", "review", "safety"):
            state.form.changing = False
            self.ask(self.screens.route[-1])
        elif phase == "intro":
            self._back_out_of_form()
        elif phase == "changing":
            self._return_to_review()
        elif phase == "company":
            self.go("check_safety")
        else:
            self._cannot_go_back()

    def _back_out_of_form(self) -> None:
        state, form = self.state, self.state.form
        is_asking = state.phase == "asking"
        if form.is_sent and any(each.key not in form.answers for each in self.screens.route):
            self._cannot_go_back()  # the correction is half made
        elif state.return_to is not None:
            self._return_to_review()
        elif is_asking and form.offers and not form.answers:
            self.go("introduce")
        elif state.place - 1 in state.forms:
            self._turn_to(state.place - 1)
            self.ask(self.screens.route[-1])
        elif not state.has_begun and self.around.role != "clinician":
            self.go("ask_who")
        elif is_asking and not form.is_sent:
            self.go("introduce")
        else:
            self._cannot_go_back()

    def _cannot_go_back(self) -> None:
        self.say(self.screens.words.html("There is no question to go back to."))

    def send(self, *, rest: bool, stop: bool = False) -> None:
        state = self.state
        self._send_form()
        self.turn.set_record(self.screens.saved())
        assignment = self._request.assignment
        if stop and assignment and not state.is_last:
            self._stop_for_today(assignment)
            return
        if state.is_last or stop:
            self._thank()
            return
        self._turn_to(state.place + 1)
        self._enter(is_introduced=True)
        if rest:
            # Sending has moved the expiry, which the pause is about to name.
            expires_at = self.around.expiry_of(self.screens.edition)
            self.screens = Screens(state, replace(self.around, expires_at=expires_at))
            self.pause()

    def _stop_for_today(self, assignment: int) -> None:
        """End this interview, and leave the rest of its request waiting behind a pause."""
        _ = self.screens.words
        later = _("The other questions can wait for another day.")
        thanks = paragraphs(self._receipt(), later, self.around.crisis.disclaimer(_))
        self.say(self.screens.addressed(thanks))
        left = self._request.editions[self.state.place + 1 :]
        self.begin(Request(editions=left, assignment=assignment))
        self.state.needs_support_line = True
        self.pause()
        self.turn.effects.append(RestLeftDue(assignment))

    def _send_form(self) -> None:
        if not self.state.form.is_sent:
            self.turn.effects.append(FormSent())
        self.state.form.is_sent = True

    def _receipt(self) -> Markup:
        _ = self.screens.words
        sent = _.html("**Thank you.** The answers are saved, and on their way to the care team.")
        return lines([sent, _("They will get in touch if needed.")])

    def _thank(self) -> None:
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
        self.shows = False
