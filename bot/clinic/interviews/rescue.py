"""Advises and alerts as a turn would have, for words that failed or were turned away."""

import datetime as dt

from bot.clinic.attention.alerts import add_safety_reply, raise_alert
from bot.clinic.interviews.turns import danger_in
from bot.clinic.transaction import Work
from bot.conversation.engine import parse_command
from bot.conversation.events import RiskFound, SafetyAnswered, Untaken
from bot.language import Language, words_or_both
from bot.message import Message
from bot.store.people import Conversation, Patient


def rescue(
    work: Work, conversation: Conversation | None, text: str, language: Language | None
) -> list[Message]:
    """Gives what to tell them. Without a conversation, there is no clinician to alert."""
    crisis, phrases = work.clinic.crisis, work.clinic.risk_phrases
    risks, readers, is_known = phrases.find(text), words_or_both(language), conversation is not None
    if not risks and conversation and (said := _rescue_reply(work, conversation, text)) is not None:
        return said
    if not risks and phrases.has_concern(text):
        if conversation:
            raise_alert(work, conversation, conversation.role, RiskFound("read_soon", text))
        return [crisis.numbers(_, passed_on=is_known) for _ in readers]
    for_other = False
    if conversation:
        for risk in risks:
            raise_alert(work, conversation, conversation.role, RiskFound(risk, text))
        # Someone bereaved must not be told to stay with the patient.
        has_died = work.get(Patient, conversation.patient_id).died_on
        for_other = conversation.role != "patient" and not has_died
    return [
        crisis.advice(_, risk, for_other=for_other, alerted=is_known)
        for risk in risks
        for _ in readers
    ]


def _rescue_reply(work: Work, conversation: Conversation, text: str) -> list[Message] | None:
    """The words may answer a question about danger that is still on their screen."""
    is_recent = work.now - conversation.shown_at < dt.timedelta(days=1)
    if not (text and is_recent and conversation.state.get("watched")) or parse_command(text):
        return None
    turn = danger_in(work, conversation, Untaken(text))
    for effect in turn.effects:
        if isinstance(effect, RiskFound):
            raise_alert(work, conversation, conversation.role, effect)
        elif isinstance(effect, SafetyAnswered):
            add_safety_reply(work, conversation, effect)
    return list(turn.said[:1]) if turn.effects else None  # the advice
