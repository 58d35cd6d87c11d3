"""Measures, dates, free text and several choices, from each way of answering to each export."""

import csv
import datetime as dt
import io
import json
import zipfile

import pypdfium2
import pytest

from bot.clinic.data.exports import Selection, begin_export
from bot.clinic.data.own_data import own_data
from bot.clinic.data.paper_forms import import_forms
from bot.clinic.interviews import turns
from bot.conversation.events import Heard
from bot.errors import RefusedError
from bot.spreadsheets.upload import Upload
from bot.store.people import Conversation
from bot.store.records import Alert, Note
from tests.command import rehabot
from tests.instruments.vitals import SUM, VITALS, folder_with
from tests.ward import Ward

DANGER = "aspirin. I want to kill myself"
HEADER = "patient,date,vitals_systolic,vitals_glucose,vitals_visit,vitals_medicines,vitals_aids\n"


@pytest.fixture
def flow():
    return VITALS


@pytest.fixture
def ward(database_url, tmp_path, flow):
    ward = Ward(database_url, flows_dir=folder_with(tmp_path, flow))
    yield ward
    ward.close()


def begin(ward, patient):
    ward.assign("P1", "vitals")
    while "Type a number" not in patient.screen.text:
        patient.forward()
    return patient


def at_medicines(ward, patient):
    return begin(ward, patient).type("170", "5.6 mmol/L", "2027-03-05")


@pytest.fixture
def answered(ward, patient):
    at_medicines(ward, patient).type("=SUM(1) 阿司匹林").tap("☐ Stick", "☐ Wheelchair")
    return patient.tap("Done (2 ticked)").finish()


def exported(ward, kind, **options):
    with ward.work() as work:
        export = begin_export(work, kind, Selection(), "en", **options)
    file = io.BytesIO()
    export.write(file)
    return file.getvalue()


