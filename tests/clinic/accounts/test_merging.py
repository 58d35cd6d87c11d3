import datetime as dt

import pytest

from bot.clinic import people
from bot.clinic.accounts import absence, deaths, erasure, merged_details, merging, patients
from bot.clinic.attention import handling
from bot.clinic.follow_up import invitations, protocol_runs, schedules
from bot.clinic.outbox import stopped_addresses
from bot.errors import RefusedError
from bot.language import Words
from bot.store.access import StoppedAddress
from bot.store.people import (
    Caregiver,
    Conversation,
    Invitation,
    MergedDetail,
    Patient,
    Share,
)
from bot.store.records import Alert, Assignment, Schedule
from bot.store.schema import metadata

KEPT = {
    "name": "Wang Li",
    "born_on": dt.date(1950, 1, 2),
    "sex": "female",
    "phone": "+8613800138000",
    "email": "one@example.org",
    "communication": "speak slowly",
    "stroke_on": dt.date(2026, 1, 1),
    "home_since": dt.date(2026, 2, 1),
    "language": "en",
    "timezone": "Asia/Shanghai",
    "notify_url": "json://127.0.0.1:1/one",
}
OTHER = {
    "name": "Wang Lily",
    "born_on": dt.date(1950, 2, 1),
    "sex": "other",
    "phone": "+8613900139000",
    "email": "two@example.org",
    "communication": "aphasia: ring the son",
    "stroke_on": dt.date(2026, 1, 5),
    "home_since": dt.date(2026, 2, 20),
    "language": "zh",
    "timezone": "Europe/London",
    "notify_url": "json://127.0.0.1:1/two",
}


@pytest.fixture
def pair(ward, doctor):
    ward.enrol("P1")
    ward.enrol("P2")


def change(ward, code, **details):
    with ward.work() as work:
        people.patient_called(work, code).sqlmodel_update(details)


def merge(ward, choices=None, *, by=None, kept="P1", other="P2"):
    with ward.work() as work:
        ids = [people.patient_called(work, code).id for code in (kept, other)]
        work.actor = by and people.clinician_called(work, by)
        merging.merge(work, *ids, choices)
    return ward.rows(Patient, Patient.id == ids[0])[0]


def act(ward, action, code, *arguments, **options):
    with ward.work() as work:
        return action(work, people.patient_called(work, code), *arguments, **options)


def add_caregiver(ward, code, **details):
    with ward.work() as work:
        whose = people.patient_called(work, code).id
        return work.add(Caregiver(patient_id=whose, name="Son", phone="+8613700137000", **details))


def go_away(ward, handle, cover):
    with ward.work() as work:
        absence.go_away(work, people.clinician_called(work, handle), dt.date(2026, 3, 7), cover)


def sees(ward, handle):
    with ward.work(read_only=True) as work:
        work.actor = people.clinician_called(work, handle)
        return bool(people.patients_called(work, ["P1", "P2"]))


def test_a_merge_has_a_rule_for_every_column_of_a_patient_and_a_caregiver():
    joined = {"route_choices", "pictures", "pass_on_at", "enrolled_at", "stopped_by_death"}
    own = {"id", "code", "search_key", "name_key", "code_key", "clinician_id", "discharged_at"}
    assert set(Patient.model_fields) == {*KEPT, "died_on", *joined, *own}
    alike = {"id", "patient_id", "name", "relationship", "phone"}
    assert set(Caregiver.model_fields) == {"email", "conversation_id", "route_choices", *alike}


def test_no_table_but_shares_and_fields_forbids_two_records_rows_under_one_patient():
    unique = {
        table.name
        for table in metadata.tables.values()
        for rule in (*table.constraints, *table.indexes)
        if getattr(rule, "unique", type(rule).__name__ == "UniqueConstraint")
        and "patient_id" in rule.columns
    }
    assert unique == {"share", "fieldvalue"}  # a merge joins these two itself


def test_with_no_choice_both_values_of_every_detail_are_kept(ward, pair):
    change(ward, "P1", **KEPT)
    change(ward, "P2", **OTHER)
    kept = merge(ward).model_dump(include=set(KEPT))
    assert kept == KEPT | {"communication": "speak slowly / aphasia: ring the son"}
    stored = {each.name: each.value for each in ward.rows(MergedDetail)}
    assert stored == {name: str(it) for name, it in OTHER.items() if name != "communication"}


def test_only_a_value_that_was_chosen_against_is_discarded(ward, pair):
    change(ward, "P1", **KEPT)
    change(ward, "P2", **OTHER)
    choices = dict.fromkeys(KEPT, "other") | {"phone": "kept", "email": "both"}
    kept = merge(ward, choices).model_dump(include=set(KEPT))
    assert kept == OTHER | {"phone": KEPT["phone"], "email": KEPT["email"]}
    assert [each.value for each in ward.rows(MergedDetail)] == [OTHER["email"]]


