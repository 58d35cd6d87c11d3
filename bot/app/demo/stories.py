"""Fills an empty clinic with made-up patients, by living through their last weeks."""

import datetime as dt
import secrets
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path

from sqlmodel import col, select

from bot.app.demo import changes, gateways
from bot.app.demo.calls import ring_and_correct
from bot.app.demo.cohort import add_cohort
from bot.app.demo.own_plan import add_own_plan
from bot.app.demo.own_questionnaire import publish_example
from bot.app.demo.voice import send_recording
from bot.clinic import people, stays
from bot.clinic.accounts import deaths, passwords, sessions
from bot.clinic.accounts.practice import DEMO_HANDLE, DEMO_PASSWORD
from bot.clinic.attention import handling, log, seen
from bot.clinic.follow_up import (
    assignments,
    clinician_replies,
    invitations,
    protocol_runs,
    schedules,
)
from bot.clinic.interviews.turns import Pressed, converse, live_screen
from bot.clinic.transaction import Clinic, Work
from bot.conversation.events import Typed
from bot.instruments.item import Frozen, Role, Text
from bot.instruments.loader import YamlFile
from bot.language import Language, Words
from bot.store.people import Caregiver, Conversation, Patient
from bot.store.queues import Fact
from bot.store.records import Assignment, Schedule

_DAY = dt.timedelta(days=1)
_TURN = dt.timedelta(seconds=9)
_FILE = Path(__file__).with_name("patients.yaml")


class _Story(Frozen):
    name: Text
    age: int
    role: Role
    interviews: tuple[tuple[float, str, str], ...] = ()
    says: Mapping[float, Text] = {}
    replies: Mapping[float, Text] = {}
    calls: Mapping[float, tuple[str, Text]] = {}
    weekly_since: float | None = None
    protocol: str | None = None
    admitted: int | None = None
    starts_in: int | None = None
    died: float | None = None
    enrolled_twice_as: str | None = None
    is_colleagues: bool = False


class _Stories(Frozen):
    patients: tuple[_Story, ...]


def populate(clinic: Clinic, language: Language) -> None:
    """Fill an empty clinic with the demo's staff and patients, and 45 days of their history."""
    gateways.pretend_gateways(clinic)
    _ = Words(language)
    password = secrets.token_hex(6)
    password_hash = passwords.hash_password(password)
    with clinic.work() as work:
        present = work.now
        work.now = work.now - dt.timedelta(days=45)
        work.add(Fact(name=DEMO_PASSWORD, value=password))
        work.actor = people.add_clinician(work, DEMO_HANDLE, language, _("Dr Demo"), is_admin=True)
        work.actor.password_hash = password_hash
        colleague = people.add_clinician(work, "colleague", language, _("Demo Colleague"))
        observer = people.add_clinician(
            work, "observer", language, _("Demo Observer"), is_observer=True
        )
        observer.password_hash = password_hash
        add_own_plan(work)
        events: list[tuple[float, Callable[[], object]]] = []  # by days ago
        for number, story in enumerate(YamlFile(_FILE).parse(_Stories).patients, 1):
            code = f"DEMO-{number}"
            name = story.name.to(language)
            own = colleague if story.is_colleagues else work.actor
            patient = people.enrol(work, code, own, language, name)
            _give_dates(work, patient, story, present.date(), _)
            # Britain keeps these numbers for fiction.
            patient.phone = f"+4477009001{number:02}"
            work.add(
                Caregiver(
                    patient_id=patient.id, name=_("Demo Relative"), phone=f"+4477009002{number:02}"
                )
            )
            events += _events(work, patient, story, language)
        first = people.patient_called(work, "DEMO-1")
        events.append((5, partial(ring_and_correct, work, first, _)))
        events.append((0.1, partial(send_recording, work, first)))
        events.append((0.05, partial(gateways.show_trouble, work)))
        events.append((4, partial(_clear_worklist, work)))
        events.append((2, partial(changes.go_away, work, colleague)))
        for days, happen in sorted(events, key=lambda each: -each[0]):
            _wait(work, present - dt.timedelta(days=days))
            happen()
        publish_example(work)
    add_cohort(clinic, _)


