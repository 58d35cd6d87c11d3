"""Chats that have ended: whose they were, and what is said after a discharge or a death."""

from bot.clinic.interviews.rescue import rescue
from bot.clinic.people import conversations_of
from bot.clinic.transaction import Work
from bot.language import Words
from bot.message import Message, lines, paragraphs
from bot.store.people import Conversation, Patient, Person


def has_ended(work: Work, conversation: Conversation) -> bool:
    """Say whether a discharge or a death ended this chat.

    Someone whose access was revoked before that is told nothing of it.
    """
    at = work.get(Patient, conversation.patient_id).discharged_at
    revoked_at = conversation.revoked_at
    return bool(at and revoked_at and revoked_at >= at and conversation.role != "clinician")


def reply(work: Work, conversation: Conversation, text: str) -> list[Message]:
    """Check words sent to an ended chat for danger, and return its closing words and any advice.

    Words that tell of danger also raise an alert.
    """
    language = work.get(Person, conversation.person_id).language
    advice = rescue(work, conversation, text, language)
    return [closing_words(work, conversation, is_advised=bool(advice)), *advice]


def closing_words(work: Work, conversation: Conversation, *, is_advised: bool) -> Message:
    """Return the message that the follow-up has ended, or of condolence if the patient has died.

    Unless `is_advised`, it adds that messages are no longer read, and where to get help.
    """
    _ = Words(work.get(Person, conversation.person_id).language)
    crisis = work.clinic.crisis
    unread = _("Other than words of danger, messages here are no longer read.")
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
        other = crisis.where_to_get_help(_)
    ringing = lines([offer, crisis.clinic(_)])
    if is_advised:
        return Message(paragraphs(opening, ringing))
    return Message(paragraphs(opening, ringing, unread, other))


def was_theirs(work: Work, person: Person, conversation: Conversation) -> bool:
    """Say whether a conversation is this person's, or was theirs before they joined anew.

    Someone who joins again after losing all access starts as a new person, but their old screens
    are still on their phone. So any revoked chat with the patient and role of one of theirs counts.
    """
    if conversation.person_id == person.id:
        return True
    place = (conversation.patient_id, conversation.role)
    has_same_place = any(
        (each.patient_id, each.role) == place for each in conversations_of(work, person)
    )
    return has_same_place and conversation.revoked_at is not None
