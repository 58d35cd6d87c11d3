"""How a clinician is told of results and alerts, and who stands in for them."""

from sqlmodel import col

from bot import phones
from bot.clinic import people
from bot.clinic.attention import alerts
from bot.clinic.attention.staff_changes import passing_alerts_on
from bot.clinic.channel import NOTIFY
from bot.clinic.outbox import addresses, rows
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.store.people import Clinician
from bot.store.queues import Outbox


def set_preferences(
    work: Work,
    clinician: Clinician,
    *,
    notify_url: str | None = None,
    details_in_telegram: bool | None = None,
    details_in_notifications: bool | None = None,
    digest: bool | None = None,
    backup: str | None = None,
    phone: str | None = None,
) -> None:
    """Change and audit how a clinician is notified, and who their backup is.

    None leaves a setting as it is, and "" removes an address or a backup. Waiting alerts go to a
    new address or backup. Refuses any other clinician as the actor.
    """
    people.require_self(work, clinician)
    if backup is not None:
        stand_in = people.colleague_called(work, backup).id if backup else None
        if stand_in == clinician.id:
            raise RefusedError(N_("A backup must be someone else."))
        if stand_in != clinician.backup_id:
            with passing_alerts_on(work):
                clinician.backup_id = stand_in
    if notify_url is not None:
        _set_address(work, clinician, _checked_address(work, notify_url))
    if phone is not None:
        _set_phone(work, clinician, phone)
    if details_in_telegram is not None:
        clinician.details_in_telegram = details_in_telegram
    if details_in_notifications is not None:
        clinician.details_in_notifications = details_in_notifications
    if digest is not None:
        clinician.digest = digest
    work.audit("set_preferences", detail=clinician.handle)


def with_contacts(
    work: Work, clinician: Clinician, notify_url: str | None, phone: str | None
) -> Clinician:
    """Return an unsaved copy of a clinician with this address and number, for a test.

    They are read and refused as in `set_preferences`.
    """
    copy = Clinician(**clinician.model_dump())
    if notify_url is not None:
        copy.notify_url = _checked_address(work, notify_url)
    if phone is not None:
        copy.phone = _checked_phone(work, clinician, phone)
    return copy


def _checked_address(work: Work, typed: str) -> str | None:
    """Return a notification address as it is stored, None for none, or refuse it."""
    return work.clinic.channels[NOTIFY].checked(typed) if typed else None


def _checked_phone(work: Work, clinician: Clinician, typed: str) -> str | None:
    """Return a mobile number as it is stored, None for none, or refuse it."""
    phone = phones.clean_phone(typed, work.settings.region)
    if phone and phone != clinician.phone and not phones.takes_texts(phone):
        raise RefusedError(N_("That is a landline. Give a mobile number."))
    return phone


def _set_phone(work: Work, clinician: Clinician, typed: str) -> None:
    """Set or clear a clinician's mobile number, and send their waiting alerts to the new one.

    Refuses a landline or an invalid number.
    """
    phone = _checked_phone(work, clinician, typed)
    if phone == clinician.phone:
        return
    clinician.phone = phone
    for address in addresses.from_details(work, clinician, clinician.person_id):
        rows.drop(
            work,
            Outbox.person_id == clinician.person_id,
            Outbox.channel == address.channel,
            col(Outbox.alert_id).is_not(None),
            rows.UNSENT,
        )
        alerts.send_to_new_address(work, clinician, address.channel)


def _set_address(work: Work, clinician: Clinician, url: str | None) -> None:
    """Set or clear a clinician's notification address, and send their waiting alerts to it.

    Notices that have not reached the old address move to the new one. If the clinician can no
    longer be reached at all, they are held until there is another.
    """
    if url == clinician.notify_url:
        return
    clinician.notify_url = url
    address = addresses.notify_address(clinician.person_id, url or "")
    if addresses.reaches(work, address):
        rows.move_to(work, address)
    elif not addresses.is_reachable(work, clinician):
        rows.hold(work, clinician.person_id, NOTIFY)
    alerts.send_to_new_address(work, clinician, NOTIFY)
