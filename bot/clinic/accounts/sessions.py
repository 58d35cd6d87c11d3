"""Browsers' sessions: a patient's lasts while it is used, and the console's until it is idle."""

import datetime as dt
import secrets

from sqlalchemy import bindparam
from sqlmodel import col, delete, select

from bot.clinic.follow_up.bedside import end_visit
from bot.clinic.people import clinician_of, conversation_ids_of, conversations_of
from bot.clinic.transaction import Work
from bot.links import hashed
from bot.store.access import SessionKind, WebSession
from bot.store.kept_forms import FormToken
from bot.store.people import Clinician, Conversation, Person

CHAT_LIFE = dt.timedelta(days=400)  # the longest that browsers keep a cookie
_BEDSIDE_LIFE = dt.timedelta(hours=4)  # a locked console shows nothing, and a patient may rest
_CHAT_PROLONGED_EVERY = dt.timedelta(hours=1)  # or every page would wait for the disk
_LIVE = (
    select(WebSession, Person)
    .join(Person)
    .where(WebSession.token_hash == bindparam("token_hash"), WebSession.kind == bindparam("kind"))
    .where(col(WebSession.expires_at) > bindparam("now"))
)


def new_token() -> str:
    """Return 32 random bytes as text that is safe in a URL. Nothing is stored."""
    return secrets.token_urlsafe(32)


def form_token(token: str) -> str:
    """Return the token that each form carries in the session that has this cookie."""
    return hashed(f"csrf:{token}")


def open_session(
    work: Work,
    kind: SessionKind,
    person_id: int,
    token: str | None = None,
    *,
    only: Conversation | None = None,
) -> str:
    """Start a session for a person, and return the token for the browser to keep.

    `only` limits the session to one of their chats.
    """
    token = token or new_token()
    session = WebSession(
        token_hash=hashed(token),
        kind=kind,
        person_id=person_id,
        opened_at=work.now,
        expires_at=work.now,
        only_chats=[only.id] if only else None,
    )
    _prolong(work, session)
    work.add(session)
    _note_form_token(work, session, token)
    return token


def _note_form_token(work: Work, session: WebSession, token: str) -> None:
    """Record which clinician a console session's form token belongs to. Other kinds are ignored.

    A form that is sent after the session has ended can then be kept for its sender.
    """
    if session.kind != "console":
        return
    clinician = clinician_of(work, work.get(Person, session.person_id))
    if clinician:
        work.add(
            FormToken(
                clinician_id=clinician.id,
                token_hash=hashed(form_token(token)),
                bedside_id=session.bedside_id,
                at=work.now,
            )
        )


def find_session(work: Work, kind: SessionKind, token: str) -> WebSession | None:
    """Return the unexpired session of this kind that has this token, or None."""
    if not token:
        return None
    found = work.all_once(_LIVE, token_hash=hashed(token), kind=kind, now=work.now)
    return found[0][0] if found else None


def resume(work: Work, kind: SessionKind, token: str, *, prolong: bool = True) -> WebSession | None:
    """Return this token's session, prolonged, or None if its holder no longer has access.

    For a console session, it also makes the holder the actor.
    """
    session = find_session(work, kind, token)
    if session is None:
        return None
    person = work.get(Person, session.person_id)
    if kind == "console":
        work.actor = clinician_of(work, person)
    if not (work.actor if kind == "console" else _opens_any(work, session)):
        return None
    age = work.now + CHAT_LIFE - session.expires_at
    if prolong and (kind == "console" or age >= _CHAT_PROLONGED_EVERY):
        _prolong(work, session)
    return session


def admits(session: WebSession, conversation: Conversation) -> bool:
    """Return whether a session may open this conversation."""
    is_within = session.only_chats is None or conversation.id in session.only_chats
    return is_within and conversation.person_id == session.person_id


def chats_in(work: Work, session: WebSession | None) -> list[Conversation]:
    """Return the chats that a session may open.

    A link gives a browser only the chat that the link was for.
    """
    if session is None:
        return []
    own = conversations_of(work, work.get(Person, session.person_id))
    return [each for each in own if admits(session, each)]


def opens_all(work: Work, session: WebSession) -> bool:
    """Return whether a session may open every one of its person's chats.

    Only such a browser may link an account, since that opens all of the person's chats.
    """
    if session.only_chats is None:
        return True
    return set(conversation_ids_of(work, session.person_id)) <= set(session.only_chats)


def _opens_any(work: Work, session: WebSession) -> bool:
    """Return whether a browser still has a chat that it may open."""
    own = conversation_ids_of(work, session.person_id)
    return any(session.only_chats is None or each in session.only_chats for each in own)


def add_chat(session: WebSession, conversation: Conversation) -> None:
    """Let a session that is limited to some chats open one more."""
    if session.only_chats is not None and conversation.id not in session.only_chats:
        session.only_chats = [*session.only_chats, conversation.id]


def _prolong(work: Work, session: WebSession) -> None:
    """Set a session's expiry to its full lifetime from now."""
    idle = dt.timedelta(minutes=work.settings.console_idle_minutes)
    console_life = _BEDSIDE_LIFE if session.locked else idle
    session.expires_at = work.now + (CHAT_LIFE if session.kind == "chat" else console_life)


def renew_token(work: Work, session: WebSession) -> str:
    """Give a session a new token, and return it, for when the device changes hands.

    A new cookie also empties the browser's Back cache.
    """
    token = new_token()
    session.token_hash = hashed(token)
    _prolong(work, session)
    _note_form_token(work, session, token)
    return token


def end_session(work: Work, session: WebSession) -> None:
    """Delete a session, ending any bedside visit in it."""
    end_visit(work, session)
    work.session.delete(session)


def sign_out(work: Work, session: WebSession, token: str) -> None:
    """End a session and forget its form token, so that nothing its open pages send is kept."""
    end_session(work, session)
    is_its_own = col(FormToken.token_hash) == hashed(form_token(token))
    work.session.exec(delete(FormToken).where(is_its_own))


def sign_out_everywhere(work: Work, person_id: int, *, as_lapsed: bool = False) -> None:
    """End a clinician's sessions. With `as_lapsed`, what their open pages send is still kept."""
    if not as_lapsed:
        theirs = select(Clinician.id).where(Clinician.person_id == person_id)
        work.session.exec(delete(FormToken).where(col(FormToken.clinician_id).in_(theirs)))
    query = select(WebSession).where(WebSession.person_id == person_id)
    for session in work.all(query.where(col(WebSession.kind).in_(("console", "awaits_code")))):
        end_session(work, session)


def expire_session(work: Work, session_id: int) -> None:
    """End a session if its time has run out."""
    query = select(WebSession).where(WebSession.id == session_id, WebSession.expires_at <= work.now)
    session = work.first(query.with_for_update())
    if session:
        end_session(work, session)
