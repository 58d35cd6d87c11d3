"""Where a conversation stands, and what it needs to know of the clinic around it."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass

from markupsafe import Markup
from pydantic import BaseModel, Field

from bot.conversation.consent_texts import NO_TEXTS, ConsentTexts
from bot.conversation.phases import Phase
from bot.conversation.risk.crisis_lines import CrisisLines
from bot.conversation.risk.phrases import Risk
from bot.instruments.item import Respondent, Role
from bot.instruments.model import Instrument
from bot.language import Language, Words

CONSENT_VERSION = 2  # of the terms. Someone who agreed to earlier ones is not asked again


class Request(BaseModel):
    """The instruments of one interview, each fixed to an edition."""

    editions: list[str]
    assignment: int | None = None


class Offer(BaseModel):
    """A recent answer that need not be asked for again."""

    code: str
    respondent: Respondent
    at: dt.datetime


class Form(BaseModel):
    """The sitting in progress."""

    answers: dict[str, str] = Field(default_factory=dict)
    reasons: dict[str, str] = Field(default_factory=dict)
    offers: dict[str, Offer] = Field(default_factory=dict)
    # Offers confirmed together, which are then not asked.
    kept: list[str] = Field(default_factory=list)
    question: str | None = None
    ticks: list[str] = Field(default_factory=list)
    proposal: tuple[str, str] | None = None  # a code to confirm, and the words typed
    # The figure at which each rule last fired.
    alerted: dict[str, float] = Field(default_factory=dict)
    # What a rule is about, where words met it and no answer did.
    disclosed: list[str] = Field(default_factory=list)
    safety_checked: bool = False
    safety_dropped: bool = False  # the safety questions lapsed, so a new alert asks them again
    closed: bool = False  # no longer used
    changing: bool = False  # after this item, go back to the review
    is_sent: bool = False  # once it is sent, any further answer is a correction
    # Steps of a correction, and the words typed, which are stored once their item is whole.
    held: list[tuple[str, str, str | None]] = Field(default_factory=list)


class Watched(BaseModel):
    """The last item asked whose answer can raise an urgent alert."""

    edition: str
    item: str
    rule: int  # its place among the instrument's alerts
    screens: dict[int, Phase]  # the latest that asked it, or the safety questions after it


class State(BaseModel):
    """Where a conversation stands.

    It is stored as JSON between turns: a field may be added, with a default, and never renamed.
    """

    language: Language
    phase: Phase = "language"
    interrupted: list[Phase] = Field(default_factory=list)  # where Pause and Language return to
    screen: int = 0  # only the buttons of this screen are live
    consent: int | None = None  # the version of the terms that was agreed to
    terms: int = 1  # the version of the terms last shown
    own_consent: int | None = None  # the version of the clinic's own text that was agreed to
    own_terms: int | None = None  # the version of that text on the consent screen
    is_own_terms_sent: bool = False  # that screen went to a messenger, and not only to the web chat
    request: Request | None = None
    place: int = 0  # which of the request's instruments is in hand
    respondent: Respondent = "patient"
    form: Form = Field(default_factory=Form)
    forms: dict[int, Form] = Field(default_factory=dict)  # the interview's other sittings, by place
    return_to: int | None = None  # the place of the review that was left to correct another
    unclear: int = 0  # replies to the live screen that were not understood
    lapsed: bool = False  # a sitting expired, and the person has not been told yet
    unwanted: bool = False  # it expired by someone's decision
    watched: Watched | None = None
    last_watched_tap: tuple[int, str] | None = None  # its screen and action, to know a double tap
    pictures: bool = False
    needs_support_line: bool = False  # self-harm was told of in this interview, in any way
    safety_due: bool = False  # an item has raised its alert, and the safety questions must follow
    after_safety: Phase | None = None  # where they return to, if they did not follow that item

    @property
    def underlying(self) -> Phase:
        """The phase beneath any pause or choice of language."""
        return self.interrupted[0] if self.interrupted else self.phase

    @property
    def has_begun(self) -> bool:
        """Whether the open interview has an answer or an alert, or is past its first part."""
        form = self.form
        return bool(self.request and (self.place or form.answers or form.alerted or form.disclosed))

    def is_answering(self, edition: str) -> bool:
        """Whether this instrument is in hand, and past its introduction."""
        is_in_hand = self.request and self.request.editions[self.place] == edition
        return bool(is_in_hand) and self.underlying not in ("who", "intro")

    @property
    def has_told_of_self_harm(self) -> bool:
        """Whether self-harm has been told of in this interview, in words or in an answer."""
        forms = (self.form, *self.forms.values())
        return self.needs_support_line or any(form.safety_checked for form in forms)

    def form_of(self, edition: str) -> Form | None:
        """Return this interview's sitting of an instrument, if it has been reached."""
        if self.request is None or edition not in self.request.editions:
            return None
        place = self.request.editions.index(edition)
        return self.form if place == self.place else self.forms.get(place)

    def require_safety_questions(self, form: Form | None) -> None:
        """Make the safety questions due, unless this sitting has had them answered.

        In either case, an open interview is marked to end with the support line.
        """
        if form and form.safety_dropped:
            form.safety_checked = form.safety_dropped = False
        self.safety_due |= form is None or not form.safety_checked
        self.needs_support_line |= self.request is not None

    @property
    def is_last(self) -> bool:
        """Whether the questionnaire in hand is the interview's last, or none is open."""
        return self.request is None or self.place == len(self.request.editions) - 1


@dataclass(frozen=True)
class Surroundings:
    """What the engine may know of the clinic during one turn."""

    role: Role
    patient: str  # the name to show to anyone who is not the patient
    crisis: CrisisLines
    zone: dt.tzinfo
    tap_guard: dt.timedelta
    instrument: Callable[[str], Instrument]  # by edition
    waiting: Callable[[], Request | None]  # what the clinician has asked for
    checkin: Callable[[], Request]
    offers: Callable[[Instrument, Respondent], dict[str, Offer]]
    risks: Callable[[str], tuple[Risk, ...]]
    names_patient: bool = False  # a patient who also answers for someone else
    shown_at: dt.datetime | None = None  # when the live screen appeared
    has_concern: Callable[[str], bool] = lambda _text: False  # short of a risk: to be read soon
    clinic: str = ""  # its name
    channel_terms: tuple[str, ...] = ()  # what consent says of the channel in use, chief first
    has_commands: bool = False  # nothing stays on the screen to tap, so /start is the way back
    away_for: dt.timedelta = dt.timedelta()  # since the person last did anything
    ending: Callable[[Respondent, Words], Markup] = lambda _who, _words: Markup()
    was_written_to: Callable[[], bool] = lambda: False  # by a clinician, under the live screen
    read_at: Callable[[], dt.datetime | None] = lambda: None  # their last answers, by the team
    expires_at: dt.datetime | None = None  # of the interview, as it stood before this turn
    expiry_of: Callable[[str], dt.datetime | None] = lambda _edition: None  # if begun now
    today: dt.date | None = None  # where the patient is
    consent_texts: ConsentTexts = NO_TEXTS
    answer_has_concern: Callable[[str], bool] = lambda _text: False  # at a free-text question
