import datetime as dt

import pytest

from bot.clinic import people
from bot.clinic.data import imports, paper_forms
from bot.clinic.data.paper_forms import import_forms
from bot.clinic.data.roster import import_roster
from bot.clinic.results import report_of
from bot.errors import RefusedError
from bot.language import Words
from bot.reports.summary import details, summary
from bot.spreadsheets.upload import FaultsError
from bot.store.people import AuditEntry, Patient
from bot.store.queues import Outbox
from bot.store.records import Alert, Interview
from tests.spreadsheets.files import LIBRARY, PHQ9, upload

ROSTER = """患者编号,姓名,医生,语言,时区,出院日期
007,测试患者,doctor,中文,America/New_York,2026年2月1日
008,,,ＥＮ,,
"""
FORMS = f"""patient,date,answered by,{PHQ9}
P1,2026-02-01,,0,1,2,3,0,1,2,3,0
P1,2026-02-01,家属,1,1,,1,1,1,1,1,2
P1,2026-02-15,,,,,,,,,,
"""


def roster(ward, text, actor=None, **options):
    return import_roster(ward.clinic, actor, upload(text), **options)


def forms(ward, text, flow="phq9", actor=None, **options):
    return import_forms(ward.clinic, actor, flow, upload(text), **options)


def faults(call, *arguments, **options):
    with pytest.raises(FaultsError) as refused:
        call(*arguments, **options)
    return [str(fault) for fault in refused.value.faults]


def test_a_roster_is_enrolled_once_and_not_by_a_dry_run(ward, doctor):
    assert roster(ward, ROSTER, clinician="doctor", dry_run=True).new == 2
    assert ward.rows(Patient) == []
    assert roster(ward, ROSTER, clinician="doctor").new == 2
    again = roster(ward, ROSTER, clinician="doctor")
    assert (again.new, again.known) == (0, 2)
    assert [(p.code, p.name, p.language, p.timezone, p.home_since) for p in ward.rows(Patient)] == [
        ("007", "测试患者", "zh", "America/New_York", dt.date(2026, 2, 1)),
        ("008", "", "en", None, None),
    ]
    assert len(ward.rows(AuditEntry, AuditEntry.action == "enrol")) == 2


def test_every_bad_row_of_a_roster_is_named_and_no_one_is_enrolled(ward, doctor):
    ward.enrol("007", name="Test Patient")
    ward.enrol("009")
    rows = "A1,,doctor,\nA 2,,doctor,\nA3,,nobody,\nA4,,doctor,fr\nA1,Other,doctor,\n"
    rows += "007,Another Name,,\n9,,doctor,\nA5,,,\n"
    found = faults(roster, ward, "id,name,clinician,language\n" + rows)
    assert [fault.split(":")[0] for fault in found] == [
        f"Row {row}, column {column}"
        for row, column in enumerate(
            ["id", "clinician", "language", "id", "name", "id", "clinician"], 3
        )
    ]
    assert "may be patient '009'" in found[5]
    assert len(ward.rows(Patient)) == 2


def test_a_clinician_imports_only_for_their_own_patients(ward, patient):
    ward.add_clinician("other", is_admin=True)
    with ward.work() as work:
        other = people.clinician_called(work, "other")
        nurse = people.add_clinician(work, "nurse", "en")
    assert "only your own" in faults(roster, ward, "id,clinician\nA1,doctor", nurse)[0]
    assert "already in use" in faults(roster, ward, "id,name\nP1,Test Patient", other)[0]
    assert "no patient 'P1'" in faults(forms, ward, FORMS, actor=other)[0]
    roster(ward, "id\nA1", other)
    forms(ward, "id,date,pain\nA1,2026-02-01,3", "pain", other)
    assert ward.rows(Patient)[-1].clinician_id == other.id
    assert [each.action for each in ward.rows(AuditEntry, AuditEntry.actor == "other")] == [
        "enrol",
        "import_forms",
    ]


