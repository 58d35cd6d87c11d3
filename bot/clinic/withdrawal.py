"""What follows when someone withdraws their consent."""

from sqlmodel import col, delete, select, update

from bot.clinic import post
from bot.clinic.work import Work
from bot.message import bold, lines
from bot.store.people import Clinician, Conversation, Patient
from bot.store.queues import Outbox
from bot.store.records import Assignment


def withdraw(work: Work, conversation: Conversation) -> None:
    """A patient's withdrawal also stops the asking of their caregivers. Schedules only rest."""
    patient = work.get(Patient, conversation.patient_id)
    conversation.withdrawn_at, conversation.pass_on_at = work.now, None
    work.session.exec(
        delete(Outbox).where(
            col(Outbox.person_id) == conversation.person_id,
            col(Outbox.screen).startswith(f"{conversation.id}:"),
            col(Outbox.status).in_(("waiting", "queued")),
            col(Outbox.created_at) < work.now,
        )
    )
    clinician = work.get(Clinician, patient.clinician_id)
    _ = post.words_for(work, clinician)
    what = _("A caregiver has withdrawn their consent, and will be asked nothing more.")
    if conversation.bedside:
        what = _("Consent to this bedside interview was withdrawn.")
    elif conversation.role == "patient":
        what = _("The patient has withdrawn consent. No one will be asked about them.")
        requests = update(Assignment).where(
            col(Assignment.patient_id) == patient.id,
            col(Assignment.status) == "open",
            col(Assignment.conversation_id).is_(None),
        )
        work.session.exec(requests.values(status="cancelled", closed_at=work.now))
    notice = post.Notice(
        brief=_("Rehabot: someone has withdrawn their consent."),
        details=lines([bold(patient.title), what]),
        path=f"/console/patients/{patient.id}",
        patient_id=patient.id,
    )
    post.notify(work, clinician, notice)
    work.audit("withdraw_consent", patient, conversation.role)


def consent_again(work: Work, conversation: Conversation) -> None:
    conversation.withdrawn_at = None
    if conversation.role == "patient" and not conversation.bedside:
        for earlier in _withdrawals(work, conversation.patient_id):
            earlier.withdrawn_at = None


def has_withdrawn(work: Work, patient: Patient) -> bool:
    return bool(_withdrawals(work, patient.id))


def _withdrawals(work: Work, patient_id: int) -> list[Conversation]:
    """The patient's own, even from a phone that is no longer linked."""
    query = select(Conversation).where(
        Conversation.patient_id == patient_id,
        Conversation.role == "patient",
        ~col(Conversation.bedside),
        col(Conversation.withdrawn_at).is_not(None),
    )
    return work.all(query)
