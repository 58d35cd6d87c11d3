"""Acts on one push. Nothing typed to the account is ever read as an answer."""

from collections.abc import Mapping

from sqlmodel import select

from bot import links
from bot.channels.wechat import accounts
from bot.clinic.attention.alerts import escalate_if_undelivered
from bot.clinic.follow_up.failed_prompts import try_next_route
from bot.clinic.interviews import outside, which_patient
from bot.clinic.interviews.rescue import rescue
from bot.clinic.interviews.turns import MAX_TEXT, converse
from bot.clinic.outbox import addresses, rows
from bot.clinic.people import conversations_of
from bot.clinic.transaction import Work
from bot.conversation.engine import parse_command
from bot.conversation.events import AttachmentKind, NoteLeft, Typed
from bot.language import Words, words_or_both
from bot.message import plain, storable
from bot.store.people import Conversation, Person
from bot.store.queues import Outbox

_ATTACHMENTS: dict[str, AttachmentKind] = {"voice": "voice", "image": "photo"}


def receive(work: Work, sent: Mapping[str, str]) -> str:
    """Act on a pushed message, follow, unfollow or failed delivery, and return the reply or "".

    Unfollowing unlinks the person's WeChat. A reply names no one: it passes through Tencent.
    """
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
    """Mark a message that WeChat could not deliver as failed, and try another route.

    It also records a block, and escalates an alert that has reached no one.
    """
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
    """Act on a message sent to the account, and return the paragraphs of the reply.

    Words of danger get crisis advice and alert any care team. Otherwise a stop command stops all
    the sender's conversations, and anything else is left as a note. A stranger's is not passed on.
    """
    kind = sent.get("MsgType", "")
    text = storable(sent.get("Content") or sent.get("Recognition") or "").strip()
    conversation = which_patient.by_name(work, person, text) if person else None
    language = person.language if person else None
    advice = rescue(work, conversation, text, language)
    if advice:
        return [plain(each.text) for each in advice]
    if person is None or conversation is None or conversation.revoked_at:
        return [
            f"{_('Rehabot did not pass this on.')} {_caution(work, _)}"
            for _ in words_or_both(language)
        ]
    _ = Words(person.language)
    own = conversations_of(work, person)
    if text == "退订" or parse_command(text) == ("stop", ""):
        for each in own:
            converse(work, each, Typed("/stop"), accounts.NAME)
        said = [_("Stopped. You will get no more questions or reminders.")]
    elif kind == "text":
        said = _take_text(work, conversation, text, _, has_several=len(own) > 1)
    else:
        outside.leave_note(
            work, conversation, NoteLeft(_ATTACHMENTS.get(kind, "file"), ""), accounts.NAME
        )
        said = [_("Only text can be read here. To speak, tap the microphone on your keyboard.")]
    way_in = _("To answer questions or read a reply, open this link:")
    return [*said, _caution(work, _), f"{way_in}\n{work.settings.link(links.CHAT)}"]


def _take_text(
    work: Work, conversation: Conversation, text: str, _: Words, *, has_several: bool
) -> list[str]:
    """Keep typed words as a note if there is consent, and return the paragraphs of the reply.

    Without consent, only a request to erase records is reported to the care team.
    """
    note = NoteLeft("text", text[:MAX_TEXT], pressing=True)
    if outside.leave_note(work, conversation, note, accounts.NAME):
        said = [_("Passed on to the care team.")]
        if has_several:
            said.append(_("You answer for several people. Please say who it is about, by name."))
        return said
    if outside.report_erasure_request(work, conversation, text, accounts.NAME):
        return [plain(_.html("I will tell the care team that you ask to have **records erased**."))]
    return [_("Rehabot did not pass this on.")]


def _caution(work: Work, _: Words) -> str:
    """Return the warning that no one watches this chat, with the emergency number."""
    return _(
        "No one watches this chat live. In an emergency, call {number}.",
        number=work.clinic.crisis.emergency(_),
    )
