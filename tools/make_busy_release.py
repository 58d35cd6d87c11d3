"""Writes a fictional clinic that a release left in mid-work, for `test_busy_release.py`.

It has half-done interviews, an update that was never handled, and every kind of queued message.
The release's own code must make it, so run it on a checkout of that commit:

    PYTHONPATH=CHECKOUT python tools/make_busy_release.py COMMIT
"""

import datetime as dt
import gzip
import json
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from pydantic import SecretStr
from sqlmodel import select

from bot.channels.telegram.updates import inbox_row
from bot.clinic import people
from bot.clinic.accounts import absence, contact_details
from bot.clinic.accounts.preferences import set_preferences
from bot.clinic.attention import seen
from bot.clinic.background.delivery import Outcome, Parcel, settle
from bot.clinic.follow_up import clinician_replies, invitation_messages, schedules
from bot.clinic.outbox.routes import Recipient
from bot.store.backups import back_up
from bot.store.queue_order import add_updates
from bot.store.queues import Outbox
from bot.store.records import Interview
from tests.channels.wechat.conftest import Account
from tests.ward import Ward
from tests.wechat.stand_in import StandIn
from tools.make_release import facts

RELEASED = Path(__file__).parent.parent / "tests" / "store" / "released"
NO_GATEWAY = SecretStr("json://127.0.0.1:1/?:to={to}")


class _Clinic(Ward):
    """A ward that can leave some people's messages in the outbox."""

    def __init__(self, database_url):
        super().__init__(database_url, sms_url=NO_GATEWAY, mail_url=NO_GATEWAY)
        self.named, self.browsers, self.held = {}, {}, set()

    def hold(self, *names):
        self.held |= {str(self.named[name].chat_id) for name in names}

    def deliver(self):
        self._move_held("queued", "waiting")
        super().deliver()
        self._move_held("waiting", "queued")

    def _move_held(self, old, new):
        with self.work() as work:
            theirs = select(Outbox).where(Outbox.address.in_(self.held), Outbox.status == old)
            for row in work.all(theirs):
                row.status = new

    def admit(self, code, *flows, clinician="doctor"):
        """Return the phone of a new patient, who has joined and has these flows to answer."""
        self.enrol(code, clinician)
        self.named[code] = self.join(code)
        if flows:
            self.assign(code, *flows)
        return self.named[code]

    def contact(self, code, **details):
        with self.work() as work:
            contact_details.set_details(work, people.patient_called(work, code), **details)

    def reply(self, code, text):
        with self.work() as work:
            work.actor = people.clinician_called(work, "doctor")
            [conversation] = people.respondents_of(work, people.patient_called(work, code))
            clinician_replies.send(work, conversation, text)


def _add_staff(ward):
    for handle in ("doctor", "head", "reader", "away"):
        ward.named[handle] = ward.clinician(handle)
    ward.add_clinician("unlinked")
    with ward.work() as work:
        set_preferences(
            work,
            people.clinician_called(work, "doctor"),
            backup="head",
            notify_url="wecombot://FICTIONAL",
            phone="139 0013 9000",
            details_in_telegram=True,
        )
        set_preferences(work, people.clinician_called(work, "reader"), digest=True)


def _leave_yesterdays_work(ward):
    """Queue a digest and an escalated message, which take a day to fall due."""
    ward.admit("DIGEST", "sleep", clinician="reader").answer(2).finish()
    ward.admit("IGNORED").type("When is my next visit?")
    ward.admit("CHART", "pain").answer(2).finish()
    ward.wait(hours=1)
    ward.hold("head", "reader")
    ward.wait(hours=23)


def _begin_interviews(ward, account):
    ward.admit("TG-ITEM9", "phq9").answer(1, 2, 1, 2, 0, 0, 1, 2)
    ward.admit("TG-SAFETY", "phq9").answer(3, 3, 2, 2, 1, 1, 0, 0, 1)
    ward.admit("INBOX", "pain").to_question()
    for code, answers in (("WEB-ITEM9", [0, 1, 0, 1, 0, 1, 0, 1]), ("WEB-SAFETY", [2] * 9)):
        ward.enrol(code)
        ward.assign(code, "phq9")
        browser = ward.browsers[code] = account.outside().join(code)
        browser.to_question()
        browser.tap(*answers)


def _queue_for_clinicians(ward):
    ward.hold("doctor")
    ward.assign("CHART", "pain")
    ward.named["CHART"].answer(9).finish()
    ward.admit("NOTE").type("The new splint rubs")
    ward.admit("WAITING", "sleep", clinician="unlinked").answer(4).finish()
    ward.wait(minutes=15)
    with ward.work() as work:
        away = people.clinician_called(work, "away")
        absence.go_away(work, away, work.now.date() + dt.timedelta(days=7), "head")


