"""Who may open which conversation in a browser, and what they send from it."""

import datetime as dt
import zlib
from dataclasses import dataclass, field
from itertools import chain

from sqlalchemy import bindparam, exists
from sqlmodel import col, select

from bot.channels.telegram.channel import can_link
from bot.channels.web.chat.receipts import Post
from bot.channels.web.chat.released_lines import read_released_line
from bot.clinic.accounts import link_sign_in, sessions
from bot.clinic.follow_up import clinician_replies, invitations
from bot.clinic.interviews import intake, voice_messages
from bot.clinic.interviews.focus import screen_number
from bot.clinic.interviews.intake import Input, Received
from bot.clinic.interviews.next_questions import waiting_request
from bot.clinic.interviews.turns import (
    MAX_TEXT,
    Line,
    Pressed,
    converse,
    danger_in,
    live_screen,
    recent_lines,
)
from bot.clinic.people import conversation_ids_of, conversations_of
from bot.clinic.transaction import Clinic, Work
from bot.conversation.events import Attachment, LeftInBox, Nudge, Typed, Untaken, Voice
from bot.conversation.phases import SAFETY, SAFETY_QUESTION_LIFE
from bot.errors import RefusedError
from bot.language import N_, Language, Words
from bot.message import Message, storable
from bot.speech.audio import MAX_BYTES, media_type
from bot.store.people import Conversation, Patient, Person
from bot.store.records import ChatLine, Note, Reply

_CHANNEL = "web"
POSTS_A_MINUTE = 300
NOTES_A_MINUTE = 20  # each of these may ring a clinician's phone
_LINES = 24
_REPLIES = 10
_SEARCHED = 20_000  # characters of an overlong text, which is read while others wait to write
_JOIN_RETRY = dt.timedelta(minutes=10)
_NUMBERS_STAY = dt.timedelta(hours=12)
_IS_ADVICE = (col(ChatLine.conversation_id) == bindparam("conversation")) & (
    col(ChatLine.kind) == "urgent"
)
_ADVICE = (
    select(*(getattr(ChatLine, name) for name in Line._fields))
    .where(_IS_ADVICE, col(ChatLine.at) > bindparam("since"))
    .order_by(col(ChatLine.id))
)
# Most chats have none of these, and so this one query spares three.
_HAS_ANY = select(
    exists().where(col(Reply.conversation_id) == bindparam("conversation")),
    exists().where(_IS_ADVICE),
    exists().where(col(Note.conversation_id) == bindparam("conversation")),
)


class FloodError(RefusedError):
    def __init__(self) -> None:
        super().__init__(N_("That is a lot at once. Please wait a minute, then send it again."))


class ChatEndedError(RefusedError):
    """The chat ended between the check of access and the turn."""

    def __init__(self) -> None:
        super().__init__(N_("That chat is not open on this phone."))


@dataclass(frozen=True)
class Chat:
    conversation: Conversation
    language: Language
    lines: list[Line]
    screen: Message
    others: list[tuple[int, str, bool]]  # a conversation, its patient, whether questions wait
    offers_telegram: bool
    at: dt.datetime
    replies: list[tuple[dt.datetime, Message]] = field(default_factory=list)  # by when first seen
    is_being_heard: bool = False
    advice: list[str] = field(default_factory=list)  # of a recent crisis, in `lines` or before
    numbers: list[str] = field(default_factory=list)  # the telephone numbers that `advice` gives

    @property
    def screen_number(self) -> int:
        return screen_number(self.conversation)


def _token_for(code: str, nonce: str) -> str:
    """Derive a session's token from an invitation's code and a page's nonce.

    If the nonce is too short to be a secret, the token is random.
    """
    return invitations.hashed(f"{nonce if len(nonce) >= 32 else sessions.new_token()}:{code}")


def joined_a_moment_ago(work: Work, code: str, nonce: str) -> tuple[str, int] | None:
    """Return the token and the conversation if this very page has just used the invitation.

    A new token follows from the page's nonce, so a second tap, or a retry after a lost reply,
    is let in again although the invitation is now used.
    """
    token = _token_for(code, nonce)
    earlier = sessions.find_session(work, "chat", token)
    if earlier is None or work.now - earlier.opened_at >= _JOIN_RETRY:
        return None
    joined = invitations.conversation_by_link(work, work.get(Person, earlier.person_id), code)
    return (token, joined.id) if joined else None


