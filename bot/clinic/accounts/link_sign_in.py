"""Lets a browser in by a link, after the date of birth where a stranger may have been sent it."""

import datetime as dt
import re
import unicodedata
from dataclasses import dataclass

from sqlmodel import col, delete, select

from bot import links
from bot.clinic import people
from bot.clinic.accounts import sessions
from bot.clinic.channel import NOTIFY
from bot.clinic.follow_up import invitations, new_links
from bot.clinic.outbox import routes, sign_in_links
from bot.clinic.outbox.routes import Recipient
from bot.clinic.patient_dates import is_placeholder_birth
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, Language
from bot.links import hashed
from bot.store.access import LinkRequest, SignInLink, WebSession, WrongBirthDate
from bot.store.people import Conversation, Invitation, Patient, Person

MOST_TRIES = 5
TRIES_COUNT_FOR = dt.timedelta(days=30)
NOT_A_DATE = N_("Please write the year, month and day in numbers.")
WRONG_DATE = N_("That is not the date that the clinic has. Please check it and try again.")
NO_MORE_TRIES = N_("That was too many tries. We have asked the care team to help you.")


@dataclass(frozen=True)
class Offer:
    """What a good link or invitation offers to the browser that holds it."""

    to: Recipient
    language: Language
    link: SignInLink | None = None  # None for an invitation
    tries_key: str | None = None  # set if the date of birth is to be asked
    signs_out: bool = False  # accepting it signs out the person who has this browser now
    joins_chats: bool = False  # it adds a chat to those that this browser's person has


def offer(work: Work, code: str, session: WebSession | None) -> Offer:
    """Return what a sign-in link or invitation offers this browser, changing nothing.

    Refuses a link that lets no one in.
    """
    link = sign_in_links.find(work, invitations.hash_of(code))
    if link is None:
        invitation = invitations.valid_invitation(work, code)
        if invitation.patient_id is None:
            raise RefusedError(links.FOR_A_CLINICIAN)
        return _invitation_offer(work, invitation, session)
    if not sign_in_links.signs_in(work, link):
        raise RefusedError(invitations.SPENT)
    conversation = work.get(Conversation, link.conversation_id)
    to = routes.recipient_of(work, conversation)
    route = sign_in_links.route_of(work, link)
    sent_to = None
    if route and (route.channel == NOTIFY or work.clinic.channels[route.channel].contact_field):
        sent_to = route.identifier  # typed by hand, so it may be a stranger's
    language = work.get(Person, conversation.person_id).language
    signs_out = session is not None and session.person_id != conversation.person_id
    return Offer(to, language, link, _tries_key(to.patient, sent_to), signs_out)


def _invitation_offer(work: Work, invitation: Invitation, session: WebSession | None) -> Offer:
    """Return what an invitation offers this browser, given who is signed in there.

    The offer says whether to ask the date of birth, and whether accepting signs another person out
    or adds to their chats. None of that applies if the browser has a chat about this patient.
    """
    to = new_links.invited_by(work, invitation)
    if any(each.patient_id == to.patient.id for each in sessions.chats_in(work, session)):
        return Offer(to, to.patient.language)
    is_anothers = session is not None and not _answers_for(work, session, to.patient.id)
    has_chat = invitations.chat_continued_by(work, invitation) is not None
    return Offer(
        to,
        to.patient.language,
        tries_key=_tries_key(to.patient, invitation.sent_to),
        signs_out=is_anothers and has_chat,
        joins_chats=is_anothers and not has_chat and invitation.person_id is None,
    )


def _answers_for(work: Work, session: WebSession, patient_id: int | None) -> bool:
    """Return whether the session's person has a chat about this patient."""
    own = people.conversations_of(work, work.get(Person, session.person_id))
    return any(each.patient_id == patient_id for each in own)


def continue_by_card(
    work: Work, code: str, session: WebSession | None, token: str
) -> Conversation | None:
    """Use up a patient's new invitation card to sign a browser in to their existing chat.

    The session gets `token`, and the chat is returned. Return None if the card continues no chat,
    or the browser's person already answers for this patient. A spent card is refused. The patient's
    other phones keep the chat, and nothing passes to or from whoever had this browser.
    """
    invitation = invitations.valid_invitation(work, code)
    conversation = invitations.chat_continued_by(work, invitation)
    if conversation is None or (session and _answers_for(work, session, invitation.patient_id)):
        return None
    invitations.use_up(work, invitation, conversation)
    only = None if invitations.is_only_chat(work, conversation) else conversation
    sessions.open_session(work, "chat", conversation.person_id, token, only=only)
    return conversation


