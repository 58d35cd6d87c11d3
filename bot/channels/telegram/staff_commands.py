"""What a clinician can do in Telegram: see patients and alerts, enrol, invite, assign, assess."""

import datetime as dt
import re
from collections.abc import Callable
from dataclasses import replace
from urllib.parse import urlencode

from markupsafe import Markup
from sqlmodel import col, func, select

from bot.channels.telegram import chats
from bot.channels.telegram.staff_replies import Replying
from bot.channels.telegram.staff_results import Results
from bot.channels.telegram.staff_worklist import send_worklist
from bot.clinic import people
from bot.clinic.accounts import similar_ids
from bot.clinic.accounts.merged_records import present_id
from bot.clinic.alert_news import news_of, revision_of
from bot.clinic.attention import alerts, handling
from bot.clinic.follow_up import invitations, protocol_runs, schedules
from bot.clinic.follow_up.assignments import assess, assign, first_to_ask
from bot.clinic.follow_up.default_plan import start_default
from bot.clinic.interviews.focus import addressee_of, alert_to_close, has_live_prompt, set_prompt
from bot.clinic.interviews.turns import Pressed
from bot.clinic.outbox import notices
from bot.clinic.transaction import Work
from bot.conversation.asking import BUTTON_WIDTH, rows
from bot.conversation.engine import parse_command
from bot.conversation.events import Attachment, Edited, Typed
from bot.errors import RefusedError
from bot.instruments.item import Role
from bot.instruments.model import Battery
from bot.language import LANGUAGES, N_, Words
from bot.message import (
    Keyboard,
    Message,
    bold,
    lines,
    paragraphs,
    read_staff_button,
    shorten,
    staff_button,
)
from bot.store.people import Clinician, Patient, Person
from bot.store.records import Alert

# Each command with its description, for the help text and Telegram's menu.
STAFF_MENU = {
    "today": N_("Who needs me today"),
    "patients": N_("List or search your patients"),
    "alerts": N_("Open alerts"),
    "message": N_("Write to a patient or caregiver"),
    "enrol": N_("Enrol a patient"),
    "invite": N_("Invite a patient or caregiver"),
    "assign": N_("Ask a patient for answers"),
    "latest": N_("A patient’s latest results"),
    "assess": N_("Assess a patient yourself"),
}
STAFF_COMMAND_NAMES = {*STAFF_MENU, "enroll"}
_NEEDS_DISCHARGE = N_(
    "This protocol counts from the day of discharge. Give it like this: {command}"
)
_NEEDS_STROKE = N_("This protocol counts from the day of the stroke. Give it like this: {command}")
_PAGE = 10
_ALL_ALERTS = "/console/lists/alerts"
_BUTTON_BYTES = 64  # of data, which is Telegram's limit


