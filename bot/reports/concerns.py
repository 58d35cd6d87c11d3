"""Alerts and notes, as the clinician reads them."""

import datetime as dt
from dataclasses import dataclass
from typing import Literal

from markupsafe import Markup

from bot.instruments.describe import RESPONDENTS, Describer
from bot.instruments.item import Respondent
from bot.instruments.kinds.base import kind_of
from bot.instruments.model import Instrument
from bot.instruments.route import item_value
from bot.language import N_, Words
from bot.message import bold, lines
from bot.speech.audio import SPOKEN

_KINDS = {
    "self_harm": N_("Possible thoughts of suicide or self-harm"),
    "emergency": N_("Possible medical emergency"),
    "read_soon": N_("A message to read soon"),
}
# Replies to the safety questions, the gravest first.
_REPLIES = {
    "no": N_("No"),
    "unsure": N_("Not sure"),
    "unclear": N_("Unclear reply"),
    "yes": N_("Yes"),
    "skip": N_("Skipped"),
}
_ENDINGS = {
    "discharged": N_("This patient has been discharged from follow-up."),
    "died": N_("This patient has died. Words written since then are from someone else."),
}
URGENT = ("self_harm", "emergency")
_ATTACHMENTS = {
    "voice": N_("A voice message was sent; it cannot be played here."),
    "photo": N_("A photo was sent; it cannot be shown here."),
    "file": N_("A file was sent; it cannot be opened here."),
    "edit": N_("A message was edited."),
    "erasure": N_(
        "They seem to ask for records to be erased. Their words were not kept, "
        "because they are not taking part."
    ),
}
_RECORDINGS = {
    "kept": N_("A voice message was sent. It can be played in the console."),
    "unplayable": N_(
        "A voice message was sent in a format that browsers cannot play. "
        "Download it from the console, and open it in a media player."
    ),
    "fetching": N_("A voice message was sent, and has not arrived yet."),
    "too_long": N_("A voice message was too long to keep. Please ask what it said."),
    "lost": N_("A voice message could not be fetched. Please ask what it said."),
}


def gravest(*replies: str | None) -> str | None:
    """Return the most worrying of these replies to a safety question, or None."""
    return next((reply for reply in _REPLIES if reply in replies), None)


