"""Invitations for many patients, as one PDF of cards to cut apart."""

import io
from typing import Any

from bot.clinic import people
from bot.clinic.follow_up import invitations
from bot.clinic.transaction import Clinic, Work
from bot.errors import RefusedError
from bot.instruments.item import Role
from bot.language import N_, Words
from bot.links import Invited
from bot.reports.pdf.rendering import typeset
from bot.store.people import Clinician, Patient


def cards_pdf(
    clinic: Clinic, actor: Clinician, patients: list[Patient], role: Role, _: Words, *, again: bool
) -> bytes:
    """Make an invitation for each patient, or for a caregiver of each, and return a PDF of cards.

    It leaves out the discharged and, unless `again`, patients for whom someone has joined in this
    role. Refuses if that leaves no one.
    """
    with clinic.work() as work:
        work.actor = actor
        invited = [
            (patient, invitations.invite(work, patient, role))
            for patient in (people.patient_numbered(work, each.id) for each in patients)
            if not patient.discharged_at and (again or not _has_joined(work, patient, role))
        ]
    if not invited:
        raise RefusedError(N_("No card is needed: they have all joined, or been discharged."))
    cards = [_card(clinic, patient, role, invitation) for patient, invitation in invited]
    return typeset({"language": _.language, "title": _("Invitation"), "cards": cards}, "cards")


def _has_joined(work: Work, patient: Patient, role: Role) -> bool:
    """Return whether anyone takes part for this patient in this role."""
    return any(each.role == role for each in people.respondents_of(work, patient))


def _card(clinic: Clinic, patient: Patient, role: Role, invited: Invited) -> dict[str, Any]:
    """Return the texts and QR codes of one invitation card, in the patient's language."""
    _ = Words(patient.language)
    settings = clinic.settings
    until = _.moment(invited.expires_at, settings.zone)
    return {
        "script": "TC" if patient.language == "zh-hant" else "SC",
        "clinic": settings.clinic_name or "Rehabot",
        "phone": settings.clinic_phone,
        "heading": _("Tell your care team how things are at home"),
        "holder": patient.title,
        "role": _("For the patient") if role == "patient" else _("For a caregiver"),
        "codes": [(label, _svg(link), link) for label, link in invited.by_label(_).items()],
        "steps": [
            _("Scan a code with your phone."),
            _("Tap Start, and answer by tapping."),
            _("To come back later, open the same link on that phone."),
        ],
        "until": _("For one person, who must join by {time}.", time=until),
        "emergency": _("In an emergency, call {number}.", number=clinic.crisis.emergency(_)),
    }


def _svg(link: str) -> str:
    """Return a link's QR code as SVG."""
    import segno

    picture = io.BytesIO()
    segno.make_qr(link, error="m").save(picture, kind="svg", xmldecl=False)
    return picture.getvalue().decode()
