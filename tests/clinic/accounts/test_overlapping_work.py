"""A merge, an erasure or a death overlaps other work, on PostgreSQL and in both orders.

The first transaction is stopped just before its commit, and let go once the database reports that
the second waits for a lock.
"""

import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from sqlalchemy import event, text

from bot.clinic import people
from bot.clinic.accounts import deaths, erasure, merging, patients
from bot.clinic.attention import log
from bot.clinic.data import paper_forms
from bot.clinic.data.roster import import_roster
from bot.clinic.follow_up import invitations
from bot.errors import RefusedError
from bot.spreadsheets.upload import Upload
from bot.store.people import Caregiver, Conversation, Patient
from bot.store.records import Alert, Answer, LogEntry, Sitting
from bot.store.schema import metadata
from tests.channels.web.forms import Browser

pytestmark = pytest.mark.parametrize("database_url", ["postgres"], indirect=True)
in_both_orders = pytest.mark.parametrize("is_change_first", [True, False])

DANGER = "I want to kill myself"
KEPT, OTHER = 1, 2
_PATIENCE = 60
_WAITING = text(
    "SELECT count(*) FROM pg_stat_activity"
    " WHERE datname = current_database() AND wait_event_type = 'Lock'"
)


def overlap(ward, first, second, *, writes=""):
    """Run both, with `first` uncommitted while `second` begins. Return their finished futures.

    With `writes`, only a transaction that has changed that table is stopped.
    """
    is_stopped, may_commit = threading.Event(), threading.Event()
    changed = text(
        "SELECT count(*) FROM pg_locks WHERE pid = pg_backend_pid()"
        " AND mode = 'RowExclusiveLock' AND relation::regclass::text LIKE :table"
    )

    def stop(connection):
        if not is_stopped.is_set() and connection.scalar(changed, {"table": writes or "%"}):
            is_stopped.set()
            may_commit.wait(_PATIENCE)

    event.listen(ward.clinic.engine, "commit", stop)
    with ThreadPoolExecutor(2) as threads:
        try:
            earlier = threads.submit(first)
            assert is_stopped.wait(_PATIENCE), earlier.exception(0)
            later = threads.submit(second)
            while not (later.done() or _is_anyone_waiting(ward)):
                pass
        finally:
            may_commit.set()
    event.remove(ward.clinic.engine, "commit", stop)
    return earlier, later


def _is_anyone_waiting(ward):
    with ward.work(read_only=True) as work:
        return work.session.scalar(_WAITING)


def race(ward, change, other, is_change_first, writes):
    """Return the other work's future. The change itself must succeed."""
    if is_change_first:
        changed, done = overlap(ward, partial(change, ward), other)
    else:
        done, changed = overlap(ward, other, partial(change, ward), writes=writes)
    changed.result()
    return done


def merge(ward):
    with ward.work() as work:
        merging.merge(work, KEPT, OTHER)


def erase(ward):
    with ward.work() as work:
        erasure.erase(work, "Q2")


def discharge(ward):
    with ward.work() as work:
        patients.discharge(work, work.get(Patient, OTHER))


def record_death(ward):
    with ward.work() as work:
        deaths.record_death(work, work.get(Patient, OTHER))


def import_form(ward):
    items = ",".join(f"phq9_{number}" for number in range(1, 10))
    table = f"patient,date,{items}\nQ2,2026-03-01,{','.join('1' * 9)}".encode()
    return paper_forms.import_forms(ward.clinic, None, "phq9", Upload("forms.csv", table))


def assert_nothing_remains(ward):
    with ward.work(read_only=True) as work:
        for table in metadata.tables.values():
            for row in work.session.connection().execute(table.select()):
                assert table.name == "auditentry" or row._mapping.get("patient_id") != OTHER
                assert not any(word in str(row) for word in ("Q2", "Zhou Min", DANGER)), table.name
    assert ward.rows(Conversation) == ward.rows(Answer) == []


@pytest.fixture(autouse=True)
def _two_records(ward, doctor):
    ward.enrol("Q1")
    ward.enrol("Q2", name="Zhou Min")


@pytest.fixture(params=["telegram", "web"])
def chat(request, ward):
    """What Q2 can do at a question: send words of danger, and tap an answer."""
    phone = ward.join("Q2") if request.param == "telegram" else Browser(ward).join("Q2")
    ward.assign("Q2", "pain")
    if request.param == "web":
        phone.open("/chat")
    phone.to_question()
    return phone


