"""A clinician turns picture support on or off for a patient."""

from bot.clinic.interviews.turns import hold_conversation
from bot.clinic.people import respondents_of
from bot.clinic.transaction import Work
from bot.store.people import Patient


def set_pictures(work: Work, patient: Patient, *, is_on: bool) -> None:
    """Turn pictures on or off for a patient and in their respondents' chats.

    Only a change reaches their chats, so that saving a form undoes no one's own choice.
    """
    if patient.pictures == is_on:
        return
    for conversation in respondents_of(work, patient):
        hold_conversation(work, conversation)
        conversation.state = conversation.state | {"pictures": is_on}
    patient.pictures = is_on
