"""A questionnaire's result: its answers, its scores, and its change from an earlier one."""

import datetime as dt
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import Literal

from bot.instruments.comparable import same_scale
from bot.instruments.describe import Describer
from bot.instruments.item import Item, Respondent, Role, Text
from bot.instruments.model import AlertRule, Instrument, Score
from bot.instruments.route import asked_items, item_values, written_answers
from bot.instruments.scoring import Scored, fired, rated_values, score_form, score_on
from bot.instruments.thresholds import OwnThresholds, Threshold, threshold_of
from bot.instruments.wording.names import names_of
from bot.language import N_, Language, Words

SLIDE_DAYS = 90  # a result is also compared with the best of so many days before it
OTHER_VIEW_DAYS = 90  # how old another point of view's score may be, to stand beside a result
ORIGINS = {
    "chat": N_("Chat"),
    "paper": N_("Paper form"),
    "telephone": N_("By telephone"),
    "console": N_("In person"),
}


def series_of(respondent: Respondent) -> Role:
    """Return the role whose view a respondent gives: "assisted" counts as "patient"."""
    return "patient" if respondent == "assisted" else respondent


@dataclass(frozen=True, slots=True)
class Given:
    """One answer as it was given, even if it was corrected afterwards."""

    question: str
    code: str
    raw: str | None
    respondent: Respondent
    language: Language
    channel: str
    at: dt.datetime
    source: Respondent | None = None  # whose earlier answer this one confirms
    source_at: dt.datetime | None = None


@dataclass(frozen=True)
class Result:
    """One questionnaire as someone answered it, finished or not."""

    id: int
    patient: str  # the clinic's code
    instrument: Instrument
    status: Literal["in_progress", "completed", "incomplete"]
    respondent: Respondent
    language: Language
    started_at: dt.datetime
    ended_at: dt.datetime | None
    history: tuple[Given, ...]
    origin: Literal["chat", "paper", "telephone", "console"] = "chat"
    interview: int = 0
    conversation: int | None = None  # tells one caregiver from another
    time_point: str = ""
    alerted: tuple[str, ...] = ()  # the items and scores that raised an urgent alert
    pictures: bool = False  # picture support was on for at least one answer
    # The clinic's own, which travel with the result so that every report judges change alike.
    thresholds: OwnThresholds = field(default_factory=dict, compare=False)
    rater: str = ""  # as named with the result, or else the handle of who assessed or entered it

    @property
    def at(self) -> dt.datetime:
        """When the result was completed, or when it was started if it is unfinished."""
        return self.ended_at if self.ended_at and self.status == "completed" else self.started_at

    @property
    def has_time(self) -> bool:
        """Whether its time of day is known, as it is not on paper or if it was entered later."""
        entered = self.history[0].at if self.history else None
        is_backdated = bool(entered and self.ended_at and entered > self.ended_at)
        return self.origin != "paper" and not is_backdated

    @property
    def name(self) -> Text:
        """The questionnaire's name, which for the mRS says if the grade is self-reported."""
        reported = None if self.series == "clinician" else self.instrument.reported_name
        return reported or self.instrument.name

    @property
    def series(self) -> Role:
        """The role whose view the result gives: patient, caregiver or clinician.

        An assisted result is the patient's. Results of different series are never compared.
        """
        return series_of(self.respondent)

    @property
    def wordings(self) -> tuple[str, ...]:
        """The names of the wordings in which the questions were shown, each once.

        There can be several, because a clinic's wording pack may cover only some of the questions.
        """
        instrument = self.instrument
        items = {item.id: item for item in instrument.items}
        asked = [
            (items[item_id], given.language, given.respondent)
            for given in self.latest.values()
            if (item_id := given.question.partition(".")[0]) in items
        ] or [(instrument.items[0], self.language, self.respondent)]
        return tuple(dict.fromkeys(name for each in asked for name in names_of(instrument, *each)))

    @cached_property
    def latest(self) -> dict[str, Given]:
        """The last answer given to each question."""
        return {given.question: given for given in self.history}

    @cached_property
    def answers(self) -> dict[str, str]:
        """The code of the last answer to each question, by the question's key."""
        return {question: given.code for question, given in self.latest.items()}

    @cached_property
    def values(self) -> dict[str, float | None]:
        """The value of each item reached: None if skipped, not assessed or half answered."""
        return item_values(self.instrument, self.answers)

    @cached_property
    def written(self) -> dict[str, str]:
        """Each date, text and set of several choices that was given, by its item's id."""
        return written_answers(self.instrument, self.answers)

    def is_answered(self, item: Item) -> bool:
        """Whether the item has a value, a date or a text."""
        return self.values.get(item.id) is not None or item.id in self.written

    @property
    def readings(self) -> list[Item]:
        """The measures, dates, texts and several choices that were answered."""
        return [item for item in self.items if item.is_reading and self.is_answered(item)]

    @cached_property
    def scores(self) -> list[Scored]:
        """The instrument's scores, worked out from the items' values."""
        return score_form(self.instrument, self.values)

    @property
    def urgent_rules(self) -> list[AlertRule]:
        """The instrument's urgent alert rules that the answers meet, or that raised an alert.

        So a rule still counts if typed words set it off, or if the answer was changed later.
        """
        rules = [rule for rule in self.instrument.alerts if rule.kind != "flag"]
        met = [rule for rule, _figure in fired(self.instrument, self.values)] if rules else []
        found = {rule.item or rule.score: rule for rule in met if rule in rules}
        for rule in rules:
            if (rule.item or rule.score) in self.alerted:
                found.setdefault(rule.item or rule.score, rule)
        return list(found.values())

    @property
    def headline(self) -> Scored | None:
        """The worked-out score that stands for the instrument, or None if it has no scores."""
        return next((each for each in self.scores if each.score is self.instrument.headline), None)

    def scored(self, score_id: str) -> Scored | None:
        """Return the score with this id, or None if the result has no value for it."""
        found = next((each for each in self.scores if each.score.id == score_id), None)
        return found if found and found.value is not None else None

    @property
    def items(self) -> list[Item]:
        """The items that this respondent was to answer, less those that only choose a branch."""
        respondent = None if self.origin == "paper" else self.respondent
        asked = asked_items(self.instrument, self.answers, respondent)
        return [item for item in asked if not item.routing]

    def source(self, item: Item) -> Respondent:
        """Return who first gave this item's answer, which may have been carried over."""
        given = self.latest.get(item.id)
        return (given.source or given.respondent) if given else self.respondent

    def describer(self, words: Words) -> Describer:
        """Return what puts this result's answers into words for a clinician."""
        typed = {question: given.raw for question, given in self.latest.items() if given.raw}
        return Describer(self.instrument, words, "clinician", typed)

    def worst_items(self, most: int = 3) -> list[Item]:
        """Return up to `most` rated items in the worse half of their range, worst first.

        A graded instrument has no worst items.
        """
        if self.instrument.is_graded:
            return []
        rated = rated_values(self.instrument, self.values)

        def severity(item: Item) -> float:
            """Return how bad the item's value is, from 0 for the best to 1 for the worst."""
            low, high = item.values[0], item.values[-1]
            share = (rated[item.id] - low) / (high - low or 1)
            return share if self.instrument.better == "lower" else 1 - share

        judged = [item for item in self.items if item.id in rated and not item.is_reading]
        troubled = [item for item in judged if severity(item) > 0.5]
        return sorted(troubled, key=severity, reverse=True)[:most]


