"""Clinicians and patients, and which clinician may see whom."""

import datetime as dt
import re
import unicodedata
from collections.abc import Callable, Collection
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from sqlalchemy import ColumnElement, Text, and_, bindparam, cast, false, func, true
from sqlmodel import col, or_, select
from sqlmodel.sql.expression import SelectOfScalar

from bot.clinic.patient_dates import refuse_mistakes
from bot.clinic.stays import set_discharge
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.language import N_, Language
from bot.message import is_visible_text
from bot.store.people import (
    Caregiver,
    Clinician,
    Conversation,
    FormerCode,
    MergedDetail,
    Patient,
    Person,
    Share,
)
from bot.store.records import Alert
from bot.store.search_key import plain

IN_USE = N_("The ID '{code}' is already in use.")
ONCE_IN_USE = N_(
    "'{code}' is a former ID of another patient. If it was never theirs, their clinician can remove"
    " it on their Edit page."
)
ONLY_OBSERVES = N_("An observer sees the outcomes’ figures, and nothing else.")
_JOINERS = "\u200c\u200d"
MAX_NAME = 80
_USUAL_CASELOAD = 500
_MOST_WORDS = 8  # of a search

_ANSWERING = col(Conversation.revoked_at).is_(None) & (col(Conversation.role) != "clinician")
_CONVERSATIONS_OF = (
    select(Conversation, Patient)  # the patient too, since a turn will soon need that row
    .join(Patient, col(Patient.id) == Conversation.patient_id)
    .where(Conversation.person_id == bindparam("person"), _ANSWERING)
    .order_by(col(Conversation.id))
)
_CONVERSATION_IDS_OF = (
    select(Conversation.id)
    .where(Conversation.person_id == bindparam("person"), _ANSWERING)
    .order_by(col(Conversation.id))
)
_CLINICIAN_OF = select(Clinician).where(
    Clinician.person_id == bindparam("person"), col(Clinician.active)
)
_AWAY = select(Clinician).where(col(Clinician.back_at) > bindparam("now"))


def clean_code(code: str) -> str:
    """Return a patient's ID or a clinician's handle normalised, or refuse it if not valid."""
    code = unicodedata.normalize("NFKC", code).strip()
    if not re.fullmatch(r"\w[\w.@/-]{0,39}", code):
        raise RefusedError(
            N_("An ID has 1 to 40 letters, digits, dots, dashes or slashes, and no spaces.")
        )
    return code


def one_line(text: str) -> str:
    """Return text without line breaks, invisible characters or extra spaces."""
    # Persian and Indian names are spelt with joiners, which are not seen themselves.
    kept = "".join(char if is_visible_text(char) or char in _JOINERS else " " for char in text)
    return " ".join(filter(None, (word.strip(_JOINERS) for word in kept.split())))


def clean_name(name: str) -> str:
    """Return a name without invisible characters or extra spaces, or refuse it if too long."""
    name = one_line(name)
    if len(name) > MAX_NAME:
        raise RefusedError(N_("A name has at most {n} characters."), n=MAX_NAME)
    return name


def clean_timezone(name: str | None) -> str | None:
    """Return a time zone's name, or None if it is empty. Refuse an unknown one."""
    try:
        return ZoneInfo(name).key if name else None
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise RefusedError(
            N_("Unknown time zone '{name}'. Write it like Asia/Shanghai."), name=name
        ) from None


def add_clinician(
    work: Work,
    handle: str,
    language: Language,
    name: str = "",
    *,
    is_admin: bool = False,
    is_observer: bool = False,
) -> Clinician:
    """Add a clinician with their person, and audit it. Refuse a handle that is invalid or taken."""
    require_one_role(is_admin=is_admin, is_observer=is_observer)
    handle = clean_code(handle)
    name = clean_name(name)
    if find_clinician(work, handle):
        raise RefusedError(N_("There is already a clinician '{handle}'."), handle=handle)
    person = work.add(Person(language=language))
    work.audit("add_observer" if is_observer else "add_clinician", detail=handle)
    clinician = Clinician(
        handle=handle, name=name, person_id=person.id, is_admin=is_admin, is_observer=is_observer
    )
    return work.add(clinician)


def require_one_role(*, is_admin: bool, is_observer: bool) -> None:
    """Refuse to make someone both an administrator and an observer."""
    if is_admin and is_observer:
        raise RefusedError(N_("An observer cannot be an administrator. Choose one of the two."))


def refuse_observer(clinician: Clinician) -> None:
    """Refuse an observer, who is about to be given patients, alerts or a duty towards them."""
    if clinician.is_observer:
        cause = N_("{name} is an observer, and cannot be given patients or alerts.")
        raise RefusedError(cause, name=clinician.title)


