"""Keeps the numbers and addresses that no patient or caregiver is written to at.

A stop belongs to the address, so it holds in every record that has it now or gets it later.
It never holds back a clinician's alerts.
"""

from sqlmodel import col, delete, select

from bot.clinic.transaction import Work
from bot.links import hashed
from bot.store.access import StopCause, StoppedAddress


def key_of(identifier: str) -> str:
    """Return the hash that stands for an address, in whichever case it was typed."""
    return hashed(identifier.lower())


def cause_of(work: Work, key: str) -> StopCause | None:
    """Return why an address is stopped, or None if it is not."""
    stop = work.first(select(StoppedAddress).where(StoppedAddress.address_hash == key))
    return stop.cause if stop else None


def stop(work: Work, key: str, cause: StopCause) -> None:
    """Stop an address. What its holder has said outranks a clinician's choice."""
    if cause == "not_for_me":
        lift(work, key)
    if cause_of(work, key) is None:
        work.add(StoppedAddress(address_hash=key, cause=cause))


def lift(work: Work, key: str) -> None:
    """Let an address be written to again."""
    work.session.exec(delete(StoppedAddress).where(col(StoppedAddress.address_hash) == key))
