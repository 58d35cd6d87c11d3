"""Single-use invitations, and the access that they give and that can be taken back."""

import datetime as dt
import io
import re
import secrets

from sqlmodel import col, delete, select

from bot import links
from bot.clinic.attention import alerts
from bot.clinic.interviews.turns import nudge, open_conversation
from bot.clinic.outbox import addresses, routes, rows, sign_in_links
from bot.clinic.outbox.routes import Recipient
from bot.clinic.people import clinician_of, conversations_of, require_in_follow_up, respondents_of
from bot.clinic.transaction import Work
from bot.conversation.events import Nudge
from bot.errors import RefusedError
from bot.instruments.item import Role
from bot.language import N_, Language
from bot.links import Invited
from bot.links import hashed as hashed
from bot.store.access import LinkRequest, WebSession
from bot.store.people import Caregiver, Clinician, Conversation, Invitation, Patient, Person

_CODE = re.compile(r"[0-9a-f]{24}(?![0-9a-z])")
SPENT = N_("That invitation has been used or has expired. Please ask the clinic for a new one.")
_HAS_OWN_PHONE = N_(
    "That card is for a patient who has the chat on another phone, so nothing was changed. Open it"
    " on their phone, or ask the clinic for a caregiver’s card."
)
_LINKS_KEPT = 20  # for each conversation


def qr_code(link: str) -> bytes:
    """Return a link's QR code as a PNG."""
    import segno

    picture = io.BytesIO()
    segno.make_qr(link, error="m").save(picture, kind="png", scale=10)
    return picture.getvalue()


def invite(work: Work, patient: Patient, role: Role, caregiver: Caregiver | None = None) -> Invited:
    """Make an invitation for a patient or one of their caregivers. Nothing is sent."""
    require_in_follow_up(patient)
    work.audit("invite", patient, role)
    return _issue(
        work, role, patient_id=patient.id, caregiver_id=caregiver.id if caregiver else None
    )


def invite_clinician(work: Work, clinician: Clinician) -> Invited:
    """Make an invitation that links a clinician's messenger. It never opens the console."""
    return _issue(work, "clinician", person_id=clinician.person_id)


def invite_again(work: Work, conversation: Conversation) -> Invited:
    """Make an invitation with which someone who has joined goes on from another channel."""
    return _issue(work, conversation.role, conversation.patient_id, conversation.person_id)


def _issue(
    work: Work,
    role: Role,
    patient_id: int | None = None,
    person_id: int | None = None,
    caregiver_id: int | None = None,
) -> Invited:
    """Store a new invitation, and return its code and links."""
    code = secrets.token_hex(12)
    expires_at = work.now + dt.timedelta(days=work.settings.invitation_days)
    work.add(
        Invitation(
            code_hash=hashed(code),
            role=role,
            patient_id=patient_id,
            person_id=person_id,
            caregiver_id=caregiver_id,
            expires_at=expires_at,
        )
    )
    found = (each.invitation_link(work.session, code) for each in work.clinic.channels.values())
    page = None if role == "clinician" else work.settings.link(links.JOIN.format(code))
    return Invited(code, next(filter(None, found), None), page, expires_at)


def code_in(text: str) -> str | None:
    """Return the invitation code within a text, or None.

    A messenger or a keyboard may have put other characters around it.
    """
    found = _CODE.search(text.lower())
    return found[0] if found else None


def hash_of(code: str) -> str:
    """Return the hash under which a code, as it was typed or pasted, is stored."""
    return hashed(code_in(code) or code.strip())


def came_by(conversation: Conversation, code: str) -> bool:
    """Return whether this code has been used to join or reopen this conversation."""
    return hash_of(code) in (conversation.link_hashes or ())


def conversation_by_link(work: Work, person: Person, code: str) -> Conversation | None:
    """Return the person's own chat to which an old invitation or sign-in link points, or None.

    An invitation that can still be used gives None, unless this person has come by it before.
    """
    own = conversations_of(work, person)
    code_hash = hash_of(code)
    for conversation in own:
        if came_by(conversation, code):
            return conversation
    invitation = work.first(select(Invitation).where(Invitation.code_hash == code_hash))
    if invitation:
        theirs = (each for each in own if each.patient_id == invitation.patient_id)
        return next(theirs, None) if _is_spent(work, invitation) else None
    link = sign_in_links.find(work, code_hash)
    if link:
        return next((each for each in own if each.id == link.conversation_id), None)
    # One who joined before links were remembered, and has only ever answered for one patient.
    ever = work.all(select(Conversation.id).where(Conversation.person_id == person.id))
    return own[0] if len(ever) == len(own) == 1 and own[0].link_hashes is None else None


