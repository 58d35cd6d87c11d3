"""What follows when someone withdraws their consent."""

from sqlmodel import col, select

from bot import links
from bot.clinic.attention.care_team import told_about
from bot.clinic.contacts import name_in_chat
from bot.clinic.interviews.request_status import being_asked, mark_closed
from bot.clinic.outbox import notices, rows, sign_in_links
from bot.clinic.people import respondents_of
from bot.clinic.transaction import Work
from bot.conversation.state import State
from bot.message import bold, lines
from bot.store.people import Clinician, Conversation, Patient
from bot.store.queues import Outbox
from bot.store.records import Assignment


def withdraw(work: Work, conversation: Conversation) -> None:
    """Record and audit a withdrawal of consent, and notify the care team.

    The conversation's unsent screens are dropped and its sign-in links end. A patient's own
    withdrawal also ends their caregivers' links, and bars asking them. Schedules are kept.
    """
    patient = work.get(Patient, conversation.patient_id)
    conversation.withdrawn_at = work.now
    conversation.pass_on_at = None
    rows.drop_screens(work, conversation, col(Outbox.created_at) < work.now)
    is_for_all = conversation.role == "patient" and not conversation.bedside
    sign_in_links.end_all(work, respondents_of(work, patient) if is_for_all else [conversation])
    for clinician in told_about(work, patient.id):
        _tell(work, clinician, patient, conversation)
    work.audit("withdraw_consent", patient, conversation.role)


def _tell(work: Work, clinician: Clinician, patient: Patient, conversation: Conversation) -> None:
    """Notify a clinician that the person in this conversation has withdrawn consent."""
    _ = notices.words_for(work, clinician)
    what = _("A caregiver has withdrawn their consent, and will be asked nothing more.")
    if conversation.bedside:
        what = _("Consent to this bedside interview was withdrawn.")
    elif conversation.role == "patient":
        what = _("The patient has withdrawn consent. No one will be asked about them.")
    still = None
    if any(_is_bound(each) and is_barred(work, each) for each in respondents_of(work, patient)):
        still = _("A caregiver can still write or start a check-in, until you end their access.")
    notice = notices.Notice(
        brief=_("Rehabot: someone has withdrawn their consent."),
        details=lines([bold(patient.title), name_in_chat(work, conversation.id), what, still]),
        path=links.PATIENT.format(patient.id),
        patient_id=patient.id,
    )
    notices.notify(work, clinician, notice)


def stop_asking(work: Work, patient: Patient) -> list[Conversation]:
    """Cancel a patient's open requests, and return the conversations to take questions back from.

    A request that was made for one particular conversation, or for a clinician, stays open.
    """
    requests = select(Assignment).where(
        Assignment.patient_id == patient.id,
        Assignment.status == "open",
        col(Assignment.conversation_id).is_(None),
        col(Assignment.role).is_distinct_from("clinician"),
    )
    stopped = [each for each, state in being_asked(work, patient.id) if must_stop(each, state)]
    for assignment in work.all(requests):
        stopped += [
            each for each in mark_closed(work, assignment, "cancelled") if each not in stopped
        ]
    return stopped


def must_stop(conversation: Conversation, state: State) -> bool:
    """Return whether a patient's withdrawal ends the request that a caregiver is answering.

    It never cuts a safety question short.
    """
    is_asked = bool(state.request and state.request.assignment)
    return _is_bound(conversation) and is_asked and state.underlying not in ("safety", "company")


def is_barred(work: Work, conversation: Conversation) -> bool:
    """Say whether this is a caregiver's chat about a patient who has withdrawn."""
    return _is_bound(conversation) and bool(_withdrawals(work, conversation.patient_id))


def _is_bound(conversation: Conversation) -> bool:
    """Return whether this is a caregiver's own chat, which a patient's withdrawal also binds."""
    return conversation.role == "caregiver" and not conversation.bedside


def consent_again(work: Work, conversation: Conversation) -> None:
    """Clear a withdrawal. A patient's consent also clears those from earlier phones."""
    conversation.withdrawn_at = None
    if conversation.role == "patient" and not conversation.bedside:
        for earlier in _withdrawals(work, conversation.patient_id):
            earlier.withdrawn_at = None


def has_withdrawn(work: Work, patient: Patient) -> bool:
    """Say whether the patient has withdrawn their own consent."""
    return bool(_withdrawals(work, patient.id))


def _withdrawals(work: Work, patient_id: int) -> list[Conversation]:
    """Return the patient's own withdrawn conversations, even on a phone no longer linked."""
    query = select(Conversation).where(
        Conversation.patient_id == patient_id,
        Conversation.role == "patient",
        ~col(Conversation.bedside),
        col(Conversation.withdrawn_at).is_not(None),
    )
    return work.all(query)
