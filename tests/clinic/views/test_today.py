import pytest

from bot.clinic import people
from bot.clinic.accounts import staff
from bot.clinic.attention import seen
from bot.clinic.results import report_of
from bot.clinic.views import patient_record, today
from bot.clinic.views.messages import waiting_for_actor
from bot.language import Words
from bot.store.records import Interview, Note

_ = Words("en")


def first_page(ward, handle="doctor"):
    with ward.work(read_only=True) as work:
        work.actor = people.clinician_called(work, handle)
        return today.today(work, _)


def rate_pain(ward, phone, rating):
    ward.clock.advance(days=1)
    ward.assign("P1", "pain")
    phone.answer(rating).finish()


def test_someone_counts_as_worse_until_a_later_result_says_otherwise(ward, patient):
    for rating in (2, 8):
        rate_pain(ward, patient, rating)
    found = first_page(ward)
    assert [change.amount for entry in found.worse for _result, change in entry.results] == [6]
    assert [entry.alert.kind for entry in found.alerts] == ["flag"]
    rate_pain(ward, patient, 3)
    assert first_page(ward).worse == []


def test_marking_as_seen_spares_what_came_after_the_page_was_shown(ward, patient):
    ward.add_clinician("other")
    rate_pain(ward, patient, 2)
    patient.type("My knee is stiff")
    shown_at = first_page(ward).at
    rate_pain(ward, patient, 3)
    patient.type("And my hand")
    with ward.work() as work:
        work.actor = people.clinician_called(work, "doctor")
        seen.mark_results_seen(work, shown_at)
        seen.record_read(work, people.patient_called(work, "P1"), shown_at)
    found, others = first_page(ward), first_page(ward, "other")
    assert [entry.results[0][0].values for entry in found.new_results] == [{"pain": 3}]
    assert [note.text for _patient, note in found.notes] == ["My knee is stiff", "And my hand"]
    assert (others.new_results, others.notes, others.has_patients) == ([], [], False)


def test_the_record_and_the_lists_can_be_read_on_either_database(ward, patient):
    for rating in (2, 5):
        rate_pain(ward, patient, rating)
    with ward.work(read_only=True) as work:
        ((found, last),) = today.find_patients(work, "test pat", discharged=False, before=None)
        assert today.find_patients(work, "%\0", discharged=False, before=None) == []
        record = patient_record.record_of(work, found, _)
        trail = staff.audit_trail(work, patient_code="P1")
    assert last.date() == ward.clock.now.date()
    assert [(result.values, change.amount) for result, change in record.latest] == [
        ({"pain": 5}, 3)
    ]
    assert [entry.action for entry, _code in trail] == ["assign", "assign", "invite", "enrol"]


def test_a_vast_caseload_shows_its_own_patients_and_no_others(ward, patient, monkeypatch):
    ward.add_clinician("other")
    ward.enrol("P2", "other")
    rate_pain(ward, patient, 2)
    patient.type("My knee is stiff")
    monkeypatch.setattr(people, "_USUAL_CASELOAD", 0)
    found, others = first_page(ward), first_page(ward, "other")
    assert (len(found.new_results), len(found.notes)) == (1, 1)
    assert (others.new_results, others.notes, others.has_patients) == ([], [], True)


def test_an_urgent_alert_stands_above_flags_on_the_patients_page_and_the_results(ward, patient):
    ward.assign("P1", "pain", "phq9")
    patient.answer(8).to_question()
    ward.wait(hours=2)  # so that the first flag is raised before the alert, and the second after
    patient.answer(*[3] * 9).finish()
    with ward.work() as work:
        record = patient_record.record_of(work, people.patient_called(work, "P1"), _)
        report = report_of(work, work.get(Interview, 1), _)
    assert [each.alert.kind for each in record.alerts] == ["self_harm", "flag", "flag"]
    assert [each.is_urgent for each in report.concerns] == [True, False, False]


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
@pytest.mark.parametrize("is_backup", [False, True])
def test_other_clinicians_unanswered_messages_cost_today_nothing(ward, patient, is_backup):
    ward.add_clinician("colleague")
    ward.add_clinician("stranger")
    ward.enrol("C1", "colleague")
    theirs = ward.enrol("S1", "stranger")
    patient.type("hello")

    def steps_of_sqlite():
        steps = []
        with ward.work() as work:
            work.actor = people.clinician_called(work, "doctor")
            people.clinician_called(work, "colleague").backup_id = (
                work.actor.id if is_backup else None
            )
            work.session.flush()
            driver = work.session.connection().connection.dbapi_connection
            driver.set_progress_handler(lambda: steps.append(1), 10)
            assert len(waiting_for_actor(work, Words("en"))) == 1
            driver.set_progress_handler(None, 0)
        return len(steps)

    before = steps_of_sqlite()
    with ward.work() as work:
        note = {"role": "patient", "kind": "text", "text": "", "at": work.now}
        for _note in range(500):
            work.append(Note, patient_id=theirs.id, escalated_at=work.now, **note)
    assert steps_of_sqlite() < 2 * before
