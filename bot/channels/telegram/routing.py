"""Who is writing from a Telegram chat, and where what they sent belongs."""

from dataclasses import replace

from markupsafe import Markup
from sqlmodel import select

from bot.channels.telegram import chats, recovery
from bot.channels.telegram.chats import chat_with, person_at
from bot.channels.telegram.staff_commands import DESK_COMMANDS, Desk
from bot.clinic.data.own_data import own_data
from bot.clinic.follow_up import invitations
from bot.clinic.interviews import ended_chats, intake
from bot.clinic.interviews.focus import (
    LastShown,
    addressee_of,
    alert_to_close,
    has_live_prompt,
    last_shown,
)
from bot.clinic.interviews.intake import Input
from bot.clinic.interviews.next_questions import waiting_request
from bot.clinic.interviews.rescue import successor_of
from bot.clinic.interviews.turns import Pressed, converse, nudge, switch_button
from bot.clinic.interviews.voice_messages import can_transcribe
from bot.clinic.people import clinician_of, conversations_of, visible
from bot.clinic.transaction import Work
from bot.conversation.engine import parse_command
from bot.conversation.events import NO_SCREEN, Attachment, Edited, InterviewEnded, Nudge, Typed
from bot.conversation.risk.phrases import Risk
from bot.errors import RefusedError
from bot.language import N_, Language, Words, words_or_both
from bot.message import Message, lines, paragraphs
from bot.store.people import Conversation, Patient, Person
from bot.store.queues import Outbox

Incoming = Pressed | Typed | Edited | Attachment

_CHANNEL = "telegram"
_IDLE = ("done", "stopped", "declined")


def receive(
    work: Work, chat_id: int, phone_language: Language | None, sent: Incoming
) -> str | None:
    """Handle one thing from a private chat. Gives the words, if any, to answer a tap with."""
    person = person_at(work, chat_id)
    if person and chat_with(person).blocked:
        chats.link_chat(work, person, chat_id)
    command = parse_command(sent.text) if isinstance(sent, Typed) else None
    name, rest = command or ("", "")
    refusal = None
    is_code = invitations.code_in(rest) or (rest.isascii() and len(rest.split()) == 1)
    if name == "start" and is_code and not _risks(work, sent):
        try:
            _join(work, chat_id, phone_language, person, rest)
        except RefusedError as error:
            refusal, sent = error, Typed("/start")
        else:
            return None
    work.actor = clinician_of(work, person) if person else None
    if person is None:
        last, given = recovery.place_on_replaced_phone(work, chat_id, sent)
        advice = intake.check_only(work, last, given, phone_language)
        _turn_away(work, chat_id, phone_language, refusal or _has_closed(last, advice), advice)
        return None
    if not (work.actor or conversations_of(work, person)):
        _from_former_respondent(work, person, sent, refusal, rest)
        return None
    if refusal is None:
        return _route(work, person, sent, name)
    # People find their way back by their link, and some share a phone.
    if conversation := invitations.conversation_by_link(work, person, rest):
        return _converse(work, conversation, sent)
    reason = lines([Words(person.language).refusal(refusal)])
    if conversations_of(work, person):
        _ask_for_whom(work, person, reason)
        return None
    chats.tell(work, person, Message(reason))
    return Desk(work, person).receive(sent)


def _join(
    work: Work, chat_id: int, phone_language: Language | None, person: Person | None, code: str
) -> None:
    if invitations.valid_invitation(work, code).role == "clinician":
        person = chats.redeem_as_clinician(work, code, person, chat_id)
        work.actor = clinician_of(work, person)
        Desk(work, person).welcome()
        return
    conversation = invitations.redeem(work, code, person, phone_language)
    chats.link_chat(work, work.lock(Person, conversation.person_id), chat_id)
    converse(work, conversation, Nudge("opened"), _CHANNEL)


def _words(sent: Incoming) -> str:
    if isinstance(sent, Pressed):
        return ""
    return sent.caption if isinstance(sent, Attachment) else sent.text


def _risks(work: Work, sent: Incoming) -> tuple[Risk, ...]:
    return work.clinic.risk_phrases.find(_words(sent))


def _from_former_respondent(
    work: Work, person: Person, sent: Incoming, refusal: RefusedError | None, code: str
) -> None:
    """Reply to someone who has lost all access, and keep only their signs of danger."""
    last, given = recovery.place_of(work, person, sent)
    advice = intake.check_only(work, last, given, person.language)
    if (
        last
        and ended_chats.has_ended(work, last)
        and (not refusal or invitations.came_by(last, code))
    ):
        _tell(
            work, person, [ended_chats.closing_words(work, last, is_advised=bool(advice)), *advice]
        )
    else:
        reason = refusal or _has_closed(last, advice)
        _turn_away(work, int(chat_with(person).identifier), person.language, reason, advice)


