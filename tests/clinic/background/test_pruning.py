from sqlmodel import select

from bot.channels.web.chat.receipts import Post
from bot.clinic.interviews.turns import converse
from bot.conversation.events import Typed
from bot.store.access import Receipt
from bot.store.people import Conversation, Invitation
from bot.store.queues import Inbox, Outbox
from bot.store.records import Alert, ChatLine, Note


def test_handled_copies_go_and_what_is_still_needed_stays(ward, doctor, patient):
    patient.type("I want to kill myself")
    doctor.tap("Acknowledge")
    ward.invite("P1", "caregiver")
    with ward.work() as work:
        converse(work, work.first(select(Conversation)), Typed("hello"), "web")
        Post(work, work.first(select(Conversation)), "key", "hello").give_receipt()
        for number, status in enumerate(("done", "failed", "queued")):
            times = {"received_at": work.now, "not_before": work.now}
            work.add(Inbox(update_id=number, payload="", status=status, **times))
    ward.deliver()

    ward.wait(days=2)
    assert len(ward.rows(Inbox)) == 3  # Telegram might still repeat them
    assert [each.used_at for each in ward.rows(Invitation)] == [None]
    assert ward.rows(Receipt)
    ward.wait(days=29)
    assert ward.rows(Receipt) == []
    assert [each.status for each in ward.rows(Inbox)] == ["failed", "queued"]
    assert {each.alert_id for each in ward.rows(Outbox)} == {ward.rows(Alert)[0].id}
    assert (len(ward.rows(Invitation)), bool(ward.rows(ChatLine))) == (1, True)
    ward.wait(days=60)
    assert [each.status for each in ward.rows(Inbox)] == ["queued"]
    assert ward.rows(ChatLine) == []
    assert len(ward.rows(Note)) == 2
    ward.wait(days=100)  # until then an expired link can ask for a new one
    assert ward.rows(Invitation) == []
