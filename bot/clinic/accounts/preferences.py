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
        address = work.clinic.channels[NOTIFY].checked(notify_url) if notify_url else None
        _set_address(work, clinician, address)
    if phone is not None:
        _set_phone(work, clinician, phone)
    if details_in_telegram is not None:
        clinician.details_in_telegram = details_in_telegram
    if details_in_notifications is not None:
        clinician.details_in_notifications = details_in_notifications
    if digest is not None:
        clinician.digest = digest
    work.audit("set_preferences", detail=clinician.handle)


def _set_phone(work: Work, clinician: Clinician, typed: str) -> None:
    """Set or clear a clinician's mobile number, and send their waiting alerts to the new one.

    Refuses a landline or an invalid number.
    """
    phone = phones.clean_phone(typed, work.settings.region)
    if phone == clinician.phone:
        return
    if phone and not phones.takes_texts(phone):
        raise RefusedError(N_("That is a landline. Give a mobile number."))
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