def _is_spent(work: Work, invitation: Invitation) -> bool:
    """Return whether an invitation is used, expired, or went to an address no longer on file."""
    if invitation.sent_to:  # correcting a mistyped number takes back what went to the stranger
        caregiver = invitation.caregiver_id and work.get(Caregiver, invitation.caregiver_id)
        on_file = addresses.from_details(
            work, caregiver or work.get(Patient, invitation.patient_id), None
        )
        if invitation.sent_to not in [each.identifier for each in on_file]:
            return True
    return invitation.used_at is not None or invitation.expires_at <= work.now


def is_good(work: Work, code_hash: str) -> bool:
    """Return whether the invitation with this hash can still be used."""
    invitation = work.first(select(Invitation).where(Invitation.code_hash == code_hash))
    return invitation is not None and not _is_spent(work, invitation)


def _remember_link(conversation: Conversation, invitation: Invitation) -> None:
    """Record on a conversation that this invitation led to it."""
    hashes = dict.fromkeys([*(conversation.link_hashes or ()), invitation.code_hash])
    conversation.link_hashes = list(hashes)[-_LINKS_KEPT:]


def valid_invitation(work: Work, code: str) -> Invitation:
    """Lock and return the invitation with this code, without using it up, or refuse."""
    query = select(Invitation).where(Invitation.code_hash == hash_of(code))
    invitation = work.first(query.with_for_update())
    if invitation is None or _is_spent(work, invitation):
        raise RefusedError(SPENT)
    return invitation


def redeem(
    work: Work,
    code: str,
    person: Person | None,
    phone_language: Language | None = None,
    *,
    is_checked: bool = False,
) -> Conversation:
    """Use up a patient's or caregiver's invitation, and return the chat that it opens or continues.

    `person` is whoever has this phone, or None to create one. If they already answer for the
    patient in this role, their chat is returned and the invitation stays unused. Refuses one that
    is spent or is for someone else. One that Rehabot sent is also refused if the patient has a date
    of birth, unless `is_checked` says that it was asked.
    """
    invitation = valid_invitation(work, code)
    if invitation.patient_id is None:
        raise RefusedError(links.FOR_A_CLINICIAN)
    patient = work.get(Patient, invitation.patient_id)
    linked = respondents_of(work, patient)
    if person and not conversations_of(work, person) and not clinician_of(work, person):
        person = None  # all their access was taken back, so they start anew
    own = next((each for each in linked if person and each.person_id == person.id), None)
    if own and own.role != invitation.role:
        raise RefusedError(N_("That invitation is for someone else’s phone."))
    if own:
        _remember_link(own, invitation)
        return own  # the invitation stays unused, for whoever it was meant for
    if invitation.sent_to and patient.born_on and not is_checked:
        raise RefusedError(N_("Please open the link in that message in a browser."))
    conversation = _rejoined(work, invitation, linked, person)
    if conversation is None:
        # A caregiver need not share the patient's language; a Chinese phone knows its own script.
        is_same_tongue = phone_language and phone_language[:2] == patient.language[:2] == "zh"
        follows_phone = invitation.role == "caregiver" or is_same_tongue
        language = (phone_language if follows_phone else None) or patient.language
        person = person or work.add(Person(language=language))
        conversation = open_conversation(work, person, patient, invitation.role)
    use_up(work, invitation, conversation)
    return conversation


def use_up(work: Work, invitation: Invitation, conversation: Conversation) -> None:
    """Mark an invitation as used, and link it and the caregiver whom it names to this conversation.

    One that Rehabot sent goes on working as a sign-in link until it expires.
    """
    invitation.used_at = work.now
    if invitation.sent_to:  # it goes on working, as any reminder's link does
        sign_in_links.keep(
            work, conversation, invitation.code_hash, invitation.sent_to, invitation.expires_at
        )
    if invitation.caregiver_id:
        work.get(Caregiver, invitation.caregiver_id).conversation_id = conversation.id
    _remember_link(conversation, invitation)


def chat_continued_by(work: Work, invitation: Invitation) -> Conversation | None:
    """Return the patient's existing chat if this is a new invitation for the patient, or None."""
    if invitation.role != "patient" or invitation.person_id:
        return None
    linked = respondents_of(work, work.get(Patient, invitation.patient_id))
    return next((each for each in linked if each.role == "patient"), None)