def test_empty_details_are_filled_and_picture_support_stays_on(ward, pair):
    change(ward, "P2", **OTHER | {"language": "en"}, pictures=True)
    kept = merge(ward, dict.fromkeys(KEPT, "kept"))
    assert kept.model_dump(include=set(OTHER)) == OTHER | {"language": "en"}
    assert kept.pictures
    assert ward.rows(MergedDetail) == []


def test_two_long_notes_on_communication_are_kept_apart(ward, pair):
    change(ward, "P1", communication="a" * 200)
    change(ward, "P2", communication="b" * 200)
    assert merge(ward).communication == "a" * 200
    assert [each.value for each in ward.rows(MergedDetail)] == ["b" * 200]


def test_a_second_merge_keeps_what_the_first_kept_and_an_erasure_takes_it_all(ward, pair):
    ward.enrol("P3")
    for number in (1, 2, 3):
        change(ward, f"P{number}", email=f"{number}@example.org")
    merge(ward, kept="P2", other="P3")
    merge(ward)
    shown = act(ward, merged_details.other_values, "P1", Words("en"))
    assert [(e.code, e.value) for e in shown] == [("P3", "3@example.org"), ("P2", "2@example.org")]
    with ward.work() as work:
        stopped_addresses.stop(work, stopped_addresses.key_of("3@example.org"), "do_not_use")
        erasure.erase(work, "P3")
    assert ward.rows(MergedDetail) == ward.rows(StoppedAddress) == []


@pytest.mark.parametrize("codes", [("P1", "P2"), ("P2", "P1")])
def test_a_contact_method_that_is_off_in_either_record_stays_off(ward, pair, codes):
    change(ward, codes[0], route_choices={"first": ["sms"], "off": []})
    change(ward, codes[1], route_choices={"first": ["mail"], "off": ["sms"]})
    add_caregiver(ward, codes[0], route_choices={"first": ["sms"], "off": []})
    add_caregiver(ward, codes[1], route_choices={"first": [], "off": ["sms"]})
    assert merge(ward).route_choices == {"first": ["mail"], "off": ["sms"]}
    assert [each.route_choices for each in ward.rows(Caregiver)] == [{"first": [], "off": ["sms"]}]


def test_a_caregivers_card_still_works_when_their_two_entries_become_one(ward, pair):
    first, second = add_caregiver(ward, "P1"), add_caregiver(ward, "P2")
    code = act(ward, invitations.invite, "P2", "caregiver", second).code
    merge(ward)
    assert [each.caregiver_id for each in ward.rows(Invitation, Invitation.patient_id == 1)] == [
        first.id
    ]
    ward.phone().type(f"/start {code}")
    assert ward.rows(Caregiver)[0].conversation_id == ward.rows(Conversation)[0].id


def test_a_caregiver_with_two_addresses_keeps_both(ward, pair):
    add_caregiver(ward, "P1", email="one@example.org")
    add_caregiver(ward, "P2", email="two@example.org")
    merge(ward)
    assert [each.email for each in ward.rows(Caregiver)] == ["one@example.org", "two@example.org"]


@pytest.mark.parametrize("is_listed_twice", [False, True])
def test_a_caregivers_name_and_number_stay_with_the_chat_that_goes_on(ward, pair, is_listed_twice):
    ward.join("P2", "caregiver", ward.join("P1", "caregiver"))
    older, newer = ward.rows(Conversation)
    add_caregiver(ward, "P1", conversation_id=older.id)
    if is_listed_twice:
        add_caregiver(ward, "P2", conversation_id=newer.id)
    merge(ward)
    assert [each.conversation_id for each in ward.rows(Caregiver)] == [newer.id]
    assert [(each.patient_id, bool(each.revoked_at)) for each in ward.rows(Conversation)] == [
        (1, True),
        (1, False),
    ]


@pytest.mark.parametrize("choice", ["both", "other"])
@pytest.mark.parametrize("following", [["P1"], ["P2"], ["P1", "P2"]])
def test_the_protocol_counts_from_the_day_of_discharge_that_stays(ward, pair, following, choice):
    days = {"P1": dt.date(2026, 2, 1), "P2": dt.date(2026, 2, 20)}
    for code, day in days.items():
        change(ward, code, home_since=day)
    for code in following:
        act(ward, protocol_runs.follow_protocol, code, "stroke")
    kept = merge(ward, {"home_since": choice})
    assert kept.home_since == days["P2" if choice == "other" else "P1"]
    assert [each.starts_on for each in ward.rows(Schedule) if each.next_at] == [kept.home_since]


