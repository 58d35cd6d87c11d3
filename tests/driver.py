"""Each thing that a person or the sender can do to a clinic, and what comes back to them.

The whole-clinic test reaches the product through these alone.
"""

import datetime as dt
import itertools
from contextlib import contextmanager
from dataclasses import dataclass

from markupsafe import Markup
from sqlmodel import select

from bot.channels.telegram import chats
from bot.channels.telegram.routing import receive, set_blocked
from bot.channels.web.chat import browser_turns
from bot.clinic import people
from bot.clinic.accounts import (
    absence,
    contact_details,
    deaths,
    merged_details,
    merging,
    patients,
    preferences,
    sessions,
    staff,
)
from bot.clinic.attention import handling
from bot.clinic.background import delivery
from bot.clinic.background.timers import run_timers
from bot.clinic.data.paper_forms import import_forms
from bot.clinic.follow_up import invitations
from bot.clinic.follow_up.assignments import assign
from bot.clinic.interviews.turns import Pressed
from bot.clinic.views import today
from bot.conversation.events import Typed
from bot.errors import RefusedError
from bot.language import Words
from bot.message import plain
from bot.spreadsheets.upload import Upload
from bot.store.people import Clinician, Patient
from bot.store.queues import Priority
from bot.store.records import Answer, Sitting
from tests.channels.web.forms import Browser, Page
from tests.ward import Ward


@dataclass
class Seen:
    text: str
    buttons: dict  # data by label
    csrf: str = ""  # of a page of the web chat


@dataclass
class Listed:
    """An alert on a clinician's Today."""

    number: int
    patient: str
    text: str
    is_acknowledged: bool
    says_reached_no_one: bool


def patient_of(code):
    """A second record of Ann's is Ann-2, and either may be the one that a merge keeps."""
    return code.partition("-")[0]