def _has_closed(last: Conversation | None, advice: list[Message]) -> RefusedError | None:
    """Return a gentler refusal for someone whose sign of danger has just raised an alert."""
    if last is None or not advice:
        return None
    return RefusedError(N_("This chat has closed, but I will tell the care team about this."))


def _turn_away(
    work: Work,
    chat_id: int,
    language: Language | None,
    refusal: RefusedError | None,
    advice: list[Message],
) -> None:
    """Refuse a stranger. They may be a patient who was erased, so they see where to get help."""
    reason = refusal or RefusedError(
        N_("Sorry, this service is by invitation only. Please ask your clinic for a link.")
    )
    parts = [
        lines([_.refusal(reason), None if advice else work.clinic.crisis.where_to_get_help(_)])
        for _ in words_or_both(language)
    ]
    chats.tell_stranger(work, chat_id, Message(paragraphs(*parts)))
    for message in advice:
        recovery.say(work, chat_id, message)


def _tell(work: Work, person: Person, said: list[Message]) -> None:
    for message in said:
        chats.tell(work, person, message)


def _refuse_button(work: Work, person: Person, pressed: Pressed) -> str:
    """Refuse the button of a conversation that is no longer open to them. Return the toast."""
    _ = Words(person.language)
    toast = _("That button no longer works.")
    last = work.find(Conversation, pressed.conversation_id)
    if last and last.revoked_at and ended_chats.was_theirs(work, person, last):
        successor = successor_of(work, last) if last.person_id == person.id else None
        received = intake.receive(work, last, Input(_CHANNEL, pressed), successor=successor)
        _tell(work, person, received.advice)
    elif last is None and pressed.action.startswith(("a:", "reply:")):  # erased, question and all
        chats.tell(work, person, Message(lines([toast, work.clinic.crisis.where_to_get_help(_)])))
    return toast


def _is_for_desk(
    work: Work, person: Person, sent: Incoming, command: str, about: Conversation | None
) -> bool:
    """Say whether a clinician sent this as a clinician. They may be a caregiver too."""
    chat = chat_with(person)
    is_for_desk = command in DESK_COMMANDS or bool(chat.prompt and not command)
    if not is_for_desk or about is None or about.role == "clinician":
        return is_for_desk
    # Only what they write to a patient, or on an alert, may quote a risk.
    is_asked = alert_to_close(chat.prompt) or addressee_of(chat.prompt)
    is_writing = command == "message" if command else is_asked and has_live_prompt(work, chat)
    return bool(is_writing and isinstance(sent, Typed)) or not _risks(work, sent)


def _route_tap(work: Work, person: Person, pressed: Pressed) -> str | None:
    if pressed.conversation_id is None and work.actor:
        return Desk(work, person).receive(pressed)
    conversation = _own(work, person, pressed.conversation_id)
    if conversation is None:
        return _refuse_button(work, person, pressed)
    return _converse(work, conversation, pressed)


def _route(work: Work, person: Person, sent: Incoming, command: str) -> str | None:
    if isinstance(sent, Pressed):
        return _route_tap(work, person, sent)
    shown = _shown_above(work, person, sent)
    conversation = _focused(work, person, shown)
    is_lost = _has_lost_patient(shown)
    about = shown.conversation if is_lost and shown.conversation else conversation
    if work.actor and _is_for_desk(work, person, sent, command, about):
        return Desk(work, person).receive(sent)
    if is_lost and (not command or _risks(work, sent)):
        is_answered = _turn_back(work, person, sent, shown, conversation)
        if is_answered:
            return None
    if conversation is None:
        return Desk(work, person).receive(sent)
    if isinstance(sent, Typed) and not (shown.is_live and shown.conversation is conversation):
        seen = shown.screen if shown.conversation is conversation else None
        sent = replace(sent, is_stale=True, seen=seen)
    sent = _with_screen(work, sent, shown.screen if shown.conversation is conversation else None)
    is_plain_command = command in ("web", "switch", "start", "mydata") and not _risks(work, sent)
    if is_plain_command and command == "mydata":
        for own in conversations_of(work, person):
            chats.send_file(work, person, *own_data(work, own), own.patient_id)
    elif is_plain_command and command == "web" and conversation.role != "clinician":
        _offer_web(work, person, conversation)
    elif not (is_plain_command and _offer_choice(work, person, conversation, command)):
        return _converse(work, conversation, sent)
    return None


def _with_screen(work: Work, sent: Incoming, screen: int | None) -> Incoming:
    if not (isinstance(sent, Attachment) and sent.voice):
        return sent
    voice = replace(sent.voice, screen=screen, is_transcribed=can_transcribe(work))
    return replace(sent, voice=voice)


