"""Fills an empty clinic with made-up patients, by living through their last weeks."""

import datetime as dt
import secrets
from dataclasses import dataclass, field

from bot.clinic import alerts, assignments, invitations, passwords, people, sessions, today
from bot.clinic.turns import Pressed, converse, live_screen
from bot.clinic.work import Clinic, Work
from bot.conversation.events import Typed
from bot.instruments.item import Role
from bot.language import N_, Language, Words
from bot.store.people import Conversation, Patient
from bot.store.queues import Fact

HANDLE = "demo"
_PASSWORD = "demo_password"  # the name of a Fact that no real clinic has
_TURN = dt.timedelta(seconds=9)


@dataclass(frozen=True)
class _Story:
    name: str
    role: Role
    # Days ago, the flow, and its answers. A word is a control, such as "back".
    interviews: list[tuple[float, str, str]]
    says: dict[float, str] = field(default_factory=dict)  # at the end of that day's interview


_STORIES = [
    _Story(
        N_("Alex Example"),
        "patient",
        [
            (42, "background", "68 male 1000_to_3000 high_school married retired with_partner"),
            (41, "checkin", "6 5 5"),
            (34, "checkin", "5 5 4"),
            (30, "phq9", "1 2 2 2 1 1 1 1 0"),
            (27, "checkin", "4 3 4"),
            (20, "checkin", "3 3 2"),
            (13, "checkin", "3 2 2"),
            (2.1, "phq9", "0 1 1 1 0 2 back 1 1 0 0"),
            (0.3, "checkin", "2 1 1"),
        ],
        {0.3: N_("I walked to the market on my own today.")},
    ),
    _Story(
        N_("Bo Sample"),
        "patient",
        [
            (35, "phq9", "1 1 1 1 0 0 1 0 0"),
            (28, "checkin", "3 2 3"),
            (21, "phq9", "1 1 2 1 1 1 1 0 0"),
            (14, "checkin", "5 2 5"),
            (0.02, "phq9", "2 3 2 2 2 2 1 1 1"),
        ],
    ),
    _Story(
        N_("Chris Placeholder"),
        "caregiver",
        [
            (29, "barthel", "5 0 0 5 5 5 5 5 5 0"),
            (22, "checkin", "4 3 2"),
            (15, "checkin", "4 4 3"),
            (8, "barthel", "10 0 5 5 10 10 5 10 10 5"),
            (0.9, "checkin", "5 8 3"),
        ],
        {0.9: N_("The left shoulder hurts when we help with dressing.")},
    ),
    _Story(
        N_("Dana Fictional"),
        "patient",
        [
            (31, "fss", "6 6 5 6 5 5 6 5 5"),
            (24, "ssqol", "2 3 2 2 3 3 3 2 3 3 2 3"),
            (10, "fss", "4 4 3 4 3 3 4 3 3"),
            (5, "ssqol", "4 4 3 3 4 4 4 3 4 4 3 4"),
        ],
    ),
    _Story(
        N_("Eli Imaginary"),
        "clinician",
        [
            (26, "icf30", "3 2 2 1 2 3 2 3 4 2 1 3"),
            (3, "icf30", "1 2 1 0 1 2 1 2 2 1 0 1"),
        ],
    ),
    _Story(N_("Fran Made-Up"), "patient", []),
]


def credentials(work: Work) -> tuple[str, str] | None:
    """The handle and password of a demo, for its pages to fill in."""
    password = work.session.get(Fact, _PASSWORD)
    return (HANDLE, password.value) if password else None


def populate(clinic: Clinic, language: Language) -> None:
    _, password = Words(language), secrets.token_hex(6)
    password_hash = passwords.hash_password(password)
    with clinic.work() as work:
        present, work.now = work.now, work.now - dt.timedelta(days=45)
        work.add(Fact(name=_PASSWORD, value=password))
        work.actor = people.add_clinician(work, HANDLE, language, _("Dr Demo"), is_admin=True)
        work.actor.password_hash = password_hash
        people.add_clinician(work, "colleague", language, _("Demo Colleague"))
        events = []
        for number, story in enumerate(_STORIES, 1):
            code, home = f"DEMO-{number}", work.now.date()
            patient = people.enrol(work, code, work.actor, language, _(story.name), home_since=home)
            conversation = _join(work, patient, story)
            events += [(*each, story, patient, conversation) for each in story.interviews]
        for days, flow, answers, story, patient, own in sorted(events, key=lambda each: -each[0]):
            if days < 4:  # anything older has been dealt with
                _tidy_up(work, present - dt.timedelta(days=4))
            work.now = present - dt.timedelta(days=days)
            if own:
                assignments.assign(work, patient, [flow])
            conversation = own or assignments.assess(work, patient, [flow], "web")
            words = story.says.get(days)
            _answer(work, conversation, answers.split(), words and _(words))


def _join(work: Work, patient: Patient, story: _Story) -> Conversation | None:
    if story.role == "clinician" or not story.interviews:
        return None
    conversation = invitations.redeem(
        work, invitations.invite(work, patient, story.role).code, None
    )
    sessions.open_session(work, "chat", conversation.person_id)
    while conversation.phase != "done":
        _tap(work, conversation, None)
    return conversation


def _tidy_up(work: Work, until: dt.datetime) -> None:
    today.mark_results_seen(work, until)
    for alert in alerts.open_alerts(work):
        if alert.raised_at < until:
            alerts.close_alert(work, alert.id, "")


def _answer(work: Work, conversation: Conversation, answers: list[str], words: str | None) -> None:
    """A short list of answers is used over again."""
    asked = 0
    while conversation.phase != "done":
        if conversation.phase == "closing" and words:
            converse(work, conversation, Typed(words), "web")
        elif conversation.phase == "asking":
            _tap(work, conversation, answers[asked % len(answers)])
            asked += 1
        else:
            _tap(work, conversation, None)


def _tap(work: Work, conversation: Conversation, wanted: str | None) -> None:
    """Tap the wanted answer, or else the usual way forward, or type it if there is no button."""
    work.now += _TURN
    buttons = live_screen(work, conversation).buttons
    found = [each for each in buttons if each.action.endswith(f":{wanted}")]
    found += [each for each in buttons if each.role == "forward"]
    found += [each for each in buttons if each.role == "answer"]
    event = Pressed(found[0].action, work.now) if found else Typed(wanted or "")
    converse(work, conversation, event, "web")
