"""Each thing that a person or the sender can do to a clinic, and what comes back to them.

The whole-clinic test reaches the product through these alone.
"""

from contextlib import contextmanager
from dataclasses import dataclass

from markupsafe import Markup
from sqlmodel import select

from bot.channels.telegram import chats
from bot.channels.telegram.routing import receive, set_blocked
from bot.channels.web.chat import browser_turns
from bot.clinic import people
from bot.clinic.accounts import patients, preferences
from bot.clinic.attention import handling
from bot.clinic.background import delivery
from bot.clinic.background.timers import run_timers
from bot.clinic.follow_up import invitations
from bot.clinic.follow_up.assignments import assign
from bot.clinic.interviews.turns import Pressed
from bot.clinic.views import today
from bot.conversation.events import Typed
from bot.errors import RefusedError
from bot.language import Words
from bot.message import plain
from bot.store.people import Patient
from bot.store.queues import Priority
from bot.store.records import Answer, Sitting
from tests.ward import Ward


@dataclass
class Seen:
    text: str
    buttons: dict  # data by label


@dataclass
class Listed:
    """An alert on a clinician's Today."""

    number: int
    patient: str
    text: str
    is_acknowledged: bool
    says_reached_no_one: bool


class Driver(Ward):
    def telegram(self, chat, *, text=None, data=None):
        """Gives the words with which a tap was refused."""
        self.clock.advance(seconds=5)
        sent = Pressed(data, self.clock.now) if data else Typed(text, self.clock.now)
        with self.work() as work:
            return receive(work, chat, "en", sent)

    def page(self, chat, patient):
        """The web chat's history and its screen, or None if the page is refused."""
        with self.work() as work:
            if conversation := self._conversation(work, chat, patient):
                page = browser_turns.open_chat(work, conversation)
                buttons = {button.label: button.action for button in page.screen.buttons}
                history = [plain(Markup(line.html)) for line in page.lines]
                return history, Seen(plain(page.screen.text), buttons)
        return None

    def post(self, chat, patient, under, *, text=None, data=None):
        """Send a form of the page that showed `under`. Gives the words of a refusal."""
        self.clock.advance(seconds=5)
        key, screen = str(self.clock.now), next(iter(under.buttons.values()), ":").split(":")[1]
        with self.work() as work:
            if (conversation := self._conversation(work, chat, patient)) is None:
                return "No access"
            if data:
                return browser_turns.tap(work, conversation, key, data, None)
            return browser_turns.say(work, conversation, key, screen, text)

    def _conversation(self, work, chat, patient):
        own = people.conversations_of(work, chats.person_at(work, chat))
        number = people.patient_called(work, patient).id
        return next((each for each in own if each.patient_id == number), None)

    def send(self, channel, carry):
        """One round of the sender. `carry(address, seen)` gives each outcome; an edit sees None."""
        with self.work(read_only=True) as work:
            parcels = delivery.next_parcels(work, channel, {}, Priority.COSMETIC, 64)
        attempts = []
        for parcel in parcels:
            row, outcome = parcel.row, parcel.instead
            if outcome is None:
                buttons = dict(pair for line in row.payload.get("buttons", ()) for pair in line)
                seen = Seen(plain(Markup(row.payload.get("text", ""))), buttons)
                status = carry(row.address, seen if row.kind == "message" else None)
                outcome = delivery.Outcome(status, at=self.clock.now, message_id=row.id)
            attempts.append((parcel, outcome))
        if attempts:
            with self.work() as work:
                delivery.settle(work, attempts, work.now.replace(year=2000))
        return [outcome.status for _parcel, outcome in attempts]

    def pass_time(self, minutes):
        self.clock.advance(minutes=minutes)
        run_timers(self.clinic)

    def unblock(self, chat):
        with self.work() as work:
            set_blocked(work, chat, blocked=False)

    def answers(self):
        """The patient of each stored answer, in order."""
        whose = select(Patient.code).select_from(Answer).join(Sitting).join(Patient)
        with self.work(read_only=True) as work:
            return work.all(whose.order_by(Answer.id))

    @contextmanager
    def _as(self, handle, **options):
        with self.work(**options) as work:
            work.actor = people.clinician_called(work, handle)
            yield work

    def today(self, handle):
        with self._as(handle, read_only=True) as work:
            entries = [today.alert_entry(work, alert) for alert in handling.open_alerts(work)]
            return [
                Listed(
                    each.alert.id,
                    each.patient.code,
                    plain(each.concern.text(Words("en"))),
                    each.alert.acknowledged_at is not None,
                    each.has_reached_no_one,
                )
                for each in entries
            ]

    def acknowledge(self, handle, number, note=None):
        """With a note, the alert is closed too."""
        with self._as(handle) as work:
            handling.close_alert(work, number, note) if note else handling.acknowledge(work, number)

    def prefer(self, handle, **choices):
        with self._as(handle) as work:
            preferences.set_preferences(work, work.actor, **choices)

    def link_code(self, handle):
        with self._as(handle) as work:
            return invitations.invite_clinician(work, work.actor).code

    def ask(self, handle, patient, flow, role):
        """False if it was refused."""
        try:
            with self._as(handle) as work:
                assign(work, people.patient_called(work, patient), [flow], role)
        except RefusedError:
            return False
        return True

    def change_care(self, handle, action, patient, colleague=None):
        """`action` is share, unshare, hand_over, discharge or readmit."""
        with self._as(handle) as work:
            others = [people.clinician_called(work, colleague)] if colleague else []
            getattr(patients, action)(work, people.patient_called(work, patient), *others)
