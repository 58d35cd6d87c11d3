import datetime as dt
from concurrent.futures import ThreadPoolExecutor
from zoneinfo import ZoneInfo

import pytest
from sqlmodel import func, select

from bot.clinic import people
from bot.clinic.background.timers import TIMERS, run_timers
from bot.clinic.follow_up import protocol_runs, reminders, schedules
from bot.clinic.follow_up.overdue import overdue as overdue_patients
from bot.errors import RefusedError
from bot.store.people import AuditEntry, Conversation, Patient, Person
from bot.store.queues import Outbox
from bot.store.records import Assignment, Schedule

SHANGHAI = ZoneInfo("Asia/Shanghai")


def moment(text, zone=SHANGHAI):
    return dt.datetime.fromisoformat(f"2026-{text}").replace(tzinfo=zone).astimezone(dt.UTC)


def run_until(ward, text, zone=SHANGHAI, *, delivering=True):
    """Keep the server up, moving the clock from each timer to the next."""
    end = moment(text, zone)
    while ward.clock.now < end:
        run_timers(ward.clinic)
        if delivering:
            ward.deliver()
        with ward.work(read_only=True) as work:
            due = work.session.exec(
                select(*(select(func.min(timer.column)).scalar_subquery() for timer in TIMERS))
            ).one()
        ward.clock.now = min([end, *(at for at in due if at)])


def outage_until(ward, text, zone=SHANGHAI):
    ward.clock.now = moment(text, zone)
    ward.restart()


def prompts(phone, zone=SHANGHAI):
    """When each screen with buttons came."""
    return [f"{each.at.astimezone(zone):%m-%d %H:%M}" for each in phone.shown if each.screen]


def act(ward, use_case, *arguments, code="P1"):
    with ward.work() as work:
        outcome = use_case(work, people.patient_called(work, code), *arguments)
    ward.deliver()
    return outcome


def overdue(ward):
    with ward.work(read_only=True) as work:
        return [(each.patient.code, each.reason) for each in overdue_patients(work)]


def points(ward):
    return [(each.time_point, each.status) for each in ward.rows(Assignment)]


@pytest.fixture
def patient(patient):
    patient.shown.clear()
    return patient


@pytest.fixture
def caregiver(ward, patient):
    phone = ward.join("P1", "caregiver")
    phone.shown.clear()
    return phone


@pytest.mark.parametrize(
    ("database_url", "zone"),
    [("sqlite", SHANGHAI), ("postgres", ZoneInfo("America/New_York"))],
    indirect=["database_url"],
    ids=str,
)
def test_six_months_of_the_protocol_send_each_message_once_at_the_local_time(ward, doctor, zone):
    ward.clock.now = moment("02-24 15:00", zone)
    ward.enrol("P1", timezone=zone.key)
    patient, caregiver = ward.join("P1"), ward.join("P1", "caregiver")
    seen = {patient: [], caregiver: []}

    def answer(phone):
        seen[phone] += prompts(phone, zone)
        phone.answer(1, 2, 3).finish().shown.clear()

    patient.shown.clear()
    caregiver.shown.clear()
    act(ward, protocol_runs.follow_protocol, "stroke", dt.date(2026, 2, 24))
    run_until(ward, "03-03 18:00", zone)
    answer(patient)
    run_until(ward, "03-13 18:00", zone)  # New York's clocks went forward on the 8th
    answer(caregiver)
    run_until(ward, "03-15 12:00", zone)
    outage_until(ward, "03-26 03:00", zone)  # over weeks 3 and 4, and month 1
    run_until(ward, "09-30 12:00", zone)

    assert seen[patient] + prompts(patient, zone) == [
        f"{day} 10:00"
        for day in (
            *("03-03", "03-10", "03-11", "03-12"),
            *("03-26", "03-27", "03-28", "05-24", "05-25", "05-26", "08-24", "08-25", "08-26"),
        )
    ]
    assert seen[caregiver] + prompts(caregiver, zone) == [
        f"{day} 10:00" for day in ("03-13", "03-29", "05-24", "05-27", "08-24", "08-27")
    ]
    assert points(ward) == [
        *(("1w", "done"), ("2w", "done"), ("3w", "missed")),
        ("4w", "cancelled"),  # it fell on the day of month 1, which contains it
        *(("1m", "missed"), ("3m", "missed"), ("6m", "open")),
    ]
    assert [each.time_point for each in ward.results()] == ["1w"] * 3 + ["2w"] * 3
    assert overdue(ward) == [("P1", "no_answer")]
    assert [each.next_at for each in ward.rows(Schedule)] == [None]


