"""What stands around the questions of a published form: its labels, scoring key and footer."""

import pytest

from bot.clinic.data.wording.pasted import preview
from bot.spreadsheets.pasted import read_pasted
from tests.spreadsheets.files import LIBRARY
from tests.spreadsheets.test_pasted import PHQ9, QUESTIONS, lines

CHINESE = [
    "做什么都没有兴趣",
    "心情低落",
    "晚上入睡很慢",
    "觉得疲倦，没有活力",
    "胃口不好或吃得太多",
    "觉得自己很失败",
    "看报纸或看电视时难以专注",
    "动作缓慢到别人已经察觉，或者正好相反，坐立不安",
    "想过不如死掉，或者想过要伤害自己",
]
PUBLISHED = {0: "完全不会", 1: "好几天", 2: "一半以上的天数", 3: "几乎每天"}


@pytest.mark.parametrize("shape", ["{n}. {q}", "{q}"])
@pytest.mark.parametrize(
    "footer",
    [
        "\nScoring: 0-4 none, 5-9 mild",
        "\nFOR OFFICE CODING 0 + ___ + ___",
        "\nadd columns: ___ + ___",
        "\nwww.example.org",
        " Scoring: add the nine answers",
    ],
)
def test_a_scoring_key_is_no_part_of_the_last_question(shape, footer):
    found = read_pasted(lines(shape) + footer, PHQ9)["en"]
    assert found.questions == QUESTIONS
    assert found.left_out


@pytest.mark.parametrize(
    ("questions", "footer"),
    [
        (QUESTIONS, "Thank you for your time"),
        (QUESTIONS, "none 0-4, mild 5-9"),
        (QUESTIONS, "1 - 4 Minimal\n5 - 9 Mild"),
        (CHINESE, "0-4分 没有抑郁 5-9分 轻度"),
        (CHINESE, "评分标准：各题相加"),
        (CHINESE, "示例医院康复医学科"),
    ],
)
def test_whatever_follows_the_last_question_is_listed_as_not_used(questions, footer):
    [found] = read_pasted(f"{lines('{n}. {q}', questions)}\n{footer}", PHQ9).values()
    assert found.questions == questions
    assert found.left_out == footer.splitlines()


@pytest.mark.parametrize("shape", ["{n}. {q}", "{q}"])
@pytest.mark.parametrize("footer", ["\nversion 2, revised", " 0-4 none 5-9 mild", " Total ____"])
def test_nothing_is_added_to_a_last_question_that_is_complete(shape, footer):
    questions = [*QUESTIONS[:8], "Wishing to be dead, or to be hurt in some way"]
    assert read_pasted(lines(shape, questions) + footer, PHQ9)["en"].questions == questions


def test_the_last_question_may_be_the_only_one_that_runs_on():
    text = lines("{n}. {q}", CHINESE).replace("伤害自己", "伤害\n自己")
    assert read_pasted(text + "\n示例医院", PHQ9)["zh"].questions == CHINESE


def test_the_last_question_may_run_on_like_the_others():
    text = (
        lines("{n}. {q}", CHINESE).replace("或者正好", "或者正\n好").replace("伤害自", "伤害\n自")
    )
    assert read_pasted(text + "\n示例医院", PHQ9)["zh"].questions == CHINESE


@pytest.mark.parametrize(
    "labels",
    [
        "完全不会 好几天 一半以上的天数 几乎每天",
        "问题\t完全不会\t好几天\t一半以上的天数\t几乎每天",
        "完全\n不会\n好几天\n一半以上\n的天数\n几乎每天",
        "完全不会\n好几天\n一半以上的天数\n几乎每天",
        "完全不会(0分) 好几天(1分) 一半以上的天数(2分) 几乎每天(3分)",
        "0 完全不会 1 好几天 2 一半以上的天数 3 几乎每天",
        "0=完全不会 1=好几天 2=一半以上的天数 3=几乎每天\n5=轻度 10=中度\n15–19 = 中重度",
    ],
)
def test_published_labels_are_taken(labels):
    shown = preview(PHQ9, f"{labels}\n{lines('{n}. {q}', CHINESE)}", "patient")
    assert {row.option.value: row.words for row in shown.rows if row.option} == PUBLISHED
    assert not shown.keeps_own_labels


@pytest.mark.parametrize(
    ("shape", "second"),
    [
        ("{n}. {q} 0 Never 1 Seldom 2 Often 3 Always", "Seldom"),
        ("{n}. {q}\n0 Never\n1) Seldom\n2) Often\n3) Always", "Seldom"),
        ("{n}. {q} □ Not at all □ Some days □ Most days □ Nearly every day", "Some days"),
    ],
)
def test_unknown_labels_are_taken_where_their_values_are_plain(shape, second):
    assert read_pasted(lines(shape), PHQ9)["en"].labels[None][1] == second


def test_labels_that_cannot_be_placed_are_said_to_be_missing():
    shown = preview(PHQ9, lines("{n}. {q} □ Never □ Seldom □ Often □ Always"), "patient")
    assert shown.keeps_own_labels


def test_only_words_that_have_a_known_mistake_are_warned_of():
    text = lines("{n}. {q}", CHINESE)
    assert preview(PHQ9, text, "patient").warnings == []
    [warning] = preview(PHQ9, text.replace("吃得太多", "暴饮暴食"), "patient").warnings
    assert (warning.about, warning.text.en[:24]) == ("phq9_5", "These words say bingeing")


def test_options_under_a_question_are_no_part_of_it():
    text = lines("{n}. {q}", ["Age", "Gender\nMale\nFemale", *(f"Topic {n}" for n in "abcde")])
    assert read_pasted(text, LIBRARY.instrument("background"))["en"].questions[1] == "Gender"
