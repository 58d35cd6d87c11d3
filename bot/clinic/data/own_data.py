"""A copy of what one person has told the clinic, for that person to keep."""

import datetime as dt

from sqlalchemy import ColumnElement
from sqlmodel import col, select

from bot.clinic.accounts.merged_details import other_values
from bot.clinic.contacts import caregivers_of
from bot.clinic.fields import values_of
from bot.clinic.results import remark_of, results_where
from bot.clinic.stays import stay_lines
from bot.clinic.transaction import Work
from bot.errors import RefusedError
from bot.instruments.describe import Describer
from bot.instruments.route import questions
from bot.language import N_, Words
from bot.reports.concerns import Remark
from bot.reports.result import Result
from bot.store.people import Clinician, Consent, Conversation, Patient, Person
from bot.store.records import Alert, Interview, Note, Reply, Sitting


def own_data(work: Work, conversation: Conversation) -> tuple[str, bytes]:
    """Return the name and content of a text file with what this person has told the clinic.

    It has no score, and none of anyone else's answers. It is audited, and refused for a bedside,
    clinician's or revoked chat.
    """
    if conversation.bedside or conversation.role == "clinician" or conversation.revoked_at:
        raise RefusedError(N_("Please ask for the copy on your own phone, or ask the clinic."))
    patient = work.get(Patient, conversation.patient_id)
    _ = Words(work.get(Person, conversation.person_id).language)
    zone = work.zone_of(patient)
    # Phones are shared, so what counts is whose answers they were, and not where they were tapped.
    theirs: ColumnElement[bool]
    if conversation.role == "patient":
        theirs = col(Sitting.respondent).in_(("patient", "assisted"))
    else:
        is_here = col(Interview.conversation_id) == conversation.id
        theirs = is_here & (col(Sitting.respondent) == "caregiver")
    results = results_where(work, Sitting.patient_id == patient.id, theirs)
    sections = [
        [_("Your data in Rehabot"), _.moment(work.now, zone), *_details(work, conversation, _)],
        [_("Consent"), *_consents(work, conversation, _, zone)],
        *(_answers(result, _, zone) for result in results),
        [_("Your messages"), *_messages(work, conversation, results, _, zone)],
        [_("Replies from the care team"), *_replies(work, conversation, _, zone)],
    ]
    text = "\n\n".join(f"== {head} ==\n" + "\n".join(rest) for head, *rest in sections if rest)
    work.audit("own_data", patient, conversation.role)
    # Without the byte-order mark, a phone's viewer guesses wrongly at Chinese.
    return f"rehabot-{work.now.astimezone(zone):%Y-%m-%d}.txt", f"{text}\n".encode("utf-8-sig")


def _details(work: Work, conversation: Conversation, _: Words) -> list[str]:
    """Return a line for each personal detail that is stored about this person."""
    patient = work.get(Patient, conversation.patient_id)
    details: dict[str, object] = {_("Patient"): patient.name or patient.code}
    if conversation.role == "patient":
        details[_("Patient")] = patient.title
        details[_("Clinician")] = work.get(Clinician, patient.clinician_id).title
        details[_("Day of discharge")] = patient.home_since and _.date(patient.home_since)
        details |= stay_lines(work, patient, _)
        details[_("Phone")] = patient.phone
        details[_("E-mail")] = patient.email
        details[_("Date of birth")] = patient.born_on and _.date(patient.born_on)
        sexes = {"female": _("Female"), "male": _("Male"), "other": _("Other")}
        details[_("Sex")] = sexes.get(patient.sex or "")
        details[_("Date of stroke")] = patient.stroke_on and _.date(patient.stroke_on)
        details[_("How they communicate")] = patient.communication
        details |= {f"{_('Field')} · {f.name}": value for f, value in values_of(work, patient)}
        for other in other_values(work, patient, _):
            label = f"{other.label} ({other.code})"
            details[label] = " / ".join(map(str, filter(None, (details.get(label), other.value))))
    for own in caregivers_of(work, patient):
        if own.conversation_id == conversation.id:
            details |= {_("Caregiver"): own.title, _("Phone"): own.phone, _("E-mail"): own.email}
    for address in work.get(Person, conversation.person_id).addresses:
        details[_(work.clinic.channels[address.channel].identifier_label)] = address.identifier
        at = address.agreed_at or address.declined_at
        if at:
            decision = _("Agreed to reminders") if address.agreed_at else _("Declined reminders")
            details[decision] = _.moment(at, work.zone_of(patient))
    return [_("{name}: {value}", name=name, value=it) for name, it in details.items() if it]


