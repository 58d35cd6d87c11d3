"""Acts on one push. Nothing typed to the account is ever read as an answer."""

from collections.abc import Mapping

from sqlmodel import select

from bot import links
from bot.channels.wechat import accounts
from bot.clinic.attention.alerts import escalate_if_undelivered
from bot.clinic.follow_up.failed_prompts import try_next_route
from bot.clinic.interviews import outside
from bot.clinic.interviews.rescue import rescue
from bot.clinic.interviews.turns import MAX_TEXT, converse
from bot.clinic.outbox import addresses, rows
from bot.clinic.people import conversations_of
from bot.clinic.transaction import Work
from bot.conversation.engine import parse_command
from bot.conversation.events import AttachmentKind, NoteLeft, Typed
from bot.language import Words, words_or_both
from bot.message import plain, storable
from bot.store.people import Conversation, Patient, Person
from bot.store.queues import Outbox

_ATTACHMENTS: dict[str, AttachmentKind] = {"voice": "voice", "image": "photo"}


def receive(work: Work, sent: Mapping[str, str]) -> str:
    """Gives the reply, if there is one. It names no one, since it passes through Tencent."""
    person = addresses.holder_of(work, accounts.NAME, sent["FromUserName"])
    if sent.get("MsgType") != "event":
        return "\n\n".join(_message(work, person, sent))
    event = sent.get("Event")
    if event == "unsubscribe":
        accounts.forget_visits(work.session, [sent["FromUserName"]])
    if person and event == "unsubscribe":
        accounts.unbind(work, person)
    elif person and event == "subscribe":
        accounts.set_following(work, person, follows=True)
    elif person and event == "TEMPLATESENDJOBFINISH" and sent.get("Status") != "success":
        _not_delivered(work, person, sent)
    return ""


def _not_delivered(work: Work, person: Person, sent: Mapping[str, str]) -> None:
    if "block" in sent.get("Status", ""):
        accounts.set_following(work, person, follows=False)
    theirs = select(Outbox).where(Outbox.person_id == person.id, Outbox.channel == accounts.NAME)
    for row in work.all(theirs.where(Outbox.status == "sent")):
        if str(row.message_id) == sent.get("MsgID"):
            cause = "WeChat could not deliver it"
            rows.change(work, [{"row": row.id, "status": "failed", "error": cause}])
            if row.alert_id:
                escalate_if_undelivered(work, row.alert_id)
            try_next_route(work, row)


def _message(work: Work, person: Person | None, sent: Mapping[str, str]) -> list[str]:
    kind = sent.get("MsgType", "")
    text = storable(sent.get("Content") or sent.get("Recognition") or "").strip()
    conversation = _meant(work, person, text) if person else None
    language = person.language if person else None
    if advice := rescue(work, conversation, text, language):
        return [plain(each.text) for each in advice]
    if person is None or conversation is None or conversation.revoked_at:
        return [
            f"{_('Rehabot did not pass this on.')} {_caution(work, _)}"
            for _ in words_or_both(language)
        ]
    _, own = Words(person.language), conversations_of(work, person)
    if text == "退订" or parse_command(text) == ("stop", ""):
        for each in own:
            converse(work, each, Typed("/stop"), accounts.NAME)
        said = [_("Stopped. You will get no more questions or reminders.")]
    elif kind == "text":
        note = NoteLeft("text", text[:MAX_TEXT], pressing=True)
        is_kept = outside.leave_note(work, conversation, note, accounts.NAME)
        said = [_("Passed on to the care team.") if is_kept else _("Rehabot did not pass this on.")]
        if not is_kept and outside.pass_on_wish_for_erasure(
            work, conversation, text, accounts.NAME
        ):
            said = [
                plain(_.html("I will tell the care team that you ask to have **records erased**."))
            ]
        if is_kept and len(own) > 1:
            said.append(_("You answer for several people. Please say who it is about, by name."))
    else:
        outside.leave_note(
            work, conversation, NoteLeft(_ATTACHMENTS.get(kind, "file"), ""), accounts.NAME
        )
        said = [_("Only text can be read here. To speak, tap the microphone on your keyboard.")]
    way_in = _("To answer questions or read a reply, open this link:")
    return [*said, _caution(work, _), f"{way_in}\n{work.settings.link(links.CHAT)}"]


def _meant(work: Work, person: Person, text: str) -> Conversation | None:
    """The one whose patient the words name, or else the one that they were last in."""
    own, words = conversations_of(work, person), text.casefold()
    names = [work.get(Patient, each.patient_id).name.casefold() for each in own]
    named = [each for each, name in zip(own, names, strict=True) if name and name in words]
    return named[0] if len(named) == 1 else outside.last_active(work, person)


def _caution(work: Work, _: Words) -> str:
    return _(
        "No one watches this chat live. In an emergency, call {number}.",
        number=work.clinic.crisis.emergency(_),
    )
