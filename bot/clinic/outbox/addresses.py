"""Where a person can be reached, and whether they can."""

from sqlalchemy import bindparam
from sqlalchemy.orm.attributes import set_committed_value
from sqlmodel import col, select

from bot.clinic.channel import NOTIFY
from bot.clinic.outbox import rows
from bot.clinic.outbox.destinations import AnyAddress, UnlinkedAddress
from bot.clinic.transaction import Work
from bot.store.people import Address, Clinician, Person

_HOLDER = (
    select(Person)
    .join(Address)
    .where(Address.channel == bindparam("channel"), Address.identifier == bindparam("identifier"))
    .with_for_update(key_share=True, of=col(Person.id))
)
_ADDRESSES = (
    select(Address).where(Address.person_id == bindparam("person")).order_by(col(Address.id))
)


def holder_of(work: Work, channel: str, identifier: str) -> Person | None:
    """Return the person who has an address, locked until the commit."""
    person = work.value(_HOLDER, channel=channel, identifier=identifier)
    if person and "addresses" not in vars(person):  # their first use would cost far more
        set_committed_value(person, "addresses", work.all(_ADDRESSES, person=person.id))
    return person


def attach(work: Work, person: Person, channel: str, identifier: str) -> Address | None:
    """Give an address to this person, unblocked, and queue their unsent rows for it.

    Anyone else who had it loses it. Return the address, or None if it was already theirs and
    worked.
    """
    holder = holder_of(work, channel, identifier)
    if holder and holder is not person:
        holder.addresses = [each for each in holder.addresses if each.channel != channel]
        work.session.flush()
    if (address := person.address_in(channel)) is None:
        person.addresses.append(address := Address(channel=channel, identifier=""))
    is_new = address.blocked or address.identifier != identifier
    address.identifier = identifier
    address.blocked = False
    work.session.flush()
    rows.move_to(work, address)
    return address if is_new else None


def notify_address(person_id: int, notify_url: str) -> UnlinkedAddress:
    """Return a clinician's or a patient's `notify_url` as an address."""
    return UnlinkedAddress(NOTIFY, notify_url, person_id)


def from_details(work: Work, details: object, person_id: int | None) -> list[UnlinkedAddress]:
    """Return the addresses in a patient's, a caregiver's or a clinician's details.

    Someone who has not joined is no person yet, and their outbox rows name none.
    """
    return [
        UnlinkedAddress(channel.name, identifier, person_id)
        for channel in work.clinic.channels.values()
        if channel.contact_field and (identifier := getattr(details, channel.contact_field, None))
    ]


def open_addresses(person: Person) -> list[Address]:
    """Return a person's addresses that are not blocked."""
    return [each for each in person.addresses if not each.blocked]


def chat_of(work: Work, person: Person) -> Address | None:
    """Return a person's unblocked address in a messenger with buttons, or None."""
    channels = work.clinic.channels
    return next((e for e in open_addresses(person) if channels[e.channel].has_buttons), None)


def routes_of(work: Work, clinician: Clinician) -> list[AnyAddress]:
    """Return a clinician's notification address, unblocked chats and usable contact details."""
    person = work.get(Person, clinician.person_id)
    url = clinician.notify_url
    on_file = [each for each in from_details(work, clinician, person.id) if reaches(work, each)]
    return [*([notify_address(person.id, url)] if url else []), *open_addresses(person), *on_file]


def reaches(work: Work, address: AnyAddress) -> bool:
    """Return whether an address is usable: its channel on, not blocked, agreed to if need be."""
    channel = work.clinic.channels[address.channel]
    if channel.needs_agreement and address.agreed_at is None:
        return False
    return channel.is_on and not address.blocked and channel.reaches_a_person(address.identifier)


def is_reachable(work: Work, clinician: Clinician) -> bool:
    """Return whether a clinician is active and has at least one route that works."""
    return clinician.active and any(reaches(work, each) for each in routes_of(work, clinician))
