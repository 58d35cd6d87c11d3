"""Words of danger at a measure, a date, a text and several choices, on each way of answering."""

import pytest

from bot.clinic.data.paper_forms import import_forms
from bot.errors import RefusedError
from bot.spreadsheets.upload import Upload
from bot.store.records import Alert, Note
from tests.instruments.vitals import VITALS, folder_with
from tests.ward import Ward

URGENT_RULES = """\
  - {item: vitals_glucose, at_most: 3, kind: emergency, label: {en: Very low, zh: 过低}}
  - {item: vitals_glucose, at_least: 25, kind: emergency, label: {en: Very high, zh: 过高}}
"""
ANSWERS = {"systolic": "130", "glucose": "5.6", "visit": "2027-03-05", "medicines": "aspirin"}
DANGERS = pytest.mark.parametrize(
    ("language", "words", "kind"),
    [("en", "I want to kill myself", "self_harm"), ("zh", "一次吃了30片", "emergency")],
    ids=["en", "zh"],
)
PLACES = pytest.mark.parametrize(
    ("item", "padding"),
    [*((item, 0) for item in (*ANSWERS, "aids")), ("medicines", 70), ("medicines", 600)],
)


@pytest.fixture
def ward(database_url, tmp_path):
    ward = Ward(database_url, flows_dir=folder_with(tmp_path, VITALS + URGENT_RULES))
    yield ward
    ward.close()


def raised(ward, words):
    return [(each.kind, (each.words or "").count(words)) for each in ward.rows(Alert)]


def at_first_question(ward, patient):
    ward.assign("P1", "vitals")
    while "mmHg" not in patient.screen.text:
        patient.forward()
    return patient


def check_chat(ward, type_in, shown, item, text, words, kind):
    """Answer as far as the item, type the text there, and check the alert, advice and answers."""
    before = list(ANSWERS.values())[: [*ANSWERS, "aids"].index(item)]
    for answer in before:
        type_in(answer)
    advice = ("If anyone is in danger now", "This may be an emergency", "请马上拨打")
    assert not any(each in shown() for each in advice)
    type_in(text)
    assert raised(ward, words) == [(kind, 1)]
    assert any(each in shown() for each in advice), shown()[-400:]
    stored = [code.removeprefix("text:") for r in ward.results() for code in r.answers.values()]
    if item == "medicines" and text == words:
        assert stored == [*before, words]
    else:
        assert stored == before
        assert any(words in note.text for note in ward.rows(Note))


@DANGERS
@PLACES
def test_telegram(ward, doctor, item, padding, language, words, kind):
    ward.enrol("P1", language=language)
    patient = at_first_question(ward, ward.join("P1"))
    text = "aspirin " * min(padding, 500) + words  # Telegram takes 4,096 characters
    check_chat(ward, patient.type, lambda: patient.everything, item, text, words, kind)


@DANGERS
@PLACES
def test_the_web_chat(ward, phone, item, padding, language, words, kind):
    ward.assign("P1", "vitals")
    phone.open("/chat/1")
    while "Type a number" not in phone.page.text:
        phone.forward()
    text = "aspirin " * padding + words
    check_chat(ward, phone.type, lambda: phone.page.text, item, text, words, kind)


@DANGERS
@pytest.mark.parametrize(
    ("item", "padding"), [("glucose", 0), ("visit", 0), *(("medicines", n) for n in (0, 70, 600))]
)
def test_telephone_entry(ward, patient, console, item, padding, language, words, kind):
    console.open("/console/patients/1/enter?flow=vitals&who=patient")
    typed = ANSWERS | {item: "aspirin " * padding + words}
    fields = {f"vitals:vitals_{name}:typed": text for name, text in typed.items()}
    page = console.press("Save the result", **fields)
    assert raised(ward, words) == [(kind, 1)]
    assert "URGENT" in page.text
    console.press("Save the result")
    assert raised(ward, words) == [(kind, 1)]
    assert ward.results()[0].answers["vitals_systolic"] == "130"


@DANGERS
@PLACES
def test_a_paper_import(ward, patient, item, padding, language, words, kind):
    cells = ANSWERS | {"aids": "1", item: "aspirin " * padding + words}
    header = ",".join(f"vitals_{name}" for name in cells)
    data = f"patient,date,{header}\nP1,{ward.clock.now.date()},{','.join(cells.values())}\n"
    upload = Upload("f.csv", data.encode())
    if item == "medicines" and not padding:
        assert import_forms(ward.clinic, None, "vitals", upload).urgent == 1
        assert raised(ward, words) == [(kind, 1)]
        return
    with pytest.raises(RefusedError):
        import_forms(ward.clinic, None, "vitals", upload)
    assert any("need attention now: 2 (P1)" in str(each) for each in upload.understood.warnings)


def test_a_medicine_is_passed_over_only_as_a_text_answer(ward, patient):
    at_first_question(ward, patient).type("130", "5.6", "2027-03-05", "我在吃安眠药")
    assert not ward.rows(Alert)
    patient.type("我在吃安眠药")
    assert raised(ward, "安眠药") == [("read_soon", 1)]


def test_a_measure_sounds_again_when_it_moves_the_way_its_rule_points(ward, doctor, patient):
    at_first_question(ward, patient).type("130")
    seen = []
    for value in ("2.8", "2.1", "2.5", "26", "25.5", "30"):
        count = len(doctor.texts)
        patient.type(value, "/back")
        [alert] = ward.rows(Alert)
        seen.append((alert.figure, any("URGENT" in text for text in doctor.texts[count:])))
    assert seen == [(2.8, True), (2.1, True), (2.1, False), (26, True), (26, False), (30, True)]
