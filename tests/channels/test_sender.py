"""A leader that has been silent may have been replaced."""

import asyncio
import time

from bot.channels.pace import Unpaced
from bot.channels.sender import Sender
from bot.clinic.background.delivery import Outcome
from bot.store import coordination
from bot.store.queues import Outbox
from tests.telegram.phone import eventually


async def test_after_a_silence_it_neither_sends_nor_records_until_it_is_sure(ward, doctor):
    carried = []

    def confirm_lead(seconds_ago):
        at = time.monotonic() - seconds_ago, time.time() - seconds_ago
        coordination._confirmed_at[ward.clinic.engine] = at

    async def carry(parcel):
        carried.append(parcel.row.id)
        confirm_lead(11)
        return Outcome("sent")

    def queued():
        return ward.rows(Outbox, Outbox.status == "queued")

    ward.deliver = lambda: None
    doctor.type("/help")
    [row] = queued()
    sender = Sender(ward.clinic, "telegram", carry, Unpaced(), 1)
    confirm_lead(11)
    await sender._dispatch()
    await asyncio.sleep(0.01)
    assert (len(sender.errands), carried) == (1, [])
    confirm_lead(0)
    await asyncio.to_thread(eventually, lambda: sender._attempts)
    await sender._record()
    assert carried == [row.id] == [each.id for each in queued()]
    confirm_lead(0)
    await sender._record()
    assert not queued()