def join(
    work: Work, code: str, token: str, nonce: str, language: Language | None
) -> tuple[str, int]:
    """Use an invitation or a card, open its chat, and return the session's token and the chat's id.

    `token` is the browser's present one. An invitation adds the chat to that session, or starts a
    session if there is none.
    """
    session = sessions.resume(work, "chat", token)
    new_token = _token_for(code, nonce)
    if continued := link_sign_in.continue_by_card(work, code, session, new_token):
        converse(work, continued, Nudge("opened"), _CHANNEL)
        return new_token, continued.id
    person = work.get(Person, session.person_id) if session else None
    conversation = invitations.redeem(work, code, person, language, is_checked=True)
    converse(work, conversation, Nudge("opened"), _CHANNEL)
    if session is None:
        token = sessions.open_session(work, "chat", conversation.person_id, new_token)
    else:
        sessions.add_chat(session, conversation)
    return token, conversation.id


def named(work: Work, conversations: list[Conversation]) -> list[tuple[int, str]]:
    """Return each conversation's id with its patient's name, or their ID if they have no name."""
    pairs = ((each.id, work.get(Patient, each.patient_id)) for each in conversations)
    return [(number, patient.name or patient.code) for number, patient in pairs]


def invitation_language(work: Work, code: str) -> Language:
    """Return the language of the page that a link or invitation opens, or refuse a bad one."""
    return link_sign_in.offer(work, code, None).language


def latest_conversation(work: Work, person_id: int, only: list[int] | None = None) -> Conversation:
    """Pick the chat to open: one with an unread reply, else waiting questions, else the latest."""
    own = conversations_of(work, work.get(Person, person_id))
    own = [each for each in own if only is None or each.id in only]
    return max(
        own,
        key=lambda e: (clinician_replies.has_unread(work, e), _is_waiting(work, e), e.active_at),
    )


def own_conversation(work: Work, person_id: int, conversation_id: int) -> Conversation:
    """Return the person's open conversation with this id, or refuse."""
    for conversation in conversations_of(work, work.get(Person, person_id)):
        if conversation.id == conversation_id:
            return conversation
    raise RefusedError(N_("That chat is not open on this phone."))


def assessment_of(work: Work, patient: Patient) -> Conversation:
    """Return the acting clinician's own conversation about a patient, or refuse without one."""
    assert work.actor is not None
    query = select(Conversation).where(
        Conversation.person_id == work.actor.person_id,
        Conversation.patient_id == patient.id,
        Conversation.role == "clinician",
        col(Conversation.revoked_at).is_(None),
    )
    if (conversation := work.first(query)) is None:
        raise RefusedError(N_("No assessment is open."))
    return conversation


def read_assessment(work: Work, patient: Patient) -> Conversation:
    """Audit the viewing, and return the acting clinician's conversation about a patient."""
    work.audit("view_assessment", patient)
    return assessment_of(work, patient)


def _is_waiting(work: Work, conversation: Conversation) -> bool:
    """Say whether questions wait for this conversation, and it has not stopped or declined."""
    is_willing = conversation.phase not in ("stopped", "declined")
    return is_willing and waiting_request(work, conversation) is not None


def open_chat(work: Work, conversation: Conversation) -> Chat:
    """Return what a chat's page shows, and mark the clinicians' replies in it as seen.

    If the open screen has expired or new questions wait, a turn is first taken to move it on.
    """
    if _is_out_of_date(work, conversation):
        converse(work, conversation, Nudge("opened"), _CHANNEL)
    person = work.get(Person, conversation.person_id)
    others = _other_chats(work, person, conversation)
    [(has_replies, has_advice, has_notes)] = work.columns(_HAS_ANY, conversation=conversation.id)
    written = clinician_replies.read_in_browser(work, conversation, _REPLIES) if has_replies else []
    advice = _advice_since(work, conversation, work.now - _NUMBERS_STAY) if has_advice else []
    return Chat(
        conversation,
        person.language,
        [read_released_line(line) for line in recent_lines(work, conversation, _LINES)],
        live_screen(work, conversation),
        others,
        _offers_telegram(work, conversation),
        work.now,
        [(each.seen_at or work.now, clinician_replies.as_message(work, each)) for each in written],
        advice=[line.html for line in advice],
        numbers=[number for line in advice for number in line.numbers or ()],
        is_being_heard=has_notes and voice_messages.is_being_heard(work, conversation),
    )


def _is_out_of_date(work: Work, conversation: Conversation) -> bool:
    """Say whether the open screen has expired, or there is something new to show instead."""
    is_idle = conversation.phase == "done"
    has_expired = conversation.expires_at and conversation.expires_at <= work.now
    has_news = is_idle and (conversation.state.get("lapsed") or _is_waiting(work, conversation))
    has_passed = (
        conversation.phase in SAFETY and work.now - conversation.active_at >= SAFETY_QUESTION_LIFE
    )
    return bool(has_expired or has_news or has_passed)