def _tries_key(patient: Patient, sent_to: str | None) -> str | None:
    """Return the key that wrong dates of birth are counted under, or None if none is asked.

    A new link brings no new tries, but correcting the date on file does.
    """
    return hashed(f"{sent_to}:{patient.born_on}") if sent_to and patient.born_on else None


def own_chat(work: Work, code: str, session: WebSession | None) -> Conversation | None:
    """Return the chat that this browser already has about a sign-in link's patient, or None.

    The link may have expired. If it still works and is for another person's chat, the result is
    None.
    """
    link = sign_in_links.find(work, invitations.hash_of(code))
    if link is None:
        return None
    meant = work.get(Conversation, link.conversation_id)
    own = (each for each in sessions.chats_in(work, session) if each.patient_id == meant.patient_id)
    found = next(own, None)
    # The holder of another person's working link must not answer in this browser's chat.
    return found if found is meant or not sign_in_links.signs_in(work, link) else None


def tries_left(work: Work, offered: Offer) -> int:
    """Return how many more wrong dates of birth may be given for this offer."""
    query = select(WrongBirthDate.id).where(
        WrongBirthDate.patient_id == offered.to.patient.id,
        WrongBirthDate.key_hash == offered.tries_key,
        WrongBirthDate.at > work.now - TRIES_COUNT_FOR,
    )
    return MOST_TRIES - len(work.all(query))


def check_birth_date(work: Work, offered: Offer, year: str, month: str, day: str) -> str | None:
    """Check a typed date of birth. Return the reason to refuse entry, or None to let them in.

    A wrong date is recorded, and a right one clears the count. The last wrong try is audited and
    lists the person for the clinic to help. It raises nothing, so that a wrong try is committed.
    """
    if offered.tries_key is None:
        return None
    patient = work.lock(Patient, offered.to.patient.id)  # tries made at once are counted in turn
    left = tries_left(work, offered)
    if left <= 0:
        return NO_MORE_TRIES
    given = _date(work, year, month, day)
    if given is None:
        return NOT_A_DATE
    whose = {"patient_id": patient.id, "key_hash": offered.tries_key}
    if given == patient.born_on and not is_placeholder_birth(given):  # anyone could guess that
        work.session.exec(delete(WrongBirthDate).filter_by(**whose))
        return None
    work.append(WrongBirthDate, **whose, at=work.now)
    if left > 1:
        return WRONG_DATE
    sign_in_links.ask_clinic(work, offered.to, "birth_date")
    work.audit("wrong_birth_date", patient)
    return NO_MORE_TRIES


def _date(work: Work, *typed: str) -> dt.date | None:
    """Return the date that a typed year, month and day make, or None.

    It takes full-width digits, a unit after them as in 3月, and a year of two digits.
    """
    plain = (unicodedata.normalize("NFKC", each[:20]) for each in typed)
    found = [re.fullmatch(r"\s*([0-9]{1,4})\D*", each) for each in plain]
    try:
        year, month, day = (int(each[1]) for each in found if each)
        if year < 100:
            year = work.now.year - (work.now.year - year) % 100
        return dt.date(year, month, day) if 1900 <= year <= work.now.year else None
    except ValueError:
        return None


def let_in(work: Work, offered: Offer, session: WebSession | None) -> str | None:
    """Sign the browser in to the offered chat, and to no other chat of the same person.

    Return a new session token, or None if the chat was added to that person's present session. It
    also clears their requests for help with a link, and audits the sign-in.
    """
    conversation = offered.to.conversation
    token = None
    assert conversation is not None
    if session and session.person_id == conversation.person_id:
        sessions.add_chat(session, conversation)
    else:
        token = sessions.open_session(work, "chat", conversation.person_id, only=conversation)
    is_theirs = col(LinkRequest.conversation_id) == conversation.id
    work.session.exec(delete(LinkRequest).where(is_theirs, col(LinkRequest.channel).is_(None)))
    work.audit("sign_in_by_link", offered.to.patient)
    return token
