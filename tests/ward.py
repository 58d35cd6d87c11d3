"""A clinic on a real database, with a fake clock and phones that read its outbox.

Each action opens a transaction of its own, so every test is also a test of a restart.
"""

import datetime as dt
import re
from dataclasses import dataclass

from markupsafe import Markup
from sqlmodel import select

from bot.app import WiredClinic
from bot.channels.telegram.routing import receive
from bot.clinic import people
from bot.clinic.background.still_due import as_delivered
from bot.clinic.background.timers import run_timers
from bot.clinic.follow_up import invitations
from bot.clinic.follow_up.assignments import assign
from bot.clinic.interviews.turns import Pressed
from bot.clinic.results import results_where
from bot.conversation.events import Typed
from bot.message import plain
from bot.settings import Settings
from bot.store.database import open_database
from bot.store.queues import Outbox

START = dt.datetime(2026, 3, 5, 2, 0, tzinfo=dt.UTC)  # ten in the morning in Shanghai
USUAL = {"region": "CN", "telegram_bot_token": "1:stand-in"}


class Clock:
    def __init__(self, now=START):
        self.now = now

    def __call__(self):
        return self.now

    def advance(self, **period):
        self.now += dt.timedelta(**period)


@dataclass
class Shown:
    html: str
    buttons: list  # rows of [label, data]
    screen: str | None
    at: dt.datetime

    @property
    def text(self):
        return plain(Markup(self.html))

    @property
    def labels(self):
        return [label for row in self.buttons for label, _data in row]

    @property
    def actions(self):
        return [data for row in self.buttons for _label, data in row]

    def data(self, label):
        """Of the button with this label, or else the first whose label begins with this word."""
        pairs = [pair for row in self.buttons for pair in row]
        found = [data for text, data in pairs if text == label]
        found += [data for text, data in pairs if text.startswith(f"{label} ")]
        assert found, f"no button {label!r} among {self.labels} under {self.text!r}"
        return found[0]


class Phone:
    def __init__(self, ward, chat_id, language=None):
        self.ward, self.chat_id, self.language = ward, chat_id, language
        self.shown = []
        self.files = []  # the outbox rows of charts and files
        self.toast = None

    @property
    def texts(self):
        return [message.text for message in self.shown]

    @property
    def everything(self):
        return "\n".join(self.texts)

    @property
    def screen(self):
        return next(message for message in reversed(self.shown) if message.buttons)

    def send(self, sent):
        self.ward.clock.advance(seconds=5)
        with self.ward.work() as work:
            self.toast = receive(work, self.chat_id, self.language, sent)
        self.ward.deliver()
        return self

    def type(self, *texts):
        for text in texts:
            self.send(Typed(text))
        return self

    def press(self, data):
        return self.send(Pressed(data, self.ward.clock.now + dt.timedelta(seconds=5)))

    def tap(self, *labels):
        for label in labels:
            self.press(self.screen.data(str(label)))
        return self

    def details(self):
        """Tap Details under the newest summary, and give the text that comes."""
        summary = next(each for each in reversed(self.shown) if "d:details:" in str(each.actions))
        return self.press(summary.actions[0]).texts[-1]

    def forward(self):
        return self.tap(self.screen.labels[0])

    def agree(self):
        return self.press(next(data for data in self.screen.actions if data.endswith(":agree")))

    @property
    def is_at_question(self):
        return any(re.search(":(a|tick):", data) for row in self.screen.buttons for _, data in row)

    def to_question(self):
        while not self.is_at_question:
            self.forward()
        return self

    def answer(self, *labels):
        """Tap these answers, going the usual way forward between them."""
        for label in labels:
            self.to_question().tap(label)
        return self

    def finish(self):
        """Go the usual way forward until the interview has ended."""
        while self.shown[-1].buttons:
            self.forward()
        return self


class Ward:
    def __init__(self, database_url, **settings):
        self.clock = Clock()
        self.settings = Settings(database_url=database_url, **{**USUAL, **settings})
        self.phones = {}
        self.clinic = None
        self.restart()

    def restart(self, **settings):
        self.close()
        self.settings = self.settings.model_copy(update=settings)
        engine = open_database(self.settings.database_url.get_secret_value())
        self.clinic = WiredClinic(self.settings, engine, self.clock)

    def close(self):
        if self.clinic:
            self.clinic.engine.dispose()

    def work(self, **options):
        return self.clinic.work(**options)

    def rows(self, table, *conditions):
        with self.work(read_only=True) as work:
            return work.all(select(table).where(*conditions).order_by(table.id))

    def results(self):
        with self.work(read_only=True) as work:
            return results_where(work)

    def phone(self, language=None):
        chat_id = 5_000_000_001 + len(self.phones)
        return self.phones.setdefault(chat_id, Phone(self, chat_id, language))

    def deliver(self):
        """Show each phone what is queued for it, as the sender would."""
        with self.work() as work:
            queued = select(Outbox).where(Outbox.status == "queued", Outbox.channel == "telegram")
            for row in work.all(queued.where(Outbox.not_before <= work.now).order_by(Outbox.id)):
                due = as_delivered(work, row)
                if due is None:
                    work.session.delete(row)
                    continue
                if isinstance(due, dt.datetime):
                    row.not_before = due
                    continue
                row.payload = due
                row.status, row.sent_at = "sent", work.now
                phone = self.phones[int(row.address)]
                if row.kind == "message":
                    text, buttons = row.payload["text"], row.payload["buttons"]
                    phone.shown.append(Shown(text, buttons, row.screen, work.now))
                elif row.kind == "edit":
                    for shown in (each for each in phone.shown if each.screen == row.screen):
                        shown.html, shown.buttons = row.payload["text"], row.payload["buttons"]
                else:
                    phone.files.append(row)

    def wait(self, **period):
        self.clock.advance(**period)
        run_timers(self.clinic)
        self.deliver()

    def add_clinician(self, handle="doctor", language="en", **more):
        """Gives the code that links their Telegram."""
        with self.work() as work:
            clinician = people.add_clinician(work, handle, language, **more)
            return invitations.invite_clinician(work, clinician).code

    def clinician(self, handle="doctor", language="en", **more):
        phone = self.phone().type(f"/start {self.add_clinician(handle, language, **more)}")
        phone.shown.clear()
        return phone

    def enrol(self, code="P1", clinician="doctor", language="en", name="", **more):
        with self.work() as work:
            own = people.clinician_called(work, clinician)
            return people.enrol(work, code, own, language, name, **more)

    def invite(self, code="P1", role="patient"):
        with self.work() as work:
            return invitations.invite(work, people.patient_called(work, code), role).code

    def join(self, code="P1", role="patient", phone=None):
        """A phone that has taken an invitation, and agreed."""
        return (phone or self.phone()).type(f"/start {self.invite(code, role)}").agree()

    def assign(self, code, *flows, role=None):
        with self.work() as work:
            assign(work, people.patient_called(work, code), list(flows), role)
        self.deliver()
