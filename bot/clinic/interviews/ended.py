"""The reply to someone who writes after a discharge or a death."""

from bot.clinic.interviews.rescue import rescue
from bot.clinic.transaction import Work
from bot.language import Words
from bot.message import Message, lines, paragraphs
from bot.store.people import Conversation, Patient, Person


def has_ended(work: Work, conversation: Conversation) -> bool:
    """With the follow-up. One whose access was revoked before that is told nothing of it."""
    at, revoked_at = (
        work.get(Patient, conversation.patient_id).discharged_at,
        conversation.revoked_at,
    )
    return bool(at and revoked_at and revoked_at >= at and conversation.role != "clinician")


def reply(work: Work, conversation: Conversation, text: str) -> list[Message]:
    """Words of danger still raise an alert."""
    _, crisis = Words(work.get(Person, conversation.person_id).language), work.clinic.crisis
    advice = rescue(work, conversation, text, _.language) if text else []
    unread = None if advice else _("Other than words of danger, messages here are no longer read.")
    if work.get(Patient, conversation.patient_id).died_on:
        opening = _(
            "We are very sorry for your loss. Thank you for all the care that you gave. "
            "There will be no more questions or reminders about them."
        )
        offer = _("If you would like to talk with the care team, please ring the clinic.")
        other = crisis.talk(_)
    else:
        opening = _("This follow-up has ended. Thank you for taking part.")
        offer = _("If you need anything, please ring the clinic.")
        other = lines([_("In an emergency, call {number}.", number=crisis.emergency(_))])
    closing = paragraphs(
        opening, lines([offer, crisis.clinic(_)]), unread, None if advice else other
    )
    return [Message(closing), *advice]