def test_an_unanswered_request_goes_to_reminders_then_the_caregiver_then_the_clinic(
    ward, patient, caregiver
):
    ward.assign("P1", "pain")
    run_until(ward, "03-09 09:59")
    assert overdue(ward) == []
    run_until(ward, "04-30 12:00")
    assert prompts(patient) == ["03-05 10:00", "03-06 10:00", "03-07 10:00"]
    assert patient.everything.count("A gentle reminder") == 2
    assert prompts(caregiver) == ["03-08 10:00"]
    assert overdue(ward) == [("P1", "no_answer")]
    caregiver.answer(4).finish()
    assert overdue(ward) == []


def test_a_repeat_asks_at_once_even_at_night_and_then_by_day(ward, patient):
    ward.restart(reminders=0)
    ward.clock.now = moment("03-31 23:30")
    act(ward, schedules.repeat, ["pain"], "1m")
    run_until(ward, "06-01 12:00")
    assert prompts(patient) == ["03-31 23:30", "04-30 10:00", "05-31 10:00"]
    assert points(ward) == [("0m", "missed"), ("1m", "missed"), ("2m", "open")]


def test_quiet_hours_that_cover_the_usual_time_move_it_to_their_end(ward, patient):
    ward.restart(quiet_hours=(dt.time(20), dt.time(11, 30)), reminders=1)
    ward.assign("P1", "pain")
    run_until(ward, "03-10 12:00")
    assert prompts(patient)[1:] == ["03-06 11:30"]


def test_later_gives_a_whole_day(ward, patient):
    ward.assign("P1", "pain")
    ward.clock.now = moment("03-05 17:00")
    patient.tap("Later").shown.clear()
    run_until(ward, "03-20 12:00")
    assert prompts(patient) == ["03-06 17:00", "03-07 10:00"]


def test_someone_who_has_stopped_gets_nothing_and_the_caregiver_is_asked(ward, patient, caregiver):
    patient.type("/stop", "/language").shown.clear()
    act(ward, schedules.repeat, ["pain"], "1w")
    run_until(ward, "03-11 12:00")
    assert patient.shown == []
    assert prompts(caregiver) == ["03-05 10:00", "03-06 10:00", "03-07 10:00"]


def test_daily_requests_still_reach_the_caregiver_and_the_clinic(ward, patient, caregiver):
    act(ward, schedules.repeat, ["pain"], "1d")
    run_until(ward, "03-06 12:00")
    assert prompts(patient) == ["03-05 10:00", "03-06 10:00"]
    assert prompts(caregiver) == ["03-06 10:00"]
    assert overdue(ward) == [("P1", "no_answer")]


def test_two_schedules_that_fall_together_make_one_nudge(ward, patient):
    ward.restart(reminders=0)
    act(ward, schedules.repeat, ["pain"], "1w")
    act(ward, schedules.repeat, ["sleep"], "1w")
    patient.answer(1, 2).finish().shown.clear()
    run_until(ward, "03-12 12:00")
    assert len(patient.shown) == 1
    patient.answer(3, 4).finish()
    assert [each.values for each in ward.results()[2:]] == [{"pain": 3}, {"sleep": 4}]


def test_a_new_occurrence_does_not_break_a_sitting_in_progress(ward, patient):
    act(ward, schedules.repeat, ["phq9"], "1w")
    patient.answer(1, 1, 1)
    run_until(ward, "03-12 12:00")
    patient.answer(1, 1, 1, 1, 1, 0).tap("Send")
    [result] = ward.results()
    assert (result.status, result.time_point, result.headline.value) == ("completed", "0w", 8)
    assert points(ward) == [("0w", "done"), ("1w", "open")]


def test_a_form_past_its_recall_period_is_reported_incomplete_and_started_afresh(
    ward, doctor, patient
):
    ward.assign("P1", "fss")
    patient.answer(7, 7)
    run_until(ward, "03-13 12:00")
    assert "closed as incomplete" in doctor.texts[-1]
    patient.type("/start").to_question()
    assert "I closed the unfinished questions" in patient.everything
    assert "1/9" in patient.screen.text
    patient.answer(*[1] * 9).finish()
    assert [(each.status, each.headline.value) for each in ward.results()] == [
        ("incomplete", None),
        ("completed", 1),
    ]


def test_a_check_in_of_their_own_left_half_done_gets_one_reminder(ward, patient):
    patient.type("/checkin").answer(3).forward().shown.clear()
    run_until(ward, "03-20 12:00")
    assert prompts(patient) == ["03-06 10:00"]


def test_while_telegram_is_away_prompts_neither_pile_up_nor_come_at_night(ward, patient):
    act(ward, protocol_runs.follow_protocol, "stroke", dt.date(2026, 3, 1))
    run_until(ward, "03-12 03:00", delivering=False)
    with ward.work() as work:
        assert [each.patient.code for each in reminders.to_pass_on(work)] == ["P1"]
    run_until(ward, "03-14 12:00")
    assert prompts(patient) == ["03-12 10:00", "03-13 10:00", "03-14 10:00"]
    assert "reminder" not in patient.texts[0]