def _consents(work: Work, conversation: Conversation, _: Words, zone: dt.tzinfo) -> list[str]:
    """Return a line for each time that this chat's person gave, declined or withdrew consent.

    The clinic's own text follows each agreement to one.
    """
    query = select(Consent).where(Consent.conversation_id == conversation.id)
    decisions = {True: _("Agreed"), False: _("Declined or withdrew")}
    found = []
    for each in work.all(query.order_by(col(Consent.id))):
        line = f"{_.moment(each.at, zone)}  {decisions[each.given]}"
        own = work.clinic.consent_texts.versions.get(each.own_version or 0)
        if own:
            line += " · " + _("The clinic’s text, version {n}", n=own.version)
        found.append(line)
        if own and each.given:
            found += [f"    {text}" for text in own.text(each.language).splitlines()]
    return found


def _answers(result: Result, _: Words, zone: dt.tzinfo) -> list[str]:
    """Return lines of text for a result: its heading, answers, earlier answers and typed words."""
    instrument = result.instrument
    describe = Describer(instrument, _, result.respondent)
    found = [f"{describe.label(instrument.title)} · {_.moment(result.at, zone)}"]
    for item in (item for item in instrument.items if item.id in result.answers):
        answer = describe.item(item, result.answers)
        found.append(_("{name}: {value}", name=describe.label(item.name), value=answer))
        asked = {each.key: each for each in questions(instrument, item, result.answers)}
        for given in (each for each in result.history if each.question in asked):
            if given is not result.latest[given.question]:
                earlier = describe.answer(asked[given.question], given.code)
                found.append("    " + _("Earlier answer: {answer}", answer=earlier))
            if given.raw:
                found.append("    " + _("You typed: {words}", words=given.raw))
    return found


def _messages(
    work: Work, conversation: Conversation, results: list[Result], _: Words, zone: dt.tzinfo
) -> list[str]:
    """Return a line for each message written in this chat, oldest first.

    Messages from an interview that is not in `results` are left out. Words kept only in an alert
    are included.
    """
    interviews = {None, *(result.interview for result in results)}
    notes = work.all(select(Note).where(Note.conversation_id == conversation.id))
    said = [remark_of(work, note, _) for note in notes if note.interview_id in interviews]
    # Words of danger are kept even from someone who has not consented, and then in no note.
    outside = select(Alert).where(
        Alert.conversation_id == conversation.id, col(Alert.sitting_id).is_(None)
    )
    noted = {line for note in notes for line in note.text.splitlines()}
    for alert in work.all(outside):
        more = [line for line in (alert.words or "").splitlines() if line not in noted]
        said += [Remark("text", line, alert.respondent, alert.raised_at) for line in more]
    said.sort(key=lambda each: each.at)
    return [f"{_.moment(each.at, zone)}  {each.words(_)}" for each in said]


def _replies(work: Work, conversation: Conversation, _: Words, zone: dt.tzinfo) -> list[str]:
    """Return a line for each reply that the care team wrote to this chat, oldest first."""
    query = select(Reply).where(Reply.conversation_id == conversation.id).order_by(col(Reply.id))
    return [
        f"{_.moment(each.at, zone)}  {work.get(Clinician, each.clinician_id).title}  “{each.text}”"
        for each in work.all(query)
    ]