def _give_dates(work: Work, patient: Patient, story: _Story, today: dt.date, _: Words) -> None:
    """Store a patient's birth, stroke and stay. Most went home when the demo's history begins."""
    if story.admitted is None:
        discharged = work.now.date()
        admitted = discharged - 14 * _DAY
    else:
        discharged = None
        admitted = today - story.admitted * _DAY
    patient.born_on = dt.date(today.year - story.age, today.month, 1) - 100 * _DAY
    patient.stroke_on = admitted - 7 * _DAY
    stays.store(work, patient, [stays.StayDetails(admitted, discharged, _("East ward"))])


def _events(
    work: Work, patient: Patient, story: _Story, language: Language
) -> Iterator[tuple[float, Callable[[], object]]]:
    """Yield a (days ago, action) pair for each event in a demo patient's story.

    The story's respondent first joins and consents.
    """
    own = _join(work, patient, story)

    def interview(flow: str, answers: str, words: Text | None) -> None:
        if own:
            assignments.assign(work, patient, [flow])
        conversation = own or assignments.assess(work, patient, [flow], "web")
        _answer(work, conversation, answers.split(), words.to(language) if words else None)

    for days, flow, answers in story.interviews:
        yield days, partial(interview, flow, answers, story.says.get(days))
    for days, reply in story.replies.items():
        assert own is not None
        yield days, partial(clinician_replies.send, work, own, reply.to(language))
        yield days - 0.02, partial(clinician_replies.read_in_browser, work, own, 0)
    for days, (kind, note) in story.calls.items():
        yield days, partial(log.record, work, patient, kind, note.to(language))
    if story.weekly_since:
        yield story.weekly_since, partial(schedules.repeat, work, patient, ["checkin"], "1w")
    if story.protocol:
        yield 0.5, partial(protocol_runs.follow_protocol, work, patient, story.protocol)
    if story.starts_in:
        yield 0.01, partial(changes.start_later, work, patient, story.starts_in)
    if story.died:
        yield story.died, partial(deaths.record_death, work, patient)
    if story.enrolled_twice_as:
        yield 6, partial(changes.merge_double, work, patient, story.enrolled_twice_as)


def _wait(work: Work, until: dt.datetime) -> None:
    """Move the demo's clock on to `until`, firing each schedule and reminder that falls due."""
    timers = ((Schedule, col(Schedule.next_at)), (Assignment, col(Assignment.prompt_at)))
    while due := [
        (at, row_id, table)
        for table, column in timers
        for at, row_id in work.session.exec(select(column, col(table.id)).where(column <= until))
        if at
    ]:
        at, row_id, table = min(due, key=lambda each: each[0])
        work.now = max(work.now, at)
        schedules.follow_up(table, work, row_id)
    work.now = until


def _join(work: Work, patient: Patient, story: _Story) -> Conversation | None:
    """Have the story's respondent join by web chat and consent, and return their conversation.

    Return None if the story has no interviews, or a clinician answers them.
    """
    if story.role == "clinician" or not story.interviews:
        return None
    conversation = invitations.redeem(
        work, invitations.invite(work, patient, story.role).code, None
    )
    sessions.open_session(work, "chat", conversation.person_id)
    while conversation.phase != "done":
        _tap(work, conversation, None)
    return conversation


def _clear_worklist(work: Work) -> None:
    """Mark every result so far as seen, and close every open alert."""
    seen.mark_results_seen(work, work.now)
    for alert in handling.open_alerts(work):
        handling.close_alert(work, alert.id, "")


def _answer(work: Work, conversation: Conversation, answers: list[str], words: str | None) -> None:
    """Answer a whole interview, cycling through `answers` and typing `words` at the review."""
    asked = 0
    while conversation.phase != "done":
        if conversation.phase == "review" and words:
            converse(work, conversation, Typed(words), "web")
            words = None
        elif conversation.phase == "asking":
            _tap(work, conversation, answers[asked % len(answers)])
            asked += 1
        else:
            _tap(work, conversation, None)


def _tap(work: Work, conversation: Conversation, wanted: str | None) -> None:
    """Take one turn: tap the wanted answer, or else the forward button or the first answer.

    If there is no such button, `wanted` is typed. The demo's clock moves on by a few seconds.
    """
    work.now += _TURN
    buttons = live_screen(work, conversation).buttons
    found = [each for each in buttons if each.action.endswith(f":{wanted}")]
    found += [each for each in buttons if each.role == "forward"]
    found += [each for each in buttons if each.role == "answer"]
    event = Pressed(found[0].action, work.now) if found else Typed(wanted or "")
    converse(work, conversation, event, "web")
