"""Reads the fields of the enrol and edit forms that say whom to contact."""

from bot.channels.web.visit import Visit
from bot.clinic.accounts.contact_details import save_caregiver, set_details
from bot.clinic.accounts.pictures import set_pictures
from bot.clinic.contacts import caregivers_of
from bot.clinic.people import respondents_of
from bot.clinic.transaction import Work
from bot.store.people import Patient


def save_contacts(visit: Visit, work: Work, patient: Patient) -> None:
    """Save the patient's details and caregivers from an enrol or edit form.

    That includes whether pictures are shown, and which chat is each caregiver's. Whatever the form
    does not hold stays as it is.
    """
    readers = {
        **dict.fromkeys(("phone", "email", "sex", "communication"), visit.text),
        **dict.fromkeys(("born_on", "stroke_on"), visit.date),
    }
    set_details(work, patient, **{n: read(n) for n, read in readers.items() if n in visit.form})
    if "communication" in visit.form:  # an empty tick box is not sent
        set_pictures(work, patient, is_on=bool(visit.text("pictures")))
    joined = [each.id for each in respondents_of(work, patient) if each.role == "caregiver"]
    for caregiver in [*caregivers_of(work, patient), None]:
        prefix = f"caregiver{caregiver.id if caregiver else ''}_"
        if f"{prefix}name" in visit.form:
            typed = {n: visit.text(prefix + n) for n in ("name", "relationship", "phone", "email")}
            chat = visit.number(f"{prefix}chat")
            # A revoked caregiver's chat is not among the choices, and must stay linked to them.
            had = caregiver.conversation_id if caregiver else None
            is_kept = chat == (had if had in joined else 0)
            saved = save_caregiver(work, patient, caregiver, typed)
            if saved and f"{prefix}chat" in visit.form and not is_kept:
                saved.conversation_id = chat if chat in joined else None