def _queue_in_telegram(ward):
    for code in ("DANGER", "REPLY", "FILE", "BARE"):
        ward.admit(code)
    ward.admit("SCREEN", "fss").answer(7, 6)
    ward.admit("READ", "emotion").answer(1).finish()
    calendar = ward.admit("CALENDAR")
    with ward.work() as work:
        schedules.repeat(work, people.patient_called(work, "CALENDAR"), ["sleep"], "2w")
    ward.deliver()
    calendar.answer(3)
    ward.hold("DANGER", "REPLY", "FILE", "BARE", "SCREEN", "READ", "CALENDAR")
    calendar.forward()
    ward.named["DANGER"].type("I want to kill myself")
    ward.named["FILE"].type("/mydata")
    ward.named["SCREEN"].tap(5)
    ward.reply("REPLY", "Please stop the tablets today")
    ward.reply("BARE", "Telegram refused this once")
    with ward.work() as work:
        read = people.patient_called(work, "READ")
        seen.open_interview(work, work.first(select(Interview.id).filter_by(patient_id=read.id)))
    row = ward.rows(Outbox, Outbox.address == str(ward.named["BARE"].chat_id))[-1]
    _settle(ward, row, Outcome("again", "refused", payload=row.payload | {"bare": True}))


def _queue_links(ward, account):
    for code in ("PROMPT", "REPLY-LINK", "INVITED", "MAILED", "REFUSED", "WECHAT"):
        ward.enrol(code)
    for code in ("PROMPT", "REPLY-LINK"):
        account.outside().join(code)
    account.browser("o-fictional").join("WECHAT")
    for number, code in enumerate(("PROMPT", "REPLY-LINK", "INVITED", "REFUSED")):
        ward.contact(code, phone=f"138 0013 800{number}")
    ward.contact("MAILED", email="patient@example.org")
    ward.wait(minutes=20)
    for code in ("PROMPT", "WECHAT"):
        ward.assign(code, "pain")
    ward.reply("REPLY-LINK", "See you on Monday")
    with ward.work() as work:
        for code in ("INVITED", "MAILED", "REFUSED"):
            invitation_messages.send(work, Recipient(people.patient_called(work, code)))
    _settle(ward, ward.rows(Outbox)[-1], Outcome("failed", "the gateway refused it"))


def _settle(ward, row, outcome):
    with ward.work() as work:
        settle(work, [(Parcel(row, []), outcome)], work.now)


def _leave_update(ward):
    chat = {"id": ward.named["INBOX"].chat_id, "type": "private"}
    sender = {"id": chat["id"], "is_bot": False, "first_name": "Fictional"}
    sent = {"message_id": 1, "date": int(ward.clock.now.timestamp()), "text": "6"}
    update = {"update_id": 1, "message": sent | {"chat": chat, "from": sender}}
    with ward.work() as work:
        add_updates(work.session, [inbox_row(update, work.now)])


def _number_sent_messages(ward):
    """Give them the numbers that Telegram would have, by which an edit finds its message."""
    with ward.work() as work:
        for row in work.all(select(Outbox).filter_by(status="sent", kind="message")):
            row.message_id = row.id


def _left_open(ward):
    """Return what stands on people's screens."""
    buttons = {
        code: {label: data for row in ward.named[code].screen.buttons for label, data in row}
        for code in ("TG-ITEM9", "TG-SAFETY")
    }
    pages = {
        code: {
            "cookie": browser.client.cookies["rehabot_chat"],
            "buttons": {
                each.text.strip(): [each.form.action, each.form.fields | each.sends]
                for each in browser.page.buttons
            },
        }
        for code, browser in ward.browsers.items()
    }
    chats = {name: phone.chat_id for name, phone in ward.named.items()}
    return {"now": ward.clock.now.isoformat(), "chats": chats, "buttons": buttons, "pages": pages}


def main(name):
    with tempfile.TemporaryDirectory() as folder:
        ward = _Clinic(f"sqlite:///{folder}/clinic.db")
        _add_staff(ward)
        with StandIn(lambda: ward.clock().timestamp()) as wechat:
            account = Account(ward, wechat)
            _leave_yesterdays_work(ward)
            _queue_for_clinicians(ward)
            _queue_links(ward, account)
            _begin_interviews(ward, account)
            _queue_in_telegram(ward)
            _leave_update(ward)
        _number_sent_messages(ward)
        expected = facts(ward) | _left_open(ward)
        backup = Path(folder, "backup.db")
        back_up(ward.clinic.engine, backup, lambda *_done: None)
        packed = gzip.compress(backup.read_bytes(), mtime=0)
        ward.close()
        with closing(sqlite3.connect(f"{folder}/clinic.db")) as connection:
            dump = "\n".join(connection.iterdump())
    (RELEASED / f"{name}.dump").write_text(dump + "\n", encoding="utf-8")
    (RELEASED / f"{name}.json").write_text(json.dumps(expected) + "\n", encoding="utf-8")
    (RELEASED / f"{name}.backup.gz").write_bytes(packed)


if __name__ == "__main__":
    main(sys.argv[1])