class Driver(Ward):
    def __init__(self, database_url):
        super().__init__(database_url)
        self.tokens = {}  # of each phone's browser
        self.hanging = {}  # the parcel that is on its way, by channel and address
        self.numbers = itertools.count(2)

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
                csrf = sessions.form_token(self._sign_in(work, chat, conversation))
                return history, Seen(plain(page.screen.text), buttons, csrf)
        return None

    def _sign_in(self, work, chat, conversation):
        """The phone's browser keeps its cookie for as long as that opens the chat."""
        session = sessions.find_session(work, "chat", self.tokens.get(chat, ""))
        if not (session and sessions.admits(session, conversation)):
            self.tokens[chat] = sessions.open_session(work, "chat", conversation.person_id)
        return self.tokens[chat]

    def post(self, chat, under, *, text="", data=""):
        """Send the form of the page that showed `under`. Gives the words of a refusal."""
        self.clock.advance(seconds=5)
        number, screen, _action = next(iter(under.buttons.values())).split(":", 2)
        form = {"csrf": under.csrf, "key": str(self.clock.now), "screen": screen}
        client = Browser(self, cookie=f"rehabot_chat={self.tokens[chat]}").client
        reply = client.post(
            f"/chat/{number}", data=form | {"text": text, "tap": data}, follow_redirects=False
        )
        if not reply.is_redirect:
            return Page(reply).text
        with self.work(read_only=True) as work:
            return sessions.find_session(work, "chat", self.tokens[chat]).notice

    def _conversation(self, work, chat, patient):
        own = people.conversations_of(work, chats.person_at(work, chat))
        number = people.patient_called(work, patient).id
        return next((each for each in own if each.patient_id == number), None)

    def send(self, channel, carry):
        """One round of the sender. `carry(address, seen)` gives each outcome; an edit sees None.

        The outcome "hangs" leaves the address busy until `time_out`.
        """
        busy = {address: Priority.URGENT for name, address in self.hanging if name == channel}
        with self.work(read_only=True) as work:
            parcels = delivery.next_parcels(work, channel, busy, Priority.COSMETIC, 64)
        attempts = []
        for parcel in parcels:
            outcome = parcel.instead or self._carry(parcel.row, carry)
            if outcome.status == "hangs":
                self.hanging[channel, parcel.row.address] = parcel
            else:
                attempts.append((parcel, outcome))
        self._settle(attempts)
        return [outcome.status for _parcel, outcome in attempts]

    def _carry(self, row, carry):
        buttons = dict(pair for line in row.payload.get("buttons", ()) for pair in line)
        seen = Seen(plain(Markup(row.payload.get("text", ""))), buttons)
        status = carry(row.address, seen if row.kind == "message" else None)
        return delivery.Outcome(status, at=self.clock.now, message_id=row.id)

    def _settle(self, attempts):
        if attempts:
            with self.work() as work:
                delivery.settle(work, attempts, work.now.replace(year=2000))

    def time_out(self):
        """Every call that hangs meets its deadline."""
        outcome = delivery.Outcome("again", at=self.clock.now)
        self._settle([(parcel, outcome) for parcel in self.hanging.values()])
        self.hanging.clear()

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
            return list(map(patient_of, work.all(whose.order_by(Answer.id))))

    @contextmanager
    def _as(self, handle, **options):
        with self.work(**options) as work:
            work.actor = people.clinician_called(work, handle)
            yield work

    def today(self, handle):
        """The open alerts that were raised in a chat, on whichever page of the list."""
        with self._as(handle, read_only=True) as work:
            entries = [
                today.alert_entry(work, alert)
                for alert in handling.open_alerts(work, 1000)
                if alert.conversation_id
            ]
            return [
                Listed(
                    each.alert.id,
                    patient_of(each.patient.code),
                    plain(each.concern.text(Words("en"))),
                    each.alert.acknowledged_at is not None,
                    each.has_reached_no_one,
                )
                for each in entries
            ]

    def alerts_at_the_top(self, handle, most):
        """The numbers of the first alerts on Today."""
        with self._as(handle, read_only=True) as work:
            listed = today.page_of_list(work, "alerts", Words("en"), 0, most)
            return {each.alert.id for each in listed.rows}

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

    def record_death(self, handle, patient, *, is_undone=False):
        with self._as(handle) as work:
            act = deaths.undo_death if is_undone else deaths.record_death
            act(work, people.patient_called(work, patient))

    def go_away(self, handle, cover):
        """With no cover, they come back."""
        with self._as(handle) as work:
            if cover:
                absence.go_away(work, work.actor, work.now.date() + dt.timedelta(days=7), cover)
            else:
                absence.come_back(work, work.actor)

    def deactivate(self, handle, successor):
        with self.work() as work:
            staff.deactivate(work, *(people.clinician_called(work, e) for e in (handle, successor)))

    def reactivate(self, handle):
        with self.work() as work:
            staff.reactivate(work, work.first(select(Clinician).where(Clinician.handle == handle)))

    def import_old_forms(self, patient, count):
        """PHQ-9 forms of years ago, each with a positive item 9."""
        first = dt.date(2020, 1, 1) + dt.timedelta(days=count * next(self.numbers))
        heading = ",".join(["patient", "date", *(f"phq9_{n}" for n in range(1, 10))])
        days = (first + dt.timedelta(days=n) for n in range(count))
        table = "\n".join([heading, *(f"{patient},{day},0,0,0,0,0,0,0,0,1" for day in days)])
        import_forms(self.clinic, None, "phq9", Upload("forms.csv", table.encode()))

    def enrol_again(self, handle, patient, *, has_chat):
        """Make a second record, with details of its own. Gives its ID and those details."""
        number = next(self.numbers)
        code, typed = f"{patient}-{number}", {"email": f"family{number}@example.org"}
        typed["communication"] = f"Ring relative {number}."
        self.enrol(code, handle)
        self.clock.advance(seconds=5)
        with self._as(handle) as work:
            record = people.patient_called(work, code)
            contact_details.set_details(work, record, **typed)
            if has_chat:
                invitations.redeem(work, invitations.invite(work, record, "patient").code, None)
        return code, set(typed.values())

    def merge(self, handle, kept, other):
        with self._as(handle) as work:
            merging.merge(work, *(people.patient_called(work, code).id for code in (kept, other)))

    def details_shown(self, handle, patient):
        """What the patient's page says of how to reach them."""
        with self._as(handle, read_only=True) as work:
            record = people.patient_called(work, patient)
            others = merged_details.other_values(work, record, Words("en"))
            return " ".join(map(str, [record.email, record.communication, *others]))