def find_clinician(work: Work, handle: str) -> Clinician | None:
    """Return the clinician with this handle in any letter case, active or not, or None."""
    matches = func.lower(Clinician.handle) == func.lower(printable(handle))
    return work.first(select(Clinician).where(matches))


def clinician_called(work: Work, handle: str) -> Clinician:
    """Return the active clinician with this handle, or refuse."""
    clinician = find_clinician(work, handle)
    if clinician is None or not clinician.active:
        raise RefusedError(N_("There is no clinician '{handle}'."), handle=printable(handle))
    return clinician


def colleague_called(work: Work, handle: str) -> Clinician:
    """Return the active clinician with this handle if they may be given patients, or refuse."""
    clinician = clinician_called(work, handle)
    refuse_observer(clinician)
    return clinician


def clinician_of(work: Work, person: Person) -> Clinician | None:
    """Return the active clinician who is this person, or None."""
    return next(iter(work.all_once(_CLINICIAN_OF, person=person.id)), None)


def called(*codes: str) -> ColumnElement[bool]:
    """Return the condition that a patient has, or once had, one of these IDs."""
    now = select(Patient.id).where(col(Patient.code).in_(codes)).correlate(None)
    once = select(FormerCode.patient_id).where(col(FormerCode.code).in_(codes))
    return col(Patient.id).in_(now.union(once))


def patients_called(work: Work, codes: Collection[str]) -> dict[str, Patient]:
    """Return the actor's patients who have or had one of these IDs, by that ID."""
    once = select(FormerCode.code, Patient).join(Patient).where(col(FormerCode.code).in_(codes))
    now = work.all(select(Patient).where(col(Patient.code).in_(codes), visible(work)))
    former = dict(work.session.exec(once.where(visible(work))).all())
    return former | {patient.code: patient for patient in now}


def former_codes(work: Work, patient: Patient) -> list[str]:
    """Return the IDs that a patient had before, oldest first."""
    query = select(FormerCode.code).where(FormerCode.patient_id == patient.id)
    return work.all(query.order_by(col(FormerCode.id)))


def require_free_code(work: Work, code: str, patient: Patient | None = None) -> None:
    """Refuse an ID that anyone other than `patient` has or once had."""
    holder = work.first(select(Patient).where(called(code)))
    if holder and not (patient and holder.id == patient.id):
        raise RefusedError(IN_USE if holder.code == code else ONCE_IN_USE, code=code)


def enrol(
    work: Work,
    code: str,
    clinician: Clinician,
    language: Language,
    name: str = "",
    *,
    timezone: str | None = None,
    home_since: dt.date | None = None,
) -> Patient:
    """Add a patient under a clinician, and audit it. Refuse a taken ID or an invalid detail."""
    refuse_observer(clinician)
    code = clean_code(code)
    require_free_code(work, code)
    refuse_mistakes(work, {}, {"home_since": home_since})
    patient = Patient(
        code=code,
        name=clean_name(name),
        language=language,
        timezone=clean_timezone(timezone),
        clinician_id=clinician.id,
        enrolled_at=work.now,
    )
    work.audit("enrol", work.add(patient))
    if home_since:
        set_discharge(work, patient, home_since)
    return patient


def require_administrator(work: Work) -> None:
    """Refuse an actor who is not an administrator. Work with no actor is allowed."""
    if work.actor and not work.actor.is_admin:
        raise RefusedError(N_("Only an administrator can do that."))


def require_self(work: Work, clinician: Clinician) -> None:
    """Refuse an actor who is not this clinician.

    Not even an administrator is allowed: whoever changes where results go can read them.
    """
    if work.actor and work.actor.id != clinician.id:
        raise RefusedError(N_("You can change only your own settings."))


def is_away(work: Work, clinician: Clinician) -> bool:
    """Return whether a clinician's absence has begun and has not ended."""
    has_left = clinician.leaves_at is None or clinician.leaves_at <= work.now
    return has_left and clinician.back_at is not None and clinician.back_at > work.now


def line_of_cover(work: Work, clinician: Clinician) -> list[Clinician]:
    """Return the clinician, their cover while they are away, that one's cover, and so on."""
    line = [clinician]
    while is_away(work, line[-1]) and line[-1].cover_id:
        cover = work.get(Clinician, line[-1].cover_id)
        if not cover.active or cover.id in [each.id for each in line]:
            break
        line.append(cover)
    return line


