import pytest

from bot.clinic import people
from bot.clinic.data.wording.packs import (
    export_wording,
    import_wording,
    read_wording,
    reset_wording,
)
from bot.clinic.editions import current_instruments
from bot.errors import RefusedError
from bot.instruments.wording.texts import texts_of
from bot.store.people import AuditEntry
from bot.store.records import Wording
from tests.shared import shared_file
from tests.spreadsheets.files import LIBRARY, upload

PACK = "id,en\nphq9.phq9_1.ask,First words\nphq9.phq9_2.ask,Second words\n"


def load(ward, data, name=""):
    with ward.work() as work:
        return import_wording(work, read_wording(work, upload(data, "ward 3.csv")), name)


def current(ward, flow="phq9"):
    with ward.work(read_only=True) as work:
        return current_instruments(work, [flow])[0]


def test_the_published_phq9_is_asked_with_the_same_scores(ward, doctor, patient):
    load(ward, shared_file("data/fhir-phq9-questionnaire.json").read_bytes())
    ward.assign("P1", "phq9")
    patient.answer(0, 1, 2, 3, 0, 1, 2, 3, 0).finish()
    assert "Little interest or pleasure in doing things?" in patient.everything
    assert "Poor appetite or overeating" in patient.everything
    assert "Reported.PHQ" not in patient.everything
    assert ward.results()[0].headline.value == 12
    assert "Wording: PHQ-9 Example" in doctor.details()


def test_a_sitting_ends_in_the_wording_in_which_it_began(ward, doctor, patient):
    ward.assign("P1", "phq9")
    patient.to_question()
    load(ward, PACK)
    ward.restart()
    patient.answer(*[0] * 9).finish()
    assert "Second words" not in patient.everything
    assert "Wording: Rehabot’s own" in doctor.details()
    ward.assign("P1", "phq9")
    patient.answer(0)
    with ward.work() as work:
        assert reset_wording(work, "full") == ["phq9"]
    patient.answer(*[0] * 8).finish()
    assert "Second words" in patient.everything
    assert "Wording: ward 3" in doctor.details()
    assert current(ward) == LIBRARY.instrument("phq9")


def test_a_sitting_in_a_language_that_the_pack_left_alone_is_not_in_its_wording(ward, doctor):
    load(ward, PACK)
    ward.enrol("P2", language="zh")
    phone = ward.join("P2")
    ward.assign("P2", "phq9")
    phone.answer(*[0] * 9).finish()
    assert "Wording: Rehabot’s own" in doctor.details()
    assert current(ward).wording_for("en", "caregiver") == "Rehabot"
    assert current(ward).wording_for("en", "assisted") == "ward 3"


def test_packs_add_up_and_an_export_comes_back_unchanged(ward):
    load(ward, PACK)
    load(ward, "编号,中文\nphq9.phq9_1.ask,=第一题\nphq9.title.caregiver,患者的心情", "Both")
    worded = current(ward)
    assert texts_of(worded)["phq9.phq9_1.ask"] == {"en": "First words", "zh": "=第一题"}
    assert worded.title.caregiver.model_dump() == {"en": worded.title.en, "zh": "患者的心情"}
    for xlsx in (False, True):
        with ward.work() as work:
            data = export_wording(work, "phq9", xlsx=xlsx)
        assert [(each.name, each.changed) for each in load(ward, data)] == [("Both", 0)]
    assert current(ward) == worded


def test_nothing_is_half_applied(ward):
    with pytest.raises(RefusedError, match=r"Row 4: .*pain\.pain\.high"):
        load(ward, PACK + "pain.pain.low,Unbearable pain")
    assert current(ward).wording == "Rehabot"


def test_a_pack_that_no_longer_fits_is_set_aside_and_can_be_replaced(ward, caplog):
    texts = {"phq9.phq9_1.ask": {"en": "Stale"}, "phq9.phq9_10.ask": {"en": "Gone"}}
    with ward.work() as work:
        work.add(Wording(flow="phq9", name=str(ward.clinic), texts=texts, imported_at=work.now))
    assert current(ward) == LIBRARY.instrument("phq9")
    assert "no longer fits" in caplog.text
    load(ward, PACK)
    assert current(ward).items[0].ask.en == "First words"


def test_wording_is_for_an_administrator_and_is_audited(ward, doctor):
    with ward.work() as work:
        packs = read_wording(work, upload(PACK))
        work.actor = people.clinician_called(work, "doctor")
        for call, argument in ((import_wording, packs), (reset_wording, "phq9")):
            with pytest.raises(RefusedError, match="administrator"):
                call(work, argument)
        work.actor.is_admin = True
        import_wording(work, packs)
    (entry,) = ward.rows(AuditEntry, AuditEntry.actor == "doctor")
    assert (entry.action, entry.detail) == ("import_wording", "phq9")
