"""E-mail, WeCom, DingTalk, Feishu and the rest, through Apprise."""

import asyncio
import datetime as dt

from bot.channels.worker import pause_after
from bot.clinic.delivery import Outcome, Parcel
from bot.clinic.work import Clinic
from bot.store.queues import Outbox

# Apprise does not say whether a failure will pass. An open alert is queued anew at every repeat.
_TRIED_FOR = dt.timedelta(days=1)


async def carry(clinic: Clinic, parcel: Parcel) -> Outcome:
    row = parcel.row
    was_taken = await asyncio.to_thread(_notify, row)
    if was_taken:
        return Outcome("sent")
    if was_taken is None:
        return Outcome("failed", "Apprise does not understand the address")
    cause = "the service could not be reached, or refused the message"
    if row.attempts >= 10 and clinic.clock() - row.created_at > _TRIED_FOR:
        return Outcome("failed", cause)
    return Outcome("again", cause, wait=pause_after(row.attempts + 1, 30 if row.alert_id else 300))


def _notify(row: Outbox) -> bool | None:
    from apprise import Apprise, NotifyFormat, NotifyType, OverflowMode

    service = Apprise.instantiate(str(row.address))
    if service is None:
        return None
    service.overflow_mode = OverflowMode.SPLIT  # or a long summary is refused, or cut short
    return bool(
        Apprise(service).notify(
            row.payload["text"],
            row.payload["title"],
            NotifyType.WARNING if row.alert_id else NotifyType.INFO,
            body_format=NotifyFormat.TEXT,
        )
    )