def table(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def test_a_doubtful_reply_is_asked_again_or_confirmed(ward, patient):
    begin(ward, patient).type("130/85")
    assert "more than one number" in patient.everything
    assert [note.text for note in ward.rows(Note)] == ["130/85"]
    patient.type("130", "五点六", "5 March")
    assert patient.screen.text.startswith("Did you mean 5 Mar 2026?")
    assert ward.results()[0].answers == {"vitals_systolic": "130", "vitals_glucose": "5.6"}


def test_words_like_commands_and_lists_of_medicines_stay_text(ward, patient):
    at_medicines(ward, patient)
    medicines = [
        "阿司匹林100mg、氯吡格雷75mg、阿托伐他汀，每晚一片安眠药",
        "aspirin 75 mg, clopidogrel, ramipril, sleeping pills and warfarin",
        "二甲双胍 硝苯地平 舍曲林 硝酸甘油",
        "sertraline 50mg, metformin 500mg twice a day, insulin",
    ]
    for words in ["skip", "=5", "na", "stop", "停药", "**<b>{x}", *medicines]:
        patient.type(words)
        assert ward.results()[0].written["vitals_medicines"] == words
        patient.type("/back")
    assert not ward.rows(Alert)
    patient.type("/skip")
    assert ward.results()[0].answers["vitals_medicines"] == "skip"


@pytest.mark.parametrize(
    ("words", "kind"), [(DANGER, "self_harm"), ("我现在胸口很痛，喘不上气", "emergency")]
)
def test_danger_in_free_text_alerts_and_is_the_answer(ward, doctor, patient, words, kind):
    at_medicines(ward, patient).type(words)
    assert [(each.kind, each.words) for each in ward.rows(Alert)] == [(kind, words)]
    assert ward.results()[0].written["vitals_medicines"] == words
    assert "URGENT" in doctor.everything


def test_danger_in_too_long_a_text_alerts(ward, patient):
    at_medicines(ward, patient).type("aspirin " * 70 + DANGER)
    assert [each.kind for each in ward.rows(Alert)] == ["self_harm"]


def test_spoken_danger_alerts_once_and_before_it_is_confirmed(ward, patient):
    at_medicines(ward, patient)
    with ward.work() as work:
        conversation = work.get(Conversation, 1)
        heard = Heard(DANGER, DANGER, screen=conversation.state["screen"], is_open=True)
        turns._take(work, conversation, heard, "telegram")
    ward.deliver()
    assert [each.kind for each in ward.rows(Alert)] == ["self_harm"]
    patient.tap("Yes")
    assert ward.rows(Alert)[0].words.count(DANGER) == 1
    assert ward.results()[0].written["vitals_medicines"] == DANGER


def test_a_message_during_a_pause_is_no_answer(ward, patient):
    at_medicines(ward, patient).type("/pause", "I will look for the box")
    assert [note.text for note in ward.rows(Note)] == ["I will look for the box"]
    assert "vitals_medicines" not in ward.results()[0].answers


@pytest.mark.parametrize("flow", [VITALS, VITALS + SUM], ids=["plain", "summed"])
def test_every_report_has_the_readings(ward, doctor, answered, console):
    summary = doctor.texts[-1]
    assert "High blood pressure (170 mmHg)" in summary
    with ward.work() as work:
        own = own_data(work, work.get(Conversation, 1))[1].decode()
    pages = [console.open(path).text for path in ("/console/patients/1", "/console/interviews/1")]
    for text in (summary, doctor.details(), own, *pages):
        for said in ("5.6 mmol/L", "5 Mar 2027", "=SUM(1) 阿司匹林", "Stick, Wheelchair"):
            assert said in text
        assert "Skipped" not in text
    for path in ("/console", "/console/outcomes", "/console/patients"):
        assert console.client.get(path).status_code == 200


@pytest.mark.slow
def test_every_export_has_them_in_their_own_types(ward, answered, tmp_path):
    import openpyxl
    import pyreadstat

    assert json.loads(exported(ward, "json"))[0]["answers"] == {
        "vitals_systolic": 170,
        "vitals_glucose": 5.6,
        "vitals_visit": "2027-03-05",
        "vitals_medicines": "=SUM(1) 阿司匹林",
        "vitals_aids": ["1", "3"],
    }
    cells = ["170", "5.6", "2027-03-05", "'=SUM(1) 阿司匹林", "1;3"]
    assert [row["value"] for row in table(exported(ward, "csv"))] == cells
    assert list(table(exported(ward, "wide"))[0].values())[-8:] == [*cells, "1", "0", "1"]
    row = list(openpyxl.load_workbook(io.BytesIO(exported(ward, "xlsx")))["data"].rows)[1][-8:]
    assert [cell.data_type for cell in row[:4]] == ["n", "n", "d", "s"]
    (tmp_path / "all.sav").write_bytes(exported(ward, "sav"))
    frame, _meta = pyreadstat.read_sav(tmp_path / "all.sav")
    assert (frame.vitals_glucose[0], frame.vitals_visit[0]) == (5.6, dt.date(2027, 3, 5))
    redcap = zipfile.ZipFile(io.BytesIO(exported(ward, "redcap")))
    kinds = [list(row.values())[7:10] for row in table(redcap.read("data_dictionary.csv"))]
    assert kinds[-7:-5] == [["number", "1.1", "33.3"], ["date_ymd", "", ""]]
    resources = [each["resource"] for each in json.loads(exported(ward, "fhir"))["entry"]]
    answers = [item["answer"] for item in resources[-1]["item"]]
    assert answers[1:4] == [
        [{"valueQuantity": {"value": 5.6, "unit": "mmol/L"}}],
        [{"valueDate": "2027-03-05"}],
        [{"valueString": "=SUM(1) 阿司匹林"}],
    ]
    assert [each["valueCoding"]["display"] for each in answers[4]] == ["Stick", "Wheelchair"]


@pytest.mark.slow
def test_the_first_page_of_the_pdf_has_the_readings(answered, console):
    pdf = pypdfium2.PdfDocument(console.client.get("/console/patients/1/pdf").content)
    first = " ".join(pdf[0].get_textpage().get_text_range().split())
    assert "Fasting glucose: 5.6 mmol/L" in first
    assert "Next visit: 5 Mar 2027" in first


def test_a_deidentified_export_has_no_text_and_no_date(ward, answered):
    for kind in ("json", "csv", "wide", "fhir", "ndjson"):
        text = exported(ward, kind, deidentify=True).decode()
        assert "5.6" in text
        assert not any(each in text for each in ("阿司匹林", "2027-03", "5 Mar"))


def test_the_web_chat_offers_a_keypad_only_at_a_measure(ward, phone):
    ward.assign("P1", "vitals")
    phone.open("/chat/1")
    while "Type a number" not in phone.page.text:
        phone.forward()
    assert 'inputmode="decimal"' in phone.client.get("/chat/1").text
    phone.type("170")
    phone.type("5.6")
    assert "inputmode" not in phone.client.get("/chat/1").text


def test_telephone_entry_keeps_what_is_typed_and_alerts_once(ward, patient, console):
    console.open("/console/patients/1/enter?flow=vitals&who=patient")
    typed = {"systolic": "170/95", "glucose": "5.6", "visit": "2027年3月5日", "medicines": DANGER}
    fields = {f"vitals:vitals_{name}:typed": text for name, text in typed.items()}
    page = console.press("Save the result", **fields, **{"vitals:vitals_aids": "2"})
    assert "more than one number" in page.text
    assert "URGENT" in page.text
    safety = {"vitals:safety-safe_now": "yes", "vitals:safety-has_company": "yes"}
    console.press("Save the result", **{"vitals:vitals_systolic:typed": "170"}, **safety)
    [result] = ward.results()
    assert result.status == "completed"
    assert result.written == {
        "vitals_visit": "2027-03-05",
        "vitals_medicines": DANGER,
        "vitals_aids": "2",
    }
    raised = [(each.kind, each.words or each.figure) for each in ward.rows(Alert)]
    assert raised == [("self_harm", DANGER), ("flag", 170)]


def test_paper_forms_are_read_and_checked_for_danger(ward, patient):
    day = ward.clock.now.date()
    rows = f"P1,{day},130 mmHg,3.5,2027/3/5,{DANGER},Stick、轮椅\n"
    rows += f"P1,{day - dt.timedelta(days=1)},NA,,,na,none\n"
    imported = import_forms(ward.clinic, None, "vitals", Upload("f.csv", (HEADER + rows).encode()))
    assert imported.urgent == 1
    written = sorted((each.written for each in ward.results()), key=len)
    assert written == [
        {"vitals_medicines": "na", "vitals_aids": "none"},
        {"vitals_visit": "2027-03-05", "vitals_medicines": DANGER, "vitals_aids": "1,3"},
    ]
    raised = {(each.kind, each.words or each.figure) for each in ward.rows(Alert)}
    assert raised == {("self_harm", DANGER), ("flag", 3.5)}
    again = Upload("own.csv", exported(ward, "wide"))
    assert import_forms(ward.clinic, None, "vitals", again).new == 0


def test_two_numbers_in_a_cell_are_refused(ward, patient):
    data = f"{HEADER}P1,{ward.clock.now.date()},130/85,,,{DANGER},\n".encode()
    upload = Upload("f.csv", data)
    with pytest.raises(RefusedError) as refusal:
        import_forms(ward.clinic, None, "vitals", upload)
    assert any("urgent answer" in str(each) for each in upload.understood.warnings)
    assert "more than one number" in str(refusal.value)


@pytest.mark.slow
def test_the_commands_read_them_too(tmp_path):
    own = {"REHABOT_FLOWS_DIR": str(folder_with(tmp_path, VITALS + SUM))}
    read = rehabot("interpret", "vitals_glucose", stdin="五点六\n", **own)
    assert json.loads(read.stdout)["value"] == 5.6
    (tmp_path / "f.csv").write_text(f"{HEADER}P1,,130,5.6,,{DANGER},\n", encoding="utf-8")
    scored = rehabot("score", "vitals", str(tmp_path / "f.csv"), **own)
    assert scored.stdout.strip().endswith("135.6,vitals_medicines words: self harm")
    replies = "\n\n\n170\n5.6\n2027-03-05\nskip\nStick\n\n4\n\n\n"
    chat = rehabot("chat", "vitals", "--lang", "en", stdin=replies, **own)
    assert "High blood pressure (170 mmHg)" in chat.stdout
    assert "Medicines: “skip”" in chat.stdout
    assert "Stick" in chat.stdout.partition("Details")[2]  # the empty line did not untick it
