"""Handles a number or address that is turned off, corrected, or said to be someone else's."""

from dataclasses import dataclass

from sqlmodel import col, delete, select

from bot import links
from bot.clinic import people
from bot.clinic.attention.care_team import told_about
from bot.clinic.follow_up import clinician_replies, failed_prompts, invitations, new_links
from bot.clinic.follow_up.assignments import hold
from bot.clinic.outbox import chat_links, notices, routes, sign_in_links, stopped_addresses
from bot.clinic.outbox.destinations import AnyAddress
from bot.clinic.outbox.routes import Recipient
from bot.clinic.outbox.stopped_addresses import key_of
from bot.clinic.transaction import Work
from bot.links import hashed
from bot.message import bold, lines
from bot.store.access import LinkRequest, RequestCause, SignInLink
from bot.store.people import Caregiver, Conversation, Invitation, Patient


@dataclass(frozen=True)
class _Holder:
    """Someone in follow-up, and their route that has the address in question."""

    to: Recipient
    route: AnyAddress


def report_not_for_me(work: Work, code: str) -> bool:
    """End a link that reached the wrong person, stop its address, and tell the clinic.

    Return whether an address is now stopped. A card or a passed-on link has none.
    """
    code_hash = invitations.hash_of(code)
    link = sign_in_links.find(work, code_hash)
    invitation = work.first(select(Invitation).where(Invitation.code_hash == code_hash))
    if link:
        to = routes.recipient_of(work, work.get(Conversation, link.conversation_id))
    elif invitation and invitation.patient_id:
        to = new_links.invited_by(work, invitation)
    else:
        return False
    hold(work, to.patient.id)
    key = _key_sent_to(work, link, invitation)
    was_good = invitations.is_good(work, code_hash) or (link and link.expires_at > work.now)
    for each in (link, invitation):
        if each:
            each.expires_at = min(each.expires_at, work.now)
    if key:
        _stop_for_stranger(work, key, to.patient)
    elif was_good and not to.patient.discharged_at:
        _tell(work, to, "not_for_me", routes.PASSED_ON)
        work.audit("not_for_me", to.patient)
    return key is not None


def _key_sent_to(work: Work, link: SignInLink | None, invitation: Invitation | None) -> str | None:
    """Return the hashed key of the address to which a link or invitation was sent, or None."""
    if invitation and invitation.sent_to:
        return key_of(invitation.sent_to)
    if link is None:
        return None
    route = sign_in_links.route_of(work, link)
    return key_of(route.identifier) if route else link.address_hash


def _stop_for_stranger(work: Work, key: str, patient: Patient) -> None:
    """Stop using a stranger's address for every patient who has it, and tell their clinicians.

    Links sent there stop working, waiting prompts go another way, and each patient gets an audit
    entry. Nothing happens if the address was already stopped as a stranger's.
    """
    if stopped_addresses.cause_of(work, key) == "not_for_me":
        return
    stopped_addresses.stop(work, key, "not_for_me")
    holders = _holders(work, key, patient)
    for holder in holders:
        _end_links(work, holder.to, holder.route.identifier)
        failed_prompts.send_another_way(work, holder.to, holder.route)
        _tell(work, holder.to, "not_for_me", holder.route.channel)
    for patient_id in sorted({patient.id, *(each.to.patient.id for each in holders)}):
        work.audit("not_for_me", work.get(Patient, patient_id))


def choose_route(work: Work, to: Recipient, channel: str, choice: str) -> bool:
    """Apply a clinician's choice about one of a person's contact methods, such as turning it off.

    Stopping an address resends its waiting prompts another way, and restoring it clears its
    warnings. Either affects other patients who have the address, whose clinicians may be told.
    Return whether any other patient is affected.
    """
    hold(work, to.patient.id)
    key = key_of(routes.route_in(work, to, channel).identifier)
    was_stopped = stopped_addresses.cause_of(work, key) is not None
    routes.choose(work, to, channel, choice)
    if was_stopped == (stopped_addresses.cause_of(work, key) is not None):
        return False
    holders = _holders(work, key, to.patient)
    others = [each for each in holders if each.to.patient.id != to.patient.id]
    for holder in holders:
        if was_stopped:
            _close_requests(work, holder.to, channel)
        else:
            failed_prompts.send_another_way(work, holder.to, holder.route)
    for holder in others:
        work.audit("choose_route", holder.to.patient)
        if not was_stopped:
            _tell(work, holder.to, "shared_address", channel)
        elif channel in holder.to.chosen("off"):
            _tell(work, holder.to, "used_again", channel)
    return bool(others)


