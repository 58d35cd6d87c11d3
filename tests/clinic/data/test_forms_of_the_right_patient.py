"""Paper forms whose name or date does not fit the record, and choices that must be made again."""

import datetime as dt

import pytest

from bot.clinic import people
from bot.clinic.accounts import deaths
from bot.clinic.accounts.contact_details import save_caregiver
from bot.clinic.data.paper_forms import import_forms
from bot.errors import RefusedError
from bot.spreadsheets.choices import Choices, key_of
from bot.spreadsheets.upload import FaultsError
from bot.store.records import Alert
from tests.spreadsheets.files import PHQ9, upload

pytestmark = pytest.mark.usefixtures("doctor")


def load(ward, text, flow="pain", **options):
    file = upload(text, **options)
    import_forms(ward.clinic, None, flow, file)
    return " ".join(map(str, file.understood.warnings))


@pytest.mark.parametrize(
    ("stored", "written"),
    [
        *(
            ("张小三", each)
            for each in ("張小三", "张 小三", "张*三", "张先生", "Xiaosan Zhang", "")
        ),
        *(("José A. Smith", each) for each in ("SMITH, Jose", "J. Smith", "Mr Smith")),
        *(("陈美玲", each) for each in ("美玲", "陈美铃", "陈xx")),
        ("Ann Lee", "Ann Mary Lee"),
        ("", "Anyone"),
    ],
)
def test_a_name_may_be_written_in_another_way(ward, stored, written):
    ward.enrol("P1", name=stored)
    load(ward, f'id,name,date,pain\nP1,"{written}",2026-02-01,3\n')
    assert len(ward.results()) == 1


@pytest.mark.parametrize(
    ("stored", "written", "message"),
    [
        ("张三", "李四", "'李四' is the name of patient 'P2', but the ID is 'P1'"),
        ("", "李四", "is the name of patient 'P2'"),
        ("张三", "张三丰", "The form says '张三丰', but 'P1' is 张三"),
        ("Mary Smith", "John Smith", "Correct the ID or the name"),
    ],
)
@pytest.mark.parametrize("heading", ["2、您的姓名：", "患者"])
def test_anothers_name_refuses_the_row_and_its_item_9_is_named(
    ward, heading, stored, written, message
):
    ward.enrol("P1", name=stored)
    ward.enrol("P2", name="李四")
    file = upload(f"住院号,{heading},date,{PHQ9}\nP1,{written},2026-02-01,0,0,0,0,0,0,0,x,2\n")
    with pytest.raises(FaultsError) as refused:
        import_forms(ward.clinic, None, "phq9", file)
    assert message in " ".join(map(str, refused.value.faults))
    assert f"need attention now: 2 (P1, {written})" in str(file.understood.warnings[-1])
    assert ward.results() == []


def test_a_caregiver_may_give_their_own_name(ward):
    ward.enrol("P1", name="Ann Lee")
    typed = {"name": "Tom Hill", "relationship": "son", "phone": "", "email": ""}
    with ward.work() as work:
        save_caregiver(work, people.patient_called(work, "P1"), None, typed)
    load(ward, "id,name,date,pain\nP1,Tom Hill,2026-02-01,3\n")
    assert len(ward.results()) == 1


def test_two_names_under_the_id_of_a_nameless_record_are_named(ward):
    ward.enrol("P1")
    said = load(ward, "id,name,date,pain\nP1,Ann,2026-02-01,3\nP1,Tom,2026-02-02,3\n")
    assert "Row 3: Row 2 has the same ID with another name" in said


def test_a_patients_own_form_must_fall_within_their_life(ward):
    ward.enrol("P1")
    with ward.work() as work:
        patient = people.patient_called(work, "P1")
        patient.born_on = dt.date(1990, 1, 1)
        deaths.record_death(work, patient, dt.date(2026, 2, 1))
    for day, message in (("2026-02-02", "after their death"), ("1989-01-01", "before the patient")):
        with pytest.raises(FaultsError) as refused:
            load(ward, f"id,date,pain\nP1,{day},3\n")
        assert message in str(refused.value.faults[0])
    load(ward, "id,date,who,pain\nP1,2026-02-01,patient,3\nP1,2026-02-02,caregiver,3\n")
    assert len(ward.results()) == 2


def test_numbers_are_not_read_by_position_because_an_earlier_file_was(ward):
    ward.enrol("P1")
    header = f"id,date,{PHQ9}\n"
    load(
        ward, header + "P1,2026-02-01,1,2,1,1,2,1,1,1,1", "phq9", choices=Choices(by_position=True)
    )
    later = header + "P1,2026-02-02,2,2,2,1,1,1,1,1,1"
    with pytest.raises(RefusedError, match="choose --by-position or --by-value"):
        load(ward, later, "phq9")
    load(ward, later, "phq9", choices=Choices(by_position=False))
    assert [each.headline.value for each in ward.results()] == [2, 12]
    assert "self_harm" in [each.kind for each in ward.rows(Alert)]
    assert "No answer to phq9 is 0" in load(ward, later.replace("02-02", "02-03"), "phq9")


def test_the_order_of_the_items_is_asked_again(ward):
    ward.enrol("P1")
    text = "id,date," + ",".join(f"q{n}" for n in range(1, 11)) + "\nP1,2026-02-01" + ",5" * 10
    load(ward, text, "barthel", choices=Choices(order="feeding-first"))
    with pytest.raises(RefusedError, match="in the order feeding-first"):
        load(ward, text.replace("02-01", "02-02"), "barthel")


@pytest.mark.parametrize(
    ("choices", "shown"),
    [
        (Choices(labels={key_of("1"): "0"}), "1=0"),
        (Choices(labels={key_of("1"): "-"}), "1=-"),
        (Choices({key_of("phq9_8"): "phq9_9", key_of("phq9_9"): "phq9_8"}), "phq9_8=phq9_9"),
        (Choices({key_of("name"): "-"}), "name=-"),
    ],
)
def test_a_choice_that_overrides_what_a_file_says_must_be_given_each_time(ward, choices, shown):
    ward.enrol("P1")
    text = f"id,name,date,{PHQ9}\nP1,Ann,2026-02-01,0,0,0,0,0,0,0,0,1"
    load(ward, text, "phq9", choices=choices)
    later = text.replace("02-01", "02-02")
    with pytest.raises(RefusedError, match=f"was read with {shown}"):
        load(ward, later, "phq9")
    load(ward, later, "phq9", choices=choices)
    assert len(ward.results()) == 2


def test_remembered_words_that_have_no_other_meaning_are_shown(ward):
    ward.enrol("P1")
    load(ward, "id,date,pain\nP1,2026-02-01,awful", choices=Choices(labels={key_of("awful"): "9"}))
    assert "Remembered answers: awful=9" in load(ward, "id,date,pain\nP1,2026-02-02,awful")
