"""One message each morning, for a clinician who prefers it to a summary at a time.

What waits is marked on its own row, so it goes to whoever has the patient by then.
"""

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
from bot.reports.result import Change, Result
from bot.reports.summary import Report, figure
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
    reports = [(each.worse, report_of(work, each, _)) for each in interviews]
    reports.sort(key=lambda pair: not (pair[0] or pair[1].concerns))
    overdue = [
        _.html("{name}: {value}", name=bold(each.title), value=_(REASONS[why_overdue(work, each)]))
        for each in late
    ]
    day = _.date(digest_hours(work).day_of(work.now))
    return paragraphs(
        _.html("**Daily digest**, {date}", date=day),
        *(_line(report, _, is_worse=is_worse) for is_worse, report in reports),
        lines([_.html("**Newly overdue**"), *overdue]) if overdue else None,
    )


def _line(report: Report, _: Words, *, is_worse: bool) -> Markup:
    """Return one interview's line of the digest: the patient, main scores and concerns."""
    parts = [_headline(result, change, _) for result, change in report.results]
    if report.results[-1][0].series == "caregiver":
        parts.append(_("from a caregiver"))
    if not report.is_finished:
        parts.append(_.html("**unfinished**"))
    parts += [Markup(" ").join(each.text(_).splitlines()) for each in report.concerns]
    name = bold(report.patient)
    value = Markup(" · ").join(parts)
    return _.html("{name}: {value}", name="⚠️ " + name if is_worse else name, value=value)


def _headline(result: Result, change: Change | None, _: Words) -> str:
    """Return a result's name and main score as text, with its band and any cause for concern."""
    name = result.instrument.name.to(_.language)
    scored = result.headline
    if scored is None or scored.value is None:
        return _("{item} ({answer})", item=name, answer=_("no score")) if scored else name
    said = f"{name} {figure(scored, scored.value, _)}"
    notes = [scored.band.label.to(_.language)] if scored.band else []
    if change and change.needs_attention and change.before.value is not None:
        notes.append(_("worse; was {before}", before=figure(scored, change.before.value, _)))
    watched = {rule.item for rule in result.instrument.alerts if rule.kind != "flag"}
    if any(item and result.values.get(item) is None for item in watched):
        notes.append(_("a safety question was not answered"))
    return _("{item} ({answer})", item=said, answer=_.join(notes)) if notes else said
