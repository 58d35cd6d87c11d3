"""Checks for danger what a chat's page sent, when the request was refused or has failed."""

import logging
from collections.abc import Callable
from functools import partial, wraps

from fastapi import HTTPException, Response
from sqlalchemy.exc import SQLAlchemyError

from bot.channels.web.access import NotJoinedError, is_from_this_browser
from bot.channels.web.chat.browser_turns import ChatEndedError
from bot.channels.web.chat.ended import ended_page
from bot.channels.web.chat.posted import (
    advice_again,
    advice_bubbles,
    posted_input,
    posted_words,
    unrepeated,
)
from bot.channels.web.visit import Visit
from bot.clinic.accounts import sessions
from bot.clinic.interviews import intake
from bot.clinic.interviews.rescue import advice_for
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import Words
from bot.message import Message
from bot.store.people import Conversation, Person

log = logging.getLogger(__name__)

# Returns the conversation on the page that sent the form, if its sender was given that page.
_Find = Callable[[Work], Conversation | None]


def checked_for_danger(route: Callable[..., Response]) -> Callable[..., Response]:
    """Wrap a chat's POST route so that a form which is refused or fails is checked for danger.

    A form that was sent to an ended chat gets that chat's page.
    """

    def take_or_show_ending(visit: Visit, conversation_id: int) -> Response:
        try:
            return route(visit, conversation_id)
        except (NotJoinedError, ChatEndedError, HTTPException) as error:
            with visit.work() as work:
                if page := ended_page(visit, work):
                    return page
            if isinstance(error, ChatEndedError):
                raise NotJoinedError(visit) from None
            raise

    @wraps(route)
    def guarded(visit: Visit, conversation_id: int) -> Response:
        take = partial(take_or_show_ending, visit, conversation_id)
        return take_or_advise(visit, take, partial(_own_conversation, visit, conversation_id))

    return guarded


def take_or_advise(visit: Visit, take: Callable[[], Response], find: _Find) -> Response:
    """Return the response of `take`, or a page of advice if that fails and the form shows danger.

    Such a form also raises its alerts, in the conversation that `find` returns. If the form tells
    of no danger, the error is raised again.
    """
    try:
        return take()
    except NotJoinedError:
        raise  # the page for strangers advises them
    except (HTTPException, RefusedError):
        if page := advice_page(visit, 403, find):
            return page
        raise
    except Exception as error:
        if page := advice_page(visit, 503, find):
            log.error("A turn failed, and its input told of danger: %s", type(error).__name__)
            return page
        raise


def advice_page(visit: Visit, status: int, find: _Find) -> Response | None:
    """Raise the alerts that an untaken form calls for, and return a page of advice or None.

    If the database fails, no alert is raised, and the advice comes from the form's words alone.
    """
    try:
        with visit.work() as work:
            advice = _check(visit, work, find(work))
    except SQLAlchemyError as error:
        log.error("No alert could be raised for a form that failed: %s", type(error).__name__)
        advice = advice_for(visit.clinic, posted_words(visit), visit.words.language)
        return _show(visit, status, advice, is_final=False)
    return _show(visit, status, advice, is_final=True)


def _show(visit: Visit, status: int, advice: list[Message], *, is_final: bool) -> Response | None:
    """Return the page with this advice for an untaken form, or None if there is no advice.

    Unless `is_final`, the chat's script goes on sending the form.
    """
    if not advice:
        return None
    return visit.page("not_taken", status, bubbles=advice_bubbles(advice), is_final=is_final)


def _check(visit: Visit, work: Work, conversation: Conversation | None) -> list[Message]:
    """Check an untaken form for danger, raise any alerts, and return the advice."""
    posted = posted_input(visit, conversation)
    if conversation is None:
        return intake.check_only(work, None, posted, visit.words.language)
    visit.words = Words(work.get(Person, conversation.person_id).language)
    given = unrepeated(visit, work, conversation, posted)
    advice = intake.check_only(work, conversation, given, visit.words.language)
    return advice or advice_again(visit, posted, given)


def _own_conversation(visit: Visit, conversation_id: int, work: Work) -> Conversation | None:
    """Return the conversation, even if ended, if this browser had it and sent the form."""
    session = sessions.find_session(work, "chat", visit.token("chat"))
    conversation = work.find(Conversation, conversation_id)
    if session is None or conversation is None or not sessions.admits(session, conversation):
        return None
    return conversation if is_from_this_browser(visit, "chat") else None
