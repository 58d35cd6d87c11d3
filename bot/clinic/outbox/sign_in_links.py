"""The link in a reminder: whose chat it opens, and until when."""

import datetime as dt
import secrets

from sqlalchemy import bindparam
from sqlmodel import col, select, update

from bot import links
from bot.clinic import people
from bot.clinic.channel import NOTIFY
from bot.clinic.contacts import caregivers_of
from bot.clinic.outbox import routes
from bot.clinic.outbox.destinations import AnyAddress
from bot.clinic.outbox.routes import Recipient
from bot.clinic.transaction import Work
from bot.links import hashed
from bot.store.access import LinkRequest, RequestCause, SignInLink
from bot.store.people import Caregiver, Clinician, Conversation, Patient

_BY_CODE = select(SignInLink).where(SignInLink.code_hash == bindparam("code_hash"))


def issue(work: Work, conversation: Conversation, route: AnyAddress | None = None) -> str:
    """Store a new sign-in link to a conversation, and return its address.

    It is tied to the route that it is to be sent by. With no route, a clinician passes it on.
    """
    code = secrets.token_hex(12)
    expires_at = work.now + dt.timedelta(days=work.settings.invitation_days)
    keep(work, conversation, hashed(code), route.identifier if route else None, expires_at)
    return work.settings.link(links.JOIN.format(code))


def keep(
    work: Work, to: Conversation, code_hash: str, sent_to: str | None, expires_at: dt.datetime
) -> None:
    """Store a sign-in link to a conversation, with the hash of any address that it was sent to."""
    address_hash = hashed(sent_to) if sent_to else None  # an address may hold a password
    work.append(
        SignInLink,
        conversation_id=to.id,
        code_hash=code_hash,
        address_hash=address_hash,
        expires_at=expires_at,
    )


def find(work: Work, code_hash: str) -> SignInLink | None:
    """Return the sign-in link whose code has this hash, expired or not, or None."""
    return work.value(_BY_CODE, code_hash=code_hash)


def route_of(work: Work, link: SignInLink) -> AnyAddress | None:
    """Return the route that a link was sent by, or None if its recipient no longer has it."""
    to = routes.recipient_of(work, work.get(Conversation, link.conversation_id))
    found = routes.all_routes(work, to)
    return next((each for each in found if hashed(each.identifier) == link.address_hash), None)


def signs_in(work: Work, link: SignInLink) -> bool:
    """Return whether a link still works: unexpired, to a live chat, by no shared or lost route."""
    conversation = work.get(Conversation, link.conversation_id)
    if link.expires_at <= work.now or not people.has_chat(conversation):
        return False
    if link.address_hash is None:
        return True
    route = route_of(work, link)
    return route is not None and is_private(work, routes.recipient_of(work, conversation), route)


def is_private(work: Work, to: Recipient, route: AnyAddress) -> bool:
    """Return whether this route is the recipient's alone, so that a link sent by it may sign in.

    A patient may use the phone of a caregiver who has no chat of their own, and the reverse. A
    notification address also needs a date of birth on file, and no one else to have joined.
    """
    patient = to.patient
    joined = [routes.recipient_of(work, each) for each in people.respondents_of(work, patient)]
    others = [each for each in joined if each.conversation is not to.conversation]
    if route.channel == NOTIFY:  # it may be a group's, or a nurse's
        is_shared = work.first(
            select(Patient.id).where(
                Patient.notify_url == route.identifier, Patient.id != patient.id
            )
        ) or work.first(select(Clinician.id).where(Clinician.notify_url == route.identifier))
        return bool(patient.born_on) and not (others or is_shared)
    others += [
        Recipient(patient, None, each)
        for each in caregivers_of(work, patient)
        if each is not to.caregiver and (to.role == "caregiver" or _was_shut_out(work, each, to))
    ]
    theirs = (each for other in others for each in routes.all_routes(work, other))
    return all(each.identifier.lower() != route.identifier.lower() for each in theirs)


def _was_shut_out(work: Work, caregiver: Caregiver, to: Recipient) -> bool:
    """Return whether a caregiver's access was revoked after the addressee joined."""
    theirs = work.find(Conversation, caregiver.conversation_id)
    if theirs is None or theirs.revoked_at is None or to.conversation is None:
        return False
    return theirs.revoked_at >= to.conversation.linked_at


def end_all(work: Work, conversations: list[Conversation], sent_to: str | None = None) -> None:
    """End the links to these conversations, or only those that were sent to one address."""
    is_theirs = col(SignInLink.conversation_id).in_([each.id for each in conversations])
    live = update(SignInLink).where(is_theirs, col(SignInLink.expires_at) > work.now)
    if sent_to:
        live = live.where(col(SignInLink.address_hash) == hashed(sent_to))
    work.session.exec(live.values(expires_at=work.now))


def ask_clinic(
    work: Work, to: Recipient, cause: RequestCause = "asked", channel: str | None = None
) -> None:
    """List someone on Today as unable to get in, or as having a doubtful address in `channel`.

    If they are listed for that already, the entry only gets the new time and cause.
    """
    whose = {
        "patient_id": to.patient.id,
        "conversation_id": to.conversation.id if to.conversation else None,
        "role": to.role,
        "caregiver_id": to.caregiver.id if to.caregiver else None,
        "channel": channel,
    }
    if earlier := work.first(select(LinkRequest).filter_by(**whose)):
        earlier.at = work.now
        earlier.cause = cause
    else:
        work.append(LinkRequest, **whose, cause=cause, at=work.now)
