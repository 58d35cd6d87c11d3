"""Finds who is writing from a Telegram chat, and hands on what they sent."""

from dataclasses import replace

from markupsafe import Markup
from sqlmodel import select

from bot.channels.telegram import chats, recovery
from bot.channels.telegram.chats import chat_with, person_at
from bot.channels.telegram.staff_commands import STAFF_COMMAND_NAMES, StaffCommands
from bot.clinic.data.own_data import own_data
from bot.clinic.follow_up import invitations
from bot.clinic.interviews import ended_chats, intake, which_patient
from bot.clinic.interviews.focus import addressee_of, alert_to_close, has_live_prompt
from bot.clinic.interviews.intake import Input
from bot.clinic.interviews.next_questions import waiting_request
from bot.clinic.interviews.rescue import successor_of
from bot.clinic.interviews.turns import Pressed, converse, nudge, switch_button
from bot.clinic.interviews.voice_messages import can_transcribe
from bot.clinic.interviews.which_patient import IDLE_PHASES, Placement
from bot.clinic.people import clinician_of, conversation_ids_of, conversations_of
from bot.clinic.transaction import Work
from bot.conversation.engine import parse_command
from bot.conversation.events import NO_SCREEN, Attachment, Edited, InterviewEnded, Nudge, Typed
from bot.conversation.phases import INTERVIEW
from bot.conversation.risk.phrases import Risk
from bot.errors import RefusedError
from bot.language import N_, Language, Words, words_or_both
from bot.message import Message, lines, paragraphs
from bot.store.people import Conversation, Person
from bot.store.queues import Outbox

Incoming = Pressed | Typed | Edited | Attachment

_CHANNEL = "telegram"


def receive(
    work: Work, chat_id: int, phone_language: Language | None, sent: Incoming
) -> str | None:
    """Handle one input from a private chat. Return the words, if any, to answer a tap with.

    An invitation's code is redeemed, and someone without access is checked for danger and turned
    away. Anything else goes to the staff commands or a conversation. A blocked chat is unblocked.
    """
    person = person_at(work, chat_id)
    if person and chat_with(person).blocked:
        chats.link_chat(work, person, chat_id)
    command = parse_command(sent.text) if isinstance(sent, Typed) else None
    name, rest = command or ("", "")
    refusal = None
    if name == "start" and _may_be_code(rest) and not _risks(work, sent):
        try:
            _join(work, chat_id, phone_language, person, rest)
        except RefusedError as error:
            refusal = error
            sent = Typed("/start")
        else:
            return None
    work.actor = clinician_of(work, person) if person else None
    if person is None:
        last, given = recovery.place_on_replaced_phone(work, chat_id, sent)
        advice = intake.check_only(work, last, given, phone_language)
        _turn_away(
            work, chat_id, phone_language, refusal or _closed_chat_refusal(last, advice), advice
        )
        return None
    if not (work.actor or conversation_ids_of(work, person.id)):
        _from_former_respondent(work, person, sent, refusal, rest)
        return None
    if refusal is None:
        return _route(work, person, sent, name)
    # People find their way back by their link, and some share a phone.
    conversation = invitations.conversation_by_link(work, person, rest)
    if conversation:
        return _converse(work, conversation, sent)
    reason = lines([Words(person.language).refusal(refusal)])
    if conversations_of(work, person):
        _ask_for_whom(work, person, reason)
        return None
    chats.tell(work, person, Message(reason))
    return StaffCommands(work, person).receive(sent)


def _may_be_code(text: str) -> bool:
    """Say whether a text holds an invitation's code, or is one ASCII word that might be one."""
    return bool(invitations.code_in(text)) or (text.isascii() and len(text.split()) == 1)


def _join(
    work: Work, chat_id: int, phone_language: Language | None, person: Person | None, code: str
) -> None:
    """Redeem an invitation, link this chat, and greet the clinician or open the conversation."""
    if invitations.valid_invitation(work, code).role == "clinician":
        person = chats.redeem_as_clinician(work, code, person, chat_id)
        work.actor = clinician_of(work, person)
        StaffCommands(work, person).welcome()
        return
    conversation = invitations.redeem(work, code, person, phone_language)
    chats.link_chat(work, work.lock(Person, conversation.person_id), chat_id)
    converse(work, conversation, Nudge("opened"), _CHANNEL)