def _other_chats(
    work: Work, person: Person, conversation: Conversation
) -> list[tuple[int, str, bool]]:
    """List the person's other chats, each as its id, its patient and whether questions wait."""
    if conversation.role == "clinician":
        return []
    others = []
    for number in conversation_ids_of(work, person.id):
        if number != conversation.id:
            other = work.get(Conversation, number)
            patient = work.get(Patient, other.patient_id)
            others.append((number, patient.name or patient.code, _is_waiting(work, other)))
    return others


def _advice_since(work: Work, conversation: Conversation, since: dt.datetime) -> list[Line]:
    """Return the lines of crisis advice that a chat was given after this time, oldest first."""
    found = work.columns(_ADVICE, conversation=conversation.id, since=since)
    return [read_released_line(Line._make(row)) for row in found]


def _offers_telegram(work: Work, conversation: Conversation) -> bool:
    """Say whether a chat may offer to link Telegram: its person can, and is not at the bedside."""
    return not conversation.bedside and can_link(work, conversation.person_id)


def telegram_link(work: Work, conversation: Conversation) -> str | None:
    """Make a new invitation and return its Telegram link, or None if that is not on offer."""
    if not _offers_telegram(work, conversation):
        return None
    return invitations.invite_again(work, conversation).telegram_link


def tap(
    work: Work,
    conversation: Conversation,
    key: str,
    data: str,
    seen_for: dt.timedelta | None,
    left_in_box: LeftInBox | None = None,
) -> str | None:
    """Take a tap and any words in the box, and return the notice to show if the tap was not taken.

    A repeated tap is ignored, and a flood raises `FloodError`. `seen_for` is how long the browser
    had shown the screen, which on a slow line is much less than the time since it was sent.
    """
    post = Post(work, conversation, key, data)
    at = min(work.now, conversation.shown_at + seen_for) if seen_for is not None else work.now
    is_its_own = Pressed(data, at).conversation_id == conversation.id
    return _take_button(work, post, Pressed(data if is_its_own else "", at), left_in_box)


def command(
    work: Work,
    conversation: Conversation,
    key: str,
    name: str,
    left_in_box: LeftInBox | None = None,
) -> None:
    """Take a menu button as its typed command: help, language, pictures, stop or withdraw.

    Any words in the box go with it. A repeat is ignored, and a flood raises `FloodError`.
    """
    _take_button(work, Post(work, conversation, key, name), Typed(f"/{name}"), left_in_box)


def _take_button(
    work: Work, post: Post, sent: Pressed | Typed, left_in_box: LeftInBox | None
) -> str | None:
    """Pass a button and any words in the box to the conversation, and return any toast.

    A repeated button is left out, and one that is taken gets a receipt. In a flood, only signs of
    danger are taken, and `FloodError` is raised.
    """
    given = Input(_CHANNEL, None if post.is_repeat else sent, left_in_box=left_in_box)
    is_flood = not post.is_repeat and post.recent_posts >= POSTS_A_MINUTE
    toast = _receive(work, post.conversation, given, is_refused=is_flood).toast
    if is_flood:
        raise FloodError
    if toast is None and not post.is_repeat:
        post.give_receipt()
    return toast


def _receive(
    work: Work, conversation: Conversation, given: Input, *, is_refused: bool = False
) -> Received:
    """Hand input to the conversation, or raise ChatEndedError if its access was revoked."""
    if conversation.revoked_at:
        raise ChatEndedError
    return intake.receive(work, conversation, given, is_refused=is_refused)


def say(work: Work, conversation: Conversation, key: str, screen: str, text: str) -> str | None:
    """Take what was typed under this screen, and return the reason if it must be typed again.

    Empty or repeated words are ignored, and a flood raises `FloodError`. Words that tell of danger
    are taken whatever else is wrong, and are then never read as an answer.
    """
    text = storable(text).strip()
    if not text or (post := Post(work, conversation, key, text)).is_repeat:
        return None
    _ = Words(work.get(Person, conversation.person_id).language)
    is_too_long = len(text) > MAX_TEXT
    is_moved = screen != str(screen_number(conversation))
    given = Input(_CHANNEL, Typed(gravest_part(work.clinic, text)), screen_in(screen))
    is_refused = is_too_long or is_moved or _is_flood_of_words(post)
    is_taken = bool(_receive(work, conversation, given, is_refused=is_refused).turns)
    if is_too_long:
        if is_taken:
            _note_overlong(work, conversation, text)
        return _too_long(_)
    if not is_taken and is_moved:
        return _("The question has changed, so that was not sent. Please check it first.")
    if not is_taken:
        raise FloodError
    post.give_receipt()
    return None