def test_paper_forms_are_stored_once_and_a_positive_item_9_shows_but_pages_no_one(ward, doctor):
    ward.enrol("P1", timezone="America/New_York")
    sent = len(ward.rows(Outbox))
    assert (forms(ward, FORMS, dry_run=True).new, ward.results()) == (2, [])
    done, again = forms(ward, FORMS), forms(ward, FORMS)
    assert (done.new, done.urgent, done.left_out) == (2, 1, [4])
    assert (again.new, again.known) == (0, 2)
    noon = dt.datetime(2026, 2, 1, 17, tzinfo=dt.UTC)
    assert [(r.origin, r.respondent, r.at, r.headline.value) for r in ward.results()] == [
        ("paper", "patient", noon, 12),
        ("paper", "caregiver", noon, 10),
    ]
    ward.wait(hours=2)
    (alert,) = ward.rows(Alert)
    assert (alert.kind, alert.closed_at, alert.repeat_at) == ("self_harm", None, None)
    assert len(ward.rows(Outbox)) == sent
    interview = ward.rows(Interview)[1]
    assert interview.reported_at is None
    with ward.work() as work:
        report = report_of(work, interview, Words("en"))
    for part in ("on paper, by a caregiver", "URGENT", "item 9"):
        assert part in summary(report, Words("en"))
    for part in ("Paper form", "item 9", "Wording: that of the paper form"):
        assert part in details(report, Words("en"))


def test_every_bad_form_is_named_and_none_is_stored(ward, doctor):
    ward.enrol("007")
    forms(ward, "id,date,pain\n007,2026-01-01,3", "pain")
    rows = ["007,2026-01-02,3", "7,2026-01-03,3", "007,01/02/2026,3", "007,2026-03-06,3"]
    rows += ["007,,3", "007,2026-01-04,11", "007,2026-01-01,4", "007,2026-01-02,4"]
    found = faults(forms, ward, "\n".join(["id,date,pain", *rows]), "pain")
    causes = ["may be patient '007'", "--dates", "future", "date is missing", "not an answer"]
    causes += ["already stored, with other answers", "Row 2 has the same"]
    for row, (cause, fault) in enumerate(zip(causes, found, strict=True), 3):
        assert fault.startswith(f"Row {row}")
        assert cause in fault
    assert len(ward.results()) == 1


def test_a_form_that_another_import_stores_meanwhile_is_not_doubled(ward, doctor, monkeypatch):
    ward.enrol("P1")
    importing = imports.importing

    def overtaken(clinic, actor, *, dry_run):
        if not dry_run:
            monkeypatch.setattr(paper_forms, "importing", importing)
            forms(ward, FORMS)
        return importing(clinic, actor, dry_run=dry_run)

    monkeypatch.setattr(paper_forms, "importing", overtaken)
    assert (forms(ward, FORMS).new, len(ward.results())) == (0, 2)


def test_a_battery_is_one_interview_and_an_icf_form_is_a_clinicians(ward, doctor):
    ward.enrol("P1")
    forms(ward, "id,date,sleep,pain,emotion\nP1,2026-03-05,NA,8,", "checkin")
    sleep, pain = ward.results()
    assert (sleep.interview, sleep.answers) == (pain.interview, {"sleep": "na"})
    assert pain.at == ward.clock.now  # it is not yet noon
    assert [alert.kind for alert in ward.rows(Alert)] == ["flag"]
    codes = [item.icf for item in LIBRARY.instrument("icf17").scored_items if item.icf != "d450"]
    forms(ward, f"id,date,{','.join(codes)}\nP1,2026-01-05{',2' * 16}", "icf17")
    icf = ward.results()[0]
    assert (icf.respondent, icf.headline.value, icf.values["icf17_d465"]) == ("clinician", 32, 2)


def test_an_import_past_its_limit_is_refused(ward):
    with pytest.raises(RefusedError, match="10,000 rows"):
        forms(ward, "id,date,pain\n" + "P1,2026-01-01,3\n" * 10_001, "pain")


def test_an_unread_cell_is_not_also_called_a_different_answer(ward, doctor):
    ward.enrol("P1")
    forms(ward, FORMS)
    [fault] = faults(forms, ward, FORMS.replace(",,0,1,2,", ",,about 2,1,2,"))
    assert "'about 2' is not an answer" in fault