def _words(sent: Incoming) -> str:
    """Return the text or caption of an input, or "" for a tap."""
    if isinstance(sent, Pressed):
        return ""
    return sent.caption if isinstance(sent, Attachment) else sent.text


def _risks(work: Work, sent: Incoming) -> tuple[Risk, ...]:
    """Return the risks that the input's words tell of."""
    return work.clinic.risk_phrases.find(_words(sent))


def _from_former_respondent(
    work: Work, person: Person, sent: Incoming, refusal: RefusedError | None, code: str
) -> None:
    """Check input from someone who has lost all access for danger, and reply to them.

    They get any advice, with the closing words after a discharge or a death, or else a refusal.
    """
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
        reason = refusal or _closed_chat_refusal(last, advice)
        _turn_away(work, int(chat_with(person).identifier), person.language, reason, advice)


def _closed_chat_refusal(last: Conversation | None, advice: list[Message]) -> RefusedError | None:
    """Return a gentler refusal if a former respondent's input has raised an alert, or else None."""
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
    """Queue a refusal for a chat without access, followed by any advice about danger.

    Without advice, the refusal says where to get help: the reader may be a patient who was erased.
    """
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
    """Queue each of these messages for the person's chat."""
    for message in said:
        chats.tell(work, person, message)


def _refuse_button(work: Work, person: Person, pressed: Pressed) -> str:
    """Return the toast that refuses a button of a conversation which this person cannot open.

    A tap in their own ended chat is still checked for danger, and passed to any successor. An
    answer to an erased conversation gets a message that says where to get help.
    """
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


def _is_staff_input(
    work: Work, person: Person, sent: Incoming, command: str, about: Conversation | None
) -> bool:
    """Say whether a clinician's input is for the staff commands, and not for a conversation.

    They may be a caregiver too. Words of danger then go to that conversation, unless they were
    typed as a message to a patient or as an alert's closing note.
    """
    chat = chat_with(person)
    is_for_staff = command in STAFF_COMMAND_NAMES or bool(chat.prompt and not command)
    if not is_for_staff or about is None or about.role == "clinician":
        return is_for_staff
    # Only what they write to a patient, or on an alert, may quote a risk.
    is_asked = alert_to_close(chat.prompt) or addressee_of(chat.prompt)
    is_writing = command == "message" if command else is_asked and has_live_prompt(work, chat)
    return bool(is_writing and isinstance(sent, Typed)) or not _risks(work, sent)


def _route_tap(work: Work, person: Person, pressed: Pressed) -> str | None:
    """Hand a tap to the staff commands or its conversation, or refuse it; return the toast."""
    if pressed.conversation_id is None and work.actor:
        return StaffCommands(work, person).receive(pressed)
    conversation = which_patient.by_number(work, person, pressed.conversation_id)
    if conversation is None:
        return _refuse_button(work, person, pressed)
    return _converse(work, conversation, pressed)


def _route(work: Work, person: Person, sent: Incoming, command: str) -> str | None:
    """Hand input to the staff commands or to a conversation, and return the toast for a tap.

    The chat's own commands, and words under an ended chat's screen, are dealt with here instead.
    """
    if isinstance(sent, Pressed):
        return _route_tap(work, person, sent)
    place = which_patient.by_screen(work, person, chat_with(person), sent)
    if work.actor and _is_staff_input(work, person, sent, command, place.about):
        return StaffCommands(work, person).receive(sent)
    is_plain_command = bool(command) and not _risks(work, sent)
    is_misplaced = place.has_lost_patient and not is_plain_command
    if is_misplaced and _answer_under_ended_chat(work, person, sent, place):
        return None
    if place.conversation is None:
        return StaffCommands(work, person).receive(sent)
    if is_plain_command and _run_chat_command(work, person, place.conversation, command):
        return None
    if isinstance(sent, Typed) and not place.can_answer:
        sent = replace(sent, is_stale=True, seen=place.screen)
    return _converse(work, place.conversation, _with_screen(work, sent, place.screen))