def words_in_box(
    work: Work, conversation: Conversation, key: str, screen: str, text: str
) -> tuple[LeftInBox | None, str | None]:
    """Return the typed words to pass on with a button, and the reason if they must be typed again.

    The words returned get a receipt, so that the same page cannot send them twice. Of words that
    are too long or part of a flood, only a part that tells of danger is returned.
    """
    text = storable(text).strip()
    if not text or (post := Post(work, conversation, key, text)).is_repeat:
        return None, None
    _ = Words(work.get(Person, conversation.person_id).language)
    words = LeftInBox(gravest_part(work.clinic, text), screen_in(screen))
    is_too_long = len(text) > MAX_TEXT
    if is_too_long or _is_flood_of_words(post):
        reason = _too_long(_) if is_too_long else _.refusal(FloodError())
        if not danger_in(work, conversation, Untaken(words.text, words.screen)).effects:
            return None, reason
        if is_too_long and not _note_overlong(work, conversation, text):
            return None, reason
    post.give_receipt()
    return words, _too_long(_) if is_too_long else None


def _note_overlong(work: Work, conversation: Conversation, text: str) -> bool:
    """Record that the danger in an overlong text was taken. Return False if it was recorded before.

    Such words stay in the box from page to page, and would otherwise alert with every answer.
    """
    post = Post(work, conversation, "any page", text)
    if not post.is_repeat:
        post.give_receipt()
    return not post.is_repeat


def leave_words(work: Work, conversation: Conversation, left_in_box: LeftInBox | None) -> None:
    """Pass any words left in the text box to the conversation, without a tap or a command."""
    if left_in_box:
        _receive(work, conversation, Input(_CHANNEL, None, left_in_box=left_in_box))


def has_just_advised(work: Work, conversation: Conversation) -> bool:
    """Say whether this very transaction has given advice about a danger."""
    since = work.now - dt.timedelta(microseconds=1)
    return bool(_advice_since(work, conversation, since))


def screen_in(field: str) -> int | None:
    """Return the screen number in a form's field, or None if the field holds no valid one."""
    return int(field) if field.isascii() and field.isdigit() and len(field) < 10 else None


def _is_flood_of_words(post: Post) -> bool:
    """Say whether the last minute's posts or notes have reached their limit."""
    return post.recent_posts >= POSTS_A_MINUTE or post.recent_notes >= NOTES_A_MINUTE


def _too_long(_: Words) -> str:
    """Return the words that refuse an overlong message."""
    return _("That is too long to send. Please keep to {n} characters.", n=MAX_TEXT)


def speak(
    work: Work,
    conversation: Conversation,
    key: str,
    screen: int,
    audio: bytes,
    left_in_box: LeftInBox | None = None,
) -> str | None:
    """Take a recording and any words in the box. Return the reason if the recording is refused.

    A file that is no recording is refused, as is one in a flood. A repeat is ignored.
    """
    _ = Words(work.get(Person, conversation.person_id).language)
    content = str(zlib.crc32(audio))
    post = Post(work, conversation, key, content)
    if post.is_repeat or not media_type(audio):
        leave_words(work, conversation, left_in_box)
        return None if post.is_repeat else _("That file is not a recording, so it was not saved.")
    voice = Voice(
        audio if len(audio) <= MAX_BYTES else None,
        screen=min(screen, screen_number(conversation)),
        is_transcribed=voice_messages.can_transcribe(work),
    )
    given = Input(_CHANNEL, Attachment("voice", voice=voice), voice.screen, left_in_box)
    is_flood = post.recent_notes >= NOTES_A_MINUTE
    _receive(work, conversation, given, is_refused=is_flood)
    if is_flood:
        return _.refusal(FloodError())
    post.give_receipt()
    return None


def gravest_part(clinic: Clinic, text: str) -> str:
    """Return a piece of a text that fits one message: the first with a risk, or else a concern.

    If no piece has either, it is the first. A short text is returned whole.
    """
    overlap = 200
    phrases = clinic.risk_phrases
    if len(text) > _SEARCHED:  # its beginning and its end
        text = f"{text[: _SEARCHED - MAX_TEXT - 1]}\n{text[-MAX_TEXT:]}"
    starts = range(0, max(1, len(text) - overlap), MAX_TEXT - overlap)
    parts = [text[start : start + MAX_TEXT] for start in starts]
    return next(chain(filter(phrases.find, parts), filter(phrases.has_concern, parts), parts))
