"""Invitations that Rehabot sends by itself, to the details on file."""

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.contacts import caregivers_of
from bot.clinic.follow_up import invitations
from bot.clinic.interviews.withdrawal import has_withdrawn
from bot.clinic.outbox import addresses, chat_links, routes
from bot.clinic.outbox.chat_links import INVITATION, News
from bot.clinic.outbox.destinations import AnyAddress
from bot.clinic.outbox.routes import Recipient
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.instruments.item import Role
from bot.language import N_
from bot.links import Invited
from bot.store.people import Conversation, Patient

NO_ROUTE = N_("There is no mobile number or e-mail address on file that this clinic can send to.")


def not_joined(work: Work, patient: Patient, role: Role | None = None) -> list[Recipient]:
    """Return those who have never joined and can be sent an invitation, the patient first.

    Whoever once joined is left out, so that a refusal or a revoked access holds. So are all the
    caregivers if one joined unnamed, since it may be any of them, and one who shares the number of
    a patient who has joined. The list is empty if the patient is discharged or has withdrawn.
    """
    found = [Recipient(patient, None, each) for each in (None, *caregivers_of(work, patient))]
    found = [e for e in found if role in (None, e.role) and routes.open_routes(work, e)]
    if not found or patient.discharged_at or has_withdrawn(work, patient):
        return []
    ever = select(Conversation).where(Conversation.patient_id == patient.id)
    named = {each.conversation_id for each in caregivers_of(work, patient)}
    unnamed = {
        e.role for e in work.all(ever.where(~col(Conversation.bedside))) if e.id not in named
    }
    own = addresses.from_details(work, patient, None) if "patient" in unnamed else []
    taken = {each.identifier.lower() for each in own}
    return [
        each
        for each in found
        if each.role not in unnamed and not (each.caregiver and each.caregiver.conversation_id)
        if taken.isdisjoint(route.identifier.lower() for route in routes.open_routes(work, each))
    ]


def send_by(work: Work, to: Recipient, route: AnyAddress, news: News) -> Invited:
    """Make an invitation, and queue its link to this address with the text of `news`."""
    invited = invitations.invite(work, to.patient, to.role, to.caregiver)
    invitation = invitations.valid_invitation(work, invited.code)
    invitation.sent_to = route.identifier
    chat_links.post(work, to, route, news, invited.web_link, invitation=invitation.code_hash)
    return invited


def send(work: Work, to: Recipient, channel: str | None = None) -> Invited:
    """Queue and return an invitation that a clinician asked for, by `channel` or the first method.

    Refuses if the patient is discharged or has withdrawn, or the person has joined, was invited a
    moment ago, or has no usable contact method.
    """
    people.require_in_follow_up(work.lock(Patient, to.patient.id))
    if has_withdrawn(work, to.patient):
        raise RefusedError(N_("That person is not taking part."))
    if to.conversation or has_access(work, to):
        raise RefusedError(N_("That person has already joined."))
    for route in routes.open_routes(work, to):
        if channel in (None, route.channel):
            if chat_links.is_repeat(work, to, route, INVITATION):
                raise RefusedError(N_("An invitation was sent a moment ago."))
            if to.role == "patient":
                to.patient.pass_on_at = None
            return send_by(work, to, route, INVITATION)
    found = (each for each in routes.all_routes(work, to) if channel in (None, each.channel))
    if any(routes.is_off(work, to, each) for each in found):
        raise RefusedError(N_("That number or address is turned off. See How they are reached."))
    raise RefusedError(NO_ROUTE)


def has_access(work: Work, to: Recipient) -> bool:
    """Return whether this patient or caregiver has a live chat."""
    linked = people.respondents_of(work, to.patient)
    if to.caregiver:
        return any(each.id == to.caregiver.conversation_id for each in linked)
    return any(each.role == "patient" for each in linked)


def send_to_all(work: Work, patient: Patient, role: Role) -> list[Invited]:
    """Send an invitation to the patient, or to each reachable caregiver who has not joined.

    Return the invitations. Refuses if no one can be reached, or all have joined.
    """
    if role == "patient":
        return [send(work, Recipient(patient))]
    found = [Recipient(patient, None, each) for each in caregivers_of(work, patient)]
    found = [each for each in found if routes.open_routes(work, each)]
    if not found:
        raise RefusedError(NO_ROUTE)
    return [send(work, each) for each in [e for e in found if not has_access(work, e)] or found]
