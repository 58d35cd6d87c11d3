"""Advises and alerts as a turn would have, for input that failed or was turned away."""

import datetime as dt

from bot.clinic.alert_quotes import new_message_key
from bot.clinic.attention.alerts import add_safety_reply, raise_alert
from bot.clinic.interviews.turns import danger_in
from bot.clinic.people import conversations_of
from bot.clinic.transaction import Clinic, Work
from bot.conversation.events import RiskFound, SafetyAnswered, Untaken
from bot.language import Language, words_or_both
from bot.message import Message
from bot.store.people import Conversation, Patient, Person

# For so long, words under no known screen may be a reply to the last question about danger.
REPLY_LIFE = dt.timedelta(days=1)


def rescue(
    work: Work, conversation: Conversation | None, text: str, language: Language | None
) -> list[Message]:
    """Check words for danger, raise any alert, and return what to tell their writer."""
    return rescue_untaken(work, conversation, Untaken(text), language) if text else []


def rescue_untaken(
    work: Work, conversation: Conversation | None, untaken: Untaken, language: Language | None
) -> list[Message]:
    """Check words or a tap for danger, raise any alert, and return what to tell the person.

    Without a conversation there is no clinician to alert, and nothing is stored.
    """
    if conversation is None:
        return advice_for(work.clinic, untaken.text, language)
    # Known phrases need no stored state, which may be the very thing that made a turn fail.
    risks = work.clinic.risk_phrases.find(untaken.text)
    key = new_message_key()
    said = None if risks else _rescue_reply(work, conversation, untaken, key)
    if said is not None:
        return said
    for risk in risks:
        _alert(work, conversation, RiskFound(risk, untaken.text), key)
    if not risks and work.clinic.risk_phrases.has_concern(untaken.text):
        _alert(work, conversation, RiskFound("read_soon", untaken.text), key)
    for_other = conversation.role != "patient" and not _has_died(work, conversation)
    return advice_for(work.clinic, untaken.text, language, for_other=for_other, is_alerted=True)


def advice_for(
    clinic: Clinic,
    text: str,
    language: Language | None,
    *,
    for_other: bool = False,
    is_alerted: bool = False,
) -> list[Message]:
    """Return what to tell the writer of these words, which is nothing if they show no danger."""
    risks = clinic.risk_phrases.find(text)
    readers = words_or_both(language)
    if not risks and clinic.risk_phrases.has_concern(text):
        return [clinic.crisis.numbers(_, passed_on=is_alerted) for _ in readers]
    return [
        clinic.crisis.advice(_, risk, for_other=for_other, alerted=is_alerted)
        for risk in risks
        for _ in readers
    ]


def successor_of(work: Work, conversation: Conversation) -> Conversation | None:
    """Return the chat that this person still has about the patient of one that has ended."""
    if conversation.revoked_at is None or conversation.role == "clinician":
        return None
    own = conversations_of(work, work.get(Person, conversation.person_id))
    return next((each for each in own if each.patient_id == conversation.patient_id), None)


def _rescue_reply(
    work: Work, conversation: Conversation, untaken: Untaken, message_key: str
) -> list[Message] | None:
    """Check untaken input as a reply to a question about danger, and return the advice for it.

    Its alerts are raised and its safety replies stored. Return None if no such question was asked
    lately, or if the input tells of no danger.
    """
    is_recent = work.now - conversation.shown_at < REPLY_LIFE
    if not conversation.state.get("watched") or (untaken.screen is None and not is_recent):
        return None
    turn = danger_in(work, conversation, untaken)
    for effect in turn.effects:
        if isinstance(effect, RiskFound):
            _alert(work, conversation, effect, message_key)
        elif isinstance(effect, SafetyAnswered):
            add_safety_reply(work, conversation, effect, message_key=message_key)
    if not turn.effects:
        return None
    if _has_died(work, conversation):
        readers = words_or_both(turn.state.language)
        return [work.clinic.crisis.advice(_, "self_harm", for_other=False) for _ in readers]
    return turn.said


def _alert(work: Work, conversation: Conversation, risk: RiskFound, message_key: str) -> None:
    """Raise an alert in this conversation, or in its successor, where a reply would arrive."""
    chat = successor_of(work, conversation) or conversation
    raise_alert(work, chat, conversation.role, risk, message_key=message_key)


def _has_died(work: Work, conversation: Conversation) -> bool:
    """Say whether the patient has died: the bereaved must not be told to stay with them."""
    return work.get(Patient, conversation.patient_id).died_on is not None