@dataclass(frozen=True)
class Concern:
    """An alert, with all that is needed to put it into words."""

    id: int
    kind: Literal["self_harm", "emergency", "read_soon", "flag"]
    respondent: Respondent
    raised_at: dt.datetime
    words: str | None = None
    instrument: Instrument | None = None
    subject: str | None = None
    figure: float | None = None
    safe_now: str | None = None
    has_company: str | None = None
    could_be_another: bool = False  # typed by someone who answers for more than one patient
    safety_replies: tuple[tuple[str, str], ...] = ()  # each question and reply, in order
    ending: Literal["discharged", "died"] | None = None  # of the patient's follow-up
    is_of_an_error: bool = False
    stored_code: str | None = None  # the item's answer as it now stands
    news: int = 0  # how many messages and further alerts have come since
    news_revision: str = ""

    @property
    def is_urgent(self) -> bool:
        return self.kind in URGENT

    @property
    def revision(self) -> str:
        """Text that changes whenever the alert gains something to read before it is closed.

        That is more words, another figure, a safety reply that matters, or a later message or
        alert.
        """
        grave = sum(reply not in ("yes", "skip") for _question, reply in self.safety_replies)
        own = f"{len(self.words or '')}:{self.figure}:{self.safe_now}" + "+" * grave
        return f"{own}:{self.news_revision}" if self.news_revision else own

    def title(self, _: Words) -> str:
        """Return the label of the flow's rule that fired, or else the name of the alert's kind."""
        rules = self.instrument.alerts if self.instrument else ()
        for rule in rules:
            is_own = self.subject in (rule.item, rule.score) and rule.kind == self.kind
            if is_own and self.figure is not None and rule.fires_at(self.figure):
                return rule.label.to(_.language, "clinician")
        return _(_KINDS[self.kind])

    def answer(self, _: Words) -> str | None:
        """Say which answer or score raised the alert, such as "PHQ-9 item 9: 1 Several days".

        Return None if the alert did not come from an instrument.
        """
        if not self.instrument:
            return None
        describe = Describer(self.instrument, _, "clinician")
        name = describe.label(self.instrument.name)
        answer = _("a reply that is not a plain no")
        for number, item in enumerate(self.instrument.scored_items, 1):
            if item.id == self.subject:
                if self.figure is not None:
                    answer = self.measure(_) or describe.item(
                        item, {item.id: f"={int(self.figure)}"}
                    )
                return _("{name} item {n}: {answer}", name=name, n=number, answer=answer)
        if self.figure is None:
            return _("{name}: {value}", name=name, value=answer)
        return f"{name} {_.number(self.figure)}"

    def measure(self, _: Words) -> str | None:
        """Return the measure that raised the alert, with its unit, or None if it was no measure."""
        for item in self.instrument.items if self.instrument else ():
            if item.id == self.subject and not item.is_on_scale and self.figure is not None:
                return kind_of(item).value_words(self.figure, _)
        return None

    def _changed_answer(self, _: Words) -> str | None:
        """Say what the answer is now, if it has changed since the alert.

        An alert outlives a correction, so it must not seem to contradict the score.
        """
        if not (self.instrument and self.subject and self.stored_code) or self.figure is None:
            return None
        item = self.instrument.item(self.subject)
        answers = {self.subject: self.stored_code}
        if item_value(self.instrument, item, answers) == self.figure:
            return None
        answer = Describer(self.instrument, _, "clinician").item(item, answers)
        return _("The form now has: {answer}. The alert still stands.", answer=answer)

    def _reply(self, question: str, reply: str, _: Words) -> str:
        """Put the reply to a safety question into words, with all its replies if they differ.

        A "yes" is instead marked as perhaps out of date if more has come in since the alert.
        """
        given = [_(_REPLIES[each]) for asked, each in self.safety_replies if asked == question]
        if reply == "yes" and self.news:  # a later message may contradict this reassurance
            return _(
                "answered “{reply}”, which may be out of date: more has come in since the alert",
                reply=_(_REPLIES[reply]),
            )
        if len(set(given)) < 2:
            return _(_REPLIES[reply])
        return _("{reply} (in order: {replies})", reply=_(_REPLIES[reply]), replies=_.join(given))

    def details(self, _: Words) -> list[str]:
        """Return the lines under the alert's title: what was said, and any cautions."""
        found = [self.answer(_), self._changed_answer(_)]
        if self.words:
            found.append(_("They wrote: “{words}”", words=self.words))
        if SPOKEN in (self.words or ""):
            found.append(_("🎙 marks a machine’s transcript of a recording. It may be wrong."))
        if self.safe_now:
            found.append(
                _("Safe right now: {reply}", reply=self._reply("safe_now", self.safe_now, _))
            )
        if self.has_company:
            reply = self._reply("has_company", self.has_company, _)
            found.append(_("Someone with them: {reply}", reply=reply))
        if self.could_be_another:
            found.append(_("This person answers for more than one patient: check who is meant."))
        if self.is_of_an_error:
            found.append(_("Its result was marked as entered in error. Check whose answer it was."))
        if self.ending:
            found.append(_(_ENDINGS[self.ending]))
        return [line for line in found if line]

    def text(self, _: Words) -> Markup:
        """Return the alert as a message: its title and details, or one line for a routine flag."""
        if self.kind == "read_soon":
            return lines(["❗ " + bold(self.title(_)), *self.details(_)])
        if not self.is_urgent:
            return Markup("⚠️ <b>{}</b> · {}").format(self.title(_), self.answer(_))
        heading = bold(_("URGENT: {title}", title=self.title(_)))
        return lines(["🚨 " + heading, *self.details(_)])


@dataclass(frozen=True)
class Remark:
    """A note from the patient or a caregiver."""

    kind: str
    text: str
    respondent: Respondent
    at: dt.datetime
    about: str | None = None  # the item that was being asked, in the reader's language
    # For a voice message: its note, what became of its sound, and what a machine heard.
    note_id: int | None = None
    recording: str | None = None
    transcript: str | None = None
    sender: str = ""  # the caregiver's name, if it is known

    def words(self, _: Words) -> str:
        """Return the note as a line for the clinician: its text in quotes, or what was sent.

        Any transcript of a recording follows, and then the item that was being asked.
        """
        said = [_(_ATTACHMENTS[self.kind])] if self.kind in _ATTACHMENTS else []
        said = [_(_RECORDINGS[self.recording])] if self.recording else said
        said += [f"“{self.text}”"] if self.text else []
        if self.transcript:
            said += [_("A machine heard, perhaps wrongly: “{words}”", words=self.transcript)]
        elif self.transcript is not None:
            said += [_("A machine heard no words in it.")]
        said += [_("(at: {item})", item=self.about)] if self.about else []
        return " ".join(said)


def from_whom(
    _: Words, respondent: Respondent, at: dt.datetime, zone: dt.tzinfo, name: str = ""
) -> str:
    """Return the line "From who, time". A caregiver is called by `name`, if one is given."""
    who = name if name and respondent == "caregiver" else _(RESPONDENTS[respondent])
    return _("From {who}, {time}", who=who, time=_.moment(at, zone))
