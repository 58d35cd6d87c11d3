"""What is really asked once a pack is loaded, and what a report calls it."""

import json

import pytest

from bot.clinic.data.wording.packs import export_wording
from bot.clinic.data.wording.warnings import _rulings
from bot.instruments.model import Instrument
from bot.instruments.wording.names import names_of
from tests.clinic.data.test_wording import current, load
from tests.spreadsheets.files import LIBRARY

OWN = LIBRARY.instrument("phq9")
QUESTIONS = "".join(f"phq9.phq9_{n}.ask,Words {n}\n" for n in range(1, 10))


def names(instrument, language="en", who="patient"):
    return {n for item in instrument.items for n in names_of(instrument, item, language, who)}


@pytest.mark.parametrize(
    ("rows", "note"),
    [
        ("phq9.title,Mood form", "Wording: Rehabot’s own"),
        ("phq9.phq9_1.ask,Words", "Wording: published, Rehabot’s own"),
        (QUESTIONS, "Wording: published"),
    ],
    ids=["title", "one", "all"],
)
def test_a_report_names_the_questions_that_were_answered(ward, doctor, patient, rows, note):
    load(ward, f"id,en\n{rows}", "published")
    ward.assign("P1", "phq9")
    patient.answer(*[0] * 9).finish()
    assert note in doctor.details().splitlines()


def test_a_caregiver_keeps_our_questions_with_the_line_above_them(ward):
    load(ward, f"id,en\n{QUESTIONS}phq9.recall,How were you in the last 2 weeks?", "published")
    asked = current(ward)
    assert asked.recall.to("en") == "How were you in the last 2 weeks?"
    assert asked.recall.to("en", "caregiver") == OWN.recall.to("en", "caregiver")
    assert names(asked, who="caregiver") == names(asked, "zh-hant") == {"Rehabot"}


def test_a_later_pack_does_not_lend_its_name_to_an_earlier_one(ward):
    load(ward, f"id,zh\n{QUESTIONS}", "ward 3")
    load(ward, f"id,en\n{QUESTIONS}", "published")
    load(ward, "id,en\nphq9.title,Mood form", "title")
    assert (names(current(ward), "zh"), names(current(ward))) == ({"ward 3"}, {"published"})


def test_an_edition_of_the_first_release_is_judged_by_its_questions():
    stored = json.loads(LIBRARY.instrument("pain").definition) | {"wording": "published"}
    stored["items"][0]["ask"] = {"en": "How bad has your **pain** been?", "zh": "自编的问题"}
    edition = Instrument.model_validate(stored)
    assert (names(edition), names(edition, "zh")) == ({"Rehabot"}, {"published"})


def test_old_help_and_an_old_period_give_way_to_a_new_question(ward):
    rows = QUESTIONS.replace("Words 2", "Low in the past month?") + "phq9.phq9_3.help,Our help"
    (done,) = load(ward, f"id,en\n{rows}")
    first, second, third, *_, ninth = current(ward).items
    assert first.help.en.startswith("Go by the question")
    assert third.help.en == "Our help"
    for voice in (("zh", "patient"), ("en", "caregiver")):
        assert first.help.to(*voice) == OWN.items[0].help.to(*voice)
    assert ninth.help == OWN.items[8].help
    assert (first.recall, second.recall.en) == (None, "Think of the time that the question names.")
    assert [each.about for each in done.warnings] == ["phq9_2", "phq9_9"]


def test_the_table_begins_with_the_questions_and_takes_a_label_once(ward):
    with ward.work() as work:
        table = export_wording(work, "phq9").decode("utf-8-sig")
    ids = [row.partition(",")[0] for row in table.splitlines()]
    assert ids[1:10] == [f"phq9.phq9_{n}.ask" for n in range(1, 10)]
    assert ids[19:23] == [f"phq9.options.{n}" for n in range(4)]
    table = table.replace("phq9.options.0,Not at all", "phq9.options.0,Never")
    load(ward, table.replace("phq9_9.options.0,Not at all", "phq9_9.options.0,Not once"))
    labels = [item.options[0].label.en for item in current(ward).items]
    assert labels == ["Never"] * 8 + ["Not once"]


def test_a_file_that_reverses_an_item_is_warned_of(ward):
    (done,) = load(ward, "id,zh\nssqol.ssqol_5.ask,我看电视没有困难。")
    assert [each.about for each in done.warnings if each.changes_score] == ["ssqol_5"]


def test_each_ruling_names_items_of_its_flow():
    for flow, rulings in _rulings().items():
        known = {item.id for item in LIBRARY.instrument(flow).items}
        assert {item for ruling in rulings for item in ruling.get("items", ())} <= known