def acting_for(work: Work, clinician: Clinician) -> list[int]:
    """Return the clinician's id, and then the ids of those whom they cover just now."""
    away = [each for each in work.all(_AWAY, now=work.now) if each.id != clinician.id]
    lines = ([each.id for each in line_of_cover(work, first)] for first in away)
    return [clinician.id, *(line[0] for line in lines if clinician.id in line)]


def visible(work: Work) -> ColumnElement[bool]:
    """Return the condition that the actor may see and act on a patient.

    That is their own patients, those shared with them and those whom they cover. Being an
    administrator adds none, and an observer has none. With no actor, every patient matches.
    """
    if work.actor is None:
        return true()
    if work.actor.is_observer:
        return false()
    acting = acting_for(work, work.actor)
    is_covered = col(Share.clinician_id).in_(acting) & (col(Share.covered_until) > work.now)
    shared = select(Share.patient_id).where(or_(Share.clinician_id == work.actor.id, is_covered))
    return or_(col(Patient.clinician_id).in_(acting), col(Patient.id).in_(shared))


def backed_up_by(work: Work, clinician: Clinician) -> list[int]:
    """Return the ids of the clinicians whose alerts are escalated to this one."""
    is_backup = col(Clinician.backup_id).in_(acting_for(work, clinician))
    direct = work.all(select(Clinician).where(is_backup))
    return [each for one in direct for each in acting_for(work, one)]


def escalated_alerts(work: Work) -> ColumnElement[bool]:
    """Return the condition that an alert, open or closed, was escalated to the actor.

    Join Patient to use it.
    """
    if work.actor is None or work.actor.is_observer:
        return false()
    is_escalated = col(Alert.escalated_at).is_not(None)
    if work.actor.is_admin:
        return is_escalated
    return is_escalated & col(Patient.clinician_id).in_(backed_up_by(work, work.actor))


def readable(work: Work) -> ColumnElement[bool]:
    """Return the condition that the actor may read a patient's record.

    That is the `visible` patients, and those with an open alert that was escalated to the actor.
    Use it only to show one record, together with `audit_reading`. A list, a change, an export and a
    command all use `visible`.
    """
    return visible(work) | _alerts_opening_record(work).correlate(Patient).exists()


def _alerts_opening_record(work: Work) -> SelectOfScalar[int]:
    """Return a query for a patient's open alerts that were escalated to the actor."""
    is_open = col(Alert.closed_at).is_(None)
    return select(Alert.id).where(Alert.patient_id == Patient.id, is_open, escalated_alerts(work))


def patient_to_read(work: Work, patient_id: int) -> Patient:
    """Return a patient whose record the actor may read, though perhaps not act on, or refuse."""
    patient = work.first(select(Patient).where(Patient.id == patient_id, readable(work)))
    if patient is None:
        raise RefusedError(N_("That is not one of your patients."))
    return patient


def may_read(work: Work, patient: Patient) -> bool:
    """Return whether the actor may read the record. `may_open` says if they may act on it."""
    return (
        work.first(select(Patient.id).where(Patient.id == patient.id, readable(work))) is not None
    )


def audit_reading(work: Work, patient: Patient) -> None:
    """Audit the reading of a record, but only if an escalated alert alone lets the actor read it.

    The entry names that alert.
    """
    if not may_open(work, patient):
        opening = _alerts_opening_record(work).where(Patient.id == patient.id)
        alert_id = work.first(opening.order_by(col(Alert.id)))
        if alert_id:
            work.audit("read_for_escalated_alert", patient, str(alert_id))


def caseload(work: Work) -> Callable[[Any], ColumnElement[bool]]:
    """Return a function that restricts a column of patient ids to the actor's patients."""
    return among(work, visible(work))


def unindexed(column: Any) -> ColumnElement[str]:
    """Return a column in a form that no index serves, for testing whether it is null.

    Beside `caseload`, this keeps SQLite from an index that leads through the whole clinic's rows.
    """
    return cast(col(column), Text)


def among(work: Work, patients: ColumnElement[bool]) -> Callable[[Any], ColumnElement[bool]]:
    """Return a function that restricts a column of patient ids to those who match `patients`.

    It uses the quicker form: up to a usual caseload, the ids are listed. With more, each row is
    checked.
    """
    ids = work.all(select(Patient.id).where(patients).limit(_USUAL_CASELOAD + 1))
    if len(ids) <= _USUAL_CASELOAD:
        return lambda column: col(column).in_(ids) if ids else false()
    theirs = select(Patient.id).where(patients).correlate_except(Patient)
    return lambda column: theirs.where(Patient.id == column).exists()


def patient_called(work: Work, code: str) -> Patient:
    """Return the actor's patient who has or had this clinic ID, or refuse."""
    code = printable(code)
    patient = work.first(select(Patient).where(called(code), visible(work)))
    if patient is None:
        raise RefusedError(N_("There is no patient '{code}'."), code=code)
    return patient


