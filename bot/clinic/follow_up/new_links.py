"""Someone with a used card or an old link asks for a new one."""

import datetime as dt
from dataclasses import dataclass

from sqlalchemy import String, cast
from sqlmodel import col, delete, select

from bot.clinic import people
from bot.clinic.contacts import caregiver_name
from bot.clinic.follow_up import invitation_messages, invitations
from bot.clinic.follow_up.assignments import hold, willing
from bot.clinic.outbox import chat_links, routes, sign_in_links
from bot.clinic.outbox.chat_links import NEW_LINK
from bot.clinic.outbox.routes import Recipient
from bot.clinic.transaction import Work
from bot.language import N_
from bot.store.access import LinkRequest, RequestCause
from bot.store.people import Caregiver, Conversation, Invitation, Patient, Prompt

_PAUSE = dt.timedelta(minutes=10)
_MOST_A_DAY = 3
# What the clinic is to do. None of it says whose the other record is.
ADVICE: dict[RequestCause, str] = {
    "asked": N_("Asked for a new link, and Rehabot could not send one."),
    "birth_date": N_("Too many wrong dates of birth. Check the number and the date on file."),
    "not_for_me": N_(
        "Whoever got a link said “This is not for me”. Check where it went, and correct the"
        " number or address. If a stranger has joined, revoke their access."
    ),
    "shared_address": N_(
        "Another record has the same number or address, and Do not use was chosen there. Nothing"
        " is sent to it now. Check it, or find another way to reach them."
    ),
    "used_again": N_(
        "A number or address that is turned off here is in use again for another record that has"
        " it. Check that its holder agrees."
    ),
    "old_address": N_(
        "They joined by a link sent to the old number or address. If that was someone else’s,"
        " revoke their access and invite again."
    ),
}


def conversation_of(work: Work, code: str) -> int | None:
    """Return the id of the conversation that this link or card led to, or None.

    It may scan every conversation, so the caller should hold no lock.
    """
    code_hash = invitations.hash_of(code)
    link = sign_in_links.find(work, code_hash)
    if link:
        return link.conversation_id
    came_by_it = cast(Conversation.link_hashes, String).contains(code_hash)
    return work.first(
        select(Conversation.id).where(came_by_it).order_by(col(Conversation.id).desc())
    )


def ask(work: Work, code: str, conversation_id: int | None) -> None:
    """Send a new link to the person whom an old link or card was for, at an address on file.

    If none can be sent, or three were sent within a day, the person is listed for the clinic.
    Nothing happens for an unknown code, ended access, or a second request within ten minutes. It
    returns nothing, so that the asker learns nothing.
    """
    to = _addressee(work, code, conversation_id)
    if to is None:
        return
    hold(work, to.patient.id)
    if to.patient.discharged_at or (to.conversation and not people.has_chat(to.conversation)):
        return
    is_recent = Prompt.news == NEW_LINK.name, Prompt.at > work.now - dt.timedelta(days=1)
    sent = routes.prompts_to(work, to, *is_recent)
    if sent and work.now - sent[-1].at < _PAUSE:
        return
    found = [
        route
        for route in routes.open_routes(work, to)
        if not work.clinic.channels[route.channel].has_buttons
        if to.conversation is None or sign_in_links.is_private(work, to, route)
    ]
    route = routes.next_route(work, found, routes.unopened(work, to, NEW_LINK.name))
    if route is None or len(sent) >= _MOST_A_DAY or not _may_be_sent(work, to):
        sign_in_links.ask_clinic(work, to)
    elif to.conversation:
        chat_links.post(work, to, route, NEW_LINK)
    else:
        invitation_messages.send_by(work, to, route, NEW_LINK)


def _addressee(work: Work, code: str, conversation_id: int | None) -> Recipient | None:
    """Return the person whom an old link or card was for, or None if that is not known."""
    conversation = work.find(Conversation, conversation_id)
    if conversation:
        return routes.recipient_of(work, _successor(work, conversation) or conversation)
    query = select(Invitation).where(Invitation.code_hash == invitations.hash_of(code))
    invitation = work.first(query)
    if invitation is None or invitation.patient_id is None:
        return None
    return invited_by(work, invitation)


def _successor(work: Work, conversation: Conversation) -> Conversation | None:
    """Return the live chat of this chat's person about the same patient, or None.

    It may be another chat, since a new card or a merge can end one.
    """
    for each in people.respondents_of(work, work.get(Patient, conversation.patient_id)):
        if each.person_id == conversation.person_id or each.role == conversation.role == "patient":
            return each
    return None


def invited_by(work: Work, invitation: Invitation) -> Recipient:
    """Return the person whom an invitation is for, with their chat if they have joined."""
    patient = work.get(Patient, invitation.patient_id)
    caregiver = work.find(Caregiver, invitation.caregiver_id)
    for each in people.respondents_of(work, patient):
        is_named = each.person_id == invitation.person_id or (
            caregiver and caregiver.conversation_id == each.id
        )
        if is_named or each.role == invitation.role == "patient":
            return routes.recipient_of(work, each)
    if invitation.role == "caregiver":  # one whom the card did not name has no details
        return Recipient(patient, None, caregiver or Caregiver(patient_id=patient.id))
    return Recipient(patient)


def _may_be_sent(work: Work, to: Recipient) -> bool:
    """Return whether this person is taking part, or may be sent an invitation."""
    if to.conversation:
        return to.conversation in willing(work, to.patient)
    return any(e.details is to.details for e in invitation_messages.not_joined(work, to.patient))


@dataclass(frozen=True)
class LockedOut:
    """Someone whose link or address needs a clinician's help."""

    patient: Patient
    request: LinkRequest
    name: str = ""  # of the caregiver

    @property
    def advice(self) -> str:
        """Return what happened and what to do, to be translated."""
        return ADVICE[self.request.cause]


def locked_out(work: Work, limit: int = 100) -> list[LockedOut]:
    """Return the actor's patients and caregivers who need help with a link or an address.

    An entry stays until the person gets in or a clinician marks it as done. A doubt about an
    address stays even if someone uses the chat, since that may be a stranger.
    """
    theirs = select(Conversation.id).where(Conversation.patient_id == LinkRequest.patient_id)
    is_over = theirs.where(
        Conversation.id == LinkRequest.conversation_id,
        (col(Conversation.active_at) > LinkRequest.at) | col(Conversation.revoked_at).is_not(None),
    )
    has_joined = theirs.where(
        col(LinkRequest.conversation_id).is_(None),
        Conversation.role == LinkRequest.role,
        ~col(Conversation.bedside),
        Conversation.linked_at > LinkRequest.at,
    )
    query = (
        select(Patient, LinkRequest)
        .join(LinkRequest)
        .where(people.visible(work), col(Patient.discharged_at).is_(None))
        .where(col(LinkRequest.channel).is_not(None) | (~is_over.exists() & ~has_joined.exists()))
        .order_by(col(LinkRequest.at), col(LinkRequest.id))
    )
    return [
        LockedOut(patient, request, caregiver_name(work.find(Caregiver, request.caregiver_id)))
        for patient, request in work.session.exec(query.limit(limit)).all()
    ]


def mark_done(work: Work, patient: Patient, request_id: int) -> None:
    """Take a request for help with a link off the clinic's list."""
    is_theirs = col(LinkRequest.patient_id) == patient.id
    work.session.exec(delete(LinkRequest).where(is_theirs, col(LinkRequest.id) == request_id))
    work.audit("close_link_request", patient)
