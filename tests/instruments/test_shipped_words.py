"""What holds for the words of every shipped instrument."""

import re
from functools import cache

import pytest
from pydantic import BaseModel

from bot.instruments.item import Item, Text
from tests.instruments.forms import LIBRARY
from tests.shared import shared_file

HAN = "[一-鿿]"
# A sentence this long is no longer a term such as "Standing on tiptoes".
SENTENCE = {"en": 5, "zh": 7}


@pytest.fixture(params=[each.id for each in LIBRARY.instruments(LIBRARY.paths)])
def instrument(request):
    return LIBRARY.instrument(request.param)


def within(node, kind, leaving=()):
    if isinstance(node, kind):
        yield node
    if isinstance(node, BaseModel):
        node = tuple(getattr(node, name) for name in type(node).model_fields if name not in leaving)
    for child in node if isinstance(node, tuple) else ():
        yield from within(child, kind, leaving)


def phrases(node, leaving=()):
    for text in within(node, Text, leaving):
        yield from filter(None, (text, text.caregiver, text.clinician))


def test_every_item_has_help_and_the_instrument_names_its_source_and_rights(instrument):
    assert [item.id for item in instrument.items if not item.help] == []
    assert instrument.source
    assert instrument.rights


def test_a_caregiver_is_asked_about_the_patient_and_never_as_the_patient(instrument):
    items = [item for item in instrument.items if instrument.may_answer(item, "caregiver")]
    items = [item for item in items if item.respondents != ("caregiver",)]  # about themselves
    for text in within((instrument.title, instrument.recall, *items), Text):
        assert not re.search(r"\b([Yy]ou|[Yy]our\w*|I|[Mm]y|me)\b", text.to("en", "caregiver"))
        assert not re.search("[您你]|(?<!自)我(?!们)", text.to("zh", "caregiver"))


def test_a_patient_is_not_spoken_of_as_the_patient(instrument):
    for item in instrument.items:
        if instrument.may_answer(item, "patient"):
            assert "the patient" not in item.ask.en.lower()
            assert "患者" not in item.ask.zh


def test_the_title_a_patient_sees_names_no_diagnosis(instrument):
    assert not re.search("depress|PHQ|抑郁", instrument.title.en + instrument.title.zh, re.I)


def test_each_text_is_in_its_language_with_paired_stars_and_no_fraction(instrument):
    for phrase in phrases(instrument):
        assert not re.search(HAN, phrase.en)
        assert re.search(HAN, phrase.zh) or not re.search("[a-z]{3}", phrase.zh), phrase.zh
        for text in (phrase.en, phrase.zh):
            assert text.count("**") % 2 == 0, text
            assert not re.search(r"\d/\d", text), "reads as a question's place, such as 3/9"


def test_no_label_could_mean_two_options(instrument):
    for item in within(instrument, Item):
        labels = [
            label
            for option in (*item.options, *instrument.unrated)
            for label in {text.lower() for text in (option.label.en, option.label.zh, *option.also)}
        ]
        assert len(labels) == len(set(labels)), item.id


def sentences(text):
    """Each sentence as its bare words, a Chinese character counting as a word."""
    for sentence in re.split(r"[.?!;。？！；\n\t|]|[bd]\d{3}", text.lower()):
        words = re.findall(f"[a-z]+|{HAN}", sentence)
        if len(words) >= SENTENCE["zh" if re.search(HAN, sentence) else "en"]:
            yield " ".join(words)


@cache
def source_sentences():
    paths = [
        *shared_file("sources").glob("*.txt"),
        shared_file("data/fhir-phq9-questionnaire.json"),
    ]
    return {each for path in paths for each in sentences(path.read_text(encoding="utf-8"))}


def test_no_sentence_is_copied_from_a_source_form(instrument):
    theirs = source_sentences()
    assert len(theirs) > 500
    # The names of activities and ICF categories, and standard scale labels, are terms.
    terms = {"more than half the days", "超 过 一 半 的 天 数", "既 不 同 意 也 不 反 对"}
    ours = {
        sentence
        for phrase in phrases(instrument, leaving=("name",))
        for sentence in sentences(f"{phrase.en}\n{phrase.zh}")
    }
    inside = "|".join(f" {sentence} " for sentence in ours - terms)
    assert [sentence for sentence in theirs if f" {sentence} " in inside] == []
