import codecs
import csv
import datetime as dt
import io
import re
import shutil
import subprocess
from zipfile import ZipFile

import pytest
from python_calamine import CalamineWorkbook

from bot.errors import RefusedError
from bot.reports.export import xlsx_file
from bot.reports.export.formats import FORMATS
from tests.reports.forms import csv_rows, enrolled, exported, own_flow, store

HOSTILE = ("=1+1", "+SUM(A1)", "-2+3", "@cmd", "\x01\t=A1", "two\r\nlines\x0b\uffff")


def sheet(data, name):
    header, *rows = (
        CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(name).to_python()
    )
    return [dict(zip(header, row, strict=True)) for row in rows]


def alike(cell):
    """A cell of any reader, as a number if it is one."""
    try:
        return float(cell)
    except (TypeError, ValueError):
        return str(cell).strip()


def redcap(ward, **options):
    archive = ZipFile(io.BytesIO(exported(ward, "redcap", **options)))
    return [csv_rows(archive.read(name)) for name in ("data_dictionary.csv", "records.csv")]


@pytest.fixture
def clashing(ward):
    """Own flows that reuse ids and reserved words, in several editions and versions."""
    enrolled(ward)
    store(ward, "phq9", {"phq9_1": 3})
    store(ward, own_flow(labels=("Low", "High", "Since removed")), {"phq9_1": 2})
    store(ward, own_flow(labels=("Down", "Up")), {"phq9_1": 1})
    store(ward, own_flow(labels=("Calm", "Upset"), version=2), {"phq9_1": 0})
    for flow, item in (("patient", "status"), ("a__b_", "with"), ("c", "c_complete")):
        store(ward, own_flow(flow, item), {item: 1})
    return ward


def test_long_csv_has_a_row_for_each_answer_and_score(filled):
    data = exported(filled, "csv", "zh")
    rows = {row["item"]: row for row in csv_rows(data)}
    assert data.startswith(codecs.BOM_UTF8)
    assert [rows["phq9_3"][key] for key in ("patient", "value", "label", "started")] == [
        "007",
        "3",
        "3分，几乎每天",
        "2026-03-05 10:00:00",
    ]
    assert (rows["phq9_4"]["value"], rows["phq9_4"]["label"]) == ("", "已跳过")
    total = rows["phq9_total"]  # 10 from eight answers is 11.25 from nine
    assert (total["value"], total["band"], total["prorated"]) == ("11", "moderate", "1")


def test_icf_8_and_9_are_labelled_and_never_summed(filled):
    rows = {row["item"]: row for row in csv_rows(exported(filled, "csv", flows=("icf30",)))}
    assert rows["icf30_b640"]["label"] == "8 Not specified"
    assert rows["icf30_d850"]["label"] == "9 Not applicable"
    assert (rows["icf30_sum"]["value"], rows["icf30_rated"]["value"]) == ("3", "1")


def test_wide_csv_has_a_row_for_each_sitting(filled):
    phq9, fss, pain, _icf = csv_rows(exported(filled, "wide"))
    assert [phq9[key] for key in ("phq9_4", "phq9_9", "phq9_total", "pain")] == ["", "0", "11", ""]
    assert (fss["fss_sum"], fss["fss_mean"], fss["fss_band"]) == ("38", "4.22", "fatigued")
    assert (pain["respondent"], pain["day"], pain["pain"]) == ("caregiver", "2", "7")


def test_an_independent_reader_finds_the_same_values_in_the_workbook(filled):
    data = exported(filled, "xlsx", "zh")
    rows, expected = sheet(data, "data"), csv_rows(exported(filled, "wide"))
    assert [{k: alike(v) for k, v in row.items()} for row in rows] == [
        {k: alike(v) for k, v in row.items()} for row in expected
    ]
    assert (rows[0]["patient"], rows[0]["phq9_total"]) == ("007", 11)
    assert isinstance(rows[0]["started"], dt.datetime)
    codebook = {row["变量"]: row for row in sheet(data, "codebook")}
    assert list(codebook) == list(rows[0])
    assert "3 = 几乎每天" in codebook["phq9_1"]["取值"]
    assert "9 = 不适用" in codebook["icf30_d850"]["取值"]


def test_more_rows_than_excel_holds_are_refused(filled, monkeypatch):
    monkeypatch.setattr(xlsx_file, "MOST_ROWS", 3)
    with pytest.raises(RefusedError, match="Too many results for Excel"):
        exported(filled, "xlsx")


def test_text_that_looks_like_a_formula_stays_text(ward):
    enrolled(ward)
    for text in HOSTILE:
        answers, typed = {"pain": "na", "pain.reason": "other"}, {"pain.reason": text}
        store(ward, "pain", answers, typed=typed, respondent="caregiver")
        store(ward, own_flow(labels=(text, "b"), wording=text), {"phq9_1": 0})
    for kind in ("csv", "wide"):
        lines = exported(ward, kind).decode("utf-8-sig").splitlines()
        cells = [cell for row in csv.reader(lines) for cell in row]
        assert "'=A1" in cells
        assert not [cell for cell in cells if cell.lstrip().startswith(("=", "+", "-", "@"))]
        assert len({len(row) for row in csv.reader(lines)}) == 1
    data = exported(ward, "xlsx")
    wordings = [row["wording"] for row in sheet(data, "data")][1::2]
    assert wordings == ["=1+1", "+SUM(A1)", "-2+3", "@cmd", "=A1", "two lines"]
    assert b"<f>" not in ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml")


