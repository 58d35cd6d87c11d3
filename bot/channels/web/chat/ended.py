"""The page for someone whose chat has ended. What they send from it is checked for danger."""

from fastapi import Response
from sqlmodel import col, select

from bot.channels.web.access import is_from_this_browser
from bot.channels.web.chat.browser_turns import named
from bot.channels.web.chat.posted import advice_again, advice_bubbles, posted_input, unrepeated
from bot.channels.web.visit import Visit, redirect
from bot.clinic.accounts import sessions
from bot.clinic.follow_up.invitations import came_by, hash_of
from bot.clinic.interviews import ended_chats, intake
from bot.clinic.outbox import sign_in_links
from bot.clinic.transaction import Work
from bot.language import Words
from bot.message import Message, lines, paragraphs
from bot.store.access import WebSession
from bot.store.people import Conversation, Person


def ended_page(visit: Visit, work: Work, code: str | None = None) -> Response | None:
    """Return the page of an ended chat, or None unless this browser had that chat.

    The chat is found by a link's `code`, or else by the path. What was posted is checked for
    danger. If the person has a new chat about the patient, the reply redirects there.
    """
    session = sessions.find_session(work, "chat", visit.token("chat"))
    if session is None:
        return None
    conversation = _by_link(work, session, code) if code else _by_number(visit, work, session)
    if conversation is None:
        return None
    visit.csrf = sessions.form_token(visit.token("chat"))
    is_genuine = visit.request.method != "POST" or is_from_this_browser(visit, "chat")
    # The page of an earlier person was made for the cookie from before they joined anew.
    if not is_genuine and conversation.person_id == session.person_id:
        return None
    return _show(visit, work, session, conversation)


def _ended_chats(work: Work, session: WebSession) -> list[Conversation]:
    """Return the revoked chats that this browser's session covers, the latest first."""
    query = select(Conversation).where(
        Conversation.person_id == session.person_id,
        Conversation.role != "clinician",
        col(Conversation.revoked_at).is_not(None),
    )
    latest_first = work.all(query.order_by(col(Conversation.active_at).desc()))
    return [each for each in latest_first if sessions.admits(session, each)]


def _by_link(work: Work, session: WebSession, code: str) -> Conversation | None:
    """Return this browser's chat that a link led to, if a discharge or a death has ended it."""
    link = sign_in_links.find(work, hash_of(code))
    for conversation in _ended_chats(work, session):
        is_linked = came_by(conversation, code) or (
            link and link.conversation_id == conversation.id
        )
        if is_linked and ended_chats.has_ended(work, conversation):
            return conversation
    return None


def _by_number(visit: Visit, work: Work, session: WebSession) -> Conversation | None:
    """Return this browser's ended chat that the path names, or its latest if the path names none.

    A posted form may also name a chat that its sender had before they joined anew.
    """
    wanted = visit.request.path_params.get("conversation_id")
    for conversation in _ended_chats(work, session):
        if wanted in (None, str(conversation.id)):
            return conversation
    if visit.request.method != "POST" or not str(wanted).isdecimal() or len(str(wanted)) > 18:
        return None
    earlier = work.find(Conversation, int(str(wanted)))
    if earlier is None or earlier.person_id == session.person_id:
        return None
    is_theirs = ended_chats.was_theirs(work, work.get(Person, session.person_id), earlier)
    return earlier if is_theirs and _chat_about(work, session, earlier) else None


def _chat_about(work: Work, session: WebSession, earlier: Conversation) -> Conversation | None:
    """Return this browser's open chat about the same patient as `earlier`, or None."""
    own = sessions.chats_in(work, session)
    return next((each for each in own if each.patient_id == earlier.patient_id), None)


def _show(visit: Visit, work: Work, session: WebSession, conversation: Conversation) -> Response:
    """Check a post to an ended chat for danger, and show the chat's ending with any advice.

    If the chat has a successor, the post is passed on and the browser is redirected there.
    """
    visit.words = Words(work.lock(Person, conversation.person_id).language)
    successor = _chat_about(work, session, conversation)
    posted = posted_input(visit, conversation)
    given = unrepeated(visit, work, conversation, posted)
    advice = intake.receive(work, conversation, given, successor=successor).advice
    if successor:
        return redirect(f"/chat/{successor.id}#now")
    advice = advice or advice_again(visit, posted, given)
    has_ended = ended_chats.has_ended(work, conversation)
    closing = ended_chats.closing_words if has_ended else _no_longer_linked
    said = [*advice, closing(work, conversation, is_advised=bool(advice))]
    return visit.page(
        "ended",
        403,
        bubbles=advice_bubbles(said),
        number=conversation.id,
        has_ended=has_ended,
        others=named(work, sessions.chats_in(work, session)),
    )


def _no_longer_linked(work: Work, conversation: Conversation, *, is_advised: bool) -> Message:
    """Return the message that this browser has lost the chat, and how to get back in."""
    _ = Words(work.get(Person, conversation.person_id).language)
    crisis = work.clinic.crisis
    way_back = _(
        "This browser is not linked to that chat. "
        "Open the link in your latest message from the clinic, or scan your card again."
    )
    opening = lines([way_back, crisis.clinic(_)])
    unread = _("Other than words of danger, messages here are no longer read.")
    return Message(
        opening if is_advised else paragraphs(opening, unread, crisis.where_to_get_help(_))
    )
