"""Whom the clinic can ring about a patient."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlmodel import col, select

from bot import phones
from bot.clinic.transaction import Work
from bot.language import Words
from bot.store.people import Caregiver, Conversation, MergedDetail, Patient


@dataclass(frozen=True)
class Contact:
    """A telephone number of a patient or of one of their caregivers."""

    phone: str  # in E.164
    shown: str
    caregiver: Caregiver | None  # None for the patient's own number

    def whose(self, _: Words) -> str:
        """Return whose number it is: "Patient", the caregiver's name, or "Caregiver"."""
        if self.caregiver is None:
            return _("Patient")
        return self.caregiver.title or _("Caregiver")


def caregivers_of(work: Work, *patients: Patient) -> list[Caregiver]:
    """Return the caregivers on file for these patients, whether or not they have joined."""
    theirs = col(Caregiver.patient_id).in_([each.id for each in patients])
    return work.all(select(Caregiver).where(theirs).order_by(col(Caregiver.id)))


def caregiver_name(caregiver: Caregiver | None) -> str:
    """Return a caregiver's title, or else their phone or e-mail, or "" if there is none."""
    if caregiver is None:
        return ""
    return caregiver.title or caregiver.phone or caregiver.email or ""


def names_by_chat(work: Work, patient_id: int) -> dict[int | None, str]:
    """Return the names of a patient's caregivers who have joined, by conversation id.

    Two with the same name each have their phone or e-mail added.
    """
    has_chat = col(Caregiver.conversation_id).is_not(None)
    theirs = work.all(select(Caregiver).where(Caregiver.patient_id == patient_id, has_chat))
    titles = [each.title for each in theirs]
    names = {}
    for each in theirs:
        has_twin = each.title and titles.count(each.title) > 1
        detail = (each.phone or each.email) if has_twin else None
        names[each.conversation_id] = f"{each.title} {detail}" if detail else caregiver_name(each)
    return names


def name_in_chat(work: Work, conversation_id: int | None) -> str:
    """Return the name of the caregiver whose chat this is, or "" for anyone else's."""
    conversation = work.find(Conversation, conversation_id)
    if conversation is None or conversation.role != "caregiver":
        return ""
    return names_by_chat(work, conversation.patient_id).get(conversation.id, "")


def contacts_by_patient(work: Work, patients: Sequence[Patient]) -> dict[int, list[Contact]]:
    """Return the phone numbers of each patient and their caregivers, by patient id.

    The patient's own comes first. It is listed after a death too, since the family may use it.
    """
    found: dict[int, list[Contact]] = {each.id: [] for each in patients}
    numbers: list[tuple[int, str | None, Caregiver | None]] = [
        *((each.id, each.phone, None) for each in patients),
        *((each.patient_id, each.value, None) for each in _merged_numbers(work, patients)),
        *((each.patient_id, each.phone, each) for each in caregivers_of(work, *patients)),
    ]
    for patient_id, phone, caregiver in numbers:
        if phone:
            contact = Contact(phone, phones.shown(phone, work.settings.region), caregiver)
            if contact not in found[patient_id]:
                found[patient_id].append(contact)
    return found


def _merged_numbers(work: Work, patients: Sequence[Patient]) -> list[MergedDetail]:
    """Return the patients' second numbers, which come from records that were merged."""
    theirs = col(MergedDetail.patient_id).in_([each.id for each in patients])
    query = select(MergedDetail).where(theirs, MergedDetail.name == "phone")
    return work.all(query.order_by(col(MergedDetail.id)))


def contacts_of(work: Work, patient: Patient) -> list[Contact]:
    """Return the numbers to ring about a patient, with their own first."""
    return contacts_by_patient(work, [patient])[patient.id]