def test_spss_has_labels_and_declares_8_and_9_missing(filled, tmp_path):
    import pyreadstat

    (tmp_path / "a.sav").write_bytes(exported(filled, "sav", "zh"))
    data, meta = pyreadstat.read_sav(tmp_path / "a.sav", user_missing=True, output_format="dict")
    assert (data["patient"][0], data["phq9_total"][0], data["fss_mean"][1]) == ("007", 11, 4.22)
    assert (data["phq9_4"][0], data["icf30_d850"][3]) == (None, 9)
    assert data["started"][0].isoformat() == "2026-03-05T10:00:00"
    assert meta.column_names_to_labels["phq9_2"] == "PHQ-9 · 心情低落"
    assert meta.variable_value_labels["phq9_2"][3] == "几乎每天"
    assert [each["lo"] for each in meta.missing_ranges["icf30_d850"]] == [8, 9]


@pytest.mark.skipif(not shutil.which("pspp-convert"), reason="PSPP is not installed")
@pytest.mark.parametrize("contents", ["filled", "clashing"])
def test_pspp_finds_the_same_values_in_the_spss_file(contents, request, ward, tmp_path):
    request.getfixturevalue(contents)
    (tmp_path / "a.sav").write_bytes(exported(ward, "sav", "zh"))
    done = subprocess.run(["pspp-convert", "a.sav", "a.csv"], capture_output=True, check=True)
    assert done.stderr == b""

    def values(data):
        return [
            {key: alike(cell) for key, cell in row.items() if key not in ("started", "ended")}
            for row in csv_rows(data)
        ]

    assert values((tmp_path / "a.csv").read_bytes()) == values(exported(ward, "wide"))


def test_flows_and_versions_that_share_an_id_keep_their_own_columns(clashing):
    data = exported(clashing, "xlsx")
    names = ["phq9_1", "mood_phq9_1_v1_1", "mood_phq9_1_v1_2", "mood_phq9_1"]
    names += ["patient_status", "a_b_with"]
    found = [{name: row[name] for name in names if row[name] != ""} for row in sheet(data, "data")]
    assert found[:6] == [
        {"phq9_1": 3},
        {"mood_phq9_1_v1_1": 2},
        {"mood_phq9_1_v1_2": 1},
        {"mood_phq9_1": 0},
        {"patient_status": 1},
        {"a_b_with": 1},
    ]
    labels = {row["Variable"]: row["Values"] for row in sheet(data, "codebook")}
    assert labels["mood_phq9_1_v1_1"] == "0 = Low\n1 = High\n2 = Since removed"
    assert labels["mood_phq9_1_v1_2"] == "0 = Down\n1 = Up"
    assert labels["mood_phq9_1"] == "0 = Calm\n1 = Upset"


@pytest.mark.parametrize("contents", ["filled", "clashing"])
def test_the_redcap_files_keep_redcaps_rules(contents, request, ward):
    request.getfixturevalue(contents)
    dictionary, records = redcap(ward)
    fields = {row["Variable / Field Name"]: row for row in dictionary}
    forms = [row["Form Name"] for row in dictionary]
    assert len(fields) == len(dictionary)
    assert all(len(row) == 18 and None not in row.values() for row in dictionary)
    assert all(re.fullmatch(r"[a-z](_?[a-z0-9]){0,63}", name) for name in [*fields, *forms])
    assert forms == sorted(forms, key=forms.index)
    assert (next(iter(fields)), forms.count(forms[0])) == ("record_id", 1)
    assert not {f"{form}_complete" for form in forms} & set(fields)
    first, *repeats = records
    assert [key for key, cell in first.items() if cell] == ["record_id"]
    keys = [tuple(row.values())[:3] for row in repeats]
    assert len(set(keys)) == len(keys) == len(ward.results())
    for row in repeats:
        form = row["redcap_repeat_instrument"]
        assert row.pop(f"{form}_complete") == "2"
        for name, cell in [(name, cell) for name, cell in list(row.items())[3:] if cell]:
            assert fields[name]["Form Name"] == form
            choices = fields[name]["Choices, Calculations, OR Slider Labels"]
            assert not choices or cell in [each.split(",")[0] for each in choices.split(" | ")]


def test_a_redcap_instance_keeps_its_number_in_a_later_export(ward):
    enrolled(ward)
    for day in range(3):
        store(ward, "pain", {"pain": day}, day=day)
    _dictionary, (_patient, last) = redcap(ward, since=dt.date(2026, 3, 7))
    assert (last["redcap_repeat_instance"], last["pain"]) == ("3", "2")


@pytest.mark.parametrize("kind", [kind for kind in FORMATS if kind != "ndjson"])  # which is empty
def test_a_clinic_with_no_results_still_gets_a_file(ward, kind):
    starts = {"json": b"[\n]", "fhir": b"{", "sav": b"$FL2", "xlsx": b"PK", "redcap": b"PK"}
    starts["fhir-bundles"] = b"PK"
    assert exported(ward, kind).startswith(starts.get(kind, codecs.BOM_UTF8 + b"sitting,"))