class StaffCommands:
    """Handles a clinician's commands, buttons and replies to prompts.

    Buttons carry `d:ACTION:ID[:DETAIL]`. A command names the patient by code instead.
    """

    def __init__(self, work: Work, person: Person) -> None:
        """Serve the clinician who is the actor of `work`, which must have one, in this chat."""
        assert work.actor is not None
        self.work = work
        self.person = person
        self.clinician = work.actor
        self.chat = chats.chat_with(person)
        self._replying = Replying(work, person)
        self._results = Results(work, person)
        self._for_patient: dict[str, Callable[[Patient, list[str]], None]] = {
            "patient": self._card,
            "invite": self._invite,
            "assign": self._assign,
            "latest": self._results.latest,
            "pdf": self._results.pdf,
            "assess": self._assess,
            "message": self._replying.by_button,
        }

    @property
    def words(self) -> Words:
        """The words of the language of the clinician's chat."""
        return Words(self.person.language)

    def receive(self, sent: Pressed | Typed | Edited | Attachment) -> str | None:
        """Act on one input from the clinician, and return the toast for a tap, if it has one.

        A command, a tap or a reply uses up the chat's prompt. A refused action is undone and its
        reason is sent, and a refused reply may be typed again.
        """
        if self.clinician.is_observer:
            self.welcome()
            return None
        is_live = has_live_prompt(self.work, self.chat)
        is_reply = isinstance(sent, Typed) and not parse_command(sent.text)
        prompt = self.chat.prompt
        self.chat.prompt = None
        try:
            with self.work.session.begin_nested():
                if isinstance(sent, Pressed):
                    return self._pressed(sent.data)
                if prompt and is_reply and not is_live:
                    self._lapsed(prompt)
                elif isinstance(sent, Typed) and is_reply and (to := addressee_of(prompt)):
                    self._replying.send(to, sent.text)
                elif isinstance(sent, Typed):
                    self._typed(sent.text, prompt)
                else:
                    self.chat.prompt = prompt
                    self._say(self.words.html("I can only read text and buttons."))
        except RefusedError as error:
            self.chat.prompt = prompt if is_reply and is_live else None
            self._say(lines([self.words.refusal(error)]))
        return None

    def _say(self, text: Markup, keyboard: Keyboard = (), patient: Patient | None = None) -> None:
        """Queue a message for the clinician's chat, marked with the patient whom it is about."""
        chats.tell(
            self.work,
            self.person,
            Message(text, keyboard),
            patient_id=patient.id if patient else None,
        )

    def _show(self, notice: notices.Notice) -> None:
        """Send the clinician a notice, with as much detail as they allow in Telegram."""
        message = chats.for_telegram(self.work, self.clinician, notice)
        chats.tell(self.work, self.person, message, patient_id=notice.patient_id)

    def welcome(self) -> None:
        """Greet the clinician, and list the commands. An observer has none, and is told so."""
        _ = self.words
        if self.clinician.is_observer:
            self._say(lines([_(people.ONLY_OBSERVES), self.work.settings.link("/console")]))
            return
        greeting = _.html(
            "Hello, **{name}**. Your patients’ results and alerts come to this chat.",
            name=self.clinician.title,
        )
        menu = [f"/{name} · {_(purpose)}" for name, purpose in STAFF_MENU.items()]
        example = _("For example: /enrol P001, then /assign P001 checkin")
        self._say(paragraphs(greeting, lines([*menu, "/language · 语言 Language"]), example))

    def _lapsed(self, prompt: str) -> None:
        """Tell the clinician that a reply to an expired prompt was not taken, and how to go on."""
        to = addressee_of(prompt)
        if to:
            self._replying.lapsed(to)
            return
        _ = self.words
        text = _.html("That was **not saved**: time has passed or something new came in meanwhile.")
        number = alert_to_close(prompt)
        if number is None:
            self._say(lines([text, _("To enrol a patient, send /enrol.")]))
            return
        self._say(text)
        alert = handling.alert_numbered(self.work, number)
        if alert.closed_at is None:
            self._say_of(alert, _.html("This earlier alert is **still open**."), has_button=True)

    def _say_of(self, alert: Alert, text: Markup, *, has_button: bool = False) -> None:
        """Send words about an alert, headed by its patient, or by its link if names are hidden."""
        notice = alerts.alert_notice(self.work, alert, self.words)
        patient = self.work.get(Patient, alert.patient_id)
        page = self.work.settings.web_url + notice.path
        about = bold(patient.title) if self.clinician.details_in_telegram else page
        self._say(lines([about, text]), notice.keyboard if has_button else (), patient)

    def _typed(self, text: str, prompt: str | None) -> None:
        """Carry out a typed command or the reply to a prompt, or else show the help."""
        name, rest = parse_command(text) or (prompt or "help", text)
        if name in ("enrol", "enroll"):
            self._enrol(rest)
        elif number := alert_to_close(name):
            self._close(number, rest, "".join(name.split(":")[2:]))
        elif name == "message" and rest:
            self._replying.by_command(rest)
        elif name in self._for_patient and rest:
            code, *details = rest.split()
            self._for_patient[name](people.patient_called(self.work, code), details)
        elif name in (*self._for_patient, "patients"):
            self._patients(name if name != "patients" else "patient", 0, rest)
        elif name == "today":
            send_worklist(self.work, self.person)
        elif name == "alerts":
            self._alerts()
        elif name == "language":
            buttons = [
                staff_button(label, "language", 0, code) for code, label in LANGUAGES.items()
            ]
            self._say(lines(["语言 Language"]), rows(buttons, 1))
        else:
            self.welcome()

    def _pressed(self, data: str) -> str | None:
        """Carry out a staff button's action, and return any toast. Refuse an unknown action."""
        action, number, details = read_staff_button(data)
        by_number: dict[str, Callable[[int], str | None]] = {
            "details": self._results.details,
            "seen": self._results.mark_seen,
            "reply": self._replying.to_message,
            "reply_alert": self._replying.to_alert,
            "handled": self._replying.mark_handled,
            "acknowledge": self._acknowledge,
            "close": self._ask_closing_note,
        }
        if action in by_number:
            return by_number[action](number)
        if action in self._for_patient:
            patient = people.patient_numbered(self.work, present_id(self.work, number))
            self._for_patient[action](patient, details)
        elif action == "page" and details and details[0] in self._for_patient:
            self._patients(details[0], number, ":".join(details[1:]))
        elif action == "alerts" and details and re.fullmatch("[0-9]", details[0]):
            self._alerts(handling.AlertPlace(int(details[0]), number))
        elif action == "language" and details and details[0] in LANGUAGES:
            self.person.language = details[0]
            self.welcome()
        else:
            raise RefusedError(N_("That button no longer works."))
        return None

    def _patients(self, action: str, after: int, search: str) -> None:
        """Send a page of the clinician's matching patients as buttons for `action`, and audit it.

        Discharged patients are left out. `after` is the last id on the page before, or 0.
        """
        _ = self.words
        query = select(Patient).where(
            people.visible(self.work),
            people.matching(search),
            col(Patient.discharged_at).is_(None),
        )
        total = self.work.first(select(func.count()).select_from(query.subquery()))
        query = query.where(Patient.id < after) if after else query
        found = self.work.all(query.order_by(col(Patient.id).desc()).limit(_PAGE + 1))
        if not found:
            self._say(_.html("No patient found. To add one, send /enrol."))
            return
        page = found[:_PAGE]
        buttons = [staff_button(shorten(p.title, BUTTON_WIDTH), action, p.id) for p in page]
        footer = (
            [_("Showing {n} of {total}.", n=len(page), total=total)] if total != len(page) else []
        )
        if len(found) > _PAGE:
            more = staff_button(_("More"), "page", page[-1].id, action, *filter(None, [search]))
            if len(more.action.encode()) <= _BUTTON_BYTES:
                buttons.append(more)
            else:
                footer.append(
                    self.work.settings.link(f"/console/patients?{urlencode({'q': search})}")
                )
            footer.append(_("To search, send /patients and part of a name or ID."))
        self.work.audit("list_patients")
        text = lines([_.html("**Your patients**"), *(patient.title for patient in page)])
        self._say(paragraphs(text, lines(footer)), rows(buttons, 1))

    def _card(self, patient: Patient, _details: list[str]) -> None:
        """Show a patient's name with a button for each action."""
        _ = self.words
        buttons = [
            staff_button(_("Latest result"), "latest", patient.id),
            staff_button(_("Ask for answers"), "assign", patient.id),
            staff_button(_("Assess"), "assess", patient.id),
            staff_button(_("Write a message"), "message", patient.id),
            staff_button(_("Invite the patient"), "invite", patient.id),
            staff_button(_("Invite a caregiver"), "invite", patient.id, "caregiver"),
        ]
        self._say(bold(patient.title), rows(buttons, 1), patient)

    def _enrol(self, line: str) -> None:
        """Enrol the patient in "ID [name]", or ask for the ID if the line is empty.

        The clinician is sent the invitation, the patient's buttons, and a warning of similar IDs.
        """
        if not line.strip():
            set_prompt(self.work, self.chat, "enrol")
            self._say(self.words.html("Type the patient’s **ID**, then their name if you wish."))
            return
        code, *name = line.split()
        patient = people.enrol(
            self.work, code, self.clinician, self.person.language, " ".join(name)
        )
        plan = start_default(self.work, patient)
        self._invite(patient, [])
        self._card(patient, [])
        if plan:
            title = plan.title.to(self.words.language)
            self._say(self.words.html("Started the plan: {name}", name=title), patient=patient)
        for new, other in similar_ids.similar_pairs(self.work, [patient.code]):
            warning = self.words(similar_ids.WARNING, code=new, other=other)
            self._say(bold(warning), patient=patient)

    def _invite(self, patient: Patient, details: list[str]) -> None:
        """Make a patient's or caregiver's invitation, and send the clinician its links and QR code.

        `details` is empty or names the role. Anything else is refused.
        """
        _ = self.words
        if details not in ([], ["patient"], ["caregiver"]):
            raise RefusedError(N_("Send /invite ID, or /invite ID caregiver."))
        role: Role = "caregiver" if details == ["caregiver"] else "patient"
        invited = invitations.invite(self.work, patient, role)
        heading = (
            _.html("Invitation for **{patient}**", patient=patient.title)
            if role == "patient"
            else _.html("Invitation for a caregiver of **{patient}**", patient=patient.title)
        )
        until = _.moment(invited.expires_at, self.work.settings.zone)
        # A link to this machine's own address is of no use on a phone.
        web_link = invited.web_link if self.work.settings.public_url else None
        links = [invited.telegram_link or f"/start {invited.code}", web_link]
        validity = _("Pass it on. It works once, until {time}.", time=until)
        self._say(lines([heading, *links, validity]), patient=patient)
        link = invited.telegram_link or web_link
        if link:
            picture = invitations.qr_code(link)
            chats.send_file(self.work, self.person, "invitation.png", picture, patient.id)

    def _choose_flow(self, patient: Patient, action: str, role: Role) -> None:
        """Ask which questionnaire to use, with a button for each that suits the role."""
        library = self.work.clinic.library
        language = self.person.language
        flows = sorted(library.all(), key=lambda flow: not isinstance(flow, Battery))
        buttons = [
            staff_button(
                shorten((flow.title if isinstance(flow, Battery) else flow.name).to(language), 32),
                action,
                patient.id,
                flow.id,
            )
            for flow in flows
            if all(each.is_for(role) for each in library.instruments([flow.id]))
        ]
        if action == "assign":
            buttons += [
                staff_button(shorten(each.title.to(language), 32), action, patient.id, each.id)
                for each in schedules.protocols(self.work).values()
                if each.id not in library.paths
            ]
        text = self.words.html("Which questionnaire for **{patient}**?", patient=patient.title)
        self._say(text, rows(buttons, 1), patient)

    def _assign(self, patient: Patient, flows: list[str]) -> None:
        """Assign questionnaires once or repeatedly, or a protocol. Ask which if none is named."""
        if not flows:
            self._choose_flow(patient, "assign", "patient")
            return
        _ = self.words
        text = _.html("Assigned to **{patient}**.", patient=patient.title)
        names, *period = re.split(r"(?i) (?:every\b|每)", " ".join(flows), maxsplit=1)
        first = flows[0].lower()
        if first not in self.work.clinic.library.paths and first in schedules.protocols(self.work):
            started = self._start_protocol(patient, first, " ".join(flows[1:]))
            if started.next_on:
                text = lines([text, _("Next on {date}.", date=_.date(started.next_on))])
            text = lines([text, *started.notes(_)])
        elif period:
            schedule = schedules.repeat(self.work, patient, names.split(), period[0])
            text = lines([text, _("Next on {date}.", date=_.date(schedule.next_on))])
        else:
            assign(self.work, patient, flows)
        if not first_to_ask(self.work, patient, None):
            text = lines([text, _("No one is taking part for them just now, so it will wait.")])
        self._say(text, patient=patient)

    def _start_protocol(self, patient: Patient, name: str, typed_day: str) -> protocol_runs.Started:
        """Start a protocol from the day on record, or from a typed day, which is then stored.

        The typed day is that of the stroke if the protocol counts from that and not from discharge,
        and otherwise that of discharge. Refuses a malformed day, and a protocol with no day to
        count from.
        """
        protocol = schedules.protocols(self.work)[name]
        starts = {each.counts_from for each in protocol.parts()}
        is_from_stroke = "stroke" in starts and "discharge" not in starts
        try:
            day = dt.date.fromisoformat(typed_day) if typed_day else None
        except ValueError:
            raise RefusedError(N_("Write the date like 2026-03-05.")) from None
        try:
            if is_from_stroke:
                return protocol_runs.start_protocol(self.work, patient, name, stroke=day)
            return protocol_runs.start_protocol(self.work, patient, name, discharged=day)
        except protocol_runs.NoStartError:
            if protocol.parts()[0].counts_from == "admission":
                raise
            asking = _NEEDS_STROKE if is_from_stroke else _NEEDS_DISCHARGE
            command = f"/assign {patient.code} {name} 2026-03-05"
            raise RefusedError(asking, command=command) from None

    def _assess(self, patient: Patient, flows: list[str]) -> None:
        """Start the clinician's own assessment, or ask which questionnaire if none is named."""
        if flows:
            assess(self.work, patient, flows, "telegram")
        else:
            self._choose_flow(patient, "assess", "clinician")

    def _alerts(self, after: handling.AlertPlace | None = None) -> None:
        """Send a page of open alerts, without routine flags, and audit the viewing of each.

        The page begins after the place `after`, not at a count, since earlier alerts may close.
        """
        _ = self.words
        places = handling.open_alert_places(self.work, with_flags=False)
        if not places:
            self._say(_.html("No urgent alert is open."))
            return
        rest = [each for each in places if after is None or each > after]
        page = rest[:_PAGE]
        for place in page:
            alert = self.work.get(Alert, place.alert_id)
            self.work.audit("view_alert", self.work.get(Patient, alert.patient_id), str(alert.id))
            self._show(alerts.alert_notice(self.work, alert, _))
        if len(page) == len(places):
            return
        count = _(
            "Open alerts: {total}. Still to show: {n}.", total=len(places), n=len(rest) - len(page)
        )
        keyboard: Keyboard = ()
        if len(rest) > _PAGE:
            keyboard = (
                (staff_button(_("More"), "alerts", page[-1].alert_id, str(page[-1].rank)),),
            )
        self._say(lines([count, self.work.settings.link(_ALL_ALERTS)]), keyboard)

    def _acknowledge(self, alert_id: int) -> None:
        """Acknowledge an alert, and tell the clinician who has it, or that it is already closed."""
        _ = self.words
        alert = handling.acknowledge(self.work, alert_id)
        if alert.closed_at:
            self._say_of(alert, _.html("That alert is already closed."))
            return
        name = self.work.get(Clinician, alert.acknowledged_by or self.clinician.id).title
        text = _.html("Acknowledged by **{name}**. It stays open until it is closed.", name=name)
        self._say_of(alert, text, has_button=True)

    def _ask_closing_note(self, alert_id: int) -> None:
        """Acknowledge an alert, show any news on it, and ask for the note that will close it."""
        _ = self.words
        alert = handling.acknowledge(self.work, alert_id)
        revision = revision_of(self.work, news_of(self.work, alert))
        if revision:  # the button may be under a notice that lacks the news
            heading = _("Before you close it, read what has come in since.")
            self._show(replace(alerts.alert_notice(self.work, alert, _, heading), keyboard=()))
        set_prompt(self.work, self.chat, f"close:{alert.id}:{revision}".rstrip(":"))
        self._say_of(alert, _.html("Type **what was done**, and I will close the alert."))

    def _close(self, alert_id: int, note: str, revision_read: str) -> None:
        """Close an alert with this note, and confirm that to the clinician.

        If it sounded again or gained news while the note was being typed, it is shown again
        instead.
        """
        _ = self.words
        alert = self.work.lock(Alert, handling.alert_numbered(self.work, alert_id).id)
        asked_at = self.chat.prompt_at or self.work.now
        has_sounded = (
            alert.acknowledged_at is None or (alert.sounded_at or alert.raised_at) > asked_at
        )
        has_news = revision_of(self.work, news_of(self.work, alert)) != revision_read
        if has_sounded or (has_news and alert.closed_at is None):
            heading = _("Not closed: there is something new. Please read it first.")
            self._show(alerts.alert_notice(self.work, alert, _, heading))
        else:
            handling.close_alert(self.work, alert_id, note)
            self._say_of(alert, _.html("The alert is closed, with your note."))


# Released names.
Desk = StaffCommands
DESK_MENU = STAFF_MENU
DESK_COMMANDS = STAFF_COMMAND_NAMES
