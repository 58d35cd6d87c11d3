import json
import re

from fhir.resources.R4B.bundle import Bundle

from bot.store.queues import Fact
from tests.reports.forms import enrolled, exported, numbered, store
from tests.shared import shared_file


def bundle(ward, **options):
    return json.loads(exported(ward, "fhir", **options))


def resources(found, kind):
    return [e["resource"] for e in found["entry"] if e["resource"]["resourceType"] == kind]


def observation(found, code):
    every = resources(found, "Observation")
    return next(o for o in every if code in [coding["code"] for coding in o["code"]["coding"]])


def urls(found):
    return [entry["request"]["url"] for entry in found["entry"]]


def test_every_shipped_instrument_gives_a_valid_bundle_whose_references_resolve(filled):
    library = filled.clinic.library
    for instrument in library.instruments(library.paths):
        answers = {item.id: f"={item.values[-1]}" for item in instrument.scored_items}
        store(filled, instrument, answers, "007", origin="paper", respondent="caregiver")
    for deidentify in (False, True):
        found = bundle(filled, deidentify=deidentify)
        assert Bundle.model_validate(found).type == "transaction"
        text = json.dumps(found)
        assert not re.search(r'null|\[\]|\{\}|: ""', text)
        full = [entry["fullUrl"] for entry in found["entry"]]
        assert len(set(full)) == len(full)
        assert set(re.findall(r'"reference": "(.*?)"', text)) <= set(full)
        assert {entry["request"]["method"] for entry in found["entry"]} == {"PUT"}
        asked = {each["url"]: each["item"] for each in resources(found, "Questionnaire")}
        for response in resources(found, "QuestionnaireResponse"):
            items = {item["linkId"]: item for item in asked[response["questionnaire"]]}
            for item in response["item"]:
                options = items[item["linkId"]].get("answerOption", [])
                allowed = [option["valueCoding"] for option in options] or [None]
                assert all(each.get("valueCoding") in allowed for each in item.get("answer", []))


def test_the_published_phq9_response_gives_the_same_codes_and_total(ward):
    published = json.loads(shared_file("data/fhir-phq9-response.json").read_text())["item"][:9]
    codes = {i["linkId"][1:]: i["answer"][0]["valueCoding"]["code"] for i in published}
    scale = ["LA6568-5", "LA6569-3", "LA6570-1", "LA6571-9"]
    store(enrolled(ward), "phq9", numbered("phq9", *map(scale.index, codes.values())))
    found = bundle(ward)
    (form,), (response,) = (resources(found, k) for k in ("Questionnaire", "QuestionnaireResponse"))
    loinc = {item["linkId"]: item["code"][0]["code"] for item in form["item"]}
    given = {loinc[i["linkId"]]: i["answer"][0]["valueCoding"]["code"] for i in response["item"]}
    assert given == codes
    assert form["code"][0] == {"system": "http://loinc.org", "code": "44249-1"}
    weights = [each["extension"][0]["valueDecimal"] for each in form["item"][0]["answerOption"]]
    assert weights == [0, 1, 2, 3]
    assert observation(found, "44261-6")["valueQuantity"]["value"] == 12


def test_a_caregiver_is_the_source_and_the_patient_the_subject(filled):
    found = bundle(filled, flows=("pain",))
    (patient,), (caregiver,) = resources(found, "Patient"), resources(found, "RelatedPerson")
    (response,) = resources(found, "QuestionnaireResponse")
    assert patient["identifier"][0]["value"] == "007"
    assert response["subject"] == caregiver["patient"] == {"reference": f"urn:uuid:{patient['id']}"}
    assert response["source"] == {"reference": f"urn:uuid:{caregiver['id']}"}
    assert observation(found, "72514-3")["performer"] == [response["source"]]


def test_a_skipped_item_has_no_answer_and_a_missing_score_says_why(ward):
    store(enrolled(ward), "phq9", numbered("phq9", 0, None), status="incomplete")
    found = bundle(ward)
    (response,) = resources(found, "QuestionnaireResponse")
    assert (response["status"], response["item"][1]) == ("stopped", {"linkId": "phq9_2"})
    total = observation(found, "44261-6")
    assert total["status"] == "preliminary"
    assert "dataAbsentReason" in total
    assert "valueQuantity" not in total


def test_icf_8_and_9_have_no_weight(filled):
    (form,) = resources(bundle(filled, flows=("icf30",)), "Questionnaire")
    item = form["item"][0]
    assert {"system": "http://hl7.org/fhir/sid/icf", "code": "b130"} in item["code"]
    bare = [each["valueCoding"]["code"] for each in item["answerOption"] if "extension" not in each]
    assert bare == ["8", "9"]


def test_ids_are_stable_within_a_clinic_and_shared_with_no_other(filled):
    first = urls(bundle(filled))
    assert urls(bundle(filled, language="zh")) == first
    assert set(urls(bundle(filled, flows=("fss",)))) < set(first)
    assert not set(urls(bundle(filled, deidentify=True))) & set(first)
    with filled.work() as work:  # the same rows in a clinic with another key
        work.get(Fact, "export_key").value = "ab" * 32
    assert not set(urls(bundle(filled))) & set(first)
