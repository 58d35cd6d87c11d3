"""Queues a failed delivery again. `still_due` then judges it, as it does any other."""

import datetime as dt
from typing import Any

from sqlmodel import col, select

from bot.clinic import people
from bot.clinic.outbox import addresses, payloads, routes, rows
from bot.clinic.outbox.destinations import AnyAddress
from bot.clinic.transaction import Work
from bot.links import hashed
from bot.store.people import Clinician, Conversation, Person, Prompt
from bot.store.queues import Outbox

KEPT_FOR = dt.timedelta(days=7)  # a failed row's words, from when it was queued


def kept_for_retry(row: Outbox) -> dict[str, Any]:
    """Return a failed row's payload with a hash of its address added, to keep for a retry.

    The address itself may be secret, so it is not kept.
    """
    return payloads.changed(row, address_hash=hashed(str(row.address)))


def failed_rows(work: Work) -> list[Outbox]:
    """Return every outbox row that has failed, whoever it is for, oldest first."""
    return work.all(select(Outbox).where(Outbox.status == "failed").order_by(col(Outbox.id)))


def clinician_for(work: Work, row: Outbox) -> Clinician | None:
    """Return the clinician to whom an outbox row is addressed, or None for anyone else's."""
    return work.first(select(Clinician).where(Clinician.person_id == row.person_id))


def hindrance(work: Work, row: Outbox) -> str | None:
    """Return why a failed row cannot be tried again, or None if it can."""
    if not row.alert_id and (not row.payload or work.now - row.created_at > KEPT_FOR):
        return "its words are no longer kept"
    if row.kind == "message" and row.screen and not _is_showing(work, row):
        return "the chat has moved on"
    return None if _address(work, row) else "its reader no longer has that address"


def retry(work: Work, row: Outbox, *, even_if_sent: bool = False) -> bool:
    """Queue a failed outbox row again, audit that and return True. Check `hindrance` first.

    If the same alert is already on its way, or has been sent since and `even_if_sent` is false, the
    row is deleted instead and False is returned.
    """
    address = _address(work, row)
    work.audit("retry", detail=f"outbox {row.id}")
    if row.alert_id and _has_copy(work, row, address, counts_sent=not even_if_sent):
        rows.drop(work, Outbox.id == row.id, Outbox.status == "failed")
        return False
    # An emptied alert is worded anew from its id.
    payload = row.payload or payloads.stored_notice(payloads.changed(row, text=""), {})
    rows.queue_again(work, row, address, payload)
    return True


def _has_copy(work: Work, row: Outbox, address: str | None, *, counts_sent: bool) -> bool:
    """Return whether another copy of this row's alert waits to go to the same reader and address.

    With `counts_sent`, a copy sent by that channel since this row was queued counts too.
    """
    serves = rows.UNSENT & (col(Outbox.address) == address)
    if counts_sent:
        serves |= col(Outbox.sent_at) >= row.created_at
    same = select(Outbox.id).where(
        Outbox.alert_id == row.alert_id,
        Outbox.person_id == row.person_id,
        Outbox.channel == row.channel,
    )
    return work.first(same.where(serves)) is not None


def _is_showing(work: Work, row: Outbox) -> bool:
    """Return whether a row's screen is still its conversation's current one."""
    conversation_id, _colon, screen = str(row.screen).partition(":")
    conversation = work.find(Conversation, int(conversation_id))
    return conversation is not None and str(conversation.state.get("screen", 0)) == screen


def _address(work: Work, row: Outbox) -> str | None:
    """Return the address to which a failed row would be sent again, or None if there is none.

    A notice goes to the clinician's present address, which may have been corrected. Anything else
    goes only where it was meant to, and only if that is still its reader's.
    """
    if row.person_id is None and not isinstance(payloads.read(row), payloads.PromptLink):
        return row.address
    clinician = clinician_for(work, row)
    if clinician and payloads.is_notice(row):
        theirs = addresses.routes_of(work, clinician)
        return next((each.identifier for each in theirs if each.channel == row.channel), None)
    meant = payloads.progress_of(row).address_hash
    found = (each for each in _addresses(work, row) if each.channel == row.channel)
    return next((e.identifier for e in found if hashed(e.identifier) == meant), None)


def _addresses(work: Work, row: Outbox) -> list[AnyAddress]:
    """Return the addresses at which a row's reader can now be reached."""
    payload = payloads.read(row)
    if isinstance(payload, payloads.PromptLink):
        prompt = work.find(Prompt, payload.prompt_id)
        return routes.open_routes(work, routes.prompted(work, prompt)) if prompt else []
    person = work.get(Person, row.person_id)
    found: list[AnyAddress] = [*addresses.open_addresses(person)]
    for conversation in people.conversations_of(work, person):
        found += routes.open_routes(work, routes.recipient_of(work, conversation))
    return found