def is_only_chat(work: Work, conversation: Conversation) -> bool:
    """Return whether this is its person's only chat, and they are not a clinician."""
    person = work.get(Person, conversation.person_id)
    return len(conversations_of(work, person)) == 1 and not clinician_of(work, person)


def _rejoined(
    work: Work, invitation: Invitation, linked: list[Conversation], person: Person | None
) -> Conversation | None:
    """Return the conversation that an invitation continues, or None if a new one is needed.

    Refuses to continue a chat on a phone that already belongs to `person`. A patient's earlier chat
    on a shared phone is revoked, and None is returned.
    """
    if invitation.person_id:
        own = next((each for each in linked if each.person_id == invitation.person_id), None)
        if own is None or person:
            raise RefusedError(N_("That invitation is for someone else’s phone."))
        return own
    earlier = chat_continued_by(work, invitation)
    if earlier is None:
        return None
    if person:
        raise RefusedError(_HAS_OWN_PHONE)
    if is_only_chat(work, earlier):
        return earlier
    # A messenger opens all of a person's chats, so the patient leaves the phone that they shared.
    revoke(work, earlier)
    return None


def link(work: Work, person: Person, channel: str, identifier: str) -> None:
    """Attach an address in a channel to a person, and send there what was waiting for an address.

    If the address is new and the person is a clinician, their sounding alerts go there too.
    """
    is_new = addresses.attach(work, person, channel, identifier)
    clinician = clinician_of(work, person) if is_new else None
    if clinician:
        alerts.send_to_new_address(work, clinician, channel)


def redeem_for_clinician(work: Work, code: str, holder: Person | None) -> Person:
    """Use up an invitation that links a clinician's messenger, and return the clinician's `Person`.

    `holder` is whoever has that messenger account now, and their chats move to the clinician. The
    caller attaches the address. Refuses if `holder` is another clinician.
    """
    invitation = valid_invitation(work, code)
    person = work.lock(Person, invitation.person_id)
    is_anothers = holder and holder.id != person.id and clinician_of(work, holder)
    if is_anothers or not clinician_of(work, person):
        raise RefusedError(N_("That invitation is for someone else’s phone."))
    for conversation in conversations_of(work, holder) if holder else ():
        conversation.person_id = person.id  # a clinician may be a caregiver too
    invitation.used_at = work.now
    return person


def end_sent(work: Work, to: Recipient, *conditions: rows.Condition) -> None:
    """Expire the invitations that Rehabot has sent someone, or only those that meet `conditions`.

    There may be several, since each reminder may have carried one.
    """
    theirs = select(Invitation).where(
        Invitation.patient_id == to.patient.id,
        Invitation.role == to.role,
        Invitation.caregiver_id == (to.caregiver.id if to.caregiver else None),
        col(Invitation.sent_to).is_not(None),
        Invitation.expires_at > work.now,
    )
    for invitation in work.all(theirs.where(*conditions)):
        invitation.expires_at = work.now


def revoke(work: Work, conversation: Conversation) -> None:
    """End someone's access to a patient, and audit it. What they had answered is kept and reported.

    Their invitations stop working, and their unsent screens and replies are dropped. If this was
    their last chat and the patient is not discharged, their browsers can open no later chat.
    """
    nudge(work, conversation, Nudge("expired"))
    conversation.revoked_at = work.now
    person_id = conversation.person_id
    patient_id = conversation.patient_id
    work.session.exec(
        delete(Invitation).where(
            col(Invitation.person_id) == person_id, col(Invitation.patient_id) == patient_id
        )
    )
    work.session.exec(
        delete(LinkRequest).filter_by(conversation_id=conversation.id, cause="old_address")
    )
    if not conversation.bedside:
        end_sent(work, routes.recipient_of(work, conversation))
    rows.drop_screens(work, conversation)
    rows.drop_replies(work, conversation)
    is_discharged = work.get(Patient, patient_id).discharged_at
    if not (is_discharged or conversations_of(work, work.get(Person, person_id))):
        _confine_browsers(work, conversation)
    work.audit("revoke", work.get(Patient, patient_id), conversation.role)


def _confine_browsers(work: Work, ended: Conversation) -> None:
    """Tie a person's browsers to their ended chat, so that no later chat opens in them.

    They stay known, since signs of danger from them must still raise an alert.
    """
    theirs = select(WebSession).where(
        WebSession.person_id == ended.person_id, WebSession.kind == "chat"
    )
    for session in work.all(theirs):
        had_it = session.only_chats is None or ended.id in session.only_chats
        session.only_chats = [ended.id] if had_it else []
