"""The ways into the chat: the first page, an invitation, and the link in a reminder."""

import secrets

from fastapi import APIRouter, Request, Response

from bot.channels.web.access import Anyone, NotJoinedError
from bot.channels.web.chat import browser_turns
from bot.channels.web.chat.ended import ended_page
from bot.channels.web.chat.in_turn import in_turn
from bot.channels.web.chat.phone_links import with_phone_links
from bot.channels.web.visit import Visit, browser_language, redirect
from bot.clinic.accounts import link_sign_in, sessions
from bot.clinic.accounts.link_sign_in import Offer
from bot.clinic.follow_up import invitations, new_links, wrong_addresses
from bot.clinic.interviews.rescue import advice_for
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import Words
from bot.store.access import WebSession
from bot.store.people import Person

router = APIRouter()


@router.api_route("/", methods=["GET", "HEAD"])
def front_door(visit: Anyone) -> Response:
    """Redirect to the console or chat if the browser has its cookie, or show the front page."""
    if visit.token("console"):
        return redirect("/console")
    return redirect("/chat") if visit.token("chat") else visit.page("front", both=_both(visit))


@router.api_route("/join/{code}", methods=["GET", "HEAD"])
@in_turn
def invitation(visit: Anyone, code: str) -> Response:
    """Show the page for joining by a link, or redirect a browser that already has the link's chat.

    A link that no longer works gets a page that says so. Nothing is changed and no one is named,
    since messengers preview links.
    """
    with visit.work() as work:
        session = sessions.resume(work, "chat", visit.token("chat"), prolong=False)
        if own := link_sign_in.own_chat(work, code, session):
            return redirect(f"/chat/{own.id}")
        try:
            offered = link_sign_in.offer(work, code, session)
        except RefusedError as error:
            return _spent_link(visit, work, code, session, error)
        return _offer_page(visit, work, offered)


def _offer_page(visit: Visit, work: Work, offered: Offer, fault: str | None = None) -> Response:
    """Show the page for joining by a link, with any fault in the date of birth.

    Once the tries at that date are used up, the page says so with status 403.
    """
    visit.words = Words(offered.language)
    is_closed = offered.tries_key and link_sign_in.tries_left(work, offered) <= 0
    return visit.page(
        "join",
        403 if is_closed else 400 if fault else 200,
        both=_both(visit),
        nonce=visit.text("nonce") or secrets.token_hex(16),
        asks_date=bool(offered.tries_key),
        is_closed=is_closed,
        fault=link_sign_in.NO_MORE_TRIES if is_closed else fault,
        signs_out=offered.signs_out,
        joins_chats=offered.joins_chats,
    )


@router.post("/join/{code}")
@in_turn
def join(visit: Anyone, code: str) -> Response:
    """Let the browser into a link's chat, after any check of the date of birth, or refuse.

    The same form can instead ask for a new link, or say "This is not for me".
    """
    if visit.text("new_link"):
        return _ask_for_new_link(visit, code)
    if visit.text("not_for_me"):
        return _stop_messages(visit, code)
    token = visit.token("chat")
    nonce = visit.text("nonce")
    try:
        with visit.work() as work:
            if again := browser_turns.joined_a_moment_ago(work, code, nonce):
                return _enter(visit, *again)
            session = sessions.resume(work, "chat", token)
            if own := link_sign_in.own_chat(work, code, session):
                return _enter(visit, token, own.id)
            offered = link_sign_in.offer(work, code, session)
            typed = map(visit.text, ("year", "month", "day"))
            if fault := link_sign_in.check_birth_date(work, offered, *typed):
                return _offer_page(visit, work, offered, fault)
            if offered.link:
                token = link_sign_in.let_in(work, offered, session) or token
                return _enter(visit, token, offered.link.conversation_id)
            language = browser_language(visit.request)
            return _enter(visit, *browser_turns.join(work, code, token, nonce, language))
    except RefusedError as error:
        return _turn_away(visit, error, 404)


def _enter(visit: Visit, token: str, conversation_id: int) -> Response:
    """Set the chat's cookie, and redirect to the conversation."""
    return visit.keep_token(redirect(f"/chat/{conversation_id}"), "chat", token)


def _ask_for_new_link(visit: Visit, code: str) -> Response:
    """Take a request for a new link. The page is the same whatever was done."""
    with visit.work(read_only=True) as work:
        conversation_id = new_links.conversation_of(work, code)
    with visit.work() as work:
        new_links.ask(work, code, conversation_id)
    return visit.page("link_asked", both=_both(visit))


def _stop_messages(visit: Visit, code: str) -> Response:
    """Report that a link reached the wrong person, and show whether messages to them have stopped.

    The page tells nothing of the patient, not even by its language.
    """
    with visit.work() as work:
        is_stopped = wrong_addresses.report_not_for_me(work, code)
    return visit.page("link_stopped", both=_both(visit), is_stopped=is_stopped)


def _spent_link(
    visit: Visit, work: Work, code: str, session: WebSession | None, error: RefusedError
) -> Response:
    """Reply to a link that no longer works, by redirecting to its chat if this browser has that.

    Otherwise show the chat's ending, the browser's other chats, or the page for strangers. People
    find their way back by the link in their messenger, and some share a browser.
    """
    if page := ended_page(visit, work, code):
        return page
    if session is None:
        return _turn_away(visit, error, 404)
    person = work.get(Person, session.person_id)
    own = sessions.chats_in(work, session)
    conversation = invitations.conversation_by_link(work, person, code)
    if conversation and conversation in own:
        return redirect(f"/chat/{conversation.id}")
    visit.words = Words(person.language)
    return visit.page("whose_link", 404, error=error, chats=browser_turns.named(work, own))


def _both(visit: Visit) -> list[Words]:
    """Return the visit's words and a second language's: Chinese after English, else English."""
    return [visit.words, Words("zh" if visit.words.language == "en" else "en")]


def _turn_away(visit: Visit, error: RefusedError | None, status: int) -> Response:
    """Show the page for those without access, with advice if their words tell of danger."""
    # No clinician can be told about a stranger, but no one in danger gets a refusal alone.
    text = browser_turns.gravest_part(visit.clinic, visit.text("text"))
    said = advice_for(visit.clinic, text, visit.words.language)
    advice = [with_phone_links(each.text) for each in said]
    is_old_link = error is not None and error.message == invitations.SPENT
    return visit.page(
        "no_access", status, both=_both(visit), error=error, advice=advice, is_old_link=is_old_link
    )


def not_joined(_request: Request, error: Exception) -> Response:
    """Answer a NotJoinedError with the ended chat's page, or else the page for strangers."""
    assert isinstance(error, NotJoinedError)
    with error.visit.clinic.work() as work:
        page = ended_page(error.visit, work) if error.visit.token("chat") else None
    return page or _turn_away(error.visit, None, 403)
