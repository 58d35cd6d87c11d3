"""Whose WeChat account an openid is, and whether they want reminders there."""

from sqlmodel import Session, col, delete, select

from bot.clinic.follow_up import invitations
from bot.clinic.follow_up.failed_prompts import try_next_route
from bot.clinic.outbox import addresses, payloads, rows
from bot.clinic.people import clinician_of, conversations_of
from bot.clinic.transaction import Work
from bot.settings import Settings
from bot.store.people import Address, Patient, Person
from bot.store.queues import Outbox
from bot.store.wechat import WeChatVisit

NAME = "wechat"
RETURN = "/wechat/return"
CALLBACK = "/wechat/callback"
REMINDERS = "/wechat/reminders"
ALERTS = "/wechat/alerts/{}"


def account_name(settings: Settings) -> str:
    """Return the name by which people find the clinic's WeChat account."""
    return settings.wechat_account_name or settings.clinic_name


def has_callback(settings: Settings) -> bool:
    """Say whether WeChat is set up to push messages and events to this server."""
    return bool(settings.wechat_callback_token and settings.wechat_aes_key)


def user_of(work: Work, openid: str) -> Person | None:
    """Return the person with this openid, unless all their access has ended."""
    person = addresses.holder_of(work, NAME, openid)
    return (
        person
        if person and (conversations_of(work, person) or clinician_of(work, person))
        else None
    )


def may_bind(work: Work, person: Person, openid: str) -> bool:
    """Say whether the web chat may link this openid to this person.

    It must not be another person's, nor go to a clinician, whose alerts would follow.
    """
    return not clinician_of(work, person) and user_of(work, openid) in (None, person)


def bind(work: Work, person: Person, openid: str) -> Address:
    """Link an openid to a person, and return their WeChat address.

    A new or changed link is audited and starts without an agreement to reminders, so unsent WeChat
    prompts move to the next route.
    """
    address = person.address_in(NAME)
    if address is None or address.identifier != openid:
        invitations.link(work, person, NAME, openid)
        address = person.address_in(NAME)
        assert address is not None
        address.agreed_at = address.declined_at = None
        _reroute_unsent(work, person)
        _audit(work, person, "link_wechat")
    return address


def bind_clinician(work: Work, code: str, openid: str) -> Address:
    """Redeem a clinician's invitation, link this openid for their alerts, and return the address.

    The clinician becomes the actor, and counts as agreeing to messages and following the account.
    """
    person = invitations.redeem_for_clinician(work, code, user_of(work, openid))
    work.actor = clinician_of(work, person)
    address = bind(work, person, openid)
    address.agreed_at = work.now
    address.declined_at = None
    set_following(work, person, follows=True)
    return address


def decide_reminders(work: Work, person: Person, address: Address, *, agrees: bool) -> None:
    """Record whether a person agrees to reminders in WeChat, unless that is already their choice.

    A change is audited, and moves their unsent WeChat prompts to the next route.
    """
    if not (address.agreed_at if agrees else address.declined_at):
        address.agreed_at, address.declined_at = (work.now, None) if agrees else (None, work.now)
        _audit(work, person, "agree_to_reminders" if agrees else "decline_reminders")
        _reroute_unsent(work, person)


def set_following(work: Work, person: Person, *, follows: bool) -> None:
    """Unblock a person's WeChat address if they follow the clinic's account, or else block it.

    Unblocking releases the messages that were waiting for it.
    """
    address = person.address_in(NAME)
    if address and follows and address.blocked:
        invitations.link(work, person, NAME, address.identifier)
    elif address and not follows:
        address.blocked = True


def unbind(work: Work, person: Person) -> None:
    """Unlink a person's WeChat, if they have one, and audit that.

    Their sign-in visits are deleted, unsent prompts move to the next route, and other unsent WeChat
    messages are dropped.
    """
    address = person.address_in(NAME)
    if address:
        forget_visits(work.session, [address.identifier])
        person.addresses.remove(address)
        _reroute_unsent(work, person)
        rows.drop(work, Outbox.person_id == person.id, Outbox.channel == NAME, rows.UNSENT)
        _audit(work, person, "unlink_wechat")


def _reroute_unsent(work: Work, person: Person) -> None:
    """Move a person's unsent WeChat prompts to their next route."""
    theirs = select(Outbox).where(Outbox.person_id == person.id, Outbox.channel == NAME)
    for row in work.all(theirs.where(rows.UNSENT)):
        if not payloads.is_notice(row):
            try_next_route(work, row)
            rows.drop(work, Outbox.id == row.id)


def forget_visits(session: Session, openids: list[str]) -> None:
    """Delete the sign-in visits of these openids."""
    session.exec(delete(WeChatVisit).where(col(WeChatVisit.openid).in_(openids)))


def _audit(work: Work, person: Person, action: str) -> None:
    """Audit an action for the person as a clinician, and for each patient they answer for."""
    clinician = clinician_of(work, person)
    if clinician:
        work.audit(action, detail=clinician.handle)
    for conversation in conversations_of(work, person):
        work.audit(action, work.get(Patient, conversation.patient_id))
