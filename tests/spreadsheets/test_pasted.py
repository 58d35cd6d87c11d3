"""A form's text as people copy it."""

import pytest

from bot.clinic.data.wording.pasted import preview
from bot.errors import RefusedError
from bot.spreadsheets.pasted import read_pasted
from tests.spreadsheets.files import LIBRARY

PHQ9 = LIBRARY.instrument("phq9")
QUESTIONS = [
    "No interest in hobbies, and no pleasure from them",
    "Sad or hopeless moods",
    "Lying awake, unable to fall asleep",
    "Being tired, with energy gone",
    "A changed appetite",
    "A sense of being a failure",
    "Being unable to concentrate for 10 minutes",
    "Being restless? Or else very slow",
    "Wishing to be dead",
]
LABELS = "Not at all  Several days  More than half the days  Nearly every day"


def lines(shape, questions=QUESTIONS):
    return "\n".join(shape.format(n=n, q=q) for n, q in enumerate(questions, 1))


@pytest.mark.parametrize(
    "shape",
    [
        "{q}",
        "{n}. {q}\r\n",
        "\tC{n}. {q}\n\t0\n\t1\n\t2\n\t3\n",
        "{n}\t{q}\t0\t1\t2\t3",
        "({n}) {q} 0 1 2 3",
        "| {n} | {q} | ☐ | ☐ |",
        "{n}) {q} □ Never □ Seldom □ Often □ Always",
        "{n}. {q} " + LABELS,
        "{n}、{q} 0 Not at all 1 Several days 2 More than half the days 3 Nearly every day",
        "{n}. {q}\n0 Not at all\n1 Several days\n2 More than half the days\n3 Nearly every day",
        "{q} *\n○ Never\n○ Seldom\n○ Often\n○ Always",
        "{n}. {q}\n1. Never\n2. Seldom\n3. Often\n4. Always",
        "{n}\n{q}",
        "• {q} ........ 0 1 2 3",
    ],
)
def test_the_questions_are_found_among_what_is_copied_with_them(shape):
    text = f"Mood form (PHQ-9)\nIn the past two weeks, how often? Tick one.\n{LABELS}\n"
    found = read_pasted(f"{text}{lines(shape)}\nTotal: ____", PHQ9)["en"]
    assert (found.questions, found.recall) == (QUESTIONS, "In the past two weeks, how often?")
    assert "Mood form (PHQ-9)" in found.left_out


@pytest.mark.parametrize("shape", ["{q}", "{n}. {q}"])
def test_a_question_may_run_on_to_the_next_line(shape):
    text = lines(shape).replace(", and no", ",\nand no")
    assert read_pasted(text, PHQ9)["en"].questions == QUESTIONS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lines("{n}. {q}").replace("4. Being tired, with energy gone", ""), "Missing: number 4"),
        (lines("{q}", QUESTIONS[:8]), "8 were found. Missing: number 9"),
        (lines("{n}. {q}") + "\n10. How hard was it?", "line 10 is one too many: “10. How"),
        (lines("Words {n}", range(11)), "11 were found, from “Words 1” to “Words 11”"),
        ("1 2 3", "Paste the questions first"),
        ("a\n" * 10_001, "too long"),
    ],
    ids=range(6),
)
def test_a_wrong_count_says_which(text, message):
    with pytest.raises(RefusedError, match=message):
        read_pasted(text, PHQ9)


def test_lines_in_another_order_go_to_the_items_that_they_ask_about():
    assert read_pasted(lines("{n}. {q}", QUESTIONS[::-1]), PHQ9)["en"].questions == QUESTIONS


def test_a_line_that_reverses_its_item_or_belongs_to_another_is_not_taken():
    chinese = [f"第{n}句自编的话。" for n in range(12)]
    chinese[4], chinese[6] = "我能毫无困难地看完电视。", "我是家里的负担。"
    shown = preview(LIBRARY.instrument("ssqol"), lines("{n}、{q}", chinese), "patient")
    assert [row.item.id for row in shown.rows if shown.is_withheld(row)] == ["ssqol_5", "ssqol_7"]
    assert {each.about for each in shown.warnings} == {"ssqol_5", "ssqol_7"}
