"""Tables in which one person's details or answers could pass for another's."""

import pytest

from bot.clinic.data.paper_forms import import_forms
from bot.clinic.data.roster import import_roster
from bot.errors import RefusedError
from bot.spreadsheets.choices import Choices, key_of
from bot.spreadsheets.upload import FaultsError
from bot.store.people import Caregiver, Patient
from tests.spreadsheets.files import PHQ9, scored, upload

PHONE = "+8613800138000"
HOME = "home_falls,home_hospital,home_medicines,home_choking"


def warnings(file):
    return " ".join(map(str, file.understood.warnings))


@pytest.mark.parametrize(
    ("header", "patients", "caregivers"),
    [
        ("住院号,联系人,关系,联系电话", None, [PHONE]),
        ("住院号,姓名,陪护人信息,\n,,称呼,手机", None, [PHONE]),
        ("住院号,联系人,关系,患者电话", PHONE, [None]),
        ("MRN,Family name,Given name,Phone", PHONE, []),
    ],
)
def test_a_telephone_number_goes_to_its_owner(ward, doctor, header, patients, caregivers):
    import_roster(
        ward.clinic, None, upload(f"{header}\nA1,测试,女儿,{PHONE}\n"), clinician="doctor"
    )
    assert [each.phone for each in ward.rows(Patient)] == [patients]
    assert [each.phone for each in ward.rows(Caregiver)] == caregivers


def test_a_number_after_a_caregiver_is_warned_of_and_can_be_called_the_patients(ward, doctor):
    text = f"id,carer,phone\nA1,Test,{PHONE}\n"
    import_roster(ward.clinic, None, file := upload(text), dry_run=True, clinician="doctor")
    assert "phone is read as the caregiver’s" in warnings(file)
    import_roster(
        ward.clinic,
        None,
        upload(text, choices=Choices({key_of("phone"): "phone"})),
        clinician="doctor",
    )
    assert ward.rows(Patient)[0].phone == PHONE


def test_two_equal_headings_are_told_apart_by_letter(ward, doctor):
    with pytest.raises(RefusedError, match="'#B 电话' and '#D 电话'"):
        import_roster(
            ward.clinic, None, upload("住院号,电话,家属,电话\nA1,,,\n"), clinician="doctor"
        )


def test_a_home_form_is_the_patients_unless_it_says_how_a_caregiver_copes(ward, patient):
    def load(text):
        import_forms(ward.clinic, None, "home", upload(text))

    load(f"id,date,{HOME}\nP1,2026-02-01,Y,N,否,无\n")
    load(f"id,date,{HOME},home_coping\nP1,2026-02-02,0,0,0,0,\nP1,2026-02-03,0,0,0,0,1\n")
    with pytest.raises(FaultsError) as refused:
        load(f"id,date,who,{HOME},home_coping\nP1,2026-02-04,patient,0,0,0,0,1\n")
    assert "home_coping is answered only by: caregiver" in str(refused.value.faults[0])
    stored = [(each.respondent, list(each.values.values())) for each in ward.results()]
    assert stored == [
        ("patient", [1, 0, 0, 0]),
        ("patient", [0, 0, 0, 0]),
        ("caregiver", [0, 0, 0, 0, 1]),
    ]


def test_a_survey_tools_serial_number_and_an_unread_respondent_are_warned_of(ward, doctor):
    ward.enrol("1")
    file = upload(f"ID,完成时间,您是哪一位？,{PHQ9}\n1,2026-02-01,家属{',0' * 9}\n")
    import_forms(ward.clinic, None, "phq9", file, dry_run=True)
    assert "A survey tool numbers its replies there" in warnings(file)
    assert "您是哪一位？ seems to say who answered" in warnings(file)


def test_rankin_questions_are_known_by_their_words_whatever_their_numbers():
    asked = "1. Able to live alone?,2. Walks to the next room?,3. Able to sit up?,"
    asked += "4. Does everything as before?,5. Back to the way it was?"
    rows = scored("mrs", f"{asked}\nN,Y,,,\nN,N,N,,\n可以,,,可以,不能\n")
    assert [row["mrs_grade"] for row in rows] == ["3", "5", "1"]