def patient_numbered(work: Work, patient_id: int) -> Patient:
    """Return the actor's patient with this database id, or refuse."""
    patient = work.first(select(Patient).where(Patient.id == patient_id, visible(work)))
    if patient is None:
        raise RefusedError(N_("That is not one of your patients."))
    return patient


def matching(search: str) -> ColumnElement[bool]:
    """Return the condition that a patient matches a search.

    Each word must be in their name, its pinyin, an ID or a phone number.
    """
    typed = [printable(word) for word in search[:200].split()[:_MOST_WORDS]]
    words = [word for word in typed if plain(word)]
    if not words:
        return and_(true(), *(col(Patient.name).contains(word, autoescape=True) for word in typed))
    # A number may be typed in groups.
    return or_(and_(*map(_has_word, words)), _has_phone(plain("".join(words))))


def _has_word(word: str) -> ColumnElement[bool]:
    """Return the condition that a word is in a patient's name, IDs or phone numbers."""
    former: Any = FormerCode.code
    for mark in "-./_@":
        former = func.replace(former, mark, "")
    was_called = select(FormerCode.id).where(
        FormerCode.patient_id == Patient.id, func.lower(former).contains(plain(word))
    )
    is_in_key = col(Patient.search_key).contains(plain(word))
    return or_(is_in_key, was_called.exists(), _has_phone(plain(word)))


def _has_phone(typed: str) -> ColumnElement[bool]:
    """Return the condition that these digits are in a patient's or their caregiver's number.

    Numbers are stored without the 0 that is dialled first.
    """
    if not re.fullmatch("[0-9]{4,}", typed):
        return false()
    digits = typed.lstrip("0") if len(typed) > 7 else typed
    caregiver = select(Caregiver.id).where(
        Caregiver.patient_id == Patient.id, col(Caregiver.phone).contains(digits or typed)
    )
    merged = select(MergedDetail.id).where(
        MergedDetail.patient_id == Patient.id,
        MergedDetail.name == "phone",
        col(MergedDetail.value).contains(digits or typed),
    )
    return or_(col(Patient.phone).contains(digits or typed), caregiver.exists(), merged.exists())


def require_alive(patient: Patient) -> None:
    """Refuse a patient whose death is recorded."""
    if patient.died_on:
        raise RefusedError(N_("Patient '{code}' has died."), code=patient.code)


def require_in_follow_up(patient: Patient) -> None:
    """Refuse a patient who has died or been discharged."""
    require_alive(patient)
    if patient.discharged_at:
        raise RefusedError(N_("Patient '{code}' has been discharged."), code=patient.code)


def conversations_of(work: Work, person: Person) -> list[Conversation]:
    """Return the unrevoked conversations in which a person is a patient or a caregiver."""
    return [each for each, _patient in work.all_once(_CONVERSATIONS_OF, person=person.id)]


def conversation_ids_of(work: Work, person_id: int) -> list[int]:
    """Return the ids of `conversations_of`, which cost much less to read than the rows."""
    return [number for (number,) in work.columns(_CONVERSATION_IDS_OF, person=person_id)]


def respondents_of(work: Work, patient: Patient) -> list[Conversation]:
    """Return the unrevoked conversations of a patient and their caregivers.

    Only those on their own phones count, not those at the bedside.
    """
    is_theirs = Conversation.patient_id == patient.id
    query = select(Conversation).where(is_theirs, _ANSWERING, ~col(Conversation.bedside))
    return work.all(query.order_by(col(Conversation.id)))


def has_chat(conversation: Conversation | None) -> bool:
    """Return whether this is an unrevoked chat on a patient's or caregiver's own phone."""
    if conversation is None or conversation.role == "clinician":
        return False
    return not (conversation.bedside or conversation.revoked_at)


def may_open(work: Work, patient: Patient) -> bool:
    """Return whether the actor may see and act on this patient."""
    return work.first(select(Patient.id).where(Patient.id == patient.id, visible(work))) is not None


def live_conversations(work: Work, patient_id: int) -> list[Conversation]:
    """Return every unrevoked conversation about a patient, clinicians' included."""
    query = select(Conversation).where(Conversation.patient_id == patient_id)
    live = query.where(col(Conversation.revoked_at).is_(None))
    return work.all(live.order_by(col(Conversation.person_id)))


def printable(text: str) -> str:
    """Return an ID or search word cleaned, so that it is safe to look up and quote on one line."""
    text = unicodedata.normalize("NFKC", text[:200]).strip()
    return "".join(char for char in text if is_visible_text(char))