@dataclass(frozen=True)
class Change:
    """How a score differs from an earlier, comparable one."""

    before: Scored
    since: dt.datetime
    amount: Decimal  # new less old
    is_worse: bool
    is_marked: bool  # it reaches the threshold
    crosses_band: bool  # which is not by itself a change
    after: Scored | None = None
    threshold: Threshold | None = None
    shared_items: int | None = None  # set if both scores cover only the items that both rated
    last: "Change | None" = None  # set for a slow slide, whose `before` is the recent best

    @property
    def needs_attention(self) -> bool:
        """Whether the score got worse by at least its threshold."""
        return self.is_worse and self.is_marked

    @property
    def size(self) -> Decimal:
        """The amount as a multiple of the threshold, by which changes are ranked."""
        return abs(self.amount) / self.threshold.points if self.threshold else Decimal(0)


def compare(result: Result, earlier: list[Result], score: Score | None = None) -> Change | None:
    """Return a score's change since the last comparable result, or None if there is none.

    If that is no change for the worse, but the fall from the best of the last 90 days is one,
    return that slow slide instead. `earlier` is oldest first, and `score` defaults to the headline.
    """
    score = score or result.instrument.headline
    if score is None:
        return None
    newest_first = (change_between(other, result, score) for other in reversed(earlier))
    last = next(filter(None, newest_first), None)
    if last is None or last.needs_attention:
        return last
    since = result.at - dt.timedelta(days=SLIDE_DAYS)
    recent = (change_between(each, result, score) for each in reversed(earlier) if each.at >= since)
    slides = [change for change in recent if change and change.needs_attention]
    return replace(max(slides, key=lambda each: each.size), last=last) if slides else last


def change_between(earlier: Result, later: Result, score: Score) -> Change | None:
    """Return how a score moved from one result to another, or None if they cannot be compared.

    Sums over different sets of items are compared on the items that both have.
    """
    before = earlier.scored(score.id)
    after = later.scored(score.id)
    if before is None or after is None or not is_comparable(later, earlier):
        return None
    shared = set(before.rated) & set(after.rated)
    is_cut = score.missing == "rated" and set(before.rated) != set(after.rated)
    if is_cut:
        before = score_on(earlier.instrument, before.score, earlier.values, shared)
        after = score_on(later.instrument, after.score, later.values, shared)
    if before.value is None or after.value is None:
        return None
    amount = Decimal(str(after.value)) - Decimal(str(before.value))
    threshold = threshold_of(later.instrument, after, later.thresholds)
    return Change(
        before,
        earlier.at,
        amount,
        is_worse=amount > 0 if later.instrument.better == "lower" else amount < 0,
        is_marked=threshold is not None and abs(amount) >= threshold.points,
        crosses_band=bool(before.band and after.band and before.band.id != after.band.id),
        after=after,
        threshold=threshold,
        shared_items=len(shared) if is_cut else None,
    )


def is_comparable(result: Result, other: Result) -> bool:
    """Whether `other` is completed, gives the same role's view, and is on the same scale."""
    is_same_view = other.status == "completed" and other.series == result.series
    return is_same_view and same_scale(result.instrument, other.instrument)


def is_rescaled(result: Result, earlier: list[Result]) -> bool:
    """Whether a change of scale leaves this result with no earlier one to compare with.

    That is so if the same role has completed earlier results, and none is on this result's scale.
    """
    sent = [r for r in earlier if r.status == "completed" and r.series == result.series]
    return bool(sent) and not any(is_comparable(result, each) for each in sent)
