"""The guards of the table in `phases.py`: questions about a conversation, which change nothing."""

from dataclasses import dataclass
from functools import cached_property

from bot.conversation.position import Position
from bot.conversation.state import Request
from bot.instruments.kinds.base import Question


@dataclass(frozen=True)
class Guards(Position):
    """The conversation as one trigger finds it. Some values are cached, so make one for each."""

    tells_of_self_harm: bool = False  # the answer that has just been given does

    @property
    def is_clinician(self) -> bool:
        return self.around.role == "clinician"

    @property
    def needs_consent(self) -> bool:
        """Whether no consent is on record. A clinician needs none."""
        return self.state.consent is None and not self.is_clinician

    @cached_property
    def waiting(self) -> Request | None:
        """The request that a clinician has made and that waits for answers, or None."""
        return self.around.waiting()

    @property
    def has_request_waiting(self) -> bool:
        return self.waiting is not None

    @property
    def needs_new_consent(self) -> bool:
        """Whether questions are waiting that must not begin until a newer text is agreed to."""
        return self.must_agree_again and self.has_request_waiting

    @property
    def has_offers_to_keep(self) -> bool:
        """Whether recent answers are on offer for a questionnaire that has not been started."""
        return bool(self.state.form.offers) and not self.state.form.answers

    @property
    def needs_safety_questions(self) -> bool:
        """Whether the new answer tells of self-harm, and the sitting has had no safety check."""
        return self.tells_of_self_harm and not self.state.form.safety_checked

    @property
    def has_safety_broken_in(self) -> bool:
        """Whether the safety questions interrupted something, and did not follow their item."""
        return self.state.after_safety is not None

    @cached_property
    def questions_to_come(self) -> list[Question]:
        """The questions still to ask: those after the current one, then any that have no answer.

        Kept answers are passed over. While an answer is being changed, only that item's next step
        counts as coming after it.
        """
        form = self.state.form
        route = self.route
        keys = [question.key for question in route]
        later = route[keys.index(form.question) + 1 :] if form.question in keys else []
        if form.changing:
            later = [question for question in later[:1] if not question.opens_item]
        later = [question for question in later if question.key not in form.kept]
        return later + [question for question in route if question.key not in form.answers]

    @property
    def has_next_question(self) -> bool:
        return bool(self.questions_to_come)

    @property
    def has_question(self) -> bool:
        """Whether the sitting in hand has a current question to return to."""
        return bool(self.state.form.question)

    @cached_property
    def questions_before(self) -> list[Question]:
        """The questions that come before the open one."""
        route = self.route
        keys = [question.key for question in route]
        return route[: keys.index(self.asking.question.key)]

    @property
    def has_previous_question(self) -> bool:
        return bool(self.questions_before)

    @property
    def has_left_review(self) -> bool:
        """Whether the person left a review to correct an earlier questionnaire."""
        return self.state.return_to is not None

    @property
    def needs_no_review(self) -> bool:
        """Whether this one-item questionnaire can be sent without a review screen of its own.

        A run of such questionnaires is reviewed together, at its end. The interview's last one, one
        that is being changed and one that led to the safety questions are always reviewed.
        """
        state = self.state
        if state.form.changing or state.is_last or not self.is_single or state.form.safety_checked:
            return False
        following = self.part(state.place + 1)
        # An answer can be offered again only from the turn after the one that stores it.
        if any(item.same_as in state.form.answers for item in following.instrument.items):
            return False
        return following.is_single or len(self.reviewed) == 1

    @property
    def is_unsent(self) -> bool:
        """Whether the present form has not been sent yet."""
        return not self.state.form.is_sent

    @property
    def is_half_corrected(self) -> bool:
        """Whether a correction has left a sent questionnaire with a question unanswered."""
        form = self.state.form
        return form.is_sent and any(each.key not in form.answers for each in self.route)

    @property
    def has_previous_form(self) -> bool:
        return self.state.place - 1 in self.state.forms

    @property
    def may_change_respondent(self) -> bool:
        """Whether a patient or caregiver can still change who answers, as nothing has begun."""
        return not self.state.has_begun and not self.is_clinician

    @property
    def is_last_form(self) -> bool:
        return self.state.is_last

    @property
    def has_more_assigned(self) -> bool:
        """Whether a clinician asked for further questionnaires after this one."""
        request = self.state.request
        return bool(request and request.assignment) and not self.state.is_last
