"""Words an alert for a clinician's phone."""

from markupsafe import Markup

from bot import links
from bot.clinic.alert_news import News, news_of
from bot.clinic.alert_quotes import quoted_keys
from bot.clinic.contacts import contacts_of, name_in_chat
from bot.clinic.outbox import notices
from bot.clinic.people import has_chat, may_open
from bot.clinic.results import concern_of, remark_of
from bot.clinic.transaction import Work
from bot.language import Words
from bot.message import Keyboard, bold, lines, paragraphs, staff_button
from bot.reports.concerns import URGENT, from_whom
from bot.store.people import Conversation, Patient
from bot.store.records import Alert, Note

_MESSAGES_QUOTED = 5  # in a notice; the alert's page has them all


def alert_notice(work: Work, alert: Alert, _: Words, heading: str | None = None) -> notices.Notice:
    """Build the notice of an alert for a clinician: its text, news, phone numbers and buttons.

    Nothing is sent. A closed alert has no buttons.
    """
    patient = work.get(Patient, alert.patient_id)
    news = news_of(work, alert)
    # One left open for days may have sounded again just now, and must not look old.
    at = alert.sounded_at or alert.raised_at
    name = name_in_chat(work, alert.conversation_id)
    sender = from_whom(_, alert.respondent, at, work.settings.zone, name)
    # With the country's code, a messenger makes a number dial.
    numbers = lines(f"📞 {each.whose(_)} {each.phone}" for each in contacts_of(work, patient))
    text = paragraphs(
        lines([heading, concern_of(work, alert).text(_)]),
        _news_in_words(work, alert, news, _),
        lines([bold(patient.title), sender, numbers]),
    )
    if alert.acknowledged_at is None:
        label = _("Acknowledge") if alert.kind in URGENT else _("I have read it")
        button = staff_button(label, "acknowledge", alert.id)
    else:
        button = staff_button(_("Close with a note"), "close", alert.id)
    writer = work.find(Conversation, alert.conversation_id) if alert.conversation_id else None
    reply = ((staff_button(_("Reply…"), "reply_alert", alert.id),),) if has_chat(writer) else ()
    return notices.Notice(
        brief=_("URGENT: a Rehabot alert needs you now.")
        if alert.kind in URGENT
        else _("Rehabot: a message needs reading soon."),
        details=text,
        path=links.ALERT.format(alert.id),
        patient_id=patient.id,
        alert_id=alert.id,
        can_wait=alert.kind not in URGENT,
        keyboard=() if alert.closed_at else ((button,), *reply, *_handling(work, patient, news, _)),
    )


def _handling(work: Work, patient: Patient, news: News, _: Words) -> Keyboard:
    """Return a "Mark as handled" button for the newest message that came in since an alert.

    The keyboard is empty if there is no such message, it is handled, or the actor may not open the
    patient's record.
    """
    if news.notes and news.notes[-1].handled_at is None and may_open(work, patient):
        return ((staff_button(_("Mark as handled"), "handled", news.notes[-1].id),),)
    return ()


def _news_in_words(work: Work, alert: Alert, news: News, _: Words) -> Markup | None:
    """Return the "Since the alert" part of a notice, or None if nothing is new.

    It quotes the last few messages, and names the patient's later alerts.
    """
    shown = (alert, *news.alerts) if news.notes else ()
    quoted = {key for each in shown for key in quoted_keys(work, each)}
    notes = [note for note in news.notes if not _is_quoted_danger(work, note, quoted)]
    if not (notes or news.alerts):
        return None
    said: list[str] = [_.html("💬 **Since the alert**")]
    if len(notes) > _MESSAGES_QUOTED:
        said.append(_("Showing {n} of {total}.", n=_MESSAGES_QUOTED, total=len(notes)))
        said.append(work.settings.link(links.ALERT.format(alert.id)))
    for note in notes[-_MESSAGES_QUOTED:]:
        said.append(from_whom(_, note.role, note.at, work.settings.zone))
        said.append(remark_of(work, note, _).words(_))
    return lines([*said, *(concern_of(work, each).text(_) for each in news.alerts)])


def _is_quoted_danger(work: Work, note: Note, quoted: set[str]) -> bool:
    """Say whether a typed message is among those quoted, and holds words of danger."""
    is_quoted = note.kind == "text" and note.message_key in quoted
    return is_quoted and bool(work.clinic.risk_phrases.find(note.text))
