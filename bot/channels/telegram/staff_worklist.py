"""The command /today, which sends a clinician their worklist."""

from typing import assert_never

from markupsafe import Markup

from bot import links
from bot.channels.telegram import chats
from bot.clinic.follow_up.due_assessments import DueAssessment
from bot.clinic.follow_up.new_links import LockedOut
from bot.clinic.follow_up.overdue import REASONS, Overdue
from bot.clinic.follow_up.reminders import ToPassOn
from bot.clinic.follow_up.undelivered_replies import UndeliveredReply
from bot.clinic.transaction import Work
from bot.clinic.views.entries import AlertEntry, ResultEntry
from bot.clinic.views.messages import Waiting
from bot.clinic.views.reasons import Detail, Kind, MissingFlow
from bot.clinic.views.worklist import Row, Worklist, worklist
from bot.language import Words
from bot.message import Message, bold, lines, paragraphs, shorten
from bot.reports.verdict import CLINIC_RULE_NOTE, is_by_clinic_rule, moved_words
from bot.store.people import Patient, Person

# With IDs of 40 characters, these still keep it to one message.
_MOST_PATIENTS = 15
_MOST_CHARACTERS = 170  # of one patient's reasons


def send_worklist(work: Work, person: Person) -> None:
    """Queue the start of the actor's worklist for their chat, and audit the view.

    A clinician who allows no details in Telegram gets only the counts and the link.
    """
    assert work.actor is not None
    _ = Words(person.language)
    page = worklist(work, _, most=_MOST_PATIENTS)
    work.audit("view_today")
    listed = _patients(page, _) if work.actor.details_in_telegram else None
    text = paragraphs(_counts(page, _), listed, work.settings.link(links.TODAY))
    chats.tell(work, person, Message(text))


def _counts(page: Worklist, _: Words) -> Markup:
    """Say how many patients need the clinician, and how many urgent alerts are open."""
    if not page.total:
        return lines([_("No one needs you just now.")])
    patients = _.plural("{n} patient needs you today", "{n} patients need you today", page.total)
    urgent = len(page.urgent)
    alerts = _.plural("{n} urgent alert is open", "{n} urgent alerts are open", urgent)
    return lines([bold(patients), f"🚨 {alerts}" if urgent else None])


def _patients(page: Worklist, _: Words) -> Markup:
    """Return a line for each patient, and then any notes on the list."""
    found: list[str] = [_line(row, _) for row in page.rows]
    if page.total > len(page.rows):
        found.append(_("Showing {n} of {total}.", n=len(page.rows), total=page.total))
    worse = [each for each in page.shown("worse") if isinstance(each, ResultEntry)]
    if any(is_by_clinic_rule(change) for each in worse for _result, change in each.worse):
        found.append(_(CLINIC_RULE_NOTE))
    return lines(found)


def _line(row: Row, _: Words) -> Markup:
    """Return a patient's ID with their reasons, each said once."""
    said = (_words(each.kind, detail, _) for each in row.reasons for detail in each.details)
    reasons = shorten(" · ".join(dict.fromkeys(said)), _MOST_CHARACTERS)
    line = _.html("{name}: {value}", name=bold(row.patient.code), value=reasons)
    return "🚨 " + line if row.is_urgent else line


def _words(kind: Kind, detail: Detail, _: Words) -> str:
    """Put one reason into a few words, without anything that a patient wrote."""
    match detail:
        case AlertEntry():
            title = detail.concern.title(_)
            if detail.has_reached_no_one:
                return _("{item} ({answer})", item=title, answer=_("Has reached no one"))
            return title
        case ResultEntry() if detail.worse:
            moves = [moved_words(result, change, _) for result, change in detail.worse]
            return _("{name}: {value}", name=_(kind.label), value=_.join(moves))
        case DueAssessment():
            flows = " ".join(each.id for each in detail.left)  # as /assess takes them
            return _("{item} ({answer})", item=_(kind.label), answer=flows)
        case Overdue() if kind.needs_action:
            return _("{item} ({answer})", item=_(kind.label), answer=_(REASONS[detail.reason]))
        case (
            ResultEntry()
            | Overdue()
            | Waiting()
            | UndeliveredReply()
            | LockedOut()
            | ToPassOn()
            | Patient()
            | MissingFlow()
        ):
            return _(kind.label)
        case _:
            assert_never(detail)