@in_both_orders
def test_words_of_danger_that_race_a_merge_alert_on_the_kept_record(ward, chat, is_change_first):
    race(ward, merge, partial(chat.type, DANGER), is_change_first, "alert").result()
    assert [(each.patient_id, each.words) for each in ward.rows(Alert)] == [(KEPT, DANGER)]


@in_both_orders
def test_an_answer_that_races_a_merge_is_on_the_kept_record(ward, chat, is_change_first):
    race(ward, merge, partial(chat.tap, 7), is_change_first, "answer").result()
    assert [each.code for each in ward.rows(Answer)] == ["7"]
    assert [each.patient_id for each in ward.rows(Sitting)] == [KEPT]


@in_both_orders
def test_words_in_the_chat_that_a_merge_is_ending_still_alert(ward, chat, is_change_first):
    newer = ward.join("Q1")
    with ward.work() as work:  # whatever is typed now, this one stays the last to be used
        work.get(Conversation, 2).active_at = work.now.replace(year=2027)
    race(ward, merge, partial(chat.type, DANGER), is_change_first, "alert").result()
    assert [(each.patient_id, each.words) for each in ward.rows(Alert)] == [(KEPT, DANGER)]
    assert [bool(each.revoked_at) for each in ward.rows(Conversation)] == [True, False]
    assert DANGER not in newer.everything


@in_both_orders
def test_words_that_race_an_erasure_leave_nothing_and_do_not_fail(ward, chat, is_change_first):
    shown = race(ward, erase, partial(chat.type, DANGER), is_change_first, "alert").result()
    assert getattr(shown, "status", 200) < 500
    assert_nothing_remains(ward)


@in_both_orders
def test_forms_that_race_a_merge_are_on_the_kept_record(ward, is_change_first):
    imported = race(ward, merge, partial(import_form, ward), is_change_first, "sitting").result()
    assert (imported.new, imported.urgent) == (1, 1)
    assert [each.patient_id for each in (*ward.rows(Sitting), *ward.rows(Alert))] == [KEPT, KEPT]
    assert len(ward.rows(Answer)) == 9


@in_both_orders
def test_forms_that_race_an_erasure_leave_nothing(ward, is_change_first):
    imported = race(ward, erase, partial(import_form, ward), is_change_first, "sitting")
    if is_change_first:
        with pytest.raises(RefusedError, match="no patient 'Q2'"):
            imported.result()
    else:
        assert imported.result().new == 1
    assert_nothing_remains(ward)


@in_both_orders
def test_a_rosters_caregiver_that_races_a_merge_is_on_the_kept_record(ward, is_change_first):
    upload = Upload("roster.csv", b"id,caregiver phone\nQ2,13700137000")
    enrol = partial(import_roster, ward.clinic, None, upload, clinician="doctor")
    race(ward, merge, enrol, is_change_first, "caregiver").result()
    assert [each.patient_id for each in ward.rows(Caregiver)] == [KEPT]


@in_both_orders
def test_a_clinicians_note_that_races_a_merge_is_on_the_kept_record(ward, is_change_first):
    def note():
        with ward.work() as work:
            log.record(work, people.patient_called(work, "Q2"), "note", "Rang the son")

    race(ward, merge, note, is_change_first, "logentry").result()
    assert [each.patient_id for each in ward.rows(LogEntry)] == [KEPT]


@in_both_orders
@pytest.mark.parametrize("ending", [discharge, record_death])
def test_no_chat_is_left_open_by_joining_as_the_follow_up_ends(ward, ending, is_change_first):
    code = ward.invite("Q2")

    def join():
        with ward.work() as work:
            invitations.redeem(work, code, None)

    joined = race(ward, ending, join, is_change_first, "conversation")
    assert isinstance(joined.exception(), RefusedError) == is_change_first
    assert [each for each in ward.rows(Conversation) if not each.revoked_at] == []


@pytest.mark.parametrize("change", [merge, erase])
def test_a_merge_that_comes_second_is_refused_in_plain_words(ward, change):
    first, second = overlap(ward, partial(change, ward), partial(merge, ward))
    first.result()
    with pytest.raises(RefusedError, match="not one of your patients"):
        second.result()
    assert [each.id for each in ward.rows(Patient)] == [KEPT]
