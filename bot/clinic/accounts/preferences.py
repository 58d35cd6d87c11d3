"""How a clinician is told of results and alerts, and who stands in for them."""

from bot.channels.notify.addresses import for_apprise, is_email, named_service
from bot.clinic import people
from bot.clinic.attention import alerts
from bot.clinic.outbox import notices
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_
from bot.settings import Settings
from bot.store.people import Clinician

_MAX_ADDRESS = 2000


def checked_address(address: str, settings: Settings | None = None) -> str:
    """E-mail, a robot or an Apprise address. A refusal does not quote it: it holds a password."""
    import apprise

    address = address.strip()
    if is_email(address):
        if settings:
            for_apprise(address, settings)  # refuses if there is no gateway
        return address
    address = named_service(address) or address
    is_one_line = len(address) <= _MAX_ADDRESS and address.isprintable()
    try:
        is_understood = is_one_line and apprise.Apprise.instantiate(address) is not None
    except (ValueError, TypeError):  # some of its services' parsers raise instead of declining
        is_understood = False
    if not is_understood:
        raise RefusedError(
            N_("That is not an Apprise address. One looks like mailtos://user:password@example.org")
        )
    return address


def set_preferences(
    work: Work,
    clinician: Clinician,
    *,
    notify_url: str | None = None,
    details_in_telegram: bool | None = None,
    details_in_notifications: bool | None = None,
    digest: bool | None = None,
    backup: str | None = None,
) -> None:
    """None leaves a setting as it is, and "" removes an address or a backup."""
    # Not even an administrator: whoever sets the address can read the results.
    if work.actor and work.actor.id != clinician.id:
        raise RefusedError(N_("You can change only your own settings."))
    if backup is not None:
        stand_in = people.clinician_called(work, backup).id if backup else None
        if stand_in == clinician.id:
            raise RefusedError(N_("A backup must be someone else."))
        is_new, clinician.backup_id = stand_in != clinician.backup_id, stand_in
        if stand_in and is_new:
            alerts.send_open_alerts(work, work.get(Clinician, stand_in))
    if notify_url is not None:
        address = checked_address(notify_url, work.settings) if notify_url else None
        _set_address(work, clinician, address)
    if details_in_telegram is not None:
        clinician.details_in_telegram = details_in_telegram
    if details_in_notifications is not None:
        clinician.details_in_notifications = details_in_notifications
    if digest is not None:
        clinician.digest = digest
    work.audit("set_preferences", detail=clinician.handle)


def _set_address(work: Work, clinician: Clinician, address: str | None) -> None:
    if address != clinician.notify_url:
        clinician.notify_url = address
        notices.readdress(work, clinician)
        alerts.send_open_alerts(work, clinician, only="apprise")
