"""Reads the form of a chat's page as one input, for when no ordinary turn can take it."""

from markupsafe import Markup
from starlette.datastructures import UploadFile

from bot.channels.web.chat.browser_turns import gravest_part, screen_in
from bot.channels.web.chat.phone_links import with_phone_links
from bot.channels.web.chat.receipts import Post
from bot.channels.web.visit import Visit
from bot.clinic.interviews.intake import Input
from bot.clinic.interviews.rescue import advice_for
from bot.clinic.interviews.turns import Pressed
from bot.clinic.transaction import Work
from bot.conversation.events import Attachment, LeftInBox, Voice
from bot.message import Message
from bot.speech.audio import MAX_BYTES, media_type
from bot.store.people import Conversation


def posted_audio(visit: Visit) -> bytes:
    """Return the form's uploaded file, cut to one byte over the limit, or b"" if there is none."""
    file = visit.form.get("file")
    if not isinstance(file, UploadFile) or file.file.closed:
        return b""
    file.file.seek(0)
    return file.file.read(MAX_BYTES + 1)


def posted_words(visit: Visit) -> str:
    """Return the words in the form's box, cut to their gravest part, or ""."""
    text = visit.text("text").strip()
    return gravest_part(visit.clinic, text) if text else ""


def posted_input(visit: Visit, conversation: Conversation | None) -> Input:
    """Return the tap or recording that was sent, with the words of the box as a message."""
    screen = screen_in(visit.text("screen"))
    text = posted_words(visit)
    words = LeftInBox(text, screen) if text else None
    pressed = Pressed(visit.text("tap"), visit.clinic.clock())
    audio = posted_audio(visit)
    sent: Pressed | Attachment | None = None
    if conversation and pressed.conversation_id == conversation.id:
        sent = pressed
    elif media_type(audio):
        sent = Attachment("voice", voice=Voice(audio if len(audio) <= MAX_BYTES else None))
    return Input("web", sent, screen, words)


def unrepeated(visit: Visit, work: Work, conversation: Conversation, posted: Input) -> Input:
    """Return the input without the parts that this page has had taken or checked before.

    The parts that remain are recorded, so that they count as repeats next time.
    """
    sent = posted.sent
    words = posted.left_in_box
    if words and _was_taken(visit, work, conversation):
        words = None
    if sent and not _is_first(visit, work, conversation, f"checked:{visit.text('tap')}"):
        sent = None
    if words and not _is_first(visit, work, conversation, f"checked:{words.text}"):
        words = None
    return Input(posted.channel, sent, posted.screen, words)


def _was_taken(visit: Visit, work: Work, conversation: Conversation) -> bool:
    """Say whether an ordinary turn took the box's words, and only its reply was lost."""
    text = visit.text("text").strip()
    return Post(work, conversation, visit.text("key"), text).is_repeat


def _is_first(visit: Visit, work: Work, conversation: Conversation, content: str) -> bool:
    """Say whether this page sends this content for the first time, and if so record it."""
    post = Post(work, conversation, visit.text("key"), content)
    if not post.is_repeat:
        post.give_receipt()
    return not post.is_repeat


def advice_again(visit: Visit, posted: Input, given: Input) -> list[Message]:
    """Return the advice for the form's words if `given` lacks a repeated part of `posted`.

    The first reply may have been lost. No alert is raised again.
    """
    if given == posted:
        return []
    return advice_for(visit.clinic, posted_words(visit), visit.words.language, is_alerted=True)


def advice_bubbles(said: list[Message]) -> list[tuple[str, Markup]]:
    """Return each message with the name of its style, and with numbers that can be rung."""
    return [("urgent" if each.urgent else "said", with_phone_links(each.text)) for each in said]
