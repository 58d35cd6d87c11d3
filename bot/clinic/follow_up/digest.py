"""One message each morning, for a clinician who prefers it to a summary at a time.

What waits is marked on its own row, so it goes to whoever has the patient by then.
"""

from decimal import Decimal

from markupsafe import Markup
from sqlmodel import col, select

from bot import links
from bot.clinic.attention.care_team import told_for
from bot.clinic.follow_up.overdue import REASONS, is_overdue, why_overdue
from bot.clinic.hours import digest_hours
from bot.clinic.outbox import notice_sources, notices
from bot.clinic.people import visible
from bot.clinic.results import HAS_RESULT, report_of
from bot.clinic.transaction import Work
from bot.language import Words
from bot.message import bold, lines, paragraphs
from bot.reports.report import Report
from bot.reports.verdict import needs_review, urgent_lines, verdict_lines
from bot.store.people import Clinician, Patient
from bot.store.records import Assignment, Interview


def send_digest(table: type[Interview | Assignment], work: Work, row_id: int) -> None:
    """Queue the daily digest for the clinician of this interview's or request's patient.

    It holds all that clinician's results and overdue requests that are due for a digest, clears
    their marks, and goes to whoever is notified for the clinician. In quiet hours, or before the
    day's digest time, it is put off instead.
    """
    own = select(Patient.clinician_id).join(table).where(table.id == row_id)
    clinician_id = work.first(own)
    if clinician_id is None:
        return
    clinician = work.lock(Clinician, clinician_id)
    theirs = select(Patient.id).where(Patient.clinician_id == clinician.id)
    # A row that a turn is holding is left for the next round, since a turn locks in another order.
    interviews = work.all(
        select(Interview)
        .where(col(Interview.digest_at) <= work.now, col(Interview.patient_id).in_(theirs))
        .order_by(col(Interview.id))
        .with_for_update(key_share=True, skip_locked=True)
    )
    requests = work.all(
        select(Assignment)
        .where(col(Assignment.digest_at) <= work.now, col(Assignment.patient_id).in_(theirs))
        .with_for_update(key_share=True, skip_locked=True)
    )
    at = digest_hours(work).earliest(work.now)
    rows: list[Interview | Assignment] = [*interviews, *requests]
    for row in rows:
        row.digest_at = at if at > work.now else None
    if at > work.now:
        return
    for reader in told_for(work, clinician):
        late = [each.patient_id for each in requests if clinician.digest or reader.digest]
        _ = notices.words_for(work, reader)
        notice = digest_notice(work, [each.id for each in interviews], late, _)
        if notice:
            notices.notify(work, reader, notice)


def digest_notice(
    work: Work, interview_ids: list[int], patient_ids: list[int], _: Words
) -> notices.Notice | None:
    """Return the digest of these results and overdue patients, or None if it is empty.

    It leaves out the patients whom the actor no longer sees.
    """
    results = select(Interview).join(Patient).where(col(Interview.id).in_(interview_ids))
    interviews = work.all(results.where(visible(work), HAS_RESULT).order_by(col(Interview.id)))
    named = select(Patient.id).join(Assignment).where(col(Patient.id).in_(patient_ids))
    ids = set(work.all(named.where(visible(work), is_overdue())))
    late = [work.get(Patient, each) for each in sorted(ids)]
    if not (interviews or late):
        return None
    source = notice_sources.OfDigest(interview_ids, patient_ids).stored()
    text = _digest(work, interviews, late, _)
    return notices.Notice(_("Rehabot: your daily digest."), text, links.TODAY, source=source)


def _digest(work: Work, interviews: list[Interview], late: list[Patient], _: Words) -> Markup:
    """Return the digest's text: the results, worrying ones first, and who is newly overdue.

    No line is about two patients, so that erasure can take one patient's lines out.
    """
    reports = [report_of(work, each, _) for each in interviews]
    reports.sort(key=_gravity, reverse=True)
    overdue = [
        _.html("{name}: {value}", name=bold(each.title), value=_(REASONS[why_overdue(work, each)]))
        for each in late
    ]
    day = _.date(digest_hours(work).day_of(work.now))
    return paragraphs(
        _.html("**Daily digest**, {date}", date=day),
        *(_line(report, _) for report in reports),
        lines([_.html("**Newly overdue**"), *overdue]) if overdue else None,
    )


def _gravity(report: Report) -> tuple[bool, bool, Decimal]:
    """Rank a report by an urgent alert, then by needing review, then by its largest worsening."""
    is_urgent = any(each.is_urgent for each in report.concerns)
    largest = max((change.size for _result, change in report.worse), default=Decimal(0))
    return is_urgent, needs_review(report), largest


def _line(report: Report, _: Words) -> Markup:
    """Return one interview's line of the digest: the patient, and then the summary's verdict."""
    parts: list[str] = [*urgent_lines(report, _), *verdict_lines(report, _)]
    if report.results[-1][0].series == "caregiver":
        parts.append(_("from a caregiver"))
    if not report.is_finished:
        parts.append(_.html("**unfinished**"))
    return _.html("{name}: {value}", name=bold(report.patient), value=Markup(" · ").join(parts))