def test_a_time_point_that_fell_due_by_the_wrong_day_is_taken_back(ward, pair):
    act(ward, protocol_runs.follow_protocol, "P1", "stroke", dt.date(2026, 3, 4))
    act(ward, protocol_runs.follow_protocol, "P2", "stroke", dt.date(2026, 2, 5))
    is_asked = (Assignment.status == "open", Assignment.time_point == "1m")
    assert ward.rows(Assignment, *is_asked)
    merge(ward)
    assert not ward.rows(Assignment, *is_asked)


def test_the_more_frequent_repeat_goes_on_and_a_later_request_is_not_lost(ward, pair):
    act(ward, schedules.ask, "P1", ["pain"], "4w")
    act(ward, schedules.ask, "P2", ["pain"], "1w")
    act(ward, schedules.ask, "P1", ["sleep"], starts=dt.date(2026, 4, 1))
    act(ward, schedules.ask, "P2", ["sleep"], starts=dt.date(2026, 5, 1))
    merge(ward)
    running = [each for each in ward.rows(Schedule) if each.next_at]
    assert [str(each.next_on) for each in running] == ["2026-03-12", "2026-04-01", "2026-05-01"]
    [request] = ward.rows(Assignment, Assignment.status == "open")
    assert request.schedule_id == running[0].id


def test_what_is_planned_moves_to_the_time_zone_that_stays(ward, pair):
    change(ward, "P2", timezone="Europe/London")
    act(ward, schedules.ask, "P1", ["pain"], "1w")
    act(ward, schedules.ask, "P2", ["sleep"], "1w")
    merge(ward)
    assert len({each.next_at for each in ward.rows(Schedule)}) == 1


def test_undoing_a_death_after_a_merge_brings_back_both_records_once(ward, pair):
    for code, flow, day in (("P1", "pain", 3), ("P2", "sleep", 4)):
        ward.join(code)
        ward.join(code, "caregiver")
        act(ward, schedules.ask, code, [flow], "1w")
        act(ward, schedules.ask, code, ["emotion"], "1w")
        act(ward, deaths.record_death, code, dt.date(2026, 3, day))
    merge(ward)
    assert [each.value for each in ward.rows(MergedDetail)] == ["2026-03-04"]
    act(ward, deaths.undo_death, "P1")
    living = sorted(each.role for each in ward.rows(Conversation) if not each.revoked_at)
    assert living == ["caregiver", "caregiver", "patient"]
    running = sorted(each.steps[0]["flows"] for each in ward.rows(Schedule) if each.next_at)
    assert running == [["emotion"], ["pain"], ["sleep"]]
    assert ward.rows(MergedDetail) == []


@pytest.mark.parametrize("codes", [("P1", "P2"), ("P2", "P1")])
def test_a_cover_cannot_merge_a_covered_patient_with_one_of_their_own(ward, doctor, codes):
    ward.add_clinician("cover")
    covered = ward.enrol("P1")
    ward.enrol("P2", "cover")
    go_away(ward, "doctor", "cover")
    with pytest.raises(RefusedError, match="'P1' only as a cover"):
        merge(ward, by="cover", kept=codes[0], other=codes[1])
    with ward.work() as work:
        patients.share(work, covered, people.clinician_called(work, "cover"))
    assert merge(ward, by="cover", kept=codes[0], other=codes[1]).code == codes[0]


def test_a_cover_who_merges_two_covered_records_sees_neither_afterwards(ward, pair):
    ward.add_clinician("cover")
    go_away(ward, "doctor", "cover")
    merge(ward, by="cover")
    assert sees(ward, "cover")
    ward.clock.advance(days=3)
    assert not sees(ward, "cover")
    assert ward.rows(Share) == []


def test_a_cover_keeps_a_merged_patients_alert_until_the_cover_ends(ward, doctor):
    ward.add_clinician("colleague")
    cover = ward.clinician("cover")
    ward.enrol("P1", "colleague")
    ward.enrol("P2")
    go_away(ward, "doctor", "cover")
    ward.join("P2").type("I want to kill myself")
    merge(ward)
    cover.shown.clear()
    ward.wait(seconds=1)
    assert "kill myself" in cover.everything
    assert sees(ward, "cover")
    ward.clock.advance(days=3)
    assert not sees(ward, "cover")
    assert sees(ward, "doctor")


def test_an_alert_that_the_other_records_backup_had_in_hand_is_passed_on(ward, doctor):
    colleague, _backup = ward.clinician("colleague"), ward.clinician("backup")
    ward.enrol("P1", "colleague")
    ward.enrol("P2")
    with ward.work() as work:
        backup = people.clinician_called(work, "backup")
        people.clinician_called(work, "doctor").backup_id = backup.id
    ward.join("P2").type("I want to kill myself")
    ward.wait(hours=1)
    with ward.work() as work:
        work.actor = people.clinician_called(work, "backup")
        handling.acknowledge(work, ward.rows(Alert)[0].id)
    doctor.shown.clear()
    merge(ward)
    ward.deliver()
    assert "kill myself" in colleague.everything
    assert "kill myself" in doctor.everything
