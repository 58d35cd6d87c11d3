import json

import pytest

from bot.errors import RefusedError
from bot.instruments.wording.texts import misfits, reword, texts_of
from bot.spreadsheets.packs import pack_rows, read_packs
from bot.spreadsheets.questionnaire import read_questionnaire
from bot.spreadsheets.writing import as_csv
from tests.spreadsheets.files import LIBRARY, upload

INSTRUMENTS = LIBRARY.instruments(LIBRARY.paths)
LOINC = "http://loinc.org"


def read(rows):
    return read_packs(upload("\n".join(["id,en", *rows])), LIBRARY.instrument)


def options(item, labels, first=0):
    flow = item.partition("_")[0]
    return [f"{flow}.{item}.options.{n},{x}" for n, x in enumerate(labels.split("|"), first)]


def without_words(node):
    if isinstance(node, dict):
        words = {"en", "zh", "also", "wording", "unworded"}
        return {key: without_words(value) for key, value in node.items() if key not in words}
    return [without_words(each) for each in node] if isinstance(node, list | tuple) else node


@pytest.mark.parametrize("instrument", INSTRUMENTS, ids=lambda each: each.id)
def test_every_text_goes_out_and_back_and_changing_them_all_changes_no_value(instrument):
    rows = pack_rows([instrument])
    assert len(rows) - 1 == instrument.definition.count('"en":')
    (pack,) = read_packs(upload(as_csv(rows)), LIBRARY.instrument)
    assert pack.texts == texts_of(instrument)
    other = {name: {"en": f"Text {n}", "zh": f"文{n}"} for n, name in enumerate(pack.texts)}
    assert not [*misfits(instrument, pack.texts), *misfits(instrument, other)]
    worded = reword(instrument, "Other", other)
    assert texts_of(worded) == other
    assert without_words(worded.model_dump()) == without_words(instrument.model_dump())


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["phq9.title,a", "phq9.phq9_10.ask,b"], "Row 3, column id: There is no text"),
        (["phq8.title,a"], "Row 2, column id: Unknown flow 'phq8'"),
        (["phq9.title,a", "phq9.title,b"], "Row 3, column id: This is also in row 2"),
        (options("phq9_1", "a|b|c"), "Row 2, column id: The item has 4 options, not 3"),
        (options("phq9_1", "a|b|c|d|e"), "Row 6, column id: .* one option too many"),
        (["phq9.title,"], "no texts"),
    ],
)
def test_a_table_that_does_not_fit_is_refused_by_row(rows, message):
    with pytest.raises(RefusedError, match=message):
        read(rows)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (options("phq9_1", "Nearly every day|a|b|Not at all"), "cannot change the order"),
        (options("phq9_1", "Several days|Not at all||"), "cannot change the order"),
        (options("phq9_1", "几乎每天|a|b|c"), "cannot change the order"),
        (options("phq9_1", "a|b|b|c"), "the same words"),
        (options("phq9_1", "|Not at all||"), "the same words"),
        (["pain.pain.high,No pain"], "cannot change the order"),
        ([f'phq9.phq9_1.ask,"{LIBRARY.instrument("phq9").items[8].ask.en}"'], "phq9.phq9_9.ask"),
        (["phq9.intro," + "a" * 2001], "at most 2000"),
    ],
)
def test_words_that_would_change_what_a_value_means_do_not_fit(rows, cause):
    (pack,) = read(rows)
    assert cause in str(next(misfits(pack.instrument, pack.texts))[1])


def test_an_old_label_is_still_accepted_unless_it_now_means_another_option():
    (pack,) = read(options("fss_1", "||||Agree|Strongly agree|", first=1))
    assert not list(misfits(pack.instrument, pack.texts))
    fifth, sixth = reword(pack.instrument, "Other", pack.texts).items[0].options[4:6]
    assert (fifth.value, fifth.label.en, fifth.also[-1]) == (5, "Agree", "Slightly agree")
    assert (sixth.value, sixth.also) == (6, ())


def questionnaire(flow="phq9"):
    """Its options stand in reverse, with a code where the flow has one and always a value."""
    instrument = LIBRARY.instrument(flow)
    weight = "http://hl7.org/fhir/StructureDefinition/itemWeight"
    items = [
        {
            "code": [{"system": LOINC, "code": item.loinc}],
            "text": f"Asks {item.id}",
            "answerOption": [
                {
                    "valueCoding": {"code": option.loinc or "x", "display": f"Is {option.value}"},
                    "extension": [{"url": weight, "valueDecimal": option.value}],
                }
                for option in reversed(item.options)
            ],
        }
        for item in instrument.items
    ]
    code = [{"system": LOINC, "code": instrument.loinc or ""}]
    return {"resourceType": "Questionnaire", "code": code, "item": [{"item": items}]}


def read_json(form):
    return read_questionnaire(upload(json.dumps(form)), INSTRUMENTS)


def test_a_questionnaire_is_matched_by_code_or_value_and_never_by_position():
    assert read_json(questionnaire()).texts["phq9.phq9_2.options.3"] == {"en": "Is 3"}
    assert read_json(questionnaire("barthel")).texts["barthel.barthel_8.options.5"]["en"] == "Is 5"
    chinese = questionnaire("pain") | {"language": "zh-CN", "title": None}
    assert read_json(chinese).texts == {"pain.pain.ask": {"zh": "Asks pain"}}


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda f, items: items[0]["answerOption"].pop(), "phq9_1 has 4 options"),
        (
            lambda f, items: items[1]["answerOption"][0]["extension"][0].update(valueDecimal=4),
            "phq9_2: the code or value of the option 'Is 3'",
        ),
        (lambda f, items: items.pop(), "44260-8"),
        (lambda f, items: f.update(code=[], item=[]), "must match exactly one"),
        (lambda f, items: f.update(language="fr"), "English or Chinese"),
        (lambda f, items: f.update(resourceType="Patient"), "not a FHIR Questionnaire"),
        (lambda f, items: f.update(item=3), "malformed at item"),
    ],
)
def test_a_questionnaire_that_disagrees_with_the_instrument_is_refused(spoil, message):
    form = questionnaire()
    spoil(form, form["item"][0]["item"])
    with pytest.raises(RefusedError, match=message):
        read_json(form)