def test_several_workers_send_a_reminder_once(ward, patient):
    act(ward, schedules.repeat, ["pain"], "2d")
    for day in ("03-06", "03-07"):
        ward.clock.now = moment(f"{day} 10:00")
        with ThreadPoolExecutor(4) as workers:
            list(workers.map(run_timers, [ward.clinic] * 4))
        ward.deliver()
    assert prompts(patient) == ["03-05 10:00", "03-06 10:00", "03-07 10:00"]
    assert len(ward.rows(Assignment)) == 2


def test_a_protocol_begun_late_asks_only_what_is_ahead_and_only_once(ward, patient):
    for _time in range(2):
        act(ward, protocol_runs.follow_protocol, "stroke", dt.date(2026, 2, 5))
    assert points(ward) == [("4w", "cancelled"), ("1m", "open")]
    assert len(patient.shown) == 1
    assert [each.next_on for each in ward.rows(Schedule)] == [dt.date(2026, 5, 5)]


def test_a_schedule_that_cannot_run_is_refused_and_leaves_nothing(ward, patient):
    for use_case, arguments, cause in [
        (protocol_runs.follow_protocol, ["stroke"], "day of discharge"),
        (protocol_runs.follow_protocol, ["stroke", dt.date(2025, 1, 1)], "already past"),
        (protocol_runs.follow_protocol, ["stroke", dt.date(9999, 12, 1)], "check the day"),
        (protocol_runs.follow_protocol, ["knee", dt.date(2026, 3, 1)], "choose from stroke"),
        (schedules.repeat, [["pain"], "0d"], "such as 10d"),
        (schedules.repeat, [["pain"], "2"], "such as 10d"),
        (schedules.repeat, [["nothing"], "2w"], "Unknown flow"),
    ]:
        with pytest.raises(RefusedError, match=cause):
            act(ward, use_case, *arguments)
    assert ward.rows(Schedule) == ward.rows(Assignment) == patient.shown == []


def test_cancelling_takes_back_the_question_and_ends_only_what_is_named(ward, doctor, patient):
    doctor.type("/assign P1 pain every 2w")
    assert "Next on 19 Mar 2026" in doctor.texts[-1]
    act(ward, protocol_runs.follow_protocol, "stroke", dt.date(2026, 3, 5))
    assert act(ward, schedules.cancel, ["pain"]) == 2
    assert patient.shown[-1].buttons == []
    assert "Some time has passed" not in patient.type("/start").everything
    assert [each.protocol for each in act(ward, schedules.running)] == ["stroke"]
    assert "cancel" in [each.action for each in ward.rows(AuditEntry)]


def test_discharge_from_follow_up_ends_every_schedule(ward, patient):
    act(ward, schedules.repeat, ["pain"], "1w")
    with ward.work() as work:
        people.patient_called(work, "P1").discharged_at = work.now
    run_until(ward, "04-30 12:00")
    assert prompts(patient) == ["03-05 10:00"]
    assert points(ward) == [("0w", "cancelled")]


def leave_telegram(ward, notify_url=None):
    with ward.work() as work:
        [conversation] = work.all(select(Conversation))
        work.get(Person, conversation.person_id).addresses = []
        work.get(Patient, conversation.patient_id).notify_url = notify_url


def test_a_patient_on_the_web_alone_is_reminded_at_their_address_with_no_details(ward, patient):
    leave_telegram(ward, "json://127.0.0.1:1/")
    ward.assign("P1", "phq9")
    [sent] = ward.rows(Outbox, Outbox.channel == "apprise")
    assert sent.payload["text"][:-24].splitlines() == [
        "The care team has some questions for you. Please open this link:",
        "http://127.0.0.1:8080/join/",
    ]
    with ward.work() as work:
        assert reminders.to_pass_on(work) == []


def test_without_an_address_their_own_clinician_is_given_a_message_to_pass_on(ward, patient):
    leave_telegram(ward)
    ward.add_clinician("other")
    schedule = act(ward, schedules.repeat, ["pain"], "1w")
    with ward.work() as work:
        [waiting] = reminders.to_pass_on(work)
        work.actor = people.clinician_called(work, "other")
        assert reminders.to_pass_on(work) == []
        for use_case, number in [
            (reminders.relay_reminder, waiting.conversation.id),
            (schedules.cancel_schedule, schedule.id),
            (schedules.cancel_assignment, ward.rows(Assignment)[0].id),
        ]:
            with pytest.raises(RefusedError, match="not one of your patients"):
                use_case(work, number)
        work.actor = people.clinician_called(work, "doctor")
        code = reminders.relay_reminder(work, waiting.conversation.id).rpartition("/join/")[2]
        assert reminders.to_pass_on(work) == []
    assert "Who is answering" in ward.phone().type(f"/start {code}").screen.text
