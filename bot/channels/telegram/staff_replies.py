"""How a clinician writes to a patient or caregiver from Telegram."""

from dataclasses import dataclass

from markupsafe import Markup

from bot import links
from bot.channels.telegram import chats
from bot.clinic import people
from bot.clinic.attention import handling, waiting_messages
from bot.clinic.contacts import name_in_chat
from bot.clinic.follow_up import clinician_replies
from bot.clinic.interviews.focus import Addressee, set_prompt
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, Words
from bot.message import Keyboard, Message, bold, lines, staff_button
from bot.store.people import Conversation, Patient, Person

_TO = {"patient": N_("To the patient"), "caregiver": N_("To a caregiver")}


@dataclass
class Replying:
    """Asks a clinician for a message to a patient or caregiver, and sends it."""

    work: Work
    person: Person  # the acting clinician's

    def to_message(self, note_id: int) -> None:
        """Ask the clinician to type a reply to this message from a patient or caregiver."""
        note = waiting_messages.note_numbered(self.work, note_id)
        self._ask(Addressee(note.patient_id, note.conversation_id or 0, note=note.id))

    def to_alert(self, alert_id: int) -> None:
        """Ask the clinician to type a message to the person who raised this alert."""
        alert = handling.alert_numbered(self.work, alert_id)
        self._ask(Addressee(alert.patient_id, alert.conversation_id or 0, alert=alert.id))

    def mark_handled(self, note_id: int) -> None:
        """Mark a message as handled, and say so."""
        note = handling.mark_handled(self.work, note_id)
        text = Words(self.person.language)("Marked as handled.")
        self._say(Addressee(note.patient_id, 0, note=note.id), text)

    def by_button(self, patient: Patient, details: list[str]) -> None:
        """Ask the clinician to type a message about a patient, or first to choose who gets it.

        `details` may hold the id of the conversation that was chosen.
        """
        _ = Words(self.person.language)
        readers = clinician_replies.readers(self.work, patient)
        readers = [each for each in readers if details in ([], [str(each.id)])]
        if len(readers) < 2:
            self._ask(Addressee(patient.id, readers[0].id if readers else 0))
            return
        keyboard = tuple(
            (staff_button(self._label(each, readers), "message", patient.id, str(each.id)),)
            for each in readers
        )
        self._say(Addressee(patient.id, 0), _("Who is the message for?"), keyboard)

    def _label(self, reader: Conversation, readers: list[Conversation]) -> str:
        """Return a reader's button label, with the day they joined if it would be ambiguous."""
        _ = Words(self.person.language)
        if self._name(reader) or sum(each.role == reader.role for each in readers) == 1:
            return self._to(reader)
        joined = _.date(reader.linked_at.astimezone(self.work.settings.zone).date())
        return f"{_(_TO[reader.role])} · {joined}"

    def _name(self, reader: Conversation) -> str:
        """Return a caregiver's name, unless names are kept out of this chat."""
        assert self.work.actor is not None
        return name_in_chat(self.work, reader.id) if self.work.actor.details_in_telegram else ""

    def _to(self, reader: Conversation) -> str:
        """Return "To" with the reader's name, or with their role if no name can be shown."""
        _ = Words(self.person.language)
        name = self._name(reader)
        return _("To {name}", name=name) if name else _(_TO[reader.role])

    def by_command(self, line: str) -> None:
        """Send the text of `/message ID [caregiver] TEXT` to each reader in that role.

        The patient is the default reader. If the line has no text, the clinician is asked for it.
        """
        code, text = _first_word(line)
        patient = people.patient_called(self.work, code)
        (role, rest) = _first_word(text)
        if not text:
            self.by_button(patient, [])
            return
        role, text = (role, rest) if role in _TO else ("patient", text)
        readers = clinician_replies.readers_in_role(self.work, patient, role)
        if not text:
            self.by_button(patient, [str(readers[0].id)] if len(readers) == 1 else [])
            return
        for reader in readers:
            self.send(Addressee(patient.id, reader.id), text)

    def _reader(self, to: Addressee) -> Conversation:
        """Return the conversation to write to, and refuse if access has ended meanwhile."""
        if to.alert:
            patient_id = handling.alert_numbered(self.work, to.alert).patient_id
        elif to.note:
            patient_id = waiting_messages.note_numbered(self.work, to.note).patient_id
        else:
            patient_id = people.patient_numbered(self.work, to.patient).id
        return clinician_replies.reader_numbered(
            self.work, self.work.get(Patient, patient_id), to.conversation
        )

    def _ask(self, to: Addressee) -> None:
        """Ask the clinician to type a message, and set the prompt that sends it to this reader."""
        _ = Words(self.person.language)
        reader = self._reader(to)
        set_prompt(self.work, chats.chat_with(self.person), to.prompt)
        text = (
            _.html("Type your message to **the patient**. To cancel, send /help.")
            if reader.role == "patient"
            else _.html("Type your message to **the caregiver**. To cancel, send /help.")
        )
        name = self._name(reader)
        if name:
            text = _.html("Type your message to **{name}**. To cancel, send /help.", name=name)
        self._say(to, text)

    def send(self, to: Addressee, text: str) -> None:
        """Send the clinician's words to a patient or caregiver, and confirm that to the clinician.

        The confirmation warns if the reader could not be told of the message.
        """
        _ = Words(self.person.language)
        reader = self._reader(to)
        alert = handling.alert_numbered(self.work, to.alert) if to.alert else None
        clinician_replies.send(
            self.work, reader, text, to.note if to.note or alert else None, alert
        )
        said = [f"{self._to(reader)} · {_('Your message is in their chat.')}"]
        if reader.pass_on_at == self.work.now:
            said.append(_(clinician_replies.UNTOLD))
        self._say(to, lines(said))

    def lapsed(self, to: Addressee) -> None:
        """Tell the clinician that their words came too late, and offer to start again."""
        _ = Words(self.person.language)
        text = _.html("That was **not sent**: time has passed or something new came in meanwhile.")
        try:
            self._reader(to)
        except RefusedError:
            chats.tell(self.work, self.person, Message(text))
            return
        again = staff_button(_("Reply…"), "message", to.patient, str(to.conversation))
        number = to.alert or to.note
        if number:
            action = "reply_alert" if to.alert else "reply"
            again = staff_button(_("Reply…"), action, number)
        self._say(to, text, ((again,),))

    def _say(self, to: Addressee, text: Markup | str, keyboard: Keyboard = ()) -> None:
        """Send the clinician words under the patient's name, or a link if names are hidden."""
        assert self.work.actor is not None
        path = links.MESSAGE.format(to.note) if to.note else links.PATIENT.format(to.patient)
        about: str = self.work.settings.link(links.ALERT.format(to.alert) if to.alert else path)
        if self.work.actor.details_in_telegram:
            about = bold(self.work.get(Patient, to.patient).title)
        message = Message(lines([about, text]), keyboard)
        chats.tell(self.work, self.person, message, patient_id=to.patient)


def _first_word(text: str) -> tuple[str, str]:
    """Split a text into its first word and the rest, either of which may be empty."""
    first, rest = [*text.split(maxsplit=1), "", ""][:2]
    return first, rest
