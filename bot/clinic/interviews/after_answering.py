"""What a person gets back for answering: their own ratings, and when they are next asked."""

import datetime as dt
from typing import get_args

from markupsafe import Markup
from sqlmodel import col, func, or_, select

from bot.clinic.interviews.further_questions import will_follow
from bot.clinic.interviews.withdrawal import is_barred
from bot.clinic.results import NOT_IN_ERROR, results_where
from bot.clinic.transaction import Work
from bot.instruments.comparable import same_scale
from bot.instruments.item import Respondent
from bot.language import Words
from bot.message import bold, lines, paragraphs
from bot.reports.result import Result, series_of
from bot.store.people import Conversation, Patient, Person
from bot.store.records import DAY_NOT_KNOWN, Interview, Schedule, Sitting

CALENDAR_FILE = "rehabot.ics"
_RATINGS = ("sleep", "pain", "emotion")
_SHOWN = 6  # of each rating


def ending(work: Work, conversation: Conversation, respondent: Respondent, _: Words) -> Markup:
    """Return the text after an interview: the person's ratings, and when they are next asked."""
    following = None
    at = next_questions_at(work, conversation)
    # Someone who is told of a later day would put the phone down.
    if at and not will_follow(work, conversation):
        zone = work.zone_of(work.get(Patient, conversation.patient_id))
        day = _.date(at.astimezone(zone).date())
        following = _.html("The next questions come on **{date}**.", date=day)
    return paragraphs(_own_ratings(work, conversation, respondent, _), following)


def next_questions_at(work: Work, conversation: Conversation) -> dt.datetime | None:
    """Return when a schedule will next ask this person, or None if none will."""
    is_asked = conversation.role != "clinician" and not conversation.bedside
    if not is_asked or conversation.withdrawn_at:
        return None
    at = work.first(
        select(func.min(Schedule.next_at)).where(
            Schedule.patient_id == conversation.patient_id,
            col(Schedule.next_at) > work.now,
            Schedule.next_on < DAY_NOT_KNOWN,
            or_(col(Schedule.role).is_(None), Schedule.role == conversation.role),
        )
    )
    return None if at is None or is_barred(work, conversation) else at


def _own_ratings(
    work: Work, conversation: Conversation, respondent: Respondent, _: Words
) -> Markup | None:
    """Write the recent sleep, pain and emotion ratings given in this chat, or return None if none.

    Only those in this respondent's series are shown, since phones are shared.
    """
    view = [each for each in get_args(Respondent) if series_of(each) == series_of(respondent)]
    recent = work.all(
        select(Sitting.id)
        .join(Interview)
        .where(Sitting.patient_id == conversation.patient_id, col(Sitting.flow).in_(_RATINGS))
        .where(Interview.conversation_id == conversation.id, col(Sitting.respondent).in_(view))
        .where(or_(Sitting.status == "completed", Sitting.id == conversation.sitting_id))
        .where(NOT_IN_ERROR)
        .order_by(col(Sitting.id).desc())
        .limit(_SHOWN * len(_RATINGS))
    )
    results = results_where(work, col(Sitting.id).in_(recent)) if recent else []
    rated = [each for each in results if each.headline and each.headline.value is not None]
    series = [own for flow in _RATINGS if (own := _series(rated, flow))]
    if not series:
        return None
    zone = work.zone_of(work.get(Patient, conversation.patient_id))
    since = min(own[0].started_at for own in series).astimezone(zone).date()
    heading = _.html("Your ratings since {date}, the newest last:", date=_.date(since))
    if all(len(own) == 1 for own in series):
        heading = _.html("Your latest ratings:")
    # "Sleep: 7 → 3" reads as worse sleep unless this is said.
    is_lower_better = all(own[-1].instrument.better == "lower" for own in series)
    direction = _("A lower number is better.") if is_lower_better else None
    return lines([heading, *(_line(own, respondent, _) for own in series), direction])


def _series(results: list[Result], flow: str) -> list[Result]:
    """Return the last few results of one instrument that are on the same scale as its latest."""
    own = [each for each in results if each.instrument.id == flow]
    return [each for each in own if same_scale(each.instrument, own[-1].instrument)][-_SHOWN:]


def _line(own: list[Result], respondent: Respondent, _: Words) -> Markup:
    """Write an instrument's title and its main scores in order, with the newest in bold."""
    *earlier, newest = (_.number(each.headline.value or 0) for each in own if each.headline)
    title = own[-1].instrument.title.to(_.language, respondent)
    return _.html("{name}: {value}", name=title, value=Markup(" → ").join([*earlier, bold(newest)]))


def calendar_file(work: Work, conversation: Conversation) -> bytes | None:
    """Return the time of the next questions as an iCalendar file, or None if none are planned.

    The event names no one.
    """
    at = next_questions_at(work, conversation)
    if at is None:
        return None
    _ = Words(work.get(Person, conversation.person_id).language)
    start, made = (f"{each.astimezone(dt.UTC):%Y%m%dT%H%M%SZ}" for each in (at, work.now))
    title = _("Rehabot: a few questions")
    content = [
        *("BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Rehabot//EN", "BEGIN:VEVENT"),
        *(f"UID:rehabot-{conversation.id}-{start}", f"DTSTAMP:{made}", f"DTSTART:{start}"),
        *("DURATION:PT15M", f"SUMMARY:{title}"),
        *("BEGIN:VALARM", "ACTION:DISPLAY", "TRIGGER:PT0S", f"DESCRIPTION:{title}", "END:VALARM"),
        *("END:VEVENT", "END:VCALENDAR", ""),
    ]
    return "\r\n".join(content).encode()


def last_read_at(work: Work, conversation: Conversation) -> dt.datetime | None:
    """Return when the care team opened the answers last sent from this chat, if they have."""
    own = select(Interview).where(
        Interview.patient_id == conversation.patient_id,
        Interview.conversation_id == conversation.id,
    )
    last = work.first(own.order_by(col(Interview.id).desc()))
    return last.seen_at if last and last.ended_at else None