def _converse(work: Work, conversation: Conversation, sent: Incoming) -> str | None:
    received = intake.receive(work, conversation, Input(_CHANNEL, sent))
    _tell(work, work.get(Person, conversation.person_id), received.advice)
    is_finished = received.turns and InterviewEnded(finished=True) in received.turns[0].effects
    if is_finished and conversation.phase == "done":
        for other in conversations_of(work, work.get(Person, conversation.person_id)):
            if other is not conversation and other.phase == "done" and waiting_request(work, other):
                nudge(work, other, Nudge("assigned"))
    return received.toast


def _own(work: Work, person: Person, conversation_id: int | None) -> Conversation | None:
    conversation = work.find(Conversation, conversation_id) if conversation_id else None
    if conversation is None or conversation.person_id != person.id or conversation.revoked_at:
        return None
    if conversation.role == "clinician":
        still_theirs = select(Patient.id).where(
            Patient.id == conversation.patient_id, visible(work)
        )
        return conversation if work.actor and work.first(still_theirs) else None
    return conversation


def _shown_above(work: Work, person: Person, sent: Incoming) -> LastShown:
    if isinstance(sent, Edited) and sent.written_at:
        return last_shown(work, chat_with(person), sent.written_at, is_past=True)
    return last_shown(work, chat_with(person), sent.at if isinstance(sent, Typed) else None)


def _has_lost_patient(shown: LastShown) -> bool:
    last = shown.conversation
    return shown.is_erased or bool(last and last.revoked_at and last.role != "clinician")


def _turn_back(
    work: Work, person: Person, sent: Incoming, shown: LastShown, other: Conversation | None
) -> bool:
    """Deal with words under the screen of a chat that has ended. Say whether they were answered.

    They must not become another patient's. A clinician with no other chat is left to their desk,
    unless the words tell of danger.
    """
    _, last = Words(person.language), shown.conversation
    given = Input(_CHANNEL, _with_screen(work, sent, None), recovery.recent_screen(work, shown))
    if last and (successor := successor_of(work, last)):
        intake.receive(work, last, given, successor=successor)
        return True
    # Under an erased patient's screen, words of danger may be about the one who is left.
    about = last or (other if other and other.role != "clinician" else None)
    given = given if last else replace(given, screen=NO_SCREEN)
    advice = intake.check_only(work, about, given, person.language)
    if other is None:
        _tell(work, person, advice)
        return bool(advice)
    if last and ended_chats.has_ended(work, last):
        chats.tell(work, person, ended_chats.closing_words(work, last, is_advised=bool(advice)))
    text = _.html(
        "You no longer answer for the patient last shown here, so that was **not saved**. "
        "If it is about someone else, please send it again."
    )
    unsaved = Message(paragraphs(text, work.clinic.crisis.where_to_get_help(_)))
    _tell(work, person, advice or [unsaved])
    if other.phase in _IDLE:  # opening it would undo a Stop
        _ask_for_whom(work, person)
    else:
        converse(work, other, Nudge("opened"), _CHANNEL)
    return True


def _focused(work: Work, person: Person, shown: LastShown) -> Conversation | None:
    """The conversation that typing goes to."""
    conversation = _own(work, person, shown.conversation.id if shown.conversation else None)
    if conversation and not (conversation.role == "clinician" and conversation.phase in _IDLE):
        return conversation
    return max(conversations_of(work, person), key=lambda each: each.active_at, default=None)


def _offer_choice(work: Work, person: Person, current: Conversation, command: str) -> bool:
    """Let someone who answers for several patients choose one."""
    if command == "web" or (command == "start" and current.phase != "done"):
        return False
    if len(conversations_of(work, person)) < 2:
        return False
    _ask_for_whom(work, person)
    return True


def _ask_for_whom(work: Work, person: Person, reason: Markup | None = None) -> None:
    keyboard = tuple((switch_button(work, each),) for each in conversations_of(work, person))
    _ = Words(person.language)
    text = paragraphs(reason, _.html("**Who** are you answering for?"))
    chats.tell(work, person, Message(text, keyboard))


def _offer_web(work: Work, person: Person, conversation: Conversation) -> None:
    _, link = Words(person.language), invitations.invite_again(work, conversation).web_link
    text = _("Open this link to go on in your browser. It works once; do not share it.")
    chats.tell(work, person, Message(lines([text, link])), patient_id=conversation.patient_id)


def refuse_group(work: Work, chat_id: int) -> None:
    """Say once that nothing is done in a group."""
    if work.first(select(Outbox.id).where(Outbox.address == str(chat_id))) is None:
        both = words_or_both(None)
        text = lines(_("Sorry, I only work in a private chat. Please remove me.") for _ in both)
        chats.tell_stranger(work, chat_id, Message(text))


def set_blocked(work: Work, chat_id: int, *, blocked: bool) -> None:
    person = person_at(work, chat_id)
    if person and blocked:
        chat_with(person).blocked = True
    elif person and chat_with(person).blocked:
        chats.link_chat(work, person, chat_id)