def _run_chat_command(work: Work, person: Person, current: Conversation, command: str) -> bool:
    """Carry out /mydata, /web or a choice of patient, and return False for any other command.

    The choice is offered to someone with several patients, on /switch or on /start when done.
    """
    is_choosing = command == "switch" or (command == "start" and current.phase == "done")
    if command == "mydata":
        for own in conversations_of(work, person):
            chats.send_file(work, person, *own_data(work, own), own.patient_id)
    elif command == "web" and current.role != "clinician":
        _offer_web(work, person, current)
    elif is_choosing and len(conversations_of(work, person)) > 1:
        _ask_for_whom(work, person)
    else:
        return False
    return True


def _with_screen(work: Work, sent: Incoming, screen: int | None) -> Incoming:
    """Mark a voice note with its screen and whether to transcribe it; leave other input as is."""
    if not (isinstance(sent, Attachment) and sent.voice):
        return sent
    voice = replace(sent.voice, screen=screen, is_transcribed=can_transcribe(work))
    return replace(sent, voice=voice)


def _converse(work: Work, conversation: Conversation, sent: Incoming) -> str | None:
    """Give input to a conversation, send any advice, and return the toast for a tap.

    A finished interview also opens the questions that wait in the person's other conversations.
    """
    received = intake.receive(work, conversation, Input(_CHANNEL, sent))
    _tell(work, work.get(Person, conversation.person_id), received.advice)
    is_finished = received.turns and InterviewEnded(finished=True) in received.turns[0].effects
    if is_finished and conversation.phase == "done":
        for other in conversations_of(work, work.get(Person, conversation.person_id)):
            if other is conversation or not waiting_request(work, other):
                continue
            if other.phase == "done":
                nudge(work, other, Nudge("assigned"))
            elif other.phase in INTERVIEW:  # they switched away from it
                nudge(work, other, Nudge("opened"))
    return received.toast


def _answer_under_ended_chat(work: Work, person: Person, sent: Incoming, place: Placement) -> bool:
    """Deal with words sent under the screen of an ended chat, and say whether they were answered.

    They go to the chat's successor if it has one. Otherwise they are only checked for danger, since
    they must not become another patient's, and the person is led to the chats they still have. A
    clinician with no other chat is left to the staff commands, unless the words tell of danger.
    """
    _ = Words(person.language)
    last = place.shown.conversation
    other = place.conversation
    given = Input(
        _CHANNEL, _with_screen(work, sent, None), recovery.recent_screen(work, place.shown)
    )
    successor = successor_of(work, last) if last else None
    if last and successor:
        intake.receive(work, last, given, successor=successor)
        return True
    about = place.about if place.about and place.about.role != "clinician" else None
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
    if other.phase in IDLE_PHASES:  # opening it would undo a Stop
        _ask_for_whom(work, person)
    else:
        converse(work, other, Nudge("opened"), _CHANNEL)
    return True


def _ask_for_whom(work: Work, person: Person, reason: Markup | None = None) -> None:
    """Ask a person whom they are answering for, with any reason and a button per patient."""
    keyboard = tuple((switch_button(work, each),) for each in conversations_of(work, person))
    _ = Words(person.language)
    text = paragraphs(reason, _.html("**Who** are you answering for?"))
    chats.tell(work, person, Message(text, keyboard))


def _offer_web(work: Work, person: Person, conversation: Conversation) -> None:
    """Make a single-use link to the web chat, and send it to the person."""
    _ = Words(person.language)
    link = invitations.invite_again(work, conversation).web_link
    text = _("Open this link to go on in your browser. It works once; do not share it.")
    chats.tell(work, person, Message(lines([text, link])), patient_id=conversation.patient_id)


def refuse_group(work: Work, chat_id: int) -> None:
    """Tell a group that the bot works only in private, unless it has been told already."""
    if work.first(select(Outbox.id).where(Outbox.address == str(chat_id))) is None:
        both = words_or_both(None)
        text = lines(_("Sorry, I only work in a private chat. Please remove me.") for _ in both)
        chats.tell_stranger(work, chat_id, Message(text))


def set_blocked(work: Work, chat_id: int, *, blocked: bool) -> None:
    """Record that a person has blocked or unblocked the bot. Unblocking queues what was waiting."""
    person = person_at(work, chat_id)
    if person and blocked:
        chat_with(person).blocked = True
    elif person and chat_with(person).blocked:
        chats.link_chat(work, person, chat_id)