def follow_change(
    work: Work, patient: Patient, caregiver: Caregiver | None, old: AnyAddress
) -> None:
    """Cancel the links sent to a person's replaced address, and resend what is waiting another way.

    An address that was turned off stays stopped, while the new one is turned on. Warnings about the
    old one are cleared, but if the person joined by it, the clinic is asked to check who did.
    """
    hold(work, patient.id)
    details = caregiver or patient
    to = next(each for each in routes.recipients_of(work, patient) if each.details is details)
    if old.channel in to.chosen("off"):  # the choice stays with the old address
        stopped_addresses.stop(work, key_of(old.identifier), "do_not_use")
        still_off = [each for each in to.chosen("off") if each != old.channel]
        details.route_choices = {"first": to.chosen("first"), "off": still_off}
    _end_links(work, to, old.identifier)
    _close_requests(work, to, old.channel)
    failed_prompts.send_another_way(work, to, old)
    if to.conversation is None:
        return
    if _has_joined_by(work, to.conversation, old):
        sign_in_links.ask_clinic(work, to, "old_address", old.channel)
    if clinician_replies.has_unread(work, to.conversation):
        failed_prompts.send_again(work, to.conversation, chat_links.REPLY)


def _has_joined_by(work: Work, conversation: Conversation, address: AnyAddress) -> bool:
    """Return whether a chat was joined by a link that was sent to this address."""
    query = select(SignInLink.id).where(
        col(SignInLink.code_hash).in_(conversation.link_hashes or ()),
        SignInLink.address_hash == hashed(address.identifier),
    )
    return work.first(query) is not None


def _holders(work: Work, key: str, patient: Patient) -> list[_Holder]:
    """Return each patient or caregiver in follow-up who has the address `key`, with that route.

    It looks at `patient` and at every other patient with the address, and locks them all.
    """
    found: dict[tuple[int, int | None], _Holder] = {}
    for patient_id in sorted({patient.id, *stopped_addresses.patients_with(work, key)}):
        holding = hold(work, patient_id)
        for to in [] if holding.discharged_at else routes.recipients_of(work, holding):
            for route in routes.all_routes(work, to):
                if key_of(route.identifier) == key:
                    # A patient's notification address is among the routes of all who have joined.
                    is_on_file = work.clinic.channels[route.channel].contact_field
                    whose = to.caregiver.id if to.caregiver and is_on_file else None
                    found.setdefault((patient_id, whose), _Holder(to, route))
    return list(found.values())


def _end_links(work: Work, to: Recipient, identifier: str) -> None:
    """End the links that went to someone at an address, even if it comes back on file."""
    invitations.end_sent(work, to, Invitation.sent_to == identifier)
    # Those of a notification address may be for anyone who has joined.
    is_group = identifier == to.patient.notify_url
    theirs = people.respondents_of(work, to.patient) if is_group else [to.conversation]
    sign_in_links.end_all(work, list(filter(None, theirs)), sent_to=identifier)


def _close_requests(work: Work, to: Recipient, channel: str) -> None:
    """Take a person's warnings about this channel off Today, except for "old_address"."""
    work.session.exec(
        delete(LinkRequest)
        .filter_by(patient_id=to.patient.id, channel=channel)
        .filter_by(caregiver_id=to.caregiver.id if to.caregiver else None)
        .where(col(LinkRequest.cause) != "old_address")
    )


def _tell(work: Work, to: Recipient, cause: RequestCause, channel: str) -> None:
    """List a problem with a person's address on Today, and notify the patient's clinicians.

    The actor is not notified.
    """
    sign_in_links.ask_clinic(work, to, cause, channel)
    for clinician in told_about(work, to.patient.id):
        if work.actor and work.actor.id == clinician.id:
            continue
        _ = notices.words_for(work, clinician)
        notice = notices.Notice(
            brief=_("Rehabot: a number or address needs checking."),
            details=lines([bold(to.patient.title), to.title(_), _(new_links.ADVICE[cause])]),
            path=links.PATIENT.format(to.patient.id),
            patient_id=to.patient.id,
        )
        notices.notify(work, clinician, notice)
